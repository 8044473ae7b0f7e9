import fc from "fast-check";
import { expect, test } from "vitest";
import { SortedRows } from "../../../src/run/engine/sweep/sorted-rows.ts";

test("a search finds the rows that a scan does, whatever was searched for before", () => {
  const node = (most) => fc.integer({ min: 1, max: most }).map((number) => number << 2);
  const rows = fc.array(fc.tuple(node(40), node(3)), { maxLength: 90, size: "max" });
  const property = fc.property(rows, fc.array(fc.tuple(node(42), node(6)), { size: "medium" }), (drawn, searches) => {
    const table = { data: Int32Array.from([0, 0, ...drawn.flat()]), count: drawn.length, arity: 2 };
    const sorted = new SortedRows(new SortedRows(table, 0), 1);
    for (const [location, second] of searches) {
      const found = sorted.data.subarray(2 * sorted.seek(second, location), 2 * sorted.end(second));
      const wanted = drawn.filter((row) => row[1] === second && row[0] >= location).sort((a, b) => a[0] - b[0]);
      expect([...found]).toEqual(wanted.flat());
    }
  });
  fc.assert(property, { seed: 1, numRuns: 100 });
});
