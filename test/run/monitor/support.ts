import { rowFromJson } from "../../../src/core/json.ts";
import { ValuePool } from "../../../src/core/value.ts";
import { compileClaims, Monitor } from "../../../src/run/monitor/monitor.ts";
import { programOf } from "../../support/program.ts";

/** Each event is `[kind, relation, row, more?]`, at the row's location and at the next time unless `more` says else. */
export function eventsOf(program, pool, entries) {
  return entries.map(([kind, relation, row, more], index) => ({
    kind,
    time: index + 1,
    clock: 0,
    node: row[0],
    relation,
    row: rowFromJson(program.relations.get(relation), row, pool),
    ...(kind === "receive" ? { from: "m" } : {}),
    ...more,
  }));
}

export const header = { nodes: ["a", "b", "m"], attackers: ["m"], shared: [] };

export function monitorOf(program, events, pool, { functions, ...changes } = {}) {
  const monitor = new Monitor(compileClaims(program), { ...header, ...changes }, { pool, functions });
  for (const event of events) {
    monitor.record(event);
    event.marks?.forEach(monitor.mark);
  }
  return monitor;
}

export function reportOn(text, entries, options) {
  const [program, pool] = [programOf(text), new ValuePool()];
  return monitorOf(program, eventsOf(program, pool, entries), pool, options).report();
}
