// The nodes of a simulated network: which program each runs, what its tables hold, and what the attackers know.
import type { Program } from "../../core/program.ts";
import type { Row, Value } from "../../core/value.ts";
import { refuse, valueOrThrow } from "../../source/diagnostic.ts";
import type { Span } from "../../source/position.ts";
import { typesInCommon } from "../scenario/attacker-types.ts";
import type { Scenario } from "../scenario/scenario.ts";
import { attackerExecutable } from "./attacker-program.ts";
import { type CompiledProgram, compileBeside } from "./compile/program.ts";
import { fixRow } from "./inputs.ts";
import { Knowledge } from "./knowledge.ts";
import type { Links } from "./links.ts";
import { Machine, type MachineOptions } from "./runtime/machine.ts";
import { COLUMNS } from "./runtime/rows.ts";
import { STORED, type Table } from "./runtime/table.ts";
import type { World } from "./runtime/world.ts";
import type { Wires } from "./wires.ts";

export interface NodesOptions extends MachineOptions {
  /** What the attackers learn is not kept. */
  readonly forgets: boolean;
}

export class Nodes {
  readonly program: Program;
  readonly scenario: Scenario;
  readonly world: World;
  readonly wires: Wires;
  readonly links: Links;
  readonly honest: Machine;
  /** The honest nodes' first, then one for each program that attackers run. */
  readonly machines: Machine[];
  readonly programs: Program[];
  readonly attackers = new Map<number, Knowledge>();
  /** The keys and seals that facts have named, which an attacker cannot guess. */
  readonly confidential = new Set<string>();
  /** How many rows and actions have come from outside. The allowance of steps grows with it. */
  inputs = 0;
  private readonly forgets: boolean;

  constructor(
    compiled: CompiledProgram,
    scenario: Scenario,
    { world, wires, links }: Pick<Nodes, "world" | "wires" | "links">,
    { forgets, choices, inherited }: NodesOptions,
  ) {
    const { program } = compiled;
    this.program = program;
    this.scenario = scenario;
    this.world = world;
    this.wires = wires;
    this.links = links;
    this.forgets = forgets;
    this.honest = new Machine(compiled, world, wires, true, { choices, inherited });
    const byProgram = new Map<Program | undefined, Machine>();
    const machineFor = (runs: Program | undefined): Machine => {
      const own = runs && compileBeside(compiled, runs);
      const types = runs ? valueOrThrow(typesInCommon(program, runs)) : new Map();
      const machine = new Machine(attackerExecutable(compiled, own, types), world, wires, false, { choices });
      for (const table of machine.tables) table.traced = program.relations.has(table.plan.name);
      byProgram.set(runs, machine);
      return machine;
    };
    for (const node of links.nodes) wires.place(node, this.honest);
    for (const { node, runs } of scenario.attackers) {
      const id = world.ids.of(node);
      wires.place(id, byProgram.get(runs?.program) ?? machineFor(runs?.program));
      this.attackers.set(id, new Knowledge(this.keyOf(node, "private"), this.confidential));
    }
    this.machines = [this.honest, ...byProgram.values()];
    this.programs = [program, ...[...byProgram.keys()].flatMap((runs) => runs ?? [])];
    wires.onIntercept = (node, table, ids, start) => this.learn(node, table, world.ids.row(ids, start, table.arity));
  }

  keyOf(node: string, half: "public" | "private"): string {
    return this.world.cryptography.keyOf(node, half) as string;
  }

  machineAt(node: Value | undefined, span?: Span): Machine {
    const machine = this.wires.machineAt(this.world.ids.of(node ?? null));
    if (machine !== undefined) return machine;
    const hint = "a network's nodes are those that its scenario or topology names";
    return refuse("unknown-node", `the network has no node ${JSON.stringify(node)}`, span, hint);
  }

  /** With `early`, it gives the row only if its table is static at that node, or only if it is not. */
  give(relation: string, row: Row, early?: boolean, span?: Span): void {
    const machine = this.machineAt(row[0]);
    const table = machine.table(relation) as Table;
    if (early !== undefined && early !== (table.plan.static === true)) return;
    const ids = this.world.ids.encode(row);
    this.inputs++;
    if (!machine.honest) this.learn(ids[0] as number, table, row);
    if (table.plan.static) fixRow(machine, table, ids, span);
    else machine.insert(table, ids);
  }

  rows(relation: string, nodes: readonly string[]): Row[] {
    const at = nodes.map((each) => this.world.ids.of(each));
    return this.machines.flatMap((machine) => {
      const table = machine.table(relation);
      const own = new Set(at.filter((id) => this.wires.machineAt(id) === machine));
      return table === undefined ? [] : machine.rows(table, own);
    });
  }

  holders(relation: string): number {
    const { honest, wires } = this;
    const table = honest.table(relation) as Table;
    const seen = new Set(table.slotsWith(STORED).map((slot) => table.get(slot, COLUMNS)));
    const holds = (node: number): boolean => seen.has(table.home(node)) && wires.machineAt(node) === honest;
    return this.links.nodes.reduce((count, node) => count + Number(holds(node)), 0);
  }

  size(relation: string): number {
    const tables = this.machines.flatMap((machine) => machine.table(relation) ?? []);
    return tables.reduce((sum, table, at) => sum + table.stored - (at > 0 ? table.sharedSlots.length : 0), 0);
  }

  private learn(node: number, { plan }: Table, row: Row): void {
    if (!this.forgets) this.attackers.get(node)?.learn(plan.name, plan.types, row);
  }
}
