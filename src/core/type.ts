/**
 * `time` has the values of `int` and mixes freely with it; the name only records that a variable is a logical time.
 * `real`, `id` (160 bits) and `dynamic` come from RapidNet's dialect.
 */
export const scalarKinds = [
  "node",
  "int",
  "time",
  "string",
  "bool",
  "ip",
  "cidr",
  "key",
  "sig",
  "mac",
  "real",
  "id",
  "dynamic",
] as const;

export type ScalarKind = (typeof scalarKinds)[number];

/** Aliases are expanded. A type that inference leaves open becomes an abstract one. */
export type Type =
  | { readonly kind: ScalarKind }
  | { readonly kind: "abstract"; readonly name: string }
  | { readonly kind: "list"; readonly element: Type }
  | { readonly kind: "tuple"; readonly items: readonly Type[] };

export function listOf(element: Type): Type {
  return { kind: "list", element };
}

/** The type as a user writes it. */
export function showType(type: Type): string {
  return spell(type, "time");
}

/** Equal exactly for types that mix. What is signed is tagged with it. */
export function typeKey(type: Type): string {
  return spell(type, "int");
}

function spell(type: Type, time: string): string {
  switch (type.kind) {
    case "abstract":
      return type.name;
    case "list":
      return `list(${spell(type.element, time)})`;
    case "tuple":
      return `(${type.items.map((item) => spell(item, time)).join(", ")})`;
    default:
      return type.kind === "time" ? time : type.kind;
  }
}
