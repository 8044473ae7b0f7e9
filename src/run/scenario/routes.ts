// The `routes` directive: a routing table's dump as the rows of a relation.
import type { Relation } from "../../core/program.ts";
import type { Scalar } from "../../core/value.ts";
import { loadRoutingTable } from "../../dataplane/routing/read.ts";
import { discards, liveHops, type NextHop, type Route } from "../../dataplane/routing/route.ts";
import { forwardingRoutes } from "../../dataplane/routing/select.ts";
import { showAddress, showPrefix } from "../../net/address.ts";
import { refuse, warning } from "../../source/diagnostic.ts";
import type { Span } from "../../source/position.ts";
import { type Draft, included } from "./draft.ts";
import type { GivenTable } from "./scenario.ts";

/** The output of `ip route`, to be loaded into one node's table. */
export interface RouteDump {
  readonly node: string;
  readonly relation: Relation;
  readonly path: string;
  readonly span: Span;
}

const columnKinds = ["cidr", "string", "ip", "node", "int"];

/** A row for each live hop of the winning route of each prefix. A column's type says what it takes. */
export function tableOfDump({ node, relation, path, span }: RouteDump, draft: Draft): GivenTable {
  const types = relation.columns.map(({ type }) => type);
  const kinds = types.slice(1).map(({ kind }): string => kind);
  if (
    !kinds.includes("cidr") ||
    new Set(kinds).size < kinds.length ||
    !kinds.every((kind) => columnKinds.includes(kind))
  ) {
    const hint =
      "it needs a cidr, and may have one each of string (interface), ip (gateway), node (next node) and int (metric)";
    refuse("bad-directive", `the columns of ${relation.name} cannot hold routes`, span, hint);
  }
  const routes = included(draft, forwardingRoutes(included(draft, loadRoutingTable(path), span)), span);
  if (!kinds.includes("string") && routes.some(({ type }) => discards(type))) {
    const message = `${relation.name} has no string column, so a route that discards packets looks like one to a local network`;
    draft.diagnostics.push(warning("discarding-route", message, span));
  }
  const nextNode = (gateway: string): string =>
    draft.addresses.get(gateway) ??
    refuse(
      "unknown-gateway",
      `no node has the address ${gateway}, a gateway in ${path}`,
      span,
      `add: address NODE, ${gateway}.`,
    );
  const cell = (kind: string, route: Route, hop: NextHop | undefined): Scalar => {
    const gateway = hop?.gateway && showAddress(hop.gateway);
    if (kind === "cidr") return showPrefix(route.prefix);
    if (kind === "string") return discards(route.type) ? route.type : (hop?.interface ?? "");
    if (kind === "ip") return gateway ?? (route.prefix.family === 4 ? "0.0.0.0" : "::");
    if (kind === "node") return gateway === undefined ? node : nextNode(gateway);
    return route.metric;
  };
  const rows = routes.flatMap((route) => {
    const hops = discards(route.type) ? [] : liveHops(route);
    return (hops.length === 0 ? [undefined] : hops).map((hop) => [
      node,
      ...kinds.map((kind) => cell(kind, route, hop)),
    ]);
  });
  return { relation: relation.name, types, rows };
}
