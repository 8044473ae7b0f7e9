// Carries out a scenario's actions: facts, withdrawals and the attackers' sends.
import type { Row, Value } from "../../core/value.ts";
import { refuse } from "../../source/diagnostic.ts";
import { refuseFalseSender, refuseLateStatic } from "../scenario/arguments.ts";
import type { Action } from "../scenario/scenario.ts";
import { ActionEvaluator } from "./action-row.ts";
import { isStatic } from "./inputs.ts";
import { type Knowledge, opaqueParts } from "./knowledge.ts";
import type { Nodes } from "./nodes.ts";
import type { Machine } from "./runtime/machine.ts";
import type { Table } from "./runtime/table.ts";
import { GIVE } from "./runtime/world.ts";

export function rowOfAction({ program, world }: Nodes, action: Action, knowledge?: Knowledge): Row {
  return new ActionEvaluator(program, world, action, knowledge).row();
}

/** An attacker's own program may declare static what the protocol does not. */
export function isStaticAtItsNode({ program, scenario }: Nodes, action: Action): boolean {
  const [location] = action.args;
  const runs =
    location?.kind === "literal" ? scenario.attackers.find(({ node }) => node === location.value)?.runs : undefined;
  return isStatic(program, action) || (runs !== undefined && isStatic(runs.program, action));
}

/** Refuses a bad action before anything changes, and gives what carries out a good one. */
export function prepareAction(nodes: Nodes, action: Action, atStart: boolean = false): () => void {
  const { world, wires } = nodes;
  if (!atStart && action.kind !== "send" && isStaticAtItsNode(nodes, action)) refuseLateStatic(action);
  if (action.holders !== undefined) return prepareForMany(nodes, action, action.holders, atStart);
  const { relation, span } = action;
  const sender = action.kind === "send" ? world.ids.of(action.sender ?? null) : undefined;
  const knowledge = sender === undefined ? undefined : nodes.attackers.get(sender);
  if (sender !== undefined && knowledge === undefined) {
    return refuse("honest-sender", `${action.sender} is honest, and sends only what its rules derive`, span);
  }
  const row = rowOfAction(nodes, action, knowledge);
  const receiver = nodes.machineAt(row[0], span);
  const machine = sender === undefined ? receiver : (wires.machineAt(sender) as Machine);
  const table = machine.table(relation) as Table;
  const ids = world.ids.encode(row);
  if (action.kind === "insert") {
    const parts =
      nodes.attackers.size > 0 ? table.plan.types.flatMap((type, at) => opaqueParts(row[at] as Value, type)) : [];
    for (const { value } of parts) nodes.confidential.add(value);
    return () => nodes.give(relation, row, undefined, span);
  }
  const vouched = nodes.program.relations.get(relation)?.sender;
  if (sender !== undefined && vouched !== undefined && ids[vouched] !== sender) refuseFalseSender(action, vouched);
  nodes.inputs++;
  if (sender === undefined) return () => machine.delete(table, ids);
  const { recorder } = machine.store;
  return () => wires.send(GIVE, table, ids, sender, 0, recorder.arrival(table, ids, 0, sender, { kind: "derive" }));
}

function prepareForMany(
  nodes: Nodes,
  action: Action,
  holders: NonNullable<Action["holders"]>,
  atStart: boolean,
): () => void {
  const { kind, relation, span } = action;
  const { ids } = nodes.world;
  if (holders === "all" && atStart) return () => {};
  const row = rowOfAction(nodes, action);
  return () => {
    for (const node of holders === "all" ? nodes.links.nodes.map((id) => ids.value(id)) : holders) {
      const machine = nodes.machineAt(node, span);
      if (kind === "insert") nodes.give(relation, row.with(0, node), undefined, span);
      else machine.delete(machine.table(relation) as Table, ids.encode(row.with(0, node)));
    }
  };
}
