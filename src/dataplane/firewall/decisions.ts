// The FORWARD chain as a list of verdicts, with every doubt either refused or settled the way that the user chose.
import {
  catchRefusal,
  type Diagnostic,
  error,
  failure,
  note,
  type Result,
  resultOf,
  warning,
} from "../../source/diagnostic.ts";
import type { Place } from "../../source/position.ts";
import type { Region } from "./box.ts";
import type { Doubt } from "./doubt.ts";
import { forwardingRules } from "./hooks.ts";
import { defaultLimit } from "./limit.ts";
import { allBits, ownBits } from "./marks.ts";
import type { Bits, Condition, Rule, Ruleset } from "./ruleset.ts";
import { endingsOf, limitsOf, type Stated, type Traffic } from "./walk.ts";

/** `over` accepts every packet that the real firewall might, and `under` only those that it must. */
export type Approximation = "over" | "under";

export interface FirewallOptions extends Stated {
  readonly approximate?: Approximation | undefined;
  /** The mark of every packet as it comes to FORWARD. */
  readonly mark?: number | undefined;
  readonly limit?: number | undefined;
}

/** The first that has a packet decides it. Together they have all the traffic. */
export interface Decision {
  readonly regions: readonly Region[];
  readonly accepts: boolean;
  readonly rule: Rule;
  readonly via: readonly Rule[];
}

export function decisionsOf(
  ruleset: Ruleset,
  traffic: Pick<Traffic, "packets" | "interfaces">,
  { approximate, limit = defaultLimit, state, tcpFlags, mark, settled }: FirewallOptions,
): Result<Decision[]> {
  const table = ruleset.tables.get("filter");
  const chain = table?.chains.get("FORWARD");
  if (table === undefined) return failure(missingFilter(ruleset));
  if (chain?.policy === undefined) {
    const hint = "declare it with `:FORWARD ACCEPT [0:0]` or `:FORWARD DROP [0:0]`";
    return failure(error("no-policy", "the FORWARD chain has no default policy", table.place, { hint }));
  }
  const idle = idleSettlements(ruleset, settled);
  if (idle.length > 0) return failure(...idle);
  const stated = { ...traffic, state, tcpFlags, settled };
  const isRuledOut = (condition: Condition) => condition.kind === "state" && limitsOf(condition, stated)?.length === 0;
  const arrivalMark = (): Bits =>
    mark === undefined ? { value: 0, mask: ownBits(ruleset, isRuledOut) } : { value: mark, mask: allBits };
  return catchRefusal(() => {
    let assumed: Place | undefined;
    const decisions: Decision[] = [];
    const doubts = new Map<Doubt["place"], Doubt>();
    for (const { rule, via, ...reach } of endingsOf(table, chain, { ...stated, arrivalMark }, limit)) {
      if (mark === undefined) assumed = reach.arrivalTest;
      for (const doubt of reach.doubts) doubts.set(doubt.place, doubt);
      const isLenient = approximate === "over";
      const accepts = rule.target.kind === "other" ? isLenient : rule.target.kind === "accept";
      // A verdict on the side to which we may err takes every packet that might get it.
      const regions = accepts === isLenient ? reach.possibly : reach.certainly;
      if (regions.length > 0) decisions.push({ regions, accepts, rule, via });
    }
    return resultOf(decisions, [
      ...reportDoubts([...doubts.values()], approximate),
      ...(assumed ? [unmarked(assumed)] : []),
    ]);
  });
}

function missingFilter({ path, hiddenRules }: Ruleset): Diagnostic {
  const native = "native nftables rules are in no dump of iptables, and cannot be read; `nft list ruleset` shows them";
  const empty = "if the machine has no rules at all, give the lines `*filter`, `:FORWARD ACCEPT` and `COMMIT`";
  const hint = `${native};\n        ${hiddenRules ? "`iptables-legacy-save` shows those of the older back end" : empty}`;
  return error("no-filter-table", `${path} has no \`*filter\` table`, hiddenRules, { hint });
}

function unmarked(test: Place): Diagnostic {
  const hint = "tc, eBPF or nftables could set them earlier; --mark 0, or another value, states the arriving mark";
  return warning("assumed-mark", "the bits of the mark that FORWARD sets are taken to arrive as 0", test, { hint });
}

/** A mistyped line must not leave the user thinking that a match is settled. */
function idleSettlements({ path, tables }: Ruleset, settled: Stated["settled"]): Diagnostic[] {
  return [...(settled?.keys() ?? [])].flatMap((line) => {
    const rule = forwardingRules(tables).find(({ place }) => place.line === line);
    if (rule?.conditions.some(({ kind }) => kind !== "header" && kind !== "interface")) return [];
    const cause = rule ? "the packet decides all its matches" : "it is no rule that FORWARD reaches";
    return [error("nothing-to-settle", `line ${line} of ${path} cannot be settled: ${cause}`, rule?.place)];
  });
}

const mostShown = 10;

const remedies = {
  state: "--state NEW treats every packet as opening a connection (or give another state)",
  "tcp-flags": "--tcp-flags SYN treats every TCP packet as having those flags",
  mark: "--mark 0 treats every packet as arriving unmarked (or give another mark)",
  opaque: "--approximate over accepts whatever the firewall might, and --approximate under only what it must",
} as const;

function reportDoubts(unsorted: readonly Doubt[], approximate: Approximation | undefined): Diagnostic[] {
  const doubts = unsorted.toSorted((a, b) => a.place.line - b.place.line || a.place.column - b.place.column);
  const [first, ...rest] = doubts;
  if (first === undefined) return [];
  const notes = rest.slice(0, mostShown - 1).map(({ name, place }) => note(`nor ${name}`, place));
  const moreLines = [...new Set(rest.slice(mostShown - 1).map(({ place }) => place.line))];
  if (moreLines.length > 0) notes.push(note(`nor what stands on lines ${moreLines.join(", ")}`));
  const cause = `simple rules cannot express ${first.name}`;
  if (approximate !== undefined) {
    const effect =
      approximate === "over" ? "accept packets that the firewall drops" : "drop packets that the firewall accepts";
    return [warning("approximated", `${cause}, so the result may ${effect}`, first.place, { notes })];
  }
  const kinds = new Set([...doubts.map(({ kind }) => kind), "opaque"]);
  const hint: string[] = Object.entries(remedies).flatMap(([kind, remedy]) => (kinds.has(kind) ? [remedy] : []));
  const match = doubts.find(({ kind, name }) => kind === "opaque" && name.startsWith("-m"))?.place.line;
  if (match !== undefined) hint.unshift(`--holds ${match} or --fails ${match} settles the match on that line`);
  return [error("inexpressible", cause, first.place, { notes, hint: hint.join(";\n        ") })];
}
