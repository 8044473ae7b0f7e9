// The options that `packet` and `openflow` share.
import { type Command, InvalidArgumentError, Option } from "commander";
import type { Approximation, FirewallOptions } from "../dataplane/firewall/decisions.ts";
import { defaultLimit, limitReached } from "../dataplane/firewall/limit.ts";
import { parseMark, parsePacketState, parseTcpFlags } from "../dataplane/firewall/values.ts";
import { highestPort } from "../dataplane/openflow/switch.ts";
import type { Ports } from "../dataplane/openflow/translate.ts";
import type { Parsed } from "../net/address.ts";
import { type Result, refuse } from "../source/diagnostic.ts";
import { wholeNumber } from "./options.ts";
import { accept, exitStatus, printDiagnostics } from "./output.ts";

export interface RouterFlags {
  readonly routes: string;
  readonly firewall: string;
  readonly port?: Ports;
  readonly state?: string[];
  readonly tcpFlags?: number;
  readonly mark?: number;
  readonly holds?: readonly number[];
  readonly fails?: readonly number[];
  readonly approximate?: Approximation;
  readonly maxFlows: number;
  readonly json?: boolean;
}

export function withRouterOptions(command: Command, portHelp: string): Command {
  const approximate = "for other matches: accept all that the firewall might (over), or only what it must (under)";
  return command
    .requiredOption("--routes <file>", "the output of `ip route`")
    .requiredOption("--firewall <file>", "the output of `iptables-save` or `iptables -S`")
    .option("--port <name=number...>", portHelp, addPort)
    .option("--state <state>", "the connection state of every packet, such as NEW", argument(parsePacketState))
    .option("--tcp-flags <flags>", "the flags of every TCP packet, such as SYN or SYN,ACK", argument(parseTcpFlags))
    .option("--mark <mark>", "the mark of every packet as it comes to FORWARD, such as 0", argument(parseMark))
    .option("--holds <line...>", "the matches on this line that no packet decides, such as `-m limit`, hold", addLine)
    .option("--fails <line...>", "the matches on this line that no packet decides, such as `-m recent`, fail", addLine)
    .addOption(new Option("--approximate <side>", approximate).choices(["over", "under"]))
    .option("--max-flows <count>", "refuse to expand past this many flows", wholeNumber(1), defaultLimit)
    .option("--json", "print one JSON document");
}

function addLine(text: string, earlier: readonly number[] = []): number[] {
  return [...earlier, wholeNumber(1)(text)];
}

export function firewallOptions(flags: RouterFlags): FirewallOptions {
  const { state, tcpFlags, mark, holds = [], fails = [], approximate, maxFlows } = flags;
  const both = holds.find((line) => fails.includes(line));
  if (both !== undefined) refuse("usage", `line ${both} is given to both --holds and --fails`);
  const settled = new Map([...holds, ...fails].map((line) => [line, holds.includes(line)]));
  return { state, tcpFlags, mark, settled, approximate, limit: maxFlows };
}

/** Like `accept`, but a limit is no fault of the input: it sets the exit status, and there is no value. */
export function acceptWithinLimit<T>(result: Result<T>): T | undefined {
  if (result.ok || !result.diagnostics.some(({ code }) => code === limitReached)) return accept(result);
  printDiagnostics(result.diagnostics);
  process.exitCode = exitStatus.unfinished;
  return undefined;
}

export function argument<T>(parse: (text: string) => Parsed<T>): (text: string) => T {
  return (text) => {
    const parsed = parse(text);
    if (parsed.ok) return parsed.value;
    const cause = parsed.cause.replace(/^./, (first) => first.toUpperCase());
    throw new InvalidArgumentError(`${cause}${parsed.hint === undefined ? "" : `; ${parsed.hint}`}.`);
  };
}

/** A parser for an option that is given several times, each time as `KEY=VALUE`. */
export function assignments<T>(
  form: string,
  parseKey: (text: string) => string,
  parseValue: (text: string) => T,
): (text: string, earlier?: ReadonlyMap<string, T>) => Map<string, T> {
  return (text, earlier = new Map()) => {
    const equals = text.lastIndexOf("=");
    if (equals < 1) throw new InvalidArgumentError(`Write it as ${form}.`);
    const key = parseKey(text.slice(0, equals));
    if (earlier.has(key)) throw new InvalidArgumentError(`${key} is given twice.`);
    return new Map(earlier).set(key, parseValue(text.slice(equals + 1)));
  };
}

function portNumber(text: string): number {
  if (/^\d+$/.test(text) && Number(text) >= 1 && Number(text) <= highestPort) return Number(text);
  throw new InvalidArgumentError(`A port of the switch has a number from 1 to ${highestPort}.`);
}

function addPort(text: string, earlier?: Ports): Ports {
  const ports = assignments("NAME=NUMBER", String, portNumber)(text, earlier);
  if (new Set(ports.values()).size < ports.size) throw new InvalidArgumentError("Another interface has that number.");
  return ports;
}
