// A run that is written as it is played, and how it looks to the search at each moment.
import type { Term } from "../core/term.ts";
import type { Row, Value } from "../core/value.ts";
import { isWritable } from "../run/engine/knowledge.ts";
import type { Network } from "../run/engine/network.ts";
import type { Action, Scenario } from "../run/scenario/scenario.ts";
import type { Budget } from "./budget.ts";
import { ifPossible, type Played, reportOf, type Watched, watch, workOf } from "./play.ts";
import { isSmall, Values } from "./solve/values.ts";
import type { Target } from "./target.ts";

export type Step = Omit<Action, "at">;

const lastSettlingMs = 2000;

export class LiveRun {
  readonly added: Action[] = [];
  /** What was settled before the run began. */
  start: Scenario;
  values: Values;
  private watched: Watched;
  private readonly target: Target;
  private readonly budget: Budget;

  constructor(target: Target, start: Scenario, budget: Budget) {
    this.target = target;
    this.budget = budget;
    this.start = start;
    this.watched = watch(target, start);
    this.values = new Values(this.network);
  }

  get network(): Network {
    return this.watched.network;
  }

  /** False if a send of the user's scenario names a seal that, in this run, has not come in time. */
  advance(ms: number): boolean {
    const { network } = this;
    return ifPossible(() => network.run(Math.max(network.clock, Math.min(ms, this.start.until ?? ms)))) !== undefined;
  }

  /** The steps have a millisecond to themselves, so that a replay, which takes those of one moment together, is the same. */
  perform(steps: readonly Step[]): void {
    const at = this.network.clock + 1;
    if (at > (this.start.until ?? at) || !steps.every(({ args }) => args.every(isWritable)) || !this.advance(at))
      return;
    for (const action of steps.map((step) => ({ ...step, at }))) {
      ifPossible(() => {
        this.network.perform(action);
        this.added.push(action);
      });
    }
  }

  /** Gives rows at the start, as static ones must be, and plays the run again up to now. False if it no longer plays. */
  backdate(steps: readonly Step[]): boolean {
    if (steps.length === 0) return true;
    const start = { ...this.start, actions: [...this.start.actions, ...steps.map((step) => ({ ...step, at: 0 }))] };
    const { pool, clock } = this.network;
    const again = watch(this.target, { ...start, actions: [...start.actions, ...this.added] }, pool);
    const plays = ifPossible(() => again.network.run(clock)) !== undefined;
    this.budget.spend(workOf(plays ? this.network : again.network));
    if (plays) [this.start, this.watched, this.values] = [start, again, new Values(again.network)];
    return plays;
  }

  /** The rules that have fired at honest nodes. */
  get fired(): ReadonlySet<string> {
    return this.watched.fired;
  }

  /** Lets the network settle, and each timer of up to `periodMs` fire. None if the run cannot be played. */
  finish(periodMs: number): Played | undefined {
    const last = this.start.actions.reduce((latest, { at }) => Math.max(latest, at), this.network.clock);
    return this.finishAt(this.start.until ?? last + lastSettlingMs + 2 * periodMs);
  }

  finishAt(ms: number): Played | undefined {
    const { start, network } = this;
    const outcome = ifPossible(() => network.run(Math.min(ms, start.until ?? ms)));
    this.budget.spend(workOf(network));
    if (outcome === undefined) return undefined;
    // A run that does not settle is cut short, so that its replay ends too.
    const until = outcome.kind === "rest" ? start.until : Math.max(0, network.clock - Number(outcome.kind === "limit"));
    return {
      ...this.watched,
      scenario: { ...start, ...(until !== undefined && { until }), actions: [...start.actions, ...this.added] },
      report: reportOf(this.watched.monitor, this.budget),
      ...(outcome.kind === "limit" && { cut: outcome }),
    };
  }

  /** Rows with very large values are left out: no move is built on them. */
  termsOf(relation: string, rows: readonly Row[]): Term[][] {
    const columns = this.target.program.relations.get(relation)?.columns ?? [];
    return rows
      .filter((row) => row.every(isSmall))
      .map((row) => columns.map(({ type }, column) => this.values.termOf(row[column] as Value, type)));
  }
}
