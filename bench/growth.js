// Whether time and memory grow as the job does: each job at one size and at ten times that size.
//
//   node bench/growth.js
//
// Each figure is the CPU time or the peak memory of the whole command, and the median of runs taken in turn. The time
// of the same command on an empty job is taken off, so that starting up does not hide the growth.
import { writeFileSync } from "node:fs";
import { join } from "node:path";
import { compare, measure, printTable, scratch, vcgen } from "./support.js";

const folder = scratch();

function file(name, text) {
  writeFileSync(join(folder, name), text);
  return join(folder, name);
}

const lines = (count, line) => Array.from({ length: count }, (_, at) => line(at)).join("\n");

const aggregate = (operator) => file(`${operator}.sl`, `best(@N, ${operator}<X>) :- v(@N, X). input v(@node, int).`);
const churn = (size) =>
  file(`churn${size}.facts`, `node a.\n${lines(size, (at) => `v(@a, ${at}). at ${at + 1}: -v(@a, ${at}).`)}`);

const hellos = file(
  "hellos.sl",
  `pki publicKeys, privateKeys.
  event message hello(@node, node, int, sig).
  derived alive(@node, node) lifetime 3000.
  hello(@M, N, T, f_sign((N, T), K)) :- every 100 at N, neighbour M, T := f_now(), privateKeys(@N, K).
  alive(@N, M) :- hello(@N, M, T, S), publicKeys(@N, M, K), f_verify((M, T), S, K) == 1.`,
);
const triangle = file("triangle.edges", "a b\nb c\nc a\n");

const bounded = "invariant done(@N, X)@T: exists Y, asked(@N, Y)@T /\\ Y >= X.";
const resting = "test t at rest: forall N X, done(@N, X) -> asked(@N, X).";

/** Each row is asked for in a millisecond of its own, and withdrawn ten later. */
function monitoring(name, claim, size) {
  const program = file(`${name}.sl`, `input asked(@node, int). done(@N, X) :- asked(@N, X). ${claim}`);
  const changes = lines(size, (at) => `at ${at}: asked(@a, ${at}). at ${at + 10}: -asked(@a, ${at}).`);
  const trace = join(folder, `${name}${size}.jsonl`);
  measure({
    command: vcgen("run", program, "--facts", file("asked.facts", changes), "--no-monitor", "--trace", trace),
  });
  return vcgen("monitor", program, trace);
}

const jobs = [
  ["`min`, as its least row goes each ms", 10_000, (size) => vcgen("run", aggregate("min"), "--facts", churn(size))],
  ["`count`, likewise", 10_000, (size) => vcgen("run", aggregate("count"), "--facts", churn(size))],
  [
    "Signed hellos, with soft state",
    300_000,
    (size) => vcgen("run", hellos, "--topology", triangle, "--no-monitor", "--until", String((size / 6) * 100)),
  ],
  ["Monitoring a bounded `exists`", 10_000, (size) => monitoring("bounded", bounded, size)],
  ["Monitoring a claim at rest", 10_000, (size) => monitoring("resting", resting, size)],
];

const rows = jobs.map(([name, size, commandFor]) => {
  const rivals = [0, size, 10 * size].map((each) => ({ name, command: commandFor(each), quiet: true }));
  const [empty, small, large] = compare(rivals, { runs: 3, warmups: 0 });
  const [once, tenfold] = [small, large].map(({ cpuSeconds }) => cpuSeconds - empty.cpuSeconds);
  const memory = [small, large].map(({ peakMiB }) => peakMiB.toFixed(0));
  return [
    name,
    size.toLocaleString("en-US"),
    once.toFixed(2),
    tenfold.toFixed(2),
    (tenfold / once).toFixed(1),
    ...memory,
  ];
});
printTable([["Job", "Size", "CPU seconds", "At ten times", "Ratio", "MiB", "At ten times"], ...rows]);
