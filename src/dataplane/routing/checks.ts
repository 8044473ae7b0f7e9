// The checks of Michaelis and Diekmann's "Routing". The third, that prefixes are valid, is made by the reader.

import { comparePrefixes, covers, type Family, knownPrefix, showPrefix } from "../../net/address.ts";
import { type Diagnostic, note } from "../../source/diagnostic.ts";
import type { SourceFile } from "../../source/position.ts";
import { aboutRoutes, spanOf } from "./remarks.ts";
import type { Route } from "./route.ts";
import { comparePriority } from "./select.ts";

export interface Findings {
  /** The families that have routes beyond their links, and no default route. An empty table lacks IPv4's. */
  readonly withoutDefault: readonly Family[];
  /** Each route that only the order of the dump puts behind another, with that other. In the order of the dump. */
  readonly ties: ReadonlyMap<Route, Route>;
}

export function checkRoutes(routes: readonly Route[]): Findings {
  return { withoutDefault: familiesWithoutDefault(routes), ties: tiesAmong(routes) };
}

export function explainTies(file: SourceFile, ties: Findings["ties"]): Diagnostic[] {
  return aboutRoutes(file, [...ties.keys()], {
    code: "ambiguous-route",
    message: ({ prefix, metric }) => `ambiguous: ${showPrefix(prefix)} already has a route of metric ${metric}`,
    notes: (route) => [note("this one wins, because it is listed first", spanOf(file, ties.get(route) as Route))],
    hint: "give them different metrics",
  });
}

/** Of IPv6 routes that tie, Linux prefers the one by which the packet came in, and a lookup knows no such thing. */
export function warnOfIpv6Ties(file: SourceFile, routes: readonly Route[]): Diagnostic[] {
  const ties = tiesAmong(
    routes.filter((route) => route.prefix.family === 6 && route.hops.length > 0 && !isPerLink(route)),
  );
  const interfaceOf = (route: Route | undefined): string | undefined => route?.hops[0]?.interface;
  const rivals = [...ties.keys()].filter((route) => interfaceOf(route) !== interfaceOf(ties.get(route)));
  return aboutRoutes(file, rivals, {
    code: "ipv6-tie",
    message: (route) => `Linux takes this route for a packet that arrives on ${interfaceOf(route)}`,
    notes: (route) => [note("the answers give this one, which ties with it", spanOf(file, ties.get(route) as Route))],
    hint: "give them different metrics",
  });
}

/** Every link has its own copy of these, and a packet for them already knows its link. */
const perLink = [knownPrefix("fe80::/10"), knownPrefix("ff00::/8")];

function isPerLink({ prefix }: Route): boolean {
  return perLink.some((each) => covers(each, prefix));
}

function familiesWithoutDefault(routes: readonly Route[]): Family[] {
  if (routes.length === 0) return [4];
  return ([4, 6] as const).filter((family) => {
    const own = routes.filter((route) => route.prefix.family === family && !isPerLink(route));
    return own.length > 0 && !own.some(({ prefix }) => prefix.length === 0);
  });
}

function tiesAmong(routes: readonly Route[]): Map<Route, Route> {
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
