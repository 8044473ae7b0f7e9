// The interpreter of terms. The engine and the monitor compile theirs, for speed.
import type { Environment } from "./builtins/builtin.ts";
import { builtinNamed } from "./builtins/table.ts";
import type { UserFunction } from "./program.ts";
import type { Call, Term } from "./term.ts";
import type { List, Value, ValuePool } from "./value.ts";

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
    case "conditional": {
      const test = evaluate(interpretation, term.test, scope);
      return test === undefined ? undefined : evaluate(interpretation, test === 0 ? term.ifFalse : term.ifTrue, scope);
    }
    case "builtin":
    case "call": {
      const args = all(term.args);
      if (args === undefined) return undefined;
      const defined = term.kind === "call" ? functions.get(term.name) : undefined;
      if (defined?.body === undefined) return interpretation.apply(term, args);
      const parameters = new Map(defined.parameters.map(({ name }, index) => [name, args[index] as Value]));
      return evaluate(interpretation, defined.body, parameters);
    }
  }
}

export function applyBuiltin(environment: Environment, call: Call, args: readonly Value[]): Value | undefined {
  const types = call.args.map(({ type }) => type);
  return builtinNamed(call.name).javascript(environment, types)(...args);
}
