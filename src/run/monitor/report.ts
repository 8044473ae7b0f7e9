// What the monitor finds. It is plain data, and goes into `--json` as it is.

import type { Json } from "../../core/json.ts";

export interface MonitorReport {
  /** No assumption is violated, and no claim but a `refuted` one. Some may be unchecked. */
  readonly ok: boolean;
  /** In order of time. */
  readonly violations: readonly Violation[];
  /** The assumptions, and then the other claims in source order. */
  readonly claims: readonly ClaimSummary[];
  /** The number of events in the trace. */
  readonly events: number;
}

export interface ClaimName {
  readonly kind: "invariant" | "assume" | "lemma" | "theorem" | "test" | "refuted";
  /** An invariant has the name of its relation. */
  readonly name: string;
  /** The stage of an invariant, where it has a name. */
  readonly stage?: string;
  readonly atRest?: true;
}

export interface ClaimSummary extends ClaimName {
  readonly status: "held" | "violated" | "unchecked";
  /** How often its premises were met; for an invariant, how often an honest node derived a row. */
  readonly exercised: number;
  /** How many violations it has, listed or not. */
  readonly violations: number;
  /** Why the trace does not decide an unchecked claim. */
  readonly reason?: string;
}

export interface Violation extends ClaimName {
  /** The node of the last event that meets the claim's premises; `null` when the violation rests on no event. */
  readonly node: string | null;
  /** The logical time from which the claim is false. */
  readonly time: number;
  /** The values of the claim's leading variables. */
  readonly bindings: Readonly<Record<string, Json>>;
  /** The innermost part to blame. */
  readonly subformula: FalseFormula;
  /** The calls of predicates that lead from the claim to `subformula`, outermost first. */
  readonly through: readonly FalseFormula[];
  /** The times of the events that meet the claim's premises, and of any that its conclusion denies. */
  readonly premises: readonly number[];
  /** Those events and what caused them, back to inputs and received messages, the latest first. */
  readonly derivation: readonly DerivationStep[];
}

export interface FalseFormula {
  readonly text: string;
  readonly file: string;
  readonly line: number;
  readonly column: number;
  /** The values of its free variables, as a program would spell them. */
  readonly bindings: Readonly<Record<string, string>>;
  /** What another implementation is likely to have done otherwise. */
  readonly note?: string;
}

export interface DerivationStep {
  /** 0 for a row that every node holds from the start. */
  readonly time: number;
  readonly node: string;
  readonly kind: "input" | "derive" | "receive" | "verify" | "verifymac";
  /** The row or the check, as a program would spell it. */
  readonly text: string;
  readonly rule?: string;
  /** The sender of a received row. */
  readonly from?: string;
  /** The times of its causes. A long derivation is cut short, and then some of them are not among the steps. */
  readonly premises: readonly number[];
}
