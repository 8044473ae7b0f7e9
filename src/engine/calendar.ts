import { Queue } from "./runtime/queue.ts";

/** What happens in one millisecond. */
export interface Moment {
  readonly clock: number;
  readonly messages: Queue;
  readonly tasks: (() => void)[];
}

const recentCount = 64;

/** The moments still to come. */
export class Calendar {
  private readonly moments = new Map<number, Moment>();
  /** Their clocks, as a binary heap. */
  private readonly clocks: number[] = [];
  /** Most messages go to a few near moments, and this saves them the map. */
  private readonly recent: (Moment | undefined)[] = new Array(recentCount).fill(undefined);
  private readonly spare: Queue[] = [];

  get next(): number | undefined {
    return this.clocks[0];
  }

  at(clock: number): Moment {
    const recent = this.recent[clock % recentCount];
    if (recent !== undefined && recent.clock === clock) return recent;
    let moment = this.moments.get(clock);
    if (moment === undefined) {
      moment = { clock, messages: this.spare.pop() ?? new Queue(), tasks: [] };
      this.moments.set(clock, moment);
      this.push(clock);
    }
    this.recent[clock % recentCount] = moment;
    return moment;
  }

  /** Forgets the next moment, which has been played. */
  dismiss({ clock, messages }: Moment): void {
    this.moments.delete(clock);
    this.recent[clock % recentCount] = undefined;
    messages.start = 0;
    messages.end = 0;
    this.spare.push(messages);
    const last = this.clocks.pop() as number;
    if (this.clocks.length > 0) this.sink(last);
  }

  private push(clock: number): void {
    const { clocks } = this;
    let at = clocks.length;
    for (; at > 0 && (clocks[(at - 1) >> 1] as number) > clock; at = (at - 1) >> 1)
      clocks[at] = clocks[(at - 1) >> 1] as number;
    clocks[at] = clock;
  }

  /** Puts `clock` in place of the root. */
  private sink(clock: number): void {
    const { clocks } = this;
    let at = 0;
    for (let child = 1; child < clocks.length; child = 2 * at + 1) {
      if (child + 1 < clocks.length && (clocks[child + 1] as number) < (clocks[child] as number)) child++;
      if ((clocks[child] as number) >= clock) break;
      clocks[at] = clocks[child] as number;
      at = child;
    }
    clocks[at] = clock;
  }
}
