// What the parts of the page share: the reader's choice, and the way in which an event is put into words.
import { button, type Child, classes, find, html } from "./dom.ts";
import type { Occurrence, Trace } from "./trace.ts";

export const scopes = ["messages", "all", "node", "story", "causes"] as const;

export type Scope = (typeof scopes)[number];

/** The point of the layout that is at the middle of the picture, and the pixels to a unit. */
export type Camera = readonly [x: number, y: number, scale: number];

/** All that the reader has chosen. */
export interface Choice {
  /** How many events have happened. */
  readonly position: number;
  /** Its place among the violations. */
  readonly violation?: number;
  /** The time of an event whose derivation is shown in place of the violation's. */
  readonly asked?: number;
  /** Without it, the tables are those of the node where the latest event happened. */
  readonly pinned?: number;
  /** The relation whose table comes first. */
  readonly watched?: string;
  readonly scope?: Scope;
  readonly camera?: Camera;
  /** A node, its x and its y, for each node that was dragged. */
  readonly moved?: readonly number[];
  readonly enlarged?: "sequence" | "topology";
  readonly theme?: "light" | "dark";
}

export interface Moment extends Choice {
  readonly event?: Occurrence;
  readonly time: number;
  readonly node: number;
  /** The times of the events that led to the chosen violation, or to the event that was asked about. */
  readonly causes: ReadonlySet<number>;
}

/** The browser's Back undoes a `jump`. */
export type Choose = (change: Partial<Choice>, how?: "jump") => void;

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
  const attributes = { class: "time", "aria-label": `Go to time ${time}`, "data-key": `time ${time}` };
  return button(attributes, () => choose({ position }, "jump"), String(time));
}

export function whyButton({ time }: Occurrence, choose: Choose): HTMLElement {
  const ask = (): void => {
    choose({ asked: time, enlarged: undefined }, "jump");
    find("#origin").focus();
  };
  const label = `Why? The derivation of event ${time}`;
  return button({ class: "why", "aria-label": label, "data-key": `why ${time}` }, ask, "why?");
}

function ruleButton(trace: Trace, { rule, time }: Occurrence): Child[] {
  const by = trace.data.rules[rule];
  if (by === undefined) return [];
  if (by.text === undefined) return [` by ${by.name}`, html("span", { class: "quiet" }, " (of another program)")];
  const attributes = { class: "rule", popovertarget: "rule", popovertargetaction: "show", "data-key": `rule ${time}` };
  const show = (): void => find("#rule code").replaceChildren(by.text ?? "");
  return [" by ", button({ ...attributes, "aria-label": `Read rule ${by.name}` }, show, by.name)];
}

const verbs = {
  input: "is given",
  derive: "derives",
  send: "sends",
  receive: "receives",
  delete: "deletes",
  check: "checks",
};

export function describe(trace: Trace, event: Occurrence): Child[] {
  const { kind, node, row, peer } = event;
  return [
    nodeName(trace, node),
    ` ${verbs[kind]} `,
    html("code", {}, trace.showRow(row)),
    ...(peer === -1 ? [] : [kind === "send" ? " to " : " from ", nodeName(trace, peer)]),
    ...ruleButton(trace, event),
  ];
}
