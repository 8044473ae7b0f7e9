import { randomInt } from "node:crypto";
import { type Json, valueToJson } from "../../core/json.ts";
import { typeKey } from "../../core/type.ts";
import { ValuePool } from "../../core/value.ts";
import { adaptFunctions, type HostFunction, type Signature } from "../engine/host-functions.ts";
import { compareRows } from "../engine/row-order.ts";
import type { Executable } from "../engine/runtime/blueprint.ts";
import { Cryptography, realScheme, symbolicScheme } from "../engine/runtime/cryptography.ts";
import type { Table } from "../engine/runtime/table.ts";
import { World } from "../engine/runtime/world.ts";
import type { TraceEvent } from "../trace/event.ts";
import { Exchange } from "./exchange.ts";
import { decodeRow, encodeRow, type Message } from "./messages.ts";

/** What `vcgen compile` puts beside the runtime. */
export interface Embedded extends Executable {
  readonly signatures: readonly Signature[];
  /** The relations that take no facts, each with the reason. */
  readonly closed: readonly (readonly [relation: string, why: string])[];
}

export interface NodeOptions {
  readonly name: string;
  /** Every message must reach `receive` at that node in the end, in any order, and as often as it likes. */
  readonly send: (to: string, message: Message) => void;
  readonly crypto?: "real" | "symbolic";
  /** What `f_privateKey` and `f_publicKey` give: this node's private key, and the public keys of others. */
  readonly keys?: Readonly<Record<string, string>>;
  readonly functions?: Readonly<Record<string, HostFunction>>;
  /** What `neighbour` binds. */
  readonly neighbours?: readonly string[];
  /** The clock at the start, in milliseconds. */
  readonly now?: number;
  readonly seed?: number;
  /** For one call. */
  readonly maxSteps?: number;
  /** Takes each event as a trace's line has it, but for its `time`, which only the host can put in order. */
  readonly onEvent?: (event: Readonly<Record<string, Json>>) => void;
  readonly onRefusal?: (from: string, reason: string) => void;
}

const defaultStepsPerCall = 10_000_000;

/** One node of the protocol. Its callbacks run once a call has done its work, so they may call it again. */
export class ProtocolNode {
  readonly name: string;
  private readonly embedded: Embedded;
  private readonly options: NodeOptions;
  private readonly world: World;
  private readonly exchange: Exchange;
  private readonly callbacks: (() => void)[] = [];
  private calledBack = 0;
  private callingBack = false;
  private stepsBeforeCall = 0;
  private failure: unknown;
  private started = false;

  constructor(embedded: Embedded, options: NodeOptions) {
    const { name, send, crypto = "real", keys = {}, neighbours = [], onEvent } = options;
    if (typeof name !== "string" || typeof send !== "function")
      throw new TypeError("a node needs a `name` and a `send` function");
    if (crypto !== "real" && crypto !== "symbolic") throw new TypeError('`crypto` is "real" or "symbolic"');
    const pool = new ValuePool();
    const functions = adaptFunctions(embedded.signatures, options.functions ?? {}, pool);
    const scheme =
      crypto === "real" ? realScheme((node) => (Object.hasOwn(keys, node) ? keys[node] : undefined)) : symbolicScheme;
    this.name = name;
    this.embedded = embedded;
    this.options = options;
    this.world = new World({
      pool,
      cryptography: new Cryptography(scheme),
      seed: options.seed ?? randomInt(2 ** 32),
      hostFunction: (wanted) => functions.get(wanted) ?? misuse(`the program needs \`functions.${wanted}\``),
    });
    this.world.clock = Math.floor(options.now ?? 0);
    this.world.maxSteps = () => this.stepsBeforeCall + (options.maxSteps ?? defaultStepsPerCall);
    if (onEvent !== undefined)
      this.world.listener = (event) => this.callbacks.push(onEvent.bind(undefined, this.eventToJson(event)));
    const post = (to: string, message: Message): number => this.callbacks.push(() => send(to, message));
    this.exchange = new Exchange(embedded, this.world, name, () => neighbours, post);
    const self = this.world.ids.of(name);
    this.world.ids.pin();
    this.exchange.schedule(this.world.clock, () => {
      this.started = true;
      this.exchange.machine.start(self);
    });
  }

  /** When `advance` next has something to do, if ever. */
  get nextWake(): number | undefined {
    return this.exchange.calendar.next;
  }

  insert(relation: string, row: readonly unknown[]): void {
    const [table, ids] = this.fact(relation, row);
    const { machine } = this.exchange;
    if (!table.plan.static) this.work(() => machine.insert(table, ids));
    else if (this.started) misuse(`${relation} is static, so its rows must be inserted before anything else is done`);
    else if (machine.store.fix(table, ids) !== 0) misuse(`${relation} is static, and already has a row with this key`);
  }

  delete(relation: string, row: readonly unknown[]): void {
    const [table, ids] = this.fact(relation, row);
    if (table.plan.static) misuse(`${relation} is static, so its rows cannot be deleted`);
    this.work(() => this.exchange.machine.delete(table, ids));
  }

  /** False for a message that is malformed, ill-typed or of a relation that is not a `message`. It has no effect. */
  receive(from: string, message: unknown): boolean {
    if (typeof from !== "string") throw new TypeError("`receive` takes the sender's name, and then the message");
    if (this.failure !== undefined) throw this.failure;
    const verdict = this.exchange.examine(from, message);
    if (typeof verdict !== "string") this.work(verdict);
    else {
      this.callbacks.push(() => this.options.onRefusal?.(from, verdict));
      this.conclude();
    }
    return typeof verdict !== "string";
  }

  /** Moves the clock on, and with it timers and soft state. */
  advance(now: number): void {
    if (!Number.isFinite(now)) throw new TypeError("`advance` takes the time in milliseconds");
    this.work(() => this.playUntil(Math.floor(now), true));
  }

  /** The peer is gone: what it supported is retracted, and nothing waits for it or is sent to it. */
  disconnect(peer: string): void {
    this.work(() => this.exchange.disconnect(peer));
  }

  /** Starts afresh with a disconnected peer, and sends it again the rows that maintained rules derive for it. */
  reconnect(peer: string): void {
    this.work(() => this.exchange.reconnect(peer));
  }

  rows(relation: string): Json[][] {
    const table = this.table(relation);
    this.work(() => {});
    const rows = this.exchange.machine.rows(table, new Set([this.world.ids.of(this.name)]));
    return rows.sort(compareRows).map((row) => encodeRow(table.plan, row, "plain"));
  }

  private table(relation: string): Table {
    return this.exchange.machine.table(relation) ?? misuse(`the program has no relation ${relation}`);
  }

  private fact(relation: string, row: readonly unknown[]): [Table, Int32Array] {
    const table = this.table(relation);
    const [, why] = this.embedded.closed.find(([name]) => name === relation) ?? [];
    if (why !== undefined) misuse(`${relation} ${why}, so it cannot be given facts`);
    return [table, this.world.ids.encode(decodeRow(table.plan, row, this.world.pool, this.name))];
  }

  private collect(): void {
    this.world.collect((keep) => this.exchange.holdings(keep));
  }

  private playUntil(now: number, mayCollect: boolean = false): void {
    const { world, exchange } = this;
    const { calendar } = exchange;
    while (calendar.next !== undefined && calendar.next <= now) {
      const moment = calendar.at(calendar.next);
      world.clock = moment.clock;
      while (moment.tasks.length > 0) {
        for (const task of moment.tasks.splice(0)) task();
        this.finish();
      }
      calendar.dismiss(moment);
      // Otherwise the caller's own row is still in hand.
      if (mayCollect) this.collect();
    }
    world.clock = Math.max(world.clock, now);
  }

  private finish(): void {
    const { machine, excused } = this.exchange;
    do {
      for (const wave of excused.splice(0)) machine.acknowledged(wave);
      machine.finish();
    } while (excused.length > 0);
  }

  private work(change: () => void): void {
    if (this.failure !== undefined) throw this.failure;
    this.stepsBeforeCall = this.world.steps;
    try {
      this.playUntil(this.world.clock);
      change();
      this.finish();
    } catch (thrown) {
      // The tables are in the middle of a step.
      this.failure = thrown;
      throw thrown;
    }
    this.conclude();
  }

  private conclude(): void {
    this.collect();
    if (this.callingBack) return;
    this.callingBack = true;
    try {
      while (this.calledBack < this.callbacks.length) this.callbacks[this.calledBack++]?.();
    } finally {
      this.callbacks.splice(0, this.calledBack);
      this.calledBack = 0;
      this.callingBack = false;
    }
  }

  private eventToJson(event: TraceEvent): Record<string, Json> {
    const { kind, clock, node } = event;
    switch (event.kind) {
      case "verify":
      case "verifymac": {
        const { type, message, seal, key } = event;
        return { kind, clock, node, type: typeKey(type), message: valueToJson(type, message, "exact"), seal, key };
      }
      case "input":
      case "delete":
      case "receive":
      case "derive": {
        const row = encodeRow(this.table(event.relation).plan, event.row, "exact");
        const line = { kind, clock, node, relation: event.relation, row };
        if (event.kind === "receive") return { ...line, from: event.from };
        return event.kind === "derive" && event.rule !== undefined ? { ...line, rule: event.rule } : line;
      }
    }
  }
}

/** The host has called the module wrongly. */
function misuse(message: string): never {
  throw new TypeError(message);
}
