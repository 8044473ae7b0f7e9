// A seeded graph with the shape of the Internet's ASes, for a first study that needs no download.
import { refuse } from "../../source/diagnostic.ts";
import { Random } from "../../source/random.ts";
import { type Topology, TopologyBuilder } from "./topology.ts";

const sizes = { least: 20, most: 500_000 };

/** Of the ASes that CAIDA sees, about this share have customers. */
const transitShare = 0.15;

export function isNamedGraph(name: string): boolean {
  return /^as-like(:|$)/.test(name);
}

/** The graph that `as-like:SIZE` or `as-like:SIZE:SEED` names. Throws an `InputError`. */
export function namedGraph(name: string): Topology {
  const [, size = "0", seed = "1"] = /^as-like:(\d+)(?::(\d{1,15}))?$/.exec(name) ?? [];
  if (Number(size) >= sizes.least && Number(size) <= sizes.most) return asLikeGraph(Number(size), Number(seed));
  const hint = `write as-like:SIZE or as-like:SIZE:SEED, with a size from ${sizes.least} to ${sizes.most}`;
  return refuse("bad-topology", `${name} names no graph`, undefined, hint);
}

/**
 * A clique of peers stands at the top. Each later AS buys from earlier transits, and prefers those that have many
 * customers, so no AS is its own provider and a few grow very large. Peers are chosen with the same bias.
 */
export function asLikeGraph(size: number, seed: number): Topology {
  const random = new Random(seed, size, "as-like");
  // The numbers are shuffled, since BGP breaks ties by them.
  const names = random.some(Array.from({ length: size }, (_, at) => String(at + 1)));
  const top = Math.round(1.5 * Math.log(size) - 2);
  const transits = Math.max(top + 1, Math.round(size * transitShare));
  const builder = new TopologyBuilder();
  const linked = new Set<number>();
  const link = (a: number, b: number, relationship: "provider" | "peer"): void => {
    const pair = Math.min(a, b) * size + Math.max(a, b);
    if (a !== b && !linked.has(pair)) builder.link({ from: names[a] as string, to: names[b] as string, relationship });
    linked.add(pair);
  };
  /** Each transit once, and once more for each of its customers. */
  const tickets: number[] = [];
  const drawTransit = (): number => random.pick(tickets) as number;
  for (let at = 0; at < size; at++) {
    if (at < top) for (let other = 0; other < at; other++) link(other, at, "peer");
    else {
      do {
        const provider = drawTransit();
        link(provider, at, "provider");
        tickets.push(provider);
      } while (random.chance(at < transits ? 0.6 : 0.42));
    }
    if (at < transits) tickets.push(at);
  }
  for (let count = 0; count < size; count++) {
    const one = random.between(top, random.chance(0.7) ? transits - 1 : size - 1);
    const other = random.chance(0.5) ? drawTransit() : random.between(top, transits - 1);
    if (other >= top) link(one, other, "peer");
  }
  return builder.build();
}
