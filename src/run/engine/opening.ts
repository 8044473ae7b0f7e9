// How a simulated network opens: what its trace's header says, and in which order its nodes get their first rows.
import type { Row } from "../../core/value.ts";
import type { Arrival } from "../../dataplane/router/device.ts";
import type { Action, GivenTable, Router } from "../scenario/scenario.ts";
import type { TraceHeader } from "../trace/event.ts";
import { prepareAction, rowOfAction } from "./actions.ts";
import { fixRow, isStatic, rowsOf } from "./inputs.ts";
import type { Nodes } from "./nodes.ts";
import { canBeShared } from "./runtime/blueprint.ts";
import type { Machine } from "./runtime/machine.ts";
import { COLUMNS } from "./runtime/rows.ts";
import { everyNode, type Table } from "./runtime/table.ts";

export function headerOf(nodes: Nodes, names: readonly string[]): TraceHeader {
  const { attackers, links, pki } = nodes.scenario;
  const publicKeys = pki
    .filter((relation) => canBeShared(nodes.honest.table(relation)?.plan.types ?? []))
    .map((relation) => ({ relation, rows: names.map((node) => [node, nodes.keyOf(node, "public")]) }));
  return {
    nodes: names,
    attackers: attackers.map(({ node }) => node),
    ...(links && { links }),
    shared: [...publicKeys, ...staticRowsForAll(nodes)],
    marked: true,
  };
}

function staticRowsForAll(nodes: Nodes): TraceHeader["shared"] {
  const { program, scenario, world } = nodes;
  const byRelation = new Map<string, Row[]>();
  const add = (relation: string, row: Row): void => {
    if (!byRelation.has(relation)) byRelation.set(relation, []);
    byRelation.get(relation)?.push(row.slice(1));
  };
  for (const table of scenario.tables) {
    if (table.everywhere && isStatic(program, table))
      for (const row of rowsOf(program, world, table)) add(table.relation, row);
  }
  for (const action of scenario.actions) {
    if (action.holders === "all" && isStatic(program, action)) add(action.relation, rowOfAction(nodes, action));
  }
  return [...byRelation].map(([relation, rows]) => ({ relation, rows }));
}

export interface Opening {
  readonly header: TraceHeader;
  /** The actions that give rows of static tables. */
  readonly fixed: readonly Action[];
  /** The tables that the honest nodes have from an earlier network. */
  readonly inherited: ReadonlyMap<GivenTable, Table>;
}

/** Static rows come first, then the rules that wait for no row, and then the other inputs. */
export function open(nodes: Nodes, opening: Opening): void {
  const { scenario, world } = nodes;
  const { header } = opening;
  nodes.inputs += header.nodes.length;
  for (const { relation, rows } of header.shared) {
    for (const machine of nodes.machines) {
      const table = machine.table(relation) as Table;
      if (!table.plan.static && !canBeShared(table.plan.types)) continue;
      for (const row of rows) fixRow(machine, table, world.ids.encode([0, ...row]).fill(everyNode, 0, 1));
    }
  }
  giveInputs(nodes, opening, true);
  for (const action of opening.fixed) prepareAction(nodes, action, true)();
  for (const router of scenario.routers) attach(nodes, router);
  for (const node of nodes.links.nodes) {
    const machine = nodes.wires.machineAt(node) as Machine;
    if (machine.needsStart) machine.start(node);
  }
  for (const { relation, rows } of header.shared) {
    for (const node of header.attackers) {
      if (nodes.machineAt(node).table(relation)?.sharedSlots.length === 0)
        for (const row of rows) nodes.give(relation, [node, ...row], false);
    }
  }
  giveInputs(nodes, opening, false);
}

/** `early` chooses between the rows of static tables and the others. */
function giveInputs(nodes: Nodes, { header, inherited }: Opening, early: boolean): void {
  const { program, scenario, world } = nodes;
  for (const relation of scenario.pki.filter((name) => !header.shared.some((each) => each.relation === name))) {
    for (const node of header.nodes) nodes.give(relation, [node, nodes.keyOf(node, "private")], early);
  }
  for (const table of scenario.tables) {
    const { relation, everywhere } = table;
    const isFixed = isStatic(program, table);
    if (everywhere && isFixed) continue;
    // The honest nodes have their rows of this table already, or get them in the other round.
    const isOnlyForAttackers = inherited.has(table) || isFixed !== early;
    const attackers = header.attackers.filter(
      (node) => (nodes.machineAt(node).table(relation)?.plan.static === true) === early,
    );
    if (isOnlyForAttackers && attackers.length === 0) continue;
    const rows =
      isOnlyForAttackers && !everywhere ? table.rows.filter((row) => attackers.includes(row[0] as string)) : table.rows;
    for (const row of rowsOf(program, world, { ...table, rows })) {
      if (!everywhere) nodes.give(relation, row, early);
      else for (const node of header.nodes) nodes.give(relation, row.with(0, node), early);
    }
  }
}

function attach(nodes: Nodes, { node, arrives, forwards, device }: Router): void {
  const { ids } = nodes.world;
  const machine = nodes.machineAt(node);
  const [question, answer] = [machine.table(arrives) as Table, machine.table(forwards) as Table];
  const id = ids.of(node);
  question.onArrival.push((at, slot) => {
    if (at !== id) return;
    const row = ids.row(question.data, slot + COLUMNS, question.arity);
    const decision = device(row.slice(1) as unknown as Arrival);
    if (decision !== undefined) machine.store.give(answer, ids.encode([...row, ...decision]), 0, { kind: "input" });
  });
}
