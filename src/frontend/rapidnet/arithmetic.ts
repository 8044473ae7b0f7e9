import { integer } from "../../core/value.ts";
import type { Span } from "../../source/position.ts";
import type { Expression } from "../syntax/tree.ts";
import type { ArithmeticOperator } from "./ast.ts";
import { call, literal, type Scope, type Typed } from "./scope.ts";
import { isList, join, listOf, type Shape, showShape } from "./shape.ts";

const operationNames = { "+": "add", "-": "sub", "*": "mul", "/": "div", "<<": "shift_left", ">>": "shift_right" };

export function isNumber(shape: Shape): boolean {
  return shape === "int" || shape === "real";
}

/** An integer or a real, as a real. */
export function asReal({ term, shape }: Typed): Expression {
  if (shape !== "int") return term;
  if (term.kind !== "literal" || typeof term.value !== "number") return call("f_real_of", term.span, term);
  return literal({ type: "real", value: term.value }, term.span);
}

export function idValue(scope: Scope, value: Typed): Expression {
  const term = scope.need(value, "id");
  if (term.kind !== "literal" || term.type !== "id") return call("f_id_value", term.span, term);
  return literal({ type: "int", value: integer(term.value) }, term.span);
}

export function concatenate(scope: Scope, front: Typed, back: Typed, span: Span): Typed {
  const shape = join(front.shape, back.shape);
  const [first, second] = [scope.coerce(front, shape), scope.coerce(back, shape)];
  if (first.kind !== "list") return { term: call("f_concat", span, first, second), shape };
  if (second.kind === "list") return { term: { kind: "list", items: [...first.items, ...second.items], span }, shape };
  return { term: first.items.reduceRight((tail, head) => ({ kind: "cons", head, tail, span }), second), shape };
}

export function singleton(item: Typed, scope: Scope): Typed {
  const shape = listOf(item.shape) as { readonly list: Shape };
  return { term: { kind: "list", items: [scope.coerce(item, shape.list)], span: item.term.span }, shape };
}

/** The left operand chooses the operation; where its type is open, the right one may still leave only one choice. */
export function lowerArithmetic(
  scope: Scope,
  operator: ArithmeticOperator,
  left: Typed,
  right: Typed,
  span: Span,
): Typed {
  if (operator === "%")
    return { term: call("%", span, scope.need(left, "int"), scope.need(right, "int")), shape: "int" };
  if (operator === "<<" || operator === ">>") return shift(scope, operationNames[operator], left, right, span);
  const isAdditive = operator === "+" || operator === "-";
  if (operator === "+" && left.shape === "string") {
    return { term: call("f_text_append", span, left.term, scope.printed(right)), shape: "string" };
  }
  suggest(scope, operator, left, right);
  if (left.shape === "none" || right.shape === "none") return { term: left.term, shape: "none" };
  if (operator === "+" && isList(left.shape)) return concatenate(scope, left, singleton(right, scope), span);
  if (left.shape === "int" && right.shape === "int")
    return { term: call(operator, span, left.term, right.term), shape: "int" };
  const name = operationNames[operator];
  if (isNumber(left.shape) && isNumber(right.shape)) {
    return { term: call(`f_real_${name}`, span, asReal(left), asReal(right)), shape: "real" };
  }
  const isOnRing =
    left.shape === "id" ? isAdditive : left.shape === "dynamic" && operator === "-" && right.shape === "id";
  if (isOnRing && (right.shape === "id" || right.shape === "int")) {
    const offset = right.shape === "id" ? idValue(scope, right) : right.term;
    return { term: call("f_id_of", span, call(operator, span, idValue(scope, left), offset)), shape: "id" };
  }
  const mayWork =
    (left.shape === "dynamic" && (operator === "+" || right.shape === "dynamic" || isNumber(right.shape))) ||
    (right.shape === "dynamic" && (isOnRing || isNumber(left.shape)));
  if (!mayWork) scope.warnOfAbort(`there is no ${showShape(left.shape)} ${operator} ${showShape(right.shape)}`, span);
  const operands = [left, right].map((operand) => scope.coerce(operand, "dynamic"));
  const term = call(`f_dyn_${name}`, span, ...operands, ...(operator === "+" ? [scope.printed(right)] : []));
  const shape = mayWork && (left.shape === "id" || left.shape === "real") ? left.shape : "dynamic";
  return { term: scope.coerce({ term, shape: "dynamic" }, shape), shape };
}

function suggest(scope: Scope, operator: ArithmeticOperator, left: Typed, right: Typed): void {
  for (const [value, other] of [[left, right] as const, [right, left] as const]) {
    if (left.shape === "none" && right.shape === "none") scope.ask(value, "guessed", "int");
    if (isNumber(other.shape) && left.shape !== "id" && !isList(left.shape)) scope.ask(value, "likely", other.shape);
  }
  if (right.shape === "id" || (operator === "+" && right.shape === "string")) scope.ask(left, "likely", right.shape);
  if (left.shape === "id") scope.ask(right, "guessed", "id");
}

function shift(scope: Scope, name: string, left: Typed, right: Typed, span: Span): Typed {
  const places = scope.need(right, "int");
  scope.ask(left, "guessed", "int");
  if (left.shape === "none") return { term: left.term, shape: "none" };
  if (left.shape === "dynamic") return { term: call(`f_dyn_${name}`, span, left.term, places), shape: "dynamic" };
  if (left.shape !== "id") return { term: call(`f_${name}`, span, scope.coerce(left, "int"), places), shape: "int" };
  return { term: call("f_id_of", span, call(`f_${name}`, span, idValue(scope, left), places)), shape: "id" };
}
