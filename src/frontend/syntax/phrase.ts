import { refuse } from "../../source/diagnostic.ts";
import type { Span } from "../../source/position.ts";
import type { Binder, Literal, Name } from "./tree.ts";

/**
 * Terms, tuples and formulas share one grammar, since `(X, Y) = Z` and `(F)` start alike. A phrase is what it reads;
 * the place where it stands then says which of them it must be.
 */
export type Phrase = { readonly span: Span } & (
  | { readonly kind: "literal"; readonly literal: Literal }
  | { readonly kind: "word"; readonly text: string }
  | { readonly kind: "group" | "list"; readonly items: readonly Phrase[] }
  | { readonly kind: "application"; readonly name: Name; readonly args: readonly Phrase[]; readonly stamp?: Phrase }
  | { readonly kind: "located"; readonly body: Phrase }
  | { readonly kind: "aggregate"; readonly operator: string; readonly body: Phrase }
  | { readonly kind: "prefix"; readonly operator: string; readonly binders: readonly Binder[]; readonly body: Phrase }
  | { readonly kind: "if"; readonly test: Phrase; readonly ifTrue: Phrase; readonly ifFalse: Phrase }
  | {
      readonly kind: "match";
      readonly subject: Phrase;
      readonly cases: readonly { readonly pattern: Phrase; readonly result: Phrase }[];
    }
  | { readonly kind: "infix"; readonly operator: Name; readonly left: Phrase; readonly right: Phrase }
);

/** A link of a chain such as `~ A /\ B`, before precedence is applied. */
export type Link =
  | { readonly role: "operand"; readonly phrase: Phrase }
  | { readonly role: "prefix"; readonly operator: Name; readonly binders: readonly Binder[] }
  /** `if A then B else`, which then acts as a prefix. */
  | { readonly role: "choice"; readonly operator: Name; readonly test: Phrase; readonly ifTrue: Phrase }
  | { readonly role: "infix"; readonly operator: Name };

type Operator = Exclude<Link, { role: "operand" }>;

/** Coq's levels, where the lower binds tighter. But an `if` is a value, so its `else` ends before a comparison. */
const prefixLevels: Readonly<Record<string, number>> = { "-": 35, if: 69, "~": 75, not: 75, forall: 200, exists: 200 };

const infixLevels = new Map(
  (
    [
      [40, "left", "* / %"],
      [50, "left", "+ -"],
      [60, "right", ":: ++"],
      [70, "none", "= == := != < <= > >="],
      [80, "right", "/\\ and"],
      [85, "right", "\\/ or"],
      [95, "none", "<->"],
      [99, "right", "->"],
    ] as const
  ).flatMap(([level, side, operators]) => operators.split(" ").map((text) => [text, { level, side }] as const)),
);

function levelOf({ role, operator }: Operator): number {
  return (role === "infix" ? infixLevels.get(operator.text)?.level : prefixLevels[operator.text]) ?? 0;
}

/** Uses stacks of its own, so that a chain of any length is safe. */
export function applyPrecedence(links: readonly Link[]): Phrase {
  const operands: Phrase[] = [];
  const waiting: Operator[] = [];
  const reduce = (): void => {
    const top = waiting.pop() as Operator;
    const right = operands.pop() as Phrase;
    const span = { ...top.operator.span, end: right.span.end };
    if (top.role === "choice") {
      operands.push({ kind: "if", test: top.test, ifTrue: top.ifTrue, ifFalse: right, span });
    } else if (top.role === "prefix") {
      operands.push({ kind: "prefix", operator: top.operator.text, binders: top.binders, body: right, span });
    } else {
      const left = operands.pop() as Phrase;
      operands.push({
        kind: "infix",
        operator: top.operator,
        left,
        right,
        span: { ...left.span, end: right.span.end },
      });
    }
  };
  for (const link of links) {
    if (link.role === "infix") while (goesFirst(waiting.at(-1), link)) reduce();
    if (link.role === "operand") operands.push(link.phrase);
    else waiting.push(link);
  }
  while (waiting.length > 0) reduce();
  return operands[0] as Phrase;
}

function goesFirst(earlier: Operator | undefined, later: Operator): boolean {
  if (earlier === undefined) return false;
  if (levelOf(earlier) !== levelOf(later)) return levelOf(earlier) < levelOf(later);
  const side = infixLevels.get(later.operator.text)?.side;
  if (side !== "none") return side === "left";
  const message = `'${later.operator.text}' cannot follow '${earlier.operator.text}' in a chain`;
  return refuse(
    "syntax",
    message,
    later.operator.span,
    "write each by itself, as in `A < B /\\ B < C`, or `A < B, B < C` in a rule",
  );
}
