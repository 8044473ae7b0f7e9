// An existential over the integers. It tries a whole range at once, and halves the range only while that is
// inconclusive. A formula that is monotone in time is thus settled in a step or two, and any other in a number of
// steps that grows with how often its truth changes.

import { atMost, highOf, lowOf, MAYBE, NO, Range, shifted, type Truth, UNKNOWN, type Vague, YES } from "./truth.ts";
import type { Evaluator, Frame, Step } from "./world.ts";

/** An inclusive bound: the value of a term plus `offset`. */
export interface Bound {
  readonly value: Evaluator;
  readonly offset: number;
}

export interface Search {
  readonly name: string;
  readonly slot: number;
  readonly lower: readonly Bound[];
  readonly upper: readonly Bound[];
  /** Only a single integer will do as a solution, and the search prefers the least. */
  readonly needsWitness: boolean;
  readonly next: Step;
}

/** Beyond this many single values that stay undecided, halving is not going to help. */
const undecidedLimit = 4;

export function searchStep(search: Search): Step {
  const { lower, upper, needsWitness } = search;
  return (frame, cap) => {
    let low = -Infinity;
    let high = Infinity;
    let inhabited = cap;
    for (let at = 0; at < lower.length; at++) {
      const from = evaluate(lower[at] as Bound, frame);
      if (from === undefined) return NO;
      low = Math.max(low, lowOf(from) as number);
      if (from === UNKNOWN) inhabited = MAYBE;
    }
    for (let at = 0; at < upper.length; at++) {
      const to = evaluate(upper[at] as Bound, frame);
      if (to === undefined) return NO;
      high = Math.min(high, highOf(to) as number);
      inhabited = Math.min(inhabited, to === UNKNOWN ? MAYBE : allAtMost(lower, to, frame));
    }
    if (inhabited === NO) return NO;
    if (low === high) return attempt(search, frame, low, inhabited);
    const whole = attempt(search, frame, new Range(low, high), needsWitness ? MAYBE : inhabited);
    if (whole !== MAYBE) return whole;
    const { world } = frame;
    world.beginSearch();
    const result = refine(search, frame, cap, low, high);
    world.endSearch();
    return result;
  };
}

function evaluate({ value, offset }: Bound, frame: Frame): Vague | undefined {
  const base = value(frame);
  if (base instanceof Range) return offset === 0 ? base : shifted(base, offset);
  if (base === undefined || base === UNKNOWN) return base;
  if (typeof base === "number" && Number.isSafeInteger(base + offset)) return base + offset;
  return frame.world.unknown("it quantifies over integers beyond 2^53");
}

function allAtMost(lower: readonly Bound[], value: Vague, frame: Frame): Truth {
  let truth = YES;
  for (const bound of lower) truth = Math.min(truth, atMost(evaluate(bound, frame) as Vague, value));
  return truth;
}

function attempt({ slot, next }: Search, frame: Frame, value: Vague, cap: Truth): Truth {
  frame.slots[slot] = value;
  if (!(value instanceof Range)) return next(frame, cap);
  frame.world.ranges++;
  const result = next(frame, cap);
  frame.world.ranges--;
  return result;
}

function refine(search: Search, frame: Frame, cap: Truth, low: number, high: number): Truth {
  const { world } = frame;
  const lower = search.lower.map((bound) => evaluate(bound, frame) as Vague);
  const upper = search.upper.map((bound) => evaluate(bound, frame) as Vague);
  /** Whether the bounds, which may depend on an outer range, admit something from `from` to `to`. */
  const admits = (from: Vague, to: Vague): Truth =>
    Math.min(
      cap,
      ...lower.map((bound) => atMost(bound, to)),
      ...upper.flatMap((bound) => lower.concat([from]).map((least) => atMost(least, bound))),
    );

  // A solution is most often at a bound.
  for (const end of search.needsWitness ? [low].filter(Number.isFinite) : [...lower, ...upper]) {
    if (admits(end, end) === YES && attempt(search, frame, end, YES) === YES) return YES;
  }

  let best = NO;
  let undecided = 0;
  const pending = halves(low, high, world.history.end);
  for (let piece = pending.pop(); piece !== undefined; piece = pending.pop()) {
    const [from, to] = piece;
    world.work++;
    if (world.fuel-- <= 0 || Math.abs(Number.isFinite(from) ? from : to) > 2 ** 50) {
      if (undecided === 0) world.doubt = `the search for ${search.name} among the integers did not end`;
      if (world.fuel < 0) return MAYBE;
      best = MAYBE;
      continue;
    }
    const admitted = admits(from, to);
    if (admitted === NO) continue;
    const single = from === to;
    const limit = !search.needsWitness ? cap : single ? admitted : MAYBE;
    const result = attempt(search, frame, single ? from : new Range(from, to), limit);
    if (result === MAYBE && !single) pending.push(...halves(from, to, world.history.end));
    else if (result !== NO) {
      best = Math.min(result, admitted);
      if (best >= cap || ++undecided >= undecidedLimit) return best;
    }
  }
  return best;
}

/** The half to try first comes last. The times of the trace come before those around it. */
function halves(low: number, high: number, end: number): [number, number][] {
  if (low < 0 && high >= 0)
    return [
      [low, -1],
      [0, high],
    ];
  if (low === -Infinity)
    return [
      [low, 2 * high - 1],
      [2 * high, high],
    ];
  const middle = high < Infinity ? low + Math.floor((high - low) / 2) : low <= end ? end : 2 * low;
  return [
    [middle + 1, high],
    [low, middle],
  ];
}
