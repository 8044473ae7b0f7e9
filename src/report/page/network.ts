// The picture of the network, which can be dragged and zoomed.
import { type Box, framing, onScreen, overlap, type Point, roomyScale, rounded, type Size, showing } from "./camera.ts";
import { classes, counted, fill, find, svg } from "./dom.ts";
import type { Trace } from "./trace.ts";
import type { Camera, Moment, View } from "./view.ts";

const radius = 14;
const lineHeight = 15;
const characterWidth = 8;
const longestLine = 12;
/** At a smaller scale than this, nodes shrink, and only the names that have room are shown. */
const legibleScale = 0.6;
/** A larger network opens as a whole, however small. */
const fewNodes = 60;
const leastScale = 0.02;
const mostScale = 4;
const dragPixels = 4;
/** In a node that has shrunk further, a name would be too small to read. */
const leastSizeInside = 0.75;

interface Glyph {
  readonly element: SVGGElement;
  readonly shape: SVGElement;
  readonly label: SVGElement;
  readonly labelSize: Size;
  readonly short: boolean;
}

function glyphOf(trace: Trace, id: number): Glyph {
  const [name, attacker] = [trace.nameOf(id), trace.isAttacker(id)];
  const title = attacker ? `${name}, attacker` : name;
  const lines = name.match(new RegExp(`.{1,${longestLine}}`, "gsu")) ?? [];
  const label = svg("text", {}, ...lines.map((line, at) => svg("tspan", { x: 0, dy: at && lineHeight }, line)));
  const shape = svg(
    "g",
    {},
    svg("circle", { class: "halo", r: radius + 8 }),
    attacker
      ? svg("path", { class: "shape", d: "M0 -19L19 0L0 19L-19 0Z" })
      : svg("circle", { class: "shape", r: radius }),
  );
  const attributes = { class: classes({ node: true, attacker }), role: "button", "aria-label": title, "data-id": id };
  return {
    element: svg("g", attributes, svg("title", {}, title), shape, label),
    shape,
    label,
    labelSize: { width: Math.min(name.length, longestLine) * characterWidth, height: lines.length * lineHeight },
    short: name.length <= 3,
  };
}

/** From the edge of one node to the edge of another. */
function arrow([x1, y1]: Point, [x2, y2]: Point, gap: number, look: string): SVGElement {
  const length = Math.hypot(x2 - x1, y2 - y1) - gap - 2;
  const angle = (Math.atan2(y2 - y1, x2 - x1) * 180) / Math.PI;
  const d = `M${gap} 0H${length}m-8 -5l8 5l-8 5`;
  return svg("path", { class: look, d, transform: `translate(${x1} ${y1}) rotate(${angle})` });
}

function movedNodes({ moved = [] }: Moment): Map<number, Point> {
  return new Map(moved.flatMap((id, at) => (at % 3 === 0 ? [[id, [moved[at + 1] ?? 0, moved[at + 2] ?? 0]]] : [])));
}

export const network: View = (trace, choose) => {
  const { nodes, links, violations } = trace.data;
  const picture = find<SVGSVGElement>("#network");
  const laidOut = new Map(nodes.flatMap(({ position }, id) => (position ? [[id, position] as const] : [])));
  const ids = trace.nodesByName.filter((id) => laidOut.has(id));
  if (ids.length < nodes.length)
    find("#omitted").textContent = `${ids.length.toLocaleString("en-US")} of ${counted(nodes.length, "node")}`;
  const glyphs = new Map(ids.map((id) => [id, glyphOf(trace, id)]));
  const [wires, traffic] = [svg("path", { class: "links" }), svg("g")];
  fill(picture, [wires, traffic, ...[...glyphs.values()].map(({ element }) => element)]);
  const labels = [...glyphs.values()].flatMap(({ short, labelSize }) => (short ? [] : labelSize));
  const margin: Size = {
    width: Math.max(48, ...labels.map(({ width }) => width + 8)),
    height: Math.max(48, ...labels.map(({ height }) => 2 * (height + radius + 8))),
  };

  const footprint = (id: number): Box => {
    const { short, labelSize } = glyphs.get(id) as Glyph;
    const size = {
      width: Math.max(2 * radius, labelSize.width),
      height: 2 * radius + (short ? 0 : labelSize.height + 6),
    };
    return { centre: laidOut.get(id) as Point, size };
  };
  const isFew = ids.length <= fewNodes;
  const openingScale = isFew
    ? Math.min(mostScale, Math.max(legibleScale, 1.02 * roomyScale(ids.map(footprint))))
    : leastScale;
  const disc = (centre: Point, size: number): Box => ({
    centre,
    size: { width: 2 * radius * size, height: 2 * radius * size },
  });
  // Nodes shrink before they touch.
  const fullScale = Math.min(
    mostScale,
    Math.max(legibleScale, isFew ? roomyScale([...laidOut.values()].map((centre) => disc(centre, 1))) : 0),
  );

  let moment: Moment;
  let camera: Camera = [0, 0, 1];
  const sight = (): Size => ({ width: picture.clientWidth, height: picture.clientHeight });
  const whole = (least: number): Camera => framing([...laidOut.values()], sight(), margin, least);
  const placeOf = (id: number, moved = movedNodes(moment)): Point => moved.get(id) ?? laidOut.get(id) ?? [0, 0];
  const towards = (id: number, from: Camera): Camera =>
    glyphs.has(id) ? showing(placeOf(id), from, sight(), margin) : from;

  const drawNodes = (points: ReadonlyMap<number, Point>, size: number): void => {
    const victims = new Set(violations.filter(({ time }) => time <= moment.time).map(({ node }) => node));
    const rank = (id: number): number => (id === moment.node ? 0 : victims.has(id) || trace.isAttacker(id) ? 1 : 2);
    const taken: Box[] = [];
    for (const id of ids.toSorted((a, b) => rank(a) - rank(b))) {
      const { element, shape, label, labelSize, short } = glyphs.get(id) as Glyph;
      const [x, y] = points.get(id) as Point;
      const inside = short && size >= leastSizeInside;
      const top = inside ? -lineHeight / 2 : radius * size + 4;
      const box: Box = { centre: [x, y + top + labelSize.height / 2], size: labelSize };
      const isCovered =
        isFew && rank(id) > 0 && [...points.values()].some((centre) => overlap(box, disc(centre, 0.7 * size)));
      const named = inside || !(isCovered || taken.some((other) => overlap(box, other)));
      if (named) taken.push(box);
      element.setAttribute("transform", `translate(${x} ${y})`);
      element.classList.toggle("chosen", id === moment.node);
      element.classList.toggle("victim", victims.has(id));
      element.tabIndex = id === (glyphs.has(moment.node) ? moment.node : ids[0]) ? 0 : -1;
      shape.setAttribute("transform", `scale(${size})`);
      label.setAttribute("y", String(top + 12));
      label.setAttribute("transform", `scale(${inside ? size : 1})`);
      label.setAttribute("class", classes({ inside, crowded: !named }));
    }
  };

  const draw = (): void => {
    // Until the reader moves the picture, it keeps the chosen node in sight.
    camera = moment.camera ?? towards(moment.node, whole(openingScale));
    const [moved, room] = [movedNodes(moment), sight()];
    const points = new Map(ids.map((id) => [id, onScreen(placeOf(id, moved), camera, room)]));
    const size = Math.max(0.2, Math.min(1, camera[2] / fullScale));
    drawNodes(points, size);
    wires.setAttribute(
      "d",
      links.map((ends) => `M${ends.map((end) => points.get(end)?.join(" ")).join("L")}`).join(""),
    );
    const message = (time: number, look: string): [string, SVGElement][] => {
      const event = trace.at(time);
      const ends = event?.kind === "send" ? [event.node, event.peer] : [event?.peer, event?.node];
      const [from, to] = ends.map((end) => points.get(end ?? -1));
      return from && to && from !== to ? [[`${ends}`, arrow(from, to, (radius + 2) * size, look)]] : [];
    };
    const earlier = [...moment.causes].filter((time) => time <= moment.time).flatMap((time) => message(time, "cause"));
    fill(traffic, [...new Map([...earlier, ...message(moment.time, "current")]).values()]);
  };

  const zoom = (factor: number, [x, y]: Point): void =>
    choose({ camera: rounded([x, y, Math.max(leastScale, Math.min(mostScale, camera[2] * factor))]) });
  find("#zoom-in").addEventListener("click", () => zoom(1.5, placeOf(moment.node)));
  find("#zoom-out").addEventListener("click", () => zoom(1 / 1.5, [camera[0], camera[1]]));
  find("#zoom-fit").addEventListener("click", () => choose({ camera: rounded(whole(leastScale)), moved: undefined }));
  const wheel = (turn: WheelEvent): void => {
    // A plain turn of the wheel scrolls the page. A pinch on a touchpad comes with Control.
    if (!turn.ctrlKey) return;
    turn.preventDefault();
    zoom(turn.deltaY < 0 ? 1.1 : 1 / 1.1, [camera[0], camera[1]]);
  };
  picture.addEventListener("wheel", wheel, { passive: false });

  picture.addEventListener("pointerdown", (down) => {
    if (down.button !== 0 || !down.isPrimary) return;
    const held = (down.target as Element).closest<SVGElement>(".node")?.dataset.id;
    const [from, origin] = [camera, placeOf(Number(held))];
    const gesture = new AbortController();
    const { signal } = gesture;
    let dragged = false;
    const fingers = new Map<number, Point>([[down.pointerId, [down.clientX, down.clientY]]]);
    const spread = (): number => {
      const [[x1, y1] = [0, 0], [x2, y2] = [x1, y1]] = fingers.values();
      return Math.hypot(x2 - x1, y2 - y1);
    };
    let pinch: { readonly spread: number; readonly scale: number } | undefined;
    const press = ({ pointerId, clientX, clientY }: PointerEvent): void => {
      if (pointerId === down.pointerId) return;
      fingers.set(pointerId, [clientX, clientY]);
      pinch ??= { spread: spread() || 1, scale: camera[2] };
      dragged = true;
    };
    const move = ({ pointerId, clientX, clientY }: PointerEvent): void => {
      fingers.set(pointerId, [clientX, clientY]);
      if (pinch !== undefined) {
        zoom((pinch.scale * spread()) / pinch.spread / camera[2], [camera[0], camera[1]]);
        return;
      }
      dragged ||= Math.hypot(clientX - down.clientX, clientY - down.clientY) > dragPixels;
      if (!dragged) return;
      const [dx, dy] = [(clientX - down.clientX) / from[2], (clientY - down.clientY) / from[2]];
      if (held === undefined) choose({ camera: rounded([from[0] - dx, from[1] - dy, from[2]]) });
      else {
        const moved = movedNodes(moment).set(Number(held), [Math.round(origin[0] + dx), Math.round(origin[1] + dy)]);
        choose({ camera: rounded(from), moved: [...moved].flat(2) });
      }
    };
    const up = (): void => {
      if (!dragged && held !== undefined) choose({ pinned: Number(held) });
    };
    picture.setPointerCapture(down.pointerId);
    picture.addEventListener("pointerdown", press, { signal });
    picture.addEventListener("pointermove", move, { signal });
    picture.addEventListener("pointerup", up, { signal });
    picture.addEventListener("lostpointercapture", () => gesture.abort(), { signal });
  });
  // A screen reader's click comes with no pointer.
  picture.addEventListener("click", ({ target, detail }) => {
    const id = (target as Element).closest<SVGElement>(".node")?.dataset.id;
    if (detail === 0 && id !== undefined) choose({ pinned: Number(id) });
  });
  picture.addEventListener("keydown", (press) => {
    const moves: Record<string, number> = { ArrowRight: 1, ArrowDown: 1, ArrowLeft: -1, ArrowUp: -1, Enter: 0, " ": 0 };
    const move = moves[press.key];
    if (move === undefined) return;
    press.preventDefault();
    const pinned = ids.at((Math.max(0, ids.indexOf(moment.node)) + move) % ids.length) ?? 0;
    choose({ pinned, camera: moment.camera && towards(pinned, moment.camera) });
    glyphs.get(pinned)?.element.focus();
  });
  new ResizeObserver(draw).observe(picture);

  return (next) => {
    moment = next;
    draw();
  };
};
