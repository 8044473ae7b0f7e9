// Addresses and prefixes of both families. Parsing is strict, as inet_pton is: the lenient forms (`10.1`, `010.0.0.1`,
// `0x7f.1`) mean different addresses to different tools.

export type Family = 4 | 6;

/** An IPv4 value is unsigned, from 0 to 2^32 - 1. */
export type Address = { readonly family: 4; readonly value: number } | { readonly family: 6; readonly value: bigint };

/** A network's first address and its length. The host bits are zero. */
export type Prefix = Address & { readonly length: number };

/** A `cause` is a whole message that quotes the text. */
export type Parsed<T> = { readonly ok: true; readonly value: T } | Malformed;

export interface Malformed {
  readonly ok: false;
  readonly cause: string;
  readonly hint?: string;
}

export function widthOf(family: Family): 32 | 128 {
  return family === 4 ? 32 : 128;
}

export function addressOf(family: Family, value: bigint): Address {
  return family === 4 ? { family, value: Number(value) } : { family, value };
}

/** The prefix of that length which contains the address. */
export function prefixOf(address: Address, length: number): Prefix {
  if (address.family === 4) return { family: 4, value: networkOf(address.value, length), length };
  const hostBits = BigInt(128 - length);
  return { family: 6, value: (address.value >> hostBits) << hostBits, length };
}

/** Clears the host bits of an IPv4 value. */
export function networkOf(value: number, length: number): number {
  return length === 0 ? 0 : (value & (-1 << (32 - length))) >>> 0;
}

export function defaultPrefix(family: Family): Prefix {
  return prefixOf(addressOf(family, 0n), 0);
}

export function lastAddress(prefix: Prefix): Address {
  if (prefix.family === 4) return { family: 4, value: prefix.value + 2 ** (32 - prefix.length) - 1 };
  return { family: 6, value: prefix.value + (1n << BigInt(128 - prefix.length)) - 1n };
}

/** False across families. */
export function contains(prefix: Prefix, address: Address): boolean {
  return prefix.family === address.family && prefixOf(address, prefix.length).value === prefix.value;
}

/** Whether every address of `inner` is in `outer`. */
export function covers(outer: Prefix, inner: Prefix): boolean {
  return outer.length <= inner.length && contains(outer, inner);
}

/** IPv4 before IPv6, then by value. */
export function compareAddresses(a: Address, b: Address): number {
  return a.family - b.family || (a.value < b.value ? -1 : a.value > b.value ? 1 : 0);
}

/** By first address; a prefix comes before those that it covers. */
export function comparePrefixes(a: Prefix, b: Prefix): number {
  return compareAddresses(a, b) || a.length - b.length;
}

export function parseAddress(text: string): Parsed<Address> {
  const family = text.includes(":") ? 6 : 4;
  const value = family === 4 ? ipv4Value(text) : ipv6Value(text);
  if (typeof value !== "string") return { ok: true, value: { family, value } as Address };
  if (text.includes("/")) return { ok: false, cause: `${quote(text)} is not an address: it has a prefix length` };
  if (family === 4 && !/^\d/.test(text)) return { ok: false, cause: `${quote(text)} is not an IP address` };
  return { ok: false, cause: `${quote(text)} is not an IPv${family} address: ${value}` };
}

/** Reads `ADDRESS/LENGTH`. A bare address stands for that one host. */
export function parsePrefix(text: string): Parsed<Prefix> {
  const slash = text.indexOf("/");
  const address = parseAddress(slash === -1 ? text : text.slice(0, slash));
  if (!address.ok) return address;
  const width = widthOf(address.value.family);
  const digits = slash === -1 ? String(width) : text.slice(slash + 1);
  if (!/^(0|[1-9]\d*)$/.test(digits) || Number(digits) > width) {
    const cause = digits === "" ? "the length after `/` is missing" : `the length must be a number from 0 to ${width}`;
    return { ok: false, cause: `${quote(text)} is not a prefix: ${cause}` };
  }
  const prefix = prefixOf(address.value, Number(digits));
  if (prefix.value === address.value.value) return { ok: true, value: prefix };
  return { ok: false, cause: `${quote(text)} has host bits set`, hint: `its network is ${showPrefix(prefix)}` };
}

/** For text that has been checked before, such as the value of an `ip` column. */
export function knownAddress(text: string): Address {
  return known(parseAddress(text));
}

export function knownPrefix(text: string): Prefix {
  return known(parsePrefix(text));
}

function known<T>(parsed: Parsed<T>): T {
  if (!parsed.ok) throw new RangeError(parsed.cause);
  return parsed.value;
}

/** The canonical text; for IPv6 that of RFC 5952. */
export function showAddress({ family, value }: Address): string {
  if (family === 4) return `${value >>> 24}.${(value >>> 16) & 255}.${(value >>> 8) & 255}.${value & 255}`;
  if (value >> 32n === 0xffffn) return `::ffff:${showAddress({ family: 4, value: Number(value & 0xffffffffn) })}`;
  const digits = value.toString(16).padStart(32, "0");
  const groups: string[] = [];
  let [zeros, longest, longestEnd] = [0, 1, 0];
  for (let at = 0; at < 32; at += 4) {
    const group = Number.parseInt(digits.slice(at, at + 4), 16);
    groups.push(group.toString(16));
    zeros = group === 0 ? zeros + 1 : 0;
    if (zeros > longest) [longest, longestEnd] = [zeros, groups.length];
  }
  if (longestEnd === 0) return groups.join(":");
  return `${groups.slice(0, longestEnd - longest).join(":")}::${groups.slice(longestEnd).join(":")}`;
}

/** The canonical text, which always has its length. */
export function showPrefix(prefix: Prefix): string {
  return `${showAddress(prefix)}/${prefix.length}`;
}

/** A user's word in a message, cut short if it is long. */
export function quote(text: string): string {
  return `\`${text.length > 60 ? `${text.slice(0, 57)}...` : text}\``;
}

const dot = 46;
const zero = 48;

/** The value, or the reason why there is none. */
function ipv4Value(text: string): number | string {
  let value = 0;
  let parts = 0;
  let part = -1;
  for (let at = 0; at <= text.length; at++) {
    const code = at === text.length ? dot : text.charCodeAt(at);
    if (code === dot) {
      if (part === -1) return "a number is missing";
      if (part > 255) return "each number must be at most 255";
      value = value * 256 + part;
      parts++;
      part = -1;
    } else if (code < zero || code > zero + 9) return `it holds ${quote(text.charAt(at))}`;
    else if (part === 0) return "a number starts with 0, which some tools read as octal";
    else part = Math.max(part, 0) * 10 + code - zero;
  }
  return parts === 4 ? value : `it needs 4 numbers, and has ${parts}`;
}

function ipv6Value(text: string): bigint | string {
  if (text.includes("%")) return "a zone is no part of an address";
  const halves = text.split("::").map((half) => (half === "" ? [] : half.split(":")));
  if (halves.length > 2) return "`::` may appear only once";
  const last = halves.at(-1) as string[];
  if (last.at(-1)?.includes(".")) {
    const embedded = ipv4Value(last.pop() as string);
    if (typeof embedded === "string") return `in its IPv4 part, ${embedded}`;
    last.push((embedded >>> 16).toString(16), (embedded & 0xffff).toString(16));
  }
  const [front = [], back = []] = halves;
  let digits = "";
  const count = front.length + back.length;
  for (let index = 0; index < count; index++) {
    const group = (front[index] ?? back[index - front.length]) as string;
    if (!/^[\da-f]{1,4}$/i.test(group)) {
      return group === "" ? "a group is missing" : `${quote(group)} is not a group of 1 to 4 hexadecimal digits`;
    }
    digits += group.padStart(4, "0");
  }
  if (halves.length === 1 && count !== 8) return `it needs 8 groups or a \`::\`, and has ${count}`;
  if (halves.length === 2 && count > 7) return "it has too many groups";
  return BigInt(`0x${digits.slice(0, 4 * front.length)}${"0000".repeat(8 - count)}${digits.slice(4 * front.length)}`);
}
