import type { Diagnostic } from "../../../source/diagnostic.ts";
import type { Span } from "../../../source/position.ts";

/** `conditional`: Coq accepts the proof, but it rests on something that is not proved. */
export type Status = "proved" | "open" | "admitted" | "timeout" | "conditional" | SearchStatus;

/** Of `test` and `refuted` claims, which a search judges. A `refuted` claim that it does not break is `open`. */
type SearchStatus = "tested" | "violated" | "refuted";

export function passes(status: Status): boolean {
  return status === "proved" || status === "tested" || status === "refuted";
}

export interface ObligationVerdict {
  readonly name: string;
  readonly status: Status;
  /** `hand` is a kept proof, or a stored attack. */
  readonly by: "auto" | "hand";
  /** The rule or the claim. */
  readonly span: Span;
  /** Of a rule's lemma. A stage without a name is "". */
  readonly stage?: string;
  /** It is the rule's lemma for the invariants at rest. */
  readonly atRest?: true;
  /** Of a conditional one: the claims and helpers that need repair. */
  readonly restsOn?: readonly string[];
  /** Why it is not proved, at its place in the program. */
  readonly diagnostic?: Diagnostic;
  /** Of one that is open or ran out of time. Only `verify` gives it. */
  readonly diagnosis?: Diagnosis;
  /** The text of the program's own file, with the diagnosis's suggestion in its place. */
  readonly repaired?: string;
  /** Of one that is open or ran out of time: what is left to prove. Those of a hand proof are as Coq prints them. */
  readonly goals?: readonly Goal[];
  /** How long Coq, or the search, worked on it. */
  readonly seconds: number;
}

export interface Goal {
  /** Only those that are propositions. Coq prints each as `name : statement`. */
  readonly hypotheses: readonly string[];
  readonly conclusion: string;
}

/** Why a claim is not proved. */
export interface Diagnosis {
  readonly kind: "false" | "too-weak" | "undecided";
  /** In the user's language, over several lines: the attack, the instance of the rule, or the goal that is left. */
  readonly message: string;
  /** Of `too-weak`: the `invariant` lines to add to the program, where some were found. */
  readonly suggestion?: string;
  /** Of `false`: the attack, as a scenario that `vcgen run` plays. */
  readonly scenario?: string;
}

export interface ProgramVerdict {
  readonly file: string;
  /** Every obligation passes, and no diagnostic is an error. */
  readonly ok: boolean;
  /** The program's `assume`s, on which every "proved" rests. */
  readonly assumptions: readonly string[];
  readonly obligations: readonly ObligationVerdict[];
  /** With `infer`: the lines that were added, and the relations that must therefore be given no facts. */
  readonly inferred?: { readonly lines: readonly string[]; readonly closed: readonly string[] };
  /** What small runs showed. Only `verify` gives it. */
  readonly runs?: { readonly keepAssumptions: boolean; readonly unfired: readonly string[] };
  /** What concerns no one obligation: vacuity, and kept text that is refused, broken or set aside. */
  readonly diagnostics: readonly Diagnostic[];
}

export const defaultTimeoutSeconds = 60;
