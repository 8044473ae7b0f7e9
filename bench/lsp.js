// How soon the language server answers: errors after a keystroke in SCION, beside starting Node; and verdicts after an
// edit to one rule of S-BGP, beside a full check of the edited file. Rivals take turns; medians.
import { readFileSync } from "node:fs";
import { cpus } from "node:os";
import { join } from "node:path";
import { startServer } from "./lsp/client.js";
import { measure, median, printTable, root, scratch, vcgen } from "./support.js";

const cwd = scratch();
const runs = Number(process.env.BENCH_RUNS ?? 3);
const server = await startServer();

/** Opens a copy of an example. */
function open(name) {
  return { original: readFileSync(join(root, "programs", name), "utf8"), ...server.open(join(cwd, name)) };
}

const rows = [];
function report(what, rival, pairs) {
  const [ours, theirs] = [0, 1].map((side) => median(pairs.map((pair) => pair[side])));
  rows.push([what, ours.toFixed(3), rival, theirs.toFixed(3), (ours / theirs).toFixed(2)]);
}

const scion = open("scion.sl");
await scion.edit(scion.original);
const keystrokes = [];
for (let typed = "x"; typed.length <= 20; typed += "x") {
  const { seconds, marks } = await scion.edit(scion.original.replace(":-", `:- ${typed} `));
  if (marks.length === 0) throw new Error("the server missed an error");
  keystrokes.push([seconds, measure({ command: [process.execPath, "-e", "0"] }).seconds]);
}
report("errors after a keystroke in SCION", "node -e 0", keystrokes);

const sbgp = open("sbgp.sl");
const verdictsIn = (marks) => marks.flatMap(({ data, code }) => (data ? `${data.obligation} ${code}` : []));
const isSettled = (marks) =>
  marks.some(({ code }) => code === "proved") && marks.every(({ code }) => code !== "pending");
const showsAttack = (marks) => marks.some(({ message }) => message.includes("the claim is false"));
await sbgp.edit(sbgp.original, { save: true, done: isSettled });

/** Each edit is new to the server, and its verdicts must be those of the full check. */
async function race(change, status = 0) {
  const text = change(sbgp.original);
  if (text === sbgp.original) throw new Error("the edit no longer fits sbgp.sl");
  const start = performance.now();
  let untilAttack;
  const done = (marks) => {
    if (showsAttack(marks)) untilAttack ??= (performance.now() - start) / 1e3;
    return isSettled(marks) && (status === 0 || showsAttack(marks.filter(({ code }) => code === "conditional")));
  };
  const { seconds, marks } = await sbgp.edit(text, { save: true, done });
  const full = measure({ command: vcgen("check", "sbgp.sl", "--json"), cwd, status });
  const expected = JSON.parse(full.stdout).programs[0].obligations.map(({ name, status }) => `${name} ${status}`);
  if (verdictsIn(marks).join() !== expected.join())
    throw new Error("the server's verdicts differ from a fresh check's");
  return [seconds, full.seconds, untilAttack];
}

const all = [];
for (const label of sbgp.original.match(/^r\d+/gm)) {
  const pairs = [];
  for (let run = 0; run < runs; run++)
    pairs.push(await race((text) => text.replace(new RegExp(`^(${label} [^.]*)\\.`, "m"), `$1, ${run} < 100.`)));
  report(`verdicts after a test is added to ${label} of S-BGP`, "vcgen check", pairs);
  all.push(...pairs);
}
report("verdicts, over all those edits", "vcgen check", all);
const broken = [];
for (let run = 0; run < runs; run++)
  broken.push(await race((text) => text.replace(/f_verify\(.*\) == 1/, `${run} < 100`), 1));
report(
  "an attack after r4 loses its signature check",
  "vcgen check",
  broken.map(([, full, untilAttack]) => [untilAttack, full]),
);
report("all verdicts and diagnoses after that edit", "vcgen check", broken);

console.log(`The language server (${cpus().length} x ${cpus()[0]?.model}, Node ${process.versions.node})\n`);
printTable([["", "seconds", "beside", "seconds", "ratio"], ...rows]);
await server.stop();
