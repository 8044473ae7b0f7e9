import { forceCollide, forceLink, forceManyBody, forceSimulation, forceX, forceY } from "d3-force";

type Link = readonly [number, number];

const mostNodes = 1000;
const mostLinks = 5000;
const linkLength = 90;

/** Positions for the first of `ranked`, as many as a picture can hold, and the links among them. d3 seeds itself. */
export function layOut(ranked: readonly number[], allLinks: readonly Link[]) {
  const bodies = ranked
    .slice(0, mostNodes)
    .map((id): { id: number; index?: number; x?: number; y?: number } => ({ id }));
  const byId = new Map(bodies.map((body) => [body.id, body]));
  const links = allLinks.filter((ends) => ends.every((end) => byId.has(end))).slice(0, mostLinks);
  const springs = links.map(([source, target]) => ({ source: byId.get(source) ?? 0, target: byId.get(target) ?? 0 }));
  const ticks = bodies.length > 200 ? 60 : 300;
  forceSimulation(bodies)
    .alphaDecay(1 - 0.001 ** (1 / ticks))
    .force("links", forceLink(springs).distance(linkLength))
    .force("apart", forceManyBody().strength(-400))
    .force("clear", forceCollide(linkLength / 3))
    // A weaker pull along x suits a panel that is wider than it is tall.
    .force("x", forceX().strength(0.03))
    .force("y", forceY().strength(0.1))
    .stop()
    .tick(ticks);
  const positions = new Map(bodies.map(({ id, x = 0, y = 0 }) => [id, [Math.round(x), Math.round(y)] as const]));
  return { positions, links };
}
