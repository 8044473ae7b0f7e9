import { classes, counted, fill, find, svg } from "./dom.ts";
import type { Moment, View } from "./view.ts";

type Point = readonly [number, number];

const radius = 15;
const margin = 40;
const smallestView = { width: 280, height: 240 };
const longestName = 16;

function boundsOf(points: readonly Point[]) {
  const [xs, ys] = [points.map(([x]) => x), points.map(([, y]) => y)];
  const [left, right, top, bottom] =
    points.length === 0 ? [0, 0, 0, 0] : [Math.min(...xs), Math.max(...xs), Math.min(...ys), Math.max(...ys)];
  return {
    centre: [(left + right) / 2, (top + bottom) / 2] as Point,
    width: Math.max(smallestView.width, right - left + 2 * margin),
    height: Math.max(smallestView.height, bottom - top + 2 * margin),
  };
}

/** From the edge of one node to the edge of another. */
function arrow([x1, y1]: Point, [x2, y2]: Point, look: string): SVGElement {
  const length = Math.hypot(x2 - x1, y2 - y1) - radius - 7;
  const angle = (Math.atan2(y2 - y1, x2 - x1) * 180) / Math.PI;
  const d = `M${radius + 5} 0H${length}m-8 -5l8 5l-8 5`;
  return svg("path", { class: look, d, transform: `translate(${x1} ${y1}) rotate(${angle})` });
}

export const network: View = (trace, choose) => {
  const { nodes, links, violations } = trace.data;
  const picture = find<SVGSVGElement>("#network");
  const points = new Map(nodes.flatMap(({ position }, id) => (position ? [[id, position] as const] : [])));
  const ids = [...points.keys()];
  const bounds = boundsOf([...points.values()]);
  if (points.size < nodes.length)
    find("#omitted").textContent = `${points.size.toLocaleString("en-US")} of ${counted(nodes.length, "node")}`;

  const glyphs = new Map(
    [...points].map(([id, [x, y]]) => {
      const [name, attacker] = [trace.nameOf(id), trace.isAttacker(id)];
      const label = attacker ? `${name}, attacker` : name;
      const inside = name.length <= 3;
      const glyph = svg(
        "g",
        {
          class: classes({ node: true, attacker }),
          transform: `translate(${x} ${y})`,
          role: "button",
          "aria-label": label,
          tabindex: -1,
        },
        svg("title", {}, label),
        svg("circle", { class: "halo", r: radius + 8 }),
        attacker
          ? svg("path", { class: "shape", d: "M0 -20L20 0L0 20L-20 0Z" })
          : svg("circle", { class: "shape", r: radius }),
        svg(
          "text",
          { class: classes({ inside }), y: inside ? 4.5 : radius + 20 },
          name.length > longestName ? `${name.slice(0, longestName)}…` : name,
        ),
      );
      glyph.addEventListener("click", () => choose({ pinned: id }));
      return [id, glyph] as const;
    }),
  );
  const wires = links.map((ends) => `M${ends.map((end) => points.get(end)?.join(" ")).join("L")}`).join("");
  const traffic = svg("g");
  fill(picture, [svg("path", { class: "links", d: wires }), traffic, ...glyphs.values()]);

  let moment: Moment;
  let zoom = 1;
  const frame = (): void => {
    const [x, y] = (zoom > 1 && points.get(moment.node)) || bounds.centre;
    const [width, height] = [bounds.width / zoom, bounds.height / zoom];
    picture.setAttribute("viewBox", `${x - width / 2} ${y - height / 2} ${width} ${height}`);
  };
  for (const [selector, factor] of [
    ["#zoom-in", 2],
    ["#zoom-out", 0.5],
  ] as const) {
    find(selector).hidden = bounds.width < 1.5 * smallestView.width && bounds.height < 1.5 * smallestView.height;
    find(selector).addEventListener("click", () => {
      zoom = Math.max(1, Math.min(zoom * factor, Math.max(bounds.width, bounds.height) / smallestView.height));
      frame();
    });
  }
  picture.addEventListener("keydown", (press) => {
    const moves: Record<string, number> = { ArrowRight: 1, ArrowDown: 1, ArrowLeft: -1, ArrowUp: -1, Enter: 0, " ": 0 };
    const move = moves[press.key];
    if (move === undefined) return;
    press.preventDefault();
    const pinned = ids.at((Math.max(0, ids.indexOf(moment.node)) + move) % ids.length) ?? 0;
    choose({ pinned });
    glyphs.get(pinned)?.focus();
  });

  const message = (time: number, look: string): [string, SVGElement][] => {
    const event = trace.at(time);
    const ends = event?.kind === "send" ? [event.node, event.peer] : [event?.peer, event?.node];
    const [from, to] = ends.map((end) => points.get(end ?? -1));
    return from && to && from !== to ? [[`${ends}`, arrow(from, to, look)]] : [];
  };

  return (next) => {
    moment = next;
    const { time, node, causes } = next;
    const victims = new Set(violations.filter((each) => each.time <= time).map((each) => each.node));
    for (const [id, glyph] of glyphs) {
      glyph.classList.toggle("chosen", id === node);
      glyph.classList.toggle("victim", victims.has(id));
      glyph.tabIndex = id === (glyphs.has(node) ? node : ids[0]) ? 0 : -1;
    }
    const earlier = [...causes].filter((cause) => cause <= time).flatMap((cause) => message(cause, "cause"));
    fill(traffic, [...new Map([...earlier, ...message(time, "current")]).values()]);
    frame();
  };
};
