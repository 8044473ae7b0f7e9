import { showNode } from "../core/json.ts";
import { relationOf } from "../core/program.ts";
import { subterms, type Term } from "../core/term.ts";
import type { Value } from "../core/value.ts";
import type { Violation } from "../run/monitor/report.ts";
import { showClaim, showViolation } from "../run/monitor/summary.ts";
import { printTerm } from "../run/scenario/print.ts";
import type { Action, Scenario } from "../run/scenario/scenario.ts";
import { madeUp, mostMoves } from "./candidate.ts";
import type { Tally } from "./search.ts";
import { addedActions, type Finding, type Replay, replay } from "./shrink.ts";
import { type Fact, fingerprint, isSeal } from "./solve/terms.ts";
import type { Target } from "./target.ts";

/** A finding, replayed once more and put into words. */
export interface Story {
  readonly setting: readonly string[];
  readonly steps: readonly { readonly ms: number; readonly text: string }[];
  readonly violation: Violation;
}

export function storyOf(target: Target, { claim, scenario }: Finding): Story {
  const run = replay(target, scenario, 1);
  const violation = run?.report.violations.find(({ kind, name }) => kind === claim.kind && name === claim.name);
  if (!run || !violation) throw new Error("the attack that was found does not replay");
  const added = addedActions(scenario, target.given);
  const plot = added.filter(({ kind, at }) => kind === "send" || at > 0);
  const steps = [
    ...overheard(target, run, plot),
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
function overheard({ program }: Target, { events, network }: Replay, plot: readonly Action[]): Story["steps"] {
  const sealsIn = (term: Term): string[] => [
    ...(isSeal(term) ? [fingerprint(term)] : []),
    ...subterms(term).flatMap(sealsIn),
  ];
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

export function showStory({ setting, steps, violation }: Story, { program }: Target): string {
  const claim = showClaim(violation);
  const promises = program.claims.some(({ kind }) => kind === "theorem");
  const heading =
    violation.kind === "assume"
      ? `Found a run that breaks the ${claim}. It is no attack on the claims, which promise nothing of such a run.`
      : `Found an attack on the ${claim}.`;
  const doubt = "The search broke no theorem, so the fault may lie with this claim and not with the protocol.";
  const width = String(steps.at(-1)?.ms).length;
  const paragraphs = [
    [heading, ...(promises && violation.kind !== "assume" && violation.kind !== "theorem" ? [doubt] : [])],
    setting.map((line) => `  ${line}`),
    steps.map(({ ms, text }) => `  ${String(ms).padStart(width)} ms  ${text}`),
    [showViolation(violation)],
  ];
  return paragraphs
    .filter((lines) => lines.length > 0)
    .map((lines) => lines.join("\n"))
    .join("\n\n");
}

/** What the search never reached. Finding nothing says least about these. */
export function blindSpots(
  { program, claims }: Target,
  { fired, exercised }: Tally,
): { rules: string[]; claims: string[] } {
  return {
    rules: program.rules.filter(({ name, action }) => action === "insert" && !fired.has(name)).map(({ name }) => name),
    claims: [...new Set(claims.all.map(({ name }) => showClaim(name)))].filter((claim) => !exercised.has(claim)),
  };
}

export function showBounds(target: Target, tally: Tally, seed: number): string {
  const count = (number: number): string => number.toLocaleString("en-US");
  const { given } = target;
  const missed = blindSpots(target, tally);
  const scenario = given?.attackers.length
    ? "the scenario's, with its attackers"
    : "the scenario's, with one node at a time as the attacker";
  return [
    "No attack was found within these bounds. That proves nothing; `vcgen check` gives a proof.",
    `  networks  ${given ? scenario : `made up, with 2 to ${madeUp.honest.length} honest nodes and one attacker`}`,
    `  runs      ${count(tally.candidates)}, each with up to ${mostMoves} moves by an attacker; ${count(tally.messages)} messages in all`,
    `  steps     ${count(tally.steps)}, with seed ${seed}`,
    ...[...tally.undecided].map(
      (name) => `  runs that broke a claim did not count, since they do not decide the assumption ${name}`,
    ),
    ...(missed.rules.length > 0 ? [`  no run fired the rules: ${listed(missed.rules)}`] : []),
    ...(missed.claims.length > 0 ? [`  no run put to the test: ${listed(missed.claims)}`] : []),
  ].join("\n");
}
