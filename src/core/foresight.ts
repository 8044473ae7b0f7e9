// Where a formula can say exactly what a rule's body does, and where it cannot.
import { builtinNamed } from "./builtins/table.ts";
import { formulasReached } from "./claims.ts";
import { builtinCallsIn, hasEffect, usesKeys } from "./effects.ts";
import { type Formula, termsOf } from "./formula.ts";
import { type SettledLookup, settleLookups } from "./lookups.ts";
import type { BodyElement, Program, Rule } from "./program.ts";
import { termsOfElement } from "./rule.ts";
import { type Term, variablesOf } from "./term.ts";

/** Whether the logic knows when each term has a value, and that it is always the same one. */
function areForeseeable(program: Program, terms: readonly Term[]): boolean {
  return builtinCallsIn(program, terms).every((call) => {
    const { meaning, parameters } = builtinNamed(call.name);
    const isForeign = meaning.kind === "uninterpreted" && (meaning.partial || parameters.includes("dynamic"));
    return !hasEffect(call) && !usesKeys(call) && !isForeign;
  });
}

/** The parts of the element's tests, and of the defines that they use. */
function testsIn(program: Program, element: BodyElement): Formula[] {
  if (element.kind === "absent") return element.body.flatMap((inner) => testsIn(program, inner));
  return element.kind === "test" ? [...formulasReached(program, [element.formula])] : [];
}

function isForeseeable(program: Program, element: BodyElement): boolean {
  return areForeseeable(program, [...termsOfElement(element), ...testsIn(program, element).flatMap(termsOf)]);
}

/** Whether the element may hold only because a call has no value, where the logic would give it one. It then says nothing. */
export function mayHoldForWantOfAValue(program: Program, element: BodyElement): boolean {
  const denies =
    element.kind === "absent" || testsIn(program, element).some(({ kind }) => ["not", "implies", "iff"].includes(kind));
  return denies && !isForeseeable(program, element);
}

/** Whether the lookup chooses among just the rows that a formula finds to fit its pattern. */
export function hasKnownRivals(program: Program, { needs, args, results }: SettledLookup): boolean {
  const known = new Set([...needs, ...results.map(([result]) => result)].map(({ name }) => name));
  return areForeseeable(program, args) && args.flatMap(variablesOf).every(({ name }) => known.has(name));
}

/** Whether a formula can say exactly when the rule's body holds. */
export function isPredictable(program: Program, rule: Rule): boolean {
  return (
    rule.body.every((element) => element.kind !== "neighbour" && isForeseeable(program, element)) &&
    [...settleLookups(rule).values()].every((lookup) => hasKnownRivals(program, lookup)) &&
    areForeseeable(program, rule.head.args)
  );
}
