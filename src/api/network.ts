import { IllTypedError, type Json, rowFromJson } from "../core/json.ts";
import type { Program, Relation } from "../core/program.ts";
import { type Value, ValuePool } from "../core/value.ts";
import { parseScenario } from "../frontend/syntax/parse-scenario.ts";
import type { CompiledProgram } from "../run/engine/compile/program.ts";
import type { HostFunction } from "../run/engine/host-functions.ts";
import { termOf } from "../run/engine/knowledge.ts";
import type { Network as Simulated } from "../run/engine/network.ts";
import { describeLimit, type Outcome, type Stats } from "../run/engine/outcome.ts";
import type { Claims, Monitor } from "../run/monitor/monitor.ts";
import type { MonitorReport } from "../run/monitor/report.ts";
import { readActions } from "../run/scenario/actions.ts";
import { refuseClosed, refuseLateStatic } from "../run/scenario/arguments.ts";
import { nodesIn } from "../run/scenario/ground-terms.ts";
import type { Action, Scenario } from "../run/scenario/scenario.ts";
import { jsonRows, simulate } from "../run/simulate.ts";
import type { TraceEvent, TraceMark } from "../run/trace/event.ts";
import { traceWriter } from "../run/trace/write.ts";
import { refuse, valueOrThrow } from "../source/diagnostic.ts";
import { sourceFromText } from "../source/read.ts";
import { suggestion } from "../source/suggest.ts";

/** For each relation, the type of its rows. A row is its columns, location first, spelt as `--json` spells them. */
export type Tables = Record<string, readonly Json[]>;

export interface NetworkOptions {
  /** The path of a scenario. */
  readonly facts?: string;
  /** The text of a scenario, or of more of it. */
  readonly scenario?: string;
  /** The path of a topology. */
  readonly topology?: string;
  /** The topology's column or attribute that holds the weights. */
  readonly weight?: string;
  /** Every weight of the topology is multiplied by this, and rounded. */
  readonly scale?: number;
  /** True ignores the directions that the topology gives. */
  readonly undirected?: boolean;
  readonly seed?: number;
  readonly crypto?: "symbolic" | "real";
  /** The program's functions that have no body. */
  readonly functions?: Readonly<Record<string, HostFunction>>;
  readonly maxSteps?: number;
  /** False saves the cost of `report`. */
  readonly monitor?: boolean;
  /** True keeps the events for `trace`. */
  readonly trace?: boolean;
}

/** The run did not settle within its steps or its memory. Its tables and its report can still be read. */
export class LimitError extends Error {
  override readonly name = "LimitError";
}

/** A simulated network. Its nodes are those that have been named when it first runs or is read. */
export interface Network<Rows extends Record<keyof Rows, readonly Json[]> = Tables> {
  /** Simulated milliseconds. */
  readonly clock: number;
  readonly atRest: boolean;
  readonly stats: Stats;
  insert<Name extends keyof Rows & string>(relation: Name, row: Rows[Name]): this;
  delete<Name extends keyof Rows & string>(relation: Name, row: Rows[Name]): this;
  /** Sends a row from an attacker, which must know the keys and seals in it. */
  send<Name extends keyof Rows & string>(attacker: string, relation: Name, row: Rows[Name]): this;
  /** Does the tuples and sends of a scenario's text: now, or at their time if they have one. */
  perform(text: string): this;
  /** Plays the next millisecond in which something happens. False if there is none. */
  step(): boolean;
  /** Plays on until nothing is left to happen, or up to and including the time `until`. */
  run(options?: { readonly until?: number }): this;
  /** The rows at one node, or at all, in order. */
  rows<Name extends keyof Rows & string>(relation: Name, node?: string): Rows[Name][];
  /** The verdict on each claim for the run so far. */
  report(): MonitorReport;
  /** The run so far, as `vcgen monitor` and `vcgen report` read it. */
  trace(): string;
}

export class ScriptedNetwork implements Network {
  private readonly compiled: CompiledProgram;
  private readonly program: Program;
  private readonly claims: Claims | undefined;
  private readonly options: NetworkOptions;
  private scenario: Scenario;
  /** What was asked before the start. */
  private readonly opening: Action[] = [];
  private readonly events: (TraceEvent | TraceMark)[] = [];
  private running: { network: Simulated; monitor: Monitor | undefined } | undefined;

  constructor(compiled: CompiledProgram, claims: Claims | undefined, scenario: Scenario, options: NetworkOptions) {
    this.compiled = compiled;
    this.program = compiled.program;
    this.claims = claims;
    this.scenario = scenario;
    this.options = options;
  }

  get clock(): number {
    return this.running?.network.clock ?? 0;
  }

  get atRest(): boolean {
    return this.started().network.outcome.kind === "rest";
  }

  get stats(): Stats {
    return this.started().network.stats;
  }

  insert(relation: string, row: readonly Json[]): this {
    return this.act(this.actionOf("insert", relation, row));
  }

  delete(relation: string, row: readonly Json[]): this {
    return this.act(this.actionOf("delete", relation, row));
  }

  send(attacker: string, relation: string, row: readonly Json[]): this {
    return this.act({ ...this.actionOf("send", relation, row), sender: attacker });
  }

  perform(text: string): this {
    const tree = valueOrThrow(parseScenario(sourceFromText("scenario", text)));
    const actions = valueOrThrow(readActions(this.program, this.scenario, tree, this.clock));
    for (const action of actions) this.act(action);
    return this;
  }

  step(): boolean {
    const wasRunning = this.running !== undefined;
    const { network } = this.started();
    if (wasRunning && network.outcome.kind === "rest") return false;
    if (wasRunning) check(network.step());
    return true;
  }

  run({ until }: { readonly until?: number } = {}): this {
    if (until !== undefined) wholeNumber("until", until);
    check(this.started().network.run(until));
    return this;
  }

  rows(relation: string, node?: string): Json[][] {
    const { network } = this.started();
    if (node !== undefined && !network.header.nodes.includes(node)) {
      refuse("unknown-node", `the network has no node ${JSON.stringify(node)}`, undefined);
    }
    return jsonRows(network, this.relation(relation), node);
  }

  report(): MonitorReport {
    const { network, monitor } = this.started();
    if (monitor === undefined) throw new TypeError("a network made with `monitor: false` has no report");
    return { ...monitor.report({ limit: Infinity }), events: network.stats.events };
  }

  trace(): string {
    if (this.options.trace !== true) throw new TypeError("only a network made with `trace: true` keeps its trace");
    let text = "";
    const writer = traceWriter(this.program, this.started().network.header, (piece) => {
      text += piece;
    });
    for (const each of this.events) {
      if (typeof each === "string") writer.mark(each);
      else writer.record(each);
    }
    writer.close();
    return text;
  }

  private relation(name: string): Relation {
    const { relations } = this.program;
    return (
      relations.get(name) ??
      refuse("unknown-relation", `the program has no relation ${name}`, undefined, suggestion(name, relations.keys()))
    );
  }

  private actionOf(kind: Action["kind"], name: string, json: readonly Json[]): Action {
    const relation = this.relation(name);
    if (kind !== "send") refuseClosed(this.program, name, undefined);
    if (relation.static && (kind === "delete" || (kind === "insert" && this.running)))
      refuseLateStatic({ kind, relation: name });
    try {
      const row = rowFromJson(relation, json, new ValuePool());
      const args = relation.columns.map(({ type }, column) => termOf(undefined, row[column] as Value, type));
      return { kind, at: this.clock, relation: name, args };
    } catch (cause) {
      if (cause instanceof IllTypedError) refuse("type-mismatch", cause.message, undefined);
      throw cause;
    }
  }

  private act(action: Action): this {
    if (this.running === undefined && (action.kind !== "send" || action.at > 0)) {
      this.opening.push(action);
      return this;
    }
    const { network } = this.started(action);
    if (action.at > network.clock) network.schedule(action);
    else network.perform(action);
    check(network.outcome);
    return this;
  }

  /** Builds the network and plays its first millisecond. `coming` may name more nodes. */
  private started(...coming: Action[]): NonNullable<ScriptedNetwork["running"]> {
    if (this.running !== undefined) return this.running;
    const nodes = new Set(this.scenario.nodes);
    for (const { args } of [...this.opening, ...coming])
      for (const arg of args) nodesIn(arg, (node) => nodes.add(node));
    this.scenario = { ...this.scenario, nodes: [...nodes], actions: [...this.scenario.actions, ...this.opening] };
    const { seed, crypto, functions, maxSteps, trace } = this.options;
    this.running = simulate(this.compiled, this.scenario, { seed, crypto, functions, maxSteps, claims: this.claims });
    const keep = (each: TraceEvent | TraceMark): number => this.events.push(each);
    if (trace) this.running.network.listen(keep, keep);
    check(this.running.network.step());
    return this.running;
  }
}

function check(outcome: Outcome): void {
  if (outcome.kind === "limit") throw new LimitError(describeLimit(outcome));
}

export function wholeNumber(name: string, value: number): void {
  if (!Number.isSafeInteger(value) || value < 0) throw new TypeError(`\`${name}\` must be a whole number, 0 or more`);
}
