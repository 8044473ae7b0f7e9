import { refuse } from "../../source/diagnostic.ts";
import type { Span } from "../../source/position.ts";
import { integerValue } from "./literals.ts";
import { type Expansion, expand } from "./macros.ts";
import { Cursor, type Token } from "./tokens.ts";

type Operation = (a: bigint, b: bigint) => bigint | boolean;

/** C's binary operators, loosest first. Dividing by zero gives 0, since the part may be one that `&&` skips. */
const levels: readonly ReadonlyMap<string, Operation>[] = (
  [
    { "||": (a, b) => a !== 0n || b !== 0n },
    { "&&": (a, b) => a !== 0n && b !== 0n },
    { "|": (a, b) => a | b },
    { "^": (a, b) => a ^ b },
    { "&": (a, b) => a & b },
    { "==": (a, b) => a === b, "!=": (a, b) => a !== b },
    { "<": (a, b) => a < b, "<=": (a, b) => a <= b, ">": (a, b) => a > b, ">=": (a, b) => a >= b },
    { "<<": (a, b) => a << (b & 63n), ">>": (a, b) => a >> (b & 63n) },
    { "+": (a, b) => a + b, "-": (a, b) => a - b },
    { "*": (a, b) => a * b, "/": (a, b) => b && a / b, "%": (a, b) => b && a % b },
  ] as Record<string, Operation>[]
).map((level) => new Map(Object.entries(level)));

/** Whether the condition of an `#if` or `#elif` holds. */
export function conditionHolds(tokens: readonly Token[], directive: Span, expansion: Expansion): boolean {
  const expanded = expand(resolveDefined(new Cursor(tokens, directive), expansion), expansion);
  if (expanded.length > 500) refuse("too-deep", "this condition is too long", directive);
  const cursor = new Cursor(expanded, directive);
  const value = choice(cursor);
  if (cursor.peek().kind !== "end") cursor.unexpected("an operator");
  return value !== 0n;
}

function resolveDefined(cursor: Cursor, { macros }: Expansion): Token[] {
  const tokens: Token[] = [];
  for (let token = cursor.next(); token.kind !== "end"; token = cursor.next()) {
    if (token.text === "defined") {
      const bracket = cursor.accept("(");
      token = { ...token, kind: "number", text: macros.has(cursor.next().text) ? "1" : "0" };
      if (bracket) cursor.expect(")");
    }
    tokens.push(token);
  }
  return tokens;
}

function choice(cursor: Cursor): bigint {
  const test = binary(cursor, 0);
  if (!cursor.accept("?")) return test;
  const [ifTrue, , ifFalse] = [choice(cursor), cursor.expect(":"), choice(cursor)];
  return test === 0n ? ifFalse : ifTrue;
}

function binary(cursor: Cursor, loosest: number): bigint {
  let value = unary(cursor);
  for (;;) {
    const level = levels.findIndex((operators) => operators.has(cursor.peek().text));
    if (level < loosest) return value;
    const apply = levels[level]?.get(cursor.next().text) as Operation;
    value = BigInt.asIntN(64, BigInt(apply(value, binary(cursor, level + 1))));
  }
}

function unary(cursor: Cursor): bigint {
  if (cursor.accept("!")) return BigInt(unary(cursor) === 0n);
  if (cursor.accept("-")) return -unary(cursor);
  if (cursor.accept("+")) return unary(cursor);
  if (cursor.accept("~")) return ~unary(cursor);
  if (cursor.accept("(")) {
    const value = choice(cursor);
    cursor.expect(")");
    return value;
  }
  const { kind, text, span } = cursor.peek();
  if (kind !== "word" && kind !== "number") cursor.unexpected("an integer or a macro");
  cursor.next();
  return kind === "word" ? 0n : integerValue(text.replace(/[UL]+$/, ""), span);
}
