import { defaultPrefix, type Family, parsePrefix, quote } from "../../net/address.ts";
import { type Diagnostic, error, failure, type Result, resultOf, warning } from "../../source/diagnostic.ts";
import type { SourceFile } from "../../source/position.ts";
import { readSource } from "../../source/read.ts";
import { type Draft, finishRoute, parseRoute } from "./grammar.ts";
import { wordsOfJson } from "./json.ts";
import { JsonScanner, type Member } from "./json-scanner.ts";
import { aboutRoutes } from "./remarks.ts";
import { discards, type Route, type RoutingTable } from "./route.ts";
import { entriesOf, withoutLayout, wordsOf } from "./text.ts";
import { Mistake } from "./words.ts";

const maxErrors = 20;
const maxTails = 1 << 16;

export function loadRoutingTable(path: string): Result<RoutingTable> {
  const file = readSource(path);
  return file.ok ? readRoutingTable(file.value) : file;
}

/** Reads what `ip route` prints, as text or as JSON, for either family or both. */
export function readRoutingTable(file: SourceFile): Result<RoutingTable> {
  const reader = new Reader(file);
  reader.attempt(() => (/^\s*[[{]/.test(file.text) ? reader.readJson() : reader.readText()));
  if (reader.errors.length > 0) return failure(...reader.errors);
  const guesses = reader.settleDefaults();
  const table = { file, routes: reader.routes };
  return resultOf(table, [...reader.unknownFields.values(), ...guesses, ...missingHops(table)]);
}

class Reader {
  readonly routes: Route[] = [];
  readonly errors: Diagnostic[] = [];
  /** One warning for each name. */
  readonly unknownFields = new Map<string, Diagnostic>();
  private readonly file: SourceFile;
  /** Default routes that do not show their family, by their index. They stand in `routes` as IPv4 meanwhile. */
  private readonly unsettled = new Map<number, Draft>();
  /** A full table has a million prefixes and a handful of ways out. The text after a prefix is parsed and stored once. */
  private readonly byTail = { 4: new Map<string, Draft>(), 6: new Map<string, Draft>() };

  constructor(file: SourceFile) {
    this.file = file;
  }

  attempt(read: () => void): void {
    try {
      read();
    } catch (thrown) {
      if (!(thrown instanceof Mistake)) throw thrown;
      const { message, start, end, hint } = thrown;
      this.errors.push(error("bad-route", message, { file: this.file, start, end }, { hint }));
    }
  }

  readJson(): void {
    const { text } = this.file;
    const scanner = new JsonScanner(text);
    const flatObject = /\{\s*"dst": ?"([^"]*)"([^{}]*\})/y;
    for (const offset of scanner.items()) {
      flatObject.lastIndex = offset;
      const [, head = "", tail = ""] = flatObject.exec(text) ?? [];
      if (this.addAlike(head, tail, offset)) scanner.at = flatObject.lastIndex;
      else {
        const item = scanner.value();
        const whole = scanner.at === flatObject.lastIndex; // Not so where a string holds a brace.
        this.attempt(() =>
          this.add(parseRoute(wordsOfJson(item, (member) => this.skip(member))), offset, whole ? head : "", tail),
        );
      }
      if (this.errors.length >= maxErrors) return;
    }
  }

  readText(): void {
    const text = withoutLayout(this.file.text);
    const firstWord = /\S+/y;
    for (const entry of entriesOf(text)) {
      firstWord.lastIndex = entry.start;
      firstWord.test(text);
      const head = text.slice(entry.start, firstWord.lastIndex);
      const tail = text.slice(firstWord.lastIndex, entry.end);
      if (this.addAlike(head, tail, entry.start)) continue;
      this.attempt(() => this.add(parseRoute(wordsOf(text, entry)), entry.start, head, tail));
      if (this.errors.length >= maxErrors) return;
    }
  }

  private skip({ key, offset }: Member): void {
    if (this.unknownFields.has(key) || this.unknownFields.size >= maxErrors) return;
    const message = `the field ${quote(key)} is unknown, and is ignored in every route`;
    const span = { file: this.file, start: offset, end: offset + key.length + 2 };
    this.unknownFields.set(key, warning("unknown-field", message, span));
  }

  /** Adds a route that differs from an earlier one in its prefix alone, if this is one. */
  private addAlike(head: string, tail: string, offset: number): boolean {
    const parsed = parsePrefix(head);
    const like = parsed.ok ? this.byTail[parsed.value.family].get(tail) : undefined;
    if (!parsed.ok || like === undefined) return false;
    this.routes.push(finishRoute(like, parsed.value, offset));
    return true;
  }

  private add(draft: Draft, offset: number, head: string, tail: string): void {
    if (draft.prefix === undefined) this.unsettled.set(this.routes.length, draft);
    const prefix = draft.prefix ?? defaultPrefix(4);
    this.routes.push(finishRoute(draft, prefix, offset));
    const known = this.byTail[prefix.family];
    if (known.size < maxTails && parsePrefix(head).ok) known.set(tail, draft);
  }

  /** Gives `default dev ppp0` and its like the family that the rest of the dump shows, and warns of each guess. */
  settleDefaults(): Diagnostic[] {
    if (this.unsettled.size === 0) return [];
    const others = this.routes.filter((_, index) => !this.unsettled.has(index));
    const ipv6 = others.filter(({ prefix }) => prefix.family === 6);
    // An `ip` that prints `pref` prints it on every IPv6 route.
    if (ipv6.length === 0 || ipv6.some(({ preference }) => preference !== undefined)) return [];
    const guessed: Route[] = [];
    for (const [index, draft] of this.unsettled) {
      const mixed = ipv6.length < others.length;
      if (draft.attributes.includes("scope link") || (mixed && draft.metric === undefined)) continue;
      // IPv4 lists its default route first, and IPv6 last.
      const family: Family = mixed ? (this.routes[index - 1]?.prefix.family ?? 4) : 6;
      const route = finishRoute(draft, defaultPrefix(family), (this.routes[index] as Route).offset);
      this.routes[index] = route;
      if (mixed) guessed.push(route);
    }
    return aboutRoutes(this.file, guessed, {
      code: "guessed-family",
      message: ({ prefix }) => `this default route does not show its family, and is taken to be IPv${prefix.family}`,
      hint: "write `0.0.0.0/0` or `::/0` for `default`",
    });
  }
}

function missingHops({ file, routes }: RoutingTable): Diagnostic[] {
  const lacking = routes.filter(
    ({ type, hops }) => !discards(type) && (hops.length === 0 || hops.some((hop) => hop.interface === undefined)),
  );
  if (lacking.length === 0) return [];
  const isUnresolved = (route: Route): boolean => route.nexthopId !== undefined && route.hops.length === 0;
  const unresolved = aboutRoutes(file, lacking.filter(isUnresolved), {
    code: "unresolved-nexthop",
    message: ({ nexthopId }) => `the dump does not say where next-hop object ${nexthopId} leads`,
    hint: "dump the table again with the sysctl net.ipv4.nexthop_compat_mode set to 1",
  });
  const rest = lacking.filter((route) => !isUnresolved(route));
  const code = "missing-interface";
  if (!routes.some(({ hops }) => hops.length === 1 && hops[0]?.interface !== undefined)) {
    const message = (): string => "this route names no interface, nor does any other with a single path";
    const hint = "`ip route show dev NAME` leaves the interface out; dump the table without that filter";
    return [...unresolved, ...aboutRoutes(file, rest.slice(0, 1), { code, message, hint })];
  }
  const hasGateway = ({ hops }: Route): boolean => hops.some((hop) => hop.gateway !== undefined);
  const cutOff = rest.filter((route) => !hasGateway(route));
  return [
    ...unresolved,
    ...aboutRoutes(file, cutOff, {
      severity: "error",
      code,
      message: () => "the route is cut off: it has no `dev`, `via` or `nexthop`",
    }),
    ...aboutRoutes(file, rest.filter(hasGateway), {
      code,
      message: () => "this route has a gateway but no `dev`, so its interface is unknown",
      hint: "is the line cut off?",
    }),
  ];
}
