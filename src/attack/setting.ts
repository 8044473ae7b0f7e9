// The network in which a run takes place: made up, or the user's, with other delays.
import type { Term } from "../core/term.ts";
import type { Type } from "../core/type.ts";
import { emptyScenario, type Scenario } from "../run/scenario/scenario.ts";
import type { Random } from "../source/random.ts";
import type { Vocabulary } from "./moves/vocabulary.ts";
import { literal } from "./solve/terms.ts";
import type { Target } from "./target.ts";

/** A made-up network has some of these honest nodes, and one attacker or none. */
export const madeUp = { honest: ["a", "b", "c", "d"], attacker: "m" } as const;

const factsSampled = 40;

export function makeUp(
  { keys }: Target,
  honest: number,
  attacked: boolean,
  vocabulary: Vocabulary,
  random: Random,
): Scenario {
  const attackers = attacked ? [madeUp.attacker] : [];
  const nodes = [...madeUp.honest.slice(0, honest), ...attackers];
  const fillers = new Map<Type, Term | undefined>();
  const actions = keys.rows(nodes, ({ columns }, column) => {
    const { type } = columns[column] as { type: Type };
    if (!fillers.has(type)) fillers.set(type, vocabulary.some(type, 1, random)[0]);
    return fillers.get(type);
  });
  return { ...emptyScenario, nodes, attackers: attackers.map((node) => ({ node })), pki: keys.pki, actions };
}

/** A scenario that names no attacker lets each node be it in turn. */
export function adopt(given: Scenario, attacked: boolean, vocabulary: Vocabulary, random: Random): Scenario {
  for (let count = 0; count < factsSampled; count++) {
    const action = random.pick(given.actions);
    for (const arg of action?.args.slice(action.holders ? 1 : 0) ?? []) vocabulary.learn(arg);
    const { rows = [], types = [], everywhere } = random.pick(given.tables) ?? {};
    for (const [column, value] of (random.pick(rows) ?? []).entries())
      if (column > 0 || !everywhere) vocabulary.learn(literal(value, types[column] as Type));
  }
  const node = attacked && given.attackers.length === 0 ? random.pick(given.nodes) : undefined;
  return node === undefined ? given : { ...given, attackers: [{ node }] };
}

/** The seed sets each link's delay, and so the order of delivery. A slow link changes it more. */
export function withDelays(scenario: Scenario, random: Random): Scenario {
  if (random.chance(0.3)) return scenario;
  const [from, to] = random.some(random.pick(scenario.links ?? []) ?? scenario.nodes, 2);
  const free = !scenario.linkDelays.some((delay) => delay.from === from && delay.to === to);
  const slow =
    from && to && free && random.chance(0.3) ? [{ from, to, ms: random.pick([50, 150, 500]) as number }] : [];
  return { ...scenario, seed: random.between(1, 999), linkDelays: [...scenario.linkDelays, ...slow] };
}
