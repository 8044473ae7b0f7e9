// The lookup of many addresses at once in DIR-24-8.
import { placeInGroup, valueIn } from "./entry.ts";

/** A power of two, and small enough to stay in the first-level cache. */
export const batchSize = 4096;

/** Changes no multiple of eight below `batchSize`, but shows V8 that the eight cells from there are within bounds. */
const roundMask = batchSize - 8;

/** Up to here, a loop copies the addresses sooner than a view of them can be made. */
const shortBatch = 512;

type BatchLookup = (
  second: Int32Array,
  addresses: Uint32Array,
  start: number,
  count: number,
  values: Int32Array,
) => void;

/**
 * Makes the lookup of up to `batchSize` addresses for one table.
 *
 * Nearly every first-level read misses the cache, so speed comes from how many are under way at once, and that
 * from how few instructions stand between them. Hence the shape: a pass that does nothing else, unrolled, in place,
 * and on arrays that are constants of a closure, whose addresses and bounds V8 compiles in. bench/dir-24-8.js shows
 * what any change costs.
 */
export function batchLookupIn(firstLevel: Int32Array): BatchLookup {
  const first = firstLevel;
  const cells = new Int32Array(batchSize);
  let answers = cells;

  /** Turns a cell's entry into its value, and gives back the entry. */
  const decode = (at: number): number => {
    const entry = cells[at] as number;
    cells[at] = valueIn(entry);
    return entry;
  };

  return (second, addresses, start, count, values) => {
    if (count > shortBatch) cells.set(addresses.subarray(start, start + count));
    else {
      let at = 0;
      for (; at + 4 <= count; at += 4) {
        cells[at] = addresses[start + at] as number;
        cells[at + 1] = addresses[start + at + 1] as number;
        cells[at + 2] = addresses[start + at + 2] as number;
        cells[at + 3] = addresses[start + at + 3] as number;
      }
      for (; at < count; at++) cells[at] = addresses[start + at] as number;
    }
    // The last round may run into cells left from an earlier call. Whatever they hold is an address too.
    for (let round = 0; round < count; round += 8) {
      const at = round & roundMask;
      cells[at] = first[(cells[at] as number) >>> 8] as number;
      cells[at + 1] = first[(cells[at + 1] as number) >>> 8] as number;
      cells[at + 2] = first[(cells[at + 2] as number) >>> 8] as number;
      cells[at + 3] = first[(cells[at + 3] as number) >>> 8] as number;
      cells[at + 4] = first[(cells[at + 4] as number) >>> 8] as number;
      cells[at + 5] = first[(cells[at + 5] as number) >>> 8] as number;
      cells[at + 6] = first[(cells[at + 6] as number) >>> 8] as number;
      cells[at + 7] = first[(cells[at + 7] as number) >>> 8] as number;
    }
    // Few entries name a group, so one test of the sign serves eight.
    for (let round = 0; round < count; round += 8) {
      const at = round & roundMask;
      const low = decode(at) | decode(at + 1) | decode(at + 2) | decode(at + 3);
      const high = decode(at + 4) | decode(at + 5) | decode(at + 6) | decode(at + 7);
      if ((low | high) >= 0) continue;
      for (let cell = at; cell < at + 8 && cell < count; cell++) {
        const address = addresses[start + cell] as number;
        const entry = first[address >>> 8] as number;
        if (entry < 0) cells[cell] = valueIn(second[placeInGroup(entry, address)] as number);
      }
    }
    if (answers.length !== count) answers = cells.subarray(0, count);
    values.set(answers);
  };
}
