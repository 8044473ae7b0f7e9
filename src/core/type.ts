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
  | { readonly kind: "tuple"; readonly items: readonly Type[] }
  | VariantType;

/** Two variants are the same type when they have the same name. No two cases of a program share a name. */
export interface VariantType {
  readonly kind: "variant";
  readonly name: string;
  readonly cases: readonly VariantCase[];
}

export interface VariantCase {
  readonly name: string;
  /** `itself` stands for the variant, so that a recursive type is still a finite tree. Some case is without it. */
  readonly fields: readonly (Type | "itself")[];
}

/** The types of the data that the case carries; none if the variant has no such case. */
export function fieldsOf(type: VariantType, caseName: string): Type[] | undefined {
  return type.cases.find(({ name }) => name === caseName)?.fields.map((field) => (field === "itself" ? type : field));
}

/** The types that this one is made of, one level down. A variant is not a part of itself. */
export function partsOfType(type: Type): readonly Type[] {
  switch (type.kind) {
    case "list":
      return [type.element];
    case "tuple":
      return type.items;
    case "variant":
      return type.cases.flatMap(({ fields }) => fields.filter((field) => field !== "itself"));
    default:
      type.kind satisfies ScalarKind | "abstract";
      return [];
  }
}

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
    case "variant":
      return type.name;
    case "list":
      return `list(${spell(type.element, time)})`;
    case "tuple":
      return `(${type.items.map((item) => spell(item, time)).join(", ")})`;
    default:
      return type.kind === "time" ? time : type.kind;
  }
}
