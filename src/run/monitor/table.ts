import { Cell, type Row, type Value } from "../../core/value.ts";

const chunkBits = 12;
const chunkMask = (1 << chunkBits) - 1;

/** Each entry holds these, and then its columns. */
const TIME = 0;
const ORIGIN = 1;
const CAUSES = 2;
const COLUMNS = 3;

/** The entries that agree on some columns, in order of time. A chain may also hold others, and ends at -1. */
export interface Index {
  readonly columns: readonly number[];
  readonly buckets: Int32Array;
  readonly next: Int32Array;
}

/**
 * A log of events of one kind, in order of time. Column 0 is the node, and the others are the row. The values lie in
 * flat chunks: millions of event objects would cost the garbage collector more than the run itself.
 */
export class Table {
  size = 0;
  readonly width: number;
  private readonly stride: number;
  private readonly chunks: Value[][] = [];
  /** For each entry that has causes, their number and then their times. */
  private readonly causes: number[] = [0];
  private readonly indexes = new Map<string, Index>();
  private repeats: Uint8Array | undefined;

  constructor(rowLength: number) {
    this.width = rowLength + 1;
    this.stride = COLUMNS + this.width;
  }

  /** `origin` is the rule of a derived row, or the sender of a received one. */
  add(time: number, node: string, row: Row, origin: string | null, causes: readonly number[] | undefined): void {
    const place = this.size++ & chunkMask;
    // The first chunk grows as it fills, so that a short run stays cheap.
    if (place === 0) this.chunks.push(this.size === 1 ? [] : new Array(this.stride << chunkBits));
    const chunk = this.chunks[this.chunks.length - 1] as Value[];
    let at = place * this.stride;
    chunk[at++] = time;
    chunk[at++] = origin;
    chunk[at++] = causes === undefined ? 0 : this.causes.length;
    chunk[at++] = node;
    for (let column = 0; column < row.length; column++) chunk[at++] = row[column] as Value;
    if (causes !== undefined) {
      this.causes.push(causes.length);
      for (const cause of causes) this.causes.push(cause);
    }
    if (this.repeats !== undefined) {
      this.repeats = undefined;
      this.indexes.clear();
    }
  }

  /** For tight loops: column `c` of an entry is `chunkOf(entry)[startOf(entry) + c]`. */
  chunkOf(entry: number): readonly Value[] {
    return this.chunks[entry >> chunkBits] as Value[];
  }

  startOf(entry: number): number {
    return (entry & chunkMask) * this.stride + COLUMNS;
  }

  private field(entry: number, field: number): Value {
    return (this.chunks[entry >> chunkBits] as Value[])[(entry & chunkMask) * this.stride + field] as Value;
  }

  time(entry: number): number {
    return this.field(entry, TIME) as number;
  }

  value(entry: number, column: number): Value {
    return this.field(entry, COLUMNS + column);
  }

  row(entry: number): Row {
    return Array.from({ length: this.width - 1 }, (_, column) => this.value(entry, column + 1));
  }

  origin(entry: number): string | null {
    return this.field(entry, ORIGIN) as string | null;
  }

  causesOf(entry: number): number[] {
    const start = this.field(entry, CAUSES) as number;
    return this.causes.slice(start + 1, start + 1 + (this.causes[start] as number));
  }

  /** The entry of that time, or -1. */
  at(time: number): number {
    let [low, high] = [0, this.size];
    while (low < high) {
      const middle = (low + high) >>> 1;
      if (this.time(middle) < time) low = middle + 1;
      else high = middle;
    }
    return low < this.size && this.time(low) === time ? low : -1;
  }

  /** Made when first needed. It leaves out repeats: atoms are cumulative, so only the first time matters. */
  index(columns: readonly number[], name: string = columns.join()): Index {
    let index = this.indexes.get(name);
    if (index !== undefined) return index;
    const repeats = this.repeats ?? this.findRepeats();
    index = this.indexes.get(name) ?? this.emptyIndex(columns);
    if (columns.length === this.width) return index;
    const { buckets, next } = index;
    for (let entry = this.size - 1; entry >= 0; entry--) {
      if (repeats[entry] === 1) continue;
      const bucket = this.hashOfEntry(entry, columns) & (buckets.length - 1);
      next[entry] = buckets[bucket] as number;
      buckets[bucket] = entry;
    }
    this.indexes.set(name, index);
    return index;
  }

  /** The start of the chain for the values that `keys` has at the index's columns. */
  first({ columns, buckets }: Index, keys: readonly unknown[]): number {
    let hash = 0;
    for (let at = 0; at < columns.length; at++) hash = mix(hash, keys[columns[at] as number] as Value);
    return buckets[hash & (buckets.length - 1)] as number;
  }

  /** The first entry that has exactly these columns, or -1. */
  find(keys: readonly Value[]): number {
    const index = this.index(keys.map((_, column) => column));
    let entry = this.first(index, keys);
    while (entry !== -1 && keys.some((key, column) => key !== this.value(entry, column))) {
      entry = index.next[entry] as number;
    }
    return entry;
  }

  /** Builds the index on all columns as it goes. */
  private findRepeats(): Uint8Array {
    const repeats = new Uint8Array(this.size);
    const index = this.emptyIndex(Array.from({ length: this.width }, (_, column) => column));
    const { columns, buckets, next } = index;
    for (let entry = 0; entry < this.size; entry++) {
      const bucket = this.hashOfEntry(entry, columns) & (buckets.length - 1);
      let last = -1;
      let other = buckets[bucket] as number;
      for (; other !== -1 && !this.same(entry, other); other = next[other] as number) last = other;
      if (other !== -1) repeats[entry] = 1;
      else if (last === -1) buckets[bucket] = entry;
      else next[last] = entry;
    }
    this.indexes.set(columns.join(), index);
    this.repeats = repeats;
    return repeats;
  }

  private same(entry: number, other: number): boolean {
    for (let column = this.width - 1; column >= 0; column--) {
      if (this.value(entry, column) !== this.value(other, column)) return false;
    }
    return true;
  }

  private emptyIndex(columns: readonly number[]): Index {
    const buckets = new Int32Array(1 << (33 - Math.clz32(this.size))).fill(-1);
    return { columns, buckets, next: new Int32Array(this.size).fill(-1) };
  }

  private hashOfEntry(entry: number, columns: readonly number[]): number {
    let hash = 0;
    for (let at = 0; at < columns.length; at++) hash = mix(hash, this.value(entry, columns[at] as number));
    return hash;
  }
}

function mix(hash: number, value: Value): number {
  const mixed = Math.imul(hash ^ hashOf(value), 0x9e3779b1);
  return mixed ^ (mixed >>> 15);
}

function hashOf(value: Value): number {
  if (value instanceof Cell) return value.id;
  if (typeof value === "string") {
    let hash = value.length;
    for (let at = 0; at < value.length; at++) hash = Math.imul(hash, 0x01000193) ^ value.charCodeAt(at);
    return hash;
  }
  if (typeof value === "number") return value ^ (value / 0x100000000) ^ ((value % 1) * 0x40000000);
  return typeof value === "bigint" ? Number(value % 0x7fffffffn) : Number(value);
}
