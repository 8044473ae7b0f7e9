import type { Span } from "../source/position.ts";
import type { Comparison, Term, Variable } from "./term.ts";

export type CheckKind = "verify" | "verifymac";

/** A statement about the trace. Each is cumulative: `node` did it at or before `time`. */
export type TraceAtom =
  | {
      /** `send` is `derived` with a location other than `node`. For `recv`, the location is `node`. */
      readonly kind: "derived" | "recv" | "send";
      readonly relation: string;
      readonly args: readonly Term[];
      readonly node: Term;
      readonly time: Term;
    }
  | {
      readonly kind: CheckKind;
      /** The message, the signature or MAC, and the key. */
      readonly args: readonly Term[];
      readonly node: Term;
      readonly time: Term;
    };

/** An atom that holds a term with no value is false. A `_` in an atom is an `exists` around it. */
export type Atom =
  | TraceAtom
  | { readonly kind: "honest"; readonly node: Term }
  | { readonly kind: "compare"; readonly operator: Comparison; readonly left: Term; readonly right: Term }
  | { readonly kind: "predicate"; readonly name: string; readonly args: readonly Term[] };

export type Formula = { readonly span: Span } & (
  | Atom
  | { readonly kind: "constant"; readonly value: boolean }
  | { readonly kind: "not"; readonly body: Formula }
  | { readonly kind: "and" | "or" | "implies" | "iff"; readonly left: Formula; readonly right: Formula }
  | { readonly kind: "forall" | "exists"; readonly variables: readonly Variable[]; readonly body: Formula }
);

export function subformulas(formula: Formula): readonly Formula[] {
  if ("body" in formula) return [formula.body];
  return formula.kind !== "compare" && "left" in formula ? [formula.left, formula.right] : [];
}

/** The terms of an atom; none for any other formula. */
export function termsOf(formula: Formula): readonly Term[] {
  if (formula.kind === "compare") return [formula.left, formula.right];
  if (formula.kind === "honest") return [formula.node];
  if ("time" in formula) return [...formula.args, formula.node, formula.time];
  return formula.kind === "predicate" ? formula.args : [];
}
