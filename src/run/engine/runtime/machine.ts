import type { Environment } from "../../../core/builtins/builtin.ts";
import { builtinNamed } from "../../../core/builtins/table.ts";
import { withoutDeepRecursion } from "../../../core/recursion.ts";
import { compareValues, type Row } from "../../../core/value.ts";
import type { Entry, Executable, Join, RulePlan, Schedule } from "./blueprint.ts";
import type { Choices } from "./choices.ts";
import { Gate } from "./gate.ts";
import { type Context, Head, type Sink, type Solution } from "./head.ts";
import type { Keep } from "./ids.ts";
import { MaintainedAggregate } from "./maintained-aggregate.ts";
import type { Reason } from "./recorder.ts";
import { RememberedSolutions } from "./remembered-solutions.ts";
import { COLUMNS, FLAGS, mix, mixLast, STAMP, TIME } from "./rows.ts";
import { LOST_ROW, NEW_ROW, Store } from "./store.ts";
import { everyNode, STORED, Table, VISIBLE } from "./table.ts";
import { TriggeredAggregate } from "./triggered-aggregate.ts";
import { DELETE, GIVE, RETRACT, SUPPORT, type Transport, type World } from "./world.ts";

const input: Reason = { kind: "input" };

export interface MachineOptions {
  readonly choices?: Choices | undefined;
  /** Static tables that an earlier machine of the same program has filled, by name. They are only read. */
  readonly inherited?: ReadonlyMap<string, Table> | undefined;
}

/** Runs one program for any number of nodes. A node's rules read only rows that are located at it. */
export class Machine implements Context {
  readonly world: World;
  readonly transport: Transport;
  readonly honest: boolean;
  readonly tables: readonly Table[];
  readonly store: Store;
  /** The node whose rule is running. Joins set it. */
  node = 0;
  private readonly byName: ReadonlyMap<string, Table>;
  /** The times of the checks on the way to the solution in hand. */
  private readonly checks: number[] = [];
  private readonly onStart: ((node: number) => void)[] = [];
  /** By rank. */
  private readonly deferred: (() => void)[][] = [];
  private deferredCount = 0;
  private readonly sinks: readonly Sink[];
  readonly choices: Choices | undefined;

  constructor(
    { blueprint, joins }: Executable,
    world: World,
    transport: Transport,
    honest: boolean,
    { choices, inherited }: MachineOptions = {},
  ) {
    this.choices = choices;
    this.world = world;
    this.transport = transport;
    this.honest = honest;
    this.tables = blueprint.tables.map(
      (plan, position) => inherited?.get(plan.name) ?? new Table(plan, position, world.ids),
    );
    this.byName = new Map(this.tables.map((table) => [table.plan.name, table]));
    this.store = new Store(this.tables, world, transport, () => this.settle());
    const environment = this.environment();
    const chains = blueprint.rules.map((rule) => this.sinksFor(rule));
    const sinks = chains.map(({ sink }) => sink);
    this.sinks = sinks;
    const linked = joins({
      machine: this,
      ids: world.ids,
      pool: world.pool,
      mix,
      mixLast,
      transport,
      tables: this.tables,
      checks: this.checks,
      sinks,
      gates: chains.map(({ gate }) => gate),
      compareValues,
      withoutDeepRecursion,
      solutions: blueprint.rules.map((rule) => this.solutionFor(rule)),
      constants: blueprint.constants,
      builtins: blueprint.builtins.map(({ name, types }) => builtinNamed(name).javascript(environment, types)),
      hostFunctions: blueprint.hostFunctions.map((name) => world.hostFunction(name)),
    });
    for (const [at, rule] of blueprint.rules.entries()) this.wire(rule, linked[at] as Join[], sinks[at] as Sink);
    for (const [at, { gate }] of chains.entries()) if (gate) gate.isClear = linked[at]?.at(-1) as Gate["isClear"];
  }

  /** Shows `keep` every id that it holds between steps. */
  holdings(keep: Keep): void {
    for (const holder of [...this.tables, ...this.sinks]) holder.holdings?.(keep);
  }

  /** Whether `start` has anything to do. */
  get needsStart(): boolean {
    return this.onStart.length > 0;
  }

  table(name: string): Table | undefined {
    return this.byName.get(name);
  }

  /** Fires the rules that wait for no row, and sets the timers. Shared and static rows must be in place, and no others. */
  start(node: number): void {
    for (const task of this.onStart) {
      task(node);
      this.store.propagate();
    }
    this.settle();
  }

  insert(table: Table, row: Int32Array): void {
    this.store.give(table, row, 0, input);
    this.settle();
  }

  delete(table: Table, row: Int32Array): void {
    this.store.takeBack(table, row);
    this.settle();
  }

  /** An honest node takes rows of `message` relations alone, and deletions only where its own program sends them. */
  accepts(operation: number, { plan }: Table): boolean {
    return !this.honest || (operation === DELETE ? plan.deletedRemotely : plan.kind === "message");
  }

  /** A row whose sender the network vouches for comes from that sender alone. */
  believes({ plan: { sender } }: Table, ids: Int32Array, start: number, from: number): boolean {
    return sender === undefined || ids[start + sender] === from;
  }

  /** Takes a message, as `Transport.send` was given it. Its row starts at `start`. */
  receive(
    operation: number,
    table: Table,
    ids: Int32Array,
    start: number,
    from: number,
    height: number,
    reference: number,
  ): void {
    const { store, world } = this;
    const reason: Reason | undefined =
      world.listener === undefined
        ? undefined
        : { kind: "receive", from: world.ids.value(from) as string, sent: reference };
    if (operation === RETRACT) {
      store.retract(table, ids, start, table.recursive ? height : 0, reason);
      store.drain();
      if (reference !== 0) store.waves.owe(ids[start] as number, from, reference);
    } else if (operation === DELETE) store.deleteKey(table, ids, start);
    else if (operation === GIVE || table.isEvent) store.give(table, ids, start, reason);
    else if (operation === SUPPORT) store.support(table, ids, start, table.recursive ? height : 0, reason);
    this.settle();
  }

  acknowledged(wave: number): void {
    this.store.waves.acknowledged(wave);
    this.settle();
  }

  defer(rank: number, task: () => void): void {
    while (this.deferred.length <= rank) this.deferred.push([]);
    this.deferred[rank]?.push(task);
    this.deferredCount++;
  }

  /** Ends a millisecond: aggregates choose among all that it brought. */
  finish(): void {
    if (this.choices !== undefined) this.settle();
    while (this.deferredCount > 0) {
      this.runDeferred();
      this.settle();
    }
  }

  /** The stored rows of a table at the given nodes. */
  rows(table: Table, nodes: ReadonlySet<number>): Row[] {
    const { ids } = this.world;
    const rowAt = (slot: number): Row => ids.row(table.data, slot + COLUMNS, table.arity);
    const rows = table
      .slotsWith(STORED)
      .filter((slot) => nodes.has(table.get(slot, COLUMNS)))
      .map(rowAt);
    for (const node of nodes) {
      if (table.home(node) === everyNode)
        for (const slot of table.sharedSlots) rows.push(rowAt(slot).with(0, ids.value(node)));
    }
    return rows;
  }

  private settle(): void {
    const { store } = this;
    store.propagate();
    while (!store.triggers.isEmpty) this.fireTrigger();
  }

  private runDeferred(): void {
    while (this.deferredCount > 0) {
      const rank = this.deferred.findIndex((tasks) => tasks.length > 0);
      const tasks = this.deferred[rank] as (() => void)[];
      this.deferred[rank] = [];
      this.deferredCount -= tasks.length;
      for (const task of tasks) {
        task();
        this.store.propagate();
      }
    }
  }

  /** Each rule sees what the rules before it did to the tables, with all that maintained rules make of it. */
  private fireTrigger(): void {
    const { triggers } = this.store;
    const table = this.tables[triggers.take()] as Table;
    const slot = triggers.take();
    const kind = triggers.take();
    const stamp = triggers.take();
    for (const fire of kind === LOST_ROW ? table.onRemoval : table.onArrival) {
      this.runDeferred();
      if (kind === NEW_ROW && (table.get(slot, STAMP) !== stamp || (table.get(slot, FLAGS) & VISIBLE) === 0)) break;
      fire(table.get(slot, COLUMNS), slot);
      this.store.propagate();
    }
    if (kind !== NEW_ROW) table.release(slot);
  }

  private solutionFor({ head, sources, gate }: RulePlan): Solution {
    const row = new Int32Array((this.tables[head] as Table).arity);
    return {
      node: 0,
      height: 0,
      row,
      times: new Int32Array(sources.length),
      shared: new Int32Array(gate?.width ?? 0),
      checks: this.checks,
    };
  }

  private sinksFor(rule: RulePlan): { sink: Sink; gate: Gate | undefined } {
    const { aggregate } = rule;
    let sink: Sink = new Head(this, rule);
    if (aggregate !== undefined) {
      sink = new (rule.maintained ? MaintainedAggregate : TriggeredAggregate)(this, rule, aggregate, sink);
    }
    const gate = rule.gate && new Gate(this, rule, rule.gate, sink);
    return { sink: rule.remembered ? new RememberedSolutions(this, rule, gate ?? sink) : (gate ?? sink), gate };
  }

  private wire(rule: RulePlan, joins: readonly Join[], sink: Sink): void {
    const joinOn = (on: Entry["on"]): Join | undefined => joins[rule.entries.findIndex((entry) => entry.on === on)];
    const empty = joinOn("empty");
    for (const [at, entry] of rule.entries.entries()) {
      const join = joins[at] as Join;
      const fire = (node: number, slot: number): void => {
        join(node, slot, 1);
        if (sink instanceof TriggeredAggregate) sink.finish(empty && (() => empty(node, slot, 1)));
      };
      if (entry.on === "timer") this.onStart.push((node) => this.startTimer(node, entry.schedule, fire));
      else if (entry.on === "node") this.onStart.push((node) => this.holdsAtStart(rule) && fire(node, 0));
      else if (entry.on !== "empty") {
        const table = this.tables[entry.table] as Table;
        if (!rule.maintained) (entry.on === "removed" ? table.onRemoval : table.onArrival).push(fire);
        else if (sink instanceof RememberedSolutions) table.dependents.push(remembering(sink, table, join));
        else table.dependents.push(join);
      }
    }
    if (!(sink instanceof RememberedSolutions)) return;
    const whole = joinOn("node") as Join;
    for (const source of rule.sources.filter(({ kind }) => kind === "lookup")) {
      const table = this.tables[source.table] as Table;
      if (table.plan.static) continue;
      table.dependents.push(
        remembering(sink, table, () => {}),
        (node) => sink.revisit(node, whole),
      );
    }
  }

  /** Whether the body needs no row but shared and static ones, whose arrival nothing announces. */
  private holdsAtStart({ sources }: RulePlan): boolean {
    return sources.every(
      ({ kind, table }) =>
        kind === "neighbour" || this.tables[table]?.plan.static || this.tables[table]?.sharedSlots.length,
    );
  }

  private startTimer(node: number, schedule: Schedule, fire: (node: number, nonce: number) => void): void {
    const { world, transport } = this;
    const jitter = schedule.jitterMs > 0 ? (world.random() / 2 ** 31) * schedule.jitterMs : 0;
    const first = world.clock + schedule.delayMs + jitter;
    let fired = 0;
    const ring = (): void => {
      world.step();
      if (schedule.periodMs >= 1) world.timerFirings++;
      if (++fired !== schedule.count) transport.schedule(Math.floor(first + fired * schedule.periodMs), ring);
      this.runDeferred();
      this.settle();
      fire(node, world.ids.of(world.random()));
      this.settle();
    };
    transport.schedule(Math.floor(first), ring);
  }

  private environment(): Environment {
    const { world, checks } = this;
    const { cryptography, ids } = world;
    return {
      pool: world.pool,
      onLargeInteger: world.onLargeInteger,
      now: () => world.clock,
      random: () => world.random(),
      seal: (check, type, message, key) => cryptography.seal(check, type, message, key),
      keyOf: (owner, half) =>
        half === "public" || owner === ids.value(this.node) ? cryptography.keyOf(owner, half) : undefined,
      check: (kind, type, message, seal, key) => {
        if (!cryptography.check(kind, type, message, seal, key)) return false;
        if (this.store.retracting || !this.honest) return true;
        const time = ++world.time;
        world.checks++;
        checks.push(time);
        const node = ids.value(this.node) as string;
        world.listener?.({ kind, time, clock: world.clock, node, type, message, seal, key });
        return true;
      },
    };
  }
}

/** Joins a row that comes, and forgets the solutions of one that goes. */
function remembering(memory: RememberedSolutions, table: Table, join: Join): Join {
  return (node, slot, sign) => (sign > 0 ? join(node, slot, 1) : memory.forget(node, table.get(slot, TIME)));
}
