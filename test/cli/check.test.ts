import { chmodSync, readdirSync, readFileSync } from "node:fs";
import { join } from "node:path";
import { SaxesParser } from "saxes";
import { expect, test, vi } from "vitest";
import { requireCoq } from "../../src/prove/coq/installation.ts";
import { scratch, vcgen } from "../support/cli.ts";
import { counting } from "../support/proofs.ts";

test("checks several files of any name, as JSON and JUnit, and leaves nothing behind", async () => {
  const [good, bad] = ["1 my-protocol.v2.sl", 'a <"b"> & c.sl'];
  const saved = "Lemma r1 : _. Proof. intros. sandlog. Qed.";
  const cwd = scratch({
    [good]: counting,
    "1 my-protocol.v2.proofs.v": saved,
    [bad]: counting.replace("X + 1", "X - 1"),
  });
  const TMPDIR = scratch();
  const { exitCode, stdout, stderr } = await vcgen(["check", good, bad, "--json", "--junit", "out.xml"], {
    cwd,
    env: { TMPDIR },
  });
  const verdicts = (...rows) => rows.map(([name, status, by = "auto"]) => ({ name, status, by }));
  const { programs } = JSON.parse(stdout);
  expect(programs[1].obligations[1].diagnosis).toMatchObject({ kind: "false" });
  expect(JSON.parse(stdout, (key, value) => (key === "diagnosis" ? undefined : value))).toEqual({
    ok: false,
    programs: [
      {
        file: good,
        assumptions: [],
        obligations: verdicts(["r1", "proved", "hand"], ["r2", "proved"], ["large", "proved"]),
      },
      { file: bad, assumptions: [], obligations: verdicts(["r1", "proved"], ["r2", "open"], ["large", "conditional"]) },
    ],
  });
  expect([exitCode, stderr]).toEqual([1, expect.stringContaining(`vcgen attack '${bad}'`)]);
  expect([readdirSync(cwd).length, readdirSync(TMPDIR)]).toEqual([4, []]);

  const tags = [];
  const parser = new SaxesParser();
  parser.on("opentag", (tag) => tags.push(tag));
  parser.write(readFileSync(join(cwd, "out.xml"), "utf8")).close();
  const attributesOf = (name) => tags.filter((tag) => tag.name === name).map(({ attributes }) => attributes);
  expect(attributesOf("testsuite")).toMatchObject([{ failures: "0" }, { name: bad, tests: "3", failures: "2" }]);
  expect(attributesOf("testcase")[0]).toMatchObject({
    classname: "1 my-protocol_v2",
    time: expect.stringMatching(/^\d+\.\d+$/),
  });
  expect(readFileSync(join(cwd, "out.xml"), "utf8")).toContain("the claim is false");
  expect(attributesOf("failure").map(({ type }) => type)).toEqual(["open", "conditional"]);
});

test("reports the errors of every file before it proves anything", async () => {
  const { exitCode, stderr } = await vcgen(["check", "a.sl", "b.sl"], { cwd: scratch({ "a.sl": "p(@N) :-" }) });
  expect([exitCode, stderr]).toEqual([2, expect.stringMatching(/a\.sl:1:.*cannot read b\.sl/s)]);
});

test.each([
  ["--timeout", "0"],
  ["--timeout", "soon"],
  ["--jobs", "0"],
  ["--junit", "p.sl"],
])("refuses %s %s", async (...flag) => {
  expect((await vcgen(["check", "p.sl", ...flag], { cwd: scratch({ "p.sl": counting }) })).exitCode).toBe(2);
});

function checkWithPrograms(scripts) {
  const files = Object.entries(scripts).map(([name, script]) => [name, `#!/bin/sh\n${script}\n`]);
  const cwd = scratch({ "p.sl": counting, ...Object.fromEntries(files) });
  for (const [name] of files) chmodSync(join(cwd, name), 0o755);
  return vcgen(["check", "p.sl"], { cwd, env: { PATH: cwd } });
}

test("without Coq, says how to install it", async () => {
  expect(await checkWithPrograms({})).toMatchObject({
    exitCode: 3,
    stderr: expect.stringContaining("apt-get install coq"),
  });
});

test("without Coq's standard library, says so and how to install it", async () => {
  const { command, args } = requireCoq("repl");
  const coqtop = `PATH='${process.env.PATH}' exec '${command}' ${args.join(" ")} -boot -noinit "$@"`;
  const { exitCode, stderr } = await checkWithPrograms({ coqc: "exit 1", coqtop });
  expect(exitCode).toBe(3);
  expect(stderr).toMatch(/cannot find its standard library.*libcoq-stdlib/s);
});

test("a Coq that exits happily has proved nothing", async () => {
  expect(await checkWithPrograms({ coqc: "exit 0", coqtop: "exit 0" })).toMatchObject({ exitCode: 3, stdout: "" });
});

test("uses rocq where there is no coqc", async () => {
  const { command, args } = requireCoq("repl");
  const rocq = `[ "$1" = repl ] && shift && PATH='${process.env.PATH}' exec '${command}' ${args.join(" ")} "$@"`;
  expect((await checkWithPrograms({ rocq })).exitCode).toBe(0);
});

test("an interrupt stops Coq and removes its folder", async () => {
  const TMPDIR = scratch();
  const running = vcgen(["check", "p.sl"], { cwd: scratch({ "p.sl": counting }), env: { TMPDIR } });
  await vi.waitUntil(() => readdirSync(TMPDIR).length > 0, { timeout: 60_000, interval: 10 });
  running.kill("SIGINT");
  expect([(await running).exitCode, readdirSync(TMPDIR)]).toEqual([130, []]);
});
