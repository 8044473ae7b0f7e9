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

/** The slots in order of location, so that a node's rows lie together. */
function byLocation({ data, count, arity }: Log, nodes: number): Int32Array {
  const starts = new Int32Array(nodes + 2);
  const placeOf = (slot: number): number => (data[slot * arity] as number) >> 2;
  for (let slot = 1; slot <= count; slot++) (starts[placeOf(slot) + 1] as number)++;
  for (let at = 1; at < starts.length; at++) (starts[at] as number) += starts[at - 1] as number;
  const order = new Int32Array(count);
  for (let slot = 1; slot <= count; slot++) order[(starts[placeOf(slot)] as number)++] = slot;
  return order;
}

/** The rows of one input at all nodes, whichever program they run. */
export class GivenLog extends Log {
  private readonly relation: Relation;
  /** What the rows were made from, while they may serve another run. */
  private sources: readonly (GivenTable | Action)[] | undefined;
  private readonly neighbourColumns = new Map<number, boolean>();

  constructor(relation: Relation) {
    super(relation.columns.length, keysOf(relation));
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
    const { data, arity } = rows;
    const order = byLocation(rows, around.links.nodes.length);
    const firstOwn = order.findIndex((slot) => data[slot * arity] !== everyNode);
    const shared = order.subarray(0, firstOwn === -1 ? undefined : firstOwn);
    if (shared.length > 0) this.detached = new Set();
    for (const slot of order) {
      const node = data[slot * arity] as number;
      if (node !== everyNode && this.detached?.has(node) === false) {
        this.detached.add(node);
        for (const each of shared) this.addCopy(data.slice(each * arity, (each + 1) * arity).fill(node, 0, 1), 0);
      }
      this.addCopy(data, slot * arity);
    }
    if (lasting) this.sources = sources;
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
}
