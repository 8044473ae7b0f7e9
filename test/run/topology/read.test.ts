import { describe, expect, test } from "vitest";
import { readTopology } from "../../../src/run/topology/read.ts";
import { valueOrThrow } from "../../../src/source/diagnostic.ts";

const read = (text, options) => readTopology({ path: "net", text }, options);
const linksOf = (text, options) =>
  valueOrThrow(read(text, options)).links.map(({ from, to, weight, directed }) =>
    `${from}${directed ? ">" : "-"}${to} ${weight ?? ""}`.trim(),
  );
const graphml = (keys, edges, direction = "undirected") =>
  `<graphml>${keys}<graph edgedefault="${direction}"><node id="a"/><node id="b"/><node id="c"/>${edges}</graph></graphml>`;
const weighted = (key, first, second) =>
  `<edge source="a" target="b"><data key="${key}">${first}</data></edge><edge source="b" target="c"><data key="${key}">${second}</data></edge>`;

test.each([
  "a|b|4\nb|c|5",
  "a, b, 4\nb, c, 5",
  ",a,b,4\n,,,\n,b,c,5",
  "Backbone links, 2026\n\nFROM;TO;Cost\na;b;4\nb;c;5",
  'Source Node\tTarget Node\tLink cost\n"a"\t"b"\t4\nb\tc\t5.0',
  "left right latency\na b 4\nb c 5",
  ",source,target,weight\n0,a,b,4\n1,b,c,5",
  "src,dst,weight\na,b,4\nsrc,dst,weight\nb,c,5",
  "a b {'label': 'x, #y: }', 'path': [1, {2: 3}], 'weight': np.float64(4.0)}\nb c {'weight': 5} # last",
  'a,b,{"weight": 4}\nb,c,{"weight": 5}',
  graphml('<key id="w" for="node" attr.name="weight"/>', weighted("w", 4, 5)),
  graphml('<key id="w" attr.name="Weight"/>', weighted("w", "<![CDATA[4]]>", " 5e0 ")),
  graphml("", weighted("weight", 4, 5)),
  graphml(
    '<key id="n" for="node" attr.name="weight"><default>9</default></key><key id="w" for="edge" attr.name="weight"><default>5</default></key>',
    weighted("w", 4, ""),
  ),
  graphml("", weighted("weight", '4</data><data key="art"><y:graph><y:edge/></y:graph>', 5)),
  'Creator "me"\ngraph\n[\n node [ id 0 label "a" graphics [ x 1 ] ] node [ id 1 label "&#98;" ] node [ id 2 label "c" ]\n edge [ source 0 target 1 weight 4 ] edge [ source 1 target 2 weight 5.0 ] ]',
])("reads the same two links from %j", (text) => {
  expect(linksOf(text)).toEqual(["a-b 4", "b-c 5"]);
  expect(read(text).diagnostics).toEqual([]);
});

test.each([
  ["node1 node2\nnode2 node3", ["node1-node2", "node2-node3"]],
  ["Router 1,Router 2\nRouter 2,Router 3", ["Router 1-Router 2", "Router 2-Router 3"]],
  ["New York\tBoston\t3", ["New York-Boston 3"]],
  ["Paris,FR Rome,IT 3", ["Paris,FR-Rome,IT 3"]],
  ["(0, 0) (0, 1) {}", ["(0, 0)-(0, 1)"]],
  ["upstream,downstream\n1,2\n2,3", ["1-2", "2-3"]],
  ["source,target,kind\na,b,fibre", ["a-b"]],
  ["source,target,key\na,b,0", ["a-b"]],
  ["provider|customer|kind\n1|2|-1", ["1-2"]],
])("tells names, separators and headers apart in %j", (text, links) => {
  expect(linksOf(text)).toEqual(links);
});

test("beside a directed link, an undirected one keeps its own weight on the way back", () => {
  const edges = [
    'source="a" target="b" directed="true"><data key="cost">2',
    'source="b" target="a"><data key="cost">7',
  ];
  for (const order of [edges, edges.toReversed()]) {
    const text = graphml("", order.map((edge) => `<edge ${edge}</data></edge>`).join(""));
    expect(linksOf(text).sort()).toEqual(["a>b 2", "b>a 7"]);
  }
});

test("--weight takes a column's number, and says what there is", () => {
  expect(linksOf("a b 1 7", { weight: "4" })).toEqual(["a-b 7"]);
  expect(read("from,to,km,ms\na,b,1,2").value.reading).toContain("no weights (--weight can name `km`, `ms`)");
  expect(read("from,to,km,ms\na,b,1,2", { weight: "delay" }).diagnostics).toMatchObject([
    { hint: "the links have `km`, `ms`" },
  ]);
});

test("the reading counts what was merged, left out or filled in", () => {
  expect(read("a b 1\nb a 2\na b 3\nb b 1\nb c").value.reading).toBe(
    "edge list, 3 nodes, 2 links, undirected, weights from column 3 (1 for the 1 without); 1 loop left out; 2 parallel links merged",
  );
});

test.each([
  ["left,right\na,b\nb,c", {}, "possible-header"],
  ["1 2 -1\n2 1 1\n2 3 0", {}, "possible-relationships"],
  ["a b 0.01", { scale: 10 }, "zero-weight"],
])("warns of a doubt in %j", (text, options, code) => {
  expect(read(text, options)).toMatchObject({ ok: true, diagnostics: [{ code, place: { line: 1 } }] });
});

test.each([
  [graphml("", weighted("weight", "heavy", 1)), "not a number"],
  ["from,to,delay\na,b,4\nb,c,n/a", "not a number"],
  ["a;b;1.200", "thousands"],
  ["a b 2,5", "not a number"],
])("keeps the fault of a weight for a program that takes it: %j", (text, cause) => {
  expect(read(text).value.weightProblem.message).toContain(cause);
});

describe("refuses, and names the cause", () => {
  test.each([
    ["/* drawn */\nstrict digraph G\n{\na -> b\n}", "DOT"],
    ["graph {\ngraph [rankdir=LR]\na -- b }", "DOT"],
    ["*Vertices 2\n1 a\n2 b\n*Edges\n1 2", "Pajek"],
    ["2 1\n0 10 20\n1 30 40\n0 1 28", "Inet"],
    ["Topology: ( 5 Nodes, 8 Edges )", "BRITE"],
    ["%%MatrixMarket matrix coordinate\n2 2 1\n1 2 1", "Matrix Market"],
    ['{"nodes": []}', "JSON"],
    ["New York Boston {}", "3 fields"],
    ["a b {'weight': 4", "no closing `}`"],
    ["graph [ node [ id 0 ]", "no closing `]`"],
    ["graph [ edge [ source 0 target 1 ] ]", "no node has the id 0"],
    [graphml("", "", "both"), "edgedefault is directed or undirected"],
    ["1|2|2\n2|1|0", "another relationship"],
  ])("%j", (text, cause) => {
    expect(read(text)).toMatchObject({
      ok: false,
      diagnostics: [{ message: expect.stringContaining(cause), place: {} }],
    });
  });
});
