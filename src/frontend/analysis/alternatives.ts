// Brings a body with `or` and `not` into the forms that a `Program` has. What speaks only of values that the body has
// anyway becomes a test. Any other `or` makes one rule for each side.
import { builtins } from "../../core/builtins/table.ts";
import type { Span } from "../../source/position.ts";
import { limits } from "../syntax/limits.ts";
import type { Expression, Premise, Proposition, RuleClause } from "../syntax/tree.ts";
import { expressionsIn, expressionsOfBody, locationsIn, subexpressions } from "../syntax/walk.ts";
import type { Context } from "./context.ts";

/** No `or` is left in these bodies, and a `not` holds only tuples, comparisons and tests. */
export function alternativesOf(context: Context, { head, body, span }: RuleClause): Premise[][] {
  const location = locationsIn(body)[0] ?? (head.args[0] as Expression);
  return split(context, body, new Set(namesIn(context, [location])), span);
}

function split(context: Context, body: readonly Premise[], around: ReadonlySet<string>, span: Span): Premise[][] {
  const bound = boundBy(context, body, around);
  const ways = (premise: Premise): Premise[][] => {
    if (premise.kind !== "or" && premise.kind !== "not") return [[premise]];
    if (isTest(context, premise, bound)) return [[{ kind: "test", formula: asTest([premise]), span: premise.span }]];
    if (premise.kind === "or")
      return [premise.left, premise.right].flatMap((side) => split(context, side, bound, span));
    return [split(context, premise.body, bound, span).map((denied): Premise => ({ ...premise, body: denied }))];
  };
  return body.map(ways).reduce(
    (bodies, choices) => {
      const count = bodies.length * choices.length;
      context.reporter.within(count, limits.alternatives, "the `or`s of this rule allow too many combinations", span);
      return bodies.flatMap((before) => choices.map((choice) => [...before, ...choice]));
    },
    [[]],
  );
}

/** The variables of the expressions, where `_` counts as one that nothing binds. */
function namesIn(context: Context, expressions: readonly Expression[]): string[] {
  const all = expressionsIn(expressions);
  const patterns = all.flatMap((part) => (part.kind === "match" ? part.cases.map(({ pattern }) => pattern) : []));
  const inPatterns = new Set(expressionsIn(patterns));
  const nameOf = (part: Expression): string[] =>
    part.kind === "name" ? [part.name] : part.kind === "wildcard" ? ["_"] : [];
  const local = new Set([...inPatterns].flatMap(nameOf));
  return all.flatMap((part) =>
    inPatterns.has(part)
      ? []
      : nameOf(part).filter((name) => !context.isValue(name) && (name === "_" || !local.has(name))),
  );
}

/** An estimate. Whether every variable has a value is checked later, on the typed rule. */
function boundBy(context: Context, body: readonly Premise[], around: ReadonlySet<string>): Set<string> {
  const binding = body.filter(({ kind }) => !["compare", "test", "not", "or"].includes(kind));
  const bound = new Set([...around, ...namesIn(context, expressionsOfBody(binding))]);
  bound.delete("_");
  const equations = body.flatMap((premise) =>
    premise.kind === "compare" && premise.operator === "=="
      ? [[premise.left, premise.right].map((side) => namesIn(context, [side]))]
      : [],
  );
  for (let before = -1; before !== bound.size; ) {
    before = bound.size;
    for (const sides of equations) {
      if (!sides.some((names) => names.every((name) => bound.has(name)))) continue;
      for (const name of sides.flat()) if (name !== "_") bound.add(name);
    }
  }
  return bound;
}

function isTest(context: Context, premise: Premise, bound: ReadonlySet<string>): boolean {
  if (locationsIn([premise]).length > 0) return false;
  const parts = expressionsOfBody([premise]);
  const hasEffect = (name: string): boolean =>
    context.functions.has(name)
      ? context.functions.get(name)?.check !== undefined
      : ["fresh", "check"].includes(builtins.get(name)?.meaning.kind ?? "");
  if (parts.some((part) => part.kind === "call" && hasEffect(part.name))) return false;
  return namesIn(context, outermost(parts)).every((name) => bound.has(name));
}

function outermost(parts: readonly Expression[]): Expression[] {
  const inner = new Set(parts.flatMap(subexpressions));
  return parts.filter((part) => !inner.has(part));
}

function asTest(body: readonly Premise[]): Proposition {
  const parts = body.map((premise): Proposition => {
    const { span } = premise;
    if (premise.kind === "not") return { kind: "not", body: asTest(premise.body), span };
    if (premise.kind === "or") return { kind: "or", left: asTest(premise.left), right: asTest(premise.right), span };
    if (premise.kind === "test") return premise.formula;
    if (premise.kind === "compare") return premise;
    throw new Error(`a ${premise.kind} is not a test`);
  });
  return parts.reduceRight((right, left) => ({
    kind: "and",
    left,
    right,
    span: { ...left.span, end: right.span.end },
  }));
}
