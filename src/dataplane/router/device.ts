// A router as a node of a simulation sees it.

import { knownAddress, quote, showAddress } from "../../net/address.ts";
import { error, failure, type Result, resultOf, valueOrThrow } from "../../source/diagnostic.ts";
import { packetsBetween } from "../firewall/box.ts";
import { decisionsOf, type FirewallOptions } from "../firewall/decisions.ts";
import { warnOfOtherTables } from "../firewall/other-tables.ts";
import { parsePacketState, parseTcpFlags } from "../firewall/values.ts";
import { interfaceMatches, interfacesOf, loadRouter } from "./router.ts";
import { tracePacket, warnOfMultipath } from "./trace.ts";

/** For ICMP, the ports are the type and the code. */
export type Arrival = readonly [
  input: string,
  source: string,
  destination: string,
  protocol: number,
  sourcePort: number,
  destinationPort: number,
];

/** Gives nothing for a packet that is not forwarded, or whose fields no IPv4 packet could have. */
export type Device = (columns: Arrival) => [output: string, nextHop: string] | undefined;

export interface DeviceSettings {
  /** Paths of files. */
  readonly routes: string;
  readonly firewall: string;
  readonly state?: string | undefined;
  readonly tcpFlags?: string | undefined;
  readonly approximate?: string | undefined;
}

/** Refuses at once a firewall that some packet could leave in doubt, so that a run never stops halfway. */
export function loadDevice(settings: DeviceSettings): Result<Device> {
  const options = optionsOf(settings);
  const router = loadRouter(settings);
  if (!options.ok || !router.ok) return failure(...options.diagnostics, ...router.diagnostics);
  const { ruleset, routes } = router.value;
  // A pattern such as `eth+` is itself a name that it matches, and no pattern but `+` matches the empty name.
  const patterns = interfaceMatches(ruleset).map(({ pattern }) => pattern);
  const interfaces = [...new Set(["", ...patterns, ...routes.flatMap(interfacesOf)])];
  const traffic = { packets: packetsBetween(interfaces.length), interfaces, ...options.value };
  const diagnostics = [
    ...router.diagnostics,
    ...decisionsOf(ruleset, traffic, options.value).diagnostics.map((each) =>
      each.code === "inexpressible" ? { ...each, hint: scenarioRemedy } : each,
    ),
    ...warnOfOtherTables(ruleset, traffic, ["arrival", "routing", "filter"]),
    ...warnOfMultipath(router.value, routes),
  ];
  const device: Device = ([input, from, to, protocol, sourcePort, destinationPort]) => {
    const [source, destination] = [knownAddress(from), knownAddress(to)];
    const greatest = protocol === 1 ? 255 : 65535;
    const fits = isUpTo(protocol, 255) && isUpTo(sourcePort, greatest) && isUpTo(destinationPort, greatest);
    if (source.family !== 4 || destination.family !== 4 || !fits) return undefined;
    const transport = { protocol, sourcePort, destinationPort, icmpType: sourcePort, icmpCode: destinationPort };
    const packet = { input, source: source.value, destination: destination.value, ...transport };
    const { outcome, output, nextHop } = valueOrThrow(tracePacket(router.value, packet, options.value));
    return outcome === "forwarded" && output !== undefined && nextHop !== undefined
      ? [output, showAddress(nextHop)]
      : undefined;
  };
  return resultOf(device, diagnostics);
}

const scenarioRemedy =
  'in the scenario, give the router a connection state with `state "NEW"`, or add `approximate over` or `approximate under`';

function isUpTo(value: number, greatest: number): boolean {
  return value >= 0 && value <= greatest;
}

function optionsOf({ state, tcpFlags, approximate }: DeviceSettings): Result<FirewallOptions> {
  const states = state === undefined ? undefined : parsePacketState(state);
  const flags = tcpFlags === undefined ? undefined : parseTcpFlags(tcpFlags);
  if (states?.ok === false) return failure(error("bad-value", states.cause, undefined, { hint: states.hint }));
  if (flags?.ok === false) return failure(error("bad-value", flags.cause, undefined, { hint: flags.hint }));
  if (approximate !== undefined && approximate !== "over" && approximate !== "under") {
    return failure(error("bad-value", `an approximation is \`over\` or \`under\`, not ${quote(approximate)}`));
  }
  return resultOf({ state: states?.value, tcpFlags: flags?.value, approximate });
}
