// How soon the language server answers: errors after a keystroke in SCION, beside starting Node; and verdicts after an
// edit to one rule of S-BGP, beside a full check of the edited file. Rivals take turns; medians.
import { spawn } from "node:child_process";
import { readFileSync, writeFileSync } from "node:fs";
import { cpus } from "node:os";
import { join } from "node:path";
import { pathToFileURL } from "node:url";
import { createProtocolConnection } from "vscode-languageserver/node";
import { measure, median, printTable, root, scratch, vcgen } from "./support.js";

// Node reads these certificates as it starts, which would flatter us.
delete process.env.NODE_EXTRA_CA_CERTS;

const cwd = scratch();
const runs = Number(process.env.BENCH_RUNS ?? 3);
const [node, ...args] = vcgen("lsp");
const child = spawn(node, args, { stdio: ["pipe", "pipe", "inherit"] });
const server = createProtocolConnection(child.stdout, child.stdin);
let onMarks = () => {};
server.onNotification("textDocument/publishDiagnostics", (marks) => onMarks(marks));
server.listen();
await server.sendRequest("initialize", { processId: process.pid, rootUri: null, capabilities: {} });

/** Opens a copy of an example. What it gives puts a new text there, and times the wait for marks that are `done`. */
function open(name) {
  const original = readFileSync(join(root, "programs", name), "utf8");
  const uri = pathToFileURL(join(cwd, name)).href;
  let version = 0;
  server.sendNotification("textDocument/didOpen", { textDocument: { uri, languageId: "sandlog", version, text: "" } });
  const edit = (text, { save = false, done = () => true } = {}) =>
    new Promise((resolve) => {
      const [textDocument, start] = [{ uri, version: ++version }, performance.now()];
      onMarks = (marks) => {
        if (marks.uri === uri && marks.version === version && done(marks.diagnostics))
          resolve({ seconds: (performance.now() - start) / 1e3, marks: marks.diagnostics });
      };
      server.sendNotification("textDocument/didChange", { textDocument, contentChanges: [{ text }] });
      if (!save) return;
      writeFileSync(join(cwd, name), text);
      server.sendNotification("textDocument/didSave", { textDocument });
    });
  return { original, edit };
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
  keystrokes.push([seconds, measure({ command: [node, "-e", "0"] }).seconds]);
}
report("errors after a keystroke in SCION", "node -e 0", keystrokes);

const sbgp = open("sbgp.sl");
const verdictsIn = (marks) => marks.flatMap(({ data, code }) => (data ? `${data.obligation} ${code}` : []));
const isSettled = (marks) =>
  marks.some(({ code }) => code === "proved") && marks.every(({ code }) => code !== "pending");
const isDiagnosed = (marks) => isSettled(marks) && marks.some(({ message }) => message.includes("the claim is false"));
await sbgp.edit(sbgp.original, { save: true, done: isSettled });

/** Each edit is new to the server, and its verdicts must be those of the full check. */
async function race(change, status = 0) {
  const text = change(sbgp.original);
  if (text === sbgp.original) throw new Error("the edit no longer fits sbgp.sl");
  const { seconds, marks } = await sbgp.edit(text, { save: true, done: status === 0 ? isSettled : isDiagnosed });
  const full = measure({ command: vcgen("check", "sbgp.sl", "--json"), cwd, status });
  const expected = JSON.parse(full.stdout).programs[0].obligations.map(({ name, status }) => `${name} ${status}`);
  if (verdictsIn(marks).join() !== expected.join())
    throw new Error("the server's verdicts differ from a fresh check's");
  return [seconds, full.seconds];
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
report("verdicts and an attack after r4 loses its signature check", "vcgen check", [
  await race((text) => text.replace(/, f_verify\(.*\) == 1/, ""), 1),
]);

console.log(`The language server (${cpus().length} x ${cpus()[0]?.model}, Node ${process.versions.node})\n`);
printTable([["", "seconds", "beside", "seconds", "ratio"], ...rows]);
await server.sendRequest("shutdown");
server.sendNotification("exit");
