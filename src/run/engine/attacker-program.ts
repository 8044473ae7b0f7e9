// Fits the program that an attacker runs to the tables of the protocol.
import type { Type } from "../../core/type.ts";
import type { Executable } from "./runtime/blueprint.ts";

export function instantiate(type: Type, chosen: ReadonlyMap<string, Type>): Type {
  if (type.kind === "abstract") return chosen.get(type.name) ?? type;
  if (type.kind === "list") return { kind: "list", element: instantiate(type.element, chosen) };
  return type.kind === "tuple" ? { kind: "tuple", items: type.items.map((item) => instantiate(item, chosen)) } : type;
}

/** The attacker's rules, with a table for each relation of the protocol too, so that the trace shows what it is sent. */
export function attackerExecutable(
  protocol: Executable,
  own: Executable | undefined,
  chosen: ReadonlyMap<string, Type>,
): Executable {
  const blueprint = own?.blueprint ?? { tables: [], rules: [], constants: [], builtins: [], hostFunctions: [] };
  const retype = <T extends { readonly types: readonly Type[] }>(each: T): T => ({
    ...each,
    types: each.types.map((type) => instantiate(type, chosen)),
  });
  const others = protocol.blueprint.tables
    .filter(({ name }) => !blueprint.tables.some((table) => table.name === name))
    .map((table) => ({ ...table, recursive: false, indexes: [], prefixColumns: [] }));
  return {
    blueprint: {
      ...blueprint,
      tables: [...blueprint.tables.map(retype), ...others],
      builtins: blueprint.builtins.map(retype),
    },
    joins: own?.joins ?? (() => []),
  };
}
