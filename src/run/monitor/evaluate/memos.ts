import { Cell } from "../../../core/value.ts";
import { Range, type Vague } from "./truth.ts";

/** What is known of the calls that differ only in their time. Claims are checked in order of time, so it is reused. */
export class Memo<Call> {
  /** The times at which the call is known to be true, and false. Each span is empty at first. */
  trueFrom = 1;
  trueTo = 0;
  falseFrom = 1;
  falseTo = 0;
  /** The calls being solved, and the settled ones that have answers. Most memos never have two. */
  call: Call | undefined = undefined;
  others: Map<string, Call> | undefined = undefined;
  /** Where the memos stand that agree with this one on all keys but the last. */
  readonly group: Trie<Call>;

  constructor(group: Trie<Call>) {
    this.group = group;
  }
}

type Trie<Call> = Map<Vague, Trie<Call> | Memo<Call>>;

const pageBits = 8;
const pageMask = (1 << pageBits) - 1;

/** The memos of one mode of a predicate, by the arguments at `keys`. */
export class Memos<Call> {
  private readonly keys: readonly number[];
  private readonly time: number | undefined;
  private readonly root: Trie<Call> = new Map();
  /** The first memo for each list, by the list's number. Lists made together lie together, which a map would undo. */
  private readonly pages: (Memo<Call> | undefined)[][] = [];
  private readonly ranges = new Map<string, Range>();

  constructor(keys: readonly number[], time: number | undefined) {
    this.keys = keys;
    this.time = time;
  }

  of(args: readonly Vague[]): Memo<Call> {
    // A time that is not a safe integer or a range is a key like any other.
    const time = this.time === undefined ? 0 : (args[this.time] as Vague);
    let key: Vague = typeof time === "number" || time instanceof Range ? null : time;
    let group = this.root;
    for (const position of this.keys) {
      let below = group.get(key) as Trie<Call> | undefined;
      if (below === undefined) {
        below = new Map();
        group.set(key, below);
      }
      group = below;
      key = this.canonical(args[position] as Vague, position);
    }
    if (key instanceof Cell) {
      this.pages[key.id >> pageBits] ??= new Array(1 << pageBits);
      const page = this.pages[key.id >> pageBits] as (Memo<Call> | undefined)[];
      page[key.id & pageMask] ??= new Memo(group);
      const first = page[key.id & pageMask] as Memo<Call>;
      if (first.group === group) return first;
    }
    if (!group.has(key)) group.set(key, new Memo(group));
    return group.get(key) as Memo<Call>;
  }

  /** A call stands for every call with the same bounds. */
  private canonical(value: Vague, position: number): Vague {
    if (!(value instanceof Range)) return value;
    const key = `${position} ${value.low} ${value.high}`;
    if (!this.ranges.has(key)) this.ranges.set(key, value);
    return this.ranges.get(key) as Range;
  }
}
