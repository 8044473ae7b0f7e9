// How long a check takes, beside a coqc that only loads the standard library that it needs. A check also audits
// and tests for vacuity, which coqc on the generated file does not. Whole processes, in turn; medians.
import { readFileSync, writeFileSync } from "node:fs";
import { join } from "node:path";
import { compare, measure, printRatios, root, scratch, vcgen } from "./support.js";

const cwd = scratch();
const sbgp = join(root, "programs/sbgp.sl");
writeFileSync(join(cwd, "Loads.v"), "From Coq Require Import List ZArith Lia String.\n");
writeFileSync(join(cwd, "unchecked.sl"), readFileSync(sbgp, "utf8").replace(/, f_verify\(.*\) == 1/, ""));
writeFileSync(join(cwd, "one.sl"), "r1 q(@N, X + 1) :- p(@N, X), X > 0.\ninvariant q(@N, Y): Y > 1.\n");
writeFileSync(join(cwd, "plain.sl"), "r1 q(@N, X) :- p(@N, X).\ninvariant q(@N, X)@T: p(@N, X)@T.\n");
measure({ command: vcgen(sbgp, "-o", "sbgp.v"), cwd });

const rivals = [
  { name: "coqc, loading List ZArith Lia String", command: ["coqc", "Loads.v"] },
  { name: "vcgen check, one rule", command: vcgen("check", "plain.sl") },
  { name: "vcgen check, one rule with arithmetic", command: vcgen("check", "one.sl") },
  { name: "coqc sbgp.v", command: ["coqc", "sbgp.v"] },
  { name: "vcgen check", command: vcgen("check", sbgp) },
  { name: "vcgen check --jobs 1", command: vcgen("check", sbgp, "--jobs", "1") },
  { name: "vcgen check --certified", command: vcgen("check", sbgp, "--certified") },
  { name: "vcgen check, no signature test (fails)", command: vcgen("check", "unchecked.sl"), status: 1 },
];
printRatios("Checking one rule, and S-BGP", compare(rivals.map((rival) => ({ ...rival, cwd }))));
