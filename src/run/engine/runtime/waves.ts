import type { Transport } from "./world.ts";

/** The retractions that one change at one node set off, and what waits for them to end. */
interface Wave {
  readonly id: number;
  readonly node: number;
  readonly waiting: (() => void)[];
  unacknowledged: number;
  /** The retraction that caused this wave, to be acknowledged when it ends. */
  cause?: { readonly node: number; readonly wave: number };
}

/**
 * Tells a node when a retraction has reached everything that rested on it, with no view of the network: the receiver
 * acknowledges a retraction once its own are acknowledged. This is the scheme of Dijkstra and Scholten, "Termination
 * Detection for Diffusing Computations".
 */
export class Waves {
  private readonly transport: Transport;
  private readonly running = new Map<number, Wave>();
  private current: Wave | undefined = undefined;
  private count = 0;

  constructor(transport: Transport) {
    this.transport = transport;
  }

  get isOpen(): boolean {
    return this.current !== undefined;
  }

  /** Runs `task` when the wave of the change in hand has ended. */
  afterwards(node: number, task: () => void): void {
    this.open(node).waiting.push(task);
  }

  /** The number that the receiver of one more retraction is to acknowledge. */
  expectAcknowledgement(node: number): number {
    const wave = this.open(node);
    wave.unacknowledged++;
    return wave.id;
  }

  /** The change in hand is a retraction that `sender` waits on. */
  owe(node: number, sender: number, wave: number): void {
    if (this.current === undefined) this.transport.acknowledge(node, sender, wave);
    else this.current.cause = { node: sender, wave };
  }

  /** The change in hand has had all its local effects. */
  close(): void {
    const wave = this.current;
    this.current = undefined;
    if (wave === undefined) return;
    if (wave.unacknowledged === 0) this.end(wave);
    else this.running.set(wave.id, wave);
  }

  acknowledged(id: number): void {
    const wave = this.running.get(id);
    if (wave === undefined || --wave.unacknowledged > 0) return;
    this.running.delete(id);
    this.end(wave);
  }

  private open(node: number): Wave {
    this.current ??= { id: ++this.count, node, waiting: [], unacknowledged: 0 };
    return this.current;
  }

  private end({ node, waiting, cause }: Wave): void {
    for (const task of waiting) task();
    if (cause !== undefined) this.transport.acknowledge(node, cause.node, cause.wave);
  }
}
