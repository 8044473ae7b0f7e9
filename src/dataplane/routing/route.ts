import type { Address, Prefix } from "../../net/address.ts";
import type { SourceFile } from "../../source/position.ts";

/** In the kernel's order, which gives the numbers that `ip -N` prints, from 1. */
export const routeTypes = [
  "unicast",
  "local",
  "broadcast",
  "anycast",
  "multicast",
  "blackhole",
  "unreachable",
  "prohibit",
  "throw",
  "nat",
] as const;

export type RouteType = (typeof routeTypes)[number];

export const preferences = ["high", "medium", "low"] as const;

export interface NextHop {
  /** Missing where the dump does not show it, as after `ip route show dev eth0`. */
  readonly interface?: string;
  /** Missing where the destination is on the link. It may be of the other family. */
  readonly gateway?: Address;
  readonly weight?: number;
  /** Bare words such as `onlink`, `linkdown` and `dead`. */
  readonly flags: readonly string[];
  /** The words that follow `encap`. */
  readonly encapsulation?: string;
  /** `realm R` or `realms FROM/TO`. */
  readonly realms?: string;
}

export interface Route {
  readonly prefix: Prefix;
  readonly type: RouteType;
  /** `main` unless the dump names another. */
  readonly table: string;
  /** The kernel's default where the dump has none: 0 for IPv4, and 1024 for most IPv6 routes. */
  readonly metric: number;
  /** Several for a multipath route; none for one that discards packets, or whose hops the dump does not show. */
  readonly hops: readonly NextHop[];
  /** The route serves only packets from these sources. */
  readonly from?: Prefix;
  /** The route serves only packets with this type of service. */
  readonly tos?: string;
  /** Breaks ties between IPv6 routes. */
  readonly preference?: (typeof preferences)[number];
  readonly nexthopId?: number;
  /** The kernel lists an IPv6 route for a while after its lifetime has run out, but no longer uses it. */
  readonly expired?: boolean;
  /** What has no bearing on forwarding, such as `proto bgp` or `mtu lock 1400`, as `ip route add` takes it. */
  readonly attributes: readonly string[];
  /** Where the route starts in the file's text. */
  readonly offset: number;
}

/** Every route of a dump in the order listed: both families, and all the kernel's tables that it shows. */
export interface RoutingTable {
  readonly file: SourceFile;
  readonly routes: readonly Route[];
}

/** Whether a route of this type ends a packet's journey, or the search of its table, without a way out. */
export function discards(type: RouteType): boolean {
  return type === "blackhole" || type === "unreachable" || type === "prohibit" || type === "throw";
}

const reservedTables: ReadonlyMap<string, string> = new Map([
  ["253", "default"],
  ["254", "main"],
  ["255", "local"],
]);

export function tableName(nameOrNumber: string): string {
  return reservedTables.get(nameOrNumber) ?? nameOrNumber;
}

/** The hops that the kernel would use. A `linkdown` hop is among them; a `dead` one is not. */
export function liveHops(route: Route): readonly NextHop[] {
  return route.hops.filter(isLive);
}

export function isLive(hop: NextHop): boolean {
  return !hop.flags.includes("dead");
}
