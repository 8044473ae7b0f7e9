// The attack search: candidates tried a second, and the gain from two workers.
//
// Method: `vcgen attack --json` on proved programs, where the search finds nothing and so uses its whole budget. A
// candidate is one complete run: a network is built, attacked, played to rest and monitored. The time is that of the
// whole command, start-up included. One and two workers play the very same candidates, which is checked.
import { compare, printRatios, printTable, vcgen } from "./support.js";

const steps = "2000000";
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
