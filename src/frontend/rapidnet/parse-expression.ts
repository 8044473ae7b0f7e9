import { type Diagnostic, refuse, warning } from "../../source/diagnostic.ts";
import type { ComparisonOperator } from "../syntax/tree.ts";
import { type ArithmeticOperator, type Expr, type Variable, variable } from "./ast.ts";
import { acceptLiteral } from "./literals.ts";
import { beyondRapidnet, type Cursor, type Token } from "./tokens.ts";

const arithmeticOperators = new Set(["+", "-", "*", "/", "%", "<<", ">>"]);
const comparisons = new Set(["==", "!=", "<>", "<", "<=", ">", ">="]);

/** Later phases recurse over an expression, so its size is bounded. */
const mostOperands = 200;

export function isVariable({ kind, text }: Token): boolean {
  return kind === "word" && (text === "_" || /^[A-Z]/.test(text));
}

export function parseVariable(cursor: Cursor): Variable {
  if (!isVariable(cursor.peek())) cursor.unexpected("a variable");
  const { text, span } = cursor.next();
  return variable(text, span);
}

export function parseExpression(cursor: Cursor, diagnostics: Diagnostic[]): Expr {
  let operands = 0;
  const count = () => {
    if (++operands > mostOperands) {
      refuse("too-deep", "this expression is too long", cursor.peek().span, "split it over several assignments");
    }
  };

  function logic(operator: "||" | "&&"): Expr {
    const first = cursor.peek();
    const operand = () => (operator === "||" ? logic("&&") : negation());
    let left = operand();
    while (cursor.accept(operator))
      left = { kind: "logic", operator, left, right: operand(), span: cursor.since(first) };
    return left;
  }

  function negation(): Expr {
    const bang = cursor.accept("!");
    if (bang === undefined) return comparison();
    count();
    return { kind: "not", operand: negation(), span: cursor.since(bang) };
  }

  function comparison(): Expr {
    const first = cursor.peek();
    const left = arithmetic();
    if (cursor.accept("in")) {
      const withStart = (cursor.accept("[") ?? cursor.expect("(", "`(` or `[`")).text === "[";
      const [start, , end] = [arithmetic(), cursor.expect(","), arithmetic()];
      const withEnd = (cursor.accept("]") ?? cursor.expect(")", "`)` or `]`")).text === "]";
      return { kind: "interval", point: left, start, end, withStart, withEnd, span: cursor.since(first) };
    }
    if (!comparisons.has(cursor.peek().text)) return left;
    const operator = cursor.next().text.replace("<>", "!=") as ComparisonOperator;
    return { kind: "compare", operator, left, right: arithmetic(), span: cursor.since(first) };
  }

  /** All operators have one precedence, and group to the left. */
  function arithmetic(): Expr {
    const first = cursor.peek();
    let left = operand();
    for (let previous = ""; arithmeticOperators.has(cursor.peek().text); ) {
      const token = cursor.next();
      checkOperator(token, previous);
      const operator = token.text as ArithmeticOperator;
      left = { kind: "arithmetic", operator, left, right: operand(), span: cursor.since(first) };
      previous = operator;
    }
    const { text, span } = cursor.peek();
    if (/^[&|^~]$/.test(text)) refuse("unsupported", `RapidNet parses \`${text}\`, but does not implement it`, span);
    return left;
  }

  function checkOperator({ text, span }: Token, previous: string): void {
    if ("*/%".includes(text) && (previous === "+" || previous === "-")) {
      const message = `arithmetic runs from left to right, so the \`${previous}\` is done before this \`${text}\``;
      diagnostics.push(warning("left-to-right", message, span, { hint: "brackets make either order plain" }));
    }
    if (text === "-" && cursor.peek().kind === "number" && !cursor.peek().followsSpace) {
      diagnostics.push(beyondRapidnet("a subtraction whose `-` touches a digit", span));
    }
  }

  function operand(): Expr {
    count();
    const first = cursor.peek();
    const literal = acceptLiteral(cursor, diagnostics);
    if (literal !== undefined) return { kind: "literal", ...literal, span: cursor.since(first) };
    if (isVariable(first)) return parseVariable(cursor);
    if (cursor.accept("(")) {
      const inner = logic("||");
      cursor.expect(")");
      return inner;
    }
    if (!first.text.startsWith("f_")) return cursor.unexpected("a variable, a literal or a call", operandHint(first));
    if (!/^f_[A-Za-z\d]+$/.test(first.text)) {
      refuse("syntax", "a function's name is `f_` and then only letters and digits", first.span);
    }
    cursor.next();
    const args = cursor.bracketed(() => logic("||"));
    return { kind: "call", name: first.text, args, span: cursor.since(first) };
  }

  return logic("||");
}

function operandHint({ kind, text }: Token): string | undefined {
  if (text === "-") return "there is no unary minus: write `0 - X`";
  if (text === "[") return "there are no list literals: use f_empty, f_append and f_concat";
  if (text === "null") return "RapidNet parses `null`, but does not implement it";
  return kind === "word"
    ? "a variable starts with a capital, a string is quoted, and an atom cannot be negated"
    : undefined;
}
