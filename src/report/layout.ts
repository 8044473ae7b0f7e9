import { forceCollide, forceLink, forceManyBody, forceSimulation, forceX, forceY } from "d3-force";

type Link = readonly [number, number];

interface Body {
  readonly id: number;
  x?: number;
  y?: number;
}

interface Spring {
  readonly source: Body;
  readonly target: Body;
  readonly hops: number;
}

const mostNodes = 1000;
const mostLinks = 5000;
const linkLength = 80;
const leastGap = 56;
/** Up to this many nodes, each pair gets a spring as long as its path, and the best of several starts is taken. */
const fewNodes = 60;

/** Positions for the first of `ranked`, as many as a picture can hold, and the links among them. d3 seeds itself. */
export function layOut(ranked: readonly number[], allLinks: readonly Link[]) {
  const ids = ranked.slice(0, mostNodes);
  const drawn = new Set(ids);
  const links = allLinks.filter((ends) => ends.every((end) => drawn.has(end))).slice(0, mostLinks);
  const few = ids.length <= fewNodes;
  const pairs = few ? distances(ids, links) : links.map(([a, b]) => [a, b, 1] as const);
  const starts = Array.from({ length: few ? 4 : 1 }, (_, turn) =>
    settle([...ids.slice(turn), ...ids.slice(0, turn)], pairs, few),
  );
  const { bodies } = starts.reduce((best, each) => (each.stress < best.stress ? each : best));
  return {
    links,
    positions: new Map(bodies.map(({ id, x = 0, y = 0 }) => [id, [Math.round(x), Math.round(y)] as const])),
  };
}

function settle(ids: readonly number[], pairs: readonly (readonly [number, number, number])[], few: boolean) {
  const byId = new Map(ids.map((id): [number, Body] => [id, { id }]));
  const bodies = [...byId.values()];
  const springs = pairs.map(
    ([a, b, hops]): Spring => ({ source: byId.get(a) as Body, target: byId.get(b) as Body, hops }),
  );
  const pull = forceLink<Body, Spring>(springs).distance(({ hops }) => hops * linkLength);
  const ticks = bodies.length > 200 ? 60 : 200;
  forceSimulation(bodies)
    .alphaDecay(1 - 0.001 ** (1 / ticks))
    .force("links", few ? pull.strength(({ hops }) => 0.5 / hops ** 2) : pull)
    .force("apart", forceManyBody().strength(few ? -150 : -400))
    .force("room", few ? forceCollide(leastGap / 2).iterations(3) : null)
    // A weaker pull along x suits a panel that is wider than it is tall.
    .force("x", forceX().strength(0.02))
    .force("y", forceY().strength(0.07))
    .stop()
    .tick(ticks);
  const strain = ({ source, target, hops }: Spring): number =>
    Math.hypot((source.x ?? 0) - (target.x ?? 0), (source.y ?? 0) - (target.y ?? 0)) / (hops * linkLength) - 1;
  return { bodies, stress: springs.reduce((sum, spring) => sum + strain(spring) ** 2, 0) };
}

/** The number of hops between each two nodes that a path joins. */
function distances(ids: readonly number[], links: readonly Link[]): [number, number, number][] {
  const neighbours = new Map(ids.map((id) => [id, links.flatMap(([a, b]) => (a === id ? b : b === id ? a : []))]));
  return ids.flatMap((from) => {
    const hops = new Map([[from, 0]]);
    for (const [node, count] of hops) {
      for (const next of neighbours.get(node) ?? []) if (!hops.has(next)) hops.set(next, count + 1);
    }
    return [...hops].filter(([to]) => from < to).map(([to, count]): [number, number, number] => [from, to, count]);
  });
}
