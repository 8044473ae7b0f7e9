// The model has only the filter table. This finds the rules of the others that would change its answer.
import { catchRefusal, type Diagnostic, note, resultOf, warning } from "../../source/diagnostic.ts";
import { hooks, type Stage } from "./hooks.ts";
import { defaultLimit } from "./limit.ts";
import type { Rule, Ruleset } from "./ruleset.ts";
import { endingsOf, type Traffic } from "./walk.ts";

const effects: ReadonlyMap<string, string> = new Map([
  ...["DROP", "REJECT"].map((name) => [name, "drop the packet"] as const),
  ...["DNAT", "REDIRECT"].map((name) => [name, "change the destination before routing"] as const),
  ...["SNAT", "MASQUERADE"].map((name) => [name, "change the source as the packet leaves"] as const),
  ...["NOTRACK", "CT"].map((name) => [name, "make the connection state UNTRACKED"] as const),
  ["NETMAP", "change an address"],
]);

/** One warning for each chain that may act on the traffic, among those that follow the `stages` it has passed. */
export function warnOfOtherTables(ruleset: Ruleset, traffic: Traffic, stages: readonly Stage[]): Diagnostic[] {
  return hooks.flatMap((hook) => {
    const table = ruleset.tables.get(hook.table);
    const chain = table?.chains.get(hook.chain);
    if (table === undefined || chain === undefined || !stages.includes(hook.after)) return [];
    const found = catchRefusal(() => {
      const acting = new Set<Rule>();
      for (const { rule } of endingsOf(table, chain, traffic, defaultLimit)) {
        if (rule.target.kind !== "accept") acting.add(rule);
      }
      return resultOf([...acting]);
    });
    const ignored = `the ${table.name} table is not modelled`;
    if (!found.ok)
      return [warning("other-table", `${ignored}, and is too large to tell what it would change`, table.place)];
    const [first, ...rest] = found.value;
    if (first === undefined) return [];
    const effect = effects.get(first.target.name) ?? `hand the packet to ${first.target.name}`;
    const lines = rest.map(({ place }) => place.line);
    const notes = rest.length === 0 ? [] : [note(`its rules on these lines can act too: ${lines.join(", ")}`)];
    return [warning("other-table", `${ignored}, and this rule can ${effect}`, first.place, { notes })];
  });
}
