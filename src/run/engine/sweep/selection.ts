import type { Aggregation } from "../runtime/aggregation.ts";
import type { Choices, Chooser } from "../runtime/choices.ts";
import { grown, Log, type LogIndex, Unsweepable } from "./log.ts";

/** The state of a group is a sum of these. Its row is `PROMISED` until a rule derives it in this round. */
const CHOSEN = 1;
const PROMISED = 2;

/**
 * A `min` or `max` in a sweep. It keeps only the best candidate of each group, and chooses once. A better row that comes
 * after the choice is put aside, and the next round starts with it.
 */
export class Selection implements Chooser {
  /** A rule writes its head as this log's draft, looks for its group, and calls `found` or `contest`. */
  readonly candidates: Log;
  readonly groups: LogIndex;
  private readonly head: Log;
  private readonly aggregation: Aggregation;
  private readonly choices: Choices;
  private states: Int32Array = new Int32Array(16);
  /** The rows that came after the choice, in this round. */
  private readonly late: Log;
  /** The groups that this round started with. They have the first slots. */
  private promised = 0;
  /** Whether each group's winner is known, and is to be chosen only once it has been derived. */
  private isReplay = false;
  /** Candidates come in runs of one value. */
  private lastValue = 0;
  private lastPriority = 0;

  constructor(head: Log, aggregation: Aggregation, choices: Choices) {
    this.candidates = new Log(head.arity);
    this.late = new Log(head.arity);
    this.candidates.limit = this.late.limit = head.limit;
    this.groups = this.candidates.index(aggregation.group);
    this.head = head;
    this.aggregation = aggregation;
    this.choices = choices;
  }

  /** Whether each choice was the best, and every row that it started with has been derived or bettered. */
  get isSettled(): boolean {
    const { states } = this;
    for (let slot = 1; slot <= this.promised; slot++) if ((states[slot] as number) & PROMISED) return false;
    return this.late.count === 0;
  }

  clear(): void {
    this.candidates.clear();
    this.late.clear();
    this.promised = this.lastValue = 0;
    this.isReplay = false;
  }

  /** Starts a round with the rows that came late in the last, and those of earlier rounds that came true. */
  begin(): void {
    const { candidates, late, states } = this;
    for (let slot = 1; slot <= this.promised; slot++)
      if (!((states[slot] as number) & PROMISED)) late.addCopy(candidates.data, slot * late.arity);
    const rows = late.data.slice(0, late.draft);
    this.clear();
    for (let start = late.arity; start < rows.length; start += late.arity) {
      candidates.data.set(rows.subarray(start, start + late.arity), candidates.draft);
      const slot = this.groups.claim();
      if (slot === 0) this.enqueue(candidates.count);
      else this.contest(slot);
    }
    this.promiseAll();
  }

  /** Starts again with the winners of this round, none of which may be chosen on trust. */
  replay(): void {
    this.promiseAll();
    this.isReplay = true;
  }

  /** The draft is the first of its group. */
  found(bucket: number): void {
    this.requireNoReplay();
    this.groups.append(bucket);
    this.enqueue(this.candidates.count);
  }

  /** The draft meets the best of its group so far. */
  contest(slot: number): void {
    const { data, draft, arity } = this.candidates;
    const order = this.aggregation.compare(data, draft, data, slot * arity);
    if (order > 0) return;
    const state = this.states[slot] as number;
    if (order === 0) {
      this.states[slot] = state & ~PROMISED;
      if (this.isReplay && state & PROMISED) this.enqueue(slot);
    } else if (state & CHOSEN) this.late.addCopy(data, draft);
    else {
      this.requireNoReplay();
      for (let at = 0; at < arity; at++) data[slot * arity + at] = data[draft + at] as number;
      this.enqueue(slot);
    }
  }

  choose(slot: number): void {
    const state = this.states[slot] as number;
    if (state & CHOSEN) return;
    this.states[slot] = state | CHOSEN;
    this.head.addCopy(this.candidates.data, slot * this.candidates.arity);
  }

  private promiseAll(): void {
    this.promised = this.candidates.count;
    this.states.fill(PROMISED, 1, this.promised + 1);
  }

  private requireNoReplay(): void {
    if (this.isReplay) throw new Unsweepable("a replay finds another winner");
  }

  private enqueue(slot: number): void {
    if (slot >= this.states.length) this.states = grown(this.states, 2 * slot);
    this.states[slot] = 0;
    const { candidates, aggregation } = this;
    const value = candidates.data[slot * candidates.arity + aggregation.column] as number;
    if (value !== this.lastValue) this.lastPriority = aggregation.priority(value);
    this.lastValue = value;
    this.choices.add(this.lastPriority, this, slot);
  }
}
