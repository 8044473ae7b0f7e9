import { existsSync, readFileSync, writeFileSync } from "node:fs";
import { join } from "node:path";
import { SaxesParser } from "saxes";
import { expect, test, vi } from "vitest";
import { scratch, vcgen } from "../support/cli.ts";

const files = {
  "flood.sl": `message seen(@node). input relays(@node). input source(@node).
    s seen(@M) :- source(@N), link(@N, M).
    f seen(@M) :- seen(@N), relays(@N), link(@N, M).
    theorem quiet: forall N T, honest(N) /\\ recv(N, seen(@N))@T -> relays(@N)@T.`,
  "flood.facts":
    "parameter Rate = 20, 60, 100. pick S from stubs. source(@S). relays(@_) for Rate percent. measure seen.",
};

const study = ["flood.sl", "--facts", "flood.facts", "--topology", "as-like:50"];

function inFolder(more = {}) {
  const cwd = scratch({ ...files, ...more });
  return {
    cwd,
    run: (...args) => vcgen(["experiment", ...args], { cwd, env: { TMPDIR: cwd } }),
    read: (name) => readFileSync(join(cwd, name), "utf8"),
  };
}

function textsOf(svg) {
  const texts = [];
  const parser = new SaxesParser({ xmlns: true });
  parser.on("text", (text) => texts.push(text));
  parser.write(svg).close();
  return texts;
}

test("the table, the JSON, the CSV and the plot tell of the same trials, with any number of jobs", async () => {
  const { run, read } = inFolder();
  const table = await run(...study, "--trials", "12", "--jobs", "1", "--csv", "out.csv", "-o", "out.svg");
  const { points, trials } = JSON.parse((await run(...study, "--trials", "12", "--jobs", "3", "--json")).stdout);
  expect(points[2]).toEqual({
    parameters: { Rate: 100 },
    trials: 12,
    measures: { seen: { mean: 1, low: 1, high: 1 } },
  });
  const { mean, low, high } = points[0].measures.seen;
  expect(mean).toBeCloseTo(trials.reduce((sum, { shares }) => sum + shares[0][0], 0) / 12, 12);
  expect(table.stdout).toMatch(new RegExp(`\n +20 +${(100 * mean).toFixed(1)}%`));
  expect(read("out.csv")).toContain(`Rate,measure,trials,mean,low,high\n20,seen,12,${mean},${low},${high}\n`);
  expect(textsOf(read("out.svg"))).toEqual(expect.arrayContaining(["Rate (% of nodes)", "seen (% of honest nodes)"]));
});

test("shards merge to the whole study, and to nothing else", async () => {
  const { run, read, cwd } = inFolder();
  const whole = await run(...study, "--trials", "7", "--jobs", "1", "--json");
  await run(...study, "--trials", "7", "--jobs", "1", "--shard", "1/2", "--keep", "1.json");
  writeFileSync(
    join(cwd, "2.json"),
    (await run(...study, "--trials", "7", "--jobs", "1", "--shard", "2/2", "--json")).stdout,
  );
  expect((await run("--merge", "2.json", "1.json", "1.json", "--json")).stdout).toBe(whole.stdout);
  expect((await run("--merge", "1.json")).stderr).toMatch(/lack 3 of 7 trials.*missing: 2, 4, 6$/s);
  await run(...study, "--trials", "2", "--shard", "1/2", "--keep", "1.json");
  expect((await run("--merge", "1.json")).stderr).toContain("lack 3 of 7 trials");

  const before = read("1.json");
  const reseeded = await run(...study, "--seed", "2", "--keep", "1.json");
  expect([reseeded.exitCode, read("1.json")]).toEqual([2, before]);
  expect(reseeded.stderr).toContain("its seed is 1, not 2");
  await run(...study.with(-1, "as-like:50:2"), "--trials", "1", "--keep", "3.json");
  expect((await run("--merge", "1.json", "3.json")).stderr).toContain("3.json is of another study than 1.json");
  writeFileSync(join(cwd, "cut.json"), before.slice(0, -20));
  expect((await run("--merge", "cut.json")).stderr).toContain("cut short");

  writeFileSync(join(cwd, "odd.json"), before.replaceAll('"seen"', '"<b>&"'));
  await run("--merge", "odd.json", "-o", "odd.svg");
  expect(textsOf(read("odd.svg"))).toContain("<b>& (% of honest nodes)");
});

test("an interrupted run keeps its trials, and the next plays only the others", async () => {
  const { run, read, cwd } = inFolder();
  const running = run(...study, "--trials", "1000000000", "--jobs", "1", "--keep", "kept.json");
  await vi.waitUntil(() => existsSync(join(cwd, "kept.json")), { timeout: 50_000 });
  running.kill("SIGINT");
  const { exitCode, stdout, stderr } = await running;
  const kept = JSON.parse(read("kept.json"));
  expect([exitCode, stderr]).toEqual([130, expect.stringContaining("--keep kept.json")]);
  expect(stdout).toContain(`${kept.trials.length.toLocaleString("en-US")} trial`);

  // No run gives this share, so it shows that the trial was not played again.
  kept.trials[0].shares[0][0] = 0.123;
  writeFileSync(join(cwd, "kept.json"), JSON.stringify(kept, undefined, 2));
  const count = kept.trials.length + 2;
  const { trials } = JSON.parse(
    (await run(...study, "--trials", String(count), "--keep", "kept.json", "--json")).stdout,
  );
  expect([trials.length, trials[0].shares[0][0]]).toEqual([count, 0.123]);
});

const calling = {
  "call.sl": "function f_work(int): int. input link(@node, node). w done(@N, f_work(0)) :- x(@N).",
  "call.facts": "pick V from stubs. x(@V). measure done.",
  "as.txt": "1|2|-1\n1|3|-1\n1|4|-1\n",
};
const call = ["call.sl", "--facts", "call.facts", "--topology", "as.txt", "--functions", "f.mjs", "--keep", "k.json"];

test("a trial that ends just after a save is saved, though the next never ends", async () => {
  const { run, read, cwd } = inFolder({
    ...calling,
    "f.mjs": `let calls = 0;
      export const f_work = () => (++calls > 3 && Atomics.wait(new Int32Array(new SharedArrayBuffer(4)), 0, 0), 1);`,
  });
  const running = run(...call, "--jobs", "1");
  const saved = () => existsSync(join(cwd, "k.json")) && JSON.parse(read("k.json")).trials.length;
  await expect
    .poll(saved, { timeout: 50_000 })
    .toBe(3)
    .finally(() => running.kill("SIGKILL"));
  await running;
});

test.each([
  ["f.mjs", "const n = 2; export const f_work = () => n;"],
  ["as.txt", "1|2|0\n1|3|0\n1|4|0\n"],
])("kept trials are not pooled with those of a changed %s", async (name, text) => {
  const { run, cwd } = inFolder({ ...calling, "f.mjs": "const n = 1; export const f_work = () => n;" });
  expect((await run(...call, "--trials", "1")).exitCode).toBe(0);
  writeFileSync(join(cwd, name), text);
  expect(await run(...call, "--trials", "2")).toMatchObject({
    exitCode: 2,
    stderr: expect.stringContaining("another study"),
  });
});

test("a shard with no trial writes no summary, and says so", async () => {
  const { run } = inFolder();
  const empty = await run(...study, "--trials", "2", "--shard", "3/4", "--keep", "3.json", "--csv", "out.csv");
  expect([empty.exitCode, empty.stderr]).toEqual([0, expect.stringContaining("out.csv is not written")]);
  expect((await run("--merge", "3.json", "--csv", "out.csv")).exitCode).toBe(2);
});

test("a trial that does not settle ends the run, and the earlier ones are saved", async () => {
  const { run } = inFolder({
    "up.sl": "input link(@node, node). z up(@N, 0) :- x(@N), y(@N). u up(@N, X + 1) :- up(@N, X).",
    "up.facts": "pick V from nodes. x(@V). y(@_) for 10 percent. measure up.",
  });
  const { exitCode, stderr } = await run(
    "up.sl",
    "--facts",
    "up.facts",
    ...study.slice(3),
    "--max-steps",
    "1000",
    "--jobs",
    "1",
  );
  const [, failed, path] = /in trial (\d+) \(V = .*the relation up grows.*--keep (\S+)/s.exec(stderr);
  expect([exitCode, JSON.parse(readFileSync(path, "utf8")).trials.length]).toEqual([3, failed - 1]);
});

test("--monitor names the claim and the first trial that breaks it", async () => {
  const { exitCode, stdout, stderr } = await inFolder().run(...study, "--trials", "2", "--jobs", "1", "--monitor");
  expect(exitCode).toBe(1);
  expect(stdout).toMatch(/theorem quiet is violated in [34] of 6 runs, first in trial 1 \(Rate = 20, S = /);
  expect(stderr).toMatch(/flood.sl:4:\d+: theorem quiet is violated at node/);
});

test.each([
  [["flood.sl"], "needs a scenario"],
  [[...study.with(2, "none.facts")], "none.facts measures nothing"],
  [[...study.with(-1, "as-like:many")], "as-like:many names no graph"],
  [[...study, "--csv", "flood.facts"], "will not overwrite flood.facts"],
  [[...study, "-o", "logo.svg"], "it is not a plot of an experiment"],
  [[...study, "-o", "plot.png"], "a plot is SVG or HTML"],
  [[...study.with(2, "none.facts"), "--monitor", "-o", "plot.svg"], "nothing to plot"],
  [[...study.with(2, "mean.facts"), "--csv", "out.csv"], "two columns named mean"],
])("%j is refused", async (args, message) => {
  const { exitCode, stderr } = await inFolder({
    "none.facts": "source(@1).",
    "mean.facts": "parameter mean = 1, 2. measure seen.",
    "logo.svg": "<svg/>",
  }).run(...args);
  expect([exitCode, stderr]).toEqual([2, expect.stringContaining(message)]);
});
