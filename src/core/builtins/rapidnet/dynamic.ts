import { dynamicOf, isNumeric, payloadOf, tagOf } from "../../dynamic.ts";
import { type Integer, integer, itemsOf, type List, type Value, type ValuePool } from "../../value.ts";
import type { Builtin } from "../builtin.ts";
import { builtin, dynamicList, optional, pure, term } from "./define.ts";
import { idOf, onReals, order, real, shift, shifts } from "./numbers.ts";
import { textOrder } from "./text.ts";

type Operation = keyof typeof onReals;

const onIntegers: Readonly<Record<Operation, (a: bigint, b: bigint) => bigint>> = {
  add: (a, b) => a + b,
  sub: (a, b) => a - b,
  mul: (a, b) => a * b,
  div: (a, b) => a / b,
};

function withReals(a: Value, b: Value, apply: (x: number, y: number) => number | undefined): number | undefined {
  const [x, y] = [a, b].map((value) => (isNumeric(value) ? real(Number(payloadOf(value))) : undefined));
  return x === undefined || y === undefined ? undefined : apply(x, y);
}

function arithmetic(pool: ValuePool, operation: Operation, a: Value, b: Value): Value | undefined {
  const exactly = () => onIntegers[operation](BigInt(payloadOf(a) as Integer), BigInt(payloadOf(b) as Integer));
  if (tagOf(a) === "int" && tagOf(b) === "int") {
    return operation === "div" && payloadOf(b) === 0 ? undefined : dynamicOf(pool, "int", integer(exactly()));
  }
  if (tagOf(a) === "id" && (tagOf(b) === "id" || tagOf(b) === "int") && (operation === "add" || operation === "sub")) {
    return dynamicOf(pool, "id", idOf(exactly()));
  }
  const result = withReals(a, b, onReals[operation]);
  return result === undefined ? undefined : dynamicOf(pool, "real", result);
}

function add(pool: ValuePool, a: Value, b: Value, printedB: string): Value | undefined {
  if (tagOf(a) === "string") return dynamicOf(pool, "string", payloadOf(a) + printedB);
  if (tagOf(a) === "list") return dynamicOf(pool, "list", pool.list([...itemsOf(payloadOf(a) as List), b]));
  return arithmetic(pool, "add", a, b);
}

function shifted(pool: ValuePool, direction: "left" | "right", a: Value, places: Integer): Value | undefined {
  const tag = tagOf(a);
  const result = tag === "int" || tag === "id" ? shift(direction, payloadOf(a) as Integer, places) : undefined;
  return result === undefined ? undefined : dynamicOf(pool, tag, tag === "id" ? idOf(result) : result);
}

function ordered(a: Value, b: Value, printedA: string, printedB: string): number | undefined {
  const shared = tagOf(a) === tagOf(b) ? tagOf(a) : undefined;
  if (shared === "int" || shared === "id") return order(payloadOf(a) as Integer, payloadOf(b) as Integer);
  if (shared === "string") return textOrder(payloadOf(a) as string, payloadOf(b) as string);
  return shared === "node" ? textOrder(printedA, printedB) : withReals(a, b, order);
}

function equal(a: Value, b: Value, printedA: string): number {
  if (tagOf(a) === tagOf(b)) return Number(a === b);
  if (tagOf(a) === "node" && tagOf(b) === "string") return Number(printedA === payloadOf(b));
  return Number(withReals(a, b, order) === 0);
}

/** The `string` arguments are the operands' printed forms, which Coq cannot compute. */
// biome-ignore format: a table
export const dynamicOperators: readonly Builtin[] = [
  builtin("f_dyn_add", ["dynamic", "dynamic", "string"], "dynamic", optional("dynamic", "dyn_add $1 $2 $3"),
    (node) => (a, b, printedB) => add(node.pool, a, b, printedB)),
  ...(["sub", "mul", "div"] as const).map((name) =>
    builtin(`f_dyn_${name}`, ["dynamic", "dynamic"], "dynamic", optional("dynamic", `dyn_${name} $1 $2`),
      (node) => (a, b) => arithmetic(node.pool, name, a, b))),
  ...shifts.map(({ direction, coq }) =>
    builtin(`f_dyn_shift_${direction}`, ["dynamic", "int"], "dynamic", optional("dynamic", `dyn_shift ${coq} $1 $2`),
      (node) => (a, places) => shifted(node.pool, direction, a, places))),
  builtin("f_dyn_order", ["dynamic", "dynamic", "string", "string"], "int", optional("int", "dyn_order $1 $2 $3 $4"),
    pure(ordered)),
  builtin("f_dyn_equal", ["dynamic", "dynamic", "string"], "int", term("dyn_equal $1 $2 $3"), pure(equal)),
  builtin("f_dyn_item", [dynamicList, "int"], "dynamic", term("dyn_item $1 $2"),
    (node) => (items: List, position: Integer) => itemsOf(items)[Number(position) - 1] ?? dynamicOf(node.pool, "nil", null)),
];
