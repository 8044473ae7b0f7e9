// Inference on the small protocols of test/infer/protocols, and on the case studies with their invariants deleted.
//
//   node bench/infer.js [PART...] [NAME...]
//
// proofs   `vcgen infer` on each protocol, its CPU time taken once, beside a coqc that only loads the standard library
// files    the same, and then plain `vcgen check` and plain coqc on what it wrote
// twins    `vcgen check --infer` on each protocol's false twin, which its comment describes
// weak     `vcgen check` with the first inferred invariant taken out, and again with the suggestion put in
// studies  `vcgen check --infer` on S-BGP, forwarding and SCION
import { existsSync, readdirSync, readFileSync, writeFileSync } from "node:fs";
import { basename, join } from "node:path";
import { measure, median, printTable, root, scratch, vcgen } from "./support.js";

const allParts = ["proofs", "files", "twins", "weak", "studies"];
const asked = process.argv.slice(2);
const parts = asked.some((word) => allParts.includes(word))
  ? allParts.filter((part) => asked.includes(part))
  : allParts;
const names = asked.filter((word) => !allParts.includes(word));
const cwd = scratch();
const invariant = /^invariant .*(\n +.*)*\n/m;
writeFileSync(join(cwd, "Loads.v"), "From Coq Require Import List ZArith Lia String.\n");

/** None if the command does not exit with `status`. */
function attempt(command, status = 0) {
  try {
    return measure({ command, cwd, status });
  } catch {
    return undefined;
  }
}

function timed(command) {
  const bare = measure({ command: ["coqc", "Loads.v"], cwd });
  const run = attempt(command);
  return run && run.cpuSeconds / bare.cpuSeconds;
}

function diagnosesOf(text, ...flags) {
  writeFileSync(join(cwd, "broken.sl"), text);
  const run = attempt(vcgen("check", "broken.sl", "--json", ...flags), 1);
  return run && JSON.parse(run.stdout).programs[0].obligations.flatMap(({ diagnosis }) => diagnosis ?? []);
}

function twinOf(text) {
  const [comment, before, after] = /^\/\/ false twin: `(.*)` => `(.*)`\n/m.exec(text);
  const diagnoses = diagnosesOf(
    text.replace(comment, "").replace(before, () => after),
    "--infer",
  );
  return diagnoses === undefined ? "NOT REFUSED" : diagnoses.some(({ kind }) => kind === "false") ? "false" : "open";
}

function weakened(text) {
  const [diagnosis] = diagnosesOf(text.replace(invariant, "")) ?? [];
  if (diagnosis?.kind !== "too-weak" || !diagnosis.suggestion) return diagnosis?.kind ?? "no diagnosis";
  writeFileSync(
    join(cwd, "repaired.sl"),
    text.replace(invariant, () => `${diagnosis.suggestion}\n`),
  );
  return attempt(vcgen("check", "repaired.sl")) ? "repaired" : "not repaired";
}

function tryProtocol(path) {
  const name = basename(path, ".sl");
  const output = `${name.replaceAll("-", "_")}.sl`;
  const needsProof = parts.some((part) => part !== "twins" && part !== "studies");
  const ratio = needsProof ? timed(vcgen("infer", path, "-o", output)) : undefined;
  const isProved = existsSync(join(cwd, output));
  const commands = [
    vcgen("check", output),
    vcgen(output, "-o", `${output.slice(0, -2)}v`),
    ["coqc", `${output.slice(0, -2)}v`],
  ];
  const row = {
    name,
    ratio,
    files:
      parts.includes("files") && isProved
        ? commands.every((command) => attempt(command))
          ? "accepted"
          : "REFUSED"
        : "",
    twin: parts.includes("twins") ? twinOf(readFileSync(path, "utf8")) : "",
    weak: parts.includes("weak") && isProved ? weakened(readFileSync(join(cwd, output), "utf8")) : "",
  };
  console.error(name, ratio?.toFixed(1) ?? (needsProof ? "not proved" : ""), row.files, row.twin, row.weak);
  return row;
}

const isAsked = (path) => names.length === 0 || names.includes(basename(path, ".sl"));
const folders = {
  "written with the method": "test/infer/protocols",
  "written later, then tuned on": "test/infer/protocols/later",
  "written last": "test/infer/protocols/unseen",
};
if (parts.some((part) => part !== "studies")) {
  const summary = Object.entries(folders).map(([title, folder]) => {
    const files = readdirSync(join(root, folder)).filter((file) => file.endsWith(".sl") && isAsked(file));
    const rows = files.map((file) => tryProtocol(join(root, folder, file)));
    const ratios = rows.flatMap(({ ratio }) => ratio ?? []);
    const count = (field, value) =>
      rows.some((row) => row[field]) ? rows.filter((row) => row[field] === value).length : "";
    const proofs =
      ratios.length > 0 ? [ratios.length, median(ratios).toFixed(1), Math.max(...ratios).toFixed(1)] : ["", "", ""];
    return [
      title,
      rows.length,
      ...proofs,
      count("files", "accepted"),
      count("twin", "false"),
      count("weak", "repaired"),
    ];
  });
  printTable([
    ["Protocols", "count", "proved", "median ratio", "worst", "accepted", "twins shown false", "repaired"],
    ...summary,
  ]);
}

for (const name of parts.includes("studies") ? ["sbgp", "forwarding", "scion"].filter(isAsked) : []) {
  const text = readFileSync(join(root, `programs/${name}.sl`), "utf8");
  writeFileSync(join(cwd, "study.sl"), text.replace(/^(stage|invariant) .*(\n +.*)*\n/gm, ""));
  const ratio = timed(vcgen("check", "--infer", "study.sl"));
  console.log(`${name}: ${ratio === undefined ? "not proved" : `proved in ${ratio.toFixed(1)} times a bare coqc`}`);
}
