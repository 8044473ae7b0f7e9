import type { Aggregate } from "../../../core/program.ts";
import type { Integer } from "../../../core/value.ts";
import { Aggregation, add } from "./aggregation.ts";
import type { RulePlan } from "./blueprint.ts";
import type { Chooser } from "./choices.ts";
import type { Context, Sink, Solution } from "./head.ts";
import type { Keep } from "./ids.ts";
import { PairingHeaps } from "./pairing-heap.ts";
import { CEILING, COLUMNS, FLAGS, FOUNDED, HEIGHT, Rows, STAMP, SUPPORTS, TIME } from "./rows.ts";
import type { Table } from "./table.ts";

// A group is a row of its key, whose fields are put to these uses.
const UNDECIDED = FLAGS;
/** The heap of its candidates. */
const ROOT = SUPPORTS;
const SIZE = FOUNDED;
/** What the head has been given, as a slot of `results`. */
const RESULT = HEIGHT;
/** The candidate that the result came from, or 0 once that has gone. */
const WITNESS = CEILING;
/** How many retractions of its results are under way, and the best of those results. */
const HOLDS = TIME;
const RETRACTED = STAMP;

const noChecks: readonly number[] = [];

/**
 * Keeps an aggregate's result in step with the solutions of its body, the *candidates*. In a cycle, the candidates
 * that are left when a winner goes may rest on that winner, and taking one would count to infinity. So until the
 * winner's retraction has run its course, the group takes only a better one.
 */
export class MaintainedAggregate implements Sink, Chooser {
  private readonly context: Context;
  private readonly head: Sink;
  private readonly rule: RulePlan;
  private readonly headIsEvent: boolean;
  private readonly aggregation: Aggregation;
  private readonly arity: number;
  /** The head's columns, the solution's times, and the group's slot. Results are copies of them. */
  private readonly candidates: Rows;
  private readonly results: Rows;
  /** The best candidate is at the root; for a total, the highest and newest. */
  private readonly heaps: PairingHeaps;
  private readonly groups: Rows;
  private readonly candidateChecks = new Map<number, readonly number[]>();
  private readonly resultChecks = new Map<number, readonly number[]>();
  private readonly sums = new Map<number, Integer>();
  private readonly candidate: Int32Array;
  private readonly key: Int32Array;
  private readonly given: Solution & { checks: readonly number[] };
  private arrivals = 0;

  constructor(context: Context, rule: RulePlan, aggregate: Aggregate, head: Sink) {
    const table = context.tables[rule.head] as Table;
    const aggregation = new Aggregation(aggregate, table.plan.types, context.world);
    const candidates = new Rows(table.arity + rule.sources.length + 1, []);
    this.context = context;
    this.head = head;
    this.rule = rule;
    this.headIsEvent = table.isEvent;
    this.aggregation = aggregation;
    this.arity = table.arity;
    this.candidate = new Int32Array(candidates.arity);
    this.candidates = candidates;
    this.results = new Rows(candidates.arity, []);
    this.heaps = new PairingHeaps(candidates, (a, b) => {
      const { data } = candidates;
      const order = aggregation.selects
        ? aggregation.compare(data, a + COLUMNS, data, b + COLUMNS)
        : candidates.get(b, HEIGHT) - candidates.get(a, HEIGHT);
      return order === 0 ? candidates.get(a, STAMP) > candidates.get(b, STAMP) : order < 0;
    });
    this.key = new Int32Array(aggregation.group.length + 1);
    this.groups = new Rows(this.key.length, []);
    const [row, times, shared] = [table.arity, rule.sources.length, 0].map((length) => new Int32Array(length)) as [
      Int32Array,
      Int32Array,
      Int32Array,
    ];
    this.given = { node: 0, height: 0, row, times, shared, checks: noChecks };
  }

  put(solution: Solution, sign: number): void {
    this.context.world.step();
    const group = this.groupOf(solution);
    const { candidate, arity } = this;
    const { row, times } = solution;
    for (let at = 0; at < arity; at++) candidate[at] = row[at] as number;
    for (let at = 0; at < times.length; at++) candidate[arity + at] = times[at] as number;
    candidate[candidate.length - 1] = group;
    if (sign > 0) this.add(group, solution);
    else this.remove(group, this.candidates.find(candidate));
  }

  holdings(keep: Keep): void {
    for (const rows of [this.candidates, this.results, this.groups]) rows.holdings(keep);
  }

  choose(group: number): void {
    this.decide(group);
    this.context.store.propagate();
  }

  private decide(group: number): void {
    const { groups } = this;
    if (groups.get(group, UNDECIDED) === 0) return;
    groups.data[group + UNDECIDED] = 0;
    const best = groups.get(group, ROOT);
    if (best === 0) {
      this.replace(group, 0);
      if (groups.get(group, HOLDS) > 0) return;
      this.sums.delete(group);
      groups.remove(group);
    } else if (this.aggregation.selects) {
      const bar = groups.get(group, groups.get(group, WITNESS) === 0 ? RETRACTED : RESULT);
      if (bar === 0 || this.beats(best, bar)) this.replace(group, best);
    } else if (groups.get(group, HOLDS) === 0) this.replace(group, best);
  }

  private groupOf({ node, row }: Solution): number {
    const { key, aggregation } = this;
    for (let at = 0; at < aggregation.group.length; at++) key[at] = row[aggregation.group[at] as number] as number;
    key[key.length - 1] = node;
    return this.groups.find(key) || this.groups.add(key);
  }

  private add(group: number, { height, checks }: Solution): void {
    const { candidates, groups } = this;
    const slot = candidates.add(this.candidate);
    candidates.data[slot + HEIGHT] = height;
    candidates.data[slot + STAMP] = ++this.arrivals;
    groups.data[group + ROOT] = this.heaps.meld(groups.get(group, ROOT), slot);
    this.count(group, slot, 1);
    if (checks.length > 0) this.candidateChecks.set(slot, checks.slice());
    const result = groups.get(group, RESULT);
    if (!this.aggregation.selects || result === 0 || this.beats(slot, result))
      this.reconsider(group, groups.get(group, ROOT) === slot);
  }

  private remove(group: number, slot: number): void {
    if (slot === 0) return;
    const { groups } = this;
    groups.data[group + ROOT] = this.heaps.without(groups.get(group, ROOT), slot);
    this.count(group, slot, -1);
    this.candidates.remove(slot);
    this.candidateChecks.delete(slot);
    if (slot === groups.get(group, WITNESS)) groups.data[group + WITNESS] = 0;
    else if (this.aggregation.selects && groups.get(group, RESULT) !== 0) return;
    if (this.rule.recursive) this.hold(group);
    this.reconsider(group, false);
  }

  private count(group: number, slot: number, sign: number): void {
    const { aggregation } = this;
    (this.groups.data[group + SIZE] as number) += sign;
    if (aggregation.operator !== "sum") return;
    const item = this.context.world.ids.value(this.candidates.get(slot, COLUMNS + aggregation.column)) as Integer;
    this.sums.set(group, add(this.sums.get(group) ?? 0, sign > 0 ? item : -item));
  }

  private hold(group: number): void {
    const { groups } = this;
    const result = groups.get(group, RESULT);
    if (result === 0) return;
    this.give(group, result, -1);
    this.release(groups.get(group, RETRACTED));
    groups.data[group + RETRACTED] = result;
    groups.data[group + RESULT] = 0;
    groups.data[group + WITNESS] = 0;
    (groups.data[group + HOLDS] as number)++;
    this.context.store.waves.afterwards(this.nodeOf(group), () => {
      const holds = --(groups.data[group + HOLDS] as number);
      if (holds === 0) {
        this.release(groups.get(group, RETRACTED));
        groups.data[group + RETRACTED] = 0;
      }
      if (groups.get(group, RESULT) === 0 || holds === 0) this.reconsider(group, false);
    });
  }

  private beats(candidate: number, result: number): boolean {
    const { aggregation, candidates, results } = this;
    const [a, b] = [candidate + COLUMNS, result + COLUMNS];
    const order = aggregation.firstWins
      ? aggregation.compareValue(candidates.data, a, results.data, b)
      : aggregation.compare(candidates.data, a, results.data, b);
    return order < 0;
  }

  /** `isBetter` says that the group has a new best candidate, and so should come sooner if it is waiting. */
  private reconsider(group: number, isBetter: boolean): void {
    const { groups, context, aggregation } = this;
    const isWaiting = groups.get(group, UNDECIDED) === 1;
    groups.data[group + UNDECIDED] = 1;
    if (context.choices === undefined) {
      if (!isWaiting) context.defer(2 * this.rule.stratum, () => this.decide(group));
    } else if (!isWaiting || (isBetter && aggregation.selects)) {
      const best = groups.get(group, ROOT);
      const priority =
        best === 0 ? -Infinity : aggregation.priority(this.candidates.get(best, COLUMNS + aggregation.column));
      context.choices.add(priority, this, group);
    }
  }

  /** Gives the head the result that rests on `witness`, or none for 0. */
  private replace(group: number, witness: number): void {
    const { groups, results } = this;
    const old = groups.get(group, RESULT);
    const result = witness === 0 ? 0 : this.resultOf(group, witness);
    groups.data[group + RESULT] = result;
    groups.data[group + WITNESS] = witness;
    let isSame = old !== 0 && result !== 0;
    for (let at = COLUMNS; isSame && at < COLUMNS + this.arity; at++)
      isSame = results.get(old, at) === results.get(result, at);
    // The same row on other grounds must not flicker.
    if (isSame && !this.headIsEvent) this.give(group, result, 1);
    if (old !== 0) this.give(group, old, -1);
    if (!isSame && result !== 0) this.give(group, result, 1);
    this.release(old);
  }

  private resultOf(group: number, witness: number): number {
    const { candidates, results, aggregation } = this;
    const result = results.allocate(candidates.data, witness + COLUMNS);
    results.data[result + HEIGHT] = candidates.get(witness, HEIGHT);
    if (!aggregation.selects) results.data[result + COLUMNS + aggregation.column] = this.totalOf(group);
    const checks = this.candidateChecks.size > 0 ? this.candidateChecks.get(witness) : undefined;
    if (checks !== undefined) this.resultChecks.set(result, checks);
    return result;
  }

  private totalOf(group: number): number {
    const { aggregation, candidates, groups } = this;
    if (aggregation.operator !== "list") return aggregation.number(this.sums.get(group) ?? groups.get(group, SIZE));
    const members = this.heaps
      .members(groups.get(group, ROOT))
      .sort((a, b) => candidates.get(b, STAMP) - candidates.get(a, STAMP));
    return aggregation.total(members.map((slot) => candidates.get(slot, COLUMNS + aggregation.column)));
  }

  private give(group: number, result: number, sign: number): void {
    const { given, arity } = this;
    const { data } = this.results;
    given.node = this.nodeOf(group);
    given.height = data[result + HEIGHT] as number;
    for (let at = 0; at < arity; at++) given.row[at] = data[result + COLUMNS + at] as number;
    for (let at = 0; at < given.times.length; at++) given.times[at] = data[result + COLUMNS + arity + at] as number;
    given.checks = (this.resultChecks.size > 0 && this.resultChecks.get(result)) || noChecks;
    this.head.put(given, sign);
  }

  private release(result: number): void {
    if (result === 0) return;
    this.results.release(result);
    this.resultChecks.delete(result);
  }

  private nodeOf(group: number): number {
    return this.groups.get(group, COLUMNS + this.key.length - 1);
  }
}
