// A router as one flow table. After Michaelis and Diekmann, "LOFT: Verified Migration of Linux Firewalls to SDN".

import { quote } from "../../net/address.ts";
import {
  catchRefusal,
  type Diagnostic,
  error,
  failure,
  hasErrors,
  type Result,
  resultOf,
  warning,
} from "../../source/diagnostic.ts";
import { type Box, type Field, isOpen, packetsBetween } from "../firewall/box.ts";
import type { FirewallOptions } from "../firewall/decisions.ts";
import { sizeOf } from "../firewall/intervals.ts";
import { defaultLimit, refuseExpansion, showCount } from "../firewall/limit.ts";
import { warnOfOtherTables } from "../firewall/other-tables.ts";
import type { Rule } from "../firewall/ruleset.ts";
import { flatten, type SimpleRule } from "../firewall/simple.ts";
import { namesInterface } from "../firewall/walk.ts";
import { interfaceMatches, interfacesOf, type Router } from "../router/router.ts";
import type { Packet } from "../router/trace.ts";
import { spanOf } from "../routing/remarks.ts";
import { discards, type Route } from "../routing/route.ts";
import { withGuards } from "./fragments.ts";
import { type Entry, layOut } from "./layout.ts";
import { countMasks, type Plan, planOf, type Setting, sharesOf } from "./plan.ts";
import { RouteTree } from "./route-tree.ts";
import { type Flow, type Frame, fragment, highestPriority, ipv4Type, type MatchField, type Test } from "./switch.ts";

/** The switch's port for each interface. */
export type Ports = ReadonlyMap<string, number>;

export interface Translation {
  /** By descending priority. The last drops whatever no other matches, IPv4 or not. */
  readonly flows: readonly Flow[];
  readonly stats: {
    readonly routes: number;
    readonly simpleRules: number;
    /** The flows of the paper's join: each rule with each route that it overlaps, and no flows for `in_port`. */
    readonly plainJoin: number;
    readonly flows: number;
    readonly priorities: number;
  };
}

export function translate(router: Router, ports: Ports, options: FirewallOptions): Result<Translation> {
  const diagnostics = [...checkRoutes(router, ports), ...checkInterfaces(router, ports)];
  if (ports.size === 0 && !hasErrors(diagnostics))
    diagnostics.push(error("no-port", "the switch needs at least one --port"));
  if (hasErrors(diagnostics)) return failure(...diagnostics);
  const interfaces = [...ports.keys()];
  const packets = packetsBetween(interfaces.length);
  const firewall = flatten(router.ruleset, interfaces, options);
  diagnostics.push(...firewall.diagnostics);
  if (!firewall.ok) return failure(...diagnostics);
  diagnostics.push(
    ...warnOfOtherTables(router.ruleset, { ...options, packets, interfaces }, ["arrival", "routing", "filter"]),
  );

  const ways = router.routes.map((route) => {
    const [low, [name]] = [route.prefix.value as number, interfacesOf(route)];
    const prefix = { low, high: low + 2 ** (32 - route.prefix.length) - 1 };
    return { prefix, output: name === undefined ? undefined : interfaces.indexOf(name) };
  });
  const setting = { routes: new RouteTree(ways, true), packets, limit: options.limit ?? defaultLimit };
  return catchRefusal(() => {
    const plan = planOf(firewall.value, setting);
    checkSize(plan, setting);
    const flows = flowsOf(withGuards(layOut(plan, setting), router.ruleset), [...ports.values()]);
    const stats = {
      routes: ways.length - router.implied.size,
      simpleRules: firewall.value.length,
      plainJoin: sizeOfPlainJoin(firewall.value, new RouteTree(ways, false)),
      flows: flows.length,
      priorities: new Set(flows.map(({ priority }) => priority)).size,
    };
    return resultOf({ flows, stats }, diagnostics);
  });
}

function missingPort(name: string, at: Parameters<typeof error>[2]): Diagnostic {
  const hint = `add ${quote(`--port ${name}=NUMBER`)}, with the number of its port on the switch`;
  return error("no-port", `the interface ${quote(name)} has no --port`, at, { hint });
}

function checkRoutes({ routes, implied, routesFile }: Router, ports: Ports): Diagnostic[] {
  const diagnostics: Diagnostic[] = [];
  const at = (route: Route) => spanOf(routesFile, route);
  if (routes.at(-1)?.prefix.length !== 0) {
    const hint = "to drop all other packets, as Linux does, add the line `unreachable default`";
    diagnostics.push(error("no-default-route", `${routesFile.path} has no default route`, undefined, { hint }));
  }
  const listed = routes.filter((route) => !implied.has(route)).sort((a, b) => a.offset - b.offset);
  const missing = new Map<string, Route>();
  for (const route of listed) {
    for (const name of interfacesOf(route)) if (!ports.has(name) && !missing.has(name)) missing.set(name, route);
  }
  for (const [name, route] of missing) diagnostics.push(missingPort(name, at(route)));
  const multipath = listed.find((route) => interfacesOf(route).length > 1);
  if (multipath !== undefined) {
    const message = "this route shares its packets between interfaces, and a flow has one output";
    diagnostics.push(error("multipath", message, at(multipath), { hint: "keep the `nexthop` lines of one interface" }));
  }
  const local = listed.find(({ type }) => type !== "unicast" && !discards(type));
  if (local !== undefined) {
    diagnostics.push(
      warning("local-route", `a switch has no ${local.type} delivery, so it drops these packets`, at(local)),
    );
  }
  return diagnostics;
}

/** A mistyped --port must not switch a rule off. No forwarded packet passes `lo`, which many rule sets name. */
function checkInterfaces({ ruleset, routes }: Router, ports: Ports): Diagnostic[] {
  const settled = new Set(["lo", ...routes.flatMap(interfacesOf)]);
  return interfaceMatches(ruleset).flatMap(({ pattern, place }) => {
    if (settled.has(pattern)) return [];
    settled.add(pattern);
    if ([...ports.keys()].some((name) => namesInterface(pattern, name))) return [];
    if (!pattern.endsWith("+")) return [missingPort(pattern, place)];
    return [warning("no-port", `no interface that has a --port matches ${quote(pattern)}`, place)];
  });
}

/** Counts the flows before any is made, and so before the shadowed ones are removed. */
function checkSize(plan: Plan, { routes, limit }: Setting): void {
  const shares = new Map<Rule, number>();
  for (const [{ origin }, share] of sharesOf(plan, routes)) shares.set(origin, (shares.get(origin) ?? 0) + share);
  const total = [...shares.values()].reduce((sum, share) => sum + share);
  if (total <= limit) return;
  const [rule, share] = [...shares].reduce((most, each) => (each[1] > most[1] ? each : most));
  const message = `the table expands to ${showCount(total)} flows, past the limit of ${showCount(limit)}`;
  const hint =
    "a rule is copied for each route that it can take and each mask of its ports; narrow it, or raise --max-flows";
  refuseExpansion(rule, `${message}; this rule gives the most, ${showCount(share)}`, hint);
}

function sizeOfPlainJoin(firewall: readonly SimpleRule[], routes: RouteTree): number {
  return firewall.reduce((sum, { box }) => sum + countMasks(box) * routes.countOverlapping(box), 0);
}

const matchFields: readonly (readonly [Exclude<Field, "input" | "output">, MatchField])[] = [
  ["protocol", "IpProto"],
  ["source", "IpSrc"],
  ["destination", "IpDst"],
  ["sourcePort", "L4Src"],
  ["destinationPort", "L4Dst"],
  ["icmpType", "IcmpType"],
  ["icmpCode", "IcmpCode"],
];

const isIpv4: Test = { field: "EtherType", base: ipv4Type, free: 0 };

function flowsOf(entries: Entry[], numbers: readonly number[]): Flow[] {
  entries.sort((a, b) => b.priority - a.priority);
  const [top] = entries;
  if (top !== undefined && top.priority > highestPriority) {
    const message = `this rule heads a run of overlapping rules that needs ${showCount(top.priority + 1)} priorities`;
    refuseExpansion(top.origin, `${message}, and OpenFlow has 65,536`, "merge rules, or make them disjoint");
  }
  const flows = entries.map(({ box, action, priority, fragments }): Flow => {
    const tests = testsOf(box, numbers);
    if (fragments) tests.push({ field: "IpFragment", base: fragment.first, free: fragments === "all" ? 1 : 0 });
    return {
      priority,
      tests,
      action: typeof action === "number" ? (numbers[action] as number) : action,
    };
  });
  flows.push({ priority: 0, tests: [], action: "drop" });
  return flows;
}

function testsOf(box: Box, numbers: readonly number[]): Test[] {
  const tests = [isIpv4];
  if (!isOpen(box, "input")) tests.push({ field: "InPort", base: numbers[box.input.low] as number, free: 0 });
  for (const [own, field] of matchFields) {
    if (!isOpen(box, own)) tests.push({ field, base: box[own].low, free: 31 - Math.clz32(sizeOf(box[own])) });
  }
  return tests;
}

/** The packet as the switch sees it. */
export function frameOf(packet: Packet, port: number): Frame {
  return {
    InPort: port,
    EtherType: ipv4Type,
    ...Object.fromEntries(matchFields.map(([own, field]) => [field, packet[own]])),
  };
}
