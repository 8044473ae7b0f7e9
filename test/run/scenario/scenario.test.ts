import { join } from "node:path";
import { describe, expect, test } from "vitest";
import { printScenario } from "../../../src/run/scenario/print.ts";
import { readTopology } from "../../../src/run/topology/read.ts";
import { renderDiagnostic, valueOrThrow } from "../../../src/source/diagnostic.ts";
import { scratch } from "../../support/cli.ts";
import { compile, run, scenarioOf } from "../engine/support.ts";

const program = compile(`
  type region.
  input link(@node, node).
  input cost(@node, node, int).
  input item(@node, string, bool, region, list((int, cidr)), ip).
  input publicKeys(@node, node, key).
  input sealed(@node, sig).
  event input go(@node).
  message note(@node, (node, list(int)), sig).
  near(@N, M) :- link(@N, M).
  good(@N) :- note(@N, Text, S), publicKeys(@N, _, K), f_verify(Text, S, K) == 1.
  invariant near(@N, M)@T: link(@N, M)@T.`);

const complaints = (text, options) => scenarioOf(program, text, options).diagnostics.map(renderDiagnostic).join("\n");
const topologyOf = (text) => readTopology({ path: "net", text });

test("a column's type says how to read a value", () => {
  const { network, rows } = run(
    program,
    'node 7, 10.0.0.1. item(@7, "é", true, north, [(-1 + 3, "2001:DB8::/32")], 10.0.0.1). link(@"New York", 10.0.0.1).',
  );
  expect(network.rows("item")).toMatchObject([
    ["7", "é", true, "north", { head: { head: 2, tail: { head: "2001:db8::/32" } } }, "10.0.0.1"],
  ]);
  expect(rows("link")).toEqual(['link(@"New York", "10.0.0.1")']);
});

test.each(["5", '"b c"', "10.0.0.0/8"])("%s is a node once it is declared as the hint says", (value) => {
  const fact = `link(@a, ${value}).`;
  const complaint = complaints(fact);
  expect(complaint).not.toContain("topology");
  const [directive] = complaint.match(/node "[^"]*"\./);
  expect(run(program, `${directive} ${fact}`).network.rows("link")).toEqual([["a", value.replaceAll('"', "")]]);
});

test("a signed message takes the type that the program checks", () => {
  const { rows } = run(
    program,
    "pki publicKeys. attacker m. m sends note(@a, (m, []), f_sign((m, []), f_privateKey(m))).",
  );
  expect(rows("good")).toEqual(["good(@a)"]);
});

test.each([
  ["link(@a).", "1:1: error: link has 2 columns, but this tuple has 1"],
  ["cost(@a, b, c).", "1:13: error: expected int, but this is node"],
  ["link(@a, 5).", "1:10: error: expected node, but this is int"],
  ['link(@a, "b c").', "1:10: error: expected node, but this is string"],
  ["link(@a, 10.0.0.0/8).", "1:10: error: expected node, but this is cidr"],
  ["lnk(@a, b).", "did you mean 'link'?"],
  ["near(@a, b).", "1:1: error: near has an invariant"],
  ["topology near.", "1:10: error: near has an invariant"],
  ["link(@a, _).", "1:10: error:"],
  ['item(@a, "", true, r, [(1, 10.0.0.1/8)], 10.0.0.1).', "1:28: error:"],
  ['sealed(@a, "sig:made-up").', "1:12: error: only the run makes a sig like this"],
  ["cost(@a, b, f_siz([a])).", "did you mean 'f_size'?"],
  ["-go(@a).", "go is an event"],
  ["a sends link(@b, a).", "a is honest"],
  ["edge a, b. attacker m. m sends link(@b, a).", "1:24: error: m has no link to b"],
  ["pki link.", "1:5: error: expected a relation with the columns (node, node, key) or (node, key)"],
  ["atacker m.", "did you mean 'attacker'?"],
  ["at 5: attacker m.", "takes no time"],
  ["seed 1. seed 2.", "1:9: error: the scenario sets its seed twice"],
  ["delay 0.", "1:7: error: expected a whole number, 1 or more"],
  ["delay 9, 3.", "1:10: error: expected a whole number, 9 or more"],
  ["until 1 2.", "1:9: error: expected a full stop"],
  ["topology links link.", "there is no topology to fill link"],
  ["edge a, b. topology providers link.", "does not say who are providers"],
  ["edge a, b. topology sealed.", "sealed needs the columns"],
  ['routes a, link, "x".', "cannot hold routes"],
  ['attacker z runs "other.sl".', "other.sl:1:"],
])("refuses %s", (text, complaint) => {
  expect(complaints(text, { others: { "other.sl": "input link(@node, int). p(@N) :- link(@N, _)." } })).toContain(
    complaint,
  );
});

test("a term with no value stops the run at its place", () => {
  expect(() => run(program, "\ncost(@a, b, 1 / 0).")).toThrow("test.facts:2:1: error: (1 / 0) has no value");
});

test("a printed scenario gives the same run", () => {
  const text = `
    pki publicKeys. attacker m. seed 9. delay 3, 40. delay m, "x y", 2. until 900.
    edge m, "x y". edge a, m, 4. topology links link, cost.
    item(@a, "q\\"\\n", false, 7, [(-5, "::/0")], "::1"). at 4: -link(@a, m).
    at 8: m sends note(@a, (m, [1]), f_sign((m, [1]), f_privateKey(m))).`;
  const printed = printScenario(valueOrThrow(scenarioOf(program, text)));
  const events = (scenario) =>
    run(program, scenario).events.map(({ row, message, ...rest }) => ({
      ...rest,
      row: row?.map((value) => value?.id ?? value),
    }));
  expect(events(printed)).toEqual(events(text));
  expect(events(text).filter(({ kind }) => kind === "verify")).toHaveLength(1);
});

test("loads a node's table from `ip route`", () => {
  const dump =
    "default via 10.0.0.2 dev eth0 metric 5\ndefault via 10.0.0.3 dev eth0 metric 9\n10.0.0.0/24 dev eth0 scope link\nblackhole 10.9.0.0/16\n";
  const directive = `routes a, fib, ${JSON.stringify(join(scratch({ dump }), "dump"))}.`;
  const router =
    "input fib(@node, cidr, string, node, ip, int). out(@N, If) :- packet(@N, A), lookup A in fib(@N, _, If, _, _, _).";
  const { rows } = run(router, `${directive} address b, 10.0.0.2. packet(@a, 10.9.0.1).`);
  expect(rows("fib")).toEqual([
    'fib(@a, 0.0.0.0/0, "eth0", b, 10.0.0.2, 5)',
    'fib(@a, 10.0.0.0/24, "eth0", a, 0.0.0.0, 0)',
    'fib(@a, 10.9.0.0/16, "blackhole", a, 0.0.0.0, 0)',
  ]);
  expect(rows("out")).toEqual(['out(@a, "blackhole")']);
  expect(() => run(router, directive)).toThrow("no node has the address 10.0.0.2");
});

describe("topologies", () => {
  const graphml = (body, direction = "undirected") =>
    `<?xml version="1.0"?>\n<graphml><key id="w" for="edge" attr.name="weight"><default>2</default></key>\n<graph edgedefault="${direction}">\n${body}</graph></graphml>`;
  const abc =
    '<node id="a"/><node id="b"/><node id="c"/><edge source="a" target="b"><data key="w">3.0</data></edge><edge source="c" target="b"/>';
  const filled = (source, text, facts, relation) =>
    run(source, facts, { topology: valueOrThrow(topologyOf(text)) }).rows(relation);

  test.each([
    graphml(`${abc}<edge source="a" target="a"/><edge source="a" target="b"><data key="w">8</data></edge>`),
    graphml(`${abc}<edge source="b" target="a"><data key="w">8</data></edge>`),
    `\n${graphml(abc)}`,
    "# links\na b 3\n\nc\tb 2  # last\n",
    'Source;Target;Weight\n"a";"b";3\n;;\nc;b;2',
    'cost,note,to,from\n3,"x, y",b,a\n2,,b,c,\n',
    "a b {'weight': 3}\nc b {'weight': 2}\n",
  ])("reads weighted links, without loops or parallels: %#", (text) => {
    expect(filled(program, text, "topology cost.", "cost")).toEqual([
      "cost(@a, b, 3)",
      "cost(@b, a, 3)",
      "cost(@b, c, 2)",
      "cost(@c, b, 2)",
    ]);
  });

  test("fills `link` unless told otherwise, one way where the file is directed", () => {
    expect(filled(program, "a b", "", "link")).toEqual(["link(@a, b)", "link(@b, a)"]);
    expect(filled(program, "a b", "", "cost")).toEqual([]);
    expect(filled(program, "a b", "topology arcs link.", "link")).toEqual(["link(@a, b)"]);
    expect(filled(program, graphml(abc, "directed"), "", "link")).toEqual(["link(@a, b)", "link(@c, b)"]);
  });

  test("gives an AS its providers, customers and peers", () => {
    const business = compile("input provider(@node, node). input customer(@node, node). input peer(@node, node).");
    const rows = ["provider", "customer", "peer"].flatMap((name) =>
      filled(business, "# c\n1|2|-1|bgp\n2|3|0\n", "", name),
    );
    expect(rows).toEqual(['provider(@"2", "1")', 'customer(@"1", "2")', 'peer(@"2", "3")', 'peer(@"3", "2")']);
  });

  test("warns of a node that the topology lacks, and of a topology that fills nothing", () => {
    const topology = valueOrThrow(topologyOf("a b"));
    expect(complaints("cost(@a, x, 1).", { topology })).toContain("the topology does not link: x");
    expect(scenarioOf(compile("p(@N, 1)."), "", { topology }).diagnostics).toMatchObject([{ code: "topology-unused" }]);
  });

  test.each([
    [graphml(abc).slice(0, -20), "net:4:", "malformed XML"],
    [graphml('<node id="a"/>\n<edge source="a" target="z"/>'), "net:5:1", "no node has the id z"],
    [graphml('<node id="a"/><node id="a"/>'), "net:4:15", "a second node"],
    [graphml("<node/>"), "net:4:1", "has no id"],
    ["<html></html>", "net:1:1", "expected <graphml>"],
    ["1|2|-1\n1|3\n", "net:2:1", "no AS relationship"],
    ["1|2|-1\n1|2|0\n", "net:2:1", "another relationship"],
    ["1|2|-1\n2|1|-1\n", "net:2:1", "another relationship"],
    ["a b\nc\n", "net:2:1", "only one end"],
    ["a,b\nTotal,,9\n", "net:2:1", "only one end"],
    ["a b\nb,c 2\n", "net:2:1", "cannot be the name"],
    ["a b c\n", "net:1:1", "not a number"],
    ["a b 1 2\n", "net:1:1", "4 fields"],
    ["# nothing\n", "net:1:1", "no nodes"],
  ])("refuses a malformed one: %#", (text, place, cause) => {
    const [heading] = renderDiagnostic(topologyOf(text).diagnostics[0]).split("\n");
    expect(heading).toContain(place);
    expect(heading).toContain(cause);
  });
});
