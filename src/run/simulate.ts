import { type Json, rowToJson } from "../core/json.ts";
import type { Relation } from "../core/program.ts";
import { type Row, type Value, ValuePool } from "../core/value.ts";
import type { CompiledProgram } from "./engine/compile/program.ts";
import { adaptFunctions } from "./engine/host-functions.ts";
import { Network, type NetworkOptions } from "./engine/network.ts";
import { compareRows } from "./engine/row-order.ts";
import { type Claims, Monitor } from "./monitor/monitor.ts";
import type { Scenario } from "./scenario/scenario.ts";

export interface SimulationOptions extends Omit<NetworkOptions, "functions"> {
  readonly functions?: Readonly<Record<string, unknown>> | undefined;
  /** Without them, nothing is monitored. */
  readonly claims?: Claims | undefined;
}

export interface Simulation {
  readonly network: Network;
  readonly monitor: Monitor | undefined;
}

/** A network, and the monitor that watches it with the same keys and functions. */
export function simulate(
  compiled: CompiledProgram,
  scenario: Scenario,
  options: SimulationOptions & { readonly claims: Claims },
): { network: Network; monitor: Monitor };
export function simulate(compiled: CompiledProgram, scenario: Scenario, options: SimulationOptions): Simulation;
export function simulate(
  compiled: CompiledProgram,
  scenario: Scenario,
  { claims, functions: supplied = {}, ...options }: SimulationOptions,
): Simulation {
  const { pool = new ValuePool() } = options;
  const programs = [...scenario.attackers.flatMap(({ runs }) => runs?.program ?? []), compiled.program];
  const signatures = programs.flatMap((program) =>
    [...program.functions.values()].filter(({ body }) => body === undefined),
  );
  const functions = adaptFunctions(signatures, supplied, pool);
  const forgets = options.forgets && (claims === undefined || claims.all.length === 0);
  const network = new Network(compiled, scenario, { ...options, pool, functions, forgets });
  if (claims === undefined) return { network, monitor: undefined };
  const { cryptography } = network;
  const monitor = new Monitor(claims, network.header, {
    pool,
    functions: functions as Map<string, (...args: Value[]) => Value>,
    seal: (check, type, message, key) => cryptography.seal(check, type, message, key),
    keyOf: (node, half) => cryptography.keyOf(node, half),
  });
  if (claims.all.length > 0) network.listen(monitor.record, monitor.mark);
  return { network, monitor };
}

export function sortedRows(network: Network, relation: Relation, node?: string): Row[] {
  return network.rows(relation.name, node).sort(compareRows);
}

export function jsonRows(network: Network, relation: Relation, node?: string): Json[][] {
  return sortedRows(network, relation, node).map((row) => rowToJson(relation, row));
}
