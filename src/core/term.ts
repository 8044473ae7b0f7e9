import { type Type, typeKey, type VariantType } from "./type.ts";
import type { Scalar } from "./value.ts";

/** Within one clause no two variables share a name, so nothing is shadowed. */
export interface Variable {
  readonly kind: "variable";
  readonly name: string;
  readonly type: Type;
}

/**
 * Constants are replaced by their values, and `[a, b]` is `a :: b :: nil`. A term has no value when a call in it has
 * none; only `conditional` and `match` leave a part unevaluated.
 */
export type Term =
  | Variable
  | { readonly kind: "literal"; readonly value: Scalar; readonly type: Type }
  | { readonly kind: "nil"; readonly type: Type }
  | { readonly kind: "cons"; readonly head: Term; readonly tail: Term; readonly type: Type }
  | { readonly kind: "tuple"; readonly items: readonly Term[]; readonly type: Type }
  /** A case of a variant, with its data. */
  | { readonly kind: "construct"; readonly name: string; readonly args: readonly Term[]; readonly type: VariantType }
  /** The result of the first case whose pattern fits. Some case always does, and each is the first for some value. */
  | { readonly kind: "match"; readonly subject: Term; readonly cases: readonly MatchCase[]; readonly type: Type }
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

export interface MatchCase {
  /**
   * Made of variables, `int`, `bool` and `string` literals, `nil`, `cons`, `tuple` and `construct`. Each variable
   * stands once in it, and is bound in `result` alone.
   */
  readonly pattern: Term;
  readonly result: Term;
}

export type Call = Extract<Term, { kind: "builtin" | "call" }>;

/** The order tests take only `int`, `time` and tuples of these, which are ordered from the left. */
export type Comparison = "==" | "!=" | "<" | "<=" | ">" | ">=";

/** The patterns of a `match` are not among them, but its results are, with their patterns' variables. */
export function subterms(term: Term): readonly Term[] {
  switch (term.kind) {
    case "cons":
      return [term.head, term.tail];
    case "tuple":
      return term.items;
    case "construct":
    case "builtin":
    case "call":
      return term.args;
    case "match":
      return [term.subject, ...term.cases.map(({ result }) => result)];
    case "conditional":
      return [term.test, term.ifTrue, term.ifFalse];
    case "variable":
    case "literal":
    case "nil":
      return [];
  }
}

/** The term and all that is inside it, outermost first. */
export function termsIn(term: Term): Term[] {
  const found = [term];
  for (const part of found) found.push(...subterms(part));
  return found;
}

export function variable(name: string, type: Type): Variable {
  return { kind: "variable", name, type };
}

/** Equal exactly for terms that are written alike. */
export function termKey(term: Term): string {
  const inner = subterms(term).map(termKey).join(",");
  switch (term.kind) {
    case "variable":
      return term.name;
    case "literal":
      return `${typeof term.value} ${JSON.stringify(String(term.value))}`;
    case "construct":
    case "builtin":
    case "call":
      return `${term.kind} ${term.name}(${inner})`;
    case "match":
      return `match(${inner};${term.cases.map(({ pattern }) => termKey(pattern)).join(",")})`;
    case "nil":
      return `nil ${typeKey(term.type)}`;
    case "cons":
    case "tuple":
    case "conditional":
      return `${term.kind}(${inner})`;
  }
}

export function mapSubterms(term: Term, change: (part: Term) => Term): Term {
  switch (term.kind) {
    case "cons":
      return { ...term, head: change(term.head), tail: change(term.tail) };
    case "tuple":
      return { ...term, items: term.items.map((item) => change(item)) };
    case "construct":
    case "builtin":
    case "call":
      return { ...term, args: term.args.map((arg) => change(arg)) };
    case "match": {
      const subject = change(term.subject);
      return { ...term, subject, cases: term.cases.map((each) => ({ ...each, result: change(each.result) })) };
    }
    case "conditional":
      return { ...term, test: change(term.test), ifTrue: change(term.ifTrue), ifFalse: change(term.ifFalse) };
    case "variable":
    case "literal":
    case "nil":
      return term;
  }
}

/** Replaces free variables. A pattern's variable is renamed where it would capture one of the values'. */
export function substitute(term: Term, values: ReadonlyMap<string, Term>): Term {
  if (term.kind === "variable") return values.get(term.name) ?? term;
  if (term.kind !== "match") return mapSubterms(term, (part) => substitute(part, values));
  const free = variablesOf(term).flatMap((variable) => variablesOf(values.get(variable.name) ?? variable));
  const cases = term.cases.map((each) => substituteInCase(each, values, new Set(free.map(({ name }) => name))));
  return { ...term, subject: substitute(term.subject, values), cases };
}

/** Gives the pattern's variables names that are not yet `taken`, and takes them. */
export function substituteInCase(
  { pattern, result }: MatchCase,
  values: ReadonlyMap<string, Term>,
  taken: Set<string>,
): MatchCase {
  const renamed = new Map(variablesOf(pattern).map(({ name, type }) => [name, freshVariable(taken, name, type)]));
  return { pattern: substitute(pattern, renamed), result: substitute(result, new Map([...values, ...renamed])) };
}

export function freshVariable(takenNames: Set<string>, hint: string, type: Type): Variable {
  let name = hint;
  for (let count = 2; takenNames.has(name); count++) name = `${hint}${count}`;
  takenNames.add(name);
  return { kind: "variable", name, type };
}

/** The free variables, in order of appearance, with repeats. */
export function variablesOf(term: Term): Variable[] {
  if (term.kind === "variable") return [term];
  if (term.kind !== "match") return subterms(term).flatMap(variablesOf);
  const inCases = term.cases.flatMap(({ pattern, result }) => {
    const bound = new Set(variablesOf(pattern).map(({ name }) => name));
    return variablesOf(result).filter(({ name }) => !bound.has(name));
  });
  return [...variablesOf(term.subject), ...inCases];
}

/** The variables that matching a value against the term binds. Its calls are evaluated and compared instead. */
export function patternVariables(term: Term): Variable[] {
  switch (term.kind) {
    case "variable":
      return [term];
    case "cons":
    case "tuple":
    case "construct":
      return subterms(term).flatMap(patternVariables);
    case "literal":
    case "nil":
    case "builtin":
    case "call":
    case "conditional":
    case "match":
      return [];
  }
}
