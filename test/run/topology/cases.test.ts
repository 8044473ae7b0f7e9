// Topologies as people have them, through the command line and the API.
import { readFileSync } from "node:fs";
import { join } from "node:path";
import { expect, test } from "vitest";
import { loadProtocol } from "../../../src/index.ts";
import { readSource } from "../../../src/source/read.ts";
import { root, scratch, vcgen } from "../../support/cli.ts";

const cwd = join(root, "test/run/topology/cases");
const run = (program, rest) => vcgen(["run", program, "--show", "seen", "--topology", ...rest.split(" ")], { cwd });
const rowsIn = (stdout) => [...stdout.matchAll(/seen\(@(.*)\)/g)].map(([, row]) => row.replace(/"|,(?= )/g, "")).sort();
const bothWays = (links) => links.flatMap((link) => [link, link.replace(/(\S+) (\S+)/, "$2 $1")]).sort();

test.each([
  ["dict-two-attributes.edges", ["a b 40", "b c 5"], "edge list, 3 nodes, 2 links, undirected, weights from `weight`"],
  ["dict-two-attributes.edges --weight delay", ["a b 2", "b c 3"], "weights from `delay`"],
  ["two-weight-keys.graphml", ["a b 40", "b c 5"], "GraphML, 3 nodes, 2 links, undirected, weights from `weight`"],
  ["metric-column.csv", ["a b 4", "b c 5"], "weights from `metric`; header on line 1"],
  ["own-header.csv", ["r1 r2", "r2 r3"], "3 nodes, 2 links, undirected, no weights; header on line 1"],
  ["directed-beside-undirected.graphml", ["a b"], "2 links, directed"],
  ["comma-in-names.intra", ["Northtown,+AA1 Southtown,+BB2 3", "Southtown,+BB2 Westtown,+CC3 2"], "3 nodes"],
  ["half-weight.edges --scale 10", ["a b 25", "b c 10"], "weights from column 3, times 10 and rounded"],
  ["half-weight.edges", ["a b", "b c"], "3 nodes"],
  ["siblings.as-rel", ["64496 64497", "64497 64498"], "1 sibling link, taken as peers"],
  ["small.gml", ["0 1"], "GML, 2 nodes, 1 link, undirected"],
  ["two-streams.bz2", ["1 2", "2 3"], "CAIDA AS relationships, 3 nodes"],
])("%s gives %j", async (rest, links, reading) => {
  const { stdout, stderr } = await run(links[0].split(" ").length === 3 ? "links.sl" : "plain-links.sl", rest);
  expect(stderr.split("\n")).toEqual([expect.stringContaining(reading)]);
  expect(rowsIn(stdout)).toEqual(bothWays(links));
});

test("a fraction for an int is blamed on its line, with the remedy", async () => {
  expect(await run("links.sl", "half-weight.edges")).toMatchObject({
    exitCode: 2,
    stderr: expect.stringMatching(/^half-weight.edges:1:1: error: .*2\.5.*--scale/s),
  });
});

test("a weight that is no number stops only a program that takes weights", async () => {
  const path = join(scratch({ net: "source,target,weight\na,b,heavy\n" }), "net");
  expect(await run("links.sl", path)).toMatchObject({
    exitCode: 2,
    stderr: expect.stringMatching(/net:2:1: .*not a number/),
  });
  expect(rowsIn((await run("plain-links.sl", path)).stdout)).toEqual(["a b", "b a"]);
});

test("--undirected gives both ways, and the flags need a topology", async () => {
  const path = join(
    scratch({ net: "graph [ directed 1 node [ id 1 ] node [ id 2 ] edge [ source 1 target 2 ] ]" }),
    "net",
  );
  expect(rowsIn((await run("plain-links.sl", path)).stdout)).toEqual(["1 2"]);
  expect(rowsIn((await run("plain-links.sl", `${path} --undirected`)).stdout)).toEqual(["1 2", "2 1"]);
  expect((await vcgen(["run", "links.sl", "--scale", "2"], { cwd })).stderr).toContain(
    "--scale does nothing without --topology",
  );
});

test("the API takes the same options", () => {
  const topology = join(cwd, "dict-two-attributes.edges");
  const network = loadProtocol(join(cwd, "links.sl")).network({ topology, weight: "delay", scale: 10 });
  network.run();
  expect(network.rows("seen")).toContainEqual(["b", "c", 30]);
});

test("bzip2 that is cut off, damaged or too large is refused with the cause", () => {
  const bytes = readFileSync(join(cwd, "two-streams.bz2"));
  const folder = scratch({ cut: bytes.subarray(0, -3), damaged: bytes.with(11, bytes[11] ^ 1) });
  const cause = (path, limit) => readSource(path, limit).diagnostics[0]?.message;
  expect(cause(join(folder, "cut"))).toContain("the bzip2 data is cut off");
  expect(cause(join(folder, "damaged"))).toContain("the bzip2 data is damaged");
  expect(cause(join(cwd, "million-zeros.bz2"), 1 << 19)).toContain("larger than the limit");
});

test.each([
  ["attack", "--steps", "1"],
  ["experiment", "--trials", "1", "--jobs", "1"],
])("%s reads with the flags too, and says how", async (...command) => {
  const files = {
    "p.sl": `${readFileSync(join(cwd, "links.sl"), "utf8")}invariant seen(@N, M, W)@T: W > 0.`,
    "p.facts": command[0] === "attack" ? "" : "measure seen.",
  };
  const flags = ["--facts", "p.facts", "--topology", join(cwd, "half-weight.edges"), "--scale", "2"];
  const { exitCode, stderr } = await vcgen([...command, "p.sl", ...flags], { cwd: scratch(files) });
  expect(stderr.match(/3 nodes, 2 links, undirected, weights from column 3, times 2/g), stderr).toHaveLength(1);
  expect(exitCode, stderr).toBe(0);
});
