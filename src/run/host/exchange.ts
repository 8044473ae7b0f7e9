import { IllTypedError } from "../../core/json.ts";
import { Calendar } from "../engine/calendar.ts";
import type { Executable } from "../engine/runtime/blueprint.ts";
import type { Keep } from "../engine/runtime/ids.ts";
import { LimitReached } from "../engine/runtime/limits.ts";
import { Machine } from "../engine/runtime/machine.ts";
import type { Table } from "../engine/runtime/table.ts";
import { ACKNOWLEDGE, RETRACT, SUPPORT, type Transport, type World } from "../engine/runtime/world.ts";
import { decodeCount, decodeRow, encodeRow, type Message, messageKinds } from "./messages.ts";
import { type Arrival, Peer, type Support } from "./peer.ts";

/** The transport of a machine that has one node, whose messages a host carries. It trusts no message. */
export class Exchange implements Transport {
  readonly machine: Machine;
  readonly calendar = new Calendar();
  /** Acknowledgements that a disconnected peer will never send, to be played once the machine is between steps. */
  readonly excused: number[] = [];
  private readonly world: World;
  private readonly name: string;
  private readonly adjacent: () => Iterable<string>;
  private readonly post: (to: string, message: Message) => void;
  private readonly peers = new Map<number, Peer>();

  constructor(
    executable: Executable,
    world: World,
    name: string,
    adjacent: () => Iterable<string>,
    post: (to: string, message: Message) => void,
  ) {
    this.world = world;
    this.name = name;
    this.adjacent = adjacent;
    this.post = post;
    this.machine = new Machine(executable, world, this, true);
  }

  neighbours(): readonly number[] {
    return [...this.adjacent()].map((node) => this.world.ids.of(node));
  }

  schedule(clock: number, task: () => void): void {
    this.calendar.at(clock).tasks.push(task);
  }

  send(operation: number, table: Table, row: Int32Array, _from: number, height: number, reference: number): void {
    const peer = this.peer(row[0] as number);
    const support = { table, row: row.slice(), height };
    const wave = operation === RETRACT ? reference : 0;
    if (operation === SUPPORT) peer.supportsTo.add(support);
    if (operation === RETRACT) peer.supportsTo.remove(support);
    if (peer.connected) this.transmit(peer, operation, support, wave);
    else if (wave !== 0) this.excused.push(wave);
  }

  acknowledge(_from: number, to: number, wave: number): void {
    const peer = this.peer(to);
    if (!peer.owed.remove(wave)) return;
    this.post(this.world.ids.value(to) as string, { sequence: ++peer.sent, kind: "acknowledge", wave });
  }

  /** Changes nothing. It gives the reason for refusing the message, or else what takes it in. */
  examine(sender: string, message: unknown): string | (() => void) {
    const from = this.world.ids.of(sender);
    const peer = this.peers.get(from) ?? new Peer();
    const { sequence } = (message ?? {}) as Partial<Message>;
    if (!peer.connected) return "the sender is disconnected";
    if (typeof sequence !== "number" || !Number.isSafeInteger(sequence) || sequence < 1)
      return "it has no sequence number";
    if (!peer.hasRoomFor(sequence)) return "too many earlier messages are missing";
    try {
      const arrival = this.arrivalOf(from, message as Message);
      return () => this.peer(from).arrive(sequence, arrival);
    } catch (cause) {
      if (cause instanceof LimitReached) return `it holds ${cause.value}`;
      if (cause instanceof IllTypedError || cause instanceof RangeError) return cause.message;
      throw cause;
    }
  }

  holdings(keep: Keep): void {
    keep([...this.peers.keys()]);
    for (const holder of [this.machine, ...this.peers.values()]) holder.holdings(keep);
  }

  disconnect(node: string): void {
    const from = this.world.ids.of(node);
    const peer = this.peer(from);
    peer.hangUp();
    for (const wave of peer.awaited.takeAll()) this.excused.push(wave);
    for (const { table, row, height } of peer.supportsFrom.takeAll())
      this.machine.receive(RETRACT, table, row, 0, from, height, 0);
  }

  reconnect(node: string): void {
    const peer = this.peer(this.world.ids.of(node));
    if (peer.connected) return;
    peer.connected = true;
    for (const support of peer.supportsTo.items()) this.transmit(peer, SUPPORT, support, 0);
  }

  private peer(node: number): Peer {
    const peer = this.peers.get(node) ?? new Peer();
    this.peers.set(node, peer);
    return peer;
  }

  private transmit(peer: Peer, operation: number, { table, row, height }: Support, wave: number): void {
    const values = this.world.ids.row(row, 0, row.length);
    if (wave !== 0) peer.awaited.add(wave);
    this.post(values[0] as string, {
      sequence: ++peer.sent,
      kind: messageKinds[operation] as Message["kind"],
      relation: table.plan.name,
      row: encodeRow(table.plan, values, "exact"),
      ...(height === 0 ? {} : { height }),
      ...(wave === 0 ? {} : { wave }),
    });
  }

  private arrivalOf(from: number, message: Message): Arrival {
    const { machine, world } = this;
    const operation = messageKinds.indexOf(message.kind);
    const wave = decodeCount("wave", message.wave);
    if (operation === -1) throw new IllTypedError("it is of no known kind");
    if (operation === ACKNOWLEDGE)
      return { effect: () => this.peer(from).awaited.remove(wave) && machine.acknowledged(wave) };
    const table = machine.table(message.relation as string);
    if (table === undefined || !machine.accepts(operation, table))
      throw new IllTypedError("its relation is not a message");
    const row = world.ids.encode(decodeRow(table.plan, message.row, world.pool, this.name));
    const support = { table, row, height: decodeCount("height", message.height) };
    if (!machine.believes(table, row, 0, from)) throw new IllTypedError("it names another node as its sender");
    const effect = (): void => {
      const peer = this.peer(from);
      if (operation === SUPPORT && !table.isEvent) peer.supportsFrom.add(support);
      if (operation === RETRACT && wave !== 0) peer.owed.add(wave);
      if (operation === RETRACT && !peer.supportsFrom.remove(support)) this.acknowledge(0, from, wave);
      else machine.receive(operation, table, row, 0, from, support.height, operation === RETRACT ? wave : 0);
    };
    return { row, effect };
  }
}
