// The interpreter of terms and tests. The engine and the monitor compile theirs, for speed.
import type { Environment } from "./builtins/builtin.ts";
import { builtinNamed } from "./builtins/table.ts";
import type { Formula } from "./formula.ts";
import type { Predicate, UserFunction } from "./program.ts";
import { withoutDeepRecursion } from "./recursion.ts";
import type { Call, Comparison, Term, Variable } from "./term.ts";
import {
  Cell,
  caseOf,
  compareValues,
  dataOf,
  itemsOf,
  type List,
  type Value,
  type ValuePool,
  variantValue,
} from "./value.ts";

/** What gives a term its value, apart from its variables. */
export interface Interpretation {
  readonly pool: ValuePool;
  /** Those with a body are evaluated here. */
  readonly functions: ReadonlyMap<string, UserFunction>;
  /** The value of a built-in, or of a function that has no body. */
  apply(call: Call, args: readonly Value[]): Value | undefined;
}

export type Scope = ReadonlyMap<string, Value>;

/** None if a call in the term has no value, or a variable is not in `scope`. */
export function evaluate(interpretation: Interpretation, term: Term, scope: Scope = new Map()): Value | undefined {
  const { pool, functions } = interpretation;
  const all = (terms: readonly Term[]): Value[] | undefined => {
    const values = terms.map((each) => evaluate(interpretation, each, scope));
    return values.includes(undefined) ? undefined : (values as Value[]);
  };
  switch (term.kind) {
    case "variable":
      return scope.get(term.name);
    case "literal":
      return term.value;
    case "nil":
      return null;
    case "tuple": {
      const items = all(term.items);
      return items && pool.list(items);
    }
    case "cons": {
      // A scenario's list may be too long to recurse on.
      const items: Term[] = [];
      let rest: Term = term;
      for (; rest.kind === "cons"; rest = rest.tail) items.push(rest.head);
      const values = all([...items, rest]);
      return values && pool.list(values.slice(0, -1), values.at(-1) as List);
    }
    case "construct": {
      const data = all(term.args);
      return data && variantValue(pool, term.name, data);
    }
    case "conditional": {
      const test = evaluate(interpretation, term.test, scope);
      return test === undefined ? undefined : evaluate(interpretation, test === 0 ? term.ifFalse : term.ifTrue, scope);
    }
    case "match": {
      const subject = evaluate(interpretation, term.subject, scope);
      if (subject === undefined) return undefined;
      for (const { pattern, result } of term.cases) {
        const bound = new Map<string, Value>();
        if (fits(pattern, subject, bound)) return evaluate(interpretation, result, new Map([...scope, ...bound]));
      }
      return undefined;
    }
    case "builtin":
    case "call": {
      const args = all(term.args);
      if (args === undefined) return undefined;
      const defined = term.kind === "call" ? functions.get(term.name) : undefined;
      return defined?.body === undefined ? interpretation.apply(term, args) : call(interpretation, defined, args);
    }
  }
}

function call(interpretation: Interpretation, defined: UserFunction, args: readonly Value[]): Value | undefined {
  const { body, ...bodiless } = defined;
  if (defined.decreasing === undefined)
    return evaluate(interpretation, body as Term, scopeOf(defined.parameters, args));
  const inner: Interpretation = {
    pool: interpretation.pool,
    functions: new Map(interpretation.functions).set(defined.name, bodiless),
    apply: (term, values) =>
      term.kind === "call" && term.name === defined.name ? self(...values) : interpretation.apply(term, values),
  };
  const self = withoutDeepRecursion((...values) => evaluate(inner, body as Term, scopeOf(defined.parameters, values)));
  return self(...args);
}

function scopeOf(parameters: readonly Variable[], args: readonly Value[]): Scope {
  return new Map(parameters.map(({ name }, index) => [name, args[index] as Value]));
}

/** Whether the value fits the pattern of a `match` case. The pattern's variables are put in `bound`. */
export function fits(pattern: Term, value: Value, bound: Map<string, Value>): boolean {
  const each = (parts: readonly Term[], values: readonly Value[]): boolean =>
    parts.every((part, index) => fits(part, values[index] as Value, bound));
  switch (pattern.kind) {
    case "variable":
      bound.set(pattern.name, value);
      return true;
    case "literal":
      return value === pattern.value;
    case "nil":
      return value === null;
    case "cons":
      return value instanceof Cell && each([pattern.head, pattern.tail], [value.head, value.tail]);
    case "tuple":
      return each(pattern.items, itemsOf(value as List));
    case "construct":
      return caseOf(value) === pattern.name && each(pattern.args, dataOf(value));
    case "builtin":
    case "call":
    case "conditional":
    case "match":
      throw new Error(`a ${pattern.kind} stands in the pattern of a case`);
  }
}

export function applyBuiltin(environment: Environment, call: Call, args: readonly Value[]): Value | undefined {
  const types = call.args.map(({ type }) => type);
  return builtinNamed(call.name).javascript(environment, types)(...args);
}

export function compares(operator: Comparison, left: Value, right: Value): boolean {
  switch (operator) {
    case "==":
      return left === right;
    case "!=":
      return left !== right;
    case "<":
      return compareValues(left, right) < 0;
    case "<=":
      return compareValues(left, right) <= 0;
    case ">":
      return compareValues(left, right) > 0;
    case ">=":
      return compareValues(left, right) >= 0;
  }
}

/** Whether the formula of a rule's `test` holds. */
export function passes(
  interpretation: Interpretation,
  predicates: ReadonlyMap<string, Predicate>,
  formula: Formula,
  scope: Scope,
): boolean {
  const holds = (part: Formula): boolean => passes(interpretation, predicates, part, scope);
  switch (formula.kind) {
    case "constant":
      return formula.value;
    case "not":
      return !holds(formula.body);
    case "and":
      return holds(formula.left) && holds(formula.right);
    case "or":
      return holds(formula.left) || holds(formula.right);
    case "implies":
      return !holds(formula.left) || holds(formula.right);
    case "iff":
      return holds(formula.left) === holds(formula.right);
    case "compare": {
      const [left, right] = [formula.left, formula.right].map((side) => evaluate(interpretation, side, scope));
      return left !== undefined && right !== undefined && compares(formula.operator, left, right);
    }
    case "predicate": {
      const called = predicates.get(formula.name);
      if (called?.kind !== "define") throw new Error(`${formula.name} is not a define`);
      const args = formula.args.map((arg) => evaluate(interpretation, arg, scope));
      if (args.includes(undefined)) return false;
      return passes(interpretation, predicates, called.body, scopeOf(called.parameters, args as Value[]));
    }
    case "derived":
    case "recv":
    case "send":
    case "verify":
    case "verifymac":
    case "present":
    case "holds":
    case "honest":
    case "forall":
    case "exists":
      throw new Error(`'${formula.kind}' stands in a rule's test`);
  }
}
