import { type Integer, integer, type Value } from "../../value.ts";
import type { Builtin, Implementation, Scheme } from "../builtin.ts";
import { builtin, optional, partlyDefined, pure, term } from "./define.ts";

export function idOf(value: Integer): bigint {
  return BigInt.asUintN(160, BigInt(value));
}

/** A real is finite, and never -0, so that equal reals are `===` and Coq can hold each. */
export function real(value: number): number | undefined {
  return Number.isFinite(value) ? value + 0 : undefined;
}

export const onReals = {
  add: (a: number, b: number) => real(a + b),
  sub: (a: number, b: number) => real(a - b),
  mul: (a: number, b: number) => real(a * b),
  div: (a: number, b: number) => real(a / b),
};

export function order(a: Integer, b: Integer): number {
  return Number(a > b) - Number(a < b);
}

export const shifts = [
  { direction: "left", coq: "Z.shiftl" },
  { direction: "right", coq: "Z.shiftr" },
] as const;

/** The limit keeps one shift from filling the memory. */
export function shift(direction: "left" | "right", value: Integer, places: Integer): Integer | undefined {
  if (places < 0 || places >= 1024) return undefined;
  return integer(BigInt(value) << BigInt(direction === "left" ? places : -places));
}

function test(name: string, parameters: Scheme[], holds: string, decision: string, apply: Implementation): Builtin {
  return builtin(name, parameters, "int", { kind: "test", holds, coq: `if ${decision} then 1 else 0` }, pure(apply));
}

/** `name(X, A, B)`: going round the ring from A, X comes before B. From A to A is the whole way round. */
function interval(name: string, withStart: boolean, withEnd: boolean): Builtin {
  const [after, before] = [`$2 ${withStart ? "<=" : "<"} $1`, `$1 ${withEnd ? "<=" : "<"} $3`];
  const decisions = `(Z.${withStart ? "leb" : "ltb"} $2 $1) (Z.${withEnd ? "leb" : "ltb"} $1 $3)`;
  return test(
    name,
    ["int", "int", "int"],
    `($2 < $3 /\\ ${after} /\\ ${before}) \\/ ($3 <= $2 /\\ (${after} \\/ ${before}))`,
    `(if Z.ltb $2 $3 then andb ${decisions} else orb ${decisions})`,
    (point: Integer, start: Integer, end: Integer) => {
      const isAfter = withStart ? start <= point : start < point;
      const isBefore = withEnd ? point <= end : point < end;
      return Number(start < end ? isAfter && isBefore : isAfter || isBefore);
    },
  );
}

/** Hazy-sighted link state: an update goes twice as far every second time. */
function hslsTtl(now: number, period: number): number | undefined {
  const round = Math.floor(now / period) + 1;
  if (!Number.isFinite(round)) return undefined;
  return [2, 4, 8].find((reach) => round % reach !== 0) ?? 16;
}

// biome-ignore format: a table
export const numbers: readonly Builtin[] = [
  test("f_is_equal", ["any", "any"], "$1 = $2", "$A $1 $2", (a: Value, b: Value) => Number(a === b)),
  test("f_is_less", ["int", "int"], "$1 < $2", "Z.ltb $1 $2", (a: Integer, b: Integer) => Number(a < b)),
  test("f_is_at_most", ["int", "int"], "$1 <= $2", "Z.leb $1 $2", (a: Integer, b: Integer) => Number(a <= b)),
  interval("f_in_open", false, false),
  interval("f_in_left_open", false, true),
  interval("f_in_right_open", true, false),
  interval("f_in_closed", true, true),
  ...shifts.map(({ direction, coq }) =>
    builtin(`f_shift_${direction}`, ["int", "int"], "int",
      { kind: "partial", parts: {}, conditions: ["0 <= $2", "$2 < 1024"], coq: `${coq} $1 $2` },
      pure((value: Integer, places: Integer) => shift(direction, value, places)))),
  builtin("f_id_of", ["int"], "id", term("ring_id_of $1"), pure(idOf)),
  builtin("f_id_value", ["id"], "int", term("ring_value $1"), pure(integer)),
  builtin("f_real_of", ["int"], "real", optional("real", "real_round $1 0"), pure((n: Integer) => real(Number(n)))),
  ...Object.entries(onReals).map(([name, apply]) =>
    builtin(`f_real_${name}`, ["real", "real"], "real", optional("real", `real_${name} $1 $2`), pure(apply))),
  builtin("f_real_order", ["real", "real"], "int", term("real_order $1 $2"), pure(order)),
  builtin("f_now_seconds", [], "real", { kind: "fresh" }, (node) => () => Number(node.now()) / 1000),
  builtin("f_hsls_ttl", ["real", "real"], "int", partlyDefined, pure(hslsTtl)),
];
