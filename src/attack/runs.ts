// An endless supply of runs, the small ones first, each made to keep the assumptions where it can be.
import type { Rule } from "../core/program.ts";
import type { Random } from "../source/random.ts";
import type { Budget } from "./budget.ts";
import { Candidate, type Size, sizes } from "./candidate.ts";
import { mend } from "./mend.ts";
import type { Played } from "./play.ts";
import { assumptionsIn, type Target } from "./target.ts";

export interface Attempt {
  /** The run as it was first played, if that broke an assumption. */
  readonly unmended?: Played;
  /** None if it could not be played. */
  readonly played: Played | undefined;
}

export interface Preferences {
  /** Go through the sizes in order before drawing them. */
  readonly ascending: boolean;
  /** The rules that are worth aiming at now. */
  readonly rules?: () => readonly Rule[];
}

const runsPerSize = 4;

/** It ends with the budget. */
export function* attempts(
  target: Target,
  random: Random,
  budget: Budget,
  preferences: Preferences,
): Generator<Attempt> {
  const { ascending, rules } = preferences;
  // A scenario is as large as it is, and may leave the budget for only a few runs.
  const suitable = target.given ? sizes.filter(({ moves }) => moves > 2) : sizes;
  for (let count = 0; !budget.isSpent; count++) {
    const size = (ascending ? suitable[Math.floor(count / runsPerSize)] : undefined) ?? (random.pick(suitable) as Size);
    const played = new Candidate(target, random, size, budget, rules?.()).play();
    if (played === undefined || assumptionsIn(played.report, "violated").length === 0) yield { played };
    else yield { unmended: played, played: mend(target, played, random, budget) };
  }
}
