/** Something that picks among candidates, group by group. */
export interface Chooser {
  /** Decides, and follows the consequences at that node. Does nothing if the group has been decided meanwhile. */
  choose(group: number): void;
}

/**
 * The aggregates that have a choice to make, least first. Where a route can only get worse as it travels, each node then
 * chooses once, as in Dijkstra's algorithm; where it can get better, the node chooses again, as in any run.
 */
export class Choices {
  /** Choosers and their groups, by priority. Priorities repeat so often that only the distinct ones are sorted. */
  private readonly buckets = new Map<number, { readonly choosers: Chooser[]; readonly groups: number[] }>();
  /** Greatest first. */
  private readonly priorities: number[] = [];

  add(priority: number, chooser: Chooser, group: number): void {
    let bucket = this.buckets.get(priority);
    if (bucket === undefined) {
      bucket = { choosers: [], groups: [] };
      this.buckets.set(priority, bucket);
      let [low, high] = [0, this.priorities.length];
      while (low < high) {
        const middle = (low + high) >>> 1;
        if ((this.priorities[middle] as number) > priority) low = middle + 1;
        else high = middle;
      }
      this.priorities.splice(low, 0, priority);
    }
    bucket.choosers.push(chooser);
    bucket.groups.push(group);
  }

  clear(): void {
    this.buckets.clear();
    this.priorities.length = 0;
  }

  get isEmpty(): boolean {
    return this.priorities.length === 0;
  }

  /** Makes all the choices of the least priority. */
  makeBest(): void {
    const priority = this.priorities.pop() as number;
    const { choosers = [], groups = [] } = this.buckets.get(priority) ?? {};
    this.buckets.delete(priority);
    for (let at = 0; at < groups.length; at++) (choosers[at] as Chooser).choose(groups[at] as number);
  }
}
