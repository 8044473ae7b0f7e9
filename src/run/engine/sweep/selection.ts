import type { Aggregation } from "../runtime/aggregation.ts";
import type { Choices, Chooser } from "../runtime/choices.ts";
import { grown, Log, type LogIndex, Unsweepable } from "./log.ts";

/** A `min` or `max` in a sweep. It keeps only the best candidate of each group, and chooses once. */
export class Selection implements Chooser {
  /** A rule writes its head as this log's draft, and calls `offer`. */
  readonly candidates: Log;
  private readonly groups: LogIndex;
  private readonly head: Log;
  private readonly aggregation: Aggregation;
  private readonly choices: Choices;
  private isChosen: Int32Array = new Int32Array(16);

  constructor(head: Log, aggregation: Aggregation, choices: Choices) {
    this.candidates = new Log(head.arity);
    this.groups = this.candidates.index(aggregation.group);
    this.head = head;
    this.aggregation = aggregation;
    this.choices = choices;
  }

  offer(): void {
    const { candidates, aggregation } = this;
    const { data, draft, arity } = candidates;
    let slot = this.groups.claim();
    if (slot === 0) {
      slot = candidates.count;
      if (slot >= this.isChosen.length) this.isChosen = grown(this.isChosen, 2 * slot);
      this.isChosen[slot] = 0;
    } else {
      const start = slot * arity;
      if (aggregation.compare(data, draft, data, start) >= 0) return;
      if (this.isChosen[slot] === 1) throw new Unsweepable("a better row comes after the choice");
      for (let at = 0; at < arity; at++) data[start + at] = data[draft + at] as number;
    }
    this.choices.add(aggregation.priority(data[draft + aggregation.column] as number), this, slot);
  }

  choose(slot: number): void {
    if (this.isChosen[slot] === 1) return;
    this.isChosen[slot] = 1;
    this.head.addCopy(this.candidates.data, slot * this.candidates.arity);
  }
}
