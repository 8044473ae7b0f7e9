import { placeInGroup, valueIn } from "./entry.ts";

/** A multiple of 16, and small enough to stay in the first-level cache. */
export const batchSize = 4096;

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
  return (second, addresses, start, count, values) => {
    if (count > shortBatch) cells.set(addresses.subarray(start, start + count));
    else for (let at = 0; at < count; at++) cells[at] = addresses[start + at] as number;
    // The last round may run into cells left from an earlier call. Whatever they hold is an address too.
    for (let at = 0; at < count; at += 16) {
      cells[at] = first[(cells[at] as number) >>> 8] as number;
      cells[at | 1] = first[(cells[at | 1] as number) >>> 8] as number;
      cells[at | 2] = first[(cells[at | 2] as number) >>> 8] as number;
      cells[at | 3] = first[(cells[at | 3] as number) >>> 8] as number;
      cells[at | 4] = first[(cells[at | 4] as number) >>> 8] as number;
      cells[at | 5] = first[(cells[at | 5] as number) >>> 8] as number;
      cells[at | 6] = first[(cells[at | 6] as number) >>> 8] as number;
      cells[at | 7] = first[(cells[at | 7] as number) >>> 8] as number;
      cells[at | 8] = first[(cells[at | 8] as number) >>> 8] as number;
      cells[at | 9] = first[(cells[at | 9] as number) >>> 8] as number;
      cells[at | 10] = first[(cells[at | 10] as number) >>> 8] as number;
      cells[at | 11] = first[(cells[at | 11] as number) >>> 8] as number;
      cells[at | 12] = first[(cells[at | 12] as number) >>> 8] as number;
      cells[at | 13] = first[(cells[at | 13] as number) >>> 8] as number;
      cells[at | 14] = first[(cells[at | 14] as number) >>> 8] as number;
      cells[at | 15] = first[(cells[at | 15] as number) >>> 8] as number;
    }
    for (let at = 0; at < count; at++) {
      let entry = cells[at] as number;
      if (entry < 0) entry = second[placeInGroup(entry, addresses[start + at] as number)] as number;
      values[at] = valueIn(entry);
    }
  };
}
