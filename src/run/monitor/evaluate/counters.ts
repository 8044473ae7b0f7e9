// The numbers that an inductive predicate counts. Unfolding a call that is beyond where a count starts would never end.
import { operandsOf } from "../../../core/formula.ts";
import type { InductiveCase } from "../../../core/program.ts";
import { type Term, termKey } from "../../../core/term.ts";

/** The predicate holds only where the argument `at` is within these. */
export interface Counter {
  readonly at: number;
  readonly low: number;
  readonly high: number;
}

function numberIn(term: Term | undefined): number | undefined {
  return term?.kind === "literal" && typeof term.value === "number" ? term.value : undefined;
}

/** What the term adds to `base`, if that is a constant. */
function offsetFrom(base: Term, term: Term): number | undefined {
  if (termKey(term) === termKey(base)) return 0;
  if (term.kind !== "builtin" || (term.name !== "+" && term.name !== "-")) return undefined;
  const [left, right] = term.args as [Term, Term];
  const [rest, step] =
    term.name === "+" && numberIn(left) !== undefined ? [right, numberIn(left)] : [left, numberIn(right)];
  const offset = offsetFrom(base, rest);
  return step === undefined || offset === undefined ? undefined : offset + (term.name === "+" ? step : -step);
}

/** A case that only keeps a bound which its recursive premise has adds nothing to the range, and so has an empty one. */
function rangeOf(name: string, { premises, conclusion }: InductiveCase, at: number): Omit<Counter, "at"> {
  const parts = premises.flatMap((premise) => operandsOf("and", premise));
  const own = conclusion[at] as Term;
  const equals = parts.flatMap((part) => {
    if (part.kind !== "compare" || part.operator !== "==") return [];
    return termKey(part.left) === termKey(own) ? part.right : termKey(part.right) === termKey(own) ? part.left : [];
  });
  const spellings = [own, ...equals];
  const start = spellings.map(numberIn).find((value) => value !== undefined);
  if (start !== undefined) return { low: start, high: start };
  const earlier = parts.flatMap((part) =>
    part.kind === "predicate" && part.name === name ? (part.args[at] as Term) : [],
  );
  const steps = earlier.flatMap((base) =>
    spellings.flatMap((term) => offsetFrom(base, term) ?? -(offsetFrom(term, base) ?? Number.NaN)),
  );
  return {
    low: steps.some((step) => step >= 0) ? Infinity : -Infinity,
    high: steps.some((step) => step <= 0) ? -Infinity : Infinity,
  };
}

/** `positions` are those of integer arguments. */
export function countersOf(name: string, cases: readonly InductiveCase[], positions: readonly number[]): Counter[] {
  return positions
    .map((at) => {
      const ranges = cases.map((each) => rangeOf(name, each, at));
      return { at, low: Math.min(...ranges.map(({ low }) => low)), high: Math.max(...ranges.map(({ high }) => high)) };
    })
    .filter(({ low, high }) => low > -Infinity || high < Infinity);
}
