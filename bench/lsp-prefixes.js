// Types every example into one language server, a character at a time, and asks an editor's questions after each. Every
// prefix that ends a clause and has no error is saved, so proofs keep being started and cancelled. It fails if the server
// reports an error, stops answering, or leaves a Coq behind. The tests try a sample of the same prefixes.
//
//   node bench/lsp-prefixes.js [PATTERN]
import { execFileSync } from "node:child_process";
import { cpSync, readdirSync, readFileSync, writeFileSync } from "node:fs";
import { join } from "node:path";
import { startServer } from "./lsp/client.js";
import { root, scratch } from "./support.js";

const folder = scratch();
cpSync(join(root, "programs"), folder, { recursive: true });
const wanted = new RegExp(process.argv[2] ?? "");
const names = readdirSync(folder, { recursive: true }).filter(
  (name) => /\.(sl|olg|facts)$/.test(name) && wanted.test(name),
);
const server = await startServer();

/** The Coq processes that run now, each with its parent. */
function coqs() {
  const lines = execFileSync("ps", ["-eo", "pid=,ppid=,comm="], { encoding: "utf8" }).trim().split("\n");
  return lines.map((line) => line.trim().split(/\s+/)).filter(([, , name]) => /coq|rocq/.test(name));
}

const started = new Set();
let [prefixes, saves] = [0, 0];
for (const name of names) {
  const path = join(folder, name);
  const whole = readFileSync(path, "utf8");
  const file = server.open(path);
  for (let length = 0; length <= whole.length; length++, prefixes++) {
    const text = whole.slice(0, length);
    const lines = text.split("\n");
    const position = { line: lines.length - 1, character: lines.at(-1).length };
    const watchdog = setTimeout(() => {
      throw new Error(`no answer after ${length} characters of ${name}`);
    }, 60_000);
    const { marks } = await file.edit(text);
    const isClean = marks.every(({ severity }) => severity !== 1);
    if (marks.some(({ range }) => range.end.line > position.line)) throw new Error(`a mark lies outside ${name}`);
    if (length === whole.length && !isClean) throw new Error(`${name} has an error`);
    if (isClean && text.endsWith(".") && !lines.at(-1).includes("//")) {
      file.store(text);
      saves++;
      for (const [pid, parent] of coqs()) if (Number(parent) === server.pid) started.add(pid);
    }
    await Promise.all([
      ...["hover", "definition", "completion"].map((method) => file.ask(method, { position })),
      ...["documentSymbol", "codeLens"].map((method) => file.ask(method)),
      file.ask("codeAction", { range: { start: position, end: position }, context: { diagnostics: [] } }),
    ]);
    clearTimeout(watchdog);
  }
  file.close();
  writeFileSync(path, whole);
  console.log(`${name}: ${whole.length + 1} prefixes`);
}

const status = await server.stop();
const left = coqs().filter(([pid]) => started.has(pid));
console.log(
  `${prefixes} prefixes of ${names.length} files, ${saves} saved; ${started.size} Coq seen, ${left.length} left`,
);
process.exitCode = status === 0 && left.length === 0 ? 0 : 1;
