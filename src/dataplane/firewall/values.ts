// The values that options take, in a rule or on the command line.
import { type Malformed, type Parsed, parseAddress, quote } from "../../net/address.ts";
import { exactly, type Interval } from "./intervals.ts";
import type { Bits } from "./ruleset.ts";
import {
  connectionStates,
  icmpNames,
  protocolNumbers,
  servicePorts,
  tcpFlagBits,
  translationStates,
} from "./vocabulary.ts";

function good<T>(value: T): Parsed<T> {
  return { ok: true, value };
}

function bad(cause: string, hint?: string): Malformed {
  return { ok: false, cause, ...(hint === undefined ? {} : { hint }) };
}

/** No leading zeros: iptables reads those as octal. */
function numberUpTo(text: string, greatest: number): number | undefined {
  return /^(0|[1-9]\d*)$/.test(text) && Number(text) <= greatest ? Number(text) : undefined;
}

export function parseList<T>(text: string, parseItem: (item: string) => Parsed<T>, separator = ","): Parsed<T[]> {
  const values: T[] = [];
  for (const item of text.split(separator)) {
    const parsed = parseItem(item);
    if (!parsed.ok) return parsed;
    values.push(parsed.value);
  }
  return good(values);
}

export function parseIpv4(text: string): Parsed<number> {
  const address = parseAddress(text);
  if (!address.ok) return address;
  return address.value.family === 4
    ? good(address.value.value)
    : bad(`${quote(text)} is IPv6, and the model is of IPv4`);
}

export interface MaskedAddress {
  readonly value: number;
  readonly mask: number;
}

/** `ADDRESS`, `ADDRESS/LENGTH` or `ADDRESS/MASK`. As in iptables, bits outside the mask are ignored. */
export function parseMaskedAddress(text: string): Parsed<MaskedAddress> {
  const [front = "", back = "32", ...more] = text.split("/");
  const address = parseIpv4(front);
  if (!address.ok) return address;
  const length = numberUpTo(back, 32);
  const mask = length === undefined ? parseIpv4(back) : good(2 ** 32 - 2 ** (32 - length));
  if (!mask.ok || more.length > 0)
    return bad(`${quote(text)} needs a length from 0 to 32, or a dotted mask, after \`/\``);
  return good({ value: (address.value & mask.value) >>> 0, mask: mask.value });
}

/** A mask need not be contiguous. Each gap in it doubles the intervals, so there is no answer for too many gaps. */
export function intervalsOf({ value, mask }: MaskedAddress): Interval[] | undefined {
  const size = mask === 0 ? 2 ** 32 : (mask & -mask) >>> 0;
  let starts = [value];
  for (let bit = size; bit < 2 ** 32; bit *= 2) {
    if ((mask & bit) === 0) starts = starts.flatMap((start) => [start, start + bit]);
    if (starts.length > 2 ** 16) return undefined;
  }
  return starts.map((low) => ({ low, high: low + size - 1 }));
}

/** A range whose ends are the wrong way round is empty, as it is to the kernel. */
export function parseAddressRange(text: string): Parsed<Interval> {
  const ends = parseList(text, parseIpv4, "-");
  if (!ends.ok) return ends;
  const [low = 0, high = low, ...more] = ends.value;
  return more.length === 0 ? good({ low, high }) : bad(`${quote(text)} is not a range of the form FIRST-LAST`);
}

export function parsePort(text: string): Parsed<number> {
  const port = numberUpTo(text, 65535) ?? servicePorts.get(text.toLowerCase());
  const hint = /^[a-z]/i.test(text) ? "give the service's number, as iptables-save does" : undefined;
  return port === undefined ? bad(`${quote(text)} is not a port from 0 to 65535`, hint) : good(port);
}

/** `PORT` or `FIRST:LAST`, where either end may be left out. A reversed range is empty, as it is to the kernel. */
export function parsePortRange(text: string): Parsed<Interval> {
  const ends = parseList(text.replace(/^:/, "0:").replace(/:$/, ":65535"), parsePort, ":");
  if (!ends.ok) return ends;
  const [low = 0, high = low, ...more] = ends.value;
  return more.length === 0 ? good({ low, high }) : bad(`${quote(text)} is not a range of the form FIRST:LAST`);
}

/** In decimal, hexadecimal or octal, as C writes them. */
export function parseMark(text: string): Parsed<number> {
  const mark = /^(0x[\da-f]+|0[0-7]*|[1-9]\d*)$/i.test(text) ? Number(text.replace(/^0(?=\d)/, "0o")) : Infinity;
  return mark < 2 ** 32 ? good(mark) : bad(`${quote(text)} is not a mark`, "give a number of 32 bits, such as 0x100");
}

/** `VALUE` or `VALUE/MASK`. */
export function parseBits(text: string): Parsed<Bits> {
  const parts = parseList(text, parseMark, "/");
  if (!parts.ok) return parts;
  const [value = 0, mask = 2 ** 32 - 1, ...more] = parts.value;
  return more.length === 0 ? good({ value, mask }) : bad(`${quote(text)} is not of the form VALUE/MASK`);
}

export function parseProtocol(text: string): Parsed<number> {
  const number = protocolNumbers.get(text.toLowerCase()) ?? numberUpTo(text, 255);
  return number === undefined ? bad(`unknown protocol ${quote(text)}`, "give its number, from 0 to 255") : good(number);
}

export function parseIcmp(text: string): Parsed<{ readonly type: Interval; readonly code?: Interval }> {
  const numbers = (icmpNames.get(text.toLowerCase()) ?? text).split("/").map((part) => numberUpTo(part, 255));
  const [type, code] = numbers;
  if (type === undefined || numbers.includes(undefined) || numbers.length > 2) {
    return bad(
      `${quote(text)} is not an ICMP type`,
      "give a name such as echo-request, or TYPE or TYPE/CODE up to 255",
    );
  }
  return good({ type: exactly(type), ...(code === undefined ? {} : { code: exactly(code) }) });
}

export function parseStates(text: string): Parsed<string[]> {
  const known = [...connectionStates, ...translationStates];
  return parseList(text, (item) =>
    known.includes(item.toUpperCase())
      ? good(item.toUpperCase())
      : bad(`${quote(item)} is not a connection state`, `the states are ${known.join(", ")}`),
  );
}

/** The states of one packet, as opposed to those that a rule lists. */
export function parsePacketState(text: string): Parsed<string[]> {
  const states = parseStates(text);
  if (!states.ok || states.value.filter((state) => connectionStates.includes(state)).length === 1) return states;
  return bad(`a packet is in exactly one of the states ${connectionStates.join(", ")}`, "SNAT and DNAT may be added");
}

export function parseTcpFlags(text: string): Parsed<number> {
  const bits = parseList(text, (item) => {
    const bit = tcpFlagBits.get(item.toUpperCase());
    const hint = `the flags are ${[...tcpFlagBits.keys()].join(", ")}`;
    return bit === undefined ? bad(`${quote(item)} is not a TCP flag`, hint) : good(bit);
  });
  return bits.ok ? good(bits.value.reduce((all, bit) => all | bit)) : bits;
}
