// The search for a run that breaks a claim, in batches that any thread can play.
import type { Scenario } from "../run/scenario/scenario.ts";
import { Random } from "../source/random.ts";
import { Budget, deadlineIn } from "./budget.ts";
import { LiveRun } from "./live-run.ts";
import { addedActions, type Played } from "./play.ts";
import { type Attempt, attempts } from "./runs.ts";
import { confirm, type Finding } from "./shrink.ts";
import { smallestRuns } from "./smallest.ts";
import { factKey } from "./solve/terms.ts";
import { countRun, emptyTally, sumOf, type Tally } from "./tally.ts";
import { brokenClaim, gravityOf, type Target } from "./target.ts";

/**
 * The budget is cut into batches, each with a seed of its own. So a batch finds the same whoever plays it, and the result
 * is the gravest finding of the earliest batch however the batches are shared out.
 */
export interface Plan {
  readonly seed: number;
  /** The numbers of the batches to play: `first`, `first + stride`, and so on. */
  readonly first: number;
  readonly stride: number;
  /** The budget is divided among this many calls. */
  readonly shards: number;
  /** When to stop, whatever is left, as `Date.now` gives it. */
  readonly deadline: number;
}

export interface Searched extends Tally {
  readonly finding?: Finding | undefined;
}

export interface Batch extends Searched {
  readonly number: number;
}

/** The rest of the steps, and of the time, is kept for shrinking. */
const searchShare = 0.8;
/** A batch finishes the run in hand. Where such overdrafts add up to this share, the later batches are left out. */
const greatestShare = 0.9;
const stepsPerBatch = 10_000;
/** The first batches each start with so many of the smallest runs. */
const smallestPerBatch = 40;

/** When the search must end, and when its shrinking must. */
export function deadlinesIn(seconds: number | undefined): { searchEnd: number; end: number } {
  return { searchEnd: deadlineIn(seconds && seconds * searchShare), end: deadlineIn(seconds) };
}

/** A batch has room for at least one run. */
function batchSize({ usualSteps }: Target): number {
  return Math.max(stepsPerBatch, 2 * usualSteps);
}

export function batchesIn(target: Target): number {
  return Math.ceil((target.steps * searchShare) / batchSize(target));
}

/** Whether nothing graver could be found, so that the search may stop. */
function isConclusive({ wanted }: Target, { finding }: Pick<Searched, "finding">): boolean {
  return finding !== undefined && wanted.every((claim) => gravityOf(claim) <= gravityOf(finding.claim));
}

function playBatch(target: Target, { seed, deadline }: Plan, number: number, smallest: readonly Scenario[]): Batch {
  const size = batchSize(target);
  const budget = new Budget(Math.min(size, target.steps * searchShare - number * size), deadline);
  const tally = emptyTally();
  let finding: Finding | undefined;
  const consider = (played: Played | undefined): void => {
    const claim = played && brokenClaim(played.report, target);
    if (claim && isBetter(target, { claim, scenario: played.scenario }, finding))
      finding = confirm(target, { claim, scenario: played.scenario }, budget) ?? finding;
  };
  function* runs(): Generator<Attempt> {
    for (const scenario of smallest.slice(number * smallestPerBatch, (number + 1) * smallestPerBatch)) {
      if (budget.isSpent) return;
      tally.smallest++;
      yield { played: new LiveRun(target, scenario, budget).finish(Math.max(...target.waits)) };
    }
    yield* attempts(target, new Random(seed, number), budget, { ascending: number === 0 });
  }
  for (const { played, unmended } of runs()) {
    countRun(tally, played);
    consider(played);
    consider(unmended);
    if (isConclusive(target, { finding })) break;
  }
  return { ...tally, steps: budget.spent, number, finding };
}

/** Graver, or as grave and shorter to tell. */
function isBetter({ given }: Target, finding: Finding, best: Finding | undefined): boolean {
  const length = ({ scenario }: Finding): number => addedActions(scenario, given).map(factKey).join().length;
  const lead = gravityOf(finding.claim) - gravityIn({ finding: best });
  return best && lead === 0 ? length(finding) < length(best) : lead > 0;
}

function gravityIn({ finding }: Pick<Searched, "finding">): number {
  return finding ? gravityOf(finding.claim) : 0;
}

/** Given batches in order, it says of each whether the search ends with it. */
function endWatcher(target: Target, { shards }: Plan): (batch: Batch) => boolean {
  let steps = 0;
  return (batch) => {
    steps += batch.steps;
    return isConclusive(target, batch) || steps >= (target.steps * greatestShare) / shards;
  };
}

/** Plays the plan's batches in order, up to one that ends the search or that is no longer `wanted`. */
export function* playBatches(
  target: Target,
  plan: Plan,
  wanted: (number: number) => boolean = () => true,
): Generator<Batch> {
  const batches = batchesIn(target);
  const smallest = smallestRuns(target).flatMap(({ scenarios }) => scenarios);
  const isLast = endWatcher(target, plan);
  for (
    let number = plan.first;
    number < batches && wanted(number) && Date.now() < plan.deadline;
    number += plan.stride
  ) {
    const batch = playBatch(target, plan, number, smallest);
    yield batch;
    if (isLast(batch)) return;
  }
}

/** The number of a batch after which none counts, however those that are missing turn out. */
export function lastThatCounts(target: Target, plan: Plan, played: readonly Batch[]): number | undefined {
  return played.toSorted((a, b) => a.number - b.number).find(endWatcher(target, plan))?.number;
}

/** The batches past the end do not count, since only a race between workers got them played. */
export function summarise(target: Target, plan: Plan, played: readonly Batch[]): Searched {
  const last = lastThatCounts(target, plan, played) ?? Number.POSITIVE_INFINITY;
  const batches = played.filter(({ number }) => number <= last).sort((a, b) => a.number - b.number);
  const { finding } = batches.reduce<Pick<Searched, "finding">>(
    (best, batch) => (gravityIn(batch) > gravityIn(best) ? batch : best),
    {},
  );
  return { ...sumOf(batches), finding };
}

/** The whole search, in this thread. What it finds is not yet shrunk. */
export function search(target: Target, seed: number, deadline: number = Number.POSITIVE_INFINITY): Searched {
  const plan = { seed, first: 0, stride: 1, shards: 1, deadline };
  return summarise(target, plan, [...playBatches(target, plan)]);
}

/** What the search has left for shrinking its finding. */
export function leftOver({ steps }: Target, searched: Tally, deadline?: number): Budget {
  return new Budget(Math.max(steps - searched.steps, steps * (1 - greatestShare)), deadline);
}
