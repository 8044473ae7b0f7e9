import type { Log } from "./log.ts";

type Rows = Pick<Log, "data" | "count" | "arity">;

export function accumulate(counts: Int32Array): void {
  for (let at = 1; at < counts.length; at++) (counts[at] as number) += counts[at - 1] as number;
}

/** A copy of some rows in the order of a column of nodes, by a counting sort. Equal rows keep their order. */
export class SortedRows implements Rows {
  readonly data: Int32Array;
  readonly count: number;
  readonly arity: number;
  /** By a node's id without its tag: its first slot. The next entry is where its rows end. */
  private readonly starts: Int32Array;
  /** Where the last search ended. */
  private finger = 0;

  constructor({ data, count, arity }: Rows, column: number) {
    const placeOf = (slot: number): number => (data[slot * arity + column] as number) >> 2;
    let last = 0;
    for (let slot = 1; slot <= count; slot++) last = Math.max(last, placeOf(slot));
    // Each entry starts one place further on, and is where it belongs once its rows are copied.
    const starts = new Int32Array(last + 3).fill(1, 0, 1);
    for (let slot = 1; slot <= count; slot++) (starts[placeOf(slot) + 2] as number)++;
    accumulate(starts);
    const sorted = new Int32Array((count + 1) * arity);
    for (let slot = 1; slot <= count; slot++) {
      const to = (starts[placeOf(slot) + 1] as number)++ * arity;
      for (let at = 0; at < arity; at++) sorted[to + at] = data[slot * arity + at] as number;
    }
    this.data = sorted;
    this.count = count;
    this.arity = arity;
    this.starts = starts;
  }

  /** The slot after the node's last. */
  end(node: number): number {
    return this.starts[Math.min((node >> 2) + 1, this.starts.length - 1)] as number;
  }

  /** The first of the node's slots whose location is not below `location`. The locations must be in order. */
  seek(node: number, location: number): number {
    const { data, arity, finger } = this;
    let low = this.end(node - 4);
    let high = this.end(node);
    // Searches mostly come in order, so the answer is looked for just after the last, in steps that double.
    if (low <= finger && finger < high && (data[finger * arity] as number) < location) {
      let step = 1;
      for (low = finger + 1; low + step <= high && (data[(low + step - 1) * arity] as number) < location; step *= 2)
        low += step;
      high = Math.min(high, low + step - 1);
    }
    while (low < high) {
      const middle = (low + high) >> 1;
      if ((data[middle * arity] as number) < location) low = middle + 1;
      else high = middle;
    }
    this.finger = low;
    return low;
  }
}
