import fc from "fast-check";
import { expect, test } from "vitest";
import { knownAddress } from "../../../src/net/address.ts";
import { Dir248 } from "../../../src/net/lpm/dir-24-8.ts";
import { maxValue, noRoute } from "../../../src/net/lpm/entry.ts";
import { apply, applyToDir, edgesOf, ipv4Prefixes, ListModel, updatesOf } from "./model.ts";

const at = (text) => knownAddress(text).value;

test("equals the list model after every insertion and deletion, with room to spare or without", () => {
  const property = fc.property(updatesOf(ipv4Prefixes), fc.constantFrom(0, 1, 2, 3, 64), (updates, capacity) => {
    const [dir, model] = [new Dir248(capacity), new ListModel(capacity)];
    const edges = edgesOf(updates);
    const addresses = Uint32Array.from(edges, ({ value }) => value);
    const batch = new Int32Array(edges.length);
    for (const update of updates) {
      expect(applyToDir(dir, update)).toBe(apply(model, update));
      dir.lookupBatch(addresses, batch);
      const expected = edges.map((edge) => model.matches(edge)[0] ?? noRoute).join();
      expect([batch.join(), edges.map(({ value }) => dir.lookup(value)).join()]).toEqual([expected, expected]);
      expect([dir.size, dir.groupsInUse]).toEqual([model.rows.length, ListModel.groupsFor(model.rows)]);
    }
  });
  fc.assert(property, { seed: 1, numRuns: 20 });
});

test("keeps the route that the published update loses", () => {
  const dir = new Dir248();
  dir.insert(at("10.0.0.0"), 8, 1);
  dir.insert(at("10.1.1.0"), 25, 2);
  expect([dir.lookup(at("10.1.1.200")), dir.lookup(at("10.1.1.5"))]).toEqual([1, 2]);
});

test("grows to its capacity, refuses beyond it, and reuses a group that was given back", () => {
  const dir = new Dir248(1000);
  const blocks = Array.from({ length: 1001 }, (_, block) => block * 256);
  expect(blocks.map((block) => dir.insert(block, 32, block)).indexOf(false)).toBe(1000);
  expect(dir.lookup(256_000)).toBe(noRoute);
  expect(dir.delete(512, 32) && dir.insert(256_001, 32, maxValue)).toBe(true);
  expect([512, 255_744, 256_000, 256_001].map((each) => dir.lookup(each))).toEqual([-1, 255_744, -1, maxValue]);
  expect(dir.insert(0, 8, maxValue + 1)).toBe(false);
});

test.each([0, 1, 8, 15, 17, 513, 4096, 4097, 10_000])("a batch of %i writes its own answers and no others", (count) => {
  const dir = new Dir248();
  for (let block = 0; block < 200; block++) dir.insert(block * 256, 24 + (block % 3), block);
  const addresses = Uint32Array.from({ length: count }, (_, index) => index * 7);
  const values = new Int32Array(count + 20).fill(-9);
  dir.lookupBatch(addresses, values);
  expect([...values]).toEqual([...Array.from(addresses, (each) => dir.lookup(each)), ...Array(20).fill(-9)]);
  const part = new Int32Array(count + 20).fill(-9);
  dir.lookupBatch(Uint32Array.of(1, 2, 3, ...addresses, 4), part, 3, 3 + count);
  expect(part).toEqual(values);
});

test("a malformed prefix or value is the caller's mistake, and changes nothing", () => {
  const dir = new Dir248();
  // biome-ignore format: a table
  const calls = [[1, 8, 0], [0, 33, 0], [0, 1.5, 0], [-256, 24, 0], [2 ** 32, 8, 0], [0, 25, -1], [0, 25, 0.5]];
  for (const call of calls) expect(() => dir.insert(...call)).toThrow(RangeError);
  expect([dir.size, dir.groupsInUse]).toEqual([0, 0]);
  expect(() => dir.lookupBatch(new Uint32Array(2), new Int32Array(1))).toThrow(RangeError);
  expect(() => dir.lookupBatch(new Uint32Array(2), new Int32Array(9), 1, 3)).toThrow(RangeError);
});
