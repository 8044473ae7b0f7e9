// The bound on how far a firewall may expand, and how a step gives up at it.
import { error, failure, InputError, type Result } from "../../source/diagnostic.ts";
import type { Rule } from "./ruleset.ts";

/** The most simple rules, and the most flows, unless the user states another number. */
export const defaultLimit = 1_000_000;

/** The code of an error that a higher limit might cure. */
export const limitReached = "expansion-limit";

export function refuseExpansion(rule: Rule, message: string, hint: string): never {
  throw new InputError([error(limitReached, message, rule.place, { hint })]);
}

/** Lets a step give up from deep within its loops. */
export function catchingRefusal<T>(step: () => Result<T>): Result<T> {
  try {
    return step();
  } catch (thrown) {
    if (thrown instanceof InputError) return failure(...thrown.diagnostics);
    throw thrown;
  }
}

export function showCount(count: number): string {
  return String(count).replace(/\B(?=(\d{3})+$)/g, ",");
}
