// Routes as `ip route add` takes them, one to a line.

import { type Family, showAddress, showPrefix } from "../../net/address.ts";
import { PrefixTable } from "../../net/lpm/prefix-table.ts";
import { type Diagnostic, warning } from "../../source/diagnostic.ts";
import { aboutRoutes } from "./remarks.ts";
import { isLive, type NextHop, type Route, type RoutingTable } from "./route.ts";
import { comparePriority, sortRoutes } from "./select.ts";

export function showRoute(route: Route): string {
  const { prefix, type, hops, attributes } = route;
  const multipath = hops.length > 1 || hops[0]?.weight !== undefined;
  const ways = hops.map((hop) => showHop(hop, prefix.family));
  return joined([
    type !== "unicast" && type,
    showPrefix(prefix),
    route.from && `from ${showPrefix(route.from)}`,
    route.tos && `tos ${route.tos}`,
    // With its hops spelt out, a route loads where the next-hop object does not exist.
    hops.length === 0 && type === "unicast" && route.nexthopId !== undefined && `nhid ${route.nexthopId}`,
    !multipath && ways[0],
    route.table !== "main" && `table ${route.table}`,
    `metric ${route.metric}`,
    route.preference && `pref ${route.preference}`,
    ...attributes,
    ...(multipath ? ways.map((way) => `nexthop ${way}`) : []),
  ]);
}

function showHop(hop: NextHop, family: Family): string {
  const { gateway } = hop;
  const foreign = gateway !== undefined && gateway.family !== family;
  return joined([
    hop.encapsulation && `encap ${loadableEncapsulation(hop.encapsulation)}`,
    gateway && "via",
    foreign && (family === 4 ? "inet6" : "inet"),
    gateway && showAddress(gateway),
    hop.interface && `dev ${hop.interface}`,
    hop.weight !== undefined && `weight ${hop.weight}`,
    hop.realms,
    hop.flags.includes("onlink") && "onlink", // The other flags are the kernel's report, and it refuses them as input.
  ]);
}

/** `ip` prints a list of segments as `segs 2 [ A B ]`, and reads it as `segs A,B`. It adds the `::` of `inline` itself. */
function loadableEncapsulation(text: string): string {
  const listed = text.replace(
    /\bsegs \d+ \[ (.*?) \]/,
    (_, segments: string) => `segs ${segments.replaceAll(" ", ",")}`,
  );
  return listed.replace(/(mode inline segs \S+),::(?!\S)/, "$1");
}

function joined(parts: readonly (string | false | undefined)[]): string {
  return parts.filter(Boolean).join(" ");
}

/**
 * Every route that has not expired, sorted as by `sortRoutes`, except that the route to a gateway's link moves ahead of the first route
 * that needs it: the kernel refuses a gateway that it cannot yet reach.
 */
export function loadingOrder(routes: readonly Route[]): Route[] {
  const sorted = sortRoutes(routes.filter(({ expired }) => !expired));
  const sharingALink = new PrefixTable<Route[]>();
  for (const route of sorted) if (isLink(route)) sharingALink.insert(route.prefix, []);
  for (const route of sorted) sharingALink.get(route.prefix)?.push(route);
  const ordered: Route[] = [];
  const placed = new Set<Route>();
  const seenHops = new Set<NextHop>();
  const placeLinksFor = (route: Route): void => {
    for (const hop of route.hops) {
      if (hop.gateway === undefined || hop.flags.includes("onlink") || seenHops.has(hop)) continue;
      seenHops.add(hop);
      const serves = (link: Route): boolean =>
        isLink(link) &&
        (link.table === route.table || link.table === "main") &&
        (hop.interface === undefined || link.hops[0]?.interface === hop.interface);
      const rivals = sharingALink.matches(hop.gateway).find((each) => each.some(serves)) ?? [];
      const upToLink = rivals.slice(0, rivals.findIndex(serves) + 1);
      // Its equals that are listed before it move with it, or the tie would go another way.
      for (const early of upToLink) if (comparePriority(early, upToLink.at(-1) as Route) === 0) place(early);
    }
  };
  const place = (route: Route): void => {
    if (placed.has(route)) return;
    placed.add(route);
    placeLinksFor(route);
    ordered.push(route);
  };
  for (const route of sorted) place(route);
  return ordered;
}

function isLink({ type, hops }: Route): boolean {
  return type === "unicast" && hops.length === 1 && hops[0]?.gateway === undefined;
}

/** What the printed lines cannot carry, or that there are none. */
export function printingWarnings({ file, routes }: RoutingTable): Diagnostic[] {
  if (routes.length === 0) return [warning("no-routes", `${file.path} has no routes`)];
  const having = (test: (hop: NextHop) => boolean): Route[] => routes.filter(({ hops }) => hops.some(test));
  const dead = having((hop) => !isLive(hop));
  const programs = having((hop) => hop.encapsulation?.startsWith("bpf") === true);
  return [
    ...aboutRoutes(file, dead, {
      code: "dead-route",
      message: () => "this route is printed without `dead`, which is the state of a link and cannot be loaded",
    }),
    ...aboutRoutes(
      file,
      routes.filter(({ expired }) => expired),
      {
        code: "expired-route",
        message: () => "left out: this route has expired, and would load as one that never does",
      },
    ),
    ...aboutRoutes(file, programs, {
      code: "encapsulation",
      message: () => "this route will not load as printed: a dump names its BPF program but not the program's file",
    }),
  ];
}
