import { readdirSync, readFileSync } from "node:fs";
import { dirname, join, relative, sep } from "node:path";
import { expect, test } from "vitest";
import { root } from "./support/cli.ts";

const source = join(root, "src");

/** What each folder may import. The edges (`api`, `cli`, and the files at the top) may import any of these. */
const layers = {
  source: [],
  dataplane: ["source"],
  syntax: ["source"],
  core: ["source", "dataplane"],
  rapidnet: ["source", "syntax", "core"],
  analysis: ["source", "dataplane", "syntax", "core"],
  logic: ["source", "core"],
  trace: ["source", "dataplane", "core"],
  coq: ["source", "dataplane", "core", "logic", "trace"],
  engine: ["source", "dataplane", "syntax", "core", "trace"],
  monitor: ["source", "dataplane", "core", "trace"],
  attack: ["source", "dataplane", "syntax", "core", "trace", "engine", "monitor"],
  report: ["source", "core", "trace", "monitor"],
};

const files = readdirSync(source, { recursive: true })
  .filter((path) => path.endsWith(".ts"))
  .map((path) => ({ path, folder: path.split(sep)[0], text: readFileSync(join(source, path), "utf8") }));

function importedFolders({ path, text }) {
  const targets = [...text.matchAll(/(?:from |import\()"(\.[^"]+)"/g)].map(([, target]) =>
    join(source, dirname(path), target),
  );
  return targets.map((target) => relative(source, target).split(sep)[0]).filter((folder) => folder !== "..");
}

test("imports flow one way", () => {
  const allowed = (from, to) => from === to || (from in layers ? layers[from].includes(to) : to !== "cli");
  const wrong = files.flatMap((file) =>
    importedFolders(file)
      .filter((folder) => !allowed(file.folder, folder))
      .map((folder) => `${file.path} imports ${folder}`),
  );
  expect(files.flatMap(importedFolders)).toContain("core");
  expect(wrong).toEqual([]);
});

test("only the command line prints or exits", () => {
  const loud = files.filter(
    ({ folder, text }) => folder !== "cli" && /console\.|process\.(exit|stdout|stderr)/.test(text),
  );
  expect(loud.map(({ path }) => path)).toEqual([]);
});

test("the Coq library and the case studies take nothing on trust", () => {
  const trusting = ["coq", "programs"].flatMap((folder) =>
    readdirSync(join(root, folder), { recursive: true })
      .filter((path) => path.endsWith(".v"))
      .filter((path) =>
        /\b(Admitted|admit|Axioms?|Parameters?|Conjecture)\b/.test(readFileSync(join(root, folder, path), "utf8")),
      ),
  );
  expect(trusting).toEqual([]);
});
