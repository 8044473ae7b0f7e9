import { type Command, InvalidArgumentError } from "commander";
import type { Rule } from "../dataplane/firewall/ruleset.ts";
import { parseIcmp, parseIpv4, parsePort, parseProtocol } from "../dataplane/firewall/values.ts";
import { protocol, protocolName } from "../dataplane/firewall/vocabulary.ts";
import { showFlow } from "../dataplane/openflow/print.ts";
import { priorityMatch } from "../dataplane/openflow/switch.ts";
import { frameOf, translate } from "../dataplane/openflow/translate.ts";
import { loadRouter, type Router } from "../dataplane/router/router.ts";
import { caveatsOf, type Layer2, type Packet, type PacketTrace, tracePacket } from "../dataplane/router/trace.ts";
import { spanOf } from "../dataplane/routing/remarks.ts";
import { quote, showAddress, showPrefix } from "../net/address.ts";
import { error, InputError } from "../source/diagnostic.ts";
import { type Place, placeOf } from "../source/position.ts";
import { accept, printDiagnostics, printJson } from "./output.ts";
import {
  acceptWithinLimit,
  argument,
  assignments,
  firewallOptions,
  type RouterFlags,
  withRouterOptions,
} from "./router-options.ts";

interface Flags extends RouterFlags {
  readonly in: string;
  readonly src: number;
  readonly dst: number;
  readonly protocol?: number;
  readonly sport?: number;
  readonly dport?: number;
  readonly icmpType?: { readonly type: { readonly low: number }; readonly code?: { readonly low: number } };
  readonly mac?: ReadonlyMap<string, string>;
  readonly neighbour?: ReadonlyMap<string, string>;
  readonly dstMac?: string;
}

const ephemeralPort = 49152;
const echoRequest = 8;
const withPorts: readonly number[] = [protocol.tcp, protocol.udp, protocol.sctp, protocol.dccp, protocol.udplite];

export function register(program: Command): void {
  const address = argument(parseIpv4);
  const canonical = (text: string) => showIpv4(address(text));
  const command = program
    .command("packet")
    .description("trace one packet through a Linux router, and name the route and the firewall line that decide")
    .requiredOption("--in <interface>", "the interface that it arrives on")
    .requiredOption("--src <address>", "its source", address)
    .requiredOption("--dst <address>", "its destination", address)
    .option("--protocol <name>", "a name or a number (default: tcp, or icmp with --icmp-type)", argument(parseProtocol))
    .option("--sport <port>", `its source port (default: ${ephemeralPort})`, argument(parsePort))
    .option("--dport <port>", "its destination port", argument(parsePort))
    .option("--icmp-type <type>", "a name, TYPE or TYPE/CODE (default: echo-request)", argument(parseIcmp));
  withRouterOptions(command, "also show the flow of `vcgen openflow` that the packet hits")
    .option("--dst-mac <mac>", "model layer 2, with this as the frame's destination", macAddress)
    .option("--mac <name=mac...>", "layer 2: an interface's address", assignments("NAME=MAC", String, macAddress))
    .option(
      "--neighbour <address=mac...>",
      "layer 2: a known neighbour",
      assignments("ADDRESS=MAC", canonical, macAddress),
    )
    .action(run);
}

function macAddress(text: string): string {
  if (/^[\da-f]{2}([:-][\da-f]{2}){5}$/i.test(text)) return text.toLowerCase().replaceAll("-", ":");
  throw new InvalidArgumentError("Write a MAC address as 02:00:00:00:00:01.");
}

function misuse(message: string): never {
  throw new InputError([error("usage", message)]);
}

function packetOf(flags: Flags): Packet {
  const number = flags.protocol ?? (flags.icmpType === undefined ? protocol.tcp : protocol.icmp);
  const hasPorts = withPorts.includes(number);
  if (hasPorts && flags.dport === undefined) misuse(`a ${protocolName(number)} packet needs --dport`);
  if (!hasPorts && (flags.sport ?? flags.dport) !== undefined) misuse(`protocol ${protocolName(number)} has no ports`);
  if (number !== protocol.icmp && flags.icmpType !== undefined) misuse("--icmp-type needs --protocol icmp");
  return {
    input: flags.in,
    source: flags.src,
    destination: flags.dst,
    protocol: number,
    sourcePort: flags.sport ?? ephemeralPort,
    destinationPort: flags.dport ?? 0,
    icmpType: flags.icmpType?.type.low ?? echoRequest,
    icmpCode: flags.icmpType?.code?.low ?? 0,
  };
}

function layer2Of({ dstMac, mac, neighbour, in: input }: Flags): Layer2 | undefined {
  if ((dstMac ?? mac ?? neighbour) === undefined) return undefined;
  if (dstMac === undefined) misuse("layer 2 needs --dst-mac, the frame's destination");
  if (!mac?.has(input)) misuse(`layer 2 needs the address of the interface: ${quote(`--mac ${input}=MAC`)}`);
  return { addressedTo: dstMac, macs: mac, neighbours: neighbour ?? new Map() };
}

function run(flags: Flags): void {
  const [packet, layer2, options] = [packetOf(flags), layer2Of(flags), firewallOptions(flags)];
  if (flags.port?.has(packet.input) === false) misuse(`the interface ${quote(packet.input)} has no --port`);
  const router = accept(loadRouter(flags));
  const trace = acceptWithinLimit(tracePacket(router, packet, options, layer2));
  if (trace === undefined) return;
  printDiagnostics(caveatsOf(router, packet, options, trace));
  let flow: string | undefined;
  if (flags.port !== undefined) {
    // The translation's warnings are about all packets, and those about this one have been printed.
    const translated = translate(router, flags.port, options);
    const translation = acceptWithinLimit(translated.ok ? { ...translated, diagnostics: [] } : translated);
    if (translation === undefined) return;
    const hit = priorityMatch(translation.flows, frameOf(packet, flags.port.get(packet.input) as number));
    flow = typeof hit === "string" ? hit : showFlow(hit);
  }
  if (flags.json) printJson(documentOf(router, trace, flow));
  else process.stdout.write(reportOf(router, packet, trace, flow));
}

function showIpv4(value: number): string {
  return showAddress({ family: 4, value });
}

function routePlace({ routesFile }: Router, { route }: PacketTrace): Place | undefined {
  return route && placeOf(spanOf(routesFile, route));
}

function documentOf(router: Router, trace: PacketTrace, flow: string | undefined): object {
  const { outcome, route, decision } = trace;
  const isForwarded = outcome === "forwarded";
  const lineOf = ({ place, target }: Rule) => ({ line: place.line, text: place.lineText.trim(), target: target.name });
  return {
    outcome,
    interface: isForwarded ? trace.output : null,
    nextHop: isForwarded && trace.nextHop ? showAddress(trace.nextHop) : null,
    mac: trace.mac ?? null,
    route: route ? { line: routePlace(router, trace)?.line, prefix: showPrefix(route.prefix), type: route.type } : null,
    firewall: decision ? { ...lineOf(decision.rule), via: decision.via.map(lineOf) } : null,
    flow: flow ?? null,
  };
}

function showPacket(packet: Packet): string {
  const end = (address: number, port: number) =>
    showIpv4(address) + (withPorts.includes(packet.protocol) ? `:${port}` : "");
  const kind =
    protocolName(packet.protocol) + (packet.protocol === protocol.icmp ? ` ${packet.icmpType}/${packet.icmpCode}` : "");
  return `${kind} ${end(packet.source, packet.sourcePort)} -> ${end(packet.destination, packet.destinationPort)} on ${packet.input}`;
}

function showOutcome({ outcome, route, output, nextHop, mac }: PacketTrace): string {
  const neighbour = nextHop && showAddress(nextHop);
  return {
    forwarded: `forwarded out of ${output} to ${neighbour}${mac === undefined ? "" : ` at ${mac}`}`,
    "wrong-mac": "dropped: the frame is not addressed to this interface",
    "no-route": "dropped: there is no route",
    discarded: `dropped: the route is of type ${route?.type}`,
    local: `not forwarded: the route is of type ${route?.type}`,
    dropped: "dropped by the firewall",
    rejected: "rejected by the firewall",
    "no-neighbour": `dropped: no MAC address is known for ${neighbour}`,
  }[outcome];
}

function reportOf(router: Router, packet: Packet, trace: PacketTrace, flow: string | undefined): string {
  const cite = (place?: Place) => place && `${place.path}:${place.line}: ${place.lineText.trim().slice(0, 300)}`;
  const rows = [
    ["packet", showPacket(packet)],
    ["route", cite(routePlace(router, trace))],
    ...(trace.decision?.via ?? []).map(({ place }) => ["via", cite(place)]),
    ["firewall", cite(trace.decision?.rule.place)],
    ["flow", flow],
    ["result", showOutcome(trace)],
  ];
  // A control character from a user's file must not drive the terminal.
  return rows
    .map(([label = "", text]) => (text ? `${label.padEnd(10)}${text.replace(/\p{Cc}/gu, " ")}\n` : ""))
    .join("");
}
