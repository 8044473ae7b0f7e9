import { readdirSync, readFileSync, writeFileSync } from "node:fs";
import { join } from "node:path";
import { execa } from "execa";
import { expect, test } from "vitest";
import { root, scratch, vcgen } from "../support/cli.ts";
import { coqc } from "../support/coq.ts";
import { counting, countingProof, regenerate, withProof, withTextBefore } from "../support/proofs.ts";

const fresh = regenerate(counting).output;
const worked = withProof(fresh, "r2", countingProof);

function project(files) {
  const cwd = scratch({ "p.sl": counting, ...files });
  return { cwd, run: (...args) => vcgen(args, { cwd }), read: (name) => readFileSync(join(cwd, name), "utf8") };
}

test("writes to standard output without -o, and over an empty file", async () => {
  const { run, read } = project({ "p.v": "" });
  expect(await run("p.sl")).toMatchObject({ exitCode: 0, stdout: fresh.trimEnd(), stderr: "" });
  await run("p.sl", "-o", "p.v");
  expect(read("p.v")).toBe(fresh);
});

test("a saved proof follows its renamed rule into a new file, which Coq and the check accept", async () => {
  const { cwd, run, read } = project({ "p.v": worked });
  expect(await run("p.sl", "-o", "p.v", "--save-proofs")).toMatchObject({ exitCode: 0, stderr: "" });
  writeFileSync(join(cwd, "p.sl"), counting.replace("r2 ", "grow "));
  const { exitCode, stdout } = await run("p.sl", "-o", "q.v", "--check");
  expect([exitCode, stdout]).toEqual([0, expect.stringMatching(/proved +grow +hand/)]);
  expect(read("q.v")).toContain(countingProof);
  expect(await coqc(["q.v"], cwd)).toMatchObject({ ok: true });
});

test.each([
  [
    "a foreign file",
    { "p.v": "Lemma mine : True. Proof. auto. Qed.\n" },
    /p\.v:1:1: error: this is not a Coq file that vcgen/,
  ],
  [
    "foreign saved proofs",
    { "p.v": worked, "p.proofs.v": "(* mine *)\n" },
    /p\.proofs\.v:1:1: error: this is not a file/,
  ],
  ["a comment that never ends", { "p.v": `${worked}(* ` }, /p\.v:\d+:1: error: this comment never ends/],
  [
    "an axiom",
    { "p.v": withTextBefore(worked, "r2", "Axiom a : False.") },
    /p\.v:\d+:1: error: `Axiom` is not allowed/,
  ],
])("refuses %s, and touches nothing", async (_, files, message) => {
  const { cwd, run, read } = project(files);
  expect(await run("p.sl", "-o", "p.v", "--save-proofs")).toMatchObject({
    exitCode: 2,
    stderr: expect.stringMatching(message),
  });
  expect(readdirSync(cwd).sort()).toEqual(["p.sl", ...Object.keys(files)].sort());
  for (const [name, text] of Object.entries(files)) expect(read(name)).toBe(text);
});

test.each(["p.sl", "p.proofs.v"])("does not write the Coq file to %s", async (name) => {
  const { cwd, run, read } = project({});
  expect((await run("p.sl", "-o", name)).exitCode).toBe(2);
  expect([readdirSync(cwd), read("p.sl")]).toEqual([["p.sl"], counting]);
});

test("--admit alone succeeds, and with --check fails", async () => {
  const { run } = project({});
  expect((await run("p.sl", "-o", "p.v", "--admit")).exitCode).toBe(0);
  expect(await run("p.sl", "-o", "p.v", "--admit", "--check")).toMatchObject({
    exitCode: 1,
    stdout: expect.stringContaining("3 admitted"),
  });
});

test("keeps the proofs of a file saved on Windows", async () => {
  const { run, read } = project({ "p.v": Buffer.from(`\uFEFF${worked.replaceAll("\n", "\r\n")}\r\n`, "utf16le") });
  await run("p.sl", "-o", "p.v");
  expect(read("p.v")).toBe(worked);
});

test("a disk that fills while writing loses nothing", async () => {
  const { cwd, read } = project({ "p.v": `${worked}\n` });
  const limited = ["-c", 'trap "" XFSZ; ulimit -f 2; exec "$@"', "sh", process.execPath, join(root, "dist/cli.js")];
  const { exitCode, stderr } = await execa("sh", [...limited, "p.sl", "-o", "p.v"], { cwd, reject: false });
  expect([exitCode, stderr]).toEqual([2, expect.stringContaining("cannot write p.v")]);
  expect([read("p.v"), readdirSync(cwd).sort()]).toEqual([`${worked}\n`, ["p.sl", "p.v"]]);
});

test("a kill halfway through writing loses nothing", async () => {
  const dies = `const fs = require("node:fs"), write = fs.writeFileSync;
    fs.writeFileSync = (path, text) => { write(path, text.slice(0, 100)); process.kill(process.pid, "SIGKILL"); };`;
  const { cwd, run, read } = project({ "p.v": `${worked}\n`, "dies.cjs": dies });
  const killed = await vcgen(["p.sl", "-o", "p.v"], { cwd, env: { NODE_OPTIONS: "--require ./dies.cjs" } });
  expect([killed.signal, read("p.v")]).toEqual(["SIGKILL", `${worked}\n`]);
  await run("p.sl", "-o", "p.v");
  expect(read("p.v")).toBe(worked);
});

test("--save-proofs replaces a saved proof by an edit of it, but not by Admitted", async () => {
  const { cwd, run, read } = project({ "p.v": worked });
  const saveWith = (from, to) => {
    writeFileSync(join(cwd, "p.v"), read("p.v").replace(from, to));
    return run("p.sl", "-o", "p.v", "--save-proofs");
  };
  await saveWith("(* by hand *)", "(* first *)");
  expect(await saveWith("(* first *)", "(* second *)")).toMatchObject({ exitCode: 0, stderr: "" });
  expect((await saveWith("(* second *) sandlog.\nQed.", "Admitted.")).exitCode).toBe(2);
  expect(read("p.proofs.v")).toContain("(* second *)");
});
