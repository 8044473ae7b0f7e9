import fc from "fast-check";
import { describe, expect, test } from "vitest";
import { checkRoutes } from "../../../src/dataplane/routing/checks.ts";
import { loadingOrder, printingWarnings, showRoute } from "../../../src/dataplane/routing/print.ts";
import { portRanges } from "../../../src/dataplane/routing/ranges.ts";
import { forwardingRoutes, routeIndex, sortRoutes, usableRoutes } from "../../../src/dataplane/routing/select.ts";
import { knownAddress, showAddress, showPrefix } from "../../../src/net/address.ts";
import { edgesOf, ipv4Prefixes, ipv6Prefixes } from "../../net/lpm/model.ts";
import { randomRoutes, remarksOf, tableOf } from "./tables.ts";

describe("the examples of Michaelis and Diekmann", () => {
  test("sorting", () => {
    // The paper's prefixes have host bits, which the reader refuses and the order ignores.
    const rule = (value, length, metric) => ({ prefix: { family: 4, value, length }, metric });
    const rules = [rule(1, 3, 0), rule(2, 8, 0), rule(3, 4, 13), rule(3, 4, 42)];
    expect(sortRoutes(rules)).toEqual([rule(2, 8, 0), rule(3, 4, 13), rule(3, 4, 42), rule(1, 3, 0)]);
    expect(sortRoutes([rule(0, 8, 0), rule(0, 24, 0)])).toEqual([rule(0, 24, 0), rule(0, 8, 0)]);
  });

  test("printing", () => {
    const { routes } = tableOf("default via 222.173.190.239 dev eth1 metric 707", "42.0.0.0/7 dev eth0 metric 808");
    expect(loadingOrder(routes).map(showRoute)).toEqual([
      "42.0.0.0/7 dev eth0 metric 808",
      "0.0.0.0/0 via 222.173.190.239 dev eth1 metric 707",
    ]);
  });
});

test.each([
  ["the longer prefix", "10.0.0.1", "10.0.0.0/8 dev a", "10.0.0.0/9 dev wins metric 9"],
  ["the lesser metric", "10.0.0.1", "10.0.0.0/8 dev a metric 10", "10.0.0.0/8 dev wins metric 9"],
  ["the first of equals", "10.0.0.1", "10.0.0.0/8 dev wins", "10.0.0.0/8 dev a"],
  ["the higher preference", "1::1", "1::/16 dev a pref medium", "1::/16 dev wins pref high"],
  ["a metric below IPv6's default", "1::1", "1::/16 dev a", "1::/16 dev wins metric 1023"],
  ["a link that is down", "10.0.0.1", "10.0.0.0/8 dev wins linkdown", "default dev a"],
  ["anything over a dead route", "10.0.0.1", "10.0.0.0/8 dev a dead linkdown", "default dev wins"],
])("%s wins", (_, address, ...lines) => {
  const index = routeIndex(forwardingRoutes(tableOf(...lines)).value);
  expect(index.lookup(knownAddress(address)).hops[0].interface).toBe("wins");
});

test("names each route that it leaves out or cannot model", () => {
  const table = tableOf(
    "10.0.0.0/8 dev a table 7",
    "10.0.0.0/8 tos 0x10 dev a",
    "1::/16 from 2::/16 dev a",
    "10.0.0.0/8 dev a dead",
    "10.0.0.0/8 encap mpls 5 dev a",
    "1::/16 dev a",
  );
  expect(remarksOf(usableRoutes(table)).sort()).toEqual([
    "1 other-table",
    "2 conditional-route",
    "3 conditional-route",
    "4 dead-route",
    "5 encapsulation",
    "6 hidden-route",
  ]);
  expect(usableRoutes(table, "7").value).toEqual([table.routes[0]]);
  expect(remarksOf({ diagnostics: printingWarnings(table) })).toEqual(["4 dead-route"]);
});

test("many such routes are named by their lines", () => {
  const lines = Array.from({ length: 20 }, (_, index) => `10.0.0.${index} dev a table ${index === 15 ? "main" : 7}`);
  const { diagnostics } = usableRoutes(tableOf(...lines));
  expect(diagnostics.at(-1).message).toContain("9 more of this kind on lines 11-15, 17-20");
});

test.each([
  [["default dev a", "default dev b metric 1"], [], []],
  [["default dev a", "1::/16 dev a", "10.0.0.0/8 dev a", "10.0.0.0/8 dev b"], [6], ["10.0.0.0/8"]],
  [["default dev a", "fe80::/64 dev a pref medium", "fe80::/64 dev b pref medium"], [], []],
  [["::/0 dev a pref high", "::/0 dev b pref low"], [], []],
  [[], [4], []],
])("checks %j", (lines, withoutDefault, tied) => {
  const found = checkRoutes(tableOf(...lines).routes);
  expect(found.withoutDefault).toEqual(withoutDefault);
  expect([...found.ties.keys()].map(({ prefix }) => showPrefix(prefix))).toEqual(tied);
});

test("a link comes before the gateways on it, and ties keep their order", () => {
  const { routes } = tableOf("10.0.0.0/8 dev a", "10.0.0.0/8 dev b", "11.0.0.1 via 10.0.0.1 dev b", "12.0.0.0/9 dev a");
  expect(loadingOrder(routes)).toEqual(routes);
});

test("each address is in one range, that of the port by which it leaves", () => {
  const property = fc.property(randomRoutes(fc.oneof(ipv4Prefixes, ipv6Prefixes)), (routes) => {
    const [index, ports] = [routeIndex(routes), portRanges(routes)];
    for (const edge of edgesOf(routes)) {
      const holds = ({ first, last }) =>
        first.family === edge.family && first.value <= edge.value && edge.value <= last.value;
      const holders = ports.flatMap(({ interfaces, ranges }) => ranges.filter(holds).map(() => interfaces[0]));
      expect(holders, showAddress(edge)).toEqual([index.lookup(edge)?.hops[0].interface]);
    }
  });
  fc.assert(property, { seed: 1, numRuns: 100 });
});
