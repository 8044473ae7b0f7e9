// One route, from its words. A dump is not a list of keys and values, so every word has its own rule here, and a
// word without one is an error: there is no telling how many of the words after it are its own.
import {
  type Address,
  defaultPrefix,
  type Family,
  type Prefix,
  parseAddress,
  parsePrefix,
  quote,
} from "../../net/address.ts";
import { discards, type NextHop, preferences, type Route, type RouteType, routeTypes, tableName } from "./route.ts";
import type { Words } from "./words.ts";

type Writable<T> = { -readonly [K in keyof T]: T[K] };
type Hop = Writable<Omit<NextHop, "flags">> & { flags: string[] };

/** A route as its own line gives it. `default` may leave the family, and with it the metric, to the rest of the dump. */
export interface Draft extends Writable<Omit<Route, "prefix" | "metric" | "hops" | "offset">> {
  prefix?: Prefix;
  metric?: number;
  hops: Hop[];
  attributes: string[];
}

const maxUnsigned = 2 ** 32 - 1;

const wordSet = (text: string): ReadonlySet<string> => new Set(text.split(" "));

const flags = wordSet(
  "onlink linkdown dead pervasive offload trap notify unresolved equalize rt_offload rt_trap rt_offload_failed",
);

const countedMetrics = wordSet(
  "mtu window ssthresh cwnd initcwnd initrwnd advmss reordering hoplimit quickack fastopen_no_cookie",
);

const timedMetrics = wordSet("rtt rttvar rto_min");

/** What `ip route get`, `ip -s` and old kernels say about a lookup or a cache entry. None is part of a route. */
const remarks = wordSet("uid iif mark error users used age ipid ts tsage");

const afterEncapsulation = wordSet("via dev nexthop nh_info weight tos table proto scope src metric realm realms pref");

/** Words of a route that these encapsulations use, once, in a sense of their own. */
const borrowedWords: ReadonlyMap<string, readonly string[]> = new Map([
  ["ip", ["src", "tos"]],
  ["ip6", ["src"]],
  ["seg6local", ["table"]],
]);

const settings = wordSet(
  "via dev weight encap realm realms table metric nhid from tos dsfield pref proto scope src expires features congctl ttl-propagate ttl-propogate",
);

/** Whether the grammar has a rule for a word and its value. */
export function isKeyword(word: string): boolean {
  return [settings, countedMetrics, timedMetrics, remarks].some((words) => words.has(word));
}

export function parseRoute(words: Words): Draft {
  return new RouteParser(words).parse();
}

export function finishRoute(draft: Draft, prefix: Prefix, offset: number): Route {
  const { type, table, hops, from, tos, preference, nexthopId, attributes } = draft;
  const metric = prefix.family === 4 ? (draft.metric ?? 0) : ipv6Metric(draft);
  const expired = prefix.family === 6 ? draft.expired : undefined;
  return { prefix, type, table, metric, hops, from, tos, preference, nexthopId, expired, attributes, offset };
}

/** The kernel gives 0 only to the machine's own addresses; asked for 0, it gives 1024. */
function ipv6Metric({ metric, type, attributes }: Draft): number {
  if (type === "local" || type === "anycast") return metric ?? 0;
  return metric || (attributes.includes("proto kernel") ? 256 : 1024);
}

function describesWayOut(hop: Hop): boolean {
  return (hop.gateway ?? hop.interface ?? hop.encapsulation ?? hop.realms ?? hop.weight) !== undefined;
}

class RouteParser {
  private readonly words: Words;
  private readonly route: Draft = { type: "unicast", table: "main", hops: [], attributes: [] };
  /** What the first line says of the way out. */
  private readonly head: Hop = { flags: [] };
  private hop = this.head;
  private readonly seen = new Set<string>();

  constructor(words: Words) {
    this.words = words;
  }

  parse(): Draft {
    const { words, route, head } = this;
    route.type = this.type();
    if (!words.takeIf("default")) route.prefix = this.destination();
    for (let word = words.take(); word !== undefined; word = words.take()) {
      if (flags.has(word)) this.hop.flags.push(word);
      else if (word === "nexthop") this.startHop();
      else if (!this.remark(word)) this.setting(word);
    }
    this.endHop();
    if (discards(route.type))
      route.hops = []; // IPv6 shows `dev lo` here, which means nothing.
    else if (route.hops.length === 0) route.hops = describesWayOut(head) || head.flags.length > 0 ? [head] : [];
    else if (head.flags.includes("dead"))
      for (const hop of route.hops) hop.flags = [...new Set([...hop.flags, "dead"])];
    return route;
  }

  private type(): RouteType {
    const word = this.words.peek() ?? "";
    const type = /^\d\d?$/.test(word) ? routeTypes[Number(word) - 1] : routeTypes.find((each) => each === word);
    if (type !== undefined) this.words.take();
    return type ?? "unicast";
  }

  private destination(): Prefix {
    const word = this.words.argument("a destination");
    const prefix = parsePrefix(word);
    if (prefix.ok) return prefix.value;
    if (/^\d|^[\da-f]*:/i.test(word)) return this.words.fail(prefix.cause, prefix.hint);
    if (word === "nexthop") return this.words.fail("this `nexthop` has no route above it");
    const hint = "give the output of `ip route`, `ip -6 route` or `ip -j route`; a comment starts with `#`";
    return this.words.fail(`a route starts with its type, a prefix or \`default\`, not with ${quote(word)}`, hint);
  }

  private startHop(): void {
    if (describesWayOut(this.head)) {
      this.words.fail("this `nexthop` follows a route that already has its way out", "is a line missing above it?");
    }
    this.endHop();
    this.hop = { flags: [] };
    this.route.hops.push(this.hop);
  }

  private endHop(): void {
    if (this.hop !== this.head && this.hop.gateway === undefined && this.hop.interface === undefined) {
      this.words.fail("the line is cut off: a `nexthop` needs `via` or `dev`");
    }
  }

  private remark(word: string): boolean {
    const { words } = this;
    if (remarks.has(word)) words.argument("a value");
    else if (word === "nh_info") while ((words.peek() ?? "nexthop") !== "nexthop") words.take();
    else if (word !== "cache" && !/^<[\w,-]+>$/.test(word)) return false;
    return true;
  }

  private setting(word: string): void {
    if (this.hopSetting(word)) return;
    if (this.seen.has(word)) this.repeated(word);
    this.seen.add(word);
    if (this.routeSetting(word)) return;
    const attribute = this.attribute(word);
    if (attribute !== undefined) this.route.attributes.push(attribute);
  }

  private repeated(word: string): never {
    return this.words.fail(`${quote(word)} is given twice`, "have two lines run together?");
  }

  private hopSetting(word: string): boolean {
    const { words, hop } = this;
    const set = <K extends keyof Hop>(key: K, read: () => Hop[K]): true => {
      hop[key] = hop[key] === undefined ? read() : this.repeated(word);
      return true;
    };
    switch (word) {
      case "via":
        return set("gateway", () => this.gateway());
      case "dev":
        return set("interface", () => words.argument("an interface"));
      case "weight":
        return set("weight", () => words.number(1, 65536));
      case "encap":
        return set("encapsulation", () => this.encapsulation());
      case "realm":
      case "realms":
        return set("realms", () => `${word} ${words.argument("a realm")}`);
      default:
        return false;
    }
  }

  private routeSetting(word: string): boolean {
    const { words, route } = this;
    if (word === "table") route.table = tableName(words.argument("a table"));
    else if (word === "metric") route.metric = words.takeIf("-1") ? maxUnsigned : words.number(0, maxUnsigned);
    else if (word === "nhid") route.nexthopId = words.number(1, maxUnsigned);
    else if (word === "from") route.from = this.sources();
    else if (word === "tos" || word === "dsfield") {
      const tos = words.argument("a type of service");
      if (!/^(0x)?0+$|^default$/.test(tos)) route.tos = tos;
    } else if (word === "pref") {
      const name = words.matching(/^(high|medium|low)$/, "`high`, `medium` or `low`");
      route.preference = preferences.find((each) => each === name);
      this.expectFamily(6, "`pref`");
    } else return false;
    return true;
  }

  /** In the form that `ip route add` takes, which is not always the form that `ip route` prints. */
  private attribute(word: string): string | undefined {
    const { words } = this;
    if (countedMetrics.has(word) || timedMetrics.has(word) || word === "congctl") return this.pathMetric(word);
    switch (word) {
      case "proto":
      case "scope":
        return `${word} ${words.argument("a name or a number")}`;
      case "src": {
        const text = words.peek();
        this.expectFamily(words.parsed(parseAddress, "an address").family, "this source address");
        return `src ${text}`;
      }
      case "expires": {
        const seconds = Number.parseInt(words.matching(/^-?\d+(sec)?$/, "a number of seconds"), 10);
        if (seconds < 0) this.route.expired = true;
        return seconds > 0 ? `expires ${seconds}` : undefined;
      }
      case "features": {
        words.takeIf("lock");
        const names = [words.argument("a feature")];
        while (/^(0x[\da-f]+|tcp_usec_ts)$/.test(words.peek() ?? "")) names.push(words.argument("a feature"));
        const settable = names.filter((name) => !name.startsWith("0x"));
        return settable.length > 0 ? settable.map((name) => `features ${name}`).join(" ") : undefined;
      }
      case "ttl-propagate":
      case "ttl-propogate": // As iproute2 prints it.
        return `ttl-propagate ${words.argument("`enabled` or `disabled`")}`;
      default:
        return words.fail(`${quote(word)} is not a word of \`ip route\``, "is the line cut off, or run into another?");
    }
  }

  private pathMetric(name: string): string | undefined {
    const { words } = this;
    const locked = words.takeIf("lock") && name !== "rto_min"; // That one is always locked, and `ip` refuses the word.
    let value: string;
    if (name === "congctl") value = words.argument("an algorithm");
    else if (timedMetrics.has(name)) value = words.matching(/^\d+(\.\d+)?(e\+\d+)?(m?s)?$/, "a time");
    else value = words.matching(/^(-1|\d+)$/, "a number");
    if (value === "-1" || value === String(maxUnsigned)) return undefined; // Old kernels' way to say "not set".
    return `${name} ${locked ? "lock " : ""}${value}`;
  }

  private gateway(): Address {
    const { words } = this;
    const named = words.takeIf("inet6") ? 6 : words.takeIf("inet") ? 4 : undefined;
    const gateway = words.parsed(parseAddress, "an address");
    if (named === undefined) this.expectFamily(gateway.family, "this gateway");
    else if (named !== gateway.family) words.fail(`this gateway is not an IPv${named} address`);
    else this.route.prefix ??= defaultPrefix(4); // `ip` names a gateway's family only in an IPv4 route.
    return gateway;
  }

  private sources(): Prefix | undefined {
    const { words } = this;
    if (words.takeIf("all") || words.takeIf("default")) return undefined;
    const from = words.parsed(parsePrefix, "a prefix");
    this.expectFamily(from.family, "this source");
    const unspecified = Number(from.value) === 0 && (from.length === 0 || from.length === 128); // From `ip route get`.
    return unspecified ? undefined : from;
  }

  private encapsulation(): string {
    const { words } = this;
    const taken = [words.argument("a kind of encapsulation")];
    const borrowed = borrowedWords.get(taken[0] as string) ?? [];
    for (let word = words.peek(); word !== undefined; word = words.peek()) {
      const ends = afterEncapsulation.has(word) || flags.has(word);
      if (ends && (!borrowed.includes(word) || taken.includes(word))) break;
      taken.push(words.argument("a value"));
    }
    return taken.join(" ");
  }

  /** Settles the family of `default`, or checks it against the destination's. */
  private expectFamily(family: Family, what: string): void {
    this.route.prefix ??= defaultPrefix(family);
    if (this.route.prefix.family === family) return;
    const hint = what === "this gateway" && family === 6 ? "write `via inet6 ADDRESS`" : undefined;
    this.words.fail(`${what} belongs to IPv${family}, but the route to IPv${this.route.prefix.family}`, hint);
  }
}
