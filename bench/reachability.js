// Two-rule reachability as a whole `vcgen run --no-monitor` with default limits, beside gringo on the same graph.
//
//   node bench/reachability.js
//
// The graph is a directed ring with seeded chords, so every node reaches every node: 1,000 nodes and 4,000 links give
// 10^6 tuples, and 316 nodes a tenth of that. vcgen simulates each node and message; gringo only grounds the rules.
// vcgen prints no tuples. gringo writes a line for each, to /dev/null; an untimed run counts them, to check the answer.
// Figures are medians of runs taken in turn.
import { writeFileSync } from "node:fs";
import { join } from "node:path";
import { compare, measure, printRatios, scratch, vcgen } from "./support.js";

const folder = scratch();

function file(name, lines) {
  writeFileSync(join(folder, name), `${lines.join("\n")}\n`);
  return join(folder, name);
}

function graph(size) {
  let state = 1;
  const anyNode = () => {
    state = (state * 16807) % 2147483647;
    return state % size;
  };
  const links = new Set(Array.from({ length: size }, (_, node) => `n${node}, n${(node + 1) % size}`));
  while (links.size < 4 * size) {
    const [from, to] = [anyNode(), anyNode()];
    if (from !== to) links.add(`n${from}, n${to}`);
  }
  return [...links];
}

const rules = ["reach(@S, D) :- link(@S, D).", "reach(@Z, D) :- link(@S, Z), reach(@S, D)."];

for (const size of [316, 1000]) {
  const facts = graph(size).map((link) => `link(@${link}).`);
  const logic = file(
    "reach.lp",
    [...facts, ...rules, "#show."].map((line) => line.replaceAll("@", "")),
  );
  const results = compare([
    { name: "gringo", command: ["gringo", logic], quiet: true },
    {
      name: "vcgen run",
      command: vcgen("run", file("reach.sl", rules), "--facts", file("graph.facts", facts), "--no-monitor"),
    },
  ]);
  const ours = Number(/reach +([\d,]+)/.exec(results[1].stdout)[1].replaceAll(",", ""));
  const theirs = measure({ command: ["gringo", "--text", logic] }).stdout.match(/^reach/gm).length;
  if (ours !== theirs) throw new Error(`vcgen derives ${ours} tuples, and gringo ${theirs}`);
  printRatios(`${size} nodes, ${facts.length} links, ${ours} tuples`, results);
}
