// Builds quantified formulas with their equations solved, so that they are short and can be compared.
import { compares } from "../core/evaluate.ts";
import {
  type Formula,
  freeVariablesOf,
  joined,
  mapFormula,
  operandsOf,
  quantified,
  substituteInFormula,
} from "../core/formula.ts";
import {
  type Comparison,
  mapSubterms,
  substitute,
  subterms,
  type Term,
  termKey,
  type Variable,
  variablesOf,
} from "../core/term.ts";
import type { Span } from "../source/position.ts";

/** A formula that inference makes stands nowhere, until it is printed and read again. */
export const nowhere: Span = { file: { path: "", text: "" }, start: 0, end: 0 };

export function comparison(operator: Comparison, left: Term, right: Term): Formula {
  return { kind: "compare", operator, left, right, span: nowhere };
}

export function truth(value: boolean): Formula {
  return { kind: "constant", value, span: nowhere };
}

export function isConstant(formula: Formula, value: boolean): boolean {
  return formula.kind === "constant" && formula.value === value;
}

export function mentions(formula: Formula, { name }: Variable): boolean {
  return freeVariablesOf(formula).some((each) => each.name === name);
}

/** Gives out variables that no program can have named. A new one keeps the name of its model, before a quote. */
export class Renamer {
  private count = 0;

  fresh({ name, type }: Pick<Variable, "name" | "type">): Variable {
    return { kind: "variable", name: `${name.split("'")[0]}'${this.count++}`, type };
  }

  /** Replaces free variables by `values`, and every bound one by a new one, so that nothing is captured. */
  apart(formula: Formula, values: ReadonlyMap<string, Term>): Formula {
    if (formula.kind !== "forall" && formula.kind !== "exists")
      return mapFormula(
        formula,
        (term) => substitute(term, values),
        (part) => this.apart(part, values),
      );
    const variables = formula.variables.map((each) => this.fresh(each));
    const inner = new Map([
      ...values,
      ...formula.variables.map(({ name }, index) => [name, variables[index] as Term] as const),
    ]);
    return { ...formula, variables, body: this.apart(formula.body, inner) };
  }
}

function isConstructed({ kind }: Term): boolean {
  return kind === "cons" || kind === "nil" || kind === "tuple" || kind === "construct";
}

function connected(kind: "and" | "or", parts: readonly Formula[]): Formula {
  const unit = kind === "and";
  const flat = parts.flatMap((part) => operandsOf(kind, part)).filter((part) => !isConstant(part, unit));
  return flat.some((part) => isConstant(part, !unit)) ? truth(!unit) : joined(kind, flat, nowhere);
}

function simplifiedComparison(formula: Formula & { kind: "compare" }): Formula {
  const { operator, left, right } = formula;
  if (left.kind === "literal" && right.kind === "literal") return truth(compares(operator, left.value, right.value));
  if (termKey(left) === termKey(right)) return truth(compares(operator, 0, 0));
  if (operator !== "==" || !isConstructed(left) || !isConstructed(right)) return formula;
  if (left.kind !== right.kind || (left.kind === "construct" && right.kind === "construct" && left.name !== right.name))
    return truth(false);
  const parts = subterms(left).map((part, index) => comparison("==", part, subterms(right)[index] as Term));
  return connected("and", parts.map(simplified));
}

/** Bound variables must be distinct from each other and from the free ones. */
export function simplified(formula: Formula): Formula {
  switch (formula.kind) {
    case "compare":
      return simplifiedComparison(formula);
    case "and":
    case "or":
      return connected(formula.kind, [formula.left, formula.right].map(simplified));
    case "exists":
      return existential(formula.variables, [formula.body]);
    case "forall":
    case "implies":
      return closed(solved(implicationOf(formula)));
    case "not": {
      const body = simplified(formula.body);
      return body.kind === "constant" ? truth(!body.value) : { ...formula, body };
    }
    default:
      return mapFormula(formula, (term) => term, simplified);
  }
}

/** For all `variables`, the premises give the conclusion. */
export interface Implication {
  readonly variables: readonly Variable[];
  readonly premises: readonly Formula[];
  readonly conclusion: Formula;
}

export function implicationOf(formula: Formula): Implication {
  if (formula.kind === "forall") {
    const inner = implicationOf(formula.body);
    return { ...inner, variables: [...formula.variables, ...inner.variables] };
  }
  if (formula.kind !== "implies") return { variables: [], premises: [], conclusion: formula };
  const inner = implicationOf(formula.right);
  return { ...inner, premises: [...operandsOf("and", formula.left), ...inner.premises] };
}

/** Opens the premises' witnesses, and replaces each variable that an equation among them fixes. */
export function solved({ variables, premises, conclusion }: Implication): Implication {
  const bound = [...variables];
  const opened = (part: Formula): Formula[] => {
    if (part.kind !== "exists") return part.kind === "and" ? operandsOf("and", part).flatMap(opened) : [part];
    bound.push(...part.variables);
    return opened(part.body);
  };
  const parts = premises
    .map(simplified)
    .flatMap(opened)
    .filter((part) => !isConstant(part, true));
  for (const [index, part] of parts.entries()) {
    if (part.kind !== "compare" || part.operator !== "==") continue;
    for (const [side, value] of [
      [part.right, part.left],
      [part.left, part.right],
    ] as const) {
      if (side.kind !== "variable" || !bound.some(({ name }) => name === side.name)) continue;
      if (variablesOf(value).some(({ name }) => name === side.name)) continue;
      const put = (formula: Formula): Formula => substituteInFormula(formula, new Map([[side.name, value]]));
      const rest = bound.filter(({ name }) => name !== side.name);
      return solved({ variables: rest, premises: parts.toSpliced(index, 1).map(put), conclusion: put(conclusion) });
    }
  }
  const result = simplified(conclusion);
  const isUsed = (each: Variable): boolean => [...parts, result].some((part) => mentions(part, each));
  return { variables: bound.filter(isUsed), premises: parts, conclusion: result };
}

export function closed({ variables, premises, conclusion }: Implication): Formula {
  if (isConstant(conclusion, true) || premises.some((premise) => isConstant(premise, false))) return truth(true);
  const left = joined("and", premises, nowhere);
  const body: Formula =
    premises.length === 0 ? conclusion : { kind: "implies", left, right: conclusion, span: nowhere };
  return quantified(
    "forall",
    variables.filter((each) => mentions(body, each)),
    body,
  );
}

export function existential(bound: readonly Variable[], facts: readonly Formula[]): Formula {
  const { variables, premises } = solved({ variables: bound, premises: facts, conclusion: truth(true) });
  const [only, other] = premises;
  if (only?.kind === "or" && other === undefined && variables.length > 0)
    return connected(
      "or",
      operandsOf("or", only).map((side) => existential(variables, [side])),
    );
  const body = connected("and", premises);
  return quantified(
    "exists",
    variables.filter((each) => mentions(body, each)),
    body,
  );
}

/** Puts `by` wherever `term` stands. */
export function replaced(formula: Formula, term: Term, by: Term): Formula {
  const key = termKey(term);
  const put = (part: Term): Term => (termKey(part) === key ? by : mapSubterms(part, put));
  return mapFormula(formula, put);
}
