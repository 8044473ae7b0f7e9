import type { Scenario } from "../scenario/scenario.ts";
import type { Ids } from "./runtime/ids.ts";
import { Rows } from "./runtime/rows.ts";

/** Which nodes there are, and who can send to whom. It never changes, so runs on the same `Ids` can share it. */
export class Links {
  readonly nodes: readonly number[];
  private readonly ids: Ids;
  private readonly list: Scenario["links"];
  private readonly pairs: Rows | undefined;
  private readonly pair = new Int32Array(2);
  private adjacent: Map<number, number[]> | undefined;

  constructor(ids: Ids, nodes: readonly string[], list: Scenario["links"]) {
    this.nodes = nodes.map((node) => ids.of(node));
    this.ids = ids;
    this.list = list;
    this.pairs = list && new Rows(2, []);
    for (const [a, b] of list ?? []) if (!this.joins(ids.of(a), ids.of(b))) this.pairs?.add(this.pair);
  }

  /** Without a topology, any two nodes are joined. */
  joins(a: number, b: number): boolean {
    const { pairs, pair } = this;
    if (pairs === undefined) return true;
    pair[0] = Math.min(a, b);
    pair[1] = Math.max(a, b);
    return pairs.find(pair) !== 0;
  }

  neighbours(node: number): readonly number[] {
    if (this.list === undefined) return this.nodes.filter((other) => other !== node);
    if (this.adjacent === undefined) {
      const sets = new Map(this.nodes.map((each) => [each, new Set<number>()]));
      for (const link of this.list) {
        const [a, b] = link.map((end) => this.ids.of(end)) as [number, number];
        sets.get(a)?.add(b);
        sets.get(b)?.add(a);
      }
      this.adjacent = new Map([...sets].map(([each, others]) => [each, [...others]]));
    }
    return this.adjacent.get(node) ?? [];
  }
}
