// Sets of whole numbers, kept as intervals.
/** Both ends are included. */
export interface Interval {
  readonly low: number;
  readonly high: number;
}

/** Ascending intervals with a gap between any two. */
export type ValueSet = readonly Interval[];

export function exactly(value: number): Interval {
  return { low: value, high: value };
}

export function sizeOf({ low, high }: Interval): number {
  return high - low + 1;
}

export function includes(outer: Interval, inner: Interval): boolean {
  return outer.low <= inner.low && inner.high <= outer.high;
}

export function touches(a: Interval, b: Interval): boolean {
  return a.low <= b.high && b.low <= a.high;
}

/** Of two intervals that touch. */
export function commonPart(a: Interval, b: Interval): Interval {
  if (includes(a, b)) return b;
  return includes(b, a) ? a : { low: Math.max(a.low, b.low), high: Math.min(a.high, b.high) };
}

export function setOf(intervals: readonly Interval[]): ValueSet {
  const set: Interval[] = [];
  for (const next of intervals.filter(({ low, high }) => low <= high).sort((a, b) => a.low - b.low)) {
    const last = set.at(-1);
    if (last === undefined || last.high + 1 < next.low) set.push(next);
    else set[set.length - 1] = { low: last.low, high: Math.max(last.high, next.high) };
  }
  return set;
}

/** The first position at which `reached` holds, given that it holds from there on. */
export function firstWhere<T>(items: readonly T[], reached: (item: T) => boolean): number {
  let [from, to] = [0, items.length];
  while (from < to) {
    const middle = (from + to) >> 1;
    if (reached(items[middle] as T)) to = middle;
    else from = middle + 1;
  }
  return from;
}

export function setsTouch(a: ValueSet, b: ValueSet): boolean {
  if (a.length === 1 && b.length === 1) return touches(a[0] as Interval, b[0] as Interval);
  if (a.length > b.length) return setsTouch(b, a);
  return a.some(({ low, high }) => (b[firstWhere(b, (other) => other.high >= low)]?.low ?? Infinity) <= high);
}

export function intersection(a: ValueSet, b: ValueSet): ValueSet {
  if (a === b) return a;
  if (a.length > b.length) return intersection(b, a);
  const common: Interval[] = [];
  for (const each of a) {
    for (let at = firstWhere(b, ({ high }) => high >= each.low); (b[at]?.low ?? Infinity) <= each.high; at++) {
      common.push(commonPart(each, b[at] as Interval));
    }
  }
  return common;
}

export function difference(a: ValueSet, b: ValueSet): ValueSet {
  const gaps: Interval[] = [];
  let low = 0;
  for (const taken of b) {
    if (low < taken.low) gaps.push({ low, high: taken.low - 1 });
    low = taken.high + 1;
  }
  gaps.push({ low, high: Number.MAX_SAFE_INTEGER });
  return intersection(a, gaps);
}

export function valuesIn({ low, high }: Interval): Interval[] {
  return Array.from({ length: high - low + 1 }, (_, index) => exactly(low + index));
}

/** The fewest intervals that a value and a prefix mask can each express. */
export function blocksOf(interval: Interval): Interval[] {
  const blocks: Interval[] = [];
  for (let low = interval.low; low <= interval.high; ) {
    let size = low === 0 ? 2 ** 32 : (low & -low) >>> 0;
    while (low + size - 1 > interval.high) size /= 2;
    if (size === sizeOf(interval)) return [interval];
    blocks.push({ low, high: low + size - 1 });
    low += size;
  }
  return blocks;
}
