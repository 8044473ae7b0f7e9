// What monitoring costs: `vcgen run` on S-BGP with all its claims, beside the same run with --no-monitor.
//
//   node bench/monitor.js
//
// Each figure is the whole command, and the median of runs taken in turn. Every node announces a prefix; the larger
// network is a seeded ring with random chords. The last rival monitors the run's recorded trace instead.
// bench/as-graph.js compares the same two runs on the Internet's AS graph.
import { writeFileSync } from "node:fs";
import { join } from "node:path";
import { compare, measure, printRatios, scratch, vcgen } from "./support.js";

const folder = scratch();

function ringWithChords(size) {
  let seed = 1;
  const random = () => {
    seed = (seed * 48271) % 2147483647;
    return seed % size;
  };
  const edges = Array.from({ length: size }, (_, node) => [
    [node, (node + 1) % size],
    [node, random()],
  ]).flat();
  return edges.flatMap(([a, b]) => (a === b ? [] : `n${a} n${b}\n`)).join("");
}

function report(title, topology, runs) {
  const inputs = ["programs/sbgp.sl", "--facts", "programs/sbgp-everywhere.facts", "--topology", topology];
  const trace = join(folder, "trace.jsonl");
  measure({ command: vcgen("run", ...inputs, "--no-monitor", "--trace", trace) });
  const rivals = [
    { name: "run --no-monitor", command: vcgen("run", ...inputs, "--no-monitor") },
    { name: "run", command: vcgen("run", ...inputs) },
    { name: "monitor, from the trace", command: vcgen("monitor", "programs/sbgp.sl", trace) },
  ];
  const results = compare(rivals, { runs, warmups: 0 });
  const [verdict] = /(\d+) claims on [\d,]+ events: \1 held/.exec(results[1].stdout) ?? [];
  if (verdict === undefined) throw new Error(`not every claim held:\n${results[1].stdout}`);
  printRatios(`${title}; ${verdict}`, results);
}

const ring = join(folder, "ring.edges");
writeFileSync(ring, ringWithChords(120));
report("40 nodes", "programs/forty.edges", 5);
report("120 nodes", ring, 3);
