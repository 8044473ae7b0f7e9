import type { Atom } from "../../core/formula.ts";
import type { Term, Variable } from "../../core/term.ts";

/**
 * A formula whose terms all have values: what a partial call needs is stated beside it. A `builtin` term with a partial
 * meaning has its parts after its arguments.
 */
export type Proposition =
  | Atom
  | { readonly kind: "constant"; readonly value: boolean }
  | { readonly kind: "not"; readonly body: Proposition }
  | { readonly kind: "and" | "or" | "implies" | "iff"; readonly left: Proposition; readonly right: Proposition }
  | { readonly kind: "forall" | "exists"; readonly variables: readonly Variable[]; readonly body: Proposition }
  /** The relation's invariant in that stage. */
  | {
      readonly kind: "invariant";
      readonly stage: string;
      readonly relation: string;
      readonly args: readonly Term[];
      readonly node: Term;
      readonly time: Term;
    }
  /** A condition from the built-in's meaning: of a partial one by `index`, or the one that a test decides. */
  | { readonly kind: "condition"; readonly builtin: string; readonly index: number; readonly args: readonly Term[] }
  /** The call of an uninterpreted partial built-in has this value. */
  | { readonly kind: "yields"; readonly call: Term; readonly value: Term };

export function equal(left: Term, right: Term): Proposition {
  return { kind: "compare", operator: "==", left, right };
}

export function conjunction(parts: readonly Proposition[]): Proposition {
  if (parts.length === 0) return { kind: "constant", value: true };
  return parts.reduceRight((right, left) => ({ kind: "and", left, right }));
}

export function exists(variables: readonly Variable[], body: Proposition): Proposition {
  return variables.length === 0 ? body : { kind: "exists", variables, body };
}

export function partsOf(proposition: Proposition): readonly Proposition[] {
  if ("body" in proposition) return [proposition.body];
  return proposition.kind !== "compare" && "left" in proposition ? [proposition.left, proposition.right] : [];
}

/** The terms of an atom, or the variables of a quantifier. */
export function ownTerms(proposition: Proposition): readonly Term[] {
  if (proposition.kind === "compare") return [proposition.left, proposition.right];
  if (proposition.kind === "honest") return [proposition.node];
  if (proposition.kind === "yields") return [proposition.call, proposition.value];
  if ("time" in proposition) return [...proposition.args, proposition.node, proposition.time];
  if ("variables" in proposition) return proposition.variables;
  return "args" in proposition ? proposition.args : [];
}

/** For all `variables`, the premises imply the conclusion. */
export interface Sequent {
  readonly variables: readonly Variable[];
  readonly premises: readonly Proposition[];
  readonly conclusion: Proposition;
}
