// Questions about a program's formulas that reach through its predicates.
import { type Formula, formulasIn, relationIn } from "./formula.ts";
import type { Predicate, Program } from "./program.ts";

/** The body of a `define`, or the premises of every case. */
export function formulasOfPredicate(predicate: Predicate): readonly Formula[] {
  switch (predicate.kind) {
    case "define":
      return [predicate.body];
    case "inductive":
      return predicate.cases.flatMap(({ premises }) => premises);
  }
}

/** What the assumptions, invariants, lemmas and theorems say: all that reaches Coq. */
export function claimedFormulas({ assumptions, claims }: Program): Formula[] {
  return [...assumptions, ...claims].flatMap((claim) =>
    claim.kind === "stage" ? [...claim.invariants, ...claim.restInvariants].map(({ body }) => body) : [claim.formula],
  );
}

/** Every part of the formulas, and of the predicates that they call, each once. */
export function formulasReached({ predicates }: Program, formulas: readonly Formula[]): Set<Formula> {
  const reached = new Set(formulas.flatMap(formulasIn));
  const entered = new Set<Predicate>();
  for (const part of reached) {
    const called = part.kind === "predicate" ? predicates.get(part.name) : undefined;
    if (called === undefined || entered.has(called)) continue;
    entered.add(called);
    for (const inner of formulasOfPredicate(called).flatMap(formulasIn)) reached.add(inner);
  }
  return reached;
}

export function relationsMentioned(program: Program, formulas: readonly Formula[]): Set<string> {
  return new Set([...formulasReached(program, formulas)].flatMap((part) => relationIn(part) ?? []));
}
