// Spells an object of `ip -j route` as the words of `ip route`, so that one grammar serves both.
import { quote } from "../../net/address.ts";
import { isKeyword } from "./grammar.ts";
import type { Json, Member } from "./json-scanner.ts";
import { Mistake, Words } from "./words.ts";

const wordForKey: ReadonlyMap<string, string> = new Map([
  ["gateway", "via"],
  ["protocol", "proto"],
  ["prefsrc", "src"],
  ["congestion", "congctl"],
]);

const milliseconds: ReadonlySet<string> = new Set(["rtt", "rttvar", "rto_min"]);

const structuralKeys: ReadonlySet<string> = new Set(
  "type dst flags metrics nexthops nh_info cache flow ecn tcp_usec_ts encap_type".split(" "),
);

/** Unlike a word of text, an unknown member can be left out: its extent is plain. A tunnel's members are its own. */
function knownAmong(members: readonly Member[], skip: (member: Member) => void): readonly Member[] {
  if (members.some(({ key, value }) => key.startsWith("encap") && value.kind === "scalar")) return members;
  const isKnown = ({ key }: Member): boolean => structuralKeys.has(key) || wordForKey.has(key) || isKeyword(key);
  for (const member of members) if (!isKnown(member)) skip(member);
  return members.filter(isKnown);
}

/** `skip` is told of each member that is left out. */
export function wordsOfJson(route: Json, skip: (member: Member) => void): Words {
  const members = knownAmong(membersOf(route, "a route"), skip);
  const named = (name: string): Member[] => members.filter(({ key }) => key === name);
  const [type] = named("type");
  const [destination, endpoint] = named("dst");
  if (destination === undefined) throw mistake(route, 'this route has no "dst"');
  const [tunnel] = named("encap");
  if (tunnel?.value.kind === "scalar" && /^(ip6?|mpls)$/.test(tunnel.value.text) && endpoint === undefined) {
    const hint = "`ip -j` writes it twice, and a tool such as jq keeps only the second; use the dump as it was printed";
    throw new Mistake('this tunnel route has lost one "dst"', tunnel.offset, tunnel.offset + 5, hint);
  }
  const words = new Words();
  if (type !== undefined) addValue(words, type.value);
  addValue(words, destination.value);
  const multipath = named("nexthops");
  const settings = members.filter((each) => each !== type && each !== destination && each.key !== "nexthops");
  addMembers(words, settings);
  for (const hop of multipath.flatMap(({ value }) => itemsOf(value))) {
    words.add("nexthop", hop.offset);
    addMembers(words, knownAmong(membersOf(hop, "a next hop"), skip));
  }
  return words;
}

function addMembers(words: Words, members: readonly Member[]): void {
  let previous = "";
  for (const member of members) {
    // A stack of MPLS labels has a name in JSON only.
    if (member.key === "dst" && previous === "mpls") addValue(words, member.value);
    else addMember(words, member);
    previous = member.value.kind === "scalar" && member.key.startsWith("encap") ? member.value.text : "";
  }
}

function addMember(words: Words, { key, offset, value }: Member): void {
  if (key === "nh_info" || key === "cache") return; // The first repeats the hops; the second describes one lookup.
  if (key === "flags") for (const flag of itemsOf(value)) addValue(words, flag);
  else if (key === "metrics") for (const each of itemsOf(value)) addMembers(words, membersOf(each, "a set of metrics"));
  else if (key === "encap" && value.kind === "object") addMembers(words, value.members);
  else if (key === "ecn" || key === "tcp_usec_ts") addAll(words, offset, "features", key);
  else if (key === "features")
    return; // The bits behind those names.
  else if (key === "via") addAll(words, value.offset, "via", field(value, "family"), field(value, "host"));
  else if (key === "flow") {
    const both = membersOf(value, "a pair of realms").length > 1;
    addAll(words, offset, both ? "realms" : "realm", `${both ? `${field(value, "from")}/` : ""}${field(value, "to")}`);
  } else if (value.kind === "array") addAll(words, offset, key, value.items.map(textOf).join(","));
  else if (milliseconds.has(key)) addAll(words, offset, key, `${textOf(value)}ms`);
  else {
    words.add(key === "encap_type" ? "encap" : (wordForKey.get(key) ?? key), offset);
    if (!isBare(key, value)) addValue(words, value);
  }
}

/** A tunnel's switches stand alone in text. */
function isBare(key: string, value: Json): boolean {
  return /^(key|csum|seq)$/.test(key) && textOf(value) === "true";
}

function addAll(words: Words, offset: number, ...texts: string[]): void {
  for (const text of texts) words.add(text, offset);
}

function addValue(words: Words, value: Json): void {
  words.add(textOf(value), value.offset);
}

function field(object: Json, name: string): string {
  const member = membersOf(object, "this").find(({ key }) => key === name);
  if (member === undefined) throw mistake(object, `this object has no ${quote(name)}`);
  return textOf(member.value);
}

function textOf(value: Json): string {
  if (value.kind !== "scalar" || value.text === "null") throw mistake(value, "a string or a number should stand here");
  return value.text;
}

function itemsOf(value: Json): readonly Json[] {
  if (value.kind !== "array") throw mistake(value, "an array should stand here");
  return value.items;
}

function membersOf(value: Json, what: string): readonly Member[] {
  if (value.kind !== "object") throw mistake(value, `${what} should be an object`);
  return value.members;
}

function mistake({ offset }: Json, message: string): Mistake {
  return new Mistake(message, offset, offset + 1);
}
