import { readFileSync } from "node:fs";
import { join } from "node:path";
import { gzipSync } from "node:zlib";
import { describe, expect, test } from "vitest";
import { broken } from "../support/broken.ts";
import { root, scratch, vcgen } from "../support/cli.ts";

const inPrograms = (name) => join(root, "programs", name);
const forty = ["--topology", inPrograms("forty.edges")];
const forgery = ["--facts", inPrograms("sbgp-forgery.facts"), ...forty];

async function runJson(...args) {
  const { stdout, stderr, exitCode } = await vcgen(["run", ...args, "--json"]);
  expect(stderr).toMatch(args.includes("--topology") ? /^.*: edge list, .*$/ : /^$/);
  return { exitCode, ...JSON.parse(stdout) };
}

function hopsFrom(origin) {
  const lines = readFileSync(inPrograms("forty.edges"), "utf8").trim().split("\n").slice(1);
  const links = lines.map((line) => line.split(" ")).flatMap((link) => [link, link.toReversed()]);
  const hops = new Map([[origin, 0]]);
  for (const [node, count] of hops)
    for (const [from, to] of links) if (from === node && !hops.has(to)) hops.set(to, count + 1);
  return hops;
}

describe.each(["symbolic", "real"])("S-BGP on 40 nodes, with %s cryptography", (crypto) => {
  test("converges on the shortest routes, and every claim holds", async () => {
    const facts = ["--facts", inPrograms("sbgp-everywhere.facts")];
    const run = await runJson(inPrograms("sbgp.sl"), ...facts, ...forty, "--crypto", crypto, "--show", "bestRoute");
    expect(run).toMatchObject({ exitCode: 0, ok: true, violations: [], outcome: { kind: "rest" } });
    expect(run.claims.filter(({ status, exercised }) => status !== "held" || exercised === 0)).toEqual([]);
    expect(run.relations.bestRoute).toHaveLength(40 * 40);
    const hops = new Map(run.relations.bestRoute.filter((row) => row[2] === 0).map(([node]) => [node, hopsFrom(node)]));
    expect(run.relations.bestRoute.filter(([node, , cost, path]) => hops.get(path.at(-1)).get(node) !== cost)).toEqual(
      [],
    );
  });

  test("rejects a forged route", async () => {
    const { exitCode, relations } = await runJson(inPrograms("sbgp.sl"), ...forgery, "--crypto", crypto);
    expect(exitCode).toBe(0);
    expect(relations.advertisement.filter(([, sender]) => sender === "m")).toHaveLength(1);
    expect(relations.route.filter(([, , , path]) => path.includes("m"))).toEqual([]);
  });

  test("without its signature check is caught, live and from the trace", async () => {
    const folder = scratch({ "unchecked.sl": broken.sbgpWithoutSignatureCheck.text });
    const [file, trace] = [join(folder, "unchecked.sl"), join(folder, "run.jsonl")];
    const live = await vcgen(["run", file, ...forgery, "--crypto", crypto, "--trace", trace, "--json"]);
    const recorded = await vcgen(["monitor", file, trace, "--json"]);
    expect([live.exitCode, recorded.exitCode]).toEqual([1, 1]);
    const { violations } = JSON.parse(live.stdout);
    expect(violations).toContainEqual(expect.objectContaining({ name: "route", node: "n40" }));
    expect(JSON.parse(recorded.stdout).violations).toEqual(violations);
  });
});

test("the same seed gives the same bytes, and another seed another run", async () => {
  const cwd = scratch();
  const traceOf = async (seed, name) => {
    const args = [
      "run",
      inPrograms("sbgp.sl"),
      "--facts",
      inPrograms("sbgp.facts"),
      "--crypto",
      "real",
      "--seed",
      seed,
    ];
    const { stdout } = await vcgen([...args, "--trace", name], { cwd });
    return stdout + readFileSync(join(cwd, name), "utf8");
  };
  const [first, again, other] = await Promise.all([
    traceOf("5", "1.jsonl"),
    traceOf("5", "2.jsonl"),
    traceOf("6", "3.jsonl"),
  ]);
  expect(again).toBe(first);
  const clocks = (text) => text.match(/"clock":\d+/g);
  expect(clocks(other)).not.toEqual(clocks(first));
});

test("the shortest-path example routes round a failed link", async () => {
  const run = await runJson(
    inPrograms("shortest-path.sl"),
    "--facts",
    inPrograms("shortest-path.facts"),
    "--show",
    "bestPath",
  );
  expect(run.exitCode).toBe(0);
  expect(run.relations.bestPath).toContainEqual(["a", "c", 4, ["a", "d", "c"]]);
});

describe("a program that never settles", () => {
  const files = { "grow.sl": "n(@N, 0) :- on(@N).\nn(@N, X + 1) :- n(@N, X).", "a.facts": "on(@a)." };

  test("stops by default, with status 3 and the relation's name", async () => {
    const { exitCode, stderr } = await vcgen(["run", "grow.sl", "--facts", "a.facts"], { cwd: scratch(files) });
    expect(exitCode).toBe(3);
    expect(stderr).toContain("did not settle in 2,010,000 steps: the relation n grows");
  });

  test("stops at the limit on memory", async () => {
    const args = ["run", "grow.sl", "--facts", "a.facts", "--max-steps", "1000000000", "--max-memory", "200"];
    const { exitCode, stderr } = await vcgen(args, { cwd: scratch(files) });
    expect(exitCode).toBe(3);
    expect(stderr).toMatch(/ran out of memory .* the relation n grows/);
  });
});

test("takes a gzipped topology, and a module of functions", async () => {
  const cwd = scratch({
    "rank.sl": "function f_rank(node): int. rank(@N, f_rank(M)) :- link(@N, M).",
    "net.gz": gzipSync("a bcd\r\n"),
    "rank.mjs": "export const f_rank = (node) => node.length;",
  });
  const args = ["run", "rank.sl", "--topology", "net.gz", "--show", "rank"];
  const [supplied, missing] = await Promise.all([
    vcgen([...args, "--functions", "rank.mjs"], { cwd }),
    vcgen(args, { cwd }),
  ]);
  expect(supplied.stdout).toContain("rank(@a, 3).\nrank(@bcd, 1).\n");
  expect(missing.exitCode).toBe(2);
  expect(missing.stderr).toMatch(/^rank.sl:1:\d+: error: the run needs the function f_rank/m);
});

test.each([
  [["--facts", "bad.facts"], "bad.facts:2:9: error: expected int, but this is string"],
  [["--topology", "bad.facts"], "bad.facts:"],
  [["--show", "q"], "the program has no relation q"],
  [["--facts", "good.facts", "--trace", "good.facts"], "will not overwrite good.facts"],
  [["--crypto", "none"], "Allowed choices"],
])("bad input ends with status 2: %j", async (args, complaint) => {
  const cwd = scratch({
    "p.sl": "p(@N, X + 1) :- one(@N, X).",
    "bad.facts": 'one(@a, 1).\none(@a, "x").',
    "good.facts": "one(@a, 1).",
  });
  const { exitCode, stderr, stdout } = await vcgen(["run", "p.sl", ...args], { cwd });
  expect([exitCode, stdout]).toEqual([2, ""]);
  expect(stderr).toContain(complaint);
});
