import type { Join, RulePlan } from "./blueprint.ts";
import { type Context, copySolution, type Sink, type Solution } from "./head.ts";
import type { Keep } from "./ids.ts";

interface NodeMemory {
  readonly solutions: Map<string, Solution>;
  /** The keys of the solutions that use the row of each time. */
  readonly uses: Map<number, Set<string>>;
  stale: boolean;
}

/**
 * Remembers the solutions of a maintained rule that a second join would not find again: one that draws a fresh value,
 * or one with a `lookup`, whose answer a longer prefix can change.
 */
export class RememberedSolutions implements Sink {
  private readonly context: Context;
  private readonly next: Sink;
  private readonly byNode = new Map<number, NodeMemory>();
  /** While the whole body is evaluated again: what it finds. */
  private found: Map<string, Solution> | undefined = undefined;

  private readonly rank: number;

  constructor(context: Context, { stratum, gate }: RulePlan, next: Sink) {
    this.rank = gate === undefined ? 2 * stratum : 2 * stratum - 2;
    this.context = context;
    this.next = next;
  }

  put(solution: Solution): void {
    const key = solution.times.join();
    if (this.found === undefined) this.add(key, copySolution(solution));
    else this.found.set(key, copySolution(solution));
  }

  holdings(keep: Keep): void {
    for (const { solutions } of this.byNode.values()) {
      for (const { row, shared } of solutions.values()) for (const ids of [row, shared]) keep(ids);
    }
    this.next.holdings?.(keep);
  }

  /** Retracts the solutions that use a row. */
  forget(node: number, time: number): void {
    const memory = this.at(node);
    for (const key of memory.uses.get(time) ?? []) this.drop(memory, key);
  }

  /** A table that the rule looks up has changed. `whole` evaluates the body. */
  revisit(node: number, whole: Join): void {
    const memory = this.at(node);
    if (memory.stale) return;
    memory.stale = true;
    this.context.defer(this.rank, () => {
      memory.stale = false;
      const found = new Map<string, Solution>();
      this.found = found;
      whole(node, 0, 1);
      this.found = undefined;
      for (const key of memory.solutions.keys()) if (!found.has(key)) this.drop(memory, key);
      for (const [key, solution] of found) this.add(key, solution);
    });
  }

  private at(node: number): NodeMemory {
    const memory = this.byNode.get(node) ?? { solutions: new Map(), uses: new Map(), stale: false };
    this.byNode.set(node, memory);
    return memory;
  }

  private add(key: string, solution: Solution): void {
    const { solutions, uses } = this.at(solution.node);
    if (solutions.has(key)) return;
    solutions.set(key, solution);
    for (const time of solution.times) uses.set(time, (uses.get(time) ?? new Set<string>()).add(key));
    this.next.put(solution, 1);
  }

  private drop({ solutions, uses }: NodeMemory, key: string): void {
    const solution = solutions.get(key) as Solution;
    solutions.delete(key);
    for (const time of solution.times) {
      const keys = uses.get(time);
      if (keys?.delete(key) && keys.size === 0) uses.delete(time);
    }
    this.next.put(solution, -1);
  }
}
