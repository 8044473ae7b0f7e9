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
import type { Region } from "./box.ts";
import { defaultLimit } from "./limit.ts";
import type { Rule, Ruleset } from "./ruleset.ts";
import { type Doubt, endingsOf, type Stated, type Traffic } from "./walk.ts";

/** `over` accepts every packet that the real firewall might, and `under` only those that it must. */
export type Approximation = "over" | "under";

export interface FirewallOptions extends Stated {
  readonly approximate?: Approximation | undefined;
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
  { approximate, limit = defaultLimit, state, tcpFlags }: FirewallOptions,
): Result<Decision[]> {
  const table = ruleset.tables.get("filter");
  const chain = table?.chains.get("FORWARD");
  if (table === undefined) {
    const hint =
      "a machine with no rules may print none; then give the lines `*filter`, `:FORWARD ACCEPT` and `COMMIT`";
    return failure(error("no-filter-table", `${ruleset.path} has no \`*filter\` table`, undefined, { hint }));
  }
  if (chain?.policy === undefined) {
    const hint = "declare it with `:FORWARD ACCEPT [0:0]` or `:FORWARD DROP [0:0]`";
    return failure(error("no-policy", "the FORWARD chain has no default policy", table.place, { hint }));
  }
  return catchRefusal(() => {
    const decisions: Decision[] = [];
    const doubts = new Map<Doubt["place"], Doubt>();
    for (const { rule, via, ...reach } of endingsOf(table, chain, { ...traffic, state, tcpFlags }, limit)) {
      for (const doubt of reach.doubts) doubts.set(doubt.place, doubt);
      const isLenient = approximate === "over";
      const accepts = rule.target.kind === "other" ? isLenient : rule.target.kind === "accept";
      // A verdict on the side to which we may err takes every packet that might get it.
      const regions = accepts === isLenient ? reach.possibly : reach.certainly;
      if (regions.length > 0) decisions.push({ regions, accepts, rule, via });
    }
    return resultOf(decisions, reportDoubts([...doubts.values()], approximate));
  });
}

const mostShown = 10;

const remedies = {
  state: "--state NEW treats every packet as opening a connection (or give another state)",
  "tcp-flags": "--tcp-flags SYN treats every TCP packet as having those flags",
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
  const hint = Object.entries(remedies).flatMap(([kind, remedy]) => (kinds.has(kind) ? [remedy] : []));
  return [error("inexpressible", cause, first.place, { notes, hint: hint.join(";\n        ") })];
}
