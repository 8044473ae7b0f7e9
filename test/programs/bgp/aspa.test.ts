import { expect, test } from "vitest";
import { Random } from "../../../src/source/random.ts";
import { modules } from "./internet.ts";

/** The draft's procedure, by the lengths of the ramps. `records` maps a customer to the providers that it lists. */
function draftVerdict(records, direction, path) {
  const ases = path.filter((as, at) => as !== path[at - 1]);
  const isAttested = (customer, provider) => provider !== "0" && records.get(customer)?.includes(provider);
  const isUnrefuted = (customer, provider) => !records.has(customer) || isAttested(customer, provider);
  const ramp = (inOrder, takes) => {
    const stop = inOrder.findIndex((as, at) => at > 0 && !takes(inOrder[at - 1], as));
    return stop === -1 ? inOrder.length : stop;
  };
  const covers = (takes) =>
    ramp(ases.toReversed(), takes) + (direction === "downstream" ? ramp(ases, takes) : 0) >= ases.length;
  if (ases.length === 0 || !covers(isUnrefuted)) return "invalid";
  return covers(isAttested) ? "valid" : "unknown";
}

test("each query has one verdict, which is the draft's, and every claim holds", () => {
  const protocol = modules("aspa-claims");
  const ases = ["0", "1", "2", "3", "4", "5"];
  const seen = new Set();
  for (let seed = 0; seed < 20; seed++) {
    const random = new Random(seed);
    const records = new Map(random.some(ases, 4).map((as) => [as, random.some(ases, random.between(1, 3))]));
    const network = protocol.network();
    for (const [as, providers] of records)
      for (const provider of providers) network.insert("aspa", ["n", as, provider]);
    for (let count = 0; count < 30; count++) {
      const path = Array.from({ length: random.between(0, 6) }, () => random.pick(ases));
      network.insert("aspaQuery", ["n", random.pick(["upstream", "downstream"]), path]);
    }
    const expected = network
      .run()
      .rows("aspaQuery")
      .map(([node, direction, path]) => [node, direction, path, draftVerdict(records, direction, path)]);
    expect(network.rows("aspaVerdict")).toEqual(expected);
    expect(network.report().violations).toEqual([]);
    for (const [, direction, , verdict] of expected) seen.add(`${direction} ${verdict}`);
  }
  expect(seen.size).toBe(6);
});
