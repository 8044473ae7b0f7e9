// Small edits of a rule's text, each of which a sound claim should notice or not need.
import type { ComparisonOperator, Expression, Premise, Proposition, RuleClause } from "../frontend/syntax/tree.ts";
import { expressionsIn, expressionsOfBody, propositionsIn, subexpressions } from "../frontend/syntax/walk.ts";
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

/** For each case of a variant, the others of its type. */
export type Rivals = ReadonlyMap<string, readonly string[]>;

/** Some are not programs, since they leave a variable unbound; loading them tells which. */
export function mutantsOf(rule: RuleClause, rivals: Rivals): Mutant[] {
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
    const texts = editsOf(premise, rule, rivals).map(
      ({ start: from, end: to, text }) =>
        file.text.slice(element.start, from) + text + file.text.slice(to, element.end),
    );
    const altered = [...new Set(texts)].filter((text) => text !== textOf(element));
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

interface Edit {
  readonly start: number;
  readonly end: number;
  readonly text: string;
}

function replacing({ start, end }: Pick<Span, "start" | "end">, text: string): Edit {
  return { start, end, text };
}

function swapping(a: Span, b: Span): Edit {
  return { start: a.start, end: b.end, text: textOf(b) + a.file.text.slice(a.end, b.start) + textOf(a) };
}

/** Neighbouring columns, or arguments, are mixed up. */
function mixUps(group: readonly Expression[]): Edit[] {
  return group.slice(1).flatMap(({ span }, index) => {
    const before = (group[index] as Expression).span;
    return before.end <= span.start ? [swapping(before, span)] : [];
  });
}

/** A test is turned round, or its boundary moves. */
function otherTests({ operator, left, right }: Extract<Premise | Proposition, { kind: "compare" }>): Edit[] {
  const start = left.span.end;
  const found = /[=!<>:]=?/.exec(left.span.file.text.slice(start, right.span.start));
  if (found === null) return [];
  const place = { start: start + found.index, end: start + found.index + found[0].length };
  return otherOperators[operator].map((other) => replacing(place, other));
}

function editsOfProposition(proposition: Proposition): Edit[] {
  return propositionsIn(proposition).flatMap((part) => {
    if (part.kind === "compare") return otherTests(part);
    if (part.kind === "predicate") return mixUps(part.args);
    // One side of a connective is lost.
    const sides = part.kind === "and" || part.kind === "or" ? [part.left, part.right] : [];
    return sides.map(({ span }) => replacing(part.span, textOf(span)));
  });
}

function editsOfExpression(part: Expression, rivals: Rivals): Edit[] {
  const replacedBy = ({ span }: Expression): Edit => replacing(part.span, textOf(span));
  switch (part.kind) {
    // A number is off by one.
    case "literal":
      return part.type === "int" && /^-?\d/.test(textOf(part.span))
        ? [replacing(part.span, String(BigInt(part.value) + 1n))]
        : [];
    case "name":
      return (rivals.get(part.name) ?? []).map((other) => replacing(part.span, other));
    // An item is left out of a list, or changes places with the next.
    case "cons": {
      const moved = part.tail.kind === "cons" ? [swapping(part.head.span, part.tail.head.span)] : [];
      return [...mixUps(subexpressions(part)), replacedBy(part.tail), ...moved];
    }
    // One branch is always taken.
    case "if":
      return [...editsOfProposition(part.test), replacedBy(part.ifTrue), replacedBy(part.ifFalse)];
    case "match":
      return mixUps(part.cases.map(({ result }) => result));
    case "list":
    case "tuple":
    case "call":
    case "conditional":
      return mixUps(subexpressions(part));
    case "wildcard":
      return [];
  }
}

function editsOf(premise: Premise, rule: RuleClause, rivals: Rivals): Edit[] {
  const inside = (parts: readonly Expression[]): Edit[] =>
    expressionsIn(parts).flatMap((part) => editsOfExpression(part, rivals));
  const each = (premises: readonly Premise[]): Edit[] => premises.flatMap((inner) => editsOf(inner, rule, rivals));
  const joined = (premises: readonly Premise[]): string => premises.map(({ span }) => textOf(span)).join(", ");
  switch (premise.kind) {
    case "compare":
      return [...otherTests(premise), ...inside([premise.left, premise.right])];
    case "test":
      return [
        ...editsOfProposition(premise.formula),
        ...expressionsOfBody([premise]).flatMap((part) => editsOfExpression(part, rivals)),
      ];
    case "tuple":
    case "removed":
    case "lookup": {
      const columns = premise.tuple.args.slice(1);
      const elsewhere = expressionsOfBody(rule.body).filter(
        ({ span }) => span.end <= premise.span.start || span.start >= premise.span.end,
      );
      const isJoined = (part: Expression): boolean =>
        part.kind === "name" && elsewhere.some((other) => other.kind === "name" && other.name === part.name);
      const lostJoins = expressionsIn(columns)
        .filter(isJoined)
        .map(({ span }) => replacing(span, "_"));
      return [...lostJoins, ...mixUps(columns), ...inside(columns)];
    }
    // The `not` is lost, or one of the things that it denies.
    case "not": {
      const { body, span } = premise;
      const fewer = body.length > 1 ? body.map((_, index) => `not (${joined(body.toSpliced(index, 1))})`) : [];
      return [...[joined(body), ...fewer].map((text) => replacing(span, text)), ...each(body)];
    }
    // One side is lost, or both are asked for.
    case "or": {
      const { left, right, span } = premise;
      return [
        ...[left, right, [...left, ...right]].map((side) => replacing(span, joined(side))),
        ...each([...left, ...right]),
      ];
    }
    case "timer":
    case "neighbour":
      return [];
  }
}
