import { variants } from "../../core/dynamic.ts";
import { warning } from "../../source/diagnostic.ts";
import type { Span } from "../../source/position.ts";
import type { ComparisonOperator, Expression } from "../syntax/tree.ts";
import { asReal, idValue, isNumber } from "./arithmetic.ts";
import type { Interval } from "./ast.ts";
import { call, conditional, integerTerm, type Scope, type Typed } from "./scope.ts";
import { isList, join, sameShape, showShape } from "./shape.ts";
import { beyondRapidnet } from "./tokens.ts";

/** A comparison of a `Program`: equality on one type, or the order of integers. */
export interface Test {
  readonly operator: ComparisonOperator;
  readonly left: Expression;
  readonly right: Expression;
  readonly span: Span;
  /** `left` is 1 or 0, and `right` is 1. */
  readonly isFlag?: true;
}

const opposites = { "==": "!=", "!=": "==", "<": ">=", ">=": "<", ">": "<=", "<=": ">" } as const;

export function negated(test: Test): Test {
  return { ...test, operator: opposites[test.operator] };
}

export function flagTest(flag: Expression, span: Span): Test {
  return { operator: "==", left: flag, right: integerTerm(1, span), span, isFlag: true };
}

/** A term that is 1 when the test holds, and 0 when it does not. */
export function flagOf(test: Test): Expression {
  const { operator, left, right, span } = test;
  switch (operator) {
    case "==":
      return test.isFlag ? left : call("f_is_equal", span, left, right);
    case "!=":
      return conditional(flagOf(negated(test)), integerTerm(0, span), integerTerm(1, span));
    case "<":
    case "<=":
      return call(operator === "<" ? "f_is_less" : "f_is_at_most", span, left, right);
    default:
      return flagOf({ operator: operator === ">" ? "<" : "<=", left: right, right: left, span });
  }
}

/** The second test is evaluated only if the first leaves the answer open. */
export function combined(operator: "&&" | "||", first: Test, second: Test, span: Span): Test {
  const settledAnswer = integerTerm(operator === "||" ? 1 : 0, span);
  const [ifTrue, ifFalse] = operator === "&&" ? [flagOf(second), settledAnswer] : [settledAnswer, flagOf(second)];
  return flagTest(conditional(flagOf(first), ifTrue, ifFalse), span);
}

export function lowerComparison(
  scope: Scope,
  operator: ComparisonOperator,
  left: Typed,
  right: Typed,
  span: Span,
): Test {
  for (const [value, other] of [[left, right] as const, [right, left] as const]) {
    // A string beside an address marks a column that holds placeholders.
    scope.ask(value, other.shape === "string" && other.term.kind === "literal" ? "needed" : "likely", other.shape);
    if (operator !== "==" && operator !== "!=") scope.ask(value, "guessed", "int");
  }
  const bySign = (name: string, ...args: Expression[]): Test => {
    return { operator, left: call(name, span, ...args), right: integerTerm(0, span), span };
  };
  const shapes = [left.shape, right.shape];
  if (shapes.every((shape) => shape === "int") || shapes.includes("none")) {
    return { operator, left: left.term, right: right.term, span };
  }
  if (shapes.every(isNumber)) return bySign("f_real_order", asReal(left), asReal(right));
  if (operator === "==") return equality(scope, left, right, span);
  if (operator === "!=") return negated(equality(scope, left, right, span));
  if (shapes.includes("id")) return { operator, left: idValue(scope, left), right: idValue(scope, right), span };
  const byText = (["string", "node"] as const).find((shape) => shapes.includes(shape));
  if (byText !== undefined) {
    const texts = [left, right].map((each) => scope.printed({ term: scope.coerce(each, byText), shape: byText }));
    return bySign("f_text_order", ...texts);
  }
  if (!shapes.every((shape) => shape === "dynamic" || isNumber(shape))) {
    scope.warnOfAbort(`there is no ${showShape(left.shape)} ${operator} ${showShape(right.shape)}`, span);
  }
  const boxed = [left, right].map((each) => scope.coerce(each, "dynamic"));
  return bySign("f_dyn_order", ...boxed, scope.printed(left), scope.printed(right));
}

function equality(scope: Scope, left: Typed, right: Typed, span: Span): Test {
  const may = ({ shape }: Typed, ...kinds: string[]) => shape === "dynamic" || kinds.includes(showShape(shape));
  warnOfTypeName(scope, left.term, right.term);
  if (left.shape === "node" && right.shape === "string") {
    return { operator: "==", left: scope.printed(left), right: right.term, span };
  }
  if ((may(left, "node") && may(right, "string")) || (may(left, "int", "real") && may(right, "int", "real"))) {
    const boxed = [left, right].map((each) => scope.coerce(each, "dynamic"));
    return flagTest(call("f_dyn_equal", span, ...boxed, scope.printed(left)), span);
  }
  if (isList(left.shape)) {
    scope.diagnostics.push(beyondRapidnet("comparing lists with `==` or `!=`", span));
  } else if (!sameShape(left.shape, right.shape) && !may(left, "string") && right.shape !== "dynamic") {
    const message = `RapidNet aborts on comparing ${showShape(left.shape)} with ${showShape(right.shape)}; here they are unequal`;
    scope.diagnostics.push(warning("type-mismatch", message, span));
  }
  const shape = join(left.shape, right.shape);
  return { operator: "==", left: scope.coerce(left, shape), right: scope.coerce(right, shape), span };
}

function warnOfTypeName(scope: Scope, left: Expression, right: Expression): void {
  if (left.kind !== "call" || left.name !== "f_type_of" || right.kind !== "literal") return;
  const names = new Set<unknown>(Object.values(variants).map(({ typeName }) => typeName));
  if (names.has(right.value)) return;
  const hint = `it gives one of ${[...names].join(", ")}`;
  scope.diagnostics.push(
    warning("unknown-type-name", "f_typeOf never gives this, so the two always differ", right.span, { hint }),
  );
}

export function lowerInterval(scope: Scope, interval: Interval, values: readonly [Typed, Typed, Typed]): Test {
  const { withStart, withEnd, span } = interval;
  const [point, start, end] = values;
  const name = `f_in_${withStart ? (withEnd ? "closed" : "right_open") : withEnd ? "left_open" : "open"}`;
  const shapes = values.map(({ shape }) => shape);
  if (shapes.includes("id")) return flagTest(call(name, span, ...values.map((each) => idValue(scope, each))), span);
  const before = (a: Typed, b: Typed, orAt: boolean) => lowerComparison(scope, orAt ? "<=" : "<", a, b, span);
  const sides = [before(start, point, withStart), before(point, end, withEnd)] as const;
  if (shapes.every((shape) => shape === "int"))
    return flagTest(call(name, span, ...values.map(({ term }) => term)), span);
  const [straight, wrapped] = [combined("&&", ...sides, span), combined("||", ...sides, span)];
  return flagTest(conditional(flagOf(before(start, end, false)), flagOf(straight), flagOf(wrapped)), span);
}
