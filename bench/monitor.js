// What monitoring costs: `vcgen run` on S-BGP with all its claims, beside the same run with --no-monitor.
//
//   node bench/monitor.js [TOPOLOGY]
//
// Each figure is the whole command, and the median of runs taken in turn. In the first two cases every node announces a
// prefix; the larger network is a seeded ring with random chords. With a topology, such as CAIDA's AS relationships, a
// third case has AS 15169 announce one prefix across it. The last rival monitors the run's recorded trace instead.
import { writeFileSync } from "node:fs";
import { join, resolve } from "node:path";
import { compare, measure, printRatios, scratch, vcgen } from "./support.js";

const folder = scratch();

function file(name, text) {
  writeFileSync(join(folder, name), text);
  return join(folder, name);
}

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

function report(title, facts, topology, { runs, recorded }) {
  const run = (...flags) => vcgen("run", "programs/sbgp.sl", "--facts", facts, "--topology", topology, ...flags);
  const rivals = [
    { name: "run --no-monitor", command: run("--no-monitor") },
    { name: "run", command: run() },
  ];
  if (recorded) {
    const trace = join(folder, "trace.jsonl");
    measure({ command: run("--no-monitor", "--trace", trace) });
    rivals.push({ name: "monitor, from the trace", command: vcgen("monitor", "programs/sbgp.sl", trace) });
  }
  const results = compare(rivals, { runs, warmups: 0 });
  const [verdict] = /(\d+) claims on [\d,]+ events: \1 held/.exec(results[1].stdout) ?? [];
  if (verdict === undefined) throw new Error(`not every claim held:\n${results[1].stdout}`);
  printRatios(`${title}; ${verdict}`, results);
}

const everywhere = "programs/sbgp-everywhere.facts";
report("40 nodes", everywhere, "programs/forty.edges", { runs: 5, recorded: true });
report("150 nodes", everywhere, file("ring.edges", ringWithChords(150)), { runs: 3, recorded: true });

const [topology] = process.argv.slice(2);
if (topology !== undefined) {
  const facts = file("one.facts", "pki publicKeys, privateKeys. topology links link. prefix(@15169, 8.8.8.0/24).");
  report("One prefix", facts, resolve(topology), { runs: 1, recorded: false });
}
