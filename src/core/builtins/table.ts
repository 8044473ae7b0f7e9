import { addresses } from "./addresses.ts";
import { arithmetic } from "./arithmetic.ts";
import type { Builtin } from "./builtin.ts";
import { cryptography } from "./cryptography.ts";
import { lists } from "./lists.ts";
import { nodes } from "./nodes.ts";
import { rapidnet } from "./rapidnet.ts";

const fresh: readonly Builtin[] = [
  { name: "f_now", parameters: [], result: "int", javascript: (node) => () => node.now(), meaning: { kind: "fresh" } },
  {
    name: "f_rand",
    parameters: [],
    result: "int",
    javascript: (node) => () => node.random(),
    meaning: { kind: "fresh" },
  },
];

/** Every built-in, under its name and its aliases. A `Term` uses the name. */
export const builtins: ReadonlyMap<string, Builtin> = new Map(
  [...arithmetic, ...lists, ...cryptography, ...fresh, ...addresses, ...nodes, ...rapidnet].flatMap((builtin) =>
    [builtin.name, ...(builtin.aliases ?? [])].map((name) => [name, builtin] as const),
  ),
);

/** A program's own function or case of the same name hides such a built-in. The first built-ins are reserved. */
export function givesWay(builtin: Builtin): boolean {
  return nodes.includes(builtin) || rapidnet.includes(builtin);
}

export function builtinNamed(name: string): Builtin {
  const builtin = builtins.get(name);
  if (builtin === undefined) throw new Error(`there is no built-in ${name}`);
  return builtin;
}
