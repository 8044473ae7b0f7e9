// What a search has done, whatever it found.
import { describeLimit } from "../run/engine/outcome.ts";
import { showClaim } from "../run/monitor/summary.ts";
import type { Played } from "./play.ts";
import { assumptionsIn, keepsAssumptions } from "./target.ts";

/** Plain data, so that it can pass between threads. */
export interface Tally {
  candidates: number;
  /** The runs that kept every assumption. */
  kept: number;
  /** Those of the runs that came from the list of the smallest. */
  smallest: number;
  steps: number;
  messages: number;
  /** The rules that fired, and the claims that were put to the test, in those runs. */
  readonly fired: Set<string>;
  readonly exercised: Set<string>;
  /** For each assumption, how many runs broke it beyond mending, and how many left it undecided. */
  readonly discarded: Map<string, number>;
  readonly open: Map<string, number>;
  /** The assumptions that were left undecided by a run that broke a claim, and that therefore did not count. */
  readonly undecided: Set<string>;
  /** How many runs reached a limit, and what stopped the first. */
  cut: number;
  limit?: string | undefined;
}

export function emptyTally(): Tally {
  const counts = { candidates: 0, kept: 0, smallest: 0, steps: 0, messages: 0, cut: 0 };
  return {
    ...counts,
    fired: new Set(),
    exercised: new Set(),
    undecided: new Set(),
    discarded: new Map(),
    open: new Map(),
  };
}

function add(counts: Map<string, number>, name: string, count: number): void {
  counts.set(name, (counts.get(name) ?? 0) + count);
}

export function countRun(tally: Tally, played: Played | undefined): void {
  tally.candidates++;
  if (played === undefined) return;
  const { scenario, report, fired, cut } = played;
  tally.messages += scenario.actions.filter(({ kind, span }) => kind === "send" && span === undefined).length;
  if (cut) {
    tally.cut++;
    tally.limit ??= describeLimit(cut);
  }
  for (const name of assumptionsIn(report, "violated")) add(tally.discarded, name, 1);
  for (const name of assumptionsIn(report, "unchecked")) {
    add(tally.open, name, 1);
    if (!report.ok) tally.undecided.add(name);
  }
  if (!keepsAssumptions(report)) return;
  tally.kept++;
  for (const rule of fired) tally.fired.add(rule);
  for (const claim of report.claims)
    if (claim.exercised > 0 && claim.status !== "unchecked") tally.exercised.add(showClaim(claim));
}

export function sumOf(tallies: readonly Tally[]): Tally {
  const sum = emptyTally();
  for (const tally of tallies) {
    for (const part of ["candidates", "kept", "smallest", "steps", "messages", "cut"] as const)
      sum[part] += tally[part];
    for (const part of ["fired", "exercised", "undecided"] as const)
      for (const name of tally[part]) sum[part].add(name);
    for (const part of ["discarded", "open"] as const)
      for (const [name, count] of tally[part]) add(sum[part], name, count);
    sum.limit ??= tally.limit;
  }
  return sum;
}
