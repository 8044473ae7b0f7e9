import type { Implementation } from "../../core/builtins/builtin.ts";
import { IllTypedError, type Json, valueFromJson, valueToJson } from "../../core/json.ts";
import type { Type } from "../../core/type.ts";
import type { Value, ValuePool } from "../../core/value.ts";
import { refuse } from "../../source/diagnostic.ts";

/** Takes and returns values as `--json` spells them. It must be pure: a rule is evaluated again to retract its result. */
// biome-ignore lint/suspicious/noExplicitAny: the program's declaration gives the types, which TypeScript cannot see.
export type HostFunction = (...args: any[]) => Json | bigint;

export interface Signature {
  readonly name: string;
  readonly parameters: readonly { readonly type: Type }[];
  readonly result: Type;
}

/** The supplied functions, on the values of `pool`. One that throws or returns another type is bad input. */
export function adaptFunctions(
  signatures: Iterable<Signature>,
  supplied: Readonly<Record<string, unknown>>,
  pool: ValuePool,
): Map<string, Implementation> {
  const adapted = new Map<string, Implementation>();
  for (const { name, parameters, result } of signatures) {
    const implementation = Object.hasOwn(supplied, name) ? supplied[name] : undefined;
    if (typeof implementation !== "function") continue;
    adapted.set(name, (...values: Value[]) => {
      const args = parameters.map(({ type }, at) => valueToJson(type, values[at] as Value));
      try {
        return valueFromJson(result, implementation(...args), pool);
      } catch (cause) {
        const fault = cause instanceof IllTypedError ? "has the wrong type" : "failed";
        const call = `${name}(${args.map((arg) => JSON.stringify(arg)).join(", ")})`;
        return refuse("host-function", `${call} ${fault}: ${cause instanceof Error ? cause.message : cause}`);
      }
    });
  }
  return adapted;
}
