// The bound on how far a firewall may expand, and how a step gives up at it.
import { refuse } from "../../source/diagnostic.ts";
import type { Rule } from "./ruleset.ts";

/** The most simple rules, and the most flows, unless the user states another number. */
export const defaultLimit = 1_000_000;

/** The code of an error that a higher limit might cure. */
export const limitReached = "expansion-limit";

export function refuseExpansion(rule: Rule, message: string, hint: string): never {
  return refuse(limitReached, message, rule.place, hint);
}

export function showCount(count: number): string {
  return String(count).replace(/\B(?=(\d{3})+$)/g, ",");
}
