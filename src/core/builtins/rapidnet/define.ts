import type { Builtin, Implementation, Meaning, Scheme } from "../builtin.ts";

export const dynamicList: Scheme = { list: "dynamic" };

export function builtin(
  name: string,
  parameters: readonly Scheme[],
  result: Scheme,
  meaning: Meaning,
  javascript: Builtin["javascript"],
): Builtin {
  return { name, parameters, result, meaning, javascript };
}

/** For a function that needs nothing but its arguments. */
export function pure(implementation: Implementation): Builtin["javascript"] {
  return () => implementation;
}

export function term(coq: string): Meaning {
  return { kind: "term", coq };
}

/** `coq` is an `option`. */
export function optional(result: Scheme, coq: string): Meaning {
  return { kind: "partial", parts: { Result: result }, conditions: [`${coq} = Some $Result`], coq: "$Result" };
}

export const uninterpreted: Meaning = { kind: "uninterpreted", partial: false };
export const partlyDefined: Meaning = { kind: "uninterpreted", partial: true };
