// The Linux router of Michaelis and Diekmann, "Routing": the main routing table, then the FORWARD chain.

import type { PrefixTable } from "../../net/lpm/prefix-table.ts";
import { type Diagnostic, error, failure, type Result, resultOf } from "../../source/diagnostic.ts";
import type { SourceFile } from "../../source/position.ts";
import { readSource } from "../../source/read.ts";
import { forwardingRules } from "../firewall/hooks.ts";
import { readRuleset } from "../firewall/read.ts";
import type { Condition, Ruleset } from "../firewall/ruleset.ts";
import { broadcastRoutes, preferredSource } from "../routing/own.ts";
import { readRoutingTable } from "../routing/read.ts";
import { spanOf } from "../routing/remarks.ts";
import { liveHops, type Route } from "../routing/route.ts";
import { forwardingRoutes, routeIndex } from "../routing/select.ts";

export interface Router {
  readonly routesFile: SourceFile;
  /** The winning IPv4 route of each prefix, longest first. Every hop of a unicast route names its interface. */
  readonly routes: readonly Route[];
  /** Those among `routes` that the dump only implies. */
  readonly implied: ReadonlySet<Route>;
  readonly index: PrefixTable<Route>;
  /** The router's own addresses, as far as the routes show them. */
  readonly ownAddresses: readonly Route[];
  readonly ruleset: Ruleset;
}

/** A dump of 60,000 rules takes about 6 MiB. */
const largestRuleset = 64 << 20;

export function loadRouter(paths: { readonly routes: string; readonly firewall: string }): Result<Router> {
  const [routes, firewall] = [readSource(paths.routes), readSource(paths.firewall, largestRuleset)];
  if (routes.ok && firewall.ok) return readRouter(routes.value, firewall.value);
  return failure(...routes.diagnostics, ...firewall.diagnostics);
}

export function readRouter(routesFile: SourceFile, firewallFile: SourceFile): Result<Router> {
  const table = readRoutingTable(routesFile);
  const ruleset = readRuleset(firewallFile);
  const diagnostics: Diagnostic[] = [...table.diagnostics, ...ruleset.diagnostics];
  if (!table.ok || !ruleset.ok) return failure(...diagnostics);
  const ipv4 = table.value.routes.filter(({ prefix }) => prefix.family === 4);
  if (ipv4.length === 0 && table.value.routes.length > 0) {
    return failure(error("no-ipv4-routes", `${routesFile.path} has only IPv6 routes, and the model is of IPv4`));
  }
  const forwarding = forwardingRoutes({ file: routesFile, routes: ipv4 });
  diagnostics.push(...forwarding.diagnostics);
  if (!forwarding.ok) return failure(...diagnostics);
  // The kernel's local table, which holds the broadcast addresses, comes before the main one.
  const broadcasts = new Map(broadcastRoutes(ipv4).map((route) => [route.prefix.value, route]));
  const listed = forwarding.value.filter(({ prefix }) => prefix.length < 32 || !broadcasts.has(prefix.value));
  const routes = [...broadcasts.values(), ...listed];
  const blind = routes.find(
    (route) =>
      route.type === "unicast" && (route.hops.length === 0 || route.hops.some((hop) => hop.interface === undefined)),
  );
  if (blind !== undefined) {
    const hint =
      "give the output of plain `ip route`: a `dev` filter hides the interface, as does nexthop_compat_mode=0";
    diagnostics.push(error("no-interface", "this route names no interface", spanOf(routesFile, blind), { hint }));
  }
  const ownAddresses = ipv4.filter((route) => route.type === "local" || preferredSource(route) !== undefined);
  const implied = new Set(broadcasts.values());
  return resultOf(
    { routesFile, routes, implied, index: routeIndex(routes), ownAddresses, ruleset: ruleset.value },
    diagnostics,
  );
}

/** The interfaces by which a route can send a packet. None for a route that discards it, or keeps it. */
export function interfacesOf(route: Route): string[] {
  return route.type === "unicast" ? [...new Set(liveHops(route).map((hop) => hop.interface as string))] : [];
}

/** The matches on interfaces in FORWARD and the chains that it calls. */
export function interfaceMatches({ tables }: Ruleset): Extract<Condition, { kind: "interface" }>[] {
  return forwardingRules(tables)
    .filter(({ target }) => target.kind !== "continue" || target.mark !== undefined)
    .flatMap(({ conditions }) => conditions.filter((each) => each.kind === "interface"));
}
