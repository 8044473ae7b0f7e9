// A simulated network: its clock, and what can be asked of it.
import type { Implementation } from "../../core/builtins/builtin.ts";
import type { Term } from "../../core/term.ts";
import type { Type } from "../../core/type.ts";
import { type Row, type Value, ValuePool } from "../../core/value.ts";
import { refuse } from "../../source/diagnostic.ts";
import { type Action, defaultSeed, defaultTimedRunMs, type GivenTable, type Scenario } from "../scenario/scenario.ts";
import type { MarkListener, TraceHeader, TraceListener, TraceMark } from "../trace/event.ts";
import { isStaticAtItsNode, prepareAction } from "./actions.ts";
import type { CompiledProgram } from "./compile/program.ts";
import { type Knowledge, termOf } from "./knowledge.ts";
import { Links } from "./links.ts";
import { Nodes } from "./nodes.ts";
import { headerOf, open } from "./opening.ts";
import { type Outcome, outcomeOf, type Stats, stepAllowance } from "./outcome.ts";
import { Choices } from "./runtime/choices.ts";
import { Cryptography, seededScheme, symbolicScheme } from "./runtime/cryptography.ts";
import type { Ids, Keep } from "./runtime/ids.ts";
import type { ValueLimits } from "./runtime/limits.ts";
import type { Table } from "./runtime/table.ts";
import { World } from "./runtime/world.ts";
import { Wires } from "./wires.ts";

export interface NetworkOptions {
  /** Overrides the scenario's. */
  readonly seed?: number | undefined;
  readonly crypto?: "symbolic" | "real" | undefined;
  readonly pool?: ValuePool | undefined;
  /** The program's functions that have no body. */
  readonly functions?: ReadonlyMap<string, Implementation> | undefined;
  /** The default grows with the inputs: see `stepAllowance`. */
  readonly maxSteps?: number | undefined;
  readonly maxBytes?: number | undefined;
  readonly valueLimits?: ValueLimits | undefined;
  /** Nothing outside holds the run's values or asks what its attackers know, so what no table holds may be dropped. */
  readonly forgets?: boolean | undefined;
  /** Only the state at rest matters, so aggregates wait until no message is on its way, and then choose best first. */
  readonly bestFirst?: boolean | undefined;
  /** From an earlier network on the same pool, nodes and links. */
  readonly ground?: Ground | undefined;
}

/** What a network has built that others can use as it is. */
export interface Ground {
  readonly ids: Ids;
  readonly links: Links;
  /** Static tables that hold the rows of one given table, at every node, and no others. */
  readonly tables: ReadonlyMap<GivenTable, Table>;
  /** Later than the times of their rows. */
  readonly time: number;
}

/** A simulated network. The same program, scenario and seed give the same events. */
export class Network {
  readonly header: TraceHeader;
  readonly pool: ValuePool;
  readonly cryptography: Cryptography;
  readonly seed: number;
  private readonly scenario: Scenario;
  private readonly world: World;
  private readonly wires: Wires;
  private readonly nodes: Nodes;
  private readonly choices: Choices | undefined;
  private readonly forgets: boolean;
  private readonly markListeners: MarkListener[] = [];
  /** The rows of static tables, which are put in place at the start. */
  private readonly fixed: Action[] = [];
  private lastAction = 0;
  private started = false;
  private halted: Outcome | undefined;
  /** What was thrown from the middle of a step, after which the network cannot go on. */
  private failure: unknown;

  constructor(compiled: CompiledProgram, scenario: Scenario, options: NetworkOptions = {}) {
    const { attackers } = scenario;
    const { ground, valueLimits } = options;
    const names = ground ? scenario.nodes : [...new Set([...scenario.nodes, ...attackers.map(({ node }) => node)])];
    const inherited: Ground["tables"] = ground?.tables ?? new Map();
    this.choices = options.bestFirst ? new Choices() : undefined;
    this.forgets = options.forgets === true && !scenario.actions.some(({ kind }) => kind === "send");
    this.scenario = scenario;
    this.seed = options.seed ?? scenario.seed ?? defaultSeed;
    this.pool = options.pool ?? new ValuePool();
    this.cryptography = new Cryptography(options.crypto === "real" ? seededScheme(this.seed) : symbolicScheme);
    const hostFunction = (name: string): Implementation => options.functions?.get(name) ?? (() => this.missing(name));
    this.world = new World({
      pool: this.pool,
      cryptography: this.cryptography,
      seed: this.seed,
      hostFunction,
      valueLimits,
      ids: ground?.ids,
    });
    this.world.time = ground?.time ?? 0;
    this.world.maxBytes = options.maxBytes ?? Number.POSITIVE_INFINITY;
    this.world.maxSteps = () => options.maxSteps ?? stepAllowance(this.nodes.inputs, this.world.timerFirings);
    const links = ground?.links ?? new Links(this.world.ids, names, scenario.links);
    this.wires = new Wires(this.world, scenario, links, this.seed);
    this.wires.onLoss = () => this.mark("loss");
    const { world, wires, choices, forgets } = this;
    const tables = new Map([...inherited.values()].map((table) => [table.plan.name, table]));
    this.nodes = new Nodes(compiled, scenario, { world, wires, links }, { choices, forgets, inherited: tables });
    this.header = headerOf(this.nodes, names);
    if (ground === undefined) world.ids.pin();
    wires.schedule(0, () => {
      this.started = true;
      open(this.nodes, { header: this.header, fixed: this.fixed.splice(0), inherited });
    });
    for (const action of scenario.actions) this.schedule(action);
  }

  /** Puts a network's own static tables at the service of later ones. It has started, and had no attacker. */
  ground(wanted: readonly GivenTable[]): Ground {
    const { ids, time } = this.world;
    const { honest, links } = this.nodes;
    ids.pin();
    return {
      ids,
      time,
      links,
      tables: new Map(wanted.map((given) => [given, honest.table(given.relation) as Table])),
    };
  }

  /** Simulated milliseconds. */
  get clock(): number {
    return this.world.clock;
  }

  get stats(): Stats {
    const { messages, retractions, refused, undeliverable } = this.wires;
    const { clock, time, steps, checks } = this.world;
    const tables = this.nodes.machines.flatMap((machine) => machine.tables.filter(({ traced }) => traced));
    const rows = tables.reduce((sum, { stored }) => sum + stored, 0);
    const nodes = this.header.nodes.length;
    return {
      nodes,
      clock,
      events: time,
      steps,
      messages,
      retractions,
      refused,
      undeliverable,
      verifications: checks,
      rows,
    };
  }

  /** Call it before anything happens. */
  listen(listener: TraceListener, onMark?: MarkListener): void {
    if (onMark !== undefined) this.markListeners.push(onMark);
    const earlier = this.world.listener;
    const both: TraceListener = (event) => {
      earlier?.(event);
      listener(event);
    };
    this.world.listener = earlier === undefined ? listener : both;
  }

  /** Plays every millisecond up to and including `untilMs`, and leaves the clock there. */
  run(untilMs?: number): Outcome {
    const { calendar } = this.wires;
    const end = untilMs ?? this.defaultEnd();
    this.guarded(() => {
      while (calendar.next !== undefined && calendar.next <= end) this.play(calendar.next);
      if (untilMs !== undefined || calendar.next !== undefined) this.world.clock = Math.max(this.world.clock, end);
    });
    return this.outcome;
  }

  /** Plays the next millisecond in which something happens. */
  step(): Outcome {
    const { next } = this.wires.calendar;
    if (next !== undefined) this.guarded(() => this.play(next));
    return this.outcome;
  }

  get outcome(): Outcome {
    return this.halted ?? { kind: this.wires.calendar.next === undefined ? "rest" : "until" };
  }

  /** Adds an action whose time has yet to come. */
  schedule(action: Action): void {
    this.lastAction = Math.max(this.lastAction, action.at);
    const isFixed =
      !this.started && action.at === 0 && action.kind === "insert" && isStaticAtItsNode(this.nodes, action);
    if (isFixed) this.fixed.push(action);
    else this.wires.schedule(action.at, () => prepareAction(this.nodes, action)());
  }

  /** Does now what the scenario would do at this time. Throws an `InputError` for what its sender does not know. */
  perform(action: Action): void {
    if (!this.started) this.step();
    const change = prepareAction(this.nodes, action);
    this.guarded(() => {
      change();
      this.finish();
      this.markRest();
    });
  }

  /** In no particular order. A shared row is listed for each node. */
  rows(relation: string, node?: string): Row[] {
    return this.nodes.rows(relation, node === undefined ? this.header.nodes : [node]);
  }

  /** How many honest nodes hold a row of the relation. */
  holders(relation: string): number {
    return this.nodes.holders(relation);
  }

  /** How many rows are stored, with each shared one counted once. */
  size(relation: string): number {
    return this.nodes.size(relation);
  }

  /** The rows that an attacker has been given or sent, and the keys and seals that it can use. */
  knowledge(attacker: string): {
    readonly rows: Knowledge["rows"];
    readonly secrets: readonly { readonly value: string; readonly type: Type; readonly term: Term }[];
  } {
    const known = this.nodes.attackers.get(this.world.ids.of(attacker));
    const secrets = [...(known?.secrets ?? [])].map(([value, type]) => ({
      value,
      type,
      term: this.termOf(value, type),
    }));
    return { rows: known?.rows ?? [], secrets };
  }

  termOf(value: Value, type: Type): Term {
    return termOf(this.cryptography, value, type);
  }

  private missing(name: string): never {
    const span = this.nodes.programs.map(({ functions }) => functions.get(name)?.span).find(Boolean);
    const hint = "give it a body, or supply it with --functions or the API's `functions` option";
    return refuse("missing-function", `the run needs the function ${name}, which has no body`, span, hint);
  }

  private defaultEnd(): number {
    const { until } = this.scenario;
    if (until !== undefined && (until > this.clock || !this.started)) return until;
    const endless = this.nodes.programs.some(({ rules }) =>
      rules.some(({ body }) => body.some((element) => element.kind === "timer" && element.count === 0)),
    );
    if (!endless) return Number.POSITIVE_INFINITY;
    return Math.max(this.lastAction, this.clock) + defaultTimedRunMs;
  }

  private guarded(work: () => void): void {
    if (this.failure !== undefined) throw this.failure;
    if (this.halted !== undefined) return;
    try {
      work();
    } catch (thrown) {
      this.halted = outcomeOf(
        thrown,
        this.world,
        this.nodes.machines.flatMap(({ tables }) => tables),
      );
      if (this.halted !== undefined) return;
      this.failure = thrown;
      throw thrown;
    }
  }

  private play(clock: number): void {
    const { wires } = this;
    const moment = wires.calendar.at(clock);
    this.world.clock = clock;
    wires.deliver(moment);
    this.finish();
    // A timer may add a task to the moment in hand.
    while (moment.tasks.length > 0) {
      for (const task of moment.tasks.splice(0)) task();
      this.finish();
    }
    wires.calendar.dismiss(moment);
    while (this.choices?.isEmpty === false && wires.inFlight === 0) {
      this.choices.makeBest();
      this.finish();
    }
    this.markRest();
    if (this.forgets) this.world.collect((keep) => this.holdings(keep));
  }

  private holdings(keep: Keep): void {
    for (const holder of [...this.nodes.machines, this.wires.calendar]) holder.holdings(keep);
  }

  private finish(): void {
    for (const machine of this.nodes.machines) machine.finish();
    if (this.started && this.choices?.isEmpty !== false) this.mark("pause");
  }

  private mark(mark: TraceMark): void {
    for (const listener of this.markListeners) listener(mark);
  }

  private markRest(): void {
    if (this.wires.inFlight === 0) this.mark("rest");
  }
}
