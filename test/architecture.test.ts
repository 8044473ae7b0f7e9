import { readdirSync, readFileSync } from "node:fs";
import { dirname, join, relative, sep } from "node:path";
import { expect, test } from "vitest";
import { root } from "./support/cli.ts";

const source = join(root, "src");

const ground = ["source", "net", "core"];
const running = ["run/engine", "run/scenario", "run/topology", "run/trace", "run/monitor", "run"];

/** What each part may import. The edges (`api`, `cli`, and the files at the top) may import any of these. */
const layers = {
  source: [],
  net: ["source"],
  core: ["source", "net"],
  dataplane: ["source", "net"],
  "frontend/syntax": ["source"],
  "frontend/rapidnet": [...ground, "frontend/syntax"],
  "frontend/analysis": [...ground, "frontend/syntax"],
  frontend: [...ground, "frontend/syntax", "frontend/rapidnet", "frontend/analysis"],
  "prove/logic": ground,
  "prove/coq": [...ground, "prove/logic", "run/trace"],
  "run/trace": ground,
  "run/monitor": [...ground, "run/trace"],
  "run/topology": ground,
  "run/scenario": [...ground, "dataplane", "frontend/syntax", "run/topology"],
  "run/engine": [...ground, "dataplane", "run/scenario", "run/trace"],
  "run/host": [...ground, "run/engine", "run/trace"],
  run: [...ground, ...running],
  attack: [...ground, "frontend/syntax", ...running],
  experiment: [...ground, ...running],
  infer: [...ground, "frontend", "frontend/syntax", "frontend/analysis", "prove/coq", "attack"],
  verify: [...ground, "frontend", "frontend/syntax", "prove/coq", ...running, "attack", "infer"],
  live: [...ground, "prove/coq", "verify"],
  lsp: [
    ...ground,
    "frontend",
    "frontend/rapidnet",
    "frontend/syntax",
    "frontend/analysis",
    "live",
    "run/scenario",
    "run/topology",
  ],
  report: [...ground, "run/trace", "run/monitor"],
};

function partOf(path) {
  const [first, second] = path.split(sep);
  return `${first}/${second}` in layers ? `${first}/${second}` : first;
}

const files = readdirSync(source, { recursive: true })
  .filter((path) => path.endsWith(".ts"))
  .map((path) => ({ path, folder: partOf(path), text: readFileSync(join(source, path), "utf8") }));

function importsOf({ path, text }) {
  return [...text.matchAll(/(?:from |import\()"(\.[^"]+)"/g)]
    .map(([, target]) => relative(source, join(source, dirname(path), target)))
    .filter((target) => !target.startsWith(".."));
}

test("imports flow one way", () => {
  const allowed = (from, to) => from === to || (from in layers ? layers[from].includes(to) : to !== "cli");
  const wrong = files.flatMap((file) =>
    importsOf(file)
      .filter((target) => !allowed(file.folder, partOf(target)))
      .map((target) => `${file.path} imports ${target}`),
  );
  expect(files.flatMap(importsOf).map(partOf)).toContain("core");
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
