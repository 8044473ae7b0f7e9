/** Something that picks among candidates, group by group. */
export interface Chooser {
  /** Decides, and follows the consequences at that node. Does nothing if the group has been decided meanwhile. */
  choose(group: number): void;
}

const none = -1;

/**
 * The aggregates that have a choice to make, least first. Where a route can only get worse as it travels, each node then
 * chooses once, as in Dijkstra's algorithm; where it can get better, the node chooses again, as in any run.
 */
export class Choices {
  /** The ends of a chain of entries, by priority. Priorities repeat so often that only the distinct ones are sorted. */
  private readonly buckets = new Map<number, { readonly first: number; last: number }>();
  /** Greatest first. */
  private readonly priorities: number[] = [];
  // The entries. An array for each bucket would outlive a young collection, and fill the heap trial after trial.
  private readonly choosers: Chooser[] = [];
  private readonly groups: number[] = [];
  private readonly next: number[] = [];
  private used = 0;
  /** A chain of entries that can serve again. */
  private free = none;

  add(priority: number, chooser: Chooser, group: number): void {
    const entry = this.free === none ? this.used++ : this.free;
    if (this.free !== none) this.free = this.next[entry] as number;
    this.choosers[entry] = chooser;
    this.groups[entry] = group;
    this.next[entry] = none;
    const bucket = this.buckets.get(priority);
    if (bucket === undefined) this.openBucket(priority, entry);
    else {
      this.next[bucket.last] = entry;
      bucket.last = entry;
    }
  }

  clear(): void {
    this.buckets.clear();
    this.priorities.length = this.used = 0;
    this.free = none;
  }

  get isEmpty(): boolean {
    return this.priorities.length === 0;
  }

  /** Makes all the choices of the least priority. */
  makeBest(): void {
    const priority = this.priorities.pop() as number;
    const { first, last } = this.buckets.get(priority) as { first: number; last: number };
    this.buckets.delete(priority);
    for (let entry = first; entry !== none; entry = this.next[entry] as number)
      (this.choosers[entry] as Chooser).choose(this.groups[entry] as number);
    this.next[last] = this.free;
    this.free = first;
  }

  private openBucket(priority: number, entry: number): void {
    this.buckets.set(priority, { first: entry, last: entry });
    let [low, high] = [0, this.priorities.length];
    while (low < high) {
      const middle = (low + high) >>> 1;
      if ((this.priorities[middle] as number) > priority) low = middle + 1;
      else high = middle;
    }
    this.priorities.splice(low, 0, priority);
  }
}
