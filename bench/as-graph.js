// One prefix under S-BGP across an AS graph, symbolically signed, with and without the monitor.
//
//   node bench/as-graph.js AS-REL2.txt [--unequal-delays]
//
// The file is CAIDA's AS relationships, unpacked. Every link is used, whatever its relationship. The tenth is the graph
// among the best-connected tenth of the ASes, cut down to a tenth of the links by keeping each AS's links to those
// above it in turn, so that it stays in one piece. Each figure is one whole `vcgen run` with default options.
// --unequal-delays adds a run with the delays of a small network, in which many routes are chosen and then retracted.
import { readFileSync, writeFileSync } from "node:fs";
import { join, resolve } from "node:path";
import { compare, printRatios, scratch, vcgen } from "./support.js";

const [path, flag] = process.argv.slice(2);
if (path === undefined) throw new Error("usage: node bench/as-graph.js AS-REL2.txt [--unequal-delays]");

const links = readFileSync(path, "utf8")
  .split("\n")
  .filter((line) => /^\d/.test(line))
  .map((line) => line.split("|"));
const degrees = new Map();
for (const end of links.flatMap((link) => link.slice(0, 2))) degrees.set(end, (degrees.get(end) ?? 0) + 1);
const ranked = [...degrees.keys()].sort((a, b) => degrees.get(b) - degrees.get(a));
// Far enough from the core for paths of ordinary length, and among the best-connected tenth.
const origin = degrees.has("3") ? "3" : ranked[0];

function tenth() {
  const ranks = new Map(ranked.slice(0, ranked.length / 10).map((name, rank) => [name, rank]));
  const turns = new Map();
  const inOrder = links
    .filter(([a, b]) => ranks.has(a) && ranks.has(b))
    .map((link) => {
      const lower = Math.max(ranks.get(link[0]), ranks.get(link[1]));
      turns.set(lower, (turns.get(lower) ?? 0) + 1);
      return { link, turn: turns.get(lower) };
    })
    .sort((a, b) => a.turn - b.turn);
  return inOrder
    .slice(0, links.length / 10)
    .map(({ link }) => link.join("|"))
    .join("\n");
}

const folder = scratch();
const scenario = `pki publicKeys, privateKeys. prefix(@${origin}, 8.8.8.0/24).`;
for (const [name, text] of Object.entries({ tenth: tenth(), equal: scenario, unequal: `${scenario} delay 10, 19.` })) {
  writeFileSync(join(folder, name), text);
}

for (const topology of [join(folder, "tenth"), resolve(path)]) {
  const run = (facts, ...flags) =>
    vcgen("run", "programs/sbgp.sl", "--facts", join(folder, facts), "--topology", topology, ...flags);
  const rivals = [
    { name: "run --no-monitor", command: run("equal", "--no-monitor") },
    { name: "run", command: run("equal") },
    ...(flag === "--unequal-delays" ? [{ name: "run, with delay 10, 19", command: run("unequal") }] : []),
  ];
  const results = compare(rivals, { runs: 1, warmups: 0 });
  const { stdout } = results[1];
  if (!/(\d+) claims on [\d,]+ events: \1 held/.test(stdout)) throw new Error(`not every claim held:\n${stdout}`);
  const [nodes, traffic] = stdout.split("\n");
  printRatios(
    `${nodes.split(", at")[0]}, ${/bestRoute +(\S+)/.exec(stdout)[1]} with a route; ${traffic.slice(0, -1)}`,
    results,
  );
}
