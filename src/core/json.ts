// Typed values as JSON, and as the text of a `.sl` or `.facts` file.

import { type Parsed, parseAddress, parsePrefix, showAddress, showPrefix } from "../net/address.ts";
import { dynamicOf, isTag, payloadOf, type Tag, tagOf, variants } from "./dynamic.ts";
import type { Relation } from "./program.ts";
import { fieldsOf, showType, type Type, type VariantType } from "./type.ts";
import {
  caseOf,
  dataOf,
  integer,
  itemsOf,
  type List,
  type Row,
  type Value,
  type ValuePool,
  variantValue,
} from "./value.ts";

export type Json = string | number | boolean | null | readonly Json[] | { readonly [key: string]: Json };

/**
 * `plain` is for people and for `--json`. `exact` can be read back: a `dynamic` keeps its tag, as in `{"node": "a"}`,
 * and so does an integer beyond 2^53 in an abstract type, which would otherwise pass for text.
 */
export type JsonStyle = "plain" | "exact";

/** Its message says what was expected and what was found. The caller adds the position. */
export class IllTypedError extends Error {
  override readonly name = "IllTypedError";
}

export function valueToJson(type: Type, value: Value, style: JsonStyle = "plain"): Json {
  if (typeof value === "string" || typeof value === "boolean" || typeof value === "number") return value;
  if (typeof value === "bigint") {
    if (type.kind === "abstract" && style === "exact") return { int: String(value) };
    return typeof integer(value) === "number" ? Number(value) : String(value);
  }
  if (type.kind === "variant") {
    return [caseOf(value), ...mapData(type, value, (field, item) => valueToJson(field, item, style))];
  }
  if (type.kind !== "dynamic") {
    return itemsOf(value).map((item, index) => valueToJson(itemType(type, index), item, style));
  }
  const { payload } = variants[tagOf(value)];
  if (payload === undefined) return null;
  const json = valueToJson(payload, payloadOf(value), style);
  return style === "plain" ? json : { [tagOf(value)]: json };
}

export function rowToJson(relation: Relation, row: Row, style: JsonStyle = "plain"): Json[] {
  return relation.columns.map(({ type }, column) => valueToJson(type, row[column] as Value, style));
}

function mapData<T>(type: VariantType, value: Value, change: (field: Type, item: Value) => T): T[] {
  const data = dataOf(value);
  return (fieldsOf(type, caseOf(value)) ?? []).map((field, index) => change(field, data[index] as Value));
}

function itemType(type: Type, index: number): Type {
  return type.kind === "tuple" ? (type.items[index] as Type) : type.kind === "list" ? type.element : type;
}

/** Reads either style, and also takes a bigint for an integer. Throws an `IllTypedError`. */
export function valueFromJson(type: Type, json: unknown, pool: ValuePool): Value {
  switch (type.kind) {
    case "int":
    case "time":
      return integerFromJson(json);
    case "id": {
      const id = BigInt(integerFromJson(json));
      return id === BigInt.asUintN(160, id) ? id : mismatch("an id, from 0 to 2^160 - 1", json);
    }
    case "real":
      return Number.isFinite(json) ? (json as number) + 0 : mismatch("a finite number", json);
    case "bool":
      return typeof json === "boolean" ? json : mismatch("true or false", json);
    case "ip":
      return showAddress(wellFormed(parseAddress(textFromJson(type, json))));
    case "cidr":
      return showPrefix(wellFormed(parsePrefix(textFromJson(type, json))));
    case "abstract":
      if (typeof json === "string") return json;
      if (typeof json === "number" || typeof json === "bigint") return integerFromJson(json);
      return tagged(json)?.[0] === "int"
        ? integerFromJson(tagged(json)?.[1])
        : mismatch(`a string or an integer (type ${type.name})`, json);
    case "list":
    case "tuple":
      if (!Array.isArray(json) || (type.kind === "tuple" && json.length !== type.items.length)) {
        const length = type.kind === "tuple" ? ` of ${type.items.length} items` : "";
        return mismatch(`an array${length} (type ${showType(type)})`, json);
      }
      return listFromJson(type, json, pool);
    case "dynamic":
      return dynamicFromJson(json, pool);
    case "variant":
      return variantFromJson(type, json, pool);
    default:
      return textFromJson(type, json);
  }
}

/** Most of the time that a trace takes to read is spent here, so it builds no array. */
function listFromJson(type: Type, items: readonly unknown[], pool: ValuePool): List {
  let list: List = null;
  for (let index = items.length - 1; index >= 0; index--)
    list = pool.cons(valueFromJson(itemType(type, index), items[index], pool), list);
  return list;
}

/** With `first` 1, the row lacks its location. Throws an `IllTypedError` that names the column. */
export function rowFromJson(relation: Relation, json: unknown, pool: ValuePool, first = 0): Row {
  const count = relation.columns.length - first;
  if (!Array.isArray(json) || json.length !== count) {
    return mismatch(`a row of ${relation.name}: an array of ${count} column${count === 1 ? "" : "s"}`, json);
  }
  const row = new Array<Value>(count);
  let index = 0;
  try {
    for (; index < count; index++)
      row[index] = valueFromJson(relation.columns[first + index]?.type as Type, json[index], pool);
  } catch (cause) {
    if (!(cause instanceof IllTypedError)) throw cause;
    throw new IllTypedError(`column ${first + index + 1} of ${relation.name}: ${cause.message}`);
  }
  return row;
}

function textFromJson(type: Type, json: unknown): string {
  if (typeof json === "string") return json;
  return mismatch(type.kind === "string" ? "a string" : `a string (type ${showType(type)})`, json);
}

function integerFromJson(json: unknown): number | bigint {
  if (Number.isSafeInteger(json)) return (json as number) + 0; // Never -0.
  if (typeof json === "bigint") return integer(json);
  if (typeof json === "string" && /^-?\d+$/.test(json)) return integer(BigInt(json));
  return mismatch(
    Number.isInteger(json) ? "a string for an integer beyond 2^53, which loses digits" : "an integer",
    json,
  );
}

function wellFormed<T>(parsed: Parsed<T>): T {
  if (!parsed.ok) throw new IllTypedError(parsed.cause);
  return parsed.value;
}

function tagged(json: unknown): [string, unknown] | undefined {
  const entries = typeof json === "object" && json !== null && !Array.isArray(json) ? Object.entries(json) : [];
  return entries.length === 1 ? entries[0] : undefined;
}

function variantFromJson(type: VariantType, json: unknown, pool: ValuePool): Value {
  const [name, ...data]: unknown[] = Array.isArray(json) && json.length > 1 ? json : [json];
  const fields = typeof name === "string" ? fieldsOf(type, name) : undefined;
  if (fields?.length !== data.length) {
    const forms = type.cases.map((each) => {
      const shown = [`"${each.name}"`, ...(fieldsOf(type, each.name) ?? []).map(showType)].join(", ");
      return each.fields.length === 0 ? shown : `[${shown}]`;
    });
    return mismatch(`${forms.join(" or ")} (type ${type.name})`, json);
  }
  const values = fields.map((field, index) => valueFromJson(field, data[index], pool));
  return variantValue(pool, name as string, values);
}

function dynamicFromJson(json: unknown, pool: ValuePool): Value {
  const [tag, payload] = tagged(json) ?? [plainTag(json), json];
  if (tag === undefined || !isTag(tag)) return mismatch('a dynamic value, such as {"node": "a"} or {"int": 1}', json);
  const type = variants[tag].payload;
  return dynamicOf(pool, tag, type === undefined ? null : valueFromJson(type, payload, pool));
}

function plainTag(json: unknown): Tag | undefined {
  if (json === null) return "nil";
  if (Array.isArray(json)) return "list";
  if (typeof json === "bigint" || Number.isInteger(json)) return "int";
  if (typeof json === "number") return "real";
  if (typeof json === "boolean") return "bool";
  return typeof json === "string" ? "string" : undefined;
}

function mismatch(expected: string, found: unknown): never {
  const text = JSON.stringify(found, (_, part) => (typeof part === "bigint" ? String(part) : part)) ?? "nothing";
  throw new IllTypedError(`expected ${expected}, but found ${text.length > 60 ? `${text.slice(0, 57)}...` : text}`);
}

export function showValue(type: Type, value: Value): string {
  switch (type.kind) {
    case "list":
    case "tuple": {
      const items = itemsOf(value as List).map((item, index) => showValue(itemType(type, index), item));
      return type.kind === "list" ? `[${items.join(", ")}]` : `(${items.join(", ")})`;
    }
    case "dynamic": {
      const { payload } = variants[tagOf(value)];
      return payload === undefined ? "nil" : showValue(payload, payloadOf(value));
    }
    case "variant": {
      const data = mapData(type, value, showValue);
      return data.length === 0 ? caseOf(value) : `${caseOf(value)}(${data.join(", ")})`;
    }
    case "id":
      return `0x${(value as bigint).toString(16)}I`;
    case "real":
      return /^-?\d+$/.test(String(value)) ? `${value}.0` : String(value);
    case "ip":
    case "cidr":
      return value as string;
    case "node":
      return showNode(value as string);
    default:
      return typeof value === "string" ? JSON.stringify(value) : String(value);
  }
}

/** Bare where a scenario would read it as a node's name, and otherwise quoted. */
export function showNode(node: string): string {
  return /^(?!(?:true|false|nil|_)$)[A-Za-z_]\w*$/.test(node) ? node : JSON.stringify(node);
}

/** As in `link(@a, b)`. */
export function showRow(relation: Relation, row: Row): string {
  const columns = relation.columns.map(({ type }, column) => showValue(type, row[column] as Value));
  return `${relation.name}(@${columns.join(", ")})`;
}
