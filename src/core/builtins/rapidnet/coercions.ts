import { dynamicOf, payloadOf, type Tag, tagOf, toDynamic, variants } from "../../dynamic.ts";
import type { Type } from "../../type.ts";
import type { Value } from "../../value.ts";
import type { Builtin, Scheme } from "../builtin.ts";
import { builtin, dynamicList, pure, term } from "./define.ts";

const scalarTags = ["int", "real", "string", "node", "bool", "id", "key", "sig", "mac"] as const;

function injection(tag: (typeof scalarTags)[number]): Builtin {
  const meaning = term(`${variants[tag].coq} $1`);
  return builtin(`f_from_${tag}`, [tag], "dynamic", meaning, (node) => (value) => dynamicOf(node.pool, tag, value));
}

function projection(tag: Tag, payload: Scheme): Builtin {
  return builtin(
    `f_to_${tag}`,
    ["dynamic"],
    payload,
    { kind: "partial", parts: { Value: payload }, conditions: [`$1 = ${variants[tag].coq} $Value`], coq: "$Value" },
    pure((value: Value) => (tagOf(value) === tag ? payloadOf(value) : undefined)),
  );
}

export const coercions: readonly Builtin[] = [
  ...scalarTags.flatMap((tag) => [injection(tag), projection(tag, tag)]),
  projection("list", dynamicList),
  builtin(
    "f_from_list",
    [{ list: "any" }],
    "dynamic",
    term("dyn_list (dyn_items $1)"),
    (node, types) => (items) => toDynamic(node.pool, types[0] as Type, items),
  ),
  builtin(
    "f_from_items",
    [{ list: "any" }],
    dynamicList,
    term("dyn_items $1"),
    (node, types) => (items) => payloadOf(toDynamic(node.pool, types[0] as Type, items)),
  ),
  builtin("f_nil_value", [], "dynamic", term("dyn_nil"), (node) => () => dynamicOf(node.pool, "nil", null)),
  builtin(
    "f_type_of",
    ["dynamic"],
    "string",
    term("dyn_type_name $1"),
    pure((value: Value) => variants[tagOf(value)].typeName),
  ),
  builtin(
    "f_is_key",
    ["dynamic"],
    "int",
    term("match $1 with dyn_key _ => 1 | _ => 0 end"),
    pure((value: Value) => Number(tagOf(value) === "key")),
  ),
];
