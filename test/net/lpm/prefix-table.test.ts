import fc from "fast-check";
import { expect, test } from "vitest";
import { knownAddress, knownPrefix } from "../../../src/net/address.ts";
import { PrefixTable } from "../../../src/net/lpm/prefix-table.ts";
import { apply, edgesOf, ipv4Prefixes, ipv6Prefixes, ListModel, updatesOf } from "./model.ts";

test.each([
  ["as tries", {}, 100],
  ["moving to DIR-24-8", { directFrom: 2 }, 10],
  ["when DIR-24-8 runs out of room", { directFrom: 2, maxGroups: 1 }, 10],
])("equals the list model %s", (_, options, numRuns) => {
  const property = fc.property(updatesOf(fc.oneof(ipv4Prefixes, ipv6Prefixes)), (updates) => {
    const [table, model] = [new PrefixTable(options), new ListModel()];
    const edges = edgesOf(updates);
    for (const update of updates) {
      const [ours, theirs] = [apply(table, update), apply(model, update)];
      expect([ours ?? true, table.size, table.get(update.prefix)]).toEqual([theirs, model.rows.length, update.value]);
      const answers = edges.map((edge) => `${table.lookup(edge)} of ${table.matches(edge)}`);
      const expected = edges.map((edge) => model.matches(edge)).map((all) => `${all[0]} of ${all}`);
      expect(answers.join("\n")).toBe(expected.join("\n"));
    }
  });
  fc.assert(property, { seed: 1, numRuns });
});

test("ten thousand small tables together take less than one first level", () => {
  const before = process.memoryUsage().arrayBuffers;
  const tables = Array.from({ length: 10_000 }, () => new PrefixTable());
  for (const [index, table] of tables.entries()) table.insert(knownPrefix("10.0.0.0/8"), index);
  expect(process.memoryUsage().arrayBuffers - before).toBeLessThan(2 ** 24);
  expect(tables[9999].lookup(knownAddress("10.1.2.3"))).toBe(9999);
});
