// Writes the TypeScript declarations of a compiled module, with a type for each of the program's relations.
import declarations from "../../../templates/node.d.ts.hbs";
import type { Program } from "../../core/program.ts";
import { closedRelations } from "../../core/rest.ts";
import { fieldsOf, type Type, type VariantType } from "../../core/type.ts";
import { moduleHeading } from "./module.ts";

/** Names in a program are letters, digits and `_`, so quotes alone make them safe. */
export function declarationsText(program: Program): string {
  const closed = closedRelations(program);
  const relations = [...program.relations.values()];
  const union = (names: readonly string[]): string => names.map((name) => `"${name}"`).join(" | ") || "never";
  const givable = relations.filter(({ name }) => !closed.has(name));
  const functions = [...program.functions.values()].filter(({ body }) => body === undefined);
  return declarations({
    heading: moduleHeading,
    variants: program.variants.map((type) => ({ name: type.name, type: variantType(type) })),
    rows: relations.map(({ name, columns }) => ({
      name,
      type: `[${columns.map(({ type }) => typeOf(type)).join(", ")}]`,
    })),
    insertable: union(givable.map(({ name }) => name)),
    deletable: union(givable.filter((relation) => !relation.static).map(({ name }) => name)),
    functions: functions.map(({ name, parameters, result }) => ({
      name,
      type: `(${parameters.map(({ type }, at) => `argument${at + 1}: ${typeOf(type)}`).join(", ")}) => ${typeOf(result)}`,
    })),
    needsFunctions: functions.length > 0,
  });
}

function variantType(type: VariantType): string {
  const caseType = (name: string, data: readonly Type[] = []): string =>
    data.length === 0 ? `"${name}"` : `["${name}", ${data.map(typeOf).join(", ")}]`;
  return type.cases.map(({ name }) => caseType(name, fieldsOf(type, name))).join(" | ");
}

function typeOf(type: Type): string {
  switch (type.kind) {
    case "list":
      return `Array<${typeOf(type.element)}>`;
    case "tuple":
      return `[${type.items.map(typeOf).join(", ")}]`;
    case "variant":
      return `Variant_${type.name}`;
    case "int":
    case "time":
    case "id":
      return "Integer";
    case "real":
      return "number";
    case "bool":
      return "boolean";
    case "abstract":
      return "string | number";
    case "dynamic":
      return "Json";
    case "node":
    case "string":
    case "ip":
    case "cidr":
    case "key":
    case "sig":
    case "mac":
      return "string";
  }
}
