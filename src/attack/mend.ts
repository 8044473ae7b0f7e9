// Mends a run that breaks an assumption: gives it the inputs that the assumption asks for, or takes back the action
// that is to blame.
import { IllTypedError, valueFromJson } from "../core/json.ts";
import { relationOf } from "../core/program.ts";
import type { Value } from "../core/value.ts";
import { counterexampleTo } from "../run/monitor/evaluate/query.ts";
import type { Violation } from "../run/monitor/report.ts";
import type { Action, Scenario } from "../run/scenario/scenario.ts";
import type { TraceEvent } from "../run/trace/event.ts";
import type { Random } from "../source/random.ts";
import type { Budget } from "./budget.ts";
import { supply } from "./moves/aim.ts";
import { castOf, drafted, plainStyle } from "./moves/draft.ts";
import { Vocabulary } from "./moves/vocabulary.ts";
import { addedActions, effort, type Played, replay, withAdded } from "./play.ts";
import type { Frame } from "./solve/solver.ts";
import { factKey } from "./solve/terms.ts";
import { Values } from "./solve/values.ts";
import { assumptionsIn, type Target } from "./target.ts";

const rounds = 4;
const violationsPerRound = 6;

/** The run as far as it could be mended. It may still break an assumption. */
export function mend(target: Target, played: Played, random: Random, budget: Budget): Played {
  let latest = played;
  let scenario: Scenario | undefined = played.scenario;
  for (let round = 0; round <= rounds && scenario; round++) {
    const events: TraceEvent[] = [];
    const run = replay(target, scenario, budget, events);
    if (run === undefined) break;
    latest = run;
    if (assumptionsIn(run.report, "violated").length === 0 || isOverdrawn(budget)) break;
    scenario = mended(target, run, events, random, budget);
  }
  return latest;
}

/** The last run of a batch may be mended too, or it would count against its assumption. */
function isOverdrawn({ spent, steps, deadline }: Budget): boolean {
  return spent > 1.1 * steps || Date.now() >= deadline;
}

function mended(
  target: Target,
  run: Played,
  events: readonly TraceEvent[],
  random: Random,
  budget: Budget,
): Scenario | undefined {
  const { violations } = run.monitor.report({
    limit: violationsPerRound,
    effort,
    only: ({ kind }) => kind === "assume",
  });
  const before = addedActions(run.scenario, target.given);
  const supplied = new Map<string, Action>();
  const blamed = new Set<Action>();
  const isThere = (action: Action): boolean =>
    before.some((each) => each.at === 0 && factKey(each) === factKey(action));
  for (const violation of violations) {
    const missing = inputsFor(target, run, violation, random, budget).filter((action) => !isThere(action));
    for (const action of missing) supplied.set(factKey(action), action);
    const culprit = missing.length > 0 ? undefined : culpritOf(target, run, events, violation);
    if (culprit) blamed.add(culprit);
  }
  if (supplied.size + blamed.size === 0) return undefined;
  const kept = before.filter((action) => !blamed.has(action) && !supplied.has(factKey(action)));
  return withAdded(run.scenario, target.given, [...supplied.values(), ...kept]);
}

/** Rows that, given at the start, would make the assumption's conclusion true. */
function inputsFor(
  target: Target,
  { network }: Played,
  violation: Violation,
  random: Random,
  budget: Budget,
): Action[] {
  const { program, inventable, assumptions, literals } = target;
  const assumption = assumptions.find(({ name }) => name === violation.name);
  if (assumption === undefined || inventable.size === 0) return [];
  const { wanted, conclusion } = counterexampleTo(assumption.formula);
  const values = new Values(network);
  const frame: Frame = new Map();
  try {
    for (const { name, type } of wanted.filter((each) => Object.hasOwn(violation.bindings, each.name)))
      frame.set(name, values.termOf(valueFromJson(type, violation.bindings[name], network.pool), type));
  } catch (thrown) {
    // The monitor may name a value that stands for all those that the run never saw.
    if (thrown instanceof IllTypedError) return [];
    throw thrown;
  }
  const vocabulary = new Vocabulary();
  for (const term of literals) vocabulary.learn(term);
  const cast = castOf(network.header);
  const situation = {
    program,
    values,
    vocabulary,
    ...cast,
    style: plainStyle,
    inventable,
    assumptions,
    rows: () => [],
  };
  const found = drafted(situation, random, budget, (draft) => supply(draft, conclusion, frame));
  return (found?.inputs ?? []).map((fact) => ({ kind: "insert", at: 0, ...fact }));
}

/** The last added action from which the violation follows, or else the last one before it. */
function culpritOf(
  target: Target,
  run: Played,
  events: readonly TraceEvent[],
  violation: Violation,
): Action | undefined {
  const added = addedActions(run.scenario, target.given);
  const byTime = new Map(events.map((event) => [event.time, event]));
  for (const { time } of violation.derivation) {
    const event = byTime.get(time);
    if (event?.kind !== "input" && event?.kind !== "receive") continue;
    const { columns } = relationOf(target.program, event.relation);
    const args = columns.map(({ type }, column) => run.network.termOf(event.row[column] as Value, type));
    const key = factKey({ relation: event.relation, args });
    const action = added.findLast((each) => each.kind !== "delete" && each.at <= event.clock && factKey(each) === key);
    if (action) return action;
  }
  const clock = byTime.get(violation.time)?.clock;
  return clock === undefined ? undefined : added.findLast(({ at }) => at <= clock);
}
