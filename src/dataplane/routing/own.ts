// What a dump of routes shows of the machine's own IPv4 addresses, and what the kernel makes of them.
import { type Address, parseAddress, prefixOf } from "../../net/address.ts";
import type { NextHop, Route } from "./route.ts";

export function preferredSource({ attributes }: Route): string | undefined {
  return attributes.find((each) => each.startsWith("src "))?.slice("src ".length);
}

/** The kernel makes a route for the subnet of each address, and keeps the subnet's last address for broadcasts. */
export function broadcastRoutes(routes: readonly Route[]): Route[] {
  return routes.filter(isOwnSubnet).map((route) => {
    const last = (route.prefix.value as number) + 2 ** (32 - route.prefix.length) - 1;
    return { ...route, type: "broadcast", prefix: prefixOf({ family: 4, value: last }, 32) };
  });
}

function isOwnSubnet({ prefix, type, attributes }: Route): boolean {
  const isKernels = attributes.includes("proto kernel") || attributes.includes("proto 2");
  return isKernels && type === "unicast" && prefix.family === 4 && prefix.length > 0 && prefix.length < 31;
}

/** Whether a hop's gateway is the machine itself, which to the kernel means that the destination is on the link. */
export function ownGatewayTest(routes: readonly Route[]): (hop: NextHop) => boolean {
  const own = new Set<Address["value"]>();
  const sources = new Set<string | undefined>();
  for (const route of routes) {
    if (route.prefix.family !== 4) continue;
    if (route.type === "local" && route.prefix.length === 32) own.add(route.prefix.value);
    sources.add(preferredSource(route));
  }
  for (const text of sources) {
    const address = parseAddress(text ?? "");
    if (address.ok) own.add(address.value.value);
  }
  return ({ gateway }) => gateway?.family === 4 && own.has(gateway.value);
}
