// What a checked clause leaves to be done once the types of the whole program are known.
import type { Formula } from "../../core/formula.ts";
import type { Comparison, Term } from "../../core/term.ts";
import type { Span } from "../../source/position.ts";
import type { Guess, Slot } from "./inference.ts";

export interface Typing extends Slot {
  readonly span: Span;
}

export interface ClosedScope {
  /** Names the abstract types that only this clause has. */
  readonly owner: string;
  readonly typings: ReadonlyMap<Term, Typing>;
  /** The operands of `<` and its kin, which are integers or tuples of them. */
  readonly ordered: readonly { readonly guess: Guess; readonly operator: Comparison; readonly span: Span }[];
  /** The test of each `if`, by its term. */
  readonly choices: ReadonlyMap<Term, Formula>;
  /** The patterns' spans of each `match`. */
  readonly matches: ReadonlyMap<Term, readonly Span[]>;
  /** The tests of a rule's body. */
  readonly tests: readonly Formula[];
}
