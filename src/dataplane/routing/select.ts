// Which route a packet takes: the longest prefix, then the least metric, then the best IPv6 preference, then the
// first listed.

import { quote, showPrefix } from "../../net/address.ts";
import { PrefixTable } from "../../net/lpm/prefix-table.ts";
import { type Result, resultOf, warning } from "../../source/diagnostic.ts";
import { ownGatewayTest } from "./own.ts";
import { aboutRoutes } from "./remarks.ts";
import { isLive, preferences, type Route, type RoutingTable, tableName } from "./route.ts";

/** Negative when `a` is tried first. Zero leaves it to the order of the dump. */
export function comparePriority(a: Route, b: Route): number {
  return b.prefix.length - a.prefix.length || a.metric - b.metric || preferenceRank(a) - preferenceRank(b);
}

function preferenceRank({ preference }: Route): number {
  return preference === undefined ? 1 : preferences.indexOf(preference);
}

/** IPv4 and then IPv6, each in the order in which its first match is the route taken. */
export function sortRoutes(routes: readonly Route[]): Route[] {
  return routes.toSorted((a, b) => a.prefix.family - b.prefix.family || comparePriority(a, b));
}

/** The routes of one kernel table that a destination alone can select, as listed. Warns of all that it leaves out. */
export function usableRoutes({ file, routes }: RoutingTable, table = "main"): Result<Route[]> {
  const name = tableName(table);
  const usable: Route[] = [];
  const elsewhere: Route[] = [];
  const conditional: Route[] = [];
  const dead: Route[] = [];
  const expired: Route[] = [];
  const direct: Route[] = [];
  const hasOwnGateway = ownGatewayTest(routes);
  for (const route of routes) {
    if (route.table !== name) elsewhere.push(route);
    else if (route.from !== undefined || route.tos !== undefined) conditional.push(route);
    else if (route.hops.length > 0 && !route.hops.some(isLive)) dead.push(route);
    else if (route.expired) expired.push(route);
    else if (route.hops.some(hasOwnGateway)) {
      direct.push(route);
      usable.push({
        ...route,
        hops: route.hops.map((hop) => (hasOwnGateway(hop) ? { ...hop, gateway: undefined } : hop)),
      });
    } else usable.push(route);
  }
  const tunnels = usable.filter(({ hops }) => hops.some((hop) => hop.encapsulation !== undefined));
  const bySource = routeIndex(
    conditional.filter(({ prefix, from }) => from && prefix.family === 6 && prefix.length > 0),
  );
  const hidden = bySource.size === 0 ? [] : usable.filter(({ prefix }) => bySource.get(prefix) !== undefined);
  const empty = warning("no-routes", `${file.path} has no routes in table ${quote(name)}`);
  return resultOf(usable, [
    ...aboutRoutes(file, elsewhere, {
      code: "other-table",
      message: (route) => `left out: this route is in table ${quote(route.table)}, not ${quote(name)}`,
      hint: "`ip rule` decides which tables a packet meets, and a dump of routes does not show it",
    }),
    ...aboutRoutes(file, conditional, {
      code: "conditional-route",
      message: ({ from, tos }) =>
        `left out: this route serves only packets ${from ? `from ${showPrefix(from)}` : `with tos ${tos}`}`,
      hint: "the answers hold for all other packets",
    }),
    ...aboutRoutes(file, hidden, {
      code: "hidden-route",
      message: () => "this route counts here, but Linux may pass over it, because its prefix also has a `from` route",
    }),
    ...aboutRoutes(file, dead, {
      code: "dead-route",
      message: () => "left out: this route is `dead`, so the kernel passes over it",
    }),
    ...aboutRoutes(file, expired, {
      code: "expired-route",
      message: () => "left out: this route has expired, so the kernel passes over it",
    }),
    ...aboutRoutes(file, direct, {
      code: "own-gateway",
      message: () => "this gateway is the machine's own address, so the kernel sends straight to the destination",
    }),
    ...aboutRoutes(file, tunnels, {
      code: "encapsulation",
      message: () => "`encap` is not modelled: this route counts as sending the packet unchanged",
    }),
    ...(elsewhere.length === routes.length ? [empty] : []),
  ]);
}

/** Holds the winning route of each prefix. Among equals, the first of `routes` wins. */
export function routeIndex(routes: readonly Route[]): PrefixTable<Route> {
  const index = new PrefixTable<Route>();
  for (const route of routes) {
    const rival = index.get(route.prefix);
    if (rival === undefined || comparePriority(route, rival) < 0) index.insert(route.prefix, route);
  }
  return index;
}

/** The winning route of each prefix in one kernel table, sorted as by `sortRoutes`. */
export function forwardingRoutes(table: RoutingTable, name = "main"): Result<Route[]> {
  const usable = usableRoutes(table, name);
  if (!usable.ok) return usable;
  const index = routeIndex(usable.value);
  return { ...usable, value: sortRoutes(usable.value.filter((route) => index.get(route.prefix) === route)) };
}
