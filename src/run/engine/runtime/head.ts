// Where the solutions of a body go: through any aggregate, and then to the head.
import type { RulePlan } from "./blueprint.ts";
import type { Choices } from "./choices.ts";
import type { Keep } from "./ids.ts";
import type { Reason } from "./recorder.ts";
import type { Store } from "./store.ts";
import type { Table } from "./table.ts";
import { DELETE, GIVE, RETRACT, SUPPORT, type Transport, type World } from "./world.ts";

/** One way in which a body holds. Joins reuse the object, so whoever keeps a solution copies it. */
export interface Solution {
  node: number;
  height: number;
  /** The head's columns. */
  readonly row: Int32Array;
  /** For each of the rule's sources, the row's `TIME`, or a neighbour's id negated. Together they identify it. */
  readonly times: Int32Array;
  /** The values that the rule's gate asks about. */
  readonly shared: Int32Array;
  /** The times of the checks that succeeded. */
  readonly checks: readonly number[];
}

export function copySolution({ node, height, row, times, shared, checks }: Solution): Solution {
  const own = shared.length === 0 ? shared : shared.slice();
  return { node, height, row: row.slice(), times: times.slice(), shared: own, checks: checks.slice() };
}

/** Takes the solutions of a rule's body as they come (1) and go (-1). */
export interface Sink {
  put(solution: Solution, sign: number): void;
  /** Shows `keep` every id that it holds. */
  holdings?(keep: Keep): void;
}

/** What a sink may use of its machine. */
export interface Context {
  readonly world: World;
  readonly transport: Transport;
  readonly store: Store;
  readonly tables: readonly Table[];
  readonly honest: boolean;
  /** Runs `task` once the node has taken all of this millisecond's messages, or before a triggered rule fires. */
  defer(rank: number, task: () => void): void;
  /** Where the order of a run is free, choices wait here, and are made best first across all nodes. */
  readonly choices?: Choices | undefined;
}

/** The last sink of every rule: it stores the head, or sends it. */
export class Head implements Sink {
  private readonly context: Context;
  private readonly rule: RulePlan;
  private readonly table: Table;
  private readonly operation: number;

  constructor(context: Context, rule: RulePlan) {
    this.context = context;
    this.rule = rule;
    this.table = context.tables[rule.head] as Table;
    if (rule.action === "delete") this.operation = DELETE;
    else this.operation = rule.maintained && !this.table.isEvent ? SUPPORT : GIVE;
  }

  put(solution: Solution, sign: number): void {
    const { table, operation } = this;
    const { world, store, transport } = this.context;
    const { node, row, height } = solution;
    world.step();
    if (sign < 0) {
      if (operation === SUPPORT) this.retract(solution);
      return;
    }
    table.derivations++;
    if (operation === DELETE) {
      if (row[0] === node) store.deleteKey(table, row, 0);
      else transport.send(DELETE, table, row, node, 0, 0);
      return;
    }
    const reason = world.listener === undefined ? undefined : this.reasonFor(solution);
    if (row[0] !== node) {
      transport.send(operation, table, row, node, height, store.recorder.arrival(table, row, 0, node, reason));
    } else if (operation === SUPPORT) store.support(table, row, 0, height, reason);
    else store.give(table, row, 0, reason);
  }

  private retract(solution: Solution): void {
    const { table } = this;
    const { world, store, transport } = this.context;
    const { node, row, height } = solution;
    if (row[0] === node) {
      const wanted = world.listener !== undefined && table.byKey !== undefined;
      store.retract(table, row, 0, height, wanted ? this.reasonFor(solution) : undefined);
    } else {
      transport.send(RETRACT, table, row, node, height, table.recursive ? store.waves.expectAcknowledgement(node) : 0);
    }
  }

  private reasonFor({ times, checks }: Solution): Reason {
    if (!this.context.honest) return { kind: "derive" };
    let count = checks.length;
    for (let at = 0; at < times.length; at++) if ((times[at] as number) > 0) count++;
    // Made at its full length, since an array that grows takes several times the room.
    const premises = new Array<number>(count);
    count = 0;
    for (let at = 0; at < times.length; at++) if ((times[at] as number) > 0) premises[count++] = times[at] as number;
    for (let at = 0; at < checks.length; at++) premises[count++] = checks[at] as number;
    return { kind: "derive", rule: this.rule.name, premises };
  }
}
