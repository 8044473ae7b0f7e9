// The rows that a scenario gives a sweep. A table whose sources have not changed is kept from run to run.
import type { Program, Relation } from "../../../core/program.ts";
import type { Action, GivenTable, Scenario } from "../../scenario/scenario.ts";
import { ActionEvaluator } from "../action-row.ts";
import { rowsOf } from "../inputs.ts";
import type { Links } from "../links.ts";
import { canBeShared } from "../runtime/blueprint.ts";
import { everyNode } from "../runtime/table.ts";
import type { World } from "../runtime/world.ts";
import { Log, Unsweepable } from "./log.ts";
import { accumulate, SortedRows } from "./sorted-rows.ts";

export interface Surroundings {
  readonly program: Program;
  readonly world: World;
  readonly links: Links;
}

export function keysOf({ keys }: Relation): number[] | undefined {
  return keys && [...new Set([0, ...keys])].sort((a, b) => a - b);
}

/** Writes to `log` every row that the scenario gives the relation. One that all nodes hold stands at `everyNode`. */
export function gather(
  log: Log,
  relation: Relation,
  scenario: Scenario,
  { program, world, links }: Surroundings,
): void {
  const { ids, cryptography } = world;
  const { name, columns } = relation;
  const add = (row: Int32Array, location: number): void => {
    if (row.length !== log.arity) throw new Unsweepable("two programs give a relation different columns");
    row[0] = location;
    log.addCopy(row, 0);
  };
  const row = new Int32Array(log.arity);
  const arePublic = canBeShared(columns.map(({ type }) => type));
  for (const node of scenario.pki.includes(name) ? links.nodes : []) {
    row[1] = node;
    row[log.arity - 1] = ids.of(
      cryptography.keyOf(ids.value(node) as string, arePublic ? "public" : "private") as string,
    );
    add(row, arePublic ? everyNode : node);
  }
  for (const table of scenario.tables.filter((each) => each.relation === name)) {
    for (const values of rowsOf(program, world, table)) {
      for (let at = 1; at < row.length; at++) row[at] = ids.of(values[at] ?? null);
      add(row, table.everywhere ? everyNode : ids.of(values[0] ?? null));
    }
  }
  for (const action of scenario.actions.filter((each) => each.relation === name)) {
    const { holders } = action;
    const fact = ids.encode(new ActionEvaluator(program, world, action, undefined).row());
    if (typeof holders === "object") for (const node of holders) add(fact, ids.of(node));
    else add(fact, holders === "all" ? everyNode : (fact[0] as number));
  }
}

function sourcesOf(name: string, { tables, actions }: Scenario): (GivenTable | Action)[] {
  return [...tables, ...actions].filter(({ relation }) => relation === name);
}

/** Whether the rows can be sorted by their second column: the ids of nodes are small and dense. */
export function hasNodeSecond({ columns }: Relation): boolean {
  return columns[1]?.type.kind === "node";
}

/** Gives a copy of the shared rows to each node that has rows of its own. None if no row is shared. */
function detach(rows: Log): Set<number> | undefined {
  const { data, arity, draft } = rows;
  const shared: Int32Array[] = [];
  for (let at = arity; at < draft; at += arity) if (data[at] === everyNode) shared.push(data.subarray(at, at + arity));
  if (shared.length === 0) return undefined;
  const owners = new Set<number>();
  for (let at = arity; at < draft; at += arity) if (data[at] !== everyNode) owners.add(data[at] as number);
  for (const node of owners) for (const row of shared) rows.addCopy(row.with(0, node), 0);
  return owners;
}

/** The rows of one input at all nodes, whichever program they run. A node's rows lie together. */
export class GivenLog extends Log {
  /** By a location's id without its tag: its first slot. The next entry is where its rows end. */
  readonly starts: Int32Array;
  private readonly relation: Relation;
  /** What the rows were made from, while they may serve another run. */
  private sources: readonly (GivenTable | Action)[] | undefined;
  private readonly neighbourColumns = new Map<number, boolean>();
  private bySecond: SortedRows | undefined;

  constructor(relation: Relation, nodes: number) {
    super(relation.columns.length, keysOf(relation));
    this.starts = new Int32Array(nodes + 3);
    this.relation = relation;
  }

  /** With `lasting`, the caller pins the values, and so the rows stay good. */
  fill(scenario: Scenario, around: Surroundings, lasting: boolean): void {
    const sources = sourcesOf(this.relation.name, scenario);
    if (sources.length === this.sources?.length && sources.every((source, at) => source === this.sources?.[at])) return;
    this.sources = undefined;
    this.neighbourColumns.clear();
    this.bySecond = undefined;
    this.clear();
    const rows = new Log(this.arity);
    gather(rows, this.relation, scenario, around);
    this.detached = detach(rows);
    this.arrange(rows);
    if (lasting) this.sources = sources;
  }

  /** The rows by their second column. Those about one node lie together, as a sender's messages do. */
  mirror(): SortedRows {
    this.bySecond ??= new SortedRows(this, 1);
    return this.bySecond;
  }

  /** Whether a link joins each row's location to the node in this column. */
  holdsNeighbours(column: number, links: Links): boolean {
    const { data, arity, count } = this;
    let holds = this.neighbourColumns.get(column);
    if (holds !== undefined) return holds;
    holds = true;
    for (let slot = 1; holds && slot <= count; slot++)
      holds = links.joins(data[slot * arity] as number, data[slot * arity + column] as number);
    this.neighbourColumns.set(column, holds);
    return holds;
  }

  /** A node's rows go in the order of their second column, so that what it sends meets the mirror in order. */
  private arrange(rows: Log): void {
    const { starts, arity } = this;
    const { data, count } = new SortedRows(hasNodeSecond(this.relation) ? new SortedRows(rows, 1) : rows, 0);
    // A keyed table drops repeats, so the rows are counted as they are added.
    starts.fill(0).fill(1, 0, 1);
    for (let slot = 1; slot <= count; slot++) {
      const before = this.count;
      this.addCopy(data, slot * arity);
      (starts[((data[slot * arity] as number) >> 2) + 1] as number) += this.count - before;
    }
    accumulate(starts);
  }
}
