// What a trace is made of, whether it comes from a simulation or from a file.

import type { CheckKind } from "../../core/formula.ts";
import type { Type } from "../../core/type.ts";
import type { Row, Value } from "../../core/value.ts";

/** What is known before the first event. */
export interface TraceHeader {
  readonly nodes: readonly string[];
  /** Every other node, listed or not, is honest. */
  readonly attackers: readonly string[];
  /** The topology, where one was given. */
  readonly links?: readonly (readonly [string, string])[];
  /** Rows that each of `nodes` holds from time 0, without their location: one table of public keys serves all. */
  readonly shared: readonly { readonly relation: string; readonly rows: readonly Row[] }[];
  /** Whether the events come with their marks. */
  readonly marked?: boolean;
}

interface Occurrence {
  /** Logical time: from 1, and greater for each event. It identifies the event. */
  readonly time: number;
  /** Simulated milliseconds. */
  readonly clock: number;
  readonly node: string;
}

interface RowOccurrence extends Occurrence {
  readonly relation: string;
  readonly row: Row;
}

/**
 * `input`, `receive` and a `derive` at the row's own location put the row in that node's table, unless its relation
 * is an event; `delete` takes it out. A `derive` of a row located elsewhere is a send.
 */
export type TraceEvent =
  | ({ readonly kind: "input" } & RowOccurrence)
  /** `premises` are the times of the events that stored the body's rows, and of its checks. A scripted send has no rule. */
  | ({ readonly kind: "derive"; readonly rule?: string; readonly premises?: readonly number[] } & RowOccurrence)
  /** `sent` is the time of the sender's `derive`. */
  | ({ readonly kind: "receive"; readonly from: string; readonly sent?: number } & RowOccurrence)
  | ({ readonly kind: "delete" } & RowOccurrence)
  /** A check that succeeded. `type` is the message's. */
  | ({
      readonly kind: CheckKind;
      readonly type: Type;
      readonly message: Value;
      readonly seal: string;
      readonly key: string;
    } & Occurrence);

export type RowEvent = Extract<TraceEvent, RowOccurrence>;

export type TraceListener = (event: TraceEvent) => void;

/**
 * What is true of the network after the events so far. A mark takes no logical time, and may be repeated.
 *
 * - `pause`: no node is in the middle of a step.
 * - `rest`: a pause in which no message is on its way.
 * - `loss`: something that an honest node sent will never arrive.
 */
export const traceMarks = ["pause", "rest", "loss"] as const;

export type TraceMark = (typeof traceMarks)[number];

export type MarkListener = (mark: TraceMark) => void;

export interface TraceObserver {
  readonly record: TraceListener;
  readonly mark: MarkListener;
}

export function isRowEvent(event: TraceEvent): event is RowEvent {
  return event.kind !== "verify" && event.kind !== "verifymac";
}
