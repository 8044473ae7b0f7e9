import type { ComparisonOperator, Expression, Premise, RuleClause } from "../frontend/syntax/tree.ts";
import { subexpressions } from "../frontend/syntax/walk.ts";
import { type SourceFile, type Span, textOf } from "../source/position.ts";

/** A program with one element of one rule's body dropped or altered. */
export interface Mutant {
  /** The element as it was. */
  readonly element: Span;
  /** What stands in its place; nothing, if it was dropped. */
  readonly replacement?: string;
  readonly file: SourceFile;
}

const otherOperators: Readonly<Record<ComparisonOperator, readonly string[]>> = {
  "==": ["!="],
  "!=": ["=="],
  "<": ["<=", ">="],
  "<=": ["<", ">"],
  ">": [">=", "<="],
  ">=": [">", "<"],
};

/** Some are not programs, since they leave a variable unbound; loading them tells which. */
export function mutantsOf(rule: RuleClause): Mutant[] {
  const { file } = rule.span;
  const edited = (start: number, end: number, text: string): SourceFile => ({
    path: file.path,
    text: file.text.slice(0, start) + text + file.text.slice(end),
  });
  return rule.body.flatMap((premise, index): Mutant[] => {
    const element = premise.span;
    // An element goes with the comma or the `:-` before it; the first of several, with the comma after it.
    const next = index === 0 ? rule.body[1] : undefined;
    const start = next ? element.start : (rule.body[index - 1] ?? rule.head).span.end;
    const dropped = { element, file: edited(start, next?.span.start ?? element.end, "") };
    const altered = [...new Set(alterationsOf(premise, rule))].filter((text) => text !== textOf(element));
    return [
      dropped,
      ...altered.map((replacement) => ({
        element,
        replacement,
        file: edited(element.start, element.end, replacement),
      })),
    ];
  });
}

function partsOf(premise: Premise): readonly Expression[] {
  if (premise.kind === "compare") return [premise.left, premise.right];
  return "tuple" in premise ? premise.tuple.args.slice(1) : [];
}

function within(expressions: readonly Expression[]): Expression[] {
  return expressions.flatMap((expression) => [expression, ...within(subexpressions(expression))]);
}

function alterationsOf(premise: Premise, rule: RuleClause): string[] {
  const { file, start, end } = premise.span;
  const replacing = (from: number, to: number, text: string): string =>
    file.text.slice(start, from) + text + file.text.slice(to, end);
  const swapping = (a: Span, b: Span): string =>
    replacing(a.start, b.end, textOf(b) + file.text.slice(a.end, b.start) + textOf(a));
  const parts = partsOf(premise);
  const all = within(parts);
  const joined = within(rule.body.filter((other) => other !== premise).flatMap(partsOf)).map(({ span }) =>
    textOf(span),
  );
  const siblings = [parts, ...all.map(subexpressions)].filter((group) => group !== parts || premise.kind !== "compare");
  return [
    // A test is turned round, or its boundary moves.
    ...(premise.kind === "compare" ? otherOperators[premise.operator] : []).map((operator) => {
      const [left, right] = parts as [Expression, Expression];
      return replacing(left.span.end, right.span.start, ` ${operator} `);
    }),
    // A number is off by one.
    ...all.flatMap((part) =>
      part.kind === "literal" && part.type === "int" && /^-?\d/.test(textOf(part.span))
        ? [replacing(part.span.start, part.span.end, String(BigInt(part.value) + 1n))]
        : [],
    ),
    // A join is lost.
    ...(premise.kind === "compare" ? [] : all)
      .filter((part) => part.kind === "name" && joined.includes(part.name))
      .map(({ span }) => replacing(span.start, span.end, "_")),
    // Neighbouring columns, or arguments, are mixed up.
    ...siblings.flatMap((group) =>
      group.slice(1).flatMap(({ span }, index) => {
        const before = (group[index] as Expression).span;
        return before.end <= span.start ? [swapping(before, span)] : [];
      }),
    ),
    // An item is left out of a list, or changes places with the next.
    ...all.flatMap((part) => {
      if (part.kind !== "cons") return [];
      const shortened = replacing(part.span.start, part.span.end, textOf(part.tail.span));
      return part.tail.kind === "cons" ? [shortened, swapping(part.head.span, part.tail.head.span)] : [shortened];
    }),
  ];
}
