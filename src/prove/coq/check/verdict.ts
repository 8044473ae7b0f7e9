import type { Diagnostic } from "../../../source/diagnostic.ts";

/** `conditional`: Coq accepts the proof, but it rests on something that is not proved. */
export type Status = "proved" | "open" | "admitted" | "timeout" | "conditional";

export interface ObligationVerdict {
  readonly name: string;
  readonly status: Status;
  readonly by: "auto" | "hand";
  /** Of a conditional one: the claims and helpers that need repair. */
  readonly restsOn?: readonly string[];
  /** Why it is not proved, at its place in the program. */
  readonly diagnostic?: Diagnostic;
}

export interface ProgramVerdict {
  readonly file: string;
  /** Every obligation is proved, and no diagnostic is an error. */
  readonly ok: boolean;
  /** The program's `assume`s, on which every "proved" rests. */
  readonly assumptions: readonly string[];
  readonly obligations: readonly ObligationVerdict[];
  /** What concerns no one obligation: vacuity, and kept text that is refused, broken or set aside. */
  readonly diagnostics: readonly Diagnostic[];
}

export const defaultTimeoutSeconds = 60;
