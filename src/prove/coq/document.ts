import type { Span } from "../../source/position.ts";

/** A generated Coq file before proofs are put into it. Its blocks, in order, are the whole file. */
export interface CoqDocument {
  readonly blocks: readonly Block[];
  /** The uninterpreted types, functions and events, which `Print Assumptions` may list. */
  readonly signature: readonly string[];
  readonly assumptions: readonly {
    readonly name: string;
    /** What `Print Assumptions` lists. */
    readonly coqName: string;
    /** What proofs use. In a certified file it is a lemma. */
    readonly factName: string;
    readonly span: Span;
  }[];
  /** Every name that the file or its library declares, and that kept text therefore may not. */
  readonly declared: ReadonlySet<string>;
}

export type Block = Library | { readonly kind: "text"; readonly text: string } | Obligation | Conclusion | Probe;

/** The first block: our Coq library, or the line that requires it. It says nothing of the program. */
export interface Library {
  readonly kind: "library";
  readonly text: string;
}

/** It is printed as `comment`, then `Lemma coqName :`, `statement` and a full stop, then its proof. */
export interface Obligation {
  readonly kind: "obligation";
  readonly keyword: "Lemma" | "Theorem";
  /** The name in verdicts. */
  readonly name: string;
  readonly coqName: string;
  readonly comment: string;
  readonly statement: string;
  /** The rule, lemma or theorem in the program. */
  readonly span: Span;
  /** Of a rule's lemma. A stage without a name is "". */
  readonly stage?: string;
  /** It is the rule's lemma for the invariants at rest. */
  readonly atRest?: true;
}

/** A stage's HONEST statements: axioms by default, and theorems in a certified file. */
export interface Conclusion {
  readonly kind: "conclusion";
  readonly stage: string;
  readonly coqNames: readonly string[];
  /** The Coq names of the obligations that must all be proved before these may be trusted. */
  readonly restsOn: readonly string[];
  readonly text: string;
}

/** Not printed. Where it stands, `sandlog` should fail to prove `statement`; if it can, something is vacuous. */
export interface Probe {
  readonly kind: "probe";
  readonly subject: { readonly kind: "assumptions" } | { readonly kind: "rule"; readonly name: string };
  readonly statement: string;
  readonly span: Span;
}
