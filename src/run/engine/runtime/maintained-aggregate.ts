import type { Aggregate } from "../../../core/program.ts";
import { Aggregation } from "./aggregation.ts";
import type { RulePlan } from "./blueprint.ts";
import type { Context, Sink, Solution } from "./head.ts";
import { COLUMNS, HEIGHT, type Index, Rows } from "./rows.ts";
import type { Table } from "./table.ts";

interface Group {
  readonly slot: number;
  readonly node: number;
  /** What the head has been given. */
  result: Solution | undefined;
  /** The candidate that `result` came from, or 0 once that has gone. */
  witness: number;
  undecided: boolean;
  /** How many retractions of its results are under way, and the best of those results. */
  holds: number;
  retracted: Int32Array | undefined;
}

const noChecks: readonly number[] = [];

/**
 * Keeps an aggregate's result in step with the solutions of its body, the *candidates*. In a cycle, the candidates
 * that are left when a winner goes may rest on that winner, and taking one would count to infinity. So until the
 * winner's retraction has run its course, the group takes only a better one.
 */
export class MaintainedAggregate implements Sink {
  private readonly context: Context;
  private readonly head: Sink;
  private readonly recursive: boolean;
  private readonly headIsEvent: boolean;
  private readonly aggregation: Aggregation;
  private readonly arity: number;
  /** The head's columns, the solution's times, and the group's slot. */
  private readonly candidates: Rows;
  private readonly byGroup: Index;
  private readonly checks = new Map<number, readonly number[]>();
  private readonly keys: Rows;
  private readonly groups = new Map<number, Group>();
  private readonly candidate: Int32Array;
  private readonly key: Int32Array;

  constructor(context: Context, rule: RulePlan, aggregate: Aggregate, head: Sink) {
    const table = context.tables[rule.head] as Table;
    this.context = context;
    this.head = head;
    this.recursive = rule.recursive;
    this.headIsEvent = table.isEvent;
    this.aggregation = new Aggregation(aggregate, table.plan.types, context.world);
    this.arity = table.arity;
    this.candidate = new Int32Array(table.arity + rule.sources.length + 1);
    this.candidates = new Rows(this.candidate.length, [[this.candidate.length - 1]]);
    this.byGroup = this.candidates.indexes[0] as Index;
    this.key = new Int32Array(this.aggregation.group.length + 1);
    this.keys = new Rows(this.key.length, []);
  }

  put(solution: Solution, sign: number): void {
    this.context.world.step();
    const group = this.groupOf(solution);
    const { candidate } = this;
    candidate.set(solution.row);
    candidate.set(solution.times, this.arity);
    candidate[candidate.length - 1] = group.slot;
    if (sign > 0) this.add(group, solution);
    else this.remove(group, this.candidates.find(candidate));
  }

  private groupOf({ node, row }: Solution): Group {
    const { key, aggregation } = this;
    for (let at = 0; at < aggregation.group.length; at++) key[at] = row[aggregation.group[at] as number] as number;
    key[key.length - 1] = node;
    const known = this.keys.find(key);
    if (known !== 0) return this.groups.get(known) as Group;
    const slot = this.keys.add(key);
    const group = { slot, node, result: undefined, witness: 0, undecided: false, holds: 0, retracted: undefined };
    this.groups.set(slot, group);
    return group;
  }

  private add(group: Group, { row, height, checks }: Solution): void {
    const { candidates, aggregation } = this;
    const slot = candidates.add(this.candidate);
    candidates.data[slot + HEIGHT] = height;
    this.byGroup.link(candidates.data, slot);
    if (checks.length > 0) this.checks.set(slot, checks.slice());
    const { result } = group;
    if (!aggregation.selects || result === undefined || this.beats(row, 0, result.row)) this.reconsider(group);
  }

  private remove(group: Group, slot: number): void {
    if (slot === 0) return;
    this.byGroup.unlink(this.candidates.data, slot);
    this.candidates.remove(slot);
    this.checks.delete(slot);
    if (slot === group.witness) group.witness = 0;
    else if (this.aggregation.selects && group.result !== undefined) return;
    if (this.recursive) this.hold(group);
    this.reconsider(group);
  }

  private hold(group: Group): void {
    if (group.result === undefined) return;
    this.head.put(group.result, -1);
    group.retracted = group.result.row;
    group.result = undefined;
    group.witness = 0;
    group.holds++;
    this.context.store.waves.afterwards(group.node, () => {
      if (--group.holds === 0) group.retracted = undefined;
      if (group.result === undefined || group.holds === 0) this.reconsider(group);
    });
  }

  private beats(ids: Int32Array, start: number, other: Int32Array): boolean {
    const { aggregation } = this;
    return (
      (aggregation.firstWins ? aggregation.compareValue : aggregation.compare).call(aggregation, ids, start, other, 0) <
      0
    );
  }

  private reconsider(group: Group): void {
    if (group.undecided) return;
    group.undecided = true;
    this.context.defer(() => {
      group.undecided = false;
      this.decide(group);
    });
  }

  private decide(group: Group): void {
    const members = this.membersOf(group);
    if (members.length === 0) {
      this.replace(group, undefined, 0);
      if (group.holds > 0) return;
      this.groups.delete(group.slot);
      this.keys.remove(group.slot);
    } else if (this.aggregation.selects) this.select(group, members);
    else if (group.holds === 0) this.total(group, members);
  }

  private membersOf(group: Group): number[] {
    const { candidates, candidate, byGroup } = this;
    const last = candidate.length - 1;
    candidate[last] = group.slot;
    const members: number[] = [];
    for (let slot = byGroup.first(candidate, 0); slot !== 0; slot = candidates.get(slot, byGroup.next)) {
      if (candidates.get(slot, COLUMNS + last) === group.slot) members.push(slot);
    }
    return members;
  }

  private select(group: Group, members: readonly number[]): void {
    const { data } = this.candidates;
    const best = members.reduce((a, b) => (this.aggregation.compare(data, b + COLUMNS, data, a + COLUMNS) < 0 ? b : a));
    const bar = group.witness === 0 ? group.retracted : group.result?.row;
    if (bar === undefined || this.beats(data, best + COLUMNS, bar))
      this.replace(group, this.solutionOf(group, best), best);
  }

  private total(group: Group, members: readonly number[]): void {
    const { candidates, aggregation } = this;
    const witness = members[0] as number;
    const result = this.solutionOf(group, witness);
    result.row[aggregation.column] = aggregation.total(
      members.map((slot) => candidates.get(slot, COLUMNS + aggregation.column)),
    );
    for (const slot of members) result.height = Math.max(result.height, candidates.get(slot, HEIGHT));
    this.replace(group, result, witness);
  }

  private solutionOf({ node }: Group, slot: number): Solution {
    const { candidates, arity } = this;
    const start = slot + COLUMNS;
    return {
      node,
      height: candidates.get(slot, HEIGHT),
      row: candidates.data.slice(start, start + arity),
      times: candidates.data.slice(start + arity, start + candidates.arity - 1),
      checks: this.checks.get(slot) ?? noChecks,
    };
  }

  private replace(group: Group, result: Solution | undefined, witness: number): void {
    const old = group.result;
    group.result = result;
    group.witness = witness;
    if (old !== undefined && result?.row.every((id, column) => id === old.row[column])) {
      // The same row on other grounds: it must not flicker.
      if (!this.headIsEvent) this.head.put(result, 1);
      this.head.put(old, -1);
      return;
    }
    if (old !== undefined) this.head.put(old, -1);
    if (result !== undefined) this.head.put(result, 1);
  }
}
