import type { Keep } from "./runtime/ids.ts";

/** A run of messages, which lie in `items` up to `end`. */
export interface Block {
  readonly items: Int32Array;
  end: number;
}

/** What happens in one millisecond. */
export interface Moment {
  readonly clock: number;
  readonly blocks: Block[];
  readonly tasks: (() => void)[];
}

const recentCount = 64;

/** A moment's first block is small, since most have few messages. The others are used again and again. */
const firstBlockLength = 16;
const blockLength = 1 << 13;

/** The moments still to come. */
export class Calendar {
  private readonly moments = new Map<number, Moment>();
  /** Their clocks, as a binary heap. */
  private readonly clocks: number[] = [];
  /** Most messages go to a few near moments, and this saves them the map. */
  private readonly recent: (Moment | undefined)[] = new Array(recentCount).fill(undefined);
  private readonly spare: Block[] = [];

  get next(): number | undefined {
    return this.clocks[0];
  }

  at(clock: number): Moment {
    const recent = this.recent[clock % recentCount];
    if (recent !== undefined && recent.clock === clock) return recent;
    let moment = this.moments.get(clock);
    if (moment === undefined) {
      moment = { clock, blocks: [], tasks: [] };
      this.moments.set(clock, moment);
      this.push(clock);
    }
    this.recent[clock % recentCount] = moment;
    return moment;
  }

  /** Shows `keep` the messages that are on their way. */
  holdings(keep: Keep): void {
    for (const { blocks } of this.moments.values()) for (const { items, end } of blocks) keep(items, 0, end);
  }

  /** A block of that moment with room for `count` more items. */
  room(clock: number, count: number): Block {
    const { blocks } = this.at(clock);
    const last = blocks.length === 0 ? undefined : blocks[blocks.length - 1];
    if (last !== undefined && last.end + count <= last.items.length) return last;
    const length = Math.max(
      count,
      last === undefined ? firstBlockLength : Math.min(blockLength, last.items.length * 8),
    );
    const block = (length === blockLength ? this.spare.pop() : undefined) ?? { items: new Int32Array(length), end: 0 };
    blocks.push(block);
    return block;
  }

  /** The block's messages have been delivered. */
  recycle(block: Block): void {
    block.end = 0;
    if (block.items.length === blockLength) this.spare.push(block);
  }

  /** Forgets the next moment, which has been played. */
  dismiss({ clock }: Moment): void {
    this.moments.delete(clock);
    this.recent[clock % recentCount] = undefined;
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
