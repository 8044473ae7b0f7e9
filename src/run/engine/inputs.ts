// Gives a network's nodes the rows that they start with, and those that a scenario gives them later.
import { toDynamic } from "../../core/dynamic.ts";
import { showRow } from "../../core/json.ts";
import type { Program, Relation } from "../../core/program.ts";
import type { Type } from "../../core/type.ts";
import type { Row, Value } from "../../core/value.ts";
import { refuse } from "../../source/diagnostic.ts";
import type { Span } from "../../source/position.ts";
import type { Action, GivenTable } from "../scenario/scenario.ts";
import type { Machine } from "./runtime/machine.ts";
import { COLUMNS } from "./runtime/rows.ts";
import { everyNode, type Table } from "./runtime/table.ts";
import type { World } from "./runtime/world.ts";

/** Whether the rows of the action or table are in place before any rule fires. */
export function isStatic(program: Program, { relation }: Action | GivenTable): boolean {
  return program.relations.get(relation)?.static === true;
}

/** A `dynamic` column tags each value with its type. */
export function* rowsOf(program: Program, { pool }: World, { relation, types, rows }: GivenTable): Generator<Row> {
  const columns = program.relations.get(relation)?.columns ?? [];
  if (!columns.some(({ type }) => type.kind === "dynamic")) return yield* rows;
  const widen = (value: Value, at: number): Value =>
    columns[at]?.type.kind === "dynamic" ? toDynamic(pool, types[at] as Type, value) : value;
  for (const row of rows) yield row.map(widen);
}

/** With `everyNode` for a location, the row is stored once for all. */
export function fixRow(machine: Machine, table: Table, ids: Int32Array, span?: Span): void {
  const rival = machine.store.fix(table, ids);
  if (rival === 0) return;
  const relation = {
    name: table.plan.name,
    columns: table.plan.types.map((type) => ({ type })),
  } as unknown as Relation;
  const row = machine.world.ids.row(table.data, rival + COLUMNS, table.arity);
  const shown = showRow(relation, ids[0] === everyNode ? row.with(0, "any") : row);
  refuse(
    "static-row",
    `a static row is never replaced, and another has the key of ${shown}`,
    span,
    "give only one of them",
  );
}
