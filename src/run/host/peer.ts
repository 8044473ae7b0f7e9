// What a compiled node keeps about each node that it talks to.
import type { Keep } from "../engine/runtime/ids.ts";
import type { Table } from "../engine/runtime/table.ts";

export interface Support {
  readonly table: Table;
  readonly row: Int32Array;
  readonly height: number;
}

/** Things that may be there several times. */
class Bag<T> {
  private readonly entries = new Map<string | number, { readonly item: T; count: number }>();
  private readonly keyOf: (item: T) => string | number;

  constructor(keyOf: (item: T) => string | number) {
    this.keyOf = keyOf;
  }

  add(item: T): void {
    const entry = this.entries.get(this.keyOf(item));
    if (entry === undefined) this.entries.set(this.keyOf(item), { item, count: 1 });
    else entry.count++;
  }

  /** Whether it was there. */
  remove(item: T): boolean {
    const entry = this.entries.get(this.keyOf(item));
    if (entry !== undefined && --entry.count === 0) this.entries.delete(this.keyOf(item));
    return entry !== undefined;
  }

  items(): T[] {
    return [...this.entries.values()].flatMap(({ item, count }) => new Array<T>(count).fill(item));
  }

  takeAll(): T[] {
    const items = this.items();
    this.entries.clear();
    return items;
  }
}

function supportKey({ table, row, height }: Support): string {
  return `${table.position} ${height} ${row.join()}`;
}

/** A message that has been checked, and waits for its turn. */
export interface Arrival {
  readonly row?: Int32Array;
  effect(): void;
}

/** How far ahead of a missing message others are kept. */
const reorderWindow = 1 << 16;

/** One node's dealings with another. A peer can take back only what it gave, and acknowledge only what it was asked. */
export class Peer {
  connected = true;
  /** The sequence number of the last message sent. */
  sent = 0;
  readonly supportsFrom = new Bag(supportKey);
  readonly supportsTo = new Bag(supportKey);
  /** The waves that wait for this peer. */
  readonly awaited = new Bag((wave: number) => wave);
  /** The peer's waves that wait for this node. */
  readonly owed = new Bag((wave: number) => wave);
  private taken = 0;
  private readonly early = new Map<number, Arrival>();

  hasRoomFor(sequence: number): boolean {
    return sequence <= this.taken + reorderWindow;
  }

  /** Runs the effects of the messages once each, in the order in which they were sent. */
  arrive(sequence: number, arrival: Arrival): void {
    if (sequence > this.taken && !this.early.has(sequence)) this.early.set(sequence, arrival);
    for (let next = this.early.get(this.taken + 1); next !== undefined; next = this.early.get(this.taken + 1)) {
      this.early.delete(++this.taken);
      next.effect();
    }
  }

  holdings(keep: Keep): void {
    for (const { row } of [...this.supportsFrom.items(), ...this.supportsTo.items(), ...this.early.values()])
      keep(row ?? []);
  }

  hangUp(): void {
    this.connected = false;
    this.sent = 0;
    this.taken = 0;
    this.early.clear();
    this.owed.takeAll();
  }
}
