import type { Cell, Row, Value, ValuePool } from "../../../core/value.ts";
import { LimitReached } from "./limits.ts";

/** A list that doubles at each step would fill the heap between two checks of it. */
const longestList = 1 << 22;

/**
 * Gives each value a 32-bit number, so that tables and messages can live in typed arrays, where they cost the garbage
 * collector nothing. The low bits say what it is: `x1` a small integer, `10` a cell, `00` any other scalar.
 */
export class Ids {
  /** Id 0 is no value: it is the location of shared rows. */
  private readonly scalars: Value[] = [null];
  private readonly scalarIds = new Map<Value, number>();
  private readonly cells: readonly Cell[];

  constructor(pool: ValuePool) {
    this.cells = pool.cells;
  }

  of(value: Value): number {
    if (typeof value === "object" && value !== null) {
      if (value.length > longestList) throw new LimitReached("memory");
      return (value.id << 2) | 2;
    }
    if (typeof value === "number" && (value << 1) >> 1 === value) return (value << 1) | 1;
    let id = this.scalarIds.get(value);
    if (id === undefined) {
      id = this.scalars.length << 2;
      this.scalarIds.set(value, id);
      this.scalars.push(value);
    }
    return id;
  }

  value(id: number): Value {
    if (id & 1) return id >> 1;
    return (id & 2 ? this.cells[id >> 2] : this.scalars[id >> 2]) as Value;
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
