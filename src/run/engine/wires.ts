import { defaultDelay, type Scenario } from "../scenario/scenario.ts";
import { type Block, Calendar, type Moment } from "./calendar.ts";
import type { Links } from "./links.ts";
import type { Machine } from "./runtime/machine.ts";
import { mix, prefetchCount } from "./runtime/rows.ts";
import type { Table } from "./runtime/table.ts";
import { ACKNOWLEDGE, DELETE, RETRACT, scramble, type Transport, type World } from "./runtime/world.ts";

/** A message is these fields and then its row. An acknowledgement's row is its receiver alone. */
const OPERATION = 0;
const SENDER = 1;
const TABLE = 2;
const HEIGHT = 3;
const REFERENCE = 4;
const ROW = 5;

/** About as many rows as the processor's cache holds. */
const cachedRows = 1 << 13;

/** Prefetches the rows of the like messages that follow, and gives the place where those end. */
function warmUp(table: Table, items: Int32Array, first: number, end: number): number {
  const length = ROW + table.arity;
  let count = 0;
  for (let at = first; at < end && count < prefetchCount; at += length, count++) {
    if (items[at + TABLE] !== items[first + TABLE] || items[at + OPERATION] === ACKNOWLEDGE) break;
  }
  table.prefetch(items, first + ROW, length, count);
  return first + count * length;
}

function hashText(text: string, seed: number): number {
  let hash = seed;
  for (let at = 0; at < text.length; at++) hash = mix(hash, text.charCodeAt(at));
  return hash;
}

/** Carries messages between simulated nodes. Each direction of a link has one delay, so it keeps its order. */
export class Wires implements Transport {
  readonly calendar = new Calendar();
  /** Rows and deletions sent, retractions sent, and those messages that no honest node took or no link carried. */
  messages = 0;
  retractions = 0;
  refused = 0;
  undeliverable = 0;
  /** How many messages of any kind are on their way. */
  inFlight = 0;
  /** Told when something that an honest node sent will never arrive. */
  onLoss: () => void = () => {};
  /** Told of each row that reaches an attacker. */
  onIntercept: (node: number, table: Table, ids: Int32Array, start: number) => void = () => {};
  private readonly world: World;
  /** By a node's id without its tag. */
  private readonly machines: (Machine | undefined)[] = [];
  private readonly nameHashes: number[] = [];
  private readonly least: number;
  private readonly spread: number;
  private readonly linkDelays = new Map<string, number>();
  private readonly links: Links;
  private readonly receiver = new Int32Array(1);

  constructor(world: World, scenario: Scenario, links: Links, seed: number) {
    const { ids } = world;
    const { least, most } = scenario.delay ?? defaultDelay(scenario);
    this.world = world;
    this.links = links;
    for (const id of links.nodes) {
      while (this.machines.length <= id >> 2) {
        this.machines.push(undefined);
        this.nameHashes.push(0);
      }
      // From the name, so that adding a node changes no other link's delay.
      if (most > least) this.nameHashes[id >> 2] = hashText(ids.value(id) as string, scramble(seed, 2));
    }
    this.least = least;
    this.spread = most - least + 1;
    for (const { from, to, ms } of scenario.linkDelays) this.linkDelays.set(`${ids.of(from)} ${ids.of(to)}`, ms);
  }

  place(node: number, machine: Machine): void {
    this.machines[node >> 2] = machine;
  }

  machineAt(node: number): Machine | undefined {
    return this.machines[node >> 2];
  }

  neighbours(node: number): readonly number[] {
    return this.links.neighbours(node);
  }

  schedule(clock: number, task: () => void): void {
    this.calendar.at(clock).tasks.push(task);
  }

  send(operation: number, table: Table, row: Int32Array, from: number, height: number, reference: number): void {
    const to = row[0] as number;
    if (operation === RETRACT) this.retractions++;
    else this.messages++;
    if (this.machineAt(to) !== undefined && this.links.joins(from, to)) {
      this.post(operation, from, table.position, height, reference, row, row.length);
    } else if (operation !== RETRACT) {
      this.undeliverable++;
      if (this.machineAt(from)?.honest) this.onLoss();
    } else if (reference !== 0) this.acknowledge(to, from, reference);
  }

  acknowledge(from: number, to: number, wave: number): void {
    this.receiver[0] = to;
    this.post(ACKNOWLEDGE, from, 0, 0, wave, this.receiver, 1);
  }

  /** Hands each of the moment's messages to its node. */
  deliver({ blocks }: Moment): void {
    for (const block of blocks) {
      this.deliverBlock(block);
      this.calendar.recycle(block);
    }
  }

  private deliverBlock({ items, end }: Block): void {
    for (let at = 0, warmed = 0; at < end; ) {
      const operation = items[at + OPERATION] as number;
      const from = items[at + SENDER] as number;
      const reference = items[at + REFERENCE] as number;
      const to = items[at + ROW] as number;
      const receiver = this.machineAt(to) as Machine;
      this.inFlight--;
      if (operation === ACKNOWLEDGE) {
        receiver.acknowledged(reference);
        at += ROW + 1;
        continue;
      }
      const sender = this.machineAt(from) as Machine;
      const sent = sender.tables[items[at + TABLE] as number] as Table;
      const table =
        sender === receiver ? sent : sent.traced ? receiver.table(sent.plan.name) : privateTable(receiver, sent);
      if (
        table !== undefined &&
        receiver.accepts(operation, table) &&
        receiver.believes(table, items, at + ROW, from)
      ) {
        if (at >= warmed && table.size > cachedRows) warmed = warmUp(table, items, at, end);
        if (!receiver.honest && operation !== RETRACT && operation !== DELETE)
          this.onIntercept(to, table, items, at + ROW);
        receiver.receive(operation, table, items, at + ROW, from, items[at + HEIGHT] as number, reference);
      } else if (operation !== RETRACT) this.refused++;
      else if (reference !== 0) this.acknowledge(to, from, reference);
      at += ROW + sent.arity;
    }
  }

  private delay(from: number, to: number): number {
    const given = this.linkDelays.size > 0 ? this.linkDelays.get(`${from} ${to}`) : undefined;
    const hash = mix(mix(1, this.nameHashes[from >> 2] ?? 0), this.nameHashes[to >> 2] ?? 0);
    return given ?? this.least + ((hash >>> 2) % this.spread);
  }

  private post(
    operation: number,
    from: number,
    table: number,
    height: number,
    reference: number,
    row: Int32Array,
    arity: number,
  ): void {
    const block = this.calendar.room(this.world.clock + this.delay(from, row[0] as number), ROW + arity);
    const { items, end } = block;
    this.inFlight++;
    items[end + OPERATION] = operation;
    items[end + SENDER] = from;
    items[end + TABLE] = table;
    items[end + HEIGHT] = height;
    items[end + REFERENCE] = reference;
    for (let column = 0; column < arity; column++) items[end + ROW + column] = row[column] as number;
    block.end = end + ROW + arity;
  }
}

/** Attackers that run different programs can talk through a relation that both give the same columns. */
function privateTable(receiver: Machine, sent: Table): Table | undefined {
  const table = receiver.table(sent.plan.name);
  return table !== undefined && JSON.stringify(table.plan.types) === JSON.stringify(sent.plan.types)
    ? table
    : undefined;
}
