// The chains that a forwarded packet can meet.
import type { Chain, Rule, Table } from "./ruleset.ts";

/** Those beside the filter table's FORWARD, in the kernel's order. */
export const hooks = [
  { table: "raw", chain: "PREROUTING", after: "arrival" },
  { table: "mangle", chain: "PREROUTING", after: "arrival" },
  { table: "nat", chain: "PREROUTING", after: "arrival" },
  { table: "mangle", chain: "FORWARD", after: "routing" },
  { table: "security", chain: "FORWARD", after: "filter" },
  { table: "mangle", chain: "POSTROUTING", after: "filter" },
  { table: "nat", chain: "POSTROUTING", after: "filter" },
] as const;

export type Stage = (typeof hooks)[number]["after"];

export function jumpsIn({ rules }: Chain): Rule[] {
  return rules.filter(({ target }) => target.kind === "jump" || target.kind === "goto");
}

/** The chains named, and all that they call. */
export function chainsOnTheWay(
  table: Table | undefined,
  starts: readonly string[] = ["PREROUTING", "FORWARD", "POSTROUTING"],
): Chain[] {
  const names = new Set(starts);
  const chains: Chain[] = [];
  for (const name of names) {
    const chain = table?.chains.get(name);
    if (chain === undefined) continue;
    chains.push(chain);
    for (const { target } of jumpsIn(chain)) names.add(target.name);
  }
  return chains;
}

/** The rules of the filter table that FORWARD can reach. */
export function forwardingRules(tables: ReadonlyMap<string, Table>): Rule[] {
  return chainsOnTheWay(tables.get("filter")).flatMap(({ rules }) => rules);
}
