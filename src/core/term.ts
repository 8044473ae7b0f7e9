import type { Type } from "./type.ts";
import type { Scalar } from "./value.ts";

/** Within one clause no two variables share a name, so nothing is shadowed. */
export interface Variable {
  readonly kind: "variable";
  readonly name: string;
  readonly type: Type;
}

/**
 * Constants are replaced by their values, and `[a, b]` is `a :: b :: nil`. A term has no value when a call in it has
 * none; only `conditional` leaves a part unevaluated.
 */
export type Term =
  | Variable
  | { readonly kind: "literal"; readonly value: Scalar; readonly type: Type }
  | { readonly kind: "nil"; readonly type: Type }
  | { readonly kind: "cons"; readonly head: Term; readonly tail: Term; readonly type: Type }
  | { readonly kind: "tuple"; readonly items: readonly Term[]; readonly type: Type }
  /** `name` is a key of the table of built-ins, which also holds the operators. */
  | { readonly kind: "builtin"; readonly name: string; readonly args: readonly Term[]; readonly type: Type }
  /** A call of one of the program's functions. */
  | { readonly kind: "call"; readonly name: string; readonly args: readonly Term[]; readonly type: Type }
  | {
      readonly kind: "conditional";
      /** An `int`, true when it is not 0. */
      readonly test: Term;
      readonly ifTrue: Term;
      readonly ifFalse: Term;
      readonly type: Type;
    };

export type Call = Extract<Term, { kind: "builtin" | "call" }>;

/** The order tests take only `int` and `time`. */
export type Comparison = "==" | "!=" | "<" | "<=" | ">" | ">=";

export function subterms(term: Term): readonly Term[] {
  switch (term.kind) {
    case "cons":
      return [term.head, term.tail];
    case "tuple":
      return term.items;
    case "builtin":
    case "call":
      return term.args;
    case "conditional":
      return [term.test, term.ifTrue, term.ifFalse];
    case "variable":
    case "literal":
    case "nil":
      return [];
  }
}

export function mapSubterms(term: Term, change: (part: Term) => Term): Term {
  switch (term.kind) {
    case "cons":
      return { ...term, head: change(term.head), tail: change(term.tail) };
    case "tuple":
      return { ...term, items: term.items.map((item) => change(item)) };
    case "builtin":
    case "call":
      return { ...term, args: term.args.map((arg) => change(arg)) };
    case "conditional":
      return { ...term, test: change(term.test), ifTrue: change(term.ifTrue), ifFalse: change(term.ifFalse) };
    case "variable":
    case "literal":
    case "nil":
      return term;
  }
}

export function substitute(term: Term, values: ReadonlyMap<string, Term>): Term {
  if (term.kind === "variable") return values.get(term.name) ?? term;
  return mapSubterms(term, (part) => substitute(part, values));
}

/** In order of appearance, with repeats. */
export function variablesOf(term: Term): Variable[] {
  return term.kind === "variable" ? [term] : subterms(term).flatMap(variablesOf);
}

/** The variables that matching a value against the term binds. Its calls are evaluated and compared instead. */
export function patternVariables(term: Term): Variable[] {
  switch (term.kind) {
    case "variable":
      return [term];
    case "cons":
    case "tuple":
      return subterms(term).flatMap(patternVariables);
    case "literal":
    case "nil":
    case "builtin":
    case "call":
    case "conditional":
      return [];
  }
}
