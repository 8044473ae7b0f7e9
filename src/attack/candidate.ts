import { relationOf } from "../core/program.ts";
import type { Term } from "../core/term.ts";
import type { Type } from "../core/type.ts";
import type { Row, Value } from "../core/value.ts";
import { isWritable } from "../run/engine/knowledge.ts";
import type { Network } from "../run/engine/network.ts";
import type { Monitor } from "../run/monitor/monitor.ts";
import type { MonitorReport } from "../run/monitor/report.ts";
import { type Action, emptyScenario, type Scenario } from "../run/scenario/scenario.ts";
import { InputError } from "../source/diagnostic.ts";
import type { Random } from "../source/random.ts";
import { emptyDraft, type Situation, type Style } from "./moves/draft.ts";
import { Vocabulary } from "./moves/vocabulary.ts";
import { walkFrom } from "./moves/walk.ts";
import { type Fact, literal, nodeTerm } from "./solve/terms.ts";
import { Values } from "./solve/values.ts";
import { monitored, type Target } from "./target.ts";

/** A made-up network has some of these honest nodes, and one attacker. */
export const madeUp = { honest: ["a", "b", "c", "d"], attacker: "m" } as const;
/** How often the attackers of one candidate act. */
export const mostMoves = 8;

const settlingMs = 200;
const factsSampled = 40;

/** The scenario that gives a run, and what the monitor says of it. */
interface Played {
  readonly scenario: Scenario;
  readonly report: MonitorReport;
}

/** One run, in which the attackers choose each move from the state that their earlier moves brought about. */
export class Candidate {
  /** The rules that fired at honest nodes. */
  readonly fired = new Set<string>();
  private readonly target: Target;
  private readonly random: Random;
  private readonly start: Scenario;
  private readonly network: Network;
  private readonly monitor: Monitor;
  private readonly values: Values;
  private readonly vocabulary = new Vocabulary();
  private readonly added: Action[] = [];
  private readonly style: Style;
  private readonly patienceMs: number;
  private reasoning = 0;

  constructor(target: Target, random: Random) {
    this.target = target;
    this.random = random;
    this.patienceMs = random.pick(target.waits) ?? 0;
    for (const term of target.literals) this.vocabulary.learn(term);
    this.start = this.withDelays(target.given ? this.adopt(target.given) : this.makeUp());
    ({ network: this.network, monitor: this.monitor } = monitored(target, this.start));
    this.values = new Values(this.network);
    const { nodes, attackers } = this.network.header;
    const leaning = (): number => random.pick([0.2, 0.6, 0.9]) as number;
    const victim = nodeTerm(random.pick(nodes.filter((node) => !attackers.includes(node))) ?? "");
    this.style = { victim, focus: leaning(), curiosity: leaning(), thrift: leaning(), mimicry: leaning() };
    this.network.listen((event) => {
      if (event.kind === "derive" && event.rule && !attackers.includes(event.node)) this.fired.add(event.rule);
    });
  }

  get steps(): number {
    const { nodes, steps } = this.network.stats;
    return nodes + steps + this.reasoning;
  }

  get messagesSent(): number {
    return this.added.filter(({ kind }) => kind === "send").length;
  }

  /** None if a send of the user's scenario names a seal that, in this run, has not come in time. */
  play(): Played | undefined {
    try {
      return this.playOut();
    } catch (thrown) {
      if (isImpossibleMove(thrown)) return undefined;
      throw thrown;
    }
  }

  private playOut(): Played {
    const { random, network, start } = this;
    network.run(0);
    for (let count = random.between(0, 5); count > 0; count--) this.addInputs();
    for (let count = random.between(1, mostMoves); count > 0; count--) {
      this.wait();
      if (random.chance(0.2)) this.changeInputs();
      this.attack();
    }
    if (random.chance(0.3)) {
      this.wait();
      this.addInputs();
    }
    const last = start.actions.reduce((latest, { at }) => Math.max(latest, at), network.clock);
    const outcome = network.run(start.until ?? last + 10 * settlingMs + 2 * this.patienceMs);
    // A run that does not settle is cut short, so that its replay ends too.
    const until = outcome.kind === "rest" ? start.until : Math.max(0, network.clock - Number(outcome.kind === "limit"));
    const scenario = { ...start, ...(until !== undefined && { until }), actions: [...start.actions, ...this.added] };
    return { scenario, report: this.monitor.report({ limit: 0 }) };
  }

  private makeUp(): Scenario {
    const { keys } = this.target;
    const nodes = [...madeUp.honest.slice(0, this.random.pick([2, 2, 3, 3, 4])), madeUp.attacker];
    const fillers = new Map<Type, Term | undefined>();
    const actions = keys.rows(nodes, ({ columns }, column) => {
      const { type } = columns[column] as { type: Type };
      if (!fillers.has(type)) fillers.set(type, this.vocabulary.some(type, 1, this.random)[0]);
      return fillers.get(type);
    });
    return { ...emptyScenario, nodes, attackers: [{ node: madeUp.attacker }], pki: keys.pki, actions };
  }

  /** A scenario that names no attacker lets each node be it in turn. */
  private adopt(given: Scenario): Scenario {
    const { random, vocabulary } = this;
    for (let count = 0; count < factsSampled; count++) {
      for (const arg of random.pick(given.actions)?.args ?? []) vocabulary.learn(arg);
      const { rows = [], types = [] } = random.pick(given.tables) ?? {};
      for (const [column, value] of (random.pick(rows) ?? []).entries())
        vocabulary.learn(literal(value, types[column] as Type));
    }
    const node = given.attackers.length === 0 ? random.pick(given.nodes) : undefined;
    return node === undefined ? given : { ...given, attackers: [{ node }] };
  }

  /** The seed sets each link's delay, and so the order of delivery. A slow link changes it more. */
  private withDelays(scenario: Scenario): Scenario {
    const { random } = this;
    if (random.chance(0.3)) return scenario;
    const [from, to] = random.some(random.pick(scenario.links ?? []) ?? scenario.nodes, 2);
    const free = !scenario.linkDelays.some((delay) => delay.from === from && delay.to === to);
    const slow =
      from && to && free && random.chance(0.3) ? [{ from, to, ms: random.pick([50, 150, 500]) as number }] : [];
    return { ...scenario, seed: random.between(1, 999), linkDelays: [...scenario.linkDelays, ...slow] };
  }

  /** Mostly until the network has settled; else a moment, to race the messages in flight, or up to some coming event. */
  private wait(): void {
    const { random, network, start } = this;
    const now = network.clock;
    const settled = now - (now % 100) + settlingMs;
    const coming = random.pick(start.actions.filter(({ at }) => at > settled));
    const choices = [now + random.between(0, 30), settled, settled, settled + this.patienceMs];
    const time = coming && random.chance(0.3) ? coming.at + random.between(-50, 50) : (random.pick(choices) as number);
    network.run(Math.max(now, Math.min(time, start.until ?? time)));
  }

  private changeInputs(): void {
    const input = this.random.pick(this.added.filter(({ kind }) => kind === "insert"));
    const kept = input && relationOf(this.target.program, input.relation).storage.kind !== "event";
    if (kept && this.random.chance(0.4)) this.perform({ ...input, kind: "delete" });
    else this.addInputs();
  }

  private addInputs(): void {
    this.walk(this.random.pick([...this.target.inventable]), undefined);
  }

  private attack(): void {
    this.walk(this.random.pick(this.target.messages), this.random.pick(this.network.header.attackers));
  }

  private walk(relation: string | undefined, sender: string | undefined): void {
    if (relation === undefined || this.network.outcome.kind === "limit") return;
    const draft = emptyDraft(this.situation(sender), this.random);
    const found = walkFrom(draft, relation);
    this.reasoning += draft.bindings.steps;
    if (!found) return;
    const written = ({ relation, args }: Fact): Fact => {
      const whole = args.map((arg) => draft.bindings.whole(arg));
      for (const arg of whole) this.vocabulary.learn(arg);
      return { relation, args: whole.map((arg) => this.values.written(arg)) };
    };
    for (const fact of draft.inputs) this.perform({ kind: "insert", ...written(fact) });
    for (const fact of draft.messages) this.perform({ kind: "send", sender, ...written(fact) });
  }

  /** Each action has a millisecond to itself, so that a replay, which takes those of one moment together, is the same. */
  private perform(step: Omit<Action, "at">): void {
    const action = { ...step, at: this.network.clock + 1 };
    if (action.at > (this.start.until ?? action.at) || !action.args.every(isWritable)) return;
    this.network.run(action.at);
    try {
      this.network.perform(action);
      this.added.push(action);
    } catch (thrown) {
      if (!isImpossibleMove(thrown)) throw thrown;
    }
  }

  private situation(sender: string | undefined): Situation {
    const { network, values, vocabulary, target } = this;
    const { nodes, attackers } = network.header;
    const honest = nodes.filter((node) => !attackers.includes(node));
    const known = new Map<string, Term[][]>();
    const rows = (relation: string, node: string): Term[][] => {
      const key = `${relation} ${node}`;
      if (!known.has(key))
        known.set(
          key,
          network.rows(relation, node).map((row) => this.termsOf(relation, row)),
        );
      return known.get(key) as Term[][];
    };
    const { program, inventable } = target;
    const attacker = sender === undefined ? undefined : this.attacker(sender, honest);
    return {
      program,
      values,
      vocabulary,
      nodes: nodes.map(nodeTerm),
      honest: honest.map(nodeTerm),
      attackers: attackers.map(nodeTerm),
      style: this.style,
      attacker,
      inventable,
      rows,
    };
  }

  private attacker(sender: string, honest: readonly string[]): Situation["attacker"] {
    const { rows, secrets } = this.network.knowledge(sender);
    for (const { relation, row } of this.random.some(rows, 8))
      for (const term of this.termsOf(relation, row)) this.vocabulary.learn(term);
    const neighbours = this.start.links?.filter((link) => link.includes(sender)).flat();
    return {
      node: nodeTerm(sender),
      reaches: honest.filter((node) => neighbours?.includes(node) ?? true).map(nodeTerm),
      secrets: secrets.map(({ value, type }) => this.values.termOf(value, type)),
    };
  }

  private termsOf(relation: string, row: Row): Term[] {
    const columns = this.target.program.relations.get(relation)?.columns ?? [];
    return columns.map(({ type }, column) => this.values.termOf(row[column] as Value, type));
  }
}

/** The engine has the last word on what an attacker can send. */
export function isImpossibleMove(thrown: unknown): boolean {
  return (
    thrown instanceof InputError &&
    thrown.diagnostics.every(({ code }) => ["unknown-to-attacker", "no-value", "unknown-node"].includes(code))
  );
}
