import { Cell, compareValues, type Row, type Value, type ValuePool } from "../../../core/value.ts";
import { LimitReached, type ValueLimits } from "./limits.ts";

/** Takes numbers that may be ids. One that is not keeps a value for longer, and does no other harm. */
export type Keep = (ids: ArrayLike<number>, start?: number, end?: number) => void;

/**
 * Gives each value a 32-bit number, so that tables and messages can live in typed arrays, where they cost the garbage
 * collector nothing. The low bits say what it is: `x1` a small integer, `10` a cell, `00` any other scalar.
 */
export class Ids {
  /** Id 0 is no value: it is the location of shared rows. */
  private readonly scalars: Value[] = [null];
  private readonly scalarIds = new Map<Value, number>();
  private readonly gaps: number[] = [];
  protected readonly pool: ValuePool;
  private readonly cells: ValuePool["cells"];
  private readonly limits: ValueLimits;
  /** The scalars and cells below these are never dropped. */
  protected pinned = { scalars: 1, cells: 0 };

  constructor(pool: ValuePool, limits: ValueLimits) {
    this.pool = pool;
    this.cells = pool.cells;
    this.limits = limits;
  }

  /** How many values it holds. */
  get size(): number {
    return this.scalarIds.size + this.pool.size;
  }

  /** Keeps every value so far for good. */
  pin(): void {
    this.pinned = { scalars: this.scalars.length, cells: this.cells.length };
  }

  /** Drops each value that is not pinned, and that `holdings` does not show. Gives the number of ids that it showed. */
  collect(holdings: (keep: Keep) => void): number {
    const { scalars, cells, pinned } = this;
    const [liveScalars, liveCells] = [new Uint8Array(scalars.length), new Uint8Array(cells.length)];
    const reached: (Value | undefined)[] = [];
    let shown = 0;
    holdings((ids, start = 0, end = ids.length) => {
      shown += end - start;
      for (let at = start; at < end; at++) {
        const id = ids[at] as number;
        if (id < 0 || id & 1) continue;
        if (id & 2) reached.push(cells[id >> 2]);
        else liveScalars[id >> 2] = 1;
        while (reached.length > 0) {
          const cell = reached.pop();
          if (!(cell instanceof Cell) || liveCells[cell.id] === 1) continue;
          liveCells[cell.id] = 1;
          reached.push(cell.tail, cell.head);
        }
      }
    });
    for (let at = cells.length - 1; at >= pinned.cells; at--) {
      const cell = cells[at];
      if (cell !== undefined && liveCells[at] === 0) this.pool.drop(cell);
    }
    for (const [value, id] of this.scalarIds.size >= pinned.scalars ? this.scalarIds : []) {
      if (id >> 2 < pinned.scalars || liveScalars[id >> 2] === 1) continue;
      this.scalarIds.delete(value);
      scalars[id >> 2] = null;
      this.gaps.push(id);
    }
    return shown;
  }

  /** None if the value has no id yet. */
  known(scalar: string): number | undefined {
    return this.scalarIds.get(scalar);
  }

  of(value: Value): number {
    if (typeof value === "object" && value !== null) {
      const { listLength, depth } = this.limits;
      if (value.length > listLength) throw new LimitReached("memory", `a list of more than ${listLength} items`);
      if (value.depth > depth) throw new LimitReached("memory", `a value that is nested more than ${depth} deep`);
      return (value.id << 2) | 2;
    }
    if (typeof value === "number" && (value << 1) >> 1 === value) return (value << 1) | 1;
    let id = this.scalarIds.get(value);
    if (id === undefined) {
      id = this.gaps.pop() ?? this.scalars.length << 2;
      this.scalarIds.set(value, id);
      this.scalars[id >> 2] = value;
    }
    return id;
  }

  value(id: number): Value {
    if (id & 1) return id >> 1;
    return (id & 2 ? this.cells[id >> 2] : this.scalars[id >> 2]) as Value;
  }

  /** As `compareValues` orders their values. */
  compare(a: number, b: number): number {
    return compareValues(this.value(a), this.value(b));
  }

  /** The first or second item of a list or tuple. Any other value is its own first item. */
  leading(id: number, position: 0 | 1): Value | undefined {
    const value = this.value(id);
    if (!(value instanceof Cell)) return position === 0 ? value : undefined;
    return position === 0 ? value.head : value.tail?.head;
  }

  /** The values of `count` ids, from `start`. */
  row(ids: Int32Array, start: number, count: number): Row {
    const row = new Array<Value>(count);
    for (let column = 0; column < count; column++) row[column] = this.value(ids[start + column] as number);
    return row;
  }

  encode(row: Row): Int32Array {
    const ids = new Int32Array(row.length);
    for (let column = 0; column < row.length; column++) ids[column] = this.of(row[column] as Value);
    return ids;
  }
}
