// Short searches for the checker and for inference. Each is bounded by steps, and so gives the same result on any
// machine; its seconds only stop it on one that is too slow.
import type { Program } from "../core/program.ts";
import type { Claims } from "../run/monitor/monitor.ts";
import type { ClaimName, MonitorReport } from "../run/monitor/report.ts";
import type { Scenario } from "../run/scenario/scenario.ts";
import { Random } from "../source/random.ts";
import { Budget, deadlineIn } from "./budget.ts";
import { effort, replay, type Watched, watch } from "./play.ts";
import { type Attack, attackIn } from "./result.ts";
import { attempts } from "./runs.ts";
import { deadlinesIn, search } from "./search.ts";
import { missingFunctions, standIns } from "./stand-ins.ts";
import { blindSpots, silentRules } from "./story.ts";
import { countRun, emptyTally, type Tally } from "./tally.ts";
import { type Aim, type HostFunctions, keepsAssumptions, targetOf } from "./target.ts";

export { type Attack, told } from "./result.ts";

export interface Limits {
  readonly steps?: number | undefined;
  readonly seconds?: number | undefined;
  readonly seed?: number | undefined;
  /** The program's functions that have no body. */
  readonly functions?: HostFunctions | undefined;
}

export interface RunCounts {
  readonly runs: number;
  /** The runs that kept every assumption. Each has an honest node. */
  readonly kept: number;
  /** By assumption: how many runs broke it, and how many neither kept nor broke it. Those with none are left out. */
  readonly discarded: Readonly<Record<string, number>>;
  readonly undecided: Readonly<Record<string, number>>;
}

function countsOf({ candidates, kept, discarded, open }: Tally): RunCounts {
  return { runs: candidates, kept, discarded: Object.fromEntries(discarded), undecided: Object.fromEntries(open) };
}

export interface RunEvidence extends RunCounts {
  /** The rules that fired at an honest node in a run that kept every assumption, and the others that insert. */
  readonly fired: readonly string[];
  readonly silent: readonly string[];
  /** The functions with no body, which were given arbitrary meanings. An assumption about one may fail for that alone. */
  readonly standIns: readonly string[];
  readonly timedOut: boolean;
}

/** Looks for small runs that keep the assumptions and, between them, fire each rule. It stops as soon as it has them. */
export function findRun(program: Program, { steps = 20_000, seconds, seed = 1, functions }: Limits = {}): RunEvidence {
  const budget = new Budget(steps, deadlineIn(seconds));
  const target = targetOf(program, undefined, standIns(program, functions), { claims: [], steps });
  const tally = emptyTally();
  const rules = (): Program["rules"] => silentRules(program, tally.fired);
  for (const { played } of attempts(target, new Random(seed), budget, { ascending: true, rules })) {
    countRun(tally, played);
    if (tally.kept > 0 && rules().length === 0) break;
  }
  return {
    ...countsOf(tally),
    fired: program.rules.map(({ name }) => name).filter((name) => tally.fired.has(name)),
    silent: rules().map(({ name }) => name),
    standIns: missingFunctions(program, functions).map(({ name }) => name),
    timedOut: budget.isSpent && budget.spent < steps,
  };
}

export interface ClaimSearch extends RunCounts {
  /** Shrunk. It keeps every assumption, unless it breaks one that was named among the claims. */
  readonly finding?: Attack;
  /** The rules that never fired, and the claims that no run put to the test. */
  readonly unreached: { readonly rules: readonly string[]; readonly claims: readonly string[] };
  /** The functions with no body that were not supplied. If there is one, there was no search. */
  readonly missing: readonly string[];
  readonly steps: number;
  readonly timedOut: boolean;
}

export interface SearchOptions extends Limits, Aim {
  readonly scenario?: Scenario | undefined;
}

/** Looks for a run that breaks one of the claims: by default, any but an assumption or a refuted one. */
export function searchClaim(program: Program, options: SearchOptions = {}): ClaimSearch {
  const { steps = 60_000, seconds, seed = 1, functions, scenario } = options;
  const { searchEnd, end } = deadlinesIn(seconds);
  const missing = missingFunctions(program, functions).map(({ name }) => name);
  const aimed = targetOf(program, missing.length > 0 ? undefined : scenario, functions, { ...options, steps });
  const isPromised = ({ kind }: ClaimName): boolean => kind !== "assume" && kind !== "refuted";
  const target = options.claims ? aimed : { ...aimed, wanted: aimed.wanted.filter(isPromised) };
  const result = search(
    missing.length > 0 || target.wanted.length === 0 ? { ...target, steps: 0 } : target,
    seed,
    searchEnd,
  );
  const timedOut = !result.finding && Date.now() >= searchEnd;
  const finding = attackIn(target, result, end);
  const unreached = blindSpots(target, result);
  return { ...countsOf(result), ...(finding && { finding }), unreached, missing, steps: result.steps, timedOut };
}

/** A small run that keeps every assumption. It can be played any number of times, always with the same events. */
export interface SampleRun {
  readonly scenario: Scenario;
  /** The rules that fire in it at honest nodes. */
  readonly fired: ReadonlySet<string>;
  /** A network that has yet to start, with a monitor of `claims`. Call `network.listen`, and then `network.run()`. */
  open(claims?: Claims): Pick<Watched, "network" | "monitor">;
  /** Plays it under other claims about the same rules, as `compileClaims` gives them. It lists no violation. */
  check(claims: Claims): MonitorReport;
}

/** Seeded runs in which some rule fires, the small ones first. Some have an attacker, unless `attackers` is false. */
export function* sampleRuns(program: Program, options: Limits & Pick<Aim, "attackers"> = {}): Generator<SampleRun> {
  const { steps = 50_000, seconds, seed = 1, functions, attackers } = options;
  const budget = new Budget(steps, deadlineIn(seconds));
  const aimed = targetOf(program, undefined, standIns(program, functions), { attackers, steps });
  const target = {
    ...aimed,
    claims: { ...aimed.claims, all: aimed.claims.all.filter(({ name }) => name.kind === "assume") },
  };
  const seen = new Set<string>();
  const rules = (): Program["rules"] => silentRules(program, seen);
  for (const { played } of attempts(target, new Random(seed), budget, { ascending: true, rules })) {
    if (played === undefined || played.cut || played.fired.size === 0) continue;
    // What a caller sees is a replay, whose events may come in another order than when the run was written.
    const again = replay(target, played.scenario, budget);
    if (again === undefined || !keepsAssumptions(again.report)) continue;
    const { scenario, fired } = again;
    for (const rule of fired) seen.add(rule);
    const open = (claims?: Claims): Watched => watch(target, scenario, undefined, claims);
    const check = (claims: Claims): MonitorReport => {
      const { network, monitor } = open(claims);
      network.run();
      return monitor.report({ limit: 0, effort });
    };
    yield { scenario, fired, open, check };
  }
}
