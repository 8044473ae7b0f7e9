import { listOf, type Type } from "./type.ts";
import { type Cell, compareValues, itemsOf, type List, type Value, type ValuePool } from "./value.ts";

interface Variant {
  /** Missing for `nil`, whose payload is `null` and whose constructor takes no argument. */
  readonly payload?: Type;
  /** The constructor in coq/Runtime/Dynamic.v. */
  readonly coq: string;
  /** What `f_typeOf` calls it. */
  readonly typeName: string;
}

export type Tag = "int" | "real" | "string" | "node" | "bool" | "id" | "list" | "key" | "sig" | "mac" | "sv" | "nil";

/** The kinds of value that a `dynamic` can hold. `sv` is a summary vector: 512 bits, as an `int`. */
export const variants: Readonly<Record<Tag, Variant>> = {
  int: { payload: { kind: "int" }, coq: "dyn_int", typeName: "int32" },
  real: { payload: { kind: "real" }, coq: "dyn_real", typeName: "real" },
  string: { payload: { kind: "string" }, coq: "dyn_string", typeName: "str" },
  node: { payload: { kind: "node" }, coq: "dyn_node", typeName: "ipv4" },
  bool: { payload: { kind: "bool" }, coq: "dyn_bool", typeName: "bool" },
  id: { payload: { kind: "id" }, coq: "dyn_id", typeName: "id" },
  list: { payload: listOf({ kind: "dynamic" }), coq: "dyn_list", typeName: "list" },
  key: { payload: { kind: "key" }, coq: "dyn_key", typeName: "str" },
  sig: { payload: { kind: "sig" }, coq: "dyn_sig", typeName: "byte-array" },
  mac: { payload: { kind: "mac" }, coq: "dyn_mac", typeName: "byte-array" },
  sv: { payload: { kind: "int" }, coq: "dyn_sv", typeName: "sv" },
  nil: { coq: "dyn_nil", typeName: "nil" },
};

export function isTag(name: string): name is Tag {
  return Object.hasOwn(variants, name);
}

export function dynamicOf(pool: ValuePool, tag: Tag, payload: Value): Cell {
  return pool.cons(tag, pool.cons(payload, null));
}

export function tagOf(dynamic: Value): Tag {
  return (dynamic as Cell).head as Tag;
}

export function payloadOf(dynamic: Value): Value {
  return ((dynamic as Cell).tail as Cell).head;
}

/** A value of a precise type as a `dynamic`. A type that the dialect lacks, such as a tuple, becomes nil. */
export function toDynamic(pool: ValuePool, type: Type, value: Value): Value {
  if (type.kind === "dynamic") return value;
  if (type.kind === "list") {
    const items = itemsOf(value as List).map((item) => toDynamic(pool, type.element, item));
    return dynamicOf(pool, "list", pool.list(items));
  }
  const kind = type.kind === "time" ? "int" : type.kind;
  return isTag(kind) ? dynamicOf(pool, kind, value) : dynamicOf(pool, "nil", null);
}

export function isNumeric(dynamic: Value): boolean {
  return tagOf(dynamic) === "int" || tagOf(dynamic) === "real";
}

/** The total order for `min` and `max`: that of `compareValues`, except that integers and reals mix by size. */
export function compareDynamic(left: Value, right: Value): number {
  if (isNumeric(left) !== isNumeric(right)) return isNumeric(left) ? -1 : 1;
  if (isNumeric(left)) {
    const [a, b] = [payloadOf(left) as number, payloadOf(right) as number];
    if (a < b || a > b) return a < b ? -1 : 1;
  }
  return compareValues(left, right);
}
