import { type EventKind, eventKinds, type PackedRow, type PageData, type PageRelation } from "../data.ts";

export interface Occurrence {
  /** From 1: how many events have happened once this one has. */
  readonly position: number;
  readonly time: number;
  readonly clock: number;
  readonly kind: EventKind;
  readonly node: number;
  readonly row: number;
  readonly peer: number;
  readonly rule: number;
  readonly causes: readonly number[];
}

/** How many of `events`, which are in order, have happened by `time`. */
export function countUpTo(events: readonly Occurrence[], time: number): number {
  let [low, high] = [0, events.length];
  while (low < high) {
    const middle = (low + high) >> 1;
    if ((events[middle] as Occurrence).time <= time) low = middle + 1;
    else high = middle;
  }
  return low;
}

/** The page's data, unpacked, and the questions that the views ask of it. */
export class Trace {
  readonly data: PageData;
  readonly events: readonly Occurrence[];
  /** The receipt of each message that arrived, by the time of its send. */
  readonly delivered: ReadonlyMap<number, Occurrence>;
  /** With the numbers in names in their order: n2 comes before n10. */
  readonly nodesByName: readonly number[];
  private readonly byNode: Occurrence[][];

  constructor(data: PageData) {
    this.data = data;
    this.events = data.events.map(([time, clock, kind, node, row, peer, rule, ...causes], index) => {
      return { position: index + 1, time, clock, kind: eventKinds[kind] as EventKind, node, row, peer, rule, causes };
    });
    this.delivered = new Map(
      this.events.flatMap((event) => (event.kind === "receive" ? event.causes.map((sent) => [sent, event]) : [])),
    );
    const { compare } = new Intl.Collator("en", { numeric: true });
    this.nodesByName = [...data.nodes.keys()].sort((a, b) => compare(this.nameOf(a), this.nameOf(b)));
    this.byNode = data.nodes.map(() => []);
    for (const event of this.events) this.byNode[event.node]?.push(event);
  }

  at(time: number): Occurrence | undefined {
    const event = this.events[countUpTo(this.events, time) - 1];
    return event?.time === time ? event : undefined;
  }

  allAt(times: readonly number[]): Occurrence[] {
    return times.flatMap((time) => this.at(time) ?? []);
  }

  eventsAt(node: number): readonly Occurrence[] {
    return this.byNode[node] ?? [];
  }

  nameOf(node: number): string {
    return this.data.nodes[node]?.name ?? "";
  }

  isAttacker(node: number): boolean {
    return this.data.nodes[node]?.attacker ?? false;
  }

  relationOf(row: number): PageRelation {
    return this.data.relations[(this.data.rows[row] as PackedRow)[0]] as PageRelation;
  }

  valuesOf(row: number): string[] {
    return (this.data.rows[row] as PackedRow).slice(1).map((value) => this.data.values[value] ?? "");
  }

  showRow(row: number): string {
    const { name, kind } = this.relationOf(row);
    return `${name}(${kind === "check" ? "" : "@"}${this.valuesOf(row).join(", ")})`;
  }

  /** The times of the events that led to these, through every node and back to the inputs. */
  causesOf(roots: readonly number[]): Set<number> {
    const times = new Set(roots);
    for (const time of times) for (const cause of this.at(time)?.causes ?? []) times.add(cause);
    return times;
  }

  /** The rows that `node` holds at `time`, each with the event that stored it. */
  storedAt(node: number, time: number): Map<number, Occurrence> {
    const stored = new Map<number, Occurrence>();
    for (const event of this.eventsAt(node)) {
      if (event.time > time) break;
      if (event.kind === "delete") stored.delete(event.row);
      else if (event.kind !== "send" && this.relationOf(event.row).kind === "table") stored.set(event.row, event);
    }
    return stored;
  }
}
