// A table as one Coq file that needs no library path: the model of coq/Routing is pasted in.
import prefixDefinitions from "../../../coq/Routing/Prefix.v";
import prefixProofs from "../../../coq/Routing/PrefixProofs.v";
import tableDefinitions from "../../../coq/Routing/Table.v";
import tableProofs from "../../../coq/Routing/TableProofs.v";
import render from "../../../templates/routing-table.v.hbs";
import { type Address, type Family, showAddress, showPrefix, widthOf } from "../../net/address.ts";
import { liveHops, type NextHop, type Route, routeTypes } from "./route.ts";
import { sortRoutes } from "./select.ts";

/** Coq's parser overflows its stack on a long list. */
const routesPerPart = 500;
const mostToCompareInPairs = 2000;

export function coqRoutingTable(routes: readonly Route[]): string {
  const sorted = sortRoutes(routes);
  const present = ([4, 6] as const).filter((family) => sorted.some(({ prefix }) => prefix.family === family));
  return render({
    library: [prefixDefinitions, prefixProofs, tableDefinitions, tableProofs]
      .join("\n")
      .replace(/^From Vcgen Require .*\n/gm, ""),
    types: routeTypes.map(constructorOf).join(" | "),
    families: (present.length > 0 ? present : [4 as const]).map((family) => familyData(sorted, family)),
  });
}

function familyData(sorted: readonly Route[], family: Family): object {
  const routes = sorted.filter(({ prefix }) => prefix.family === family);
  const name = `ipv${family}_table`;
  // Naming each outcome once spares Coq reading the same strings again for every route.
  const outcomes = new Map<string, string>();
  const lines = routes.map((route) => {
    const term = `Outcome ${constructorOf(route.type)} [${liveHops(route).map(hopTerm).join("; ")}]`;
    if (!outcomes.has(term)) outcomes.set(term, `ipv${family}_outcome_${outcomes.size + 1}`);
    return `  Route (Prefix ${numberTerm(route.prefix)} ${route.prefix.length}) ${route.metric} ${outcomes.get(term)}`;
  });
  const count = Math.max(1, Math.ceil(lines.length / routesPerPart));
  const parts = Array.from({ length: count }, (_, index) => ({
    name: count === 1 ? name : `${name}_part_${index + 1}`,
    routes: lines.slice(index * routesPerPart, (index + 1) * routesPerPart).join(";\n"),
  }));
  const isUnambiguous = (): boolean =>
    new Set(routes.map(({ prefix, metric }) => `${showPrefix(prefix)} ${metric}`)).size === routes.length;
  return {
    name,
    width: widthOf(family),
    outcomes: [...outcomes].map(([term, outcome]) => ({ name: outcome, term })),
    parts,
    whole: count === 1 ? "" : parts.map((part) => part.name).join("; "),
    hasDefault: String(routes.some(({ prefix }) => prefix.length === 0)),
    unambiguous: routes.length > mostToCompareInPairs ? "" : String(isUnambiguous()),
  };
}

function constructorOf(type: string): string {
  return type.charAt(0).toUpperCase() + type.slice(1);
}

function hopTerm({ interface: name = "", gateway, weight = 1 }: NextHop): string {
  const via = gateway === undefined ? "OnLink" : `(Via${gateway.family} ${numberTerm(gateway)})`;
  return `Hop "${name.replaceAll('"', '""')}" ${via} ${weight}`;
}

function numberTerm(address: Address): string {
  if (address.family === 4) return `(dotted ${showAddress(address).replaceAll(".", " ")})`;
  return `0x${address.value
    .toString(16)
    .padStart(32, "0")
    .replace(/\B(?=(.{4})+$)/g, "_")}`;
}
