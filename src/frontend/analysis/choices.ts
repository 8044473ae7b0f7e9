// Once types are known: checks that each test speaks of values alone, and turns the test of each `if` into a term.
import { type Formula, formulasIn, termsOf } from "../../core/formula.ts";
import type { Predicate } from "../../core/program.ts";
import { substitute, subterms, type Term, termsIn } from "../../core/term.ts";
import { andTest, comparisonTest, conditional, notTest, orTest, truthValue } from "../../core/tests.ts";
import { note } from "../../source/diagnostic.ts";
import type { Span } from "../../source/position.ts";
import { limits } from "../syntax/limits.ts";
import type { Context } from "./context.ts";

type Predicates = ReadonlyMap<string, Predicate>;

export function checkTests({ scopes, reporter, predicates: entries }: Context, predicates: Predicates): void {
  const obstacles = new Map<string, Formula | undefined>();
  const obstacleIn = (formula: Formula): Formula | undefined => {
    for (const part of formulasIn(formula)) {
      if (["constant", "not", "and", "or", "implies", "iff", "compare"].includes(part.kind)) continue;
      if (part.kind !== "predicate" || predicates.get(part.name)?.kind !== "define") return part;
      if (obstacles.get(part.name)) return obstacles.get(part.name);
    }
    return undefined;
  };
  for (const each of predicates.values()) if (each.kind === "define") obstacles.set(each.name, obstacleIn(each.body));
  for (const test of scopes.flatMap(({ tests, choices }) => [...tests, ...choices.values()])) {
    const size = formulasIn(test).reduce(
      (sum, part) => sum + (part.kind === "predicate" ? (entries.get(part.name)?.weight?.size ?? 0) : 1),
      0,
    );
    reporter.within(
      size,
      limits.clauseSize,
      "this test has too many symbols, with the defines that it uses",
      test.span,
    );
    const obstacle = obstacleIn(test);
    if (obstacle === undefined) continue;
    const hint =
      "a test is made of comparisons and defines; put a tuple in the rule's body, and take a value apart with match";
    const notes = obstacle.span.start === test.span.start ? [] : [note("it rests on this", obstacle.span)];
    reporter.error(
      "bad-test",
      "a test cannot hold a tuple, a quantifier, a `_`, an inductive predicate or `honest`",
      test.span,
      { hint, notes },
    );
  }
}

export function settleChoices({ scopes, reporter }: Context, predicates: Predicates): void {
  const waiting = new Map(scopes.flatMap(({ choices }) => [...choices]));
  const taken = new Set(
    scopes.flatMap(({ typings }) => [...typings.keys()].flatMap((term) => (term.kind === "variable" ? term.name : []))),
  );

  /** An argument is written out wherever its parameter stands, which can double a test at each define. */
  const bounded = (term: Term, span: Span): Term => {
    const parts: [Term, number][] = [[term, 0]];
    for (const [part, depth] of parts) {
      reporter.within(
        parts.length,
        limits.clauseSize,
        "this test has too many symbols, with the defines that it uses",
        span,
      );
      reporter.within(depth, limits.depth, "this test is nested too deeply, with the defines that it uses", span);
      for (const inner of subterms(part)) parts.push([inner, depth + 1]);
    }
    return term;
  };
  const asTerm = (formula: Formula): Term => {
    for (const part of termsOf(formula).flatMap(termsIn)) settle(part);
    switch (formula.kind) {
      case "constant":
        return truthValue(formula.value);
      case "not":
        return notTest(asTerm(formula.body));
      case "and":
        return andTest(asTerm(formula.left), asTerm(formula.right));
      case "or":
        return orTest(asTerm(formula.left), asTerm(formula.right));
      case "implies":
        return orTest(notTest(asTerm(formula.left)), asTerm(formula.right));
      case "iff": {
        const right = asTerm(formula.right);
        return bounded(conditional(asTerm(formula.left), right, notTest(right)), formula.span);
      }
      case "compare":
        return comparisonTest(formula.operator, formula.left, formula.right, taken);
      case "predicate": {
        const { parameters, body } = predicates.get(formula.name) as Predicate & { kind: "define" };
        const values = new Map(parameters.map(({ name }, index) => [name, formula.args[index] as Term]));
        return bounded(substitute(asTerm(body), values), formula.span);
      }
      default:
        throw new Error(`'${formula.kind}' stands in a test`);
    }
  };
  const settle = (term: Term): void => {
    const formula = waiting.get(term);
    waiting.delete(term);
    if (formula) Object.assign(term, { test: asTerm(formula) });
  };
  for (const term of waiting.keys()) settle(term);
}
