// The message sequence chart. Only the rows in sight exist, so a long trace costs no more than a short one.
import { classes, counted, fill, find, html } from "./dom.ts";
import { countUpTo, type Occurrence, type Trace } from "./trace.ts";
import { type Moment, nodeName, type Scope, type View } from "./view.ts";

const rowHeight = 36;
const gutter = 58;
const narrowestLane = 56;
/** Among more messages than this, the causes of a violation are lost to sight. */
const fewMessages = 60;
const characterWidth = 7.3;
/** Browsers cannot lay out an element much taller. Past it, a pixel of scrolling moves the rows by more. */
const tallest = 8_000_000;

/** A message is one row, where it arrives; or where it was sent, if it never does. */
function rowsOf(trace: Trace, scope: Scope, { node, causes }: Moment): readonly Occurrence[] {
  if (scope === "node") return trace.eventsAt(node);
  const isFolded = ({ kind, time }: Occurrence): boolean => kind === "send" && trace.delivered.has(time);
  if (scope === "messages") return trace.events.filter((event) => event.peer !== -1 && !isFolded(event));
  if (scope === "story")
    return trace.events.filter((event) => (event.peer !== -1 || causes.has(event.time)) && !isFolded(event));
  if (scope === "all") return trace.events;
  const events = trace.events.filter(({ time }) => causes.has(time));
  const arrived = new Set(events.flatMap((event) => (event.kind === "receive" ? event.causes : [])));
  return events.filter(({ time }) => !arrived.has(time));
}

function nodesIn(rows: readonly Occurrence[]): number[] {
  return [...new Set(rows.flatMap(({ node, peer }) => (peer === -1 ? [node] : [node, peer])))].sort((a, b) => a - b);
}

const signs = { input: "+ ", delete: "− ", check: "✓ ", derive: "", send: "", receive: "" };

function drawEvent(trace: Trace, event: Occurrence, xOf: (node: number) => number, width: number): HTMLElement[] {
  const { kind, node, peer } = event;
  const [from, to] = peer === -1 ? [node, node] : kind === "send" ? [node, peer] : [peer, node];
  const [left, right] = [Math.min(xOf(from), xOf(to)), Math.max(xOf(from), xOf(to))];
  const look = {
    forged: trace.isAttacker(from),
    leftward: xOf(to) < xOf(from),
    pending: kind === "send" && !trace.delivered.has(event.time),
  };
  const mark =
    left === right
      ? html("i", { class: classes({ dot: true, forged: look.forged }), style: `left: ${left}px` })
      : html("i", { class: classes({ arrow: true, ...look }), style: `left: ${left}px; width: ${right - left}px` });
  const text = signs[kind] + trace.showRow(event.row);
  const size = Math.min(text.length * characterWidth + 8, width - gutter - 8);
  const start = Math.max(gutter, Math.min((left + right - size) / 2, width - size - 8));
  const style = `left: ${start}px; max-width: ${width - start - 4}px`;
  return [
    mark,
    html("code", { class: classes({ label: true, forged: look.forged, gone: kind === "delete" }), style }, text),
  ];
}

function summary(trace: Trace, { time, kind, node, peer, row }: Occurrence): string {
  const other = peer === -1 ? "" : ` ${kind === "send" ? "to" : "from"} ${trace.nameOf(peer)}`;
  return `time ${time}, ${kind} at ${trace.nameOf(node)}${other}: ${trace.showRow(row)}`;
}

export const chart: View = (trace, choose) => {
  const [scroller, extent, view] = [find("#chart"), find("#chart-extent"), find("#chart-window")];
  const scope = find<HTMLSelectElement>("#scope");
  const usualScope = ({ causes }: Moment): Scope => {
    if (causes.size > 0) return trace.delivered.size > fewMessages ? "causes" : "story";
    return hasMessages ? "messages" : "all";
  };
  const hasMessages = trace.events.some(({ peer }) => peer !== -1);
  const longestName = trace.data.nodes.reduce((most, { name }) => Math.max(most, name.length), 0);
  const violated = new Set(trace.data.violations.flatMap(({ time, expected }) => (expected ? [] : time)));
  let rows: readonly Occurrence[] = [];
  let moment: Moment;
  let shown: Scope;

  /** The row that shows the latest event. For a send, it may be that of the message's arrival. */
  const currentRow = (): number | undefined =>
    [moment.event, trace.delivered.get(moment.time)]
      .flatMap((event) =>
        event && rows[countUpTo(rows, event.time) - 1] === event ? countUpTo(rows, event.time) - 1 : [],
      )
      .at(0);
  const nearestRow = (): number => currentRow() ?? countUpTo(rows, moment.time) - 1;

  /** Where a message's send has no row of its own, that of its arrival stands for both. */
  const timesOf = ({ kind, time, causes }: Occurrence): number[] => [
    ...(kind === "receive" && shown !== "all" && shown !== "node" ? causes : []),
    time,
  ];

  const stretch = (): number => {
    const sight = scroller.clientHeight;
    return rows.length * rowHeight <= tallest ? 1 : (rows.length * rowHeight - sight) / (tallest - sight);
  };

  /** Without room for every node, the lanes are those of the rows in sight. */
  const isCrowded = (): boolean => trace.data.nodes.length * narrowestLane > scroller.offsetWidth - gutter;

  const draw = (): void => {
    const { clientWidth: width, clientHeight: height } = scroller;
    const offset = scroller.scrollTop * stretch();
    const first = Math.floor(offset / rowHeight);
    const inSight = rows.slice(first, first + Math.ceil(height / rowHeight) + 1);
    const lanes = isCrowded() ? nodesIn(inSight) : [...trace.data.nodes.keys()];
    const spacing = (width - gutter) / lanes.length;
    const xOf = (node: number): number => Math.round(gutter + spacing * (lanes.indexOf(node) + 0.5));

    const isTight = lanes.some(
      (node) => (trace.nameOf(node).length + (trace.isAttacker(node) ? 3 : 1)) * 8.5 > spacing,
    );
    find("#lanes").classList.toggle("turned", isCrowded() && isTight);
    fill(
      find("#lanes"),
      lanes.map((node) => html("span", { style: `width: ${spacing}px` }, nodeName(trace, node))),
    );
    const lifelines = lanes.map((node) =>
      html("i", { class: classes({ lifeline: true, forged: trace.isAttacker(node) }), style: `left: ${xOf(node)}px` }),
    );
    const [current, nearest] = [rows[currentRow() ?? -1], rows[nearestRow()]];
    const drawn = inSight.map((event, index) => {
      const times = timesOf(event);
      const cause = scope.value !== "causes" && times.some((time) => moment.causes.has(time));
      const attributes = {
        id: `row-${event.position}`,
        role: "option",
        class: classes({
          row: true,
          later: event.time > moment.time && event !== current,
          latest: current === undefined && event === nearest,
          cause,
          violated: times.some((time) => violated.has(time)),
        }),
        style: `top: ${(first + index) * rowHeight - offset}px`,
        title: summary(trace, event),
        "aria-label": summary(trace, event),
        "aria-selected": event === current,
        "aria-posinset": first + index + 1,
        "aria-setsize": rows.length,
      };
      const row = html(
        "div",
        attributes,
        html("span", { class: "when" }, times.join("\n→")),
        ...drawEvent(trace, event, xOf, width),
      );
      row.addEventListener("click", () => choose({ position: event.position }));
      return row;
    });
    view.style.height = `${height}px`;
    fill(view, [...lifelines, ...drawn, rows.length === 0 && html("p", { class: "empty" }, "No events of this kind.")]);
    if (current && inSight.includes(current)) scroller.setAttribute("aria-activedescendant", `row-${current.position}`);
    else scroller.removeAttribute("aria-activedescendant");
  };

  const reveal = (): void => {
    find("#lanes").classList.toggle("crowded", isCrowded());
    find("#lanes").style.setProperty("--longest", String(longestName));
    const top = Math.max(0, nearestRow()) * rowHeight;
    const [offset, sight] = [scroller.scrollTop * stretch(), scroller.clientHeight];
    if (top < offset || top + rowHeight > offset + sight) scroller.scrollTop = (top - sight * 0.8) / stretch();
    draw();
  };

  const refill = (): void => {
    rows = rowsOf(trace, scope.value as Scope, moment);
    extent.style.height = `${Math.min(tallest, rows.length * rowHeight)}px`;
    find("#shown").textContent = counted(rows.length, scope.value === "messages" ? "message" : "event");
    reveal();
  };

  scope.addEventListener("change", () => choose({ scope: scope.value as Scope }));
  scroller.addEventListener("scroll", draw);
  scroller.addEventListener("keydown", (press) => {
    const page = Math.floor(scroller.clientHeight / rowHeight);
    const moves: Record<string, number> = {
      ArrowUp: -1,
      ArrowDown: 1,
      PageUp: -page,
      PageDown: page,
      Home: -Infinity,
      End: Infinity,
    };
    const move = moves[press.key];
    // From between two rows, the first step up is to the nearest.
    const from = nearestRow() + Number(currentRow() === undefined && (move ?? 0) < 0);
    const target = move && rows[Math.max(0, Math.min(rows.length - 1, from + move))];
    if (!target) return;
    press.preventDefault();
    choose({ position: target.position });
  });
  new ResizeObserver(reveal).observe(scroller);

  return (next) => {
    const wanted = next.scope ?? usualScope(next);
    const stale =
      !moment || next.causes !== moment.causes || wanted !== shown || (wanted === "node" && next.node !== moment.node);
    shown = wanted;
    scope.value = wanted;
    moment = next;
    if (stale) refill();
    else reveal();
  };
};
