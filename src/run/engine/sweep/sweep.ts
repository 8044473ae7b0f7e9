// Finds a state at rest by a run in which no row is ever taken back. Such a run needs no counts of supports, no queues
// of messages and no losing candidates, and so costs a small part of what a `Network` does.
import type { Environment, Implementation } from "../../../core/builtins/builtin.ts";
import { builtinNamed } from "../../../core/builtins/table.ts";
import { type Program, relationOf } from "../../../core/program.ts";
import { type Row, ValuePool } from "../../../core/value.ts";
import { valueOrThrow } from "../../../source/diagnostic.ts";
import { typesInCommon } from "../../scenario/attacker-types.ts";
import type { Scenario } from "../../scenario/scenario.ts";
import { instantiate } from "../attacker-program.ts";
import { adaptFunctions } from "../host-functions.ts";
import { Links } from "../links.ts";
import { stepBudget } from "../outcome.ts";
import { Aggregation } from "../runtime/aggregation.ts";
import { Choices } from "../runtime/choices.ts";
import { Cryptography, symbolicScheme } from "../runtime/cryptography.ts";
import { LimitReached } from "../runtime/limits.ts";
import { mix } from "../runtime/rows.ts";
import { everyNode } from "../runtime/table.ts";
import { World } from "../runtime/world.ts";
import { compilePasses, type Pass, type PassPlan } from "./compile.ts";
import { FlatIds } from "./flat-ids.ts";
import { builtinOverIds, overIds } from "./functions.ts";
import { GivenLog, gather, type Surroundings } from "./given.ts";
import { Log, Unsweepable } from "./log.ts";
import { SweepPlan } from "./plan.ts";
import { Selection } from "./selection.ts";

/** The nodes that run one program. */
interface Role {
  readonly program: Program;
  readonly nodes: Log;
  /** In the order of the program's relations. */
  readonly tables: ReadonlyMap<string, Log>;
}

interface Task extends PassPlan {
  readonly pass: Pass;
  readonly log: Log;
  readonly selection: Selection | undefined;
  /** How many of the log's rows the pass has been through. */
  done: number;
}

/** In `roles`, for an attacker that runs no program and for an id that is no node's. */
const silent = -1;

/** A table that outgrows this is left to a `Network`, which can say what keeps growing. */
const rowsPerNodeOrLink = 200;

/** Rows that come late may show others that do. After this many rounds of that, a `Network` is the faster. */
const mostRounds = 6;

function giveUp(why: string): never {
  throw new Unsweepable(why);
}

/** Plays scenarios that have the nodes, the links and the attackers' programs of the first. */
export class Sweep implements Surroundings {
  readonly program: Program;
  readonly world: World;
  readonly links: Links;
  readonly wholes = new Map<readonly unknown[], Int32Array>();
  isFirstRun = true;
  private readonly ids: FlatIds;
  private readonly plan: SweepPlan;
  private readonly cast: Role[];
  /** By a node's id without its tag: the position of its program. */
  private readonly roles: Int16Array;
  private readonly given = new Map<string, GivenLog>();
  /** The logs that each run starts anew. */
  private readonly scratch: Log[] = [];
  private readonly choices = new Choices();
  private readonly phases: Task[][];
  private readonly limit: number;

  /** None if the programs have a rule that a sweep cannot follow. */
  static of(program: Program, first: Scenario, functions: Readonly<Record<string, unknown>> = {}): Sweep | undefined {
    const plan = new SweepPlan([program, ...new Set(first.attackers.flatMap(({ runs }) => runs?.program ?? []))]);
    return plan.isPossible ? new Sweep(plan, first, functions) : undefined;
  }

  private constructor(plan: SweepPlan, { nodes, links }: Scenario, supplied: Readonly<Record<string, unknown>>) {
    const pool = new ValuePool();
    const signatures = plan.programs.toReversed().flatMap(({ functions }) => [...functions.values()]);
    const functions = adaptFunctions(
      signatures.filter(({ body }) => body === undefined),
      supplied,
      pool,
    );
    const hostFunction = (name: string): Implementation =>
      functions.get(name) ?? (() => giveUp("a function is missing"));
    this.plan = plan;
    this.program = plan.programs[0] as Program;
    this.ids = new FlatIds(pool, nodes);
    const cryptography = new Cryptography(symbolicScheme);
    this.world = new World({ pool, ids: this.ids, cryptography, seed: 0, hostFunction });
    this.links = new Links(this.world.ids, nodes, links);
    this.roles = new Int16Array(nodes.length + 1);
    this.limit = Math.min(2 ** 25, stepBudget.base + rowsPerNodeOrLink * (nodes.length + (links?.length ?? 0)));
    this.cast = plan.programs.map((program) => ({ program, nodes: this.newLog(1), tables: this.tablesFor(program) }));
    const tasks = this.cast
      .flatMap((role, position) => this.tasksFor(role, position))
      .sort((a, b) => a.stratum - b.stratum);
    const phases = [...new Set(tasks.map(({ phase }) => phase))].sort((a, b) => a - b);
    this.phases = phases.map((phase) => tasks.filter((task) => task.phase === phase));
  }

  /** False if this scenario needs a `Network`. Throws an `InputError` for a fact that has no value. */
  run(scenario: Scenario): boolean {
    if (scenario.routers.length > 0 || scenario.actions.some(({ kind, at }) => kind !== "insert" || at > 0))
      return false;
    try {
      this.open(scenario);
      // A row that a later round starts with might hold itself up, through a cycle. The replay would never derive it.
      for (let round = 1; round <= mostRounds; round++)
        if (this.settles(scenario, "begin")) return round === 1 || this.settles(scenario, "replay");
      return false;
    } catch (thrown) {
      if (thrown instanceof Unsweepable || thrown instanceof LimitReached || thrown instanceof RangeError) return false;
      throw thrown;
    }
  }

  /** How many honest nodes hold a row of the relation. */
  holders(relation: string): number {
    const { nodes, tables } = this.cast[0] as Role;
    const log = tables.get(relation) as Log;
    const seen = new Uint8Array(this.roles.length);
    for (let slot = 1; slot <= log.count; slot++) seen[(log.data[slot * log.arity] as number) >> 2] = 1;
    let count = 0;
    for (let slot = 1; slot <= nodes.count; slot++) count += seen[log.home(nodes.data[slot] as number) >> 2] as number;
    return count;
  }

  /** The honest nodes' rows of a relation that is no input. A row may come more than once. */
  rows(relation: string): Row[] {
    const { data, count, arity } = (this.cast[0] as Role).tables.get(relation) as Log;
    return Array.from({ length: count }, (_, at) => this.world.ids.row(data, (at + 1) * arity, arity));
  }

  private newLog(arity: number, keys?: readonly number[]): Log {
    const log = new Log(arity, keys);
    log.limit = this.limit;
    this.scratch.push(log);
    return log;
  }

  private tablesFor(program: Program): Map<string, Log> {
    const tables = new Map<string, Log>();
    for (const relation of program.relations.values()) {
      const { name, columns } = relation;
      // An attacker's own inputs are kept apart, since another attacker's may have the name and other columns.
      const known = this.program.relations.get(name);
      const owner = known ? name : `${this.plan.programs.indexOf(program)} ${name}`;
      if (this.plan.isGiven(program, relation)) {
        if (!this.given.has(owner)) this.given.set(owner, new GivenLog(known ?? relation, this.links.nodes.length));
        tables.set(name, this.given.get(owner) as Log);
      } else tables.set(name, this.newLog(columns.length, this.plan.keysOf(relation)));
    }
    return tables;
  }

  private tasksFor({ program, nodes, tables: byName }: Role, role: number): Task[] {
    const { world, ids, links, roles } = this;
    const { symbols, plans, assumedWidths, link } = compilePasses(this.plan, program);
    const chosenTypes = role === 0 ? new Map() : valueOrThrow(typesInCommon(this.program, program));
    const [names, tables] = [[...byName.keys()], [...byName.values()]];
    const assumed = assumedWidths.map((width) => (width > 0 ? this.newLog(width) : undefined));
    const selections = program.rules.map(({ head: { relation, aggregate } }) => {
      if (aggregate === undefined) return undefined;
      const types = relationOf(program, relation).columns.map(({ type }) => type);
      return new Selection(byName.get(relation) as Log, new Aggregation(aggregate, types, world), this.choices);
    });
    const environment = this.environment();
    const passes = link({
      ids,
      transport: links,
      mix,
      tables,
      nodes,
      roles,
      role,
      send: (table: number, from: number) => this.send(role, names[table] as string, tables[table] as Log, from),
      holdsNeighbours: (log: GivenLog, column: number) => log.holdsNeighbours(column, links),
      giveUp,
      selections,
      assumed,
      constants: symbols.constants,
      builtins: symbols.builtins.map(({ name, types: written }) => {
        const types = written.map((type) => instantiate(type, chosenTypes));
        return builtinOverIds(ids, { name, types }, builtinNamed(name).javascript(environment, types));
      }),
      hostFunctions: symbols.hostFunctions.map((name) => overIds(ids, world.hostFunction(name))),
    });
    return plans.map((plan, at) => {
      const { over, rule } = plan;
      const log = over.kind === "table" ? tables[over.table] : over.kind === "nodes" ? nodes : assumed[rule];
      return { ...plan, pass: passes[at] as Pass, log: log as Log, selection: selections[rule], done: 0 };
    });
  }

  private environment(): Environment {
    const { pool, onLargeInteger, cryptography } = this.world;
    return {
      pool,
      onLargeInteger,
      now: () => giveUp("a sweep has no clock"),
      random: () => giveUp("a sweep draws nothing"),
      seal: (check, type, message, key) => cryptography.seal(check, type, message, key),
      check: (check, type, message, seal, key) => cryptography.check(check, type, message, seal, key),
      keyOf: (node, half) => cryptography.keyOf(node, half),
    };
  }

  /** Takes the draft of `log` to its location, if a link leads there and the node there accepts it. */
  private send(role: number, name: string, { data, draft }: Log, from: number): void {
    const to = data[draft] as number;
    const theirs = to & 3 ? silent : (this.roles[to >> 2] ?? silent);
    const receiver = this.cast[theirs];
    const relation = receiver?.program.relations.get(name);
    if (receiver === undefined || relation === undefined) return;
    if (to !== from) {
      if (!this.links.joins(from, to) || (theirs === 0 && relation.kind !== "message")) return;
      if (theirs !== role && !this.program.relations.has(name)) giveUp("attackers talk among themselves");
      if (relation.sender !== undefined && data[draft + relation.sender] !== from) return;
    }
    receiver.tables.get(name)?.addCopy(data, draft);
  }

  private open(scenario: Scenario): void {
    const { world, roles } = this;
    for (const { selection } of this.phases.flat()) selection?.clear();
    this.ids.dropCells();
    if (!this.isFirstRun) world.collect(() => {});
    roles.fill(0).fill(silent, 0, 1);
    for (const { node, runs } of scenario.attackers)
      roles[world.ids.of(node) >> 2] = runs ? this.plan.programs.indexOf(runs.program) : silent;
    try {
      for (const log of this.given.values()) log.fill(scenario, this);
    } finally {
      if (this.isFirstRun) world.ids.pin();
      this.isFirstRun = false;
    }
  }

  /** Plays one round, as far as the first phase that ends with a wrong choice. */
  private settles(scenario: Scenario, start: "begin" | "replay"): boolean {
    this.empty(scenario);
    return this.phases.every((tasks) => {
      const selections = [...new Set(tasks.flatMap(({ selection }) => selection ?? []))];
      for (const selection of selections) selection[start]();
      this.complete(tasks);
      if (!selections.every(({ isSettled }) => isSettled)) return false;
      for (const { over, log, pass } of tasks) if (over.kind === "assumed") pass(1, log.count);
      return true;
    });
  }

  /** Leaves only the scenario's facts. */
  private empty(scenario: Scenario): void {
    const { roles, cast } = this;
    for (const log of this.scratch) log.clear();
    this.choices.clear();
    for (const node of this.links.nodes) {
      const nodes = cast[roles[node >> 2] as number]?.nodes;
      if (nodes === undefined) continue;
      nodes.data[nodes.draft] = node;
      nodes.append();
    }
    const named = new Set(
      [...scenario.tables, ...scenario.actions].map(({ relation }) => relation).concat(scenario.pki),
    );
    for (const [position, role] of cast.entries())
      for (const name of named) this.giveDerived(role, position, name, scenario);
  }

  /** Facts of a relation that may gain other rows too. */
  private giveDerived({ program, nodes, tables }: Role, role: number, name: string, scenario: Scenario): void {
    const log = tables.get(name);
    if (log === undefined || log instanceof GivenLog) return;
    const rows = new Log(log.arity);
    gather(rows, relationOf(program, name), scenario, this);
    for (let start = rows.arity; start < rows.draft; start += rows.arity) {
      const location = rows.data[start] as number;
      for (const node of location === everyNode ? nodes.data.subarray(1, nodes.count + 1) : [location]) {
        rows.data[start] = node;
        if (this.roles[node >> 2] === role) log.addCopy(rows.data, start);
      }
    }
  }

  /** A pass waits for all of a lower stratum, and a choice for every pass. */
  private complete(tasks: readonly Task[]): void {
    const isDue = ({ over, log, done }: Task): boolean => done < log.count && over.kind !== "assumed";
    for (const task of tasks) task.done = 0;
    for (let task = tasks.find(isDue); task !== undefined || !this.choices.isEmpty; task = tasks.find(isDue)) {
      if (task === undefined) this.choices.makeBest();
      else {
        const first = task.done + 1;
        task.done = task.log.count;
        task.pass(first, task.done);
      }
    }
  }
}
