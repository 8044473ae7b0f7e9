import fc from "fast-check";
import { describe, expect, test } from "vitest";
import { showRoute } from "../../../src/dataplane/routing/print.ts";
import { fixture, read, remarksOf, tableOf } from "./tables.ts";

const printed = (text) => tableOf(text).routes.map(showRoute);

describe("one table under each option of ip", () => {
  const plain = tableOf(fixture("all.txt")).routes;
  const forwarding = (route) => showRoute({ ...route, attributes: [], tos: route.tos?.replace("0x28", "AF11") });

  test("has a route for each line that does not continue another", () => {
    expect(plain).toHaveLength(fixture("all.txt").match(/^\S/gm).length);
    expect(read(fixture("all.txt")).diagnostics).toEqual([]);
  });

  test.each(["all.json", "numeric.txt", "numeric.json", "details.txt", "oneline.txt"])("%s reads the same", (name) => {
    expect(tableOf(fixture(name)).routes.map(forwarding)).toEqual(plain.map(forwarding));
  });

  test("reads back what it prints", () => {
    const lines = plain.map(showRoute);
    expect(printed(lines.join("\n"))).toEqual(lines);
  });

  test.each(["all.txt", "all.json"])("%s, cut or damaged anywhere, gives a table or a placed error", (name) => {
    const text = fixture(name);
    const junk = fc.constantFrom("", "\n", " ", '"', "\\", "{", "]", "\0", "constructor", "/");
    const property = fc.property(fc.nat(text.length), fc.constantFrom(1, 9, text.length), junk, (at, lost, added) => {
      const { diagnostics } = read(text.slice(0, at) + added + text.slice(at + lost));
      expect(diagnostics.filter(({ place }) => !(place?.line >= 1))).toEqual([]);
    });
    fc.assert(property, { seed: 1, numRuns: 300 });
  });
});

// biome-ignore format: a table
test.each([
  ["192.0.2.7  dev e0  scope link ", "192.0.2.7/32 dev e0 metric 0 scope link"],
  ["10.0.0.0/8 dev via", "10.0.0.0/8 dev via metric 0"],
  ["default via inet6 fe80::2 dev e0", "0.0.0.0/0 via inet6 fe80::2 dev e0 metric 0"],
  ["default via fe80::2 dev e0", "::/0 via fe80::2 dev e0 metric 1024"],
  ["default dev wg0 metric 1024 pref medium", "::/0 dev wg0 metric 1024 pref medium"],
  ["2001:db8::/64 dev e0 proto kernel", "2001:db8::/64 dev e0 metric 256 proto kernel"],
  ["10.0.0.0/8 via 1.1.1.1 dev e0 onlink linkdown rt_offload rt_trap", "10.0.0.0/8 via 1.1.1.1 dev e0 onlink metric 0"],
  ["10.0.0.0/8 dev e0 mtu lock 1400 rto_min lock 2ms", "10.0.0.0/8 dev e0 metric 0 mtu lock 1400 rto_min 2ms"],
  ["unreachable ::/96 dev lo  metric -1  error -101 hoplimit 4294967295", "unreachable ::/96 metric 4294967295"],
  ["::1 via ::1 dev lo  metric 9 \n    cache  expires -5sec users 1", "::1/128 via ::1 dev lo metric 9"],
  ["local 1.1.1.1 dev lo src 1.1.1.1 uid 0 \n    cache <local> ", "local 1.1.1.1/32 dev lo metric 0 src 1.1.1.1"],
  ["1.0.0.0/8  encap mpls  100/200 tos 0x10 dev e0", "1.0.0.0/8 tos 0x10 encap mpls 100/200 dev e0 metric 0"],
  ["::/0  encap seg6 mode encap segs 2 [ 1::1 1::2 ] dev e0", "::/0 encap seg6 mode encap segs 1::1,1::2 dev e0 metric 1024"],
  ["::/0 encap seg6local action End.T table 7 dev e0 table 8", "::/0 encap seg6local action End.T table 7 dev e0 table 8 metric 1024"],
  ["# saved\n\n  \x1b[35m10.0.0.0/8 \x1b[0mdev e0 # office", "10.0.0.0/8 dev e0 metric 0"],
  ['[{"dst":"1.0.0.0/8","encap":"mpls","dst":"1/2","dev":"e0"}]', "1.0.0.0/8 encap mpls 1/2 dev e0 metric 0"],
  ['[{"dst":"1.0.0.0/8","encap":{"encap_type":"ip","dst":"2.2.2.2"},"dev":"e0"}]', "1.0.0.0/8 encap ip dst 2.2.2.2 dev e0 metric 0"],
  ['[]\n[{"dev":"e\\u0030","dst":"default","pref":"low"}]', "::/0 dev e0 metric 1024 pref low"],
])("reads %j", (text, route) => {
  expect(printed(text)).toEqual([route]);
});

test.each([
  ["default dev p0\n10.0.0.0/8 dev e0", [4, 4], []],
  ["2001:db8::/32 dev e0 metric 1\ndefault dev p0 metric 1", [6, 6], []],
  ["default dev p0 metric 1\n2001:db8::/32 dev e0 metric 1 pref medium", [4, 6], []],
  ["10.0.0.0/8 dev e0\n2001:db8::/32 dev e0 metric 1\ndefault dev p0 metric 1", [4, 6, 6], ["3 guessed-family"]],
])("finds the family of `default` in %j", (text, families, remarks) => {
  expect(tableOf(text).routes.map(({ prefix }) => prefix.family)).toEqual(families);
  expect(remarksOf(read(text))).toEqual(remarks);
});

test.each([
  ["10.0.0.1/8 dev e0", 1, "has host bits set"],
  ["10.0.0.0/8 via 1.2.3.400 dev e0", 16, "at most 255"],
  ["10.0.0.0/8 via", 12, "cut off: `via` needs an address"],
  ["10.0.0.0/8 dev e0 met", 19, "`met` is not a word"],
  ["10.0.0.0/8 dev e0 mtu lock", 23, "cut off"],
  ["10.0.0.0/8", 1, "cut off: it has no `dev`"],
  ["blackhole", 1, "cut off"],
  ["10.0.0.0/8 nexthop", 12, "cut off"],
  ["10.0.0.0/8 dev e0 metric 4294967296", 26, "from 0 to 4294967295"],
  ["10.0.0.0/8 dev e0 dev e1", 19, "given twice"],
  ["10.0.0.0/8 via fe80::1 dev e0", 16, "belongs to IPv6"],
  ["\tnexthop via 1.1.1.1 dev e0", 2, "already has its way out"],
  ["Kernel IP routing table", 1, "a route starts with"],
])("refuses %j with its line and cause", (line, column, cause) => {
  const { ok, diagnostics } = read(`default dev e0\n${line}\n192.0.2.0/24 dev e0`);
  expect(ok).toBe(false);
  expect(diagnostics).toMatchObject([{ message: expect.stringContaining(cause), place: { line: 2, column } }]);
});

test.each([
  ["[", "cut off"],
  ['[{"dst":"default","dev":"e', "cut off"],
  ['[{"dst":"default" "dev":"e0"}]', "not JSON"],
  ['[{"dev":"e0"}]', 'no "dst"'],
  ['[{"dst":"default","dev":"e0\\nroute flush all"}]', "control character"],
  ['[{"dst":"192.0.2.9","encap":"ip","dev":"e0"}]', 'lost one "dst"'],
  ["[".repeat(99), "nested"],
])("refuses the JSON %j", (text, cause) => {
  expect(read(text)).toMatchObject({ ok: false, diagnostics: [{ message: expect.stringContaining(cause) }] });
});

test("a route that repeats another's way out is still read for itself", () => {
  expect(printed("1.0.0.0/8 dev a\n2.0.0.0/8 dev a\n1::/16 dev a")).toEqual([
    "1.0.0.0/8 dev a metric 0",
    "2.0.0.0/8 dev a metric 0",
    "1::/16 dev a metric 1024",
  ]);
  const json = (dst, metric) => ({ dst, dev: "a}", metric });
  expect(printed(JSON.stringify([json("1.0.0.0/8", 1), json("2.0.0.0/8", 2)]))[1]).toBe("2.0.0.0/8 dev a} metric 2");
  expect(read("blackhole 1.0.0.0/8\n2.0.0.0/8 1.0.0.0/8").ok).toBe(false);
  expect(read("1.0.0.0/8 via 9.9.9.9 dev a\n1::/16 via 9.9.9.9 dev a").ok).toBe(false);
});

test("names the routes whose way out the dump does not show", () => {
  expect(remarksOf(read("default dev e0\n10.0.0.0/8 nhid 1\n11.0.0.0/8 via 1.1.1.1"))).toEqual([
    "2 unresolved-nexthop",
    "3 missing-interface",
  ]);
  expect(remarksOf(read("10.0.0.0/8 scope link\n11.0.0.0/8 via 10.0.0.1"))).toEqual(["1 missing-interface"]);
});
