import { showClaim } from "../run/monitor/summary.ts";
import { Random } from "../source/random.ts";
import { Candidate } from "./candidate.ts";
import { confirm, type Finding } from "./shrink.ts";
import { fingerprint } from "./solve/terms.ts";
import { brokenClaim, gravityOf, type Target, undecidedAssumptions } from "./target.ts";

/**
 * The budget is cut into batches, each with a seed of its own. So a batch finds the same whoever plays it, and the result
 * is the gravest finding of the earliest batch however the batches are shared out.
 */
export interface Plan {
  readonly seed: number;
  /** The numbers of the batches to play: `first`, `first + stride`, and so on below `batches`. */
  readonly first: number;
  readonly stride: number;
  readonly batches: number;
}

export interface Tally {
  readonly candidates: number;
  readonly steps: number;
  readonly messages: number;
  /** The rules that fired, and the claims that some run put to the test. */
  readonly fired: ReadonlySet<string>;
  readonly exercised: ReadonlySet<string>;
  /** The assumptions that were left undecided by a run that broke a claim, and that therefore did not count. */
  readonly undecided: ReadonlySet<string>;
}

export interface Batch extends Tally {
  readonly number: number;
  readonly finding?: Finding;
}

export const defaultSteps = 500_000;
const stepsPerBatch = 10_000;
/** Building a network and monitoring it costs about as much as this many steps, even when nothing happens in it. */
const stepsToStart = 100;

export function batchesIn(steps: number, { usualSteps }: Target): number {
  return Math.ceil(steps / Math.max(stepsPerBatch, usualSteps));
}

/** Whether nothing graver could be found, so that the search may stop. */
export function isConclusive({ claims }: Target, { finding }: Batch): boolean {
  return finding !== undefined && claims.all.every(({ name }) => gravityOf(name) <= gravityOf(finding.claim));
}

export function playBatch(target: Target, seed: number, number: number): Batch {
  const random = new Random(seed, number);
  const batch = {
    number,
    candidates: 0,
    steps: 0,
    messages: 0,
    fired: new Set<string>(),
    exercised: new Set<string>(),
    undecided: new Set<string>(),
    finding: undefined as Finding | undefined,
  };
  while (batch.steps < stepsPerBatch) {
    const candidate = new Candidate(target, random);
    const played = candidate.play();
    batch.candidates++;
    batch.steps += candidate.steps + stepsToStart;
    batch.messages += candidate.messagesSent;
    for (const rule of candidate.fired) batch.fired.add(rule);
    if (played === undefined) continue;
    const { scenario, report } = played;
    if (!report.ok) for (const name of undecidedAssumptions(report)) batch.undecided.add(name);
    for (const claim of report.claims)
      if (claim.exercised > 0 && claim.status !== "unchecked") batch.exercised.add(showClaim(claim));
    const claim = brokenClaim(report, target);
    if (claim && isBetter({ claim, scenario }, batch.finding))
      batch.finding = confirm(target, { claim, scenario }) ?? batch.finding;
  }
  return batch;
}

/** Graver, or as grave and shorter to tell. */
function isBetter(finding: Finding, best: Finding | undefined): boolean {
  const length = ({ scenario }: Finding): number =>
    scenario.actions.reduce(
      (sum, { kind, args }) => sum + (kind === "send" ? args.map(fingerprint).join().length : 0),
      0,
    );
  const lead = gravityOf(finding.claim) - gravityIn({ finding: best });
  return best && lead === 0 ? length(finding) < length(best) : lead > 0;
}

function gravityIn({ finding }: Pick<Batch, "finding">): number {
  return finding ? gravityOf(finding.claim) : 0;
}

/** Plays the plan's batches in order, up to one that is conclusive or that is no longer `wanted`. */
export function* playBatches(
  target: Target,
  plan: Plan,
  wanted: (number: number) => boolean = () => true,
): Generator<Batch> {
  for (let number = plan.first; number < plan.batches && wanted(number); number += plan.stride) {
    const batch = playBatch(target, plan.seed, number);
    yield batch;
    if (isConclusive(target, batch)) return;
  }
}

/** Batches past the first conclusive one do not count, since only a race between workers got them played. */
export function summarise(target: Target, played: Iterable<Batch>): Tally & { readonly finding?: Finding } {
  const ordered = [...played].sort((a, b) => a.number - b.number);
  const last = ordered.findIndex((batch) => isConclusive(target, batch));
  const batches = last === -1 ? ordered : ordered.slice(0, last + 1);
  const total = (part: "candidates" | "steps" | "messages"): number =>
    batches.reduce((sum, batch) => sum + batch[part], 0);
  const union = (part: "fired" | "exercised" | "undecided"): Set<string> =>
    new Set(batches.flatMap((batch) => [...batch[part]]));
  const { finding } = batches.reduce<Pick<Batch, "finding">>(
    (best, batch) => (gravityIn(batch) > gravityIn(best) ? batch : best),
    {},
  );
  return {
    candidates: total("candidates"),
    steps: total("steps"),
    messages: total("messages"),
    fired: union("fired"),
    exercised: union("exercised"),
    undecided: union("undecided"),
    finding,
  };
}

/** The whole search, in this thread. */
export function search(target: Target, seed: number, steps: number): ReturnType<typeof summarise> {
  return summarise(target, playBatches(target, { seed, first: 0, stride: 1, batches: batchesIn(steps, target) }));
}
