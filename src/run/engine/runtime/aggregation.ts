import { compareDynamic, dynamicOf } from "../../../core/dynamic.ts";
import type { Aggregate } from "../../../core/program.ts";
import type { Type } from "../../../core/type.ts";
import { type Integer, integer } from "../../../core/value.ts";
import type { World } from "./world.ts";

export function add(a: Integer, b: Integer): Integer {
  const sum = typeof a === "number" && typeof b === "number" ? a + b : Number.NaN;
  return Number.isSafeInteger(sum) ? sum : integer(BigInt(a) + BigInt(b));
}

/** What an aggregate means, on heads whose columns are ids. */
export class Aggregation {
  readonly column: number;
  /** The columns that form the group. */
  readonly group: readonly number[];
  /** Whether the result is one of the rows, as for `min` and `max`. */
  readonly selects: boolean;
  /** Whether the columns after the aggregate break no ties. */
  readonly firstWins: boolean;
  readonly operator: Aggregate["operator"];
  private readonly types: readonly Type[];
  private readonly world: World;

  constructor(aggregate: Aggregate, types: readonly Type[], world: World) {
    this.column = aggregate.column;
    this.operator = aggregate.operator;
    this.selects = aggregate.operator === "min" || aggregate.operator === "max";
    this.firstWins = aggregate.ties === "first";
    this.group = [...types.keys()].filter((at) => (this.selects ? at < this.column : at !== this.column));
    this.types = types;
    this.world = world;
  }

  /** Below 0 when the head at `a` has the better value in the aggregate's column. */
  compareValue(a: Int32Array, aStart: number, b: Int32Array, bStart: number): number {
    const order = this.compareColumn(this.column, a[aStart + this.column] as number, b[bStart + this.column] as number);
    return this.operator === "max" ? -order : order;
  }

  /** The same, with ties going to the least of the later columns. */
  compare(a: Int32Array, aStart: number, b: Int32Array, bStart: number): number {
    let order = this.compareValue(a, aStart, b, bStart);
    for (let column = this.column + 1; order === 0 && column < this.types.length; column++) {
      order = this.compareColumn(column, a[aStart + column] as number, b[bStart + column] as number);
    }
    return order;
  }

  /** The id of the count, sum or list of these ids. */
  total(items: readonly number[]): number {
    const { ids, pool } = this.world;
    const values = this.operator === "count" ? [] : items.map((id) => ids.value(id));
    const { kind } = this.types[this.column] as Type;
    if (this.operator === "list") {
      return ids.of(kind === "dynamic" ? dynamicOf(pool, "list", pool.list(values)) : pool.list(values));
    }
    return this.number(this.operator === "sum" ? (values as Integer[]).reduce(add, 0) : items.length);
  }

  /** The id of a count or a sum. */
  number(total: Integer): number {
    const { ids, pool } = this.world;
    return ids.of(this.types[this.column]?.kind === "dynamic" ? dynamicOf(pool, "int", total) : total);
  }

  /** Lower for a better value, as far as its first two numbers show. A total waits for every choice. */
  priority(id: number): number {
    if (!this.selects) return Infinity;
    const first = this.world.ids.leading(id, 0);
    const second = this.world.ids.leading(id, 1);
    const priority =
      (typeof first === "number" ? first : 0) + (typeof second === "number" ? Math.atan(second / 64) / 4 : 0);
    return this.operator === "max" ? -priority : priority;
  }

  private compareColumn(column: number, a: number, b: number): number {
    if (a === b) return 0;
    const { ids } = this.world;
    return this.types[column]?.kind === "dynamic" ? compareDynamic(ids.value(a), ids.value(b)) : ids.compare(a, b);
  }
}
