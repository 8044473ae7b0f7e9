// What lies around the nodes of a run: the transport, the values, the clocks and the limits.
import { getHeapStatistics } from "node:v8";
import type { Implementation } from "../../../core/builtins/builtin.ts";
import type { ValuePool } from "../../../core/value.ts";
import type { TraceListener } from "../../trace/event.ts";
import type { Cryptography } from "./cryptography.ts";
import { Ids, type Keep } from "./ids.ts";
import { defaultValueLimits, LimitReached, type ValueLimits } from "./limits.ts";
import { mix } from "./rows.ts";
import type { Table } from "./table.ts";

/** What a message asks. A maintained rule sends `SUPPORT` and later `RETRACT`; what a triggered one `GIVE`s stays. */
export const SUPPORT = 0;
export const GIVE = 1;
export const RETRACT = 2;
export const DELETE = 3;
export const ACKNOWLEDGE = 4;

/** What lies outside the nodes: a simulated network, or a host's transport. Each link must keep its order. */
export interface Transport {
  /** `reference` is the time of the sender's `derive`; for a retraction, the wave to acknowledge, or 0. */
  send(operation: number, table: Table, row: Int32Array, from: number, height: number, reference: number): void;
  acknowledge(from: number, to: number, wave: number): void;
  schedule(clock: number, task: () => void): void;
  neighbours(node: number): readonly number[];
}

export interface WorldOptions {
  readonly pool: ValuePool;
  readonly cryptography: Cryptography;
  readonly seed: number;
  readonly hostFunction: (name: string) => Implementation;
  readonly valueLimits?: ValueLimits | undefined;
  /** Those of an earlier run on the same pool, whose static tables this one shares. */
  readonly ids?: Ids | undefined;
}

const valuesBetweenCollections = 1 << 15;

const stepsBetweenChecks = 1 << 16;

/** Logical times are kept in 32 bits. */
const lastTime = 2 ** 31 - 2 ** 24;

/** What all the nodes of a run have in common: values, clocks, randomness and the budget of steps. */
export class World {
  readonly ids: Ids;
  readonly pool: ValuePool;
  readonly cryptography: Cryptography;
  readonly hostFunction: (name: string) => Implementation;
  listener: TraceListener | undefined = undefined;
  /** Simulated milliseconds. */
  clock = 0;
  /** The logical time of the last event. It advances whether or not anyone listens. */
  time = 0;
  steps = 0;
  checks = 0;
  timerFirings = 0;
  maxSteps = (): number => Number.POSITIVE_INFINITY;
  maxBytes = Number.POSITIVE_INFINITY;
  private nextCheck = 0;
  private nextCollection = valuesBetweenCollections;
  private randomState: number;
  private readonly integerBits: number;

  constructor({ pool, cryptography, seed, hostFunction, valueLimits = defaultValueLimits, ids }: WorldOptions) {
    this.ids = ids ?? new Ids(pool, valueLimits);
    this.integerBits = valueLimits.integerBits;
    this.pool = pool;
    this.cryptography = cryptography;
    this.hostFunction = hostFunction;
    this.randomState = scramble(seed, 1);
  }

  /** Counts one derivation or retraction. */
  step(): void {
    if (++this.steps > this.nextCheck) this.checkLimits();
  }

  readonly onLargeInteger = (value: bigint): void => {
    const bits = this.integerBits;
    if (BigInt.asIntN(bits, value) !== value) throw new LimitReached("memory", `an integer of more than ${bits} bits`);
  };

  /** Between steps, drops the values that nothing holds, once there are enough to pay for the search. */
  collect(holdings: (keep: Keep) => void): void {
    const { ids, cryptography } = this;
    if (ids.size + cryptography.size < this.nextCollection) return;
    cryptography.forget();
    const shown = ids.collect(holdings);
    this.nextCollection = 2 * ids.size + shown / 4 + valuesBetweenCollections;
  }

  /** From 0 to 2^31 - 1. */
  random(): number {
    this.randomState = (this.randomState + 0x6d2b79f5) | 0;
    return mix(mix(mix(0, this.randomState), 0x85ebca6b), 0xc2b2ae35) >>> 1;
  }

  private checkLimits(): void {
    if (this.steps > this.maxSteps() || this.time > lastTime) throw new LimitReached("steps");
    this.nextCheck = Math.min(this.maxSteps(), this.steps + stepsBetweenChecks);
    if (this.steps < stepsBetweenChecks) return;
    const heap = getHeapStatistics();
    // Node aborts when its heap is full, so stop while there is room to say why.
    const nearlyFull = heap.used_heap_size > heap.heap_size_limit * 0.85;
    if (nearlyFull || process.memoryUsage.rss() > this.maxBytes) throw new LimitReached("memory");
  }
}

/** Spreads a seed of up to 53 bits, so that near seeds and different uses give unrelated numbers. */
export function scramble(seed: number, use: number): number {
  return mix(mix(mix(use, seed | 0), Math.floor(seed / 2 ** 32)), 0x27d4eb2f);
}
