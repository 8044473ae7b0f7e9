// The relation from output port to destinations. coq/Routing/Ranges.v defines it by cutting intervals, rule after
// rule; one sweep over the nested prefixes gives the same ranges in the time of a sort.
import {
  type Address,
  addressOf,
  comparePrefixes,
  defaultPrefix,
  type Family,
  lastAddress,
} from "../../net/address.ts";
import { liveHops, type Route, type RouteType } from "./route.ts";
import { comparePriority } from "./select.ts";

export interface Range {
  readonly first: Address;
  readonly last: Address;
}

/** A way out, with the destinations that take it. */
export interface Port {
  /** Null for the addresses that have no route. */
  readonly type: RouteType | null;
  /** Sorted. A multipath route can have several; one that discards has none. */
  readonly interfaces: readonly string[];
  /** In ascending order, and never adjacent. */
  readonly ranges: Range[];
}

/** Divides the address space of each family that has a route. Ports come in the order of their first address. */
export function portRanges(routes: readonly Route[]): Port[] {
  const ports = new Map<string, Port>();
  const portOf = (route: Route | undefined): Port => {
    const names = route === undefined ? [] : liveHops(route).flatMap((hop) => hop.interface ?? []);
    const interfaces = names.length > 1 ? [...new Set(names)].sort() : names;
    const key = `${route?.type} ${interfaces.join(" ")}`;
    if (!ports.has(key)) ports.set(key, { type: route?.type ?? null, interfaces, ranges: [] });
    return ports.get(key) as Port;
  };
  for (const family of [4, 6] as const) {
    let previous: Port | undefined;
    for (const [range, route] of segments(routes, family)) {
      const port = portOf(route);
      const first = port === previous ? (port.ranges.pop() as Range).first : range.first;
      port.ranges.push({ first, last: range.last });
      previous = port;
    }
  }
  return [...ports.values()];
}

/** Consecutive ranges from the first address to the last, each with the route that it takes. */
function* segments(routes: readonly Route[], family: Family): Iterable<[Range, Route | undefined]> {
  const sorted = routes
    .filter(({ prefix }) => prefix.family === family)
    .sort((a, b) => comparePrefixes(a.prefix, b.prefix) || comparePriority(a, b));
  if (sorted.length === 0) return;
  const endOfSpace = BigInt(lastAddress(defaultPrefix(family)).value) + 1n;
  /** The prefixes that hold `next`, the outermost first. */
  const open: { route?: Route; end: bigint }[] = [{ end: endOfSpace }];
  let next = 0n;
  function* advanceTo(limit: bigint): Iterable<[Range, Route | undefined]> {
    for (let top = open.at(-1); top !== undefined && next < limit; top = open.at(-1)) {
      const end = top.end < limit ? top.end : limit;
      if (next < end) yield [{ first: addressOf(family, next), last: addressOf(family, end - 1n) }, top.route];
      if (next < end) next = end;
      if (top.end <= next) open.pop();
    }
  }
  let previous: Route | undefined;
  for (const route of sorted) {
    if (previous !== undefined && comparePrefixes(previous.prefix, route.prefix) === 0) continue;
    yield* advanceTo(BigInt(route.prefix.value));
    open.push({ route, end: BigInt(lastAddress(route.prefix).value) + 1n });
    previous = route;
  }
  yield* advanceTo(endOfSpace);
}
