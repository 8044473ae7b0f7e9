// The built-in and host functions, as a sweep calls them: from ids to an id.
import type { Implementation } from "../../../core/builtins/builtin.ts";
import type { Type } from "../../../core/type.ts";
import type { Value } from "../../../core/value.ts";
import { type FlatIds, HEAD, TAIL } from "./flat-ids.ts";

export type IdFunction = (...args: number[]) => number | undefined;

/** Converts the arguments and the result. Few arguments are spelt out, since that allocates nothing. */
export function overIds(ids: FlatIds, implementation: Implementation, arity?: number): IdFunction {
  const call = implementation as (...args: Value[]) => Value | undefined;
  const idOf = (value: Value | undefined): number | undefined => (value === undefined ? undefined : ids.of(value));
  if (arity === 1) return (a) => idOf(call(ids.value(a)));
  if (arity === 2) return (a, b) => idOf(call(ids.value(a), ids.value(b)));
  return (...args) => idOf(call(...args.map((id) => ids.value(id))));
}

/** Asks once for each node of the network, in all runs together. */
function tabulated(ids: FlatIds, call: IdFunction): IdFunction {
  const results = new Int32Array(ids.nil >> 2);
  return (node) => {
    if (node >= ids.nil) return call(node);
    if (results[node >> 2] !== 0) return results[node >> 2];
    const result = call(node);
    if (result !== undefined && ids.isLasting(result)) results[node >> 2] = result;
    return result;
  };
}

/** The built-ins that only read a list do so where it lies. */
function listReader(ids: FlatIds, name: string): IdFunction | undefined {
  const [no, yes] = [ids.of(0), ids.of(1)];
  const { nil } = ids;
  switch (name) {
    case "f_size":
      return (list) => ids.of(ids.lengthOf(list));
    case "f_first":
      return (list) => (list === nil ? undefined : ids.parts[list + HEAD]);
    case "f_removeFirst":
      return (list) => (list === nil ? undefined : ids.parts[list + TAIL]);
    case "f_last":
      return (list) => {
        let last: number | undefined;
        for (let cell = list; cell !== nil; cell = ids.parts[cell + TAIL] as number) last = ids.parts[cell + HEAD];
        return last;
      };
    case "f_member":
      return (list, item) => {
        const { parts } = ids;
        for (let cell = list; cell !== nil; cell = parts[cell + TAIL] as number)
          if (parts[cell + HEAD] === item) return yes;
        return no;
      };
    default:
      return undefined;
  }
}

export function builtinOverIds(
  ids: FlatIds,
  { name, types }: { readonly name: string; readonly types: readonly Type[] },
  implementation: Implementation,
): IdFunction {
  const call = listReader(ids, name) ?? overIds(ids, implementation, types.length);
  return types.length === 1 && types[0]?.kind === "node" ? tabulated(ids, call) : call;
}
