import { Cell, compareValues, type List, type Value, type ValuePool } from "../../../core/value.ts";
import { Ids } from "../runtime/ids.ts";
import { defaultValueLimits } from "../runtime/limits.ts";
import { mix } from "../runtime/rows.ts";
import { grown, Unsweepable } from "./log.ts";

/** Where the parts of a cell stand in `parts`, counted from its id. */
export const HEAD = -2;
export const TAIL = -1;
const LENGTH = 0;
const NEXT = 1;

const mostParts = 2 ** 27;

function isCell(id: number): boolean {
  return (id & 3) === 2;
}

/**
 * Ids whose cells are four integers in one array, so that a sweep builds and matches lists without making an object or
 * reading a string. A cell becomes a `Cell` only for a function that needs one.
 */
export class FlatIds extends Ids {
  /** Making a cell may replace it. */
  parts: Int32Array = new Int32Array(64);
  readonly nil: number;
  private buckets: Int32Array = new Int32Array(16);
  private nextCell = 2;
  private firstPassingCell = 2;
  /** Each way between a cell's id and its `Cell`, for this run. */
  private readonly objects = new Map<number, Cell>();
  private readonly flattened = new Map<Cell, number>();

  /** The nodes take the first ids, so that arrays can be indexed by them. */
  constructor(pool: ValuePool, nodes: readonly string[]) {
    super(pool, defaultValueLimits);
    for (const node of nodes) super.of(node);
    this.nil = super.of(null);
  }

  cons(head: number, tail: number): number {
    const { parts, buckets } = this;
    const bucket = this.bucketOf(head, tail);
    for (let id = buckets[bucket] as number; id !== 0; id = parts[id + NEXT] as number)
      if (parts[id + HEAD] === head && parts[id + TAIL] === tail) return id;
    const id = this.nextCell;
    parts[id + HEAD] = head;
    parts[id + TAIL] = tail;
    parts[id + LENGTH] = this.lengthOf(tail) + 1;
    parts[id + NEXT] = buckets[bucket] as number;
    buckets[bucket] = id;
    this.nextCell += 4;
    if (this.nextCell > parts.length) this.makeRoom();
    return id;
  }

  lengthOf(list: number): number {
    return list === this.nil ? 0 : (this.parts[list + LENGTH] as number);
  }

  override of(value: Value): number {
    return value instanceof Cell ? this.flatten(value) : super.of(value);
  }

  override value(id: number): Value {
    return isCell(id) ? this.inflate(id) : super.value(id);
  }

  override compare(left: number, right: number): number {
    const { parts } = this;
    let a = left;
    let b = right;
    while (a !== b && isCell(a) && isCell(b)) {
      const at = parts[a + HEAD] === parts[b + HEAD] ? TAIL : HEAD;
      a = parts[a + at] as number;
      b = parts[b + at] as number;
    }
    return a & b & 1 ? a - b : compareValues(this.value(a), this.value(b));
  }

  override leading(id: number, position: 0 | 1): Value | undefined {
    if (!isCell(id)) return super.leading(id, position);
    const cell = position === 0 ? id : (this.parts[id + TAIL] as number);
    const item = isCell(cell) ? (this.parts[cell + HEAD] as number) : cell;
    return isCell(item) ? undefined : super.value(item);
  }

  override pin(): void {
    super.pin();
    this.firstPassingCell = this.nextCell;
  }

  /** Whether the id means the same in every later run. */
  isLasting(id: number): boolean {
    return isCell(id) ? id < this.firstPassingCell : (id & 1) === 1 || id >> 2 < this.pinned.scalars;
  }

  /** Drops the cells that are not pinned. Each is the first of its bucket once the newer ones have gone. */
  dropCells(): void {
    const { parts, buckets } = this;
    for (let id = this.nextCell - 4; id >= this.firstPassingCell; id -= 4)
      buckets[this.bucketOf(parts[id + HEAD] as number, parts[id + TAIL] as number)] = parts[id + NEXT] as number;
    this.nextCell = this.firstPassingCell;
    this.objects.clear();
    this.flattened.clear();
  }

  private bucketOf(head: number, tail: number): number {
    return mix(mix(0, head), tail) & (this.buckets.length - 1);
  }

  private makeRoom(): void {
    if (this.parts.length >= mostParts) throw new Unsweepable("the lists keep growing");
    this.parts = grown(this.parts, 2 * this.parts.length);
    this.buckets = new Int32Array(this.parts.length / 4);
    const { parts, buckets } = this;
    for (let id = 2; id < this.nextCell; id += 4) {
      const bucket = this.bucketOf(parts[id + HEAD] as number, parts[id + TAIL] as number);
      parts[id + NEXT] = buckets[bucket] as number;
      buckets[bucket] = id;
    }
  }

  private flatten(list: Cell): number {
    const fresh: Cell[] = [];
    let rest: List = list;
    for (; rest !== null && !this.flattened.has(rest); rest = rest.tail) fresh.push(rest);
    const known = rest === null ? this.nil : (this.flattened.get(rest) as number);
    return fresh.reduceRight((tail, cell) => this.pair(this.cons(this.of(cell.head), tail), cell), known);
  }

  private inflate(list: number): List {
    const fresh: number[] = [];
    let rest = list;
    for (; rest !== this.nil && !this.objects.has(rest); rest = this.parts[rest + TAIL] as number) fresh.push(rest);
    let cell = this.objects.get(rest) ?? null;
    for (const id of fresh.reverse()) {
      cell = this.pool.cons(this.value(this.parts[id + HEAD] as number), cell);
      this.pair(id, cell);
    }
    return cell;
  }

  private pair(id: number, cell: Cell): number {
    this.objects.set(id, cell);
    this.flattened.set(cell, id);
    return id;
  }
}
