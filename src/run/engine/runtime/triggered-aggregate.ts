import type { Aggregate } from "../../../core/program.ts";
import type { Row } from "../../../core/value.ts";
import { compareRows } from "../row-order.ts";
import { Aggregation } from "./aggregation.ts";
import type { RulePlan } from "./blueprint.ts";
import { type Context, copySolution, type Sink, type Solution } from "./head.ts";
import { COLUMNS } from "./rows.ts";
import type { Table } from "./table.ts";

interface Found {
  readonly solution: Solution;
  /** The keys of its rows, where their order matters. */
  readonly keys: Row;
}

/** Gathers the solutions of one trigger, and gives the head a result for each group. */
export class TriggeredAggregate implements Sink {
  /** The join leaves the slot of each source here. */
  readonly slots: Int32Array;
  private readonly context: Context;
  private readonly rule: RulePlan;
  private readonly head: Sink;
  private readonly aggregation: Aggregation;
  private readonly ordered: boolean;
  private readonly yieldsWhenEmpty: boolean;
  private found: Found[] = [];

  constructor(context: Context, rule: RulePlan, aggregate: Aggregate, head: Sink) {
    this.slots = new Int32Array(rule.sources.length);
    this.context = context;
    this.rule = rule;
    this.head = head;
    this.aggregation = new Aggregation(aggregate, (context.tables[rule.head] as Table).plan.types, context.world);
    this.ordered = this.aggregation.firstWins || aggregate.operator === "list";
    this.yieldsWhenEmpty = aggregate.yieldsWhenEmpty;
  }

  put(solution: Solution): void {
    this.context.world.step();
    this.found.push({ solution: copySolution(solution), keys: this.ordered ? this.keys() : [] });
  }

  /** `empty` puts the one solution that the trigger makes alone. */
  finish(empty: (() => void) | undefined): void {
    const joinedNothing = this.found.length === 0;
    if (joinedNothing) empty?.();
    const found = this.ordered && !joinedNothing ? this.found.sort((a, b) => compareRows(a.keys, b.keys)) : this.found;
    this.found = [];
    const groups = new Map<string, Solution[]>();
    for (const { solution } of found) {
      const key = this.yieldsWhenEmpty ? "" : this.aggregation.group.map((column) => solution.row[column]).join();
      const members = groups.get(key);
      if (members === undefined) groups.set(key, [solution]);
      else members.push(solution);
    }
    for (const members of groups.values()) this.head.put(this.resultOf(members, joinedNothing), 1);
  }

  private resultOf(members: readonly Solution[], joinedNothing: boolean): Solution {
    const { aggregation } = this;
    if (aggregation.selects) {
      const compare = (aggregation.firstWins ? aggregation.compareValue : aggregation.compare).bind(aggregation);
      return members.reduce((best, each) => (compare(each.row, 0, best.row, 0) < 0 ? each : best));
    }
    const result = members[0] as Solution;
    const items = joinedNothing ? [] : members.map(({ row }) => row[aggregation.column] as number);
    result.row[aggregation.column] = aggregation.total(items);
    return result;
  }

  private keys(): Row {
    const { tables, world } = this.context;
    return this.rule.sources.flatMap((source, at) => {
      const slot = this.slots[at] as number;
      if (source.kind === "neighbour") return [world.ids.value(slot)];
      const table = tables[source.table] as Table;
      const row = slot === 0 ? [] : world.ids.row(table.data, slot + COLUMNS, table.arity);
      return table.plan.keys?.map((column) => row[column] ?? null) ?? row;
    });
  }
}
