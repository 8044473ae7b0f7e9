// Hash sets and indexes of rows, laid out in typed arrays.
import type { Keep } from "./ids.ts";

/** A row is a run of integers: these fields, its columns, and two links for each index. A slot is its offset. */
export const CHAIN = 0;
export const FLAGS = 1;
/** How many derivations by maintained rules support the row. */
export const SUPPORTS = 2;
/** How many of those are no higher than the row, and so cannot rest on it. */
export const FOUNDED = 3;
export const HEIGHT = 4;
/** No support is higher than this. */
export const CEILING = 5;
/** The logical time of the event that stored the row; below 0 for a shared row. It identifies the row while it stays. */
export const TIME = 6;
/** When it last became visible or was refreshed, in the order of such changes. */
export const STAMP = 7;
export const COLUMNS = 8;

export function mix(hash: number, id: number): number {
  const product = Math.imul(hash ^ id, 0x9e3779b1);
  return product ^ (product >>> 15);
}

/**
 * The last step of a whole row's hash. Rows that differ only a little in their last column get near buckets, so a
 * burst of messages to one node stays in the cache.
 */
export function mixLast(hash: number, id: number): number {
  return mix(hash, id & ~0xffc) + ((id >> 2) & 0x3ff);
}

/** Doubly linked buckets of rows, by some of their columns. A bucket may also hold rows with other values. */
export class Index {
  readonly columns: readonly number[];
  /** Where in a row its link to the next one is. The link to the previous one follows. */
  readonly next: number;
  heads = new Int32Array(4);
  /** How many rows have been linked since a join last read it; -1 while it is not kept up. */
  idle = -1;
  private size = 0;

  constructor(columns: readonly number[], next: number) {
    this.columns = columns;
    this.next = next;
  }

  /** The first row of the bucket for the columns that start at `start`. */
  first(ids: Int32Array, start: number): number {
    return this.heads[this.bucket(ids, start)] as number;
  }

  /** Whether the row has the indexed columns that start at `start`. */
  agrees(data: Int32Array, slot: number, ids: Int32Array, start: number): boolean {
    for (const column of this.columns) if (data[slot + COLUMNS + column] !== ids[start + column]) return false;
    return true;
  }

  /** Empties it, and makes room for `count` rows. */
  reset(count: number): void {
    this.heads = new Int32Array(2 ** Math.ceil(Math.log2(count + 4)));
    this.size = 0;
  }

  link(data: Int32Array, slot: number): void {
    if (++this.size > this.heads.length) this.grow(data);
    this.push(data, slot);
  }

  unlink(data: Int32Array, slot: number): void {
    const after = data[slot + this.next] as number;
    const before = data[slot + this.next + 1] as number;
    if (before === 0) this.heads[this.bucket(data, slot + COLUMNS)] = after;
    else data[before + this.next] = after;
    if (after !== 0) data[after + this.next + 1] = before;
    this.size--;
  }

  private bucket(ids: Int32Array, start: number): number {
    const { columns } = this;
    let hash = 0;
    for (let at = 0; at < columns.length; at++) hash = mix(hash, ids[start + (columns[at] as number)] as number);
    return hash & (this.heads.length - 1);
  }

  private push(data: Int32Array, slot: number): void {
    const bucket = this.bucket(data, slot + COLUMNS);
    const first = this.heads[bucket] as number;
    data[slot + this.next] = first;
    data[slot + this.next + 1] = 0;
    if (first !== 0) data[first + this.next + 1] = slot;
    this.heads[bucket] = slot;
  }

  private grow(data: Int32Array): void {
    const old = this.heads;
    this.heads = new Int32Array(old.length * 4);
    for (let bucket = 0; bucket < old.length; bucket++) {
      for (let slot = old[bucket] as number; slot !== 0; ) {
        const after = data[slot + this.next] as number;
        this.push(data, slot);
        slot = after;
      }
    }
  }
}

/** Where the link of index number `position` lies in a row. */
export function linkOffset(arity: number, position: number): number {
  return COLUMNS + arity + 2 * position;
}

export const prefetchCount = 128;

/** A hash set of rows of ids. Slot 0 is no row. Adding a row may replace `data`. */
export class Rows {
  readonly arity: number;
  readonly indexes: readonly Index[];
  data: Int32Array;
  buckets = new Int32Array(4);
  size = 0;
  private readonly stride: number;
  private end: number;
  private firstFree = 0;
  private fetched: Int32Array | undefined = undefined;

  constructor(arity: number, indexes: readonly (readonly number[])[]) {
    this.arity = arity;
    this.indexes = indexes.map((columns, position) => new Index(columns, linkOffset(arity, position)));
    this.stride = linkOffset(arity, indexes.length);
    this.end = this.stride;
    this.data = new Int32Array(0);
  }

  /** The most rows that it has held at once. */
  get extent(): number {
    return this.end / this.stride - 1;
  }

  get(slot: number, field: number): number {
    return this.data[slot + field] as number;
  }

  find(ids: Int32Array, start: number = 0): number {
    const { data, arity } = this;
    let slot = this.buckets[this.bucket(ids, start)] as number;
    for (; slot !== 0; slot = data[slot + CHAIN] as number) {
      let column = 0;
      while (column < arity && data[slot + COLUMNS + column] === ids[start + column]) column++;
      if (column === arity) break;
    }
    return slot;
  }

  /**
   * Brings into the cache what `find` will read for `count` rows that lie `step` apart. Reads that do not wait for each
   * other overlap, and so cost a small part of the same reads in a chain.
   */
  prefetch(ids: Int32Array, start: number, step: number, count: number): void {
    const { buckets, data } = this;
    this.fetched ??= new Int32Array(prefetchCount);
    const { fetched } = this;
    for (let at = 0; at < count; at++) fetched[at] = this.bucket(ids, start + at * step);
    for (let at = 0; at < count; at++) fetched[at] = buckets[fetched[at] as number] as number;
    for (let depth = 0; depth < 2; depth++) {
      for (let at = 0; at < count; at++) {
        const slot = fetched[at] as number;
        const found = data[slot + COLUMNS] === ids[start + at * step];
        fetched[at] = (data[slot + CHAIN] as number) * (1 - Number(found));
      }
    }
  }

  /** The row must be new. It is in no index yet. */
  add(ids: Int32Array, start: number = 0): number {
    if (++this.size * 2 > this.buckets.length) this.rehash();
    const slot = this.allocate(ids, start);
    this.chain(slot);
    return slot;
  }

  remove(slot: number): void {
    const { data } = this;
    const bucket = this.bucket(data, slot + COLUMNS);
    let before = this.buckets[bucket] as number;
    if (before === slot) this.buckets[bucket] = data[slot + CHAIN] as number;
    else {
      while (data[before + CHAIN] !== slot) before = data[before + CHAIN] as number;
      data[before + CHAIN] = data[slot + CHAIN] as number;
    }
    this.size--;
    this.release(slot);
  }

  /** Room for a row that `find` does not see, such as an event. */
  allocate(ids: Int32Array, start: number): number {
    let slot = this.firstFree;
    if (slot !== 0) this.firstFree = this.data[slot + CHAIN] as number;
    else {
      slot = this.end;
      this.end += this.stride;
      if (this.end > this.data.length) this.enlarge();
    }
    const { data, arity } = this;
    for (let column = 0; column < arity; column++) data[slot + COLUMNS + column] = ids[start + column] as number;
    return slot;
  }

  release(slot: number): void {
    const { data } = this;
    for (let field = FLAGS; field < COLUMNS; field++) data[slot + field] = 0;
    data[slot + CHAIN] = this.firstFree;
    this.firstFree = slot;
  }

  /** The rows that have `flag`. */
  slotsWith(flag: number): number[] {
    const slots: number[] = [];
    for (let slot = this.stride; slot < this.end; slot += this.stride)
      if (this.get(slot, FLAGS) & flag) slots.push(slot);
    return slots;
  }

  /** Shows `keep` the columns of every row, also of those that have gone and left their slot unused. */
  holdings(keep: Keep): void {
    for (let slot = this.stride; slot < this.end; slot += this.stride)
      keep(this.data, slot + COLUMNS, slot + COLUMNS + this.arity);
  }

  private bucket(ids: Int32Array, start: number): number {
    let hash = 0;
    const last = start + this.arity - 1;
    for (let at = start; at < last; at++) hash = mix(hash, ids[at] as number);
    return mixLast(hash, ids[last] as number) & (this.buckets.length - 1);
  }

  private chain(slot: number): void {
    const bucket = this.bucket(this.data, slot + COLUMNS);
    this.data[slot + CHAIN] = this.buckets[bucket] as number;
    this.buckets[bucket] = slot;
  }

  private rehash(): void {
    const { buckets: old, data, stride } = this;
    this.buckets = new Int32Array(old.length * 4);
    // With no gaps and no strays, the rows can be read in order, which is far kinder to the cache.
    if (this.end === this.size * stride) {
      for (let slot = stride; slot < this.end; slot += stride) this.chain(slot);
      return;
    }
    for (let bucket = 0; bucket < old.length; bucket++) {
      for (let slot = old[bucket] as number; slot !== 0; ) {
        const after = data[slot + CHAIN] as number;
        this.chain(slot);
        slot = after;
      }
    }
  }

  private enlarge(): void {
    // A slot must fit in the 32 bits of a link.
    if (this.end >= 2 ** 30) throw new RangeError("a table is full");
    // Pages that are never touched cost nothing, so growing in large steps saves copying at no expense.
    const larger = new Int32Array(Math.max(this.stride * 8, Math.min(2 ** 30 + this.stride, this.end * 4)));
    larger.set(this.data);
    this.data = larger;
  }
}
