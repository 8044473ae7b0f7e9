// Decides which variables of a `lookup` narrow its choice, and which are its results.

import type { BodyElement, Rule } from "./program.ts";
import { bindings, matchedRow } from "./rule.ts";
import { patternVariables, substitute, type Term, type Variable, variablesOf } from "./term.ts";

export type Lookup = Extract<BodyElement, { kind: "lookup" }>;

/** A lookup whose answer does not depend on where in a join it stands. */
export interface SettledLookup {
  /** The variables that must have values first: those of the address, and those that narrow the choice. */
  readonly needs: readonly Variable[];
  /** The pattern, with a new variable for each of its results. */
  readonly args: readonly Term[];
  /** Each new variable, and the one that it stands for. They are equated once the longest prefix is chosen. */
  readonly results: readonly (readonly [Variable, Variable])[];
}

/** A row is joined before the calls in its pattern can be evaluated, so it waits for nothing. */
function boundBy(rule: Rule, elements: readonly BodyElement[]): Set<string> {
  const matched = elements.flatMap((element) => matchedRow(element)?.args.flatMap(patternVariables) ?? []);
  return bindings([rule.location, ...matched], elements).bound;
}

function isBound(term: Term, bound: ReadonlySet<string>): boolean {
  return variablesOf(term).every(({ name }) => bound.has(name));
}

/**
 * In `packet(@N, Vrf, A), lookup A in fib(@N, Vrf, Net, Next), link(@N, Next)`, `Vrf` is meant to narrow the choice
 * and `Next` to be its result, though other tuples bind both. A variable that the rest of the body binds narrows the
 * choice if it stands before the prefix, or inside a call, or comes with the address in one tuple.
 */
export function settleLookups(rule: Rule): Map<BodyElement, SettledLookup> {
  const settled = new Map<BodyElement, SettledLookup>();
  const known: BodyElement[] = rule.body.filter(({ kind }) => kind !== "lookup");
  const waiting = rule.body.filter((element) => element.kind === "lookup");
  while (waiting.length > 0) {
    const bound = boundBy(rule, known);
    const next = Math.max(
      0,
      waiting.findIndex(({ address }) => isBound(address, bound)),
    );
    const lookup = waiting.splice(next, 1)[0] as Lookup;
    settled.set(lookup, settle(lookup, known, bound, settled.size));
    known.push(lookup);
  }
  return settled;
}

function settle(
  lookup: Lookup,
  known: readonly BodyElement[],
  bound: ReadonlySet<string>,
  number: number,
): SettledLookup {
  const address = variablesOf(lookup.address);
  const companions = known
    .map((element) => (element.kind === "tuple" || element.kind === "removed" ? element.args.flatMap(variablesOf) : []))
    .filter((variables) => variables.some(({ name }) => address.some((each) => each.name === name)));
  const matched = new Set(lookup.args.flatMap(patternVariables).map(({ name }) => name));
  const mayNarrow = new Set(
    [...companions.flat(), ...lookup.args.slice(0, lookup.column).flatMap(variablesOf)].map(({ name }) => name),
  );
  const variables = new Map(lookup.args.flatMap(variablesOf).map((variable) => [variable.name, variable]));
  const narrows = ({ name }: Variable): boolean => bound.has(name) && (mayNarrow.has(name) || !matched.has(name));
  const results = [...variables.values()]
    .filter((variable) => !narrows(variable) && matched.has(variable.name))
    .map((variable) => [{ ...variable, name: `${variable.name} of lookup ${number}` }, variable] as const);
  const renaming = new Map(results.map(([result, variable]) => [variable.name, result]));
  return {
    needs: [...address, ...[...variables.values()].filter(narrows)],
    args: lookup.args.map((arg) => substitute(arg, renaming)),
    results,
  };
}
