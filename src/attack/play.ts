// Plays a scenario under the monitor, as `vcgen run` would, and counts the work.
import type { ValuePool } from "../core/value.ts";
import type { Network } from "../run/engine/network.ts";
import type { Outcome } from "../run/engine/outcome.ts";
import type { Claims, Monitor } from "../run/monitor/monitor.ts";
import type { ClaimName, MonitorReport } from "../run/monitor/report.ts";
import type { Action, Scenario } from "../run/scenario/scenario.ts";
import { simulate } from "../run/simulate.ts";
import type { TraceEvent } from "../run/trace/event.ts";
import { InputError } from "../source/diagnostic.ts";
import type { Budget } from "./budget.ts";
import { assumptionsIn, isSameClaim, type Target } from "./target.ts";

/** Building a network and monitoring it costs about as much as this many steps, even when nothing happens in it. */
const stepsToStart = 100;
/** A claim that the monitor cannot decide must not take the time of many runs, so its own searches are kept short. */
export const effort = 2000;
const effortPerStep = 4;

export interface Watched {
  readonly network: Network;
  readonly monitor: Monitor;
  /** The rules that have fired at honest nodes. */
  readonly fired: ReadonlySet<string>;
}

/** A scenario, and what came of it. */
export interface Played {
  readonly scenario: Scenario;
  readonly network: Network;
  readonly monitor: Monitor;
  readonly report: MonitorReport;
  readonly fired: ReadonlySet<string>;
  /** The limit at which the run was cut short. */
  readonly cut?: Extract<Outcome, { kind: "limit" }>;
}

/** A network that has yet to start. */
export function watch(target: Target, scenario: Scenario, pool?: ValuePool, claims: Claims = target.claims): Watched {
  const { compiled, functions, valueLimits, mostSteps: maxSteps } = target;
  const { network, monitor } = simulate(compiled, scenario, { claims, functions, valueLimits, maxSteps, pool });
  const { attackers } = network.header;
  const fired = new Set<string>();
  network.listen((event) => {
    if (event.kind === "derive" && event.rule && !attackers.includes(event.node)) fired.add(event.rule);
  });
  return { network, monitor, fired };
}

export function workOf({ stats }: Network): number {
  return stepsToStart + stats.nodes + Math.max(stats.steps, stats.events);
}

/**
 * The proofs hold whatever the set of nodes, so an assumption about every node is kept by a run whose own nodes keep
 * it. The monitor alone would leave it undecided, for the sake of nodes that the run never saw.
 */
function verdictsOf(monitor: Monitor): MonitorReport {
  const report = monitor.report({ limit: 0, effort });
  const open = assumptionsIn(report, "unchecked");
  if (open.length === 0) return report;
  const only = ({ kind, name }: ClaimName): boolean => kind === "assume" && open.includes(name);
  const kept = monitor
    .report({ limit: 0, effort, only, hasNoOtherNodes: true })
    .claims.filter(({ status }) => status === "held");
  return { ...report, claims: report.claims.map((claim) => kept.find((each) => isSameClaim(each, claim)) ?? claim) };
}

export function reportOf(monitor: Monitor, budget: Budget | undefined): MonitorReport {
  const before = monitor.work;
  const report = verdictsOf(monitor);
  budget?.spend(Math.floor((monitor.work - before) / effortPerStep));
  return report;
}

/** Runs a scenario from its start. None if it cannot be played, or does not end. */
export function replay(target: Target, scenario: Scenario, budget?: Budget, events?: TraceEvent[]): Played | undefined {
  const { network, monitor, fired } = watch(target, scenario);
  if (events) network.listen((event) => events.push(event));
  const outcome = ifPossible(() => network.run());
  budget?.spend(workOf(network));
  if (outcome === undefined || outcome.kind === "limit") return undefined;
  return { scenario, network, monitor, fired, report: reportOf(monitor, budget) };
}

const impossible = ["unknown-to-attacker", "no-value", "unknown-node", "static-row", "false-sender"];

/** The engine has the last word on what an attacker can send, and on which rows can be given. */
export function ifPossible<T>(work: () => T): T | undefined {
  try {
    return work();
  } catch (thrown) {
    if (thrown instanceof InputError && thrown.diagnostics.every(({ code }) => impossible.includes(code)))
      return undefined;
    throw thrown;
  }
}

/** What the search has added to the user's scenario. */
export function addedActions({ actions }: Scenario, given: Scenario | undefined): Action[] {
  return actions.slice(given?.actions.length ?? 0);
}

export function withAdded(scenario: Scenario, given: Scenario | undefined, added: readonly Action[]): Scenario {
  return { ...scenario, actions: [...(given?.actions ?? []), ...added] };
}
