import { Queue } from "./queue.ts";
import { type Reason, Recorder } from "./recorder.ts";
import { CEILING, COLUMNS, FLAGS, FOUNDED, HEIGHT, STAMP, SUPPORTS, TIME } from "./rows.ts";
import { DISPLACED, everyNode, GIVEN, HELD, PRESENT, QUEUED, STORED, type Table, VISIBLE } from "./table.ts";
import { Waves } from "./waves.ts";
import type { Transport, World } from "./world.ts";

/** What a queued trigger is about: a row of the table, an event, or the copy of a row that was removed. */
export const NEW_ROW = 0;
export const EVENT = 1;
export const LOST_ROW = 2;

/**
 * Keeps the tables, and all that maintained rules derive from them, up to date.
 *
 * Counting derivations is wrong where rows support each other in a cycle. So a derivation has a *height*, one more
 * than the highest row it uses from its own cycle of relations, and a row stands only on supports that are no higher
 * than itself. Each visible row thus rests on lower ones, down to the inputs. A row that loses the last such support
 * is *held*: its consequences are retracted, and only when that wave has ended does it come back, at a new height, on
 * whatever support is left. A held row cannot fall again, so no chain of falls is longer than the number of rows.
 */
export class Store {
  readonly recorder: Recorder;
  readonly waves: Waves;
  /** Table, slot, kind and stamp of each trigger that has yet to fire. */
  readonly triggers = new Queue();
  /** Set while joins run only to find what to retract. */
  retracting = false;
  private readonly tables: readonly Table[];
  private readonly world: World;
  private readonly transport: Transport;
  private readonly expire: (table: Table, slot: number) => void;
  /** Table and slot of each row whose flags are ahead of what joins and the trace see. */
  private readonly changed = new Queue();
  private readonly deadlines = new Map<Table, Map<number, number>>();
  private stamps = 0;
  private sharedRows = 0;

  /** `settle` is called after a change that the store makes of its own accord. */
  constructor(tables: readonly Table[], world: World, transport: Transport, settle: () => void) {
    this.tables = tables;
    this.world = world;
    this.transport = transport;
    this.recorder = new Recorder(world);
    this.waves = new Waves(transport);
    this.expire = (table, slot) => {
      this.lose(table, slot, GIVEN);
      settle();
    };
  }

  /** Adds a derivation by a maintained rule. */
  support(table: Table, ids: Int32Array, start: number, height: number, reason: Reason | undefined): void {
    const time = this.recorder.arrival(table, ids, start, ids[start] as number, reason);
    const slot = this.slotFor(table, ids, start);
    const { data } = table;
    (data[slot + SUPPORTS] as number)++;
    if (height > (data[slot + CEILING] as number)) data[slot + CEILING] = height;
    if (height <= (data[slot + HEIGHT] as number)) (data[slot + FOUNDED] as number)++;
    if (reason !== undefined && table.byKey !== undefined) this.recorder.keepReason(table, slot, reason);
    if (((data[slot + FLAGS] as number) & PRESENT) === 0) this.admit(table, slot, time);
  }

  /** Takes back what `support` added. */
  retract(table: Table, ids: Int32Array, start: number, height: number, reason: Reason | undefined): void {
    const slot = table.find(ids, start);
    if (slot === 0 || table.get(slot, SUPPORTS) === 0) return;
    const { data } = table;
    if (--(data[slot + SUPPORTS] as number) === 0) data[slot + CEILING] = 0;
    if (height <= table.get(slot, HEIGHT)) (data[slot + FOUNDED] as number)--;
    if (reason !== undefined && table.byKey !== undefined) this.recorder.dropReason(table, slot, reason);
    this.lose(table, slot, 0);
  }

  /** Adds a row that needs no support, or announces an event. */
  give(table: Table, ids: Int32Array, start: number, reason: Reason | undefined): void {
    const time = this.recorder.arrival(table, ids, start, ids[start] as number, reason);
    if (table.isEvent) {
      if (table.onArrival.length > 0) this.triggerOnCopy(table, ids, start, EVENT, time);
      return;
    }
    const slot = this.slotFor(table, ids, start);
    const flags = table.get(slot, FLAGS);
    table.data[slot + FLAGS] = flags | GIVEN;
    if ((flags & PRESENT) === 0) this.admit(table, slot, time);
    else if (table.lifetimeMs > 0 && flags & VISIBLE) this.announce(table, slot);
    if (table.lifetimeMs > 0) this.renew(table, slot);
  }

  /** Takes back what `give` added. The row stays if maintained rules derive it. */
  takeBack(table: Table, ids: Int32Array): void {
    this.detach(table, ids[0] as number);
    const slot = table.find(ids);
    if (slot !== 0) this.lose(table, slot, GIVEN);
  }

  /** Removes the row that has this one's key, whatever supports it. A new derivation brings it back. */
  deleteKey(table: Table, ids: Int32Array, start: number): void {
    this.detach(table, ids[start] as number);
    for (const slot of table.withKey(ids, start)) this.evict(table, slot, 0);
  }

  /** Adds a row that every node holds from the start. Its first column is ignored. */
  share(table: Table, ids: Int32Array): void {
    ids[0] = everyNode;
    table.sharedSlots.push(this.place(table, ids, -++this.sharedRows));
  }

  /** Adds a row of a static table. It gives a row that already holds the key instead, if there is one. */
  fix(table: Table, ids: Int32Array): number {
    const node = ids[0] as number;
    if (node !== everyNode) this.detach(table, node);
    if (table.find(ids) !== 0) return 0;
    const [rival = 0] = table.byKey === undefined ? [] : table.withKey(ids, 0);
    if (rival === 0 && node === everyNode) this.share(table, ids);
    else if (rival === 0) this.place(table, ids, this.recorder.arrival(table, ids, 0, node, { kind: "input" }));
    return rival;
  }

  /** Follows every queued change through the maintained rules. */
  drain(): void {
    const { changed, tables } = this;
    while (!changed.isEmpty) this.reconcile(tables[changed.take()] as Table, changed.take());
  }

  /** The same, and then lets go of the rows that wait for nothing at other nodes. */
  propagate(): void {
    this.drain();
    while (this.waves.isOpen) {
      this.waves.close();
      this.drain();
    }
  }

  private slotFor(table: Table, ids: Int32Array, start: number): number {
    if (table.sharedSlots.length > 0) this.detach(table, ids[start] as number);
    const known = table.find(ids, start);
    if (known !== 0) return known;
    const slot = table.add(ids, start);
    table.byKey?.link(table.data, slot);
    return slot;
  }

  /** Stores a row with no event and no consequences. */
  private place(table: Table, ids: Int32Array, time: number): number {
    const slot = table.add(ids);
    table.byKey?.link(table.data, slot);
    table.data[slot + FLAGS] = PRESENT | STORED | VISIBLE | GIVEN;
    table.data[slot + TIME] = time;
    table.stored++;
    table.show(slot);
    return slot;
  }

  private detach(table: Table, node: number): void {
    if (table.home(node) === node) return;
    table.detached.add(node);
    for (const slot of table.sharedSlots) {
      const copy = table.data.slice(slot + COLUMNS, slot + COLUMNS + table.arity);
      copy[0] = node;
      this.place(table, copy, table.get(slot, TIME));
    }
  }

  private admit(table: Table, slot: number, time: number): void {
    if (table.byKey !== undefined) {
      for (const other of table.withKey(table.data, slot + COLUMNS)) {
        if (table.get(other, FLAGS) & PRESENT) this.evict(table, other, DISPLACED);
      }
    }
    const { data } = table;
    const flags = data[slot + FLAGS] as number;
    if ((flags & STORED) === 0) {
      data[slot + TIME] = time;
      table.stored++;
    }
    this.regrade(table, slot);
    this.update(table, slot, (flags | PRESENT | STORED) & ~DISPLACED);
  }

  /** Puts a row above all its supports. A held one is still seen at its old height until the queue reaches it. */
  private regrade(table: Table, slot: number): void {
    const { data } = table;
    if ((data[slot + FLAGS] as number) & HELD) return;
    data[slot + HEIGHT] = data[slot + CEILING] as number;
    data[slot + FOUNDED] = data[slot + SUPPORTS] as number;
  }

  /** The row has lost a support, or else the flag `lost`. */
  private lose(table: Table, slot: number, lost: number): void {
    const before = table.get(slot, FLAGS);
    let flags = before & ~lost;
    if ((flags & GIVEN) === 0) {
      if (table.get(slot, SUPPORTS) === 0) flags &= ~(PRESENT | DISPLACED);
      if (before & PRESENT && table.get(slot, FOUNDED) === 0) flags |= this.hold(table, slot);
    }
    this.update(table, slot, flags);
  }

  private evict(table: Table, slot: number, mark: number): void {
    const before = table.get(slot, FLAGS);
    const held = before & PRESENT ? this.hold(table, slot) : 0;
    const flags = (before & ~(PRESENT | GIVEN | DISPLACED)) | held;
    this.update(table, slot, table.get(slot, SUPPORTS) > 0 ? flags | mark : flags);
  }

  /** The flag to add to a row that falls. */
  private hold(table: Table, slot: number): number {
    if (!table.recursive || table.get(slot, FLAGS) & HELD) return 0;
    this.waves.afterwards(table.get(slot, COLUMNS), () => {
      this.update(table, slot, table.get(slot, FLAGS) & ~HELD);
      this.regrade(table, slot);
    });
    return HELD;
  }

  private update(table: Table, slot: number, flags: number): void {
    table.data[slot + FLAGS] = flags | QUEUED;
    if (flags & QUEUED) return;
    this.changed.put(table.position);
    this.changed.put(slot);
  }

  /** Only here do join indexes change, so each combination of rows is derived once and retracted once. */
  private reconcile(table: Table, slot: number): void {
    const flags = table.get(slot, FLAGS) & ~QUEUED;
    table.data[slot + FLAGS] = flags;
    if ((flags & (PRESENT | HELD)) === PRESENT) {
      if (flags & VISIBLE) return;
      table.data[slot + FLAGS] = flags | VISIBLE;
      table.show(slot);
      this.notify(table, slot, 1);
      if (table.onArrival.length > 0) this.announce(table, slot);
      return;
    }
    if (flags & VISIBLE) {
      this.retracting = true;
      this.notify(table, slot, -1);
      this.retracting = false;
      table.hide(slot);
      (table.data[slot + FLAGS] as number) &= ~VISIBLE;
    }
    if ((table.get(slot, FLAGS) & (PRESENT | STORED)) === STORED) this.unstore(table, slot);
    if (table.get(slot, FLAGS) === 0 && table.get(slot, SUPPORTS) === 0) {
      table.byKey?.unlink(table.data, slot);
      table.remove(slot);
    }
  }

  private notify(table: Table, slot: number, sign: number): void {
    const node = table.get(slot, COLUMNS);
    for (const dependent of table.dependents) dependent(node, slot, sign);
  }

  private unstore(table: Table, slot: number): void {
    (table.data[slot + FLAGS] as number) &= ~STORED;
    table.stored--;
    this.recorder.deletion(table, slot);
    if (table.lifetimeMs > 0) this.deadlines.get(table)?.delete(slot);
    if (table.onRemoval.length > 0)
      this.triggerOnCopy(table, table.data, slot + COLUMNS, LOST_ROW, table.get(slot, TIME));
    if (table.byKey === undefined) return;
    const rivals = table.withKey(table.data, slot + COLUMNS);
    if (rivals.some((rival) => table.get(rival, FLAGS) & PRESENT)) return;
    const heir = rivals.find((rival) => table.get(rival, FLAGS) & DISPLACED);
    if (heir !== undefined) this.admit(table, heir, this.recorder.comeback(table, heir));
  }

  private announce(table: Table, slot: number): void {
    table.data[slot + STAMP] = ++this.stamps;
    if (table.onArrival.length > 0) this.trigger(table, slot, NEW_ROW, this.stamps);
  }

  private triggerOnCopy(table: Table, ids: Int32Array, start: number, kind: number, time: number): void {
    const slot = table.allocate(ids, start);
    table.data[slot + TIME] = time;
    this.trigger(table, slot, kind, 0);
  }

  private trigger(table: Table, slot: number, kind: number, stamp: number): void {
    this.triggers.put(table.position);
    this.triggers.put(slot);
    this.triggers.put(kind);
    this.triggers.put(stamp);
  }

  private renew(table: Table, slot: number): void {
    const deadlines = this.deadlines.get(table) ?? new Map<number, number>();
    this.deadlines.set(table, deadlines);
    const deadline = this.world.clock + Math.ceil(table.lifetimeMs);
    if (deadlines.get(slot) === deadline) return;
    deadlines.set(slot, deadline);
    this.transport.schedule(deadline, () => {
      if (deadlines.get(slot) !== deadline) return;
      deadlines.delete(slot);
      this.expire(table, slot);
    });
  }
}
