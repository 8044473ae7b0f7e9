// What a router does with one packet, and why.

import { type Address, contains, knownPrefix, showAddress } from "../../net/address.ts";
import { type Diagnostic, type Result, resultOf, warning } from "../../source/diagnostic.ts";
import { byField, type Field } from "../firewall/box.ts";
import { type Decision, decisionsOf, type FirewallOptions } from "../firewall/decisions.ts";
import type { Stage } from "../firewall/hooks.ts";
import { exactly } from "../firewall/intervals.ts";
import { warnOfOtherTables } from "../firewall/other-tables.ts";
import type { Traffic } from "../firewall/walk.ts";
import { preferredSource } from "../routing/own.ts";
import { spanOf } from "../routing/remarks.ts";
import { discards, liveHops, type Route } from "../routing/route.ts";
import type { Router } from "./router.ts";

/** Fields that the protocol lacks are ignored. */
export type Packet = Readonly<Record<Exclude<Field, "input" | "output">, number>> & { readonly input: string };

/** With this, the router is the paper's first model. MAC addresses are in lower case. */
export interface Layer2 {
  /** The frame's destination. */
  readonly addressedTo: string;
  /** By interface. */
  readonly macs: ReadonlyMap<string, string>;
  /** By canonical IP address. */
  readonly neighbours: ReadonlyMap<string, string>;
}

export type Outcome =
  "forwarded" | "wrong-mac" | "no-route" | "discarded" | "local" | "dropped" | "rejected" | "no-neighbour";

/** Each part is there if the packet came that far. */
export interface PacketTrace {
  readonly outcome: Outcome;
  readonly route?: Route;
  readonly output?: string;
  readonly nextHop?: Address;
  readonly decision?: Decision;
  readonly mac?: string;
}

function ipv4(value: number): Address {
  return { family: 4, value };
}

function trafficOf(packet: Packet, output = ""): Pick<Traffic, "packets" | "interfaces"> {
  const values = { ...packet, input: 0, output: 1 };
  return { packets: byField((field) => exactly(values[field])), interfaces: [packet.input, output] };
}

/** Fails only if the packet meets a rule that the model cannot decide. */
export function tracePacket(
  router: Router,
  packet: Packet,
  options: FirewallOptions,
  layer2?: Layer2,
): Result<PacketTrace> {
  if (layer2 !== undefined && layer2.macs.get(packet.input) !== layer2.addressedTo)
    return resultOf({ outcome: "wrong-mac" });
  const route = router.index.lookup(ipv4(packet.destination));
  if (route === undefined) return resultOf({ outcome: "no-route" });
  const [hop] = route.type === "unicast" ? liveHops(route) : [];
  if (hop?.interface === undefined) return resultOf({ outcome: discards(route.type) ? "discarded" : "local", route });

  const decisions = decisionsOf(router.ruleset, trafficOf(packet, hop.interface), options);
  if (!decisions.ok) return decisions;
  const decision = decisions.value[0] as Decision;
  const nextHop = hop.gateway ?? ipv4(packet.destination);
  const traced = (outcome: Outcome, rest = {}) =>
    resultOf({ outcome, route, output: hop.interface, nextHop, decision, ...rest }, decisions.diagnostics);
  if (!decision.accepts) return traced(decision.rule.target.kind === "reject" ? "rejected" : "dropped");
  if (layer2 === undefined) return traced("forwarded");
  const mac = layer2.neighbours.get(showAddress(nextHop));
  return mac === undefined ? traced("no-neighbour") : traced("forwarded", { mac });
}

const neverForwarded = ["0.0.0.0/32", "127.0.0.0/8", "224.0.0.0/4", "255.255.255.255/32"].map(knownPrefix);

/** The ways in which a real router might treat this packet otherwise. */
export function caveatsOf(router: Router, packet: Packet, options: FirewallOptions, trace: PacketTrace): Diagnostic[] {
  if (trace.outcome === "wrong-mac") return [];
  const stages: Stage[] = ["arrival"];
  if (trace.decision !== undefined) stages.push("routing");
  if (trace.decision?.accepts) stages.push("filter");
  const caveats = warnOfOtherTables(router.ruleset, { ...options, ...trafficOf(packet, trace.output) }, stages);
  for (const address of new Set([packet.source, packet.destination])) {
    const text = showAddress(ipv4(address));
    const own = router.ownAddresses.find(
      (route) => preferredSource(route) === text || (route.type === "local" && contains(route.prefix, ipv4(address))),
    );
    if (neverForwarded.some((prefix) => contains(prefix, ipv4(address)))) {
      caveats.push(warning("special-address", `Linux does not route packets to or from ${text} as the model does`));
    } else if (own !== undefined && trace.outcome !== "local") {
      const message = `${text} is the router's own address; Linux does not forward packets to or from it, and the model does`;
      caveats.push(warning("own-address", message, spanOf(router.routesFile, own)));
    }
  }
  return trace.route === undefined ? caveats : [...caveats, ...warnOfMultipath(router, [trace.route])];
}

export function warnOfMultipath({ routesFile }: Router, routes: readonly Route[]): Diagnostic[] {
  const route = routes.find((each) => liveHops(each).length > 1);
  const message = "Linux picks one hop of a multipath route by a hash; the model takes the first";
  return route === undefined ? [] : [warning("multipath", message, spanOf(routesFile, route))];
}
