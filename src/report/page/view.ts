import type { PageViolation } from "../data.ts";
import { button, type Child, classes, html } from "./dom.ts";
import type { Occurrence, Trace } from "./trace.ts";

/** All that the reader has chosen. */
export interface Choice {
  /** How many events have happened. */
  readonly position: number;
  readonly violation?: PageViolation;
  /** Without it, the tables are those of the node where the latest event happened. */
  readonly pinned?: number;
}

export interface Moment extends Choice {
  readonly event?: Occurrence;
  readonly time: number;
  readonly node: number;
  /** The times of the events that led to the chosen violation. */
  readonly causes: ReadonlySet<number>;
}

export type Choose = (change: Partial<Choice>) => void;

/** A part of the page. It sets itself up, and gives the function that shows a moment. */
export type View = (trace: Trace, choose: Choose) => (moment: Moment) => void;

export function nodeName(trace: Trace, node: number): HTMLElement {
  const attacker = trace.isAttacker(node);
  return html(
    "b",
    { class: classes({ name: true, attacker }), title: attacker ? "attacker" : undefined },
    trace.nameOf(node),
  );
}

export function timeButton({ time, position }: Occurrence, choose: Choose): HTMLElement {
  return button({ class: "time", "aria-label": `Go to time ${time}` }, () => choose({ position }), String(time));
}

const verbs = {
  input: "is given",
  derive: "derives",
  send: "sends",
  receive: "receives",
  delete: "deletes",
  check: "checks",
};

export function describe(trace: Trace, { kind, node, row, peer, rule }: Occurrence): Child[] {
  const by = trace.data.rules[rule];
  return [
    nodeName(trace, node),
    ` ${verbs[kind]} `,
    html("code", {}, trace.showRow(row)),
    ...(peer === -1 ? [] : [kind === "send" ? " to " : " from ", nodeName(trace, peer)]),
    ...(by === undefined ? [] : [" by ", html("abbr", { title: by.text }, by.name)]),
  ];
}
