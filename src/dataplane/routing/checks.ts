// The checks of Michaelis and Diekmann's "Routing". The third, that prefixes are valid, is made by the reader.
import { comparePrefixes, covers, type Family, knownPrefix } from "../address.ts";
import type { Route } from "./route.ts";
import { comparePriority } from "./select.ts";

/** Every link has its own copy of these, and a packet for them already knows its link. */
const perLink = [knownPrefix("fe80::/10"), knownPrefix("ff00::/8")];

function isPerLink({ prefix }: Route): boolean {
  return perLink.some((each) => covers(each, prefix));
}

/** The families that have routes beyond their links, and no default route. An empty table lacks IPv4's. */
export function familiesWithoutDefault(routes: readonly Route[]): Family[] {
  if (routes.length === 0) return [4];
  return ([4, 6] as const).filter((family) => {
    const own = routes.filter((route) => route.prefix.family === family && !isPerLink(route));
    return own.length > 0 && !own.some(({ prefix }) => prefix.length === 0);
  });
}

/** Each route that only the order of the dump puts behind another, with that other. In the order of the dump. */
export function ties(routes: readonly Route[]): Map<Route, Route> {
  const link = (route: Route): string => (isPerLink(route) ? (route.hops[0]?.interface ?? "") : "");
  const compare = (a: Route, b: Route): number =>
    comparePrefixes(a.prefix, b.prefix) || comparePriority(a, b) || link(a).localeCompare(link(b), "en");
  const found: [Route, Route][] = [];
  let winner: Route | undefined;
  for (const route of routes.toSorted(compare)) {
    if (winner !== undefined && compare(winner, route) === 0) found.push([route, winner]);
    else winner = route;
  }
  return new Map(found.sort(([a], [b]) => a.offset - b.offset));
}
