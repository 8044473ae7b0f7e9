// The records that only some nodes publish, as `topology records R of adopts.` asks.
import { partOf } from "./part.ts";
import type { Action, GivenTable } from "./scenario.ts";

/** Gives the records of the nodes that a trial's actions give a row of `among` at the start. */
export function publisher(
  table: GivenTable,
  among: string,
  nodes: readonly string[],
): (actions: readonly Action[]) => GivenTable {
  const positions = new Map<unknown, number>(nodes.map((node, position) => [node, position]));
  const owners = Int32Array.from(table.rows, (row) => positions.get(row[1]) as number);
  return (actions) => {
    const publishes = new Uint8Array(nodes.length);
    for (const { kind, at, relation, holders, args } of actions) {
      if (kind !== "insert" || at !== 0 || relation !== among) continue;
      if (holders === "all") return { ...table };
      const named = holders ?? (args[0]?.kind === "literal" ? [args[0].value] : []);
      // Shares are drawn from the first of the nodes.
      for (const position of holders?.origin?.positions ?? named.map((node) => positions.get(node) as number))
        publishes[position] = 1;
    }
    const chosen = new Int32Array(owners.length);
    let count = 0;
    for (let row = 0; row < owners.length; row++) if (publishes[owners[row] as number] === 1) chosen[count++] = row;
    return { ...table, rows: partOf(table.rows, chosen.subarray(0, count)) };
  };
}
