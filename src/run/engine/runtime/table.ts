import { knownAddress, knownPrefix } from "../../../net/address.ts";
import { PrefixTable } from "../../../net/lpm/prefix-table.ts";
import type { TablePlan } from "./blueprint.ts";
import type { Ids } from "./ids.ts";
import { COLUMNS, type Index, Rows } from "./rows.ts";

/** It has support, and no newer row has taken its key. */
export const PRESENT = 1;
/** The trace has it in the table. This follows `PRESENT` once the queue reaches the row. */
export const STORED = 2;
/** Joins see it, and its consequences have been derived. */
export const VISIBLE = 4;
/** Hidden until the retraction of its consequences has run its course. */
export const HELD = 8;
/** An input, or the result of a triggered rule: it needs no other support. */
export const GIVEN = 16;
/** It still has support, and comes back if the row that took its key goes. */
export const DISPLACED = 32;
export const QUEUED = 64;

/** The location of the rows that all nodes share. */
export const everyNode = 0;

const leastIdle = 16;

/** The prefixes in one column, at each node. */
class Prefixes {
  readonly column: number;
  private readonly ids: Ids;
  private readonly byNode = new Map<number, PrefixTable<{ readonly id: number; rows: number }>>();

  constructor(column: number, ids: Ids) {
    this.column = column;
    this.ids = ids;
  }

  count(node: number, id: number, change: number): void {
    const table = this.byNode.get(node) ?? new PrefixTable();
    this.byNode.set(node, table);
    const prefix = knownPrefix(this.ids.value(id) as string);
    const entry = table.get(prefix);
    if (entry === undefined) table.insert(prefix, { id, rows: change });
    else if (entry.rows + change === 0) table.delete(prefix);
    else entry.rows += change;
  }

  /** The longest first. */
  containing(node: number, address: string): readonly { readonly id: number }[] {
    return this.byNode.get(node)?.matches(knownAddress(address)) ?? [];
  }
}

/** One relation at all the nodes that run a program: the location is a column like any other. */
export class Table extends Rows {
  readonly plan: TablePlan;
  readonly position: number;
  readonly recursive: boolean;
  readonly isEvent: boolean;
  /** 0 unless the rows are soft. */
  readonly lifetimeMs: number;
  /** Holds every row, visible or not. */
  readonly byKey: Index | undefined;
  readonly prefixes: readonly Prefixes[];
  /** What follows at once when a row appears (1) or disappears (-1): the maintained rules. */
  readonly dependents: ((node: number, slot: number, sign: number) => void)[] = [];
  /** The triggered rules that a new row or an event fires, and those that a lost row fires. */
  readonly onArrival: ((node: number, slot: number) => void)[] = [];
  readonly onRemoval: ((node: number, slot: number) => void)[] = [];
  readonly sharedSlots: number[] = [];
  /** The nodes that have changed the shared rows, and so have their own copy. */
  readonly detached = new Set<number>();
  /** Whether the trace shows this table: that of an attacker's own relation stays out. */
  traced = true;
  /** How many rows are stored. */
  stored = 0;
  derivations = 0;
  private readonly joinIndexes: readonly Index[];

  constructor(plan: TablePlan, position: number, ids: Ids) {
    super(plan.types.length, plan.keys === undefined ? plan.indexes : [...plan.indexes, plan.keys]);
    this.plan = plan;
    this.position = position;
    this.recursive = plan.recursive;
    this.isEvent = plan.storage.kind === "event";
    this.lifetimeMs = plan.storage.kind === "soft" ? plan.storage.lifetimeMs : 0;
    this.joinIndexes = this.indexes.slice(0, plan.indexes.length);
    this.byKey = this.indexes[plan.indexes.length];
    this.prefixes = plan.prefixColumns.map((column) => new Prefixes(column, ids));
  }

  /** The location under which a node's rows are kept. */
  home(node: number): number {
    return this.sharedSlots.length > 0 && !this.detached.has(node) ? everyNode : node;
  }

  /**
   * The buckets of an index, for a join to read. Many indexes serve only when an input changes, so one that nobody
   * reads is dropped once its upkeep has cost as much as building it anew would.
   */
  open(index: Index): Int32Array {
    if (index.idle < 0) {
      const slots = this.slotsWith(VISIBLE);
      index.reset(slots.length);
      for (const slot of slots) index.link(this.data, slot);
    }
    index.idle = 0;
    return index.heads;
  }

  show(slot: number): void {
    const { joinIndexes } = this;
    for (let at = 0; at < joinIndexes.length; at++) {
      const index = joinIndexes[at] as Index;
      if (index.idle < 0) continue;
      if (++index.idle > leastIdle && index.idle * 2 > this.extent) index.idle = -1;
      else index.link(this.data, slot);
    }
    if (this.prefixes.length > 0) this.countPrefixes(slot, 1);
  }

  hide(slot: number): void {
    for (const index of this.joinIndexes) if (index.idle >= 0) index.unlink(this.data, slot);
    if (this.prefixes.length > 0) this.countPrefixes(slot, -1);
  }

  /** The rows, in any state, that have the key of the columns that start at `start`. */
  withKey(ids: Int32Array, start: number): number[] {
    const { byKey, data } = this;
    if (byKey === undefined) return [this.find(ids, start)].filter((slot) => slot !== 0);
    const slots: number[] = [];
    for (let slot = byKey.first(ids, start); slot !== 0; slot = this.get(slot, byKey.next)) {
      if (byKey.agrees(data, slot, ids, start)) slots.push(slot);
    }
    return slots;
  }

  private countPrefixes(slot: number, change: number): void {
    for (const prefixes of this.prefixes) {
      prefixes.count(this.get(slot, COLUMNS), this.get(slot, COLUMNS + prefixes.column), change);
    }
  }
}
