// Turns the changes of tables into the events of a trace.
import type { Row } from "../../../core/value.ts";
import { COLUMNS } from "./rows.ts";
import type { Table } from "./table.ts";
import type { World } from "./world.ts";

/** Why a row is in a table. */
export type Reason =
  | { readonly kind: "input" }
  | { readonly kind: "derive"; readonly rule?: string; readonly premises?: readonly number[] }
  | { readonly kind: "receive"; readonly from: string; readonly sent: number };

function sameReason(kept: Reason, lost: Reason): boolean {
  if (kept.kind === "receive") return lost.kind === "receive" && kept.from === lost.from;
  if (kept.kind !== "derive" || lost.kind !== "derive" || kept.rule !== lost.rule) return false;
  // A retraction repeats no checks, and those come last.
  return (lost.premises ?? []).every((time, at) => kept.premises?.[at] === time);
}

/** Gives each event its tick, and hands it to the listener if there is one. */
export class Recorder {
  private readonly world: World;
  /** The supports of keyed rows. One that comes back after its key was taken is announced with a reason that holds. */
  private readonly reasons = new Map<Table, Map<number, Reason[]>>();

  constructor(world: World) {
    this.world = world;
  }

  /** A reason is worth making only when someone listens. Returns the event's time. */
  arrival(table: Table, ids: Int32Array, start: number, at: number, reason: Reason | undefined): number {
    const { world } = this;
    const time = ++world.time;
    if (reason === undefined || world.listener === undefined || !table.traced) return time;
    const { clock } = world;
    const node = world.ids.value(at) as string;
    const relation = table.plan.name;
    const row = world.ids.row(ids, start, table.arity);
    if (reason.kind === "receive") {
      const { from, sent } = reason;
      const event = { kind: "receive", time, clock, node, relation, row, from, sent } as const;
      world.listener(sent === 0 ? { kind: "receive", time, clock, node, relation, row, from } : event);
    } else if (reason.kind === "derive" && reason.rule !== undefined) {
      const { rule, premises } = reason;
      world.listener({ kind: "derive", time, clock, node, relation, row, rule, premises });
    } else world.listener({ kind: reason.kind, time, clock, node, relation, row });
    return time;
  }

  deletion(table: Table, slot: number): void {
    const { world } = this;
    const time = ++world.time;
    if (world.listener === undefined || !table.traced) return;
    const row: Row = world.ids.row(table.data, slot + COLUMNS, table.arity);
    world.listener({
      kind: "delete",
      time,
      clock: world.clock,
      node: row[0] as string,
      relation: table.plan.name,
      row,
    });
  }

  /** Announces a displaced row again. Returns the event's time. */
  comeback(table: Table, slot: number): number {
    const reason = this.reasons.get(table)?.get(slot)?.[0];
    return this.arrival(table, table.data, slot + COLUMNS, table.get(slot, COLUMNS), reason);
  }

  keepReason(table: Table, slot: number, reason: Reason): void {
    const bySlot = this.reasons.get(table) ?? new Map<number, Reason[]>();
    this.reasons.set(table, bySlot);
    const known = bySlot.get(slot);
    if (known === undefined) bySlot.set(slot, [reason]);
    else known.push(reason);
  }

  dropReason(table: Table, slot: number, reason: Reason): void {
    const bySlot = this.reasons.get(table);
    const known = bySlot?.get(slot) ?? [];
    const at = known.findIndex((each) => sameReason(each, reason));
    if (at !== -1) known.splice(at, 1);
    if (known.length === 0) bySlot?.delete(slot);
  }
}
