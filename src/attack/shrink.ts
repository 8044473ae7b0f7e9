// Makes a finding as short and as plain as it can be. The user's own scenario stays.
import { mapSubterms, subterms, type Term, termKey, termsIn } from "../core/term.ts";
import type { ClaimName } from "../run/monitor/report.ts";
import type { Action, Scenario } from "../run/scenario/scenario.ts";
import type { Budget } from "./budget.ts";
import { plainerScalars } from "./moves/vocabulary.ts";
import { addedActions, replay, withAdded } from "./play.ts";
import { madeUp } from "./setting.ts";
import { invalidSeal, isSeal, nodeTerm } from "./solve/terms.ts";
import { brokenClaim, gravityOf, isLarge, type Target } from "./target.ts";

/** A scenario that breaks a claim. */
export interface Finding {
  readonly claim: ClaimName;
  readonly scenario: Scenario;
}

/** What the scenario breaks when it is replayed, if that is as grave as `claim`. */
export function confirm(target: Target, { claim, scenario }: Finding, budget?: Budget): Finding | undefined {
  const run = replay(target, scenario, budget);
  const broken = run && brokenClaim(run.report, target);
  return broken && gravityOf(broken) >= gravityOf(claim) ? { claim: broken, scenario } : undefined;
}

type Simplification = (scenario: Scenario, target: Target) => Iterable<Scenario>;

/** Lifts a change of the added actions alone. */
function ofActions(change: (added: readonly Action[]) => Iterable<readonly Action[]>): Simplification {
  return function* (scenario, { given }) {
    for (const added of change(addedActions(scenario, given))) yield withAdded(scenario, given, added);
  };
}

const simplifications: readonly Simplification[] = [
  ofActions(fewerActions),
  ofActions(plainerShapes),
  withPlainSettings,
  withFewerNodes,
  ofActions(earlierInputs),
  ofActions(plainerValues),
  ofActions(rounderTimes),
  withFirstNames,
];

/** Goes on until nothing can be made simpler, or the budget is spent. */
export function shrink(target: Target, finding: Finding, budget: Budget): Finding {
  let best = finding;
  for (let before: Finding | undefined; before !== best; ) {
    before = best;
    for (const simpler of simplifications) {
      // After a success it goes on from the same place, since what failed before mostly fails again.
      for (let failures = 0, from: Finding | undefined; from !== best; ) {
        from = best;
        let index = 0;
        for (const scenario of simpler(from.scenario, target)) {
          if (index++ < failures) continue;
          if (budget.isSpent) return best;
          best = confirm(target, { claim: best.claim, scenario }, budget) ?? best;
          if (best !== from) break;
          failures++;
        }
      }
    }
  }
  return best;
}

/** Large parts first. An assumption may tie two neighbours together, so every such pair is tried too. */
function* fewerActions(added: readonly Action[]): Generator<Action[]> {
  for (let length = added.length >> 1; length > 2; length >>= 1)
    for (let start = added.length - length; start >= 0; start -= length) yield added.toSpliced(start, length);
  for (const length of [1, 2])
    for (let start = added.length - length; start >= 0; start--) yield added.toSpliced(start, length);
}

/** A seal that no check looks at may be an invalid one, and then nobody need have sent it. A list or a variant may hold less. */
function* smaller(term: Term): Generator<Term> {
  if (isSeal(term)) return yield invalidSeal(term.type);
  if (term.kind === "cons") yield term.tail;
  if (term.kind === "construct" && term.args.length > 0) {
    const bare = term.type.cases.filter(({ fields }) => fields.length === 0);
    yield* bare.map(({ name }) => ({ ...term, name, args: [] }));
    yield* term.args.filter(({ type }) => type.kind === "variant" && type.name === term.type.name);
  }
  for (const part of subterms(term))
    for (const simpler of smaller(part)) yield mapSubterms(term, (each) => (each === part ? simpler : each));
}

function* plainerShapes(added: readonly Action[]): Generator<Action[]> {
  for (const [index, action] of added.entries()) {
    for (const [column, arg] of action.args.entries())
      for (const simpler of smaller(arg))
        yield added.with(index, { ...action, args: action.args.with(column, simpler) });
  }
}

function replaced(action: Action, change: (term: Term) => Term | undefined): Action {
  const within = (term: Term): Term => change(term) ?? mapSubterms(term, within);
  return { ...action, args: action.args.map(within) };
}

/** A value changes everywhere at once, since rows join on it; failing that, in one column of one action. */
function* plainerValues(added: readonly Action[]): Generator<Action[]> {
  const keyOf = (term: Term): string => `${term.type.kind} ${term.kind === "literal" && termKey(term)}`;
  const literals = added.flatMap(({ args }) => args.flatMap(termsIn)).filter(({ kind }) => kind === "literal");
  for (const [key, term] of new Map(literals.map((each) => [keyOf(each), each]))) {
    for (const plainer of plainerScalars(term))
      yield added.map((action) => replaced(action, (each) => (keyOf(each) === key ? plainer : undefined)));
  }
  for (const [index, action] of added.entries()) {
    for (const [column, arg] of action.args.entries())
      for (const plainer of plainerScalars(arg))
        yield added.with(index, { ...action, args: action.args.with(column, plainer) });
  }
}

/** Inputs that are there from the start read as the setting, and not as part of the plot. */
function* earlierInputs(added: readonly Action[]): Generator<Action[]> {
  const late = added.filter(({ kind, at }) => kind === "insert" && at > 0);
  for (const moved of late.length > 1 ? [late, ...late.map((action) => [action])] : late.map((action) => [action]))
    yield added.map((action) => (moved.includes(action) ? { ...action, at: 0 } : action)).sort((a, b) => a.at - b.at);
}

/** The moments become 100 ms, 200 ms and so on, or some such series. */
function* rounderTimes(added: readonly Action[]): Generator<Action[]> {
  const moments = [...new Set([0, ...added.map(({ at }) => at)])].sort((a, b) => a - b);
  for (const gap of [100, 200, 1000]) {
    if (moments.every((at, index) => at === index * gap)) return;
    yield added.map((action) => ({ ...action, at: moments.indexOf(action.at) * gap }));
  }
}

function withPlainSettings(scenario: Scenario, target: Target): Scenario[] {
  const { seed, until, linkDelays = [], attackers = [] } = target.given ?? {};
  const silent = scenario.actions.every(({ kind }) => kind !== "send");
  return [
    ...(scenario.linkDelays.length > linkDelays.length ? [{ ...scenario, linkDelays }] : []),
    ...(scenario.seed === seed ? [] : [{ ...scenario, seed }]),
    ...(scenario.until === until || isLarge(target) ? [] : [{ ...scenario, until }]),
    ...(silent && scenario.attackers.length > attackers.length ? [{ ...scenario, attackers }] : []),
  ];
}

function withFewerNodes(scenario: Scenario, { given }: Target): Scenario[] {
  if (given) return [];
  const { nodes, attackers, linkDelays, actions } = scenario;
  const used = new Set<unknown>([
    ...attackers.map(({ node }) => node),
    ...linkDelays.flatMap(({ from, to }) => [from, to]),
    ...actions.flatMap(({ args }) => args.flatMap(termsIn)).map((term) => term.kind === "literal" && term.value),
  ]);
  return nodes
    .filter((node) => !used.has(node))
    .map((gone) => ({ ...scenario, nodes: nodes.filter((node) => node !== gone) }));
}

/** The honest nodes that are left are called `a`, `b` and so on. A shared secret names its owners, and so keeps them. */
function withFirstNames(scenario: Scenario, { given }: Target): Scenario[] {
  const { nodes, attackers, linkDelays, actions } = scenario;
  const honest = nodes.filter((node) => !attackers.some((attacker) => attacker.node === node));
  const renamed = (node: string): string => madeUp.honest[honest.indexOf(node)] ?? node;
  const hasSecret = (term: Term): boolean => term.kind === "literal" && term.type.kind === "key";
  if (given || honest.length > madeUp.honest.length || honest.every((node) => renamed(node) === node)) return [];
  if (actions.some(({ args }) => args.flatMap(termsIn).some(hasSecret))) return [];
  const inTerm = (term: Term): Term | undefined =>
    term.kind === "literal" && term.type.kind === "node" ? nodeTerm(renamed(term.value as string)) : undefined;
  return [
    {
      ...scenario,
      nodes: nodes.map(renamed),
      linkDelays: linkDelays.map(({ from, to, ms }) => ({ from: renamed(from), to: renamed(to), ms })),
      actions: actions.map((action) => replaced(action, inTerm)),
    },
  ];
}
