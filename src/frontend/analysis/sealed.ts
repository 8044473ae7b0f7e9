import type { Context, SealedText } from "./context.ts";
import { current, type Guess, isCompound, partsOf, showGuess, unify } from "./inference.ts";

/**
 * What is signed is tagged with its type. In `f_verify((D, []), S, K)` nothing says what the list would hold, and an
 * abstract type there would make a check that never succeeds. So such a text takes the type of the other signed texts
 * that it fits, if they agree.
 */
export function settleSealedTexts({ sealed, relations, reporter }: Context): void {
  const unknownsOf = ({ guess, span }: Omit<SealedText, "family">): Guess[] =>
    partsOf(guess, reporter, span).filter((part) => part.kind === "unknown" && !part.origin);
  const inColumns = new Set(
    [...relations.values()].flatMap(({ columns, span }) => columns.flatMap(({ guess }) => unknownsOf({ guess, span }))),
  );
  const isLoose = (part: Guess): boolean => part.kind === "unknown" && !part.origin && !inColumns.has(part);
  const loose = new Set(sealed.filter((text) => unknownsOf(text).some(isLoose)));
  const firm = new Map(
    sealed
      .filter((text) => !loose.has(text))
      .map((text) => [`${text.family} ${showGuess(text.guess, -Infinity)}`, text]),
  );

  const fits = (guess: Guess, other: Guess): boolean => {
    const [a, b] = [current(guess), current(other)];
    if (a === b || isLoose(a)) return true;
    if (!isCompound(a) || !isCompound(b))
      return (a.kind === "leaf" || a.origin !== undefined) && showGuess(a) === showGuess(b);
    return (
      a.kind === b.kind &&
      a.parts.length === b.parts.length &&
      a.parts.every((part, index) => fits(part, b.parts[index] as Guess))
    );
  };
  for (const { family, guess, span } of loose) {
    const [first, second] = [...firm.values()].filter((other) => other.family === family && fits(guess, other.guess));
    if (first && !second) unify(guess, first.guess, reporter, span);
    if (!first || !second) continue;
    const hint = `it could be ${showGuess(first.guess)} or ${showGuess(second.guess)}: give the type, on a variable or a function's parameter`;
    reporter.warn(
      "unknown-sealed-type",
      "the type of this text is not settled, so it matches no other that is signed or checked",
      span,
      { hint },
    );
  }
}
