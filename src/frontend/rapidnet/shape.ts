import type { Span } from "../../source/position.ts";
import type { TypeExpression } from "../syntax/tree.ts";

export const scalarShapes = ["int", "real", "string", "node", "bool", "id", "key", "sig", "mac", "dynamic"] as const;

/**
 * What is known of a value before the run. `none` is below all others: no value has reached this place yet, so a
 * list of `none` is empty. `dynamic` is above all others.
 */
export type Shape = (typeof scalarShapes)[number] | "none" | { readonly list: Shape };

export const emptyList: Shape = { list: "none" };
export const dynamicList: Shape = { list: "dynamic" };

export function isList(shape: Shape): shape is { readonly list: Shape } {
  return typeof shape !== "string";
}

export function showShape(shape: Shape): string {
  return isList(shape) ? `list(${showShape(shape.list)})` : shape;
}

export function sameShape(a: Shape, b: Shape): boolean {
  return isList(a) && isList(b) ? sameShape(a.list, b.list) : a === b;
}

function depthOf(shape: Shape): number {
  return isList(shape) ? depthOf(shape.list) + 1 : 0;
}

/** The depth is bounded, so that inference ends on a rule that nests a list in itself. */
export function listOf(item: Shape): Shape {
  return sameShape(item, emptyList) || depthOf(item) >= 3 ? dynamicList : { list: item };
}

/** The least shape into which values of both can be coerced. */
export function join(a: Shape, b: Shape): Shape {
  if (a === "none" || sameShape(a, b)) return b;
  if (b === "none") return a;
  if (!isList(a) || !isList(b)) return "dynamic";
  if (a.list === "none" || b.list === "none") return a.list === "none" ? b : a;
  return dynamicList;
}

export function fitsIn(shape: Shape, wider: Shape): boolean {
  return sameShape(join(shape, wider), wider);
}

/** The shape of a place about which no more will be learnt. */
export function settled(shape: Shape): Shape {
  return isList(shape) ? { list: settled(shape.list) } : shape === "none" ? "dynamic" : shape;
}

export function typeExpression(shape: Shape, span: Span): TypeExpression {
  return isList(shape)
    ? { kind: "list", element: typeExpression(shape.list, span), span }
    : { kind: "named", name: shape, span };
}

/** A column of a relation, as inference learns about it. */
export interface Column {
  /** Of all that rules put here, and of what the host is taken to put here. */
  shape: Shape;
  /** The location, or a column whose type a companion file declares. */
  readonly isFixed: boolean;
  /** What the rules that read it cannot do without. */
  needed: Shape;
  /** What they only suggest, as `X + 1` suggests an integer. */
  likely: Shape;
  /** A last resort, as `X + Y` is most often a sum of integers. */
  guessed: Shape;
}

export type Demand = "needed" | "likely" | "guessed";

export function newColumn(fixed?: Shape): Column {
  return { shape: fixed ?? "none", isFixed: fixed !== undefined, needed: "none", likely: "none", guessed: "none" };
}
