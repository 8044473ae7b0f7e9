// What a report's page is given. Texts and rows stand once and are referred to by number, since a long trace repeats them.
import type { ClaimSummary, Violation } from "../run/monitor/report.ts";

export const eventKinds = ["input", "derive", "send", "receive", "delete", "check"] as const;

export type EventKind = (typeof eventKinds)[number];

/** `peer` is the other end of a send or a receipt. It and `rule` are -1 where there is none. Causes are times. */
export type PackedEvent = readonly [
  time: number,
  clock: number,
  kind: number,
  node: number,
  row: number,
  peer: number,
  rule: number,
  ...causes: number[],
];

/** A relation, and then a value for each of its columns. */
export type PackedRow = readonly [relation: number, ...values: number[]];

export interface PageNode {
  readonly name: string;
  readonly attacker: boolean;
  /** Whether it holds the shared rows. */
  readonly listed: boolean;
  /** Missing for a node that a very large network's picture leaves out. */
  readonly position?: readonly [number, number];
}

export interface PageRelation {
  readonly name: string;
  readonly columns: readonly string[];
  /** A check, such as `verify`, is shown as a row that has no location. Neither it nor an event is stored. */
  readonly kind: "table" | "event" | "check";
  /** The rows that every node holds from the start. Their location is a blank. */
  readonly shared: readonly number[];
}

export interface PageViolation extends Pick<Violation, "time" | "subformula" | "through" | "premises" | "derivation"> {
  readonly title: string;
  /** It is of a `refuted` claim, and so no failure. */
  readonly expected: boolean;
  readonly node: number;
  /** The claim as the program states it. */
  readonly source: string;
}

export interface PageClaim extends Omit<ClaimSummary, "kind" | "name" | "stage" | "atRest"> {
  readonly title: string;
  /** The program says that it is false. */
  readonly expected: boolean;
}

export interface PageData {
  readonly nodes: readonly PageNode[];
  readonly links: readonly (readonly [number, number])[];
  readonly relations: readonly PageRelation[];
  /** One without a text is another program's. */
  readonly rules: readonly { readonly name: string; readonly text?: string }[];
  readonly values: readonly string[];
  readonly rows: readonly PackedRow[];
  readonly events: readonly PackedEvent[];
  /** The short names of long keys, signatures and MACs, with what they stand for. */
  readonly abbreviations: readonly (readonly [string, string])[];
  /** The gravest claims first, and each claim's together, in order of time. */
  readonly violations: readonly PageViolation[];
  readonly claims: readonly PageClaim[];
  readonly warning?: string;
}
