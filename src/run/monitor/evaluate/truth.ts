// Three-valued truth over values that may be only partly known. `YES` and `NO` hold for every value that a `Range` or
// `UNKNOWN` can stand for, which is why one evaluation can settle a claim for all later times.

import type { Comparison } from "../../../core/term.ts";
import { Cell, compareValues, type Integer, type Value } from "../../../core/value.ts";

/** Ordered, so that a conjunction is a minimum, a disjunction a maximum, and a negation `YES - truth`. */
export type Truth = number;
export const NO = 0;
export const MAYBE = 1;
export const YES = 2;

/** Any value, or none. */
export const UNKNOWN = Symbol("unknown");

/** An integer from `low` to `high`, which are safe integers or infinite. */
export class Range {
  readonly low: number;
  readonly high: number;
  /** Ranges with one origin are one integer plus their offsets, so `T < T + 1` is certain. */
  readonly origin: Range;
  readonly offset: number;

  constructor(low: number, high: number, origin?: Range, offset = 0) {
    this.low = low;
    this.high = high;
    this.origin = origin ?? this;
    this.offset = offset;
  }
}

export type Vague = Value | Range | typeof UNKNOWN;

export function isExact(value: Vague): value is Value {
  return value !== UNKNOWN && !(value instanceof Range);
}

export function lowOf(value: Vague): Integer {
  return value instanceof Range ? value.low : value === UNKNOWN ? -Infinity : (value as Integer);
}

export function highOf(value: Vague): Integer {
  return value instanceof Range ? value.high : value === UNKNOWN ? Infinity : (value as Integer);
}

export function equal(left: Vague, right: Vague): Truth {
  if (left === UNKNOWN || right === UNKNOWN) return MAYBE;
  if (left === right) return YES;
  return left instanceof Range || right instanceof Range ? Math.min(atMost(left, right), atMost(right, left)) : NO;
}

export function atMost(left: Vague, right: Vague): Truth {
  if (left instanceof Range && right instanceof Range && left.origin === right.origin) {
    return left.offset <= right.offset ? YES : NO;
  }
  if (left === UNKNOWN || right === UNKNOWN) return MAYBE;
  if (left instanceof Cell) return compareValues(left, right as Value) <= 0 ? YES : NO;
  return highOf(left) <= lowOf(right) ? YES : lowOf(left) > highOf(right) ? NO : MAYBE;
}

export const comparisons: Readonly<Record<Comparison, (left: Vague, right: Vague) => Truth>> = {
  "==": equal,
  "!=": (left, right) => YES - equal(left, right),
  "<=": atMost,
  "<": (left, right) => YES - atMost(right, left),
  ">=": (left, right) => atMost(right, left),
  ">": (left, right) => YES - atMost(left, right),
};

/** An operator of the language, where an operand is not exact. */
export function vagueArithmetic(operator: string, left: Vague, right: Vague): Vague {
  if (left === UNKNOWN || right === UNKNOWN || typeof left === "bigint" || typeof right === "bigint") return UNKNOWN;
  const [a, b, c, d] = [lowOf(left), highOf(left), lowOf(right), highOf(right)] as [number, number, number, number];
  switch (operator) {
    case "+":
      if (typeof left === "number") return shifted(right as Range, left);
      return typeof right === "number" ? shifted(left as Range, right) : between(a + c, b + d);
    case "-":
      if (typeof right === "number") return shifted(left as Range, -right);
      if (left instanceof Range && left.origin === (right as Range).origin) {
        return between(left.offset - (right as Range).offset, left.offset - (right as Range).offset);
      }
      return between(a - d, b - c);
    case "*": {
      const corners = [a * c, a * d, b * c, b * d].map((product) => product || 0); // Zero times infinity is zero here.
      return between(Math.min(...corners), Math.max(...corners));
    }
    case "/": {
      const quotient = (dividend: number) => (Number.isFinite(dividend) ? (dividend - (dividend % c)) / c : dividend);
      return c === d && c > 0 ? between(quotient(a), quotient(b)) : UNKNOWN;
    }
    case "%":
      return c > 0 ? between(a < 0 ? 1 - d : 0, b > 0 ? d - 1 : 0) : UNKNOWN;
    default:
      return UNKNOWN;
  }
}

export function shifted(range: Range, by: number): Vague {
  const [low, high, offset] = [range.low + by, range.high + by, range.offset + by];
  return isBound(low) && isBound(high) && isBound(offset) ? new Range(low, high, range.origin, offset) : UNKNOWN;
}

function between(low: number, high: number): Vague {
  if (!isBound(low) || !isBound(high)) return UNKNOWN;
  return low === high ? low + 0 : new Range(low, high);
}

function isBound(bound: number): boolean {
  return Number.isSafeInteger(bound) || Math.abs(bound) === Infinity;
}

/** Equal exactly for equal rows. None may hold a `Range`. */
export function keyOf(values: readonly Vague[]): string {
  const spell = (value: Vague) => (typeof value === "string" ? JSON.stringify(value) : String(value));
  return values.map((value) => (value instanceof Cell ? `#${value.id}` : spell(value))).join();
}
