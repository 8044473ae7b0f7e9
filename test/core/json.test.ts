import fc from "fast-check";
import { expect, test } from "vitest";
import { rowFromJson, showRow, showValue, valueFromJson, valueToJson } from "../../src/core/json.ts";
import { scalarKinds } from "../../src/core/type.ts";
import { ValuePool } from "../../src/core/value.ts";
import { programOf } from "../support/program.ts";
import { jsonOf } from "./arbitrary.ts";

const pool = new ValuePool();
const read = (kind, json) => valueFromJson({ kind }, json, pool);

test("every value comes back from its exact JSON text", () => {
  const scalar = fc.constantFrom(...scalarKinds.filter((kind) => kind !== "time").map((kind) => ({ kind })), {
    kind: "abstract",
    name: "t",
  });
  const type = fc.oneof(
    scalar,
    scalar.map((element) => ({ kind: "list", element })),
    fc.tuple(scalar, scalar).map((items) => ({ kind: "tuple", items })),
  );
  const property = fc.property(
    type.chain((type) => fc.tuple(fc.constant(type), jsonOf(type))),
    ([type, json]) => {
      const value = valueFromJson(type, json, pool);
      expect(valueFromJson(type, JSON.parse(JSON.stringify(valueToJson(type, value, "exact"))), pool)).toBe(value);
    },
  );
  fc.assert(property, { seed: 1, numRuns: 500 });
});

test("integers beyond 2^53 are strings, addresses are canonical, and a dynamic value is bare", () => {
  const plain = (kind, json) => valueToJson({ kind }, read(kind, json));
  expect([plain("int", "12"), plain("int", 2n ** 53n)]).toEqual([12, "9007199254740992"]);
  expect([plain("ip", "2001:DB8:0::1"), plain("cidr", "10.0.0.1")]).toEqual(["2001:db8::1", "10.0.0.1/32"]);
  expect(plain("dynamic", { list: [{ node: "a" }, null, 2.5] })).toEqual(["a", null, 2.5]);
  expect(read("dynamic", { node: "a" })).not.toBe(read("dynamic", "a"));
});

test.each([
  ["int", 1.5, "expected an integer, but found 1.5"],
  ["int", 2 ** 53, "expected a string for an integer beyond 2^53"],
  ["node", 7, "expected a string (type node), but found 7"],
  ["bool", undefined, "expected true or false, but found nothing"],
  ["id", -1, "expected an id"],
  ["real", "Infinity", "expected a finite number"],
  ["cidr", "10.0.0.0/33", "33"],
  ["dynamic", { constructor: 1 }, "expected a dynamic value"],
])("an ill-typed %s is refused: %j", (kind, json, message) => {
  expect(() => read(kind, json)).toThrow(message);
});

test("a row is shown as a program spells it, and an ill-typed one names its column", () => {
  const relation = programOf("input p(@node, list((node, string)), cidr).").relations.get("p");
  const row = rowFromJson(relation, ["a", [["New York", 'say "hi"']], "10.0.0.0/8"], pool);
  expect(showRow(relation, row)).toBe('p(@a, [("New York", "say \\"hi\\"")], 10.0.0.0/8)');
  expect(showValue({ kind: "dynamic" }, read("dynamic", [{ id: 31 }, { real: 2 }, null]))).toBe("[0x1fI, 2.0, nil]");
  expect(() => rowFromJson(relation, ["a", [["b"]], "10.0.0.0/8"], pool)).toThrow(
    "column 2 of p: expected an array of 2",
  );
  expect(() => rowFromJson(relation, ["a"], pool)).toThrow("an array of 3 columns");
});
