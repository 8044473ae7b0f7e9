// How a run ended, and what to blame when it reached a limit.
import { LimitReached } from "./runtime/limits.ts";
import type { Table } from "./runtime/table.ts";
import type { World } from "./runtime/world.ts";

export type Outcome =
  /** Nothing is left to happen. */
  | { readonly kind: "rest" }
  /** The clock has reached the time asked for, and more is to come. */
  | { readonly kind: "until" }
  | {
      readonly kind: "limit";
      readonly limit: "steps" | "memory";
      readonly steps: number;
      /** The value that was too large, in words. */
      readonly value?: string;
      /** The relation most to blame, if any rule has fired: it `grows`, or else its rows keep coming and going. */
      readonly relation?: {
        readonly name: string;
        readonly grows: boolean;
        readonly rows: number;
        readonly derivations: number;
      };
    };

export interface Stats {
  readonly nodes: number;
  /** Simulated milliseconds. */
  readonly clock: number;
  readonly events: number;
  /** Derivations and retractions. */
  readonly steps: number;
  readonly messages: number;
  readonly retractions: number;
  /** Messages that an honest node does not take from the network. */
  readonly refused: number;
  /** Messages to a node that is no neighbour, or does not exist. */
  readonly undeliverable: number;
  /** Checks of signatures and MACs that succeeded at honest nodes. */
  readonly verifications: number;
  readonly rows: number;
}

export const stepBudget = { base: 2_000_000, perInput: 5_000, perTimerFiring: 1_000 } as const;

/** The default limit. A small program that never settles stops in seconds, and a large network still has room. */
export function stepAllowance(inputs: number, timerFirings: number): number {
  return stepBudget.base + stepBudget.perInput * inputs + stepBudget.perTimerFiring * timerFirings;
}

/** What the engine throws when a string, a bigint, a map or an array can grow no further. */
const exhaustion =
  /^Invalid (string|array|typed array) length|^Maximum BigInt size|maximum size exceeded|allocation failed|^a table is full/;

/** None if what was thrown is no limit. */
export function outcomeOf(thrown: unknown, { steps }: World, tables: readonly Table[]): Outcome | undefined {
  const exhausted = thrown instanceof RangeError && exhaustion.test(thrown.message);
  if (!exhausted && !(thrown instanceof LimitReached)) return undefined;
  const limit = thrown instanceof LimitReached ? thrown.limit : "memory";
  const value = thrown instanceof LimitReached ? thrown.value : undefined;
  const stopped = { kind: "limit", limit, steps, ...(value && { value }) } as const;
  const most = (measure: (table: Table) => number): Table | undefined =>
    tables.filter(({ derivations }) => derivations > 0).sort((a, b) => measure(b) - measure(a))[0];
  const largest = most((table) => Math.min(table.stored, table.derivations));
  const grows =
    largest !== undefined && (limit === "memory" || Math.min(largest.stored, largest.derivations) * 50 > steps);
  const culprit = grows ? largest : most(({ derivations }) => derivations);
  if (culprit === undefined) return stopped;
  const relation = { name: culprit.plan.name, grows, rows: culprit.stored, derivations: culprit.derivations };
  return { ...stopped, relation };
}

export function describeLimit({ limit, steps, value, relation }: Extract<Outcome, { kind: "limit" }>): string {
  const count = (number: number): string => number.toLocaleString("en-US");
  const stopped =
    limit === "steps" ? `did not settle in ${count(steps - 1)} steps` : `ran out of memory after ${count(steps)} steps`;
  if (value !== undefined) return `the run ${stopped}: it made ${value}`;
  if (relation === undefined) return `the run ${stopped}`;
  const { name, grows, rows, derivations } = relation;
  const cause = grows
    ? `grows, and has ${count(rows)} rows`
    : `keeps changing, and was derived ${count(derivations)} times`;
  return `the run ${stopped}: the relation ${name} ${cause}`;
}
