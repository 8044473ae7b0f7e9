// The attack search: candidates tried a second, the gain from two workers, and growth with the network.
//
// Method: `vcgen attack --json` on proved programs, where the search finds nothing and so uses its whole budget. A
// candidate is one complete run: a network is built, attacked, played to rest and monitored. The time is that of the
// whole command, start-up included. One and two workers play the very same candidates, which is checked.
import { readFileSync, writeFileSync } from "node:fs";
import { join } from "node:path";
import { compare, printRatios, printTable, root, scratch, vcgen } from "./support.js";

const steps = "500000";
const rates = [["Program", "Candidates", "A second, 1 worker", "A second, 2 workers", "Gain"]];

for (const program of ["programs/sbgp.sl", "programs/scion.sl"]) {
  const rival = (jobs) => ({
    name: `--jobs ${jobs}`,
    command: vcgen("attack", program, "--json", "--steps", steps, "--jobs", jobs),
  });
  const results = compare([rival("1"), rival("2")], { runs: 3, warmups: 0 });
  const [one, two] = results;
  if (one.stdout !== two.stdout) throw new Error("the workers searched something else");
  printRatios(`${program}, ${steps} steps`, results);
  const { candidates } = JSON.parse(one.stdout).stats;
  const rate = ({ seconds }) => (candidates / seconds).toFixed(0);
  rates.push([program, String(candidates), rate(one), rate(two), (one.seconds / two.seconds).toFixed(2)]);
}
printTable(rates);

// How the cost of a search that finds something grows with the network.
//
// Method: S-BGP without its signature check, on a seeded graph in which each new node links to two earlier ones, with
// the default budget. The time is that of the whole command: loading, one plain run, the search, and shrinking.
const folder = scratch();
const signed = readFileSync(join(root, "programs/sbgp.sl"), "utf8");
const flawed = signed.replace(/, f_verify\(.*?, S, K\) == 1/, "");
if (flawed === signed) throw new Error("the signature check was not found");
writeFileSync(join(folder, "flawed.sl"), flawed);
writeFileSync(join(folder, "net.facts"), "topology links link. pki publicKeys, privateKeys. prefix(@n0, 10.0.0.0/8).");

function attackOn(nodes) {
  let state = 1;
  const earlier = (node) => {
    state = (state * 48271) % 2147483647;
    return state % node;
  };
  const edges = Array.from({ length: nodes - 1 }, (_, index) => index + 1).flatMap((node) =>
    [...new Set([earlier(node), earlier(node)])].map((other) => `n${other} n${node}\n`),
  );
  writeFileSync(join(folder, `${nodes}.edges`), edges.join(""));
  const command = vcgen("attack", "flawed.sl", "--facts", "net.facts", "--topology", `${nodes}.edges`);
  return { name: `${nodes} nodes`, command, cwd: folder, status: 1 };
}

printRatios("An attack that is found and shrunk", compare([200, 2000].map(attackOn), { runs: 3, warmups: 0 }));
