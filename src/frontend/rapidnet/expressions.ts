import { suggestion } from "../../source/suggest.ts";
import { lowerArithmetic } from "./arithmetic.ts";
import type { Expr } from "./ast.ts";
import { combined, flagOf, lowerComparison, lowerInterval, negated, type Test } from "./comparison.ts";
import { lowerCall } from "./functions.ts";
import { call, conditional, literal, type Scope, type Typed } from "./scope.ts";
import type { Shape } from "./shape.ts";

/** `here` and `neighbours` are bound like variables, under those names. */
export function lowerValue(scope: Scope, expr: Expr): Typed {
  const { span } = expr;
  switch (expr.kind) {
    case "literal":
      return { term: expr, shape: expr.type as Shape };
    case "nil":
      return { term: call("f_nil_value", span), shape: "dynamic" };
    case "variable":
    case "here":
    case "neighbours": {
      const name = expr.kind === "variable" ? expr.name : expr.kind;
      const value = scope.bindings.get(name);
      if (value !== undefined) return { ...value, term: { ...value.term, span } };
      const hint =
        suggestion(
          name,
          [...scope.bindings.keys()].filter((other) => /^[A-Z]/.test(other)),
        ) ?? "a value comes from a body atom, an earlier assignment or a #define";
      return scope.fail("unbound-variable", `nothing gives ${name} a value here`, span, hint);
    }
    case "call":
      return lowerCall(
        scope,
        expr,
        expr.args.map((arg) => lowerValue(scope, arg)),
      );
    case "arithmetic":
      return lowerArithmetic(scope, expr.operator, lowerValue(scope, expr.left), lowerValue(scope, expr.right), span);
    default: {
      const truth = (value: boolean) => literal({ type: "bool", value }, span);
      return { term: conditional(flagOf(lowerTest(scope, expr)), truth(true), truth(false)), shape: "bool" };
    }
  }
}

export function lowerTest(scope: Scope, expr: Expr): Test {
  const { span } = expr;
  const value = (part: Expr) => lowerValue(scope, part);
  switch (expr.kind) {
    case "compare":
      return lowerComparison(scope, expr.operator, value(expr.left), value(expr.right), span);
    case "interval":
      return lowerInterval(scope, expr, [value(expr.point), value(expr.start), value(expr.end)]);
    case "logic":
      return combined(expr.operator, lowerTest(scope, expr.left), lowerTest(scope, expr.right), span);
    case "not":
      return negated(lowerTest(scope, expr.operand));
    default:
      return {
        operator: "==",
        left: scope.need(value(expr), "bool"),
        right: literal({ type: "bool", value: true }, span),
        span,
      };
  }
}

/** `a && b` as two tests reads better in Coq, and means the same: the rule fires only if both have a value and hold. */
export function conjuncts(test: Expr): Expr[] {
  return test.kind === "logic" && test.operator === "&&" ? [...conjuncts(test.left), ...conjuncts(test.right)] : [test];
}
