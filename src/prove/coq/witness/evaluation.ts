// Evaluates a rule's terms after the fact, when keys, clocks and host functions are no longer there to ask.
import type { Environment } from "../../../core/builtins/builtin.ts";
import { encodeMessage } from "../../../core/builtins/cryptography.ts";
import { builtinNamed } from "../../../core/builtins/table.ts";
import { applyBuiltin, type Interpretation } from "../../../core/evaluate.ts";
import type { CheckKind } from "../../../core/formula.ts";
import type { Program } from "../../../core/program.ts";
import type { Call, Term } from "../../../core/term.ts";
import type { Type } from "../../../core/type.ts";
import type { Value, ValuePool } from "../../../core/value.ts";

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
export function interpretationOf(
  situation: Situation,
  assignment: Assignment,
  seen: Map<string | Term, Observation>,
): Interpretation {
  const { pool, program } = situation;
  return { pool, functions: program.functions, apply: (call, args) => apply(situation, assignment, call, args, seen) };
}

function apply(
  situation: Situation,
  assignment: Assignment,
  call: Call,
  args: readonly Value[],
  seen: Map<string | Term, Observation>,
): Value | undefined {
  const builtin = call.kind === "builtin" ? builtinNamed(call.name) : undefined;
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
  const value = applyBuiltin(environment, call, args);
  if (builtin.meaning.kind === "uninterpreted" && value !== undefined) seen.set(key, { call, args, value });
  return value;
}
