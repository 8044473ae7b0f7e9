import type { Implementation } from "../../core/builtins/builtin.ts";
import type { Program } from "../../core/program.ts";
import type { Term } from "../../core/term.ts";
import type { Type } from "../../core/type.ts";
import { type Row, type Value, ValuePool } from "../../core/value.ts";
import type { Arrival } from "../../dataplane/router/device.ts";
import { refuse, valueOrThrow } from "../../source/diagnostic.ts";
import type { Span } from "../../source/position.ts";
import { refuseFalseSender, refuseLateStatic } from "../scenario/arguments.ts";
import { typesInCommon } from "../scenario/attacker-types.ts";
import {
  type Action,
  defaultSeed,
  defaultTimedRunMs,
  type GivenTable,
  type Router,
  type Scenario,
} from "../scenario/scenario.ts";
import type { MarkListener, TraceHeader, TraceListener, TraceMark } from "../trace/event.ts";
import { ActionEvaluator } from "./action-row.ts";
import { attackerExecutable } from "./attacker-program.ts";
import { type CompiledProgram, compileBeside } from "./compile/program.ts";
import { fixRow, isStatic, rowsOf } from "./inputs.ts";
import { Knowledge, opaqueParts, termOf } from "./knowledge.ts";
import { Links } from "./links.ts";
import { type Outcome, outcomeOf, type Stats, stepAllowance } from "./outcome.ts";
import { canBeShared } from "./runtime/blueprint.ts";
import { Choices } from "./runtime/choices.ts";
import { Cryptography, seededScheme, symbolicScheme } from "./runtime/cryptography.ts";
import type { Ids, Keep } from "./runtime/ids.ts";
import type { ValueLimits } from "./runtime/limits.ts";
import { Machine } from "./runtime/machine.ts";
import { COLUMNS } from "./runtime/rows.ts";
import { everyNode, STORED, type Table } from "./runtime/table.ts";
import { GIVE, World } from "./runtime/world.ts";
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
  private readonly compiled: CompiledProgram;
  private readonly scenario: Scenario;
  private readonly world: World;
  private readonly wires: Wires;
  /** The honest nodes' first, then one for each program that attackers run. */
  private readonly machines = new Map<Program | "honest" | "silent", Machine>();
  private readonly programs = new Map<Machine, Program>();
  private readonly attackers = new Map<number, Knowledge>();
  private readonly confidential = new Set<string>();
  private readonly links: Links;
  private readonly choices: Choices | undefined;
  private readonly inherited: Ground["tables"];
  private readonly forgets: boolean;
  private readonly markListeners: MarkListener[] = [];
  /** The rows of static tables, which are put in place at the start. */
  private readonly fixed: Action[] = [];
  private inputs = 0;
  private lastAction = 0;
  private started = false;
  private halted: Outcome | undefined;
  /** What was thrown from the middle of a step, after which the network cannot go on. */
  private failure: unknown;

  constructor(compiled: CompiledProgram, scenario: Scenario, options: NetworkOptions = {}) {
    const { attackers, links, pki } = scenario;
    const { ground, valueLimits } = options;
    const nodes = ground ? scenario.nodes : [...new Set([...scenario.nodes, ...attackers.map(({ node }) => node)])];
    this.inherited = ground?.tables ?? new Map();
    this.choices = options.bestFirst ? new Choices() : undefined;
    this.forgets = options.forgets === true && !scenario.actions.some(({ kind }) => kind === "send");
    this.compiled = compiled;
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
    this.world.maxSteps = () => options.maxSteps ?? stepAllowance(this.inputs, this.world.timerFirings);
    this.links = ground?.links ?? new Links(this.world.ids, nodes, links);
    this.wires = new Wires(this.world, scenario, this.links, this.seed);
    this.wires.onLoss = () => this.mark("loss");
    this.wires.onIntercept = (node, table, ids, start) =>
      this.learn(node, table, this.world.ids.row(ids, start, table.arity));
    const honest = this.machineFor("honest");
    for (const node of this.links.nodes) this.wires.place(node, honest);
    for (const { node, runs } of attackers) {
      const id = this.world.ids.of(node);
      this.wires.place(id, this.machineFor(runs?.program ?? "silent"));
      this.attackers.set(id, new Knowledge(this.keyOf(node, "private"), this.confidential));
    }
    const publicKeys = pki
      .filter((relation) => canBeShared(honest.table(relation)?.plan.types ?? []))
      .map((relation) => ({ relation, rows: nodes.map((node) => [node, this.keyOf(node, "public")]) }));
    const shared = [...publicKeys, ...this.staticRowsForAll()];
    this.header = {
      nodes,
      attackers: attackers.map(({ node }) => node),
      ...(links && { links }),
      shared,
      marked: true,
    };
    if (ground === undefined) this.world.ids.pin();
    this.wires.schedule(0, () => this.start());
    for (const action of scenario.actions) this.schedule(action);
  }

  /** Puts a network's own static tables at the service of later ones. It has started, and had no attacker. */
  ground(wanted: readonly GivenTable[]): Ground {
    const { ids, time } = this.world;
    const honest = this.machineFor("honest");
    ids.pin();
    return {
      ids,
      time,
      links: this.links,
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
    const tables = [...this.machines.values()].flatMap((machine) => machine.tables.filter(({ traced }) => traced));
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
    const isFixed = !this.started && action.at === 0 && action.kind === "insert" && this.isStaticAtItsNode(action);
    if (isFixed) this.fixed.push(action);
    else this.wires.schedule(action.at, () => this.prepare(action)());
  }

  /** Does now what the scenario would do at this time. Throws an `InputError` for what its sender does not know. */
  perform(action: Action): void {
    if (!this.started) this.step();
    const change = this.prepare(action);
    this.guarded(() => {
      change();
      this.finish();
      this.markRest();
    });
  }

  /** In no particular order. A shared row is listed for each node. */
  rows(relation: string, node?: string): Row[] {
    const at = (node === undefined ? this.header.nodes : [node]).map((each) => this.world.ids.of(each));
    return [...this.machines.values()].flatMap((machine) => {
      const table = machine.table(relation);
      const nodes = new Set(at.filter((id) => this.wires.machineAt(id) === machine));
      return table === undefined ? [] : machine.rows(table, nodes);
    });
  }

  /** How many honest nodes hold a row of the relation. */
  holders(relation: string): number {
    const machine = this.machineFor("honest");
    const table = machine.table(relation) as Table;
    const seen = new Set(table.slotsWith(STORED).map((slot) => table.get(slot, COLUMNS)));
    const holds = (node: number): boolean => seen.has(table.home(node)) && this.wires.machineAt(node) === machine;
    return this.links.nodes.reduce((count, node) => count + Number(holds(node)), 0);
  }

  /** How many rows are stored, with each shared one counted once. */
  size(relation: string): number {
    const tables = [...this.machines.values()].flatMap((machine) => machine.table(relation) ?? []);
    return tables.reduce((sum, table, at) => sum + table.stored - (at > 0 ? table.sharedSlots.length : 0), 0);
  }

  /** The rows that an attacker has been given or sent, and the keys and seals that it can use. */
  knowledge(attacker: string): {
    readonly rows: Knowledge["rows"];
    readonly secrets: readonly { readonly value: string; readonly type: Type; readonly term: Term }[];
  } {
    const known = this.attackers.get(this.world.ids.of(attacker));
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

  private keyOf(node: string, half: "public" | "private"): string {
    return this.cryptography.keyOf(node, half) as string;
  }

  private machineFor(role: Program | "honest" | "silent"): Machine {
    const known = this.machines.get(role);
    if (known !== undefined) return known;
    const { compiled } = this;
    const own = typeof role === "string" ? undefined : compileBeside(compiled, role);
    const types = own === undefined ? new Map() : valueOrThrow(typesInCommon(compiled.program, own.program));
    const executable = role === "honest" ? compiled : attackerExecutable(compiled, own, types);
    const inherited =
      role === "honest" ? new Map([...this.inherited.values()].map((table) => [table.plan.name, table])) : undefined;
    const machine = new Machine(executable, this.world, this.wires, role === "honest", {
      choices: this.choices,
      inherited,
    });
    for (const table of machine.tables) table.traced = compiled.program.relations.has(table.plan.name);
    this.machines.set(role, machine);
    this.programs.set(machine, own?.program ?? compiled.program);
    return machine;
  }

  private missing(name: string): never {
    const span = [...this.programs.values()].map(({ functions }) => functions.get(name)?.span).find(Boolean);
    const hint = "give it a body, or supply it with --functions or the API's `functions` option";
    return refuse("missing-function", `the run needs the function ${name}, which has no body`, span, hint);
  }

  private defaultEnd(): number {
    const { until } = this.scenario;
    if (until !== undefined && (until > this.clock || !this.started)) return until;
    const endless = [...this.programs.values()].some(({ rules }) =>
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
        [...this.machines.values()].flatMap(({ tables }) => tables),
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
    for (const holder of [...this.machines.values(), this.wires.calendar]) holder.holdings(keep);
  }

  private finish(): void {
    for (const machine of this.machines.values()) machine.finish();
    if (this.started && this.choices?.isEmpty !== false) this.mark("pause");
  }

  private mark(mark: TraceMark): void {
    for (const listener of this.markListeners) listener(mark);
  }

  private markRest(): void {
    if (this.wires.inFlight === 0) this.mark("rest");
  }

  private evaluate(action: Action, knowledge?: Knowledge): Row {
    return new ActionEvaluator(this.compiled.program, this.world, action, knowledge).row();
  }

  private isStaticAtItsNode(action: Action): boolean {
    const [location] = action.args;
    const runs =
      location?.kind === "literal"
        ? this.scenario.attackers.find(({ node }) => node === location.value)?.runs
        : undefined;
    return isStatic(this.compiled.program, action) || (runs !== undefined && isStatic(runs.program, action));
  }

  private staticRowsForAll(): TraceHeader["shared"] {
    const { program } = this.compiled;
    const byRelation = new Map<string, Row[]>();
    const add = (relation: string, row: Row): void => {
      if (!byRelation.has(relation)) byRelation.set(relation, []);
      byRelation.get(relation)?.push(row.slice(1));
    };
    for (const table of this.scenario.tables) {
      if (table.everywhere && isStatic(program, table))
        for (const row of rowsOf(program, this.world, table)) add(table.relation, row);
    }
    for (const action of this.scenario.actions) {
      if (action.holders === "all" && isStatic(program, action)) add(action.relation, this.evaluate(action));
    }
    return [...byRelation].map(([relation, rows]) => ({ relation, rows }));
  }

  /** Static rows come first, then the rules that wait for no row, and then the other inputs. */
  private start(): void {
    const { header, scenario, world } = this;
    this.started = true;
    this.inputs += header.nodes.length;
    for (const { relation, rows } of header.shared) {
      for (const machine of this.machines.values()) {
        const table = machine.table(relation) as Table;
        if (!table.plan.static && !canBeShared(table.plan.types)) continue;
        for (const row of rows) fixRow(machine, table, world.ids.encode([0, ...row]).fill(everyNode, 0, 1));
      }
    }
    this.giveInputs(true);
    for (const action of this.fixed.splice(0)) this.prepare(action, true)();
    for (const router of scenario.routers) this.attach(router);
    for (const node of this.links.nodes) {
      const machine = this.wires.machineAt(node) as Machine;
      if (machine.needsStart) machine.start(node);
    }
    for (const { relation, rows } of header.shared) {
      for (const node of header.attackers) {
        if (this.machineAt(node).table(relation)?.sharedSlots.length === 0)
          for (const row of rows) this.give(relation, [node, ...row], false);
      }
    }
    this.giveInputs(false);
  }

  /** `early` chooses between the rows of static tables and the others. */
  private giveInputs(early: boolean): void {
    const { header, scenario } = this;
    const { program } = this.compiled;
    for (const relation of scenario.pki.filter((name) => !header.shared.some((each) => each.relation === name))) {
      for (const node of header.nodes) this.give(relation, [node, this.keyOf(node, "private")], early);
    }
    for (const table of scenario.tables) {
      const { relation, everywhere } = table;
      const isFixed = isStatic(program, table);
      if (everywhere && isFixed) continue;
      // The honest nodes have their rows of this table already, or get them in the other round.
      const isOnlyForAttackers = this.inherited.has(table) || isFixed !== early;
      const attackers = header.attackers.filter(
        (node) => (this.machineAt(node).table(relation)?.plan.static === true) === early,
      );
      if (isOnlyForAttackers && attackers.length === 0) continue;
      const rows =
        isOnlyForAttackers && !everywhere
          ? table.rows.filter((row) => attackers.includes(row[0] as string))
          : table.rows;
      for (const row of rowsOf(program, this.world, { ...table, rows })) {
        if (!everywhere) this.give(relation, row, early);
        else for (const node of header.nodes) this.give(relation, row.with(0, node), early);
      }
    }
  }

  private attach({ node, arrives, forwards, device }: Router): void {
    const { ids } = this.world;
    const machine = this.machineAt(node);
    const [question, answer] = [machine.table(arrives) as Table, machine.table(forwards) as Table];
    const id = ids.of(node);
    question.onArrival.push((at, slot) => {
      if (at !== id) return;
      const row = ids.row(question.data, slot + COLUMNS, question.arity);
      const decision = device(row.slice(1) as unknown as Arrival);
      if (decision !== undefined) machine.store.give(answer, ids.encode([...row, ...decision]), 0, { kind: "input" });
    });
  }

  private machineAt(node: Value | undefined, action?: Action): Machine {
    const machine = this.wires.machineAt(this.world.ids.of(node ?? null));
    if (machine !== undefined) return machine;
    const hint = "a network's nodes are those that its scenario or topology names";
    return refuse("unknown-node", `the network has no node ${JSON.stringify(node)}`, action?.span, hint);
  }

  /** With `early`, it gives the row only if its table is static at that node, or only if it is not. */
  private give(relation: string, row: Row, early?: boolean, span?: Span): void {
    const machine = this.machineAt(row[0]);
    const table = machine.table(relation) as Table;
    if (early !== undefined && early !== (table.plan.static === true)) return;
    const ids = this.world.ids.encode(row);
    this.inputs++;
    if (!machine.honest) this.learn(ids[0] as number, table, row);
    if (table.plan.static) fixRow(machine, table, ids, span);
    else machine.insert(table, ids);
  }

  private learn(node: number, { plan }: Table, row: Row): void {
    if (!this.forgets) this.attackers.get(node)?.learn(plan.name, plan.types, row);
  }

  /** Refuses a bad action before anything changes. */
  private prepare(action: Action, atStart: boolean = false): () => void {
    const { world, wires } = this;
    if (!atStart && action.kind !== "send" && this.isStaticAtItsNode(action)) refuseLateStatic(action);
    if (action.holders !== undefined) return this.prepareForMany(action, action.holders, atStart);
    const { relation, span } = action;
    const sender = action.kind === "send" ? world.ids.of(action.sender ?? null) : undefined;
    const knowledge = sender === undefined ? undefined : this.attackers.get(sender);
    if (sender !== undefined && knowledge === undefined) {
      return refuse("honest-sender", `${action.sender} is honest, and sends only what its rules derive`, span);
    }
    const row = this.evaluate(action, knowledge);
    const receiver = this.machineAt(row[0], action);
    const machine = sender === undefined ? receiver : (wires.machineAt(sender) as Machine);
    const table = machine.table(relation) as Table;
    const ids = world.ids.encode(row);
    if (action.kind === "insert") {
      const parts =
        this.attackers.size > 0 ? table.plan.types.flatMap((type, at) => opaqueParts(row[at] as Value, type)) : [];
      for (const { value } of parts) this.confidential.add(value);
      return () => this.give(relation, row, undefined, span);
    }
    const vouched = this.compiled.program.relations.get(relation)?.sender;
    if (sender !== undefined && vouched !== undefined && ids[vouched] !== sender) refuseFalseSender(action, vouched);
    this.inputs++;
    if (sender === undefined) return () => machine.delete(table, ids);
    const { recorder } = machine.store;
    return () => wires.send(GIVE, table, ids, sender, 0, recorder.arrival(table, ids, 0, sender, { kind: "derive" }));
  }

  private prepareForMany(action: Action, holders: NonNullable<Action["holders"]>, atStart: boolean): () => void {
    const { kind, relation, span } = action;
    if (holders === "all" && atStart) return () => {};
    const row = this.evaluate(action);
    return () => {
      for (const node of holders === "all" ? this.header.nodes : holders) {
        const machine = this.machineAt(node, action);
        if (kind === "insert") this.give(relation, row.with(0, node), undefined, span);
        else machine.delete(machine.table(relation) as Table, this.world.ids.encode(row.with(0, node)));
      }
    };
  }
}
