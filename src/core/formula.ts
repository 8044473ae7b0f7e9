import type { Span } from "../source/position.ts";
import { type Comparison, substitute, type Term, type Variable, variablesOf } from "./term.ts";

export type CheckKind = "verify" | "verifymac";

/**
 * A statement about the trace. Each is cumulative: `node` did it at or before `time`. A row of a static input is
 * `derived` at every time, negative ones too, or at none.
 */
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

/** A statement about a table, at the node that is the row's first column. Neither kind is cumulative. */
export type TableAtom =
  /** The row is in the table in the state at rest. Outside a claim at rest, the relation is a static input. */
  | { readonly kind: "present"; readonly relation: string; readonly args: readonly Term[] }
  /** The row is in the table at `time`, between the node's steps. Only `test` and `refuted` claims reach one. */
  | { readonly kind: "holds"; readonly relation: string; readonly args: readonly Term[]; readonly time: Term };

/** An atom that holds a term with no value is false. A `_` in an atom is an `exists` around it. */
export type Atom =
  | TraceAtom
  | TableAtom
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

/** What a formula is made of, one level down. */
interface Parts {
  /** The variables that it quantifies. */
  readonly binds?: readonly Variable[];
  readonly formulas?: readonly Formula[];
  readonly terms?: readonly Term[];
  readonly relation?: string;
}

function partsOf(formula: Formula): Parts {
  switch (formula.kind) {
    case "derived":
    case "recv":
    case "send":
      return { relation: formula.relation, terms: [...formula.args, formula.node, formula.time] };
    case "verify":
    case "verifymac":
      return { terms: [...formula.args, formula.node, formula.time] };
    case "present":
      return { relation: formula.relation, terms: formula.args };
    case "holds":
      return { relation: formula.relation, terms: [...formula.args, formula.time] };
    case "honest":
      return { terms: [formula.node] };
    case "compare":
      return { terms: [formula.left, formula.right] };
    case "predicate":
      return { terms: formula.args };
    case "constant":
      return {};
    case "not":
      return { formulas: [formula.body] };
    case "and":
    case "or":
    case "implies":
    case "iff":
      return { formulas: [formula.left, formula.right] };
    case "forall":
    case "exists":
      return { binds: formula.variables, formulas: [formula.body] };
  }
}

export function subformulas(formula: Formula): readonly Formula[] {
  return partsOf(formula).formulas ?? [];
}

/** The terms of an atom; none for any other formula. */
export function termsOf(formula: Formula): readonly Term[] {
  return partsOf(formula).terms ?? [];
}

/** The variables of a quantifier; none for any other formula. */
export function quantifiedBy(formula: Formula): readonly Variable[] {
  return partsOf(formula).binds ?? [];
}

/** The relation that an atom speaks of, if any. */
export function relationIn(formula: Formula): string | undefined {
  return partsOf(formula).relation;
}

/** Changes the terms of an atom, or the formulas one level down. */
export function mapFormula(
  formula: Formula,
  term: (part: Term) => Term,
  inner: (part: Formula) => Formula = (part) => mapFormula(part, term),
): Formula {
  const all = (terms: readonly Term[]): Term[] => terms.map((each) => term(each));
  switch (formula.kind) {
    case "derived":
    case "recv":
    case "send":
    case "verify":
    case "verifymac":
      return { ...formula, args: all(formula.args), node: term(formula.node), time: term(formula.time) };
    case "holds":
      return { ...formula, args: all(formula.args), time: term(formula.time) };
    case "present":
    case "predicate":
      return { ...formula, args: all(formula.args) };
    case "honest":
      return { ...formula, node: term(formula.node) };
    case "compare":
      return { ...formula, left: term(formula.left), right: term(formula.right) };
    case "constant":
      return formula;
    case "not":
    case "forall":
    case "exists":
      return { ...formula, body: inner(formula.body) };
    case "and":
    case "or":
    case "implies":
    case "iff":
      return { ...formula, left: inner(formula.left), right: inner(formula.right) };
  }
}

/** The formula and all that is inside it, outermost first. */
export function formulasIn(formula: Formula): Formula[] {
  return [formula, ...subformulas(formula).flatMap(formulasIn)];
}

/** The variables of the `forall`s that the formula opens with. */
export function leadingVariables(formula: Formula): Variable[] {
  return formula.kind === "forall" ? [...formula.variables, ...leadingVariables(formula.body)] : [];
}

/** Replaces free variables. The caller sees to it that no quantifier captures a variable of the values. */
export function substituteInFormula(formula: Formula, values: ReadonlyMap<string, Term>): Formula {
  const replaced = mapFormula(
    formula,
    (term) => substitute(term, values),
    (part) => substituteInFormula(part, values),
  );
  if (replaced.kind !== "forall" && replaced.kind !== "exists") return replaced;
  return { ...replaced, variables: replaced.variables.map((variable) => substitute(variable, values) as Variable) };
}

/** `true` for no parts under `and`, and `false` under `or`. */
export function joined(kind: "and" | "or", parts: readonly Formula[], span: Span): Formula {
  if (parts.length === 0) return { kind: "constant", value: kind === "and", span };
  return parts.reduceRight((right, left) => ({ kind, left, right, span }));
}

export function quantified(kind: "forall" | "exists", variables: readonly Variable[], body: Formula): Formula {
  return variables.length === 0 ? body : { kind, variables, body, span: body.span };
}

/** The operands of a chain of `and`s, or of `or`s. */
export function operandsOf(kind: "and" | "or", formula: Formula): Formula[] {
  return formula.kind === kind ? [formula.left, formula.right].flatMap((part) => operandsOf(kind, part)) : [formula];
}

export function freeVariablesOf(formula: Formula): Variable[] {
  const inner = [...termsOf(formula).flatMap(variablesOf), ...subformulas(formula).flatMap(freeVariablesOf)];
  const free = new Map(inner.map((variable) => [variable.name, variable]));
  for (const { name } of quantifiedBy(formula)) free.delete(name);
  return [...free.values()];
}

const traceAtomKinds: Readonly<Record<TraceAtom["kind"], true>> = {
  derived: true,
  recv: true,
  send: true,
  verify: true,
  verifymac: true,
};

/** Also for the trees of other phases, which hold these atoms beside kinds of their own. */
export function isTraceAtom<T extends { readonly kind: string }>(formula: T): formula is T & TraceAtom {
  return Object.hasOwn(traceAtomKinds, formula.kind);
}
