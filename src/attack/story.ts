// Puts into words what the search found, or the bounds within which it found nothing.
import { showNode } from "../core/json.ts";
import { type Program, type Rule, relationOf } from "../core/program.ts";
import { type Term, termsIn } from "../core/term.ts";
import type { Value } from "../core/value.ts";
import type { Violation } from "../run/monitor/report.ts";
import { counted, showClaim, showViolation } from "../run/monitor/summary.ts";
import { printScenario, printTerm } from "../run/scenario/print.ts";
import type { Action, Scenario } from "../run/scenario/scenario.ts";
import type { TraceEvent } from "../run/trace/event.ts";
import { mostMoves } from "./candidate.ts";
import { addedActions, effort, type Played, replay } from "./play.ts";
import { madeUp } from "./setting.ts";
import type { Finding } from "./shrink.ts";
import { smallestRuns } from "./smallest.ts";
import { type Fact, fingerprint, isSeal } from "./solve/terms.ts";
import type { Tally } from "./tally.ts";
import { isSameClaim, type Target } from "./target.ts";

/** How each scenario that the search writes begins. */
export const factsHeading = "// Written by vcgen attack: a run that breaks the";

/** Its paths are relative to `folder`. */
export function factsOf({ claim, scenario }: Finding, folder?: string): string {
  return `${factsHeading} ${showClaim(claim)}.\n${printScenario(scenario, folder)}`;
}

/** A finding, replayed once more and put into words. */
export interface Story {
  readonly setting: readonly string[];
  readonly steps: readonly { readonly ms: number; readonly text: string }[];
  readonly violation: Violation;
}

export function storyOf(target: Target, { claim, scenario }: Finding): Story {
  const events: TraceEvent[] = [];
  const run = replay(target, scenario, undefined, events);
  const violation = run?.monitor.report({ limit: 1, effort, only: (each) => isSameClaim(each, claim) }).violations[0];
  if (!run || !violation) throw new Error("the attack that was found does not replay");
  const added = addedActions(scenario, target.given);
  const plot = added.filter(({ kind, at }) => kind === "send" || at > 0);
  const steps = [
    ...overheard(target, run, events, plot),
    ...plot.map((action) => ({ ms: action.at, text: showAction(action) })),
  ];
  const setting = [
    cast(scenario, target),
    ...added.filter((action) => !plot.includes(action)).map(showAction),
    ...timing(scenario, target),
  ];
  return { setting, steps: steps.sort((a, b) => a.ms - b.ms), violation };
}

function cast({ nodes, attackers, pki }: Scenario, { given }: Target): string {
  const dishonest = attackers.map(({ node }) => node);
  const who = dishonest.length === 0 ? "No node is dishonest." : `Attacker: ${listed(dishonest.map(showNode))}.`;
  if (given) return `The network is the scenario's. ${who}`;
  const honest = listed(nodes.filter((node) => !dishonest.includes(node)).map(showNode));
  return `Honest: ${honest}. ${who}${pki.length > 0 ? " Each node has its own key pair." : ""}`;
}

function timing({ linkDelays, seed }: Scenario, { given }: Target): string[] {
  const slow = linkDelays.slice(given?.linkDelays.length ?? 0);
  return [
    ...slow.map(({ from, to, ms }) => `Messages from ${showNode(from)} to ${showNode(to)} take ${ms} ms.`),
    ...(seed === given?.seed ? [] : [`The links have the delays of seed ${seed}.`]),
  ];
}

function showFact({ relation, args }: Fact): string {
  return `${relation}(@${args.map(printTerm).join(", ")})`;
}

function showAction(action: Action): string {
  if (action.kind === "send") return `${showNode(action.sender ?? "")} sends ${showFact(action)}`;
  return `${printTerm(action.args[0] as Term)} ${action.kind === "insert" ? "is given" : "loses"} ${showFact(action)}`;
}

/** The messages from which an attacker first got a seal that it goes on to use. */
function overheard(
  { program }: Target,
  { network }: Played,
  events: readonly TraceEvent[],
  plot: readonly Action[],
): Story["steps"] {
  const sealsIn = (term: Term): string[] => termsIn(term).filter(isSeal).map(fingerprint);
  const firstUses = new Map<string, number>(
    plot
      .toReversed()
      .flatMap(({ sender, args, at }) => args.flatMap(sealsIn).map((seal) => [`${sender} ${seal}`, at] as const)),
  );
  const isNews = (seal: string, clock: number): boolean =>
    clock <= (firstUses.get(seal) ?? -1) && firstUses.delete(seal);
  return events.flatMap((event) => {
    if (event.kind !== "receive" || !network.header.attackers.includes(event.node)) return [];
    const args = relationOf(program, event.relation).columns.map(({ type }, column) =>
      network.termOf(event.row[column] as Value, type),
    );
    if (args.flatMap(sealsIn).filter((seal) => isNews(`${event.node} ${seal}`, event.clock)).length === 0) return [];
    const text = `${showNode(event.node)} gets ${showFact({ relation: event.relation, args })} from ${showNode(event.from)}`;
    return [{ ms: event.clock, text }];
  });
}

function listed(names: readonly string[]): string {
  return names.length > 12 ? `${names.slice(0, 12).join(", ")} and ${names.length - 12} more` : names.join(", ");
}

export function showStory({ setting, steps, violation }: Story, { wanted }: Target): string {
  const claim = showClaim(violation);
  const isMeans = violation.kind === "invariant" || violation.kind === "lemma";
  const promises = wanted.some(({ kind }) => kind === "theorem");
  const heading =
    violation.kind === "assume"
      ? `Found a run that breaks the ${claim}. It is no attack on the claims, which promise nothing of such a run.`
      : `Found an attack on the ${claim}${violation.kind === "refuted" ? ", as expected" : ""}.`;
  const doubt = "The search broke no theorem, so the fault may lie with this claim and not with the protocol.";
  const width = String(steps.at(-1)?.ms).length;
  const paragraphs = [
    [heading, ...(promises && isMeans ? [doubt] : [])],
    setting.map((line) => `  ${line}`),
    steps.map(({ ms, text }) => `  ${String(ms).padStart(width)} ms  ${text}`),
    [showViolation(violation)],
  ];
  return paragraphs
    .filter((lines) => lines.length > 0)
    .map((lines) => lines.join("\n"))
    .join("\n\n");
}

/** A rule that deletes leaves no event of its own, and is not counted. */
export function silentRules({ rules }: Program, fired: ReadonlySet<string>): Rule[] {
  return rules.filter(({ name, action }) => action === "insert" && !fired.has(name));
}

/** What the search never reached. Finding nothing says least about these. */
export function blindSpots(
  { program, claims }: Target,
  { fired, exercised }: Tally,
): { rules: string[]; claims: string[] } {
  return {
    rules: silentRules(program, fired).map(({ name }) => name),
    claims: [...new Set(claims.all.map(({ name }) => showClaim(name)))].filter((claim) => !exercised.has(claim)),
  };
}

function count(number: number): string {
  return number.toLocaleString("en-US");
}

function networksOf({ given, hasAttackers }: Target): string {
  const size = `made up, with 1 to ${madeUp.honest.length} honest nodes`;
  if (!hasAttackers) return `${given ? "the scenario's, with" : `${size} and`} no attacker`;
  if (!given) return `${size} and up to one attacker`;
  return `the scenario's, with ${given.attackers.length > 0 ? "its attackers" : "one node at a time as the attacker"}`;
}

/** The sizes of which the search played every run. */
function exhausted(target: Target, { smallest }: Tally): string[] {
  const mostFacts = new Map<number, number>();
  let runs = 0;
  for (const { level, scenarios } of smallestRuns(target)) {
    runs += scenarios.length;
    if (runs > 0 && runs <= smallest) mostFacts.set(level.honest, level.facts);
  }
  const sizes = [...mostFacts].map(
    ([honest, facts]) => `up to ${counted(facts, "fact")} on ${counted(honest, "honest node")}`,
  );
  return sizes.length > 0 ? [`  in full   with the plainest values, ${sizes.join(", and ")}`] : [];
}

/** A warning, if the assumptions left the search almost no run to look at. */
export function starvation({ candidates, kept, discarded, open }: Tally): string | undefined {
  const [worst] = [...discarded, ...open].sort((a, b) => b[1] - a[1]);
  if (worst === undefined || kept * 10 > candidates) return undefined;
  const left = `${kept === 0 ? "none" : `only ${count(kept)}`} of the ${count(candidates)} runs kept the assumptions`;
  return `${left}, so the search says next to nothing; the assumption ${worst[0]} discarded ${count(worst[1])}`;
}

export function showBounds(target: Target, tally: Tally, seed: number): string {
  const missed = blindSpots(target, tally);
  return [
    "No attack was found within these bounds. That proves nothing; `vcgen check` gives a proof.",
    `  networks  ${networksOf(target)}`,
    `  runs      ${count(tally.candidates)}, each with up to ${mostMoves} moves; attackers sent ${counted(tally.messages, "message")} in all`,
    ...exhausted(target, tally),
    `  steps     ${count(tally.steps)}, with seed ${seed}`,
    ...[...tally.discarded].map(([name, runs]) => `  the assumption ${name} discarded ${count(runs)} of the runs`),
    ...[...tally.open].map(([name, runs]) => `  the assumption ${name} was undecided in ${count(runs)} of the runs`),
    ...(tally.cut > 0 ? [`  ${count(tally.cut)} of the runs reached a limit; in the first, ${tally.limit}`] : []),
    ...[...tally.undecided].map(
      (name) => `  runs that broke a claim did not count, since they do not decide the assumption ${name}`,
    ),
    ...(missed.rules.length > 0 ? [`  no run fired the rules: ${listed(missed.rules)}`] : []),
    ...(missed.claims.length > 0 ? [`  no run put to the test: ${listed(missed.claims)}`] : []),
  ].join("\n");
}
