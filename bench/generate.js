// How long the command takes to start, and to write a Coq file: S-BGP beside a Node that does nothing, and a chain of 1,000 rules
// beside one of 100, each rule with a relation and an invariant of its own. Whole processes, in turn; medians.
import { writeFileSync } from "node:fs";
import { join } from "node:path";
import { compare, printRatios, scratch, vcgen } from "./support.js";

const folder = scratch();

function chain(length) {
  const steps = Array.from({ length }, (_, n) => [
    `r${n} p${n + 1}(@N, Y, X :: L) :- p${n}(@N, X, L), link(@N, _), X >= 0, Y := X + 1.`,
    `invariant p${n + 1}(@N, Y, L)@T: Y > 0 /\\ exists M, link(@N, M)@T.`,
  ]);
  const path = join(folder, `chain${length}.sl`);
  writeFileSync(path, steps.flat().join("\n"));
  return { name: `${length} rules`, command: vcgen(path), quiet: true };
}

const sbgp = [
  { name: "node -e 0", command: [process.execPath, "-e", "0"] },
  { name: "--version", command: vcgen("--version") },
  { name: "--help", command: vcgen("--help") },
  { name: "S-BGP, to standard output", command: vcgen("programs/sbgp.sl"), quiet: true },
  { name: "again, reading its -o file back", command: vcgen("programs/sbgp.sl", "-o", join(folder, "sbgp.v")) },
];
printRatios("Starting, and generating S-BGP", compare(sbgp, { runs: 15 }));
printRatios("Generating larger programs", compare([chain(100), chain(1000)]));
