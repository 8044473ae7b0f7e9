import type { Atom, TableAtom } from "../../core/formula.ts";
import { freshVariable, substitute, type Term, type Variable, variable, variablesOf } from "../../core/term.ts";

/**
 * A formula whose terms all have values: what a partial call needs is stated beside it. A `builtin` term with a partial
 * meaning has its parts after its arguments.
 */
export type Proposition =
  | Exclude<Atom, TableAtom & { kind: "holds" }>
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
  | {
      readonly kind: "restInvariant";
      readonly stage: string;
      readonly relation: string;
      readonly args: readonly Term[];
    }
  /** The run is in a state at rest at `restTime`. */
  | { readonly kind: "atRest" }
  /** A condition from the built-in's meaning: of a partial one by `index`, or the one that a test decides. */
  | { readonly kind: "condition"; readonly builtin: string; readonly index: number; readonly args: readonly Term[] }
  /** The call of an uninterpreted partial built-in has this value. */
  | { readonly kind: "yields"; readonly call: Term; readonly value: Term };

/** For all `variables`, the premises imply the conclusion. */
export interface Sequent {
  readonly variables: readonly Variable[];
  readonly premises: readonly Proposition[];
  readonly conclusion: Proposition;
}

/** The time of the state that claims at rest speak of. No program can write its name. */
export const restTime: Variable = variable("time of rest", { kind: "time" });

export function equal(left: Term, right: Term): Proposition {
  return { kind: "compare", operator: "==", left, right };
}

export function honest(node: Term): Proposition {
  return { kind: "honest", node };
}

export function conjunction(parts: readonly Proposition[]): Proposition {
  if (parts.length === 0) return { kind: "constant", value: true };
  return parts.reduceRight((right, left) => ({ kind: "and", left, right }));
}

export function disjunction(parts: readonly Proposition[]): Proposition {
  if (parts.length === 0) return { kind: "constant", value: false };
  return parts.reduceRight((right, left) => ({ kind: "or", left, right }));
}

export function implication(premises: readonly Proposition[], conclusion: Proposition): Proposition {
  return premises.reduceRight((right, left) => ({ kind: "implies", left, right }), conclusion);
}

export function exists(variables: readonly Variable[], body: Proposition): Proposition {
  return variables.length === 0 ? body : { kind: "exists", variables, body };
}

export function closed({ variables, premises, conclusion }: Sequent): Proposition {
  const body = implication(premises, conclusion);
  return variables.length === 0 ? body : { kind: "forall", variables, body };
}

/** Changes the terms of an atom, or the variables of a quantifier, and the propositions one level down. */
export function mapProposition(
  proposition: Proposition,
  term: (part: Term) => Term,
  inner: (part: Proposition) => Proposition,
): Proposition {
  const all = (terms: readonly Term[]): Term[] => terms.map((each) => term(each));
  switch (proposition.kind) {
    case "derived":
    case "recv":
    case "send":
    case "verify":
    case "verifymac":
    case "invariant":
      return {
        ...proposition,
        args: all(proposition.args),
        node: term(proposition.node),
        time: term(proposition.time),
      };
    case "present":
    case "predicate":
    case "restInvariant":
    case "condition":
      return { ...proposition, args: all(proposition.args) };
    case "honest":
      return honest(term(proposition.node));
    case "compare":
      return { ...proposition, left: term(proposition.left), right: term(proposition.right) };
    case "yields":
      return { ...proposition, call: term(proposition.call), value: term(proposition.value) };
    case "constant":
    case "atRest":
      return proposition;
    case "not":
      return { ...proposition, body: inner(proposition.body) };
    case "forall":
    case "exists":
      return { ...proposition, variables: all(proposition.variables) as Variable[], body: inner(proposition.body) };
    case "and":
    case "or":
    case "implies":
    case "iff":
      return { ...proposition, left: inner(proposition.left), right: inner(proposition.right) };
  }
}

/** Records what it is given, and changes nothing. */
function into<T>(found: T[]): (item: T) => T {
  return (item) => {
    found.push(item);
    return item;
  };
}

/** The terms of an atom, or the variables of a quantifier. */
export function ownTerms(proposition: Proposition): Term[] {
  const terms: Term[] = [];
  mapProposition(proposition, into(terms), (part) => part);
  return terms;
}

/** The proposition and all that is inside it, outermost first. */
export function propositionsIn(proposition: Proposition): Proposition[] {
  const parts: Proposition[] = [];
  mapProposition(proposition, (term) => term, into(parts));
  return [proposition, ...parts.flatMap(propositionsIn)];
}

/** Those of `variables` that the propositions or terms mention. */
export function mentioned(
  variables: readonly Variable[],
  propositions: readonly Proposition[],
  terms: readonly Term[] = [],
): Variable[] {
  const all = [...terms, ...propositions.flatMap(propositionsIn).flatMap(ownTerms)];
  const used = new Set(all.flatMap(variablesOf).map(({ name }) => name));
  return variables.filter(({ name }) => used.has(name));
}

/** Replaces free variables, and gives each quantified one a name that is not yet `taken`. */
export function instantiated(
  proposition: Proposition,
  values: ReadonlyMap<string, Term>,
  taken: Set<string>,
): Proposition {
  const bound = proposition.kind === "forall" || proposition.kind === "exists" ? proposition.variables : [];
  const renamed = bound.map(({ name, type }): [string, Term] => [name, freshVariable(taken, name, type)]);
  const all = bound.length === 0 ? values : new Map([...values, ...renamed]);
  return mapProposition(
    proposition,
    (term) => substitute(term, all),
    (part) => instantiated(part, all, taken),
  );
}
