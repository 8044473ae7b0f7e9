// The rows that a scenario gives a sweep. A table whose sources have not changed is kept from run to run.
import { endianness } from "node:os";
import type { Program, Relation } from "../../../core/program.ts";
import type { Action, GivenTable, Scenario } from "../../scenario/scenario.ts";
import { ActionEvaluator } from "../action-row.ts";
import { rowsOf } from "../inputs.ts";
import type { Links } from "../links.ts";
import { canBeShared } from "../runtime/blueprint.ts";
import { everyNode } from "../runtime/table.ts";
import type { World } from "../runtime/world.ts";
import { Log, Unsweepable } from "./log.ts";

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

/** Whether a node's rows are kept in the order of their second column. Only a node has the same id in every run. */
export function isSorted({ columns }: Relation): boolean {
  return columns[1]?.type.kind === "node";
}

/** The slots, in the order of the second column. Pairs of 32 bits are sorted as 64, since that needs no callback. */
function bySecondColumn({ data, count, arity }: Log): Int32Array {
  const pairs = new Int32Array(2 * count);
  const [low, high] = endianness() === "LE" ? [0, 1] : [1, 0];
  for (let slot = 1; slot <= count; slot++) {
    pairs[2 * slot - 2 + low] = slot;
    pairs[2 * slot - 2 + high] = data[slot * arity + 1] as number;
  }
  new BigInt64Array(pairs.buffer).sort();
  const order = new Int32Array(count);
  for (let at = 0; at < count; at++) order[at] = pairs[2 * at + low] as number;
  return order;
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
    this.clear();
    const rows = new Log(this.arity);
    gather(rows, this.relation, scenario, around);
    this.detached = detach(rows);
    this.arrange(rows);
    if (lasting) this.sources = sources;
  }

  /** Of a sorted table: the first of the location's slots whose second column is not below `id`. */
  seek(location: number, id: number): number {
    const { data, arity, starts } = this;
    let low = starts[location >> 2] as number;
    let high = starts[(location >> 2) + 1] as number;
    while (low < high) {
      const middle = (low + high) >> 1;
      if ((data[middle * arity + 1] as number) < id) low = middle + 1;
      else high = middle;
    }
    return low;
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

  /** Adds the rows, by a counting sort on their locations. */
  private arrange(rows: Log): void {
    const { starts, arity } = this;
    const { data, count } = rows;
    const placeOf = (slot: number): number => (data[slot * arity] as number) >> 2;
    const accumulate = (): void => {
      for (let at = 1; at < starts.length; at++) (starts[at] as number) += starts[at - 1] as number;
    };
    starts.fill(0);
    if (count === 0) return;
    for (let slot = 1; slot <= count; slot++) (starts[placeOf(slot) + 1] as number)++;
    accumulate();
    const earlier = isSorted(this.relation) ? bySecondColumn(rows) : undefined;
    const order = new Int32Array(count);
    for (let at = 0; at < count; at++) {
      const slot = earlier?.[at] ?? at + 1;
      order[(starts[placeOf(slot)] as number)++] = slot;
    }
    // A keyed table drops repeats, so the rows are counted again.
    starts.fill(0).fill(1, 0, 1);
    for (const slot of order) {
      const before = this.count;
      this.addCopy(data, slot * arity);
      (starts[placeOf(slot) + 1] as number) += this.count - before;
    }
    accumulate();
  }
}
