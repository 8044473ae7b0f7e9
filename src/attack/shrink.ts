import { mapSubterms, subterms, type Term } from "../core/term.ts";
import type { Network } from "../run/engine/network.ts";
import type { ClaimName, MonitorReport } from "../run/monitor/report.ts";
import type { Action, Scenario } from "../run/scenario/scenario.ts";
import type { TraceEvent } from "../run/trace/event.ts";
import { isImpossibleMove } from "./candidate.ts";
import { invalidSeal, isSeal } from "./solve/terms.ts";
import { brokenClaim, gravityOf, monitored, type Target } from "./target.ts";

/** A scenario that breaks a claim. */
export interface Finding {
  readonly claim: ClaimName;
  readonly scenario: Scenario;
}

export interface Replay {
  readonly network: Network;
  readonly report: MonitorReport;
  readonly events: readonly TraceEvent[];
}

/** Runs a scenario from its start, as `vcgen run` would. None if it cannot be played, or does not end. */
export function replay(target: Target, scenario: Scenario, limit: number): Replay | undefined {
  const { network, monitor } = monitored(target, scenario);
  const events: TraceEvent[] = [];
  if (limit > 0) network.listen((event) => events.push(event));
  try {
    return network.run().kind === "limit" ? undefined : { network, report: monitor.report({ limit }), events };
  } catch (thrown) {
    if (isImpossibleMove(thrown)) return undefined;
    throw thrown;
  }
}

/** What the scenario breaks when it is replayed, if that is as grave as `claim`. */
export function confirm(target: Target, { claim, scenario }: Finding): Finding | undefined {
  const run = replay(target, scenario, 0);
  const broken = run && brokenClaim(run.report, target);
  return broken && gravityOf(broken) >= gravityOf(claim) ? { claim: broken, scenario } : undefined;
}

/** Takes away what the search added, until no action, node or delay can go. The user's own scenario stays. */
export function shrink(target: Target, finding: Finding): Finding {
  let best = finding;
  const simplifications = [withFewerActions, withPlainerMessages, withPlainSettings, withFewerNodes, withEarlierInputs];
  for (let before: Finding | undefined; before !== best; ) {
    before = best;
    for (const simpler of simplifications) {
      for (let index = 0; ; ) {
        const scenario = simpler(best.scenario, target.given)[index];
        if (scenario === undefined) break;
        const confirmed = confirm(target, { claim: best.claim, scenario });
        if (confirmed) best = confirmed;
        else index++;
      }
    }
  }
  return best;
}

export function addedActions({ actions }: Scenario, given: Scenario | undefined): Action[] {
  return actions.slice(given?.actions.length ?? 0);
}

function withFewerActions(scenario: Scenario, given: Scenario | undefined): Scenario[] {
  const without = (gone: Action): Scenario => ({
    ...scenario,
    actions: scenario.actions.filter((action) => action !== gone),
  });
  return addedActions(scenario, given).reverse().map(without);
}

/** A seal that no check looks at may be an invalid one, and then nobody need have sent it; a list may be longer than it need be. */
function withPlainerMessages(scenario: Scenario, given: Scenario | undefined): Scenario[] {
  const plainer = (term: Term): Term[] => {
    if (isSeal(term)) return [invalidSeal(term.type)];
    const changed = subterms(term).flatMap((part) =>
      plainer(part).map((simpler) => mapSubterms(term, (each) => (each === part ? simpler : each))),
    );
    return term.kind === "cons" ? [term.tail, ...changed] : changed;
  };
  return addedActions(scenario, given).flatMap((action) =>
    (action.kind === "send" ? action.args : []).flatMap((arg, column) =>
      plainer(arg).map((simpler) => ({
        ...scenario,
        actions: scenario.actions.map((each) =>
          each === action ? { ...action, args: action.args.with(column, simpler) } : each,
        ),
      })),
    ),
  );
}

function withPlainSettings(scenario: Scenario, given: Scenario | undefined): Scenario[] {
  const { seed, until, linkDelays = [], attackers = [] } = given ?? {};
  const silent = scenario.actions.every(({ kind }) => kind !== "send");
  return [
    ...(scenario.linkDelays.length > linkDelays.length ? [{ ...scenario, linkDelays }] : []),
    ...(scenario.seed === seed ? [] : [{ ...scenario, seed }]),
    ...(scenario.until === until ? [] : [{ ...scenario, until }]),
    ...(silent && scenario.attackers.length > attackers.length ? [{ ...scenario, attackers }] : []),
  ];
}

function withFewerNodes(scenario: Scenario, given: Scenario | undefined): Scenario[] {
  const { nodes, attackers, linkDelays, actions } = scenario;
  const named = (term: Term): unknown[] => (term.kind === "literal" ? [term.value] : subterms(term).flatMap(named));
  if (given) return [];
  const used = new Set([
    ...attackers.map(({ node }) => node),
    ...linkDelays.flatMap(({ from, to }) => [from, to]),
    ...actions.flatMap(({ args }) => args.flatMap(named)),
  ]);
  return nodes
    .filter((node) => !used.has(node))
    .map((gone) => ({ ...scenario, nodes: nodes.filter((node) => node !== gone) }));
}

/** Inputs that are there from the start read as the setting, and not as part of the plot. */
function withEarlierInputs(scenario: Scenario, given: Scenario | undefined): Scenario[] {
  const late = addedActions(scenario, given).filter(({ kind, at }) => kind === "insert" && at > 0);
  const moving = (moved: readonly Action[]): Scenario => ({
    ...scenario,
    actions: scenario.actions
      .map((action) => (moved.includes(action) ? { ...action, at: 0 } : action))
      .sort((a, b) => a.at - b.at),
  });
  return late.length === 0 ? [] : [moving(late), ...late.map((action) => moving([action]))];
}
