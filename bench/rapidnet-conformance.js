// node bench/rapidnet-conformance.js REPOSITORY
//
// For each .olg file under REPOSITORY (a checkout of netdb2017/rapidnet_v1.0, or any other folder), generates the Coq
// file, plain and with --certified, and compiles both with coqc. A file passes if both compile, or if vcgen refuses it
// with an error that has a position; that error is printed, for the reader to judge. Anything else fails the command.
import { spawnSync } from "node:child_process";
import { readdirSync } from "node:fs";
import { join } from "node:path";
import { printTable, scratch, vcgen } from "./support.js";

const [repository] = process.argv.slice(2);
if (repository === undefined) {
  console.error("usage: node bench/rapidnet-conformance.js REPOSITORY");
  process.exit(2);
}

function run([command, ...args], cwd) {
  const { status, stderr, error } = spawnSync(command, args, { cwd, encoding: "utf8", timeout: 600_000 });
  return { status, stderr: error?.message ?? stderr };
}

const folder = scratch();

function judge(path) {
  let warnings = 0;
  for (const [name, ...flags] of [["Plain.v"], ["Certified.v", "--certified"]]) {
    const generated = run(vcgen(path, "-o", join(folder, name), ...flags));
    warnings = generated.stderr.match(/^.+:\d+:\d+: warning: /gm)?.length ?? 0;
    const refusal = /^.+:\d+:\d+: error: .*/m.exec(generated.stderr)?.[0];
    if (generated.status === 2 && refusal) return { verdict: "broken", warnings, detail: refusal };
    const { status, stderr } = generated.status === 0 ? run(["coqc", name], folder) : generated;
    if (status !== 0) return { verdict: "FAILED", warnings, detail: `${path} (${name}): ${stderr}` };
  }
  return { verdict: "compiles", warnings };
}

const files = readdirSync(repository, { recursive: true }).filter((file) => file.endsWith(".olg"));
const results = files.sort().map((file) => ({ file, ...judge(join(repository, file)) }));
printTable([
  ["file", "verdict", "warnings"],
  ...results.map(({ file, verdict, warnings }) => [file, verdict, warnings]),
]);
for (const { detail } of results) if (detail) console.log(`\n${detail}`);
const count = (wanted) => results.filter(({ verdict }) => verdict === wanted).length;
console.log(
  `\n${files.length} files: ${count("compiles")} compile, ${count("broken")} broken, ${count("FAILED")} failed`,
);
process.exitCode = files.length > 0 && count("FAILED") === 0 ? 0 : 1;
