// One run, in which each move is chosen from the state that the earlier ones brought about.
import { type Relation, type Rule, relationOf } from "../core/program.ts";
import type { Term } from "../core/term.ts";
import type { Type } from "../core/type.ts";
import type { Random } from "../source/random.ts";
import type { Budget } from "./budget.ts";
import { LiveRun, type Step } from "./live-run.ts";
import { aimAtGoal, aimAtRule } from "./moves/aim.ts";
import { castOf, type Draft, drafted, type Move, type Situation, type Style } from "./moves/draft.ts";
import { Vocabulary } from "./moves/vocabulary.ts";
import { walkFrom } from "./moves/walk.ts";
import type { Played } from "./play.ts";
import { adopt, makeUp, withDelays } from "./setting.ts";
import { type Fact, factKey, literal, nodeTerm } from "./solve/terms.ts";
import { isSmallTerm } from "./solve/values.ts";
import { isLarge, type Target } from "./target.ts";

/** The honest nodes of a made-up network, the most groups of inputs that it starts with, and the most moves. */
export interface Size {
  readonly honest: number;
  readonly inputs: number;
  readonly moves: number;
}

export const mostMoves = 8;

/** From the smallest up. */
export const sizes: readonly Size[] = [
  { honest: 1, inputs: 1, moves: 1 },
  { honest: 2, inputs: 1, moves: 1 },
  { honest: 3, inputs: 1, moves: 2 },
  { honest: 2, inputs: 3, moves: 4 },
  { honest: 2, inputs: 5, moves: mostMoves },
  { honest: 3, inputs: 5, moves: mostMoves },
  { honest: 3, inputs: 5, moves: mostMoves },
  { honest: 4, inputs: 5, moves: mostMoves },
];

const settlingMs = 200;
/** Time for one message to arrive, or for two in turn. */
const briefMs = [20, 20, 40];
const draftsPerMove = 4;
/** Listing this many nodes or rows for a move costs about one step. */
const itemsPerStep = 10;

export class Candidate {
  private readonly target: Target;
  private readonly random: Random;
  private readonly size: Size;
  private readonly budget: Budget;
  /** The rules to aim at. */
  private readonly rules: readonly Rule[];
  private readonly vocabulary = new Vocabulary();
  private readonly run: LiveRun;
  private readonly cast: ReturnType<typeof castOf>;
  private readonly style: Style;
  private readonly patienceMs: number;
  /** How often a move works back from a claim, and how often an input is withdrawn. */
  private aim: number;
  private readonly churn: number;
  /** A row about two nodes comes and goes with its mirror image, as links do. */
  private readonly isSymmetric: boolean;
  /** The first inputs are there at time 0, for the timers that fire once. */
  private readonly startsReady: boolean;
  /** It ends soon after its first moves, before most of a large network has had anything to do. */
  private readonly isBrief: boolean;

  constructor(target: Target, random: Random, size: Size, budget: Budget, rules: readonly Rule[] = []) {
    const { given, hasAttackers, messages, inventable, churnsGiven, waits } = target;
    const { vocabulary } = this;
    this.target = target;
    this.random = random;
    this.size = size;
    this.budget = budget;
    this.rules = rules;
    this.patienceMs = random.pick(waits) ?? 0;
    for (const term of target.literals) vocabulary.learn(term);
    const canBePeaceful = given ? churnsGiven : inventable.size > 0;
    const attacked = hasAttackers && !(canBePeaceful && random.chance(messages.length > 0 ? 0.25 : 0.7));
    const setting = given
      ? adopt(given, attacked, vocabulary, random)
      : makeUp(target, size.honest, attacked, vocabulary, random);
    this.run = new LiveRun(target, withDelays(setting, random), budget);
    this.cast = castOf(this.run.network.header);
    const leaning = (): number => random.pick([0.2, 0.6, 0.9]) as number;
    const victim = random.pick(this.cast.honest) ?? nodeTerm("");
    const isLawful = random.chance(0.7);
    this.style = { victim, isLawful, focus: leaning(), curiosity: leaning(), thrift: leaning(), mimicry: leaning() };
    this.aim = random.pick([0, 0.2, 0.7]) as number;
    this.churn = random.pick(churnsGiven || !attacked ? [0.2, 0.5] : [0.05, 0.1]) as number;
    this.isBrief = isLarge(target) && (2 * target.usualSteps > budget.steps - budget.spent || random.chance(0.75));
    this.isSymmetric = random.chance(0.3);
    this.startsReady = waits.length > 1 && random.chance(0.6);
  }

  /** None if the user's scenario cannot be played in this setting. */
  play(): Played | undefined {
    const { random, run, size } = this;
    run.advance(0);
    const attackers = this.target.messages.length > 0 ? run.network.header.attackers : [];
    if (this.isBrief) {
      for (let count = size.moves; count > 0; count--)
        if (attackers.length > 0) this.move(random.pick(attackers));
        else this.toggleInput();
      return run.finishAt(run.network.clock + (random.pick(briefMs) as number));
    }
    for (let count = random.between(0, size.inputs); count > 0; count--) this.move(undefined, this.startsReady);
    for (let count = random.between(1, size.moves); count > 0; count--) {
      this.wait();
      const withdraws = random.chance(this.churn) && this.toggleInput();
      if (attackers.length > 0 && random.chance(0.12)) this.move(undefined);
      if (attackers.length > 0 || !withdraws) this.move(random.pick(attackers));
    }
    if (size.moves > 1 && random.chance(0.3)) {
      this.wait();
      if (!(random.chance(2 * this.churn) && this.toggleInput())) this.move(undefined);
    }
    return run.finish(this.patienceMs);
  }

  /** Mostly until the network has settled; else a moment, to race the messages in flight, or up to some coming event. */
  private wait(): void {
    const { random, run } = this;
    const now = run.network.clock;
    const settled = now - (now % 100) + settlingMs;
    const coming = random.pick(run.start.actions.filter(({ at }) => at > settled));
    const choices = [now + random.between(0, 30), settled, settled, settled + this.patienceMs];
    run.advance(coming && random.chance(0.3) ? coming.at + random.between(-50, 50) : (random.pick(choices) as number));
  }

  /** Withdraws an input, or gives again one that was withdrawn. False if there is none. */
  private toggleInput(): boolean {
    const { random, run, target } = this;
    const changes = ({ relation }: { relation: string }): boolean => {
      const { kind, storage, static: isStatic, columns } = relationOf(target.program, relation);
      const isKey = columns.some(({ type }) => type.kind === "key");
      return kind === "input" && storage.kind !== "event" && !isStatic && !isKey;
    };
    const isOurs = target.churnsGiven || !target.given;
    const actions = [...(isOurs ? run.start.actions : []), ...run.added].filter(
      (each) => !each.holders && changes(each),
    );
    const table = isOurs
      ? random.pick(run.start.tables.filter((each) => !each.everywhere && changes(each)))
      : undefined;
    const row = table && (actions.length === 0 || random.chance(0.5)) ? random.pick(table.rows) : undefined;
    const fact: Fact | undefined =
      table && row
        ? { relation: table.relation, args: row.map((value, at) => literal(value, table.types[at] as Type)) }
        : random.pick(actions);
    if (!fact?.args.every(isSmallTerm)) return false;
    const last = run.added.findLast((action) => factKey(action) === factKey(fact));
    const kind = last?.kind === "delete" ? "insert" : "delete";
    run.perform(this.mirrored({ kind, relation: fact.relation, args: fact.args }));
    return true;
  }

  private mirrored(step: Step): Step[] {
    const [here, ...rest] = step.args as [Term, ...Term[]];
    const column = rest.findIndex(({ type }) => type.kind === "node");
    const { storage } = relationOf(this.target.program, step.relation);
    if (!this.isSymmetric || column === -1 || storage.kind === "event") return [step];
    const mirror = { ...step, args: [rest[column] as Term, ...rest.with(column, here)] };
    // The user's network gets no row that it never had.
    const isNew =
      this.target.given && step.kind === "insert" && !this.run.added.some((each) => factKey(each) === factKey(mirror));
    return isNew || factKey(mirror) === factKey(step) ? [step] : [step, mirror];
  }

  /** Without a sender, the move is of inputs alone. */
  private move(sender: string | undefined, atStart: boolean = false): void {
    const { run, target, budget } = this;
    if (run.network.outcome.kind === "limit" || budget.isSpent) return;
    if (sender === undefined && target.inventable.size === 0) return;
    const situation = this.situation(sender);
    let found: Move | undefined;
    for (let count = 0; count < draftsPerMove && found === undefined; count++) {
      found = drafted(situation, this.random, budget, (draft) => this.build(draft, count === 0));
      if (found && this.isRepeat(found) && this.random.chance(0.7)) found = undefined;
    }
    if (found === undefined) return;
    for (const { args } of [...found.inputs, ...found.messages]) for (const arg of args) this.vocabulary.learn(arg);
    const declared = ({ relation }: Fact): Relation => relationOf(target.program, relation);
    const isEvent = (fact: Fact): boolean => declared(fact).storage.kind === "event";
    const isEarly = (fact: Fact): boolean => declared(fact).static === true || (atStart && !isEvent(fact));
    const inputs = found.inputs.map((fact): Step => ({ kind: "insert", ...fact }));
    if (!run.backdate(inputs.filter(isEarly).flatMap((step) => this.mirrored(step)))) return;
    const later = [
      ...inputs.filter((step) => !isEarly(step)),
      ...found.messages.map((fact): Step => ({ kind: "send", sender, ...fact })),
    ];
    // An event is gone by the time that a later row comes, so the rows go first.
    for (const step of [...later.filter((each) => !isEvent(each)), ...later.filter(isEvent)])
      run.perform(step.kind === "send" ? [step] : this.mirrored(step));
  }

  /** To do the same again matters only now and then, as in a replay. */
  private isRepeat({ inputs, messages }: Move): boolean {
    const done = new Set(this.run.added.map(factKey));
    return [...inputs, ...messages].every((fact) => done.has(factKey(fact)));
  }

  /** To aim costs most when it fails, so a run in which it does aims less from then on. */
  private build(draft: Draft, mayAim: boolean): boolean {
    const { random, target, run } = this;
    const wanted = mayAim && random.chance(0.5) ? random.pick(this.rules) : undefined;
    if (wanted) return aimAtRule(draft, wanted);
    if (mayAim && random.chance(this.aim)) {
      const rule = random.chance(0.4)
        ? random.pick(target.program.rules.filter(({ name }) => !run.fired.has(name)))
        : undefined;
      const goal = random.pick(target.goals);
      if (rule ? aimAtRule(draft, rule) : goal && aimAtGoal(draft, goal)) return true;
      this.aim /= 2;
      return false;
    }
    return walkFrom(draft, random.pick(draft.situation.attacker ? target.messages : [...target.inventable]) as string);
  }

  private situation(sender: string | undefined): Situation {
    const { run, vocabulary, style, cast, budget } = this;
    const { program, inventable, assumptions } = this.target;
    const known = new Map<string, Term[][]>();
    const rows = (relation: string, node: string): Term[][] => {
      const key = `${relation} ${node}`;
      if (!known.has(key)) {
        const stored = run.network.rows(relation, node);
        budget.spend(Math.floor(stored.length / itemsPerStep));
        known.set(key, run.termsOf(relation, stored));
      }
      return known.get(key) as Term[][];
    };
    budget.spend(Math.floor(cast.nodes.length / itemsPerStep));
    const attacker = sender === undefined ? undefined : this.attacker(sender);
    return { program, values: run.values, vocabulary, ...cast, style, attacker, inventable, assumptions, rows };
  }

  private attacker(sender: string): Situation["attacker"] {
    const { run, cast } = this;
    const { rows, secrets } = run.network.knowledge(sender);
    for (const { relation, row } of this.random.some(rows, 8))
      for (const term of run.termsOf(relation, [row]).flat()) this.vocabulary.learn(term);
    const neighbours = run.start.links?.filter((link) => link.includes(sender)).flat();
    const { attackers } = run.network.header;
    return {
      node: nodeTerm(sender),
      reaches: neighbours?.filter((node) => !attackers.includes(node)).map(nodeTerm) ?? cast.honest,
      secrets: secrets.map(({ value, type }) => run.values.termOf(value, type)),
    };
  }
}
