// Evaluates a rule's terms after the fact, when keys, clocks and host functions are no longer there to ask.
import type { Environment } from "../../../core/builtins/builtin.ts";
import { encodeMessage } from "../../../core/builtins/cryptography.ts";
import { builtinNamed } from "../../../core/builtins/table.ts";
import type { CheckKind } from "../../../core/formula.ts";
import type { Program, UserFunction } from "../../../core/program.ts";
import type { Term } from "../../../core/term.ts";
import type { Type } from "../../../core/type.ts";
import type { Value, ValuePool } from "../../../core/value.ts";

type Call = Extract<Term, { kind: "builtin" | "call" }>;

/** A value that an uninterpreted function took. */
export interface Observation {
  readonly call: Call;
  readonly args: readonly Value[];
  readonly value: Value;
}

export interface Situation {
  readonly program: Program;
  readonly pool: ValuePool;
  /** By `callKey`, from earlier events. */
  readonly observed: ReadonlyMap<string, Observation>;
  hasChecked(check: CheckKind, type: Type, message: Value, seal: string, key: string): boolean;
}

export interface Assignment {
  readonly variables: ReadonlyMap<string, Value>;
  /** A call with fresh values is its own key. */
  readonly calls: ReadonlyMap<string | Term, Observation>;
}

/** Thrown for a call whose value must be guessed. */
export class Unknown {
  readonly key: string | Term;
  readonly call: Call;
  readonly args: readonly Value[];

  constructor(key: string | Term, call: Call, args: readonly Value[]) {
    this.key = key;
    this.call = call;
    this.args = args;
  }
}

/** Adds to `seen` each uninterpreted call that it evaluates. */
export function evaluate(
  situation: Situation,
  assignment: Assignment,
  term: Term,
  seen: Map<string | Term, Observation>,
): Value | undefined {
  const of = (part: Term): Value | undefined => evaluate(situation, assignment, part, seen);
  const all = (parts: readonly Term[]): Value[] | undefined => {
    const values = parts.map(of);
    return values.includes(undefined) ? undefined : (values as Value[]);
  };
  switch (term.kind) {
    case "variable":
      return assignment.variables.get(term.name);
    case "literal":
      return term.value;
    case "nil":
      return null;
    case "cons": {
      const parts = all([term.head, term.tail]);
      return parts && situation.pool.list(parts.slice(0, 1), parts[1] as Parameters<ValuePool["cons"]>[1]);
    }
    case "tuple": {
      const items = all(term.items);
      return items && situation.pool.list(items);
    }
    case "conditional": {
      const test = of(term.test);
      return test === undefined ? undefined : of(test === 0 ? term.ifFalse : term.ifTrue);
    }
    default: {
      const args = all(term.args);
      return args && apply(situation, assignment, term, args, seen);
    }
  }
}

function apply(
  situation: Situation,
  assignment: Assignment,
  call: Call,
  args: readonly Value[],
  seen: Map<string | Term, Observation>,
): Value | undefined {
  const own = call.kind === "call" ? (situation.program.functions.get(call.name) as UserFunction) : undefined;
  if (own?.body !== undefined) {
    const variables = new Map(own.parameters.map(({ name }, index) => [name, args[index] as Value]));
    return evaluate(situation, { ...assignment, variables }, own.body, seen);
  }
  const builtin = own === undefined ? builtinNamed(call.name) : undefined;
  const types = call.args.map(({ type }) => type);
  const encoded = args.map((arg, index) => encodeMessage(types[index] as Type, arg));
  const key = builtin?.meaning.kind === "fresh" ? call : JSON.stringify([call.kind, call.name, ...encoded]);
  const known = assignment.calls.get(key) ?? (typeof key === "string" ? situation.observed.get(key) : undefined);
  if (known !== undefined) return known.value;
  const unknown = (): never => {
    throw new Unknown(key, call, args);
  };
  if (builtin === undefined || builtin.meaning.kind === "fresh") return unknown();
  const { pool, hasChecked: check } = situation;
  const environment: Environment = { pool, check, now: unknown, random: unknown, seal: unknown, keyOf: unknown };
  const value = builtin.javascript(environment, types)(...args);
  if (builtin.meaning.kind === "uninterpreted" && value !== undefined) seen.set(key, { call, args, value });
  return value;
}
