// A trace atom as a step: it tries each event that fits what is known so far.

import type { TraceAtom } from "../../../core/formula.ts";
import { typeKey } from "../../../core/type.ts";
import { compareValues, type Integer, type Value } from "../../../core/value.ts";
import { isOfRows, type Log, topicOf } from "../history.ts";
import type { Index, Table } from "../table.ts";
import { type Limits, SortedChain } from "./bounds.ts";
import type { Matcher } from "./terms.ts";
import { equal, highOf, isExact, lowOf, MAYBE, NO, type Truth, UNKNOWN, type Vague, YES } from "./truth.ts";
import type { Evaluator, Frame, Scope, Step, World } from "./world.ts";

/** Column 0 is the node, and the others are the atom's arguments. */
export interface EventJoin {
  readonly atom: TraceAtom;
  readonly known: readonly { readonly column: number; readonly value: Evaluator }[];
  /** Columns that go straight to the slot of a variable, before the others are matched. */
  readonly copied: readonly { readonly column: number; readonly slot: number }[];
  readonly matched: readonly { readonly column: number; readonly match: Matcher }[];
  /** The atom's time; or, when that is not known yet, the slot that takes the event's. */
  readonly time: Evaluator | number;
  /** No solution has this column outside these limits. */
  readonly range: (Limits & { readonly column: number }) | undefined;
  /** Whether an event that has yet to happen could be a solution. */
  readonly awaitsFuture: boolean;
  /** Whether to go on after a solution. */
  readonly exhaustive: boolean;
  /** The outermost step sees each event once anyway, and need not pay for an index that drops repeats. */
  readonly outermost: boolean;
  readonly next: Step;
}

const shortChain = 16;

interface Probe {
  readonly columns: readonly number[];
  readonly name: string;
}

/** Shared rows are the same at each node, so their index leaves out the node and the location. */
function probesOf(columns: readonly number[]): { own: Probe; shared: Probe } {
  const rest = columns.filter((column) => column > 1);
  return { own: { columns, name: columns.join() }, shared: { columns: rest, name: rest.join() } };
}

export function eventStep(join: EventJoin, { library }: Scope): Step {
  const { atom, known, copied, matched, time, range, exhaustive, next } = join;
  const topic = topicOf(library.program, atom);
  const awaitsFuture = join.awaitsFuture && !(isOfRows(topic) && topic.relation.static);
  const chainsSite = library.newSite();
  const subject = isOfRows(topic) ? topic.relation.name : typeKey(topic.type);
  const site = library.site(`${topic.kind} ${subject}`);
  const open = (world: World): Log => world.history.log(topic);
  const exactProbes = probesOf(known.map(({ column }) => column));
  const scans = join.outermost && known.length === 0;
  const future = `it waits for ${isOfRows(topic) ? subject : topic.kind}, which may yet come after the trace ends`;
  // No step runs inside itself, so one array serves every call.
  const keys: Vague[] = new Array(atom.args.length + 1).fill(UNKNOWN);

  /** None if the chain is too short to be worth sorting. */
  function inRange(
    frame: Frame,
    table: Table,
    index: Index,
    first: number,
    latest: Integer,
  ): Iterator<number> | undefined {
    let length = 0;
    for (let entry = first; entry !== -1 && length <= shortChain; entry = index.next[entry] as number) length++;
    if (range === undefined || length <= shortChain) return undefined;
    const byIndex = frame.world.state(chainsSite, () => new Map<Index, Map<number, SortedChain>>());
    const chains = byIndex.get(index) ?? new Map<number, SortedChain>();
    const chain = chains.get(first) ?? new SortedChain(table, index, first, range.column);
    byIndex.set(index, chains.set(first, chain));
    // The goals that gave the limits are still tested, so these may be wide.
    const [low = -Infinity] = range.lower
      .map(({ value }) => lowOf(value(frame) ?? UNKNOWN))
      .sort((a, b) => compareValues(b, a));
    const [high = Infinity] = range.upper.map(({ value }) => highOf(value(frame) ?? UNKNOWN)).sort(compareValues);
    return chain.within(low, high, latest);
  }

  /** `holder` is the node whose shared rows these are. */
  function visit(frame: Frame, cap: Truth, by: Vague, table: Table, probe: Probe, holder: string | undefined): Truth {
    if (table.size === 0) return NO;
    const index = scans ? undefined : table.index(probe.columns, probe.name);
    const earliest = lowOf(by);
    const latest = highOf(by);
    let best = NO;
    let entry = index === undefined ? 0 : table.first(index, keys);
    const sorted = range && index && inRange(frame, table, index, entry, latest);
    if (sorted) entry = sorted.next().value ?? -1;
    for (
      ;
      entry !== -1 && entry < table.size;
      entry = sorted ? (sorted.next().value ?? -1) : index ? (index.next[entry] as number) : entry + 1
    ) {
      const when = table.time(entry);
      if (when > latest) break;
      const chunk = table.chunkOf(entry);
      const start = table.startOf(entry);
      let truth = when <= earliest ? cap : MAYBE;
      for (let at = 0; at < known.length && truth !== NO; at++) {
        const { column } = known[at] as EventJoin["known"][number];
        const value = holder !== undefined && column < 2 ? holder : (chunk[start + column] as Value);
        if (value !== keys[column]) truth = Math.min(truth, equal(value, keys[column] as Vague));
      }
      for (let at = 0; at < copied.length && truth !== NO; at++) {
        const { column, slot } = copied[at] as EventJoin["copied"][number];
        frame.slots[slot] = holder !== undefined && column < 2 ? holder : (chunk[start + column] as Value);
      }
      for (let at = 0; at < matched.length && truth !== NO; at++) {
        const { column, match } = matched[at] as EventJoin["matched"][number];
        truth = Math.min(
          truth,
          match(holder !== undefined && column < 2 ? holder : (chunk[start + column] as Value), frame),
        );
      }
      if (truth === NO) continue;
      if (typeof time === "number") frame.slots[time] = when;
      best = Math.max(best, next(frame, truth));
      if (isEnough(best, cap, exhaustive)) break;
    }
    return best;
  }

  function visitShared(frame: Frame, cap: Truth, by: Vague, table: Table, probe: Probe): Truth {
    const { nodes } = frame.world.history;
    const holder = keys[0] === UNKNOWN ? keys[1] : keys[0];
    if (typeof holder === "string") return nodes.has(holder) ? visit(frame, cap, by, table, probe, holder) : NO;
    let best = NO;
    for (const node of nodes) {
      best = Math.max(best, visit(frame, cap, by, table, probe, node));
      if (isEnough(best, cap, exhaustive)) break;
    }
    return best;
  }

  function imagine(frame: Frame): Truth {
    const { world } = frame;
    for (const { slot } of copied) frame.slots[slot] = UNKNOWN;
    for (const { match } of matched) if (match(UNKNOWN, frame) === NO) return NO;
    if (typeof time === "number") frame.slots[time] = world.history.end + 1;
    const result = next(frame, MAYBE);
    if (result === MAYBE) world.doubt = future;
    return result;
  }

  return (frame, cap) => {
    const by = typeof time === "number" ? Infinity : time(frame);
    if (by === undefined) return NO;
    let exact = true;
    for (let at = 0; at < known.length; at++) {
      const { column, value } = known[at] as EventJoin["known"][number];
      const key = value(frame);
      if (key === undefined) return NO;
      keys[column] = key;
      exact &&= isExact(key);
    }
    const probes = exact ? exactProbes : probesOf(exactProbes.own.columns.filter((at) => isExact(keys[at] as Value)));
    const { world } = frame;
    const { table, shared } = world.state(site, open);
    let best = shared === undefined ? NO : visitShared(frame, cap, by, shared, probes.shared);
    if (!isEnough(best, cap, exhaustive)) best = Math.max(best, visit(frame, cap, by, table, probes.own, undefined));
    return best === NO && awaitsFuture && highOf(by) > world.history.end ? imagine(frame) : best;
  };
}

/** Whether a loop over candidates can stop. */
export function isEnough(best: Truth, cap: Truth, exhaustive: boolean): boolean {
  return best >= cap && !(exhaustive && cap === YES);
}
