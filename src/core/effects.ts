// What evaluating a term involves beyond its value.
import { builtinNamed } from "./builtins/table.ts";
import type { Program } from "./program.ts";
import { type Call, type Term, termsIn } from "./term.ts";

/** The calls of built-ins in the terms, and in the functions that they call. */
export function builtinCallsIn({ functions }: Pick<Program, "functions">, terms: readonly Term[]): Call[] {
  const parts = terms.flatMap(termsIn);
  const entered = new Set<string>();
  for (const part of parts) {
    if (part.kind !== "call" || entered.has(part.name)) continue;
    entered.add(part.name);
    const body = functions.get(part.name)?.body;
    for (const inner of body ? termsIn(body) : []) parts.push(inner);
  }
  return parts.filter((part) => part.kind === "builtin");
}

/** Whether the built-in draws a value or makes a check, and so cannot stand in a formula. */
export function hasEffect({ name }: Call): boolean {
  return ["fresh", "check"].includes(builtinNamed(name).meaning.kind);
}

/** Whether the built-in needs a key, and so may have no value where the logic cannot tell. */
export function usesKeys({ name }: Call): boolean {
  const { result } = builtinNamed(name);
  return result === "key" || result === "sig" || result === "mac";
}
