import { type Integer, itemsOf, type List, type Value } from "../value.ts";
import type { Builtin, Meaning, Scheme } from "./builtin.ts";

const list: Scheme = { list: "any" };

function ofFirst(coq: string): Meaning {
  return { kind: "partial", parts: { Head: "any", Rest: list }, conditions: ["$1 = $Head :: $Rest"], coq };
}

function ofLast(coq: string): Meaning {
  return { kind: "partial", parts: { Front: list, Last: "any" }, conditions: ["$1 = $Front ++ [$Last]"], coq };
}

function member(items: List, item: Value): number {
  for (let cell = items; cell !== null; cell = cell.tail) if (cell.head === item) return 1;
  return 0;
}

/** Analysis turns `f_empty` and `f_prepend` into `nil` and `::`, so that they also serve as patterns. */
export const lists: readonly Builtin[] = [
  {
    name: "f_first",
    parameters: [list],
    result: "any",
    javascript: () => (items: List) => items?.head,
    meaning: ofFirst("$Head"),
  },
  {
    name: "f_removeFirst",
    parameters: [list],
    result: list,
    javascript: () => (items: List) => items?.tail,
    meaning: ofFirst("$Rest"),
  },
  {
    name: "f_last",
    parameters: [list],
    result: "any",
    javascript: () => (items: List) => itemsOf(items).at(-1),
    meaning: ofLast("$Last"),
  },
  {
    name: "f_removeLast",
    parameters: [list],
    result: list,
    javascript: (node) => (items: List) => (items === null ? undefined : node.pool.list(itemsOf(items).slice(0, -1))),
    meaning: ofLast("$Front"),
  },
  {
    name: "f_concat",
    aliases: ["++"],
    parameters: [list, list],
    result: list,
    javascript: (node) => (front: List, back: List) => node.pool.list(itemsOf(front), back),
    meaning: { kind: "term", coq: "$1 ++ $2" },
  },
  {
    name: "f_reverse",
    parameters: [list],
    result: list,
    javascript: (node) => (items: List) => node.pool.list(itemsOf(items).reverse()),
    meaning: { kind: "term", coq: "List.rev $1" },
  },
  {
    name: "f_size",
    parameters: [list],
    result: "int",
    javascript: () => (items: List) => items?.length ?? 0,
    meaning: { kind: "term", coq: "f_size $1" },
  },
  {
    name: "f_member",
    parameters: [list, "any"],
    result: "int",
    javascript: () => member,
    meaning: { kind: "test", holds: "List.In $2 $1", coq: "f_member $A $1 $2" },
  },
  {
    name: "f_item",
    parameters: [list, "int"],
    result: "any",
    javascript: () => (items: List, position: Integer) => itemsOf(items)[Number(position) - 1],
    meaning: {
      kind: "partial",
      parts: { Before: list, Item: "any", After: list },
      conditions: ["$1 = $Before ++ $Item :: $After", "$2 = f_size $Before + 1"],
      coq: "$Item",
    },
  },
];
