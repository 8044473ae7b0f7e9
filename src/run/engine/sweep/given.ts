// The rows that a scenario gives a sweep. A table whose sources have not changed is kept from run to run.
import type { Program, Relation } from "../../../core/program.ts";
import type { Part } from "../../scenario/part.ts";
import type { Action, GivenTable, Scenario } from "../../scenario/scenario.ts";
import { ActionEvaluator } from "../action-row.ts";
import { rowsOf } from "../inputs.ts";
import type { Links } from "../links.ts";
import { canBeShared } from "../runtime/blueprint.ts";
import { everyNode } from "../runtime/table.ts";
import type { World } from "../runtime/world.ts";
import { Log, Unsweepable } from "./log.ts";
import { declaredKeys } from "./plan.ts";
import { accumulate, SortedRows } from "./sorted-rows.ts";

export interface Surroundings {
  readonly program: Program;
  readonly world: World;
  readonly links: Links;
  /** The ids of the lists from which the first run drew its parts. They are pinned. */
  readonly wholes: Map<readonly unknown[], Int32Array>;
  readonly isFirstRun: boolean;
}

/** The ids of a list that holds the part, and where in it the part's items are; all of them, without `positions`. */
function encoded<T>(
  part: Part<T>,
  { wholes, isFirstRun }: Surroundings,
  encode: (items: readonly T[]) => Int32Array,
): { readonly ids: Int32Array; readonly positions?: Int32Array } {
  const { origin } = part;
  if (origin !== undefined && isFirstRun && !wholes.has(origin.whole)) wholes.set(origin.whole, encode(origin.whole));
  const ids = origin && wholes.get(origin.whole);
  return origin && ids ? { ids, positions: origin.positions } : { ids: encode(part) };
}

function encodeRows(table: GivenTable, { program, world }: Surroundings): Int32Array {
  const ids = new Int32Array(table.rows.length * table.types.length);
  let at = 0;
  for (const row of rowsOf(program, world, table))
    for (let column = 0; column < row.length; column++)
      ids[at++] = column === 0 && table.everywhere ? everyNode : world.ids.of(row[column] ?? null);
  return ids;
}

/** Writes to `log` every row that the scenario gives the relation. One that all nodes hold stands at `everyNode`. */
export function gather(log: Log, relation: Relation, scenario: Scenario, around: Surroundings): void {
  const { program, world, links } = around;
  const { ids, cryptography } = world;
  const { name, columns } = relation;
  const requireArity = (length: number): void => {
    if (length !== log.arity) throw new Unsweepable("two programs give a relation different columns");
  };
  const add = (row: Int32Array, location: number): void => {
    requireArity(row.length);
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
    requireArity(table.types.length);
    const all = encoded(table.rows, around, (rows) => encodeRows({ ...table, rows }, around));
    for (let at = 0; at < table.rows.length; at++) log.addCopy(all.ids, (all.positions?.[at] ?? at) * log.arity);
  }
  for (const action of scenario.actions.filter((each) => each.relation === name)) {
    const { holders } = action;
    const fact = ids.encode(new ActionEvaluator(program, world, action, undefined).row());
    if (typeof holders === "object") {
      const all = encoded(holders, around, (nodes) => ids.encode(nodes));
      for (let at = 0; at < holders.length; at++) add(fact, all.ids[all.positions?.[at] ?? at] as number);
    } else add(fact, holders === "all" ? everyNode : (fact[0] as number));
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
    super(relation.columns.length, declaredKeys(relation));
    this.starts = new Int32Array(nodes + 3);
    this.relation = relation;
  }

  /** The values of the first run are pinned, and so its rows stay good. */
  fill(scenario: Scenario, around: Surroundings): void {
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
    if (around.isFirstRun) this.sources = sources;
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
