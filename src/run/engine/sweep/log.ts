// The tables of a sweep. Rows are only ever added, so a table is a run of integers, and a row's slot is its number.
import { knownAddress, knownPrefix } from "../../../net/address.ts";
import { PrefixTable } from "../../../net/lpm/prefix-table.ts";
import type { Ids } from "../runtime/ids.ts";
import { mix } from "../runtime/rows.ts";
import { everyNode } from "../runtime/table.ts";

/** The run needs what a sweep cannot do, such as to take a row back. */
export class Unsweepable extends Error {}

export function grown(items: Int32Array, length: number): Int32Array {
  const larger = new Int32Array(length);
  larger.set(items);
  return larger;
}

/** Each stranger in a chain costs a read far away in memory, so most buckets are kept empty. */
const slotsPerRow = 2;

/** Chains of rows, newest first, by their location and some other columns. A chain may also hold other rows. */
export class LogIndex {
  readonly columns: readonly number[];
  heads: Int32Array = new Int32Array(16);
  next: Int32Array = new Int32Array(16);
  readonly log: Log;
  private linked = 0;

  constructor(log: Log, columns: readonly number[]) {
    this.log = log;
    this.columns = columns;
  }

  /** Takes in the rows that have come since the last call. */
  update(): void {
    const { count, arity, data } = this.log;
    if (count * slotsPerRow >= this.heads.length) {
      const length = 2 ** Math.ceil(Math.log2(count * slotsPerRow + 1));
      [this.heads, this.next, this.linked] = [new Int32Array(length), new Int32Array(length), 0];
    }
    const { heads, next } = this;
    for (let slot = this.linked + 1; slot <= count; slot++) {
      const bucket = this.hash(data, slot * arity) & (heads.length - 1);
      next[slot] = heads[bucket] as number;
      heads[bucket] = slot;
    }
    this.linked = count;
  }

  /** The row that agrees with the log's draft on these columns. If there is none, the draft becomes a row. */
  claim(): number {
    const { columns, heads, next, log } = this;
    const { data, arity, draft } = log;
    const bucket = this.hash(data, draft) & (heads.length - 1);
    for (let slot = heads[bucket] as number; slot !== 0; slot = next[slot] as number) {
      const start = slot * arity;
      let at = 0;
      while (at < columns.length && data[start + (columns[at] as number)] === data[draft + (columns[at] as number)])
        at++;
      if (at === columns.length) return slot;
    }
    this.append(bucket);
    return 0;
  }

  /** Makes the draft a row of the log, and of this bucket. */
  append(bucket: number): void {
    const { heads, log } = this;
    log.append();
    if (log.count * slotsPerRow >= heads.length) this.update();
    else {
      this.next[log.count] = heads[bucket] as number;
      this.linked = heads[bucket] = log.count;
    }
  }

  clear(): void {
    if (this.linked > 0) this.heads.fill(0);
    this.linked = 0;
  }

  /** The location is added last and unmixed, so that near nodes have near buckets. Generated code does the same. */
  private hash(data: Int32Array, start: number): number {
    const { columns } = this;
    let hash = 0;
    for (let at = 1; at < columns.length; at++) hash = mix(hash, data[start + (columns[at] as number)] as number);
    return (hash + ((data[start] as number) >> 2)) | 0;
  }
}

export class Log {
  readonly arity: number;
  /** Slot 0 is no row. Adding a row may replace it. */
  data: Int32Array;
  count = 0;
  /** Where the next row is to be written, before `add` or `append` is called. */
  draft: number;
  /** More rows than this end the sweep. */
  limit = Number.POSITIVE_INFINITY;
  /** Set where some rows stand at `everyNode`: the nodes that have their own copy instead. */
  detached: Set<number> | undefined = undefined;
  private readonly indexes = new Map<string, LogIndex>();
  readonly key: LogIndex | undefined;
  private readonly prefixes = new Map<number, PrefixTable<{ readonly id: number }>>();

  /** Without `keys`, a row may be there more than once. */
  constructor(arity: number, keys?: readonly number[]) {
    this.arity = arity;
    this.data = new Int32Array(16 * arity);
    this.draft = arity;
    this.key = keys && this.index(keys);
  }

  /** The columns are in order, and start with the location. */
  index(columns: readonly number[]): LogIndex {
    const index = this.indexes.get(columns.join()) ?? new LogIndex(this, columns);
    this.indexes.set(columns.join(), index);
    return index;
  }

  /** The location under which a node's rows are kept. */
  home(node: number): number {
    const { detached } = this;
    return detached === undefined || (detached.size > 0 && detached.has(node)) ? node : everyNode;
  }

  /** Makes the draft a row, unless it is one. */
  add(): void {
    const { key, data, arity, draft } = this;
    if (key === undefined) this.append();
    const known = key?.claim() ?? 0;
    if (known === 0 || key?.columns.length === arity) return;
    for (let at = 0; at < arity; at++)
      if (data[known * arity + at] !== data[draft + at]) throw new Unsweepable("a row takes the key of another");
  }

  addCopy(ids: ArrayLike<number>, start: number): void {
    const { data, draft, arity } = this;
    for (let at = 0; at < arity; at++) data[draft + at] = ids[start + at] as number;
    this.add();
  }

  append(): void {
    this.count++;
    this.draft += this.arity;
    if (this.draft < this.data.length) return;
    if (this.count > this.limit) throw new Unsweepable("a table keeps growing");
    this.data = grown(this.data, this.data.length * 2);
  }

  /** It keeps its room, so that the next run allocates nothing. */
  clear(): void {
    this.count = 0;
    this.draft = this.arity;
    this.detached = undefined;
    this.prefixes.clear();
    for (const index of this.indexes.values()) index.clear();
  }

  /** Of the prefixes that any node has in the column, longest first. The table must be complete. */
  containing(ids: Ids, column: number, address: string): readonly { readonly id: number }[] {
    let table = this.prefixes.get(column);
    if (table === undefined) {
      table = new PrefixTable();
      const distinct = new Set<number>();
      for (let slot = 1; slot <= this.count; slot++) distinct.add(this.data[slot * this.arity + column] as number);
      for (const id of distinct) table.insert(knownPrefix(ids.value(id) as string), { id });
      this.prefixes.set(column, table);
    }
    return table.matches(knownAddress(address));
  }
}
