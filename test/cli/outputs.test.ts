// What the one writer of outputs does with what stands at the path, and what reaches the terminal.
import { existsSync, lstatSync, readdirSync, readFileSync, symlinkSync } from "node:fs";
import { join } from "node:path";
import { execa } from "execa";
import { expect, test } from "vitest";
import { root, scratch, vcgen } from "../support/cli.ts";

const files = {
  "p.sl": 'function f(int): int. input a(@node, string). b(@N, f(1)) :- a(@N, "late").',
  "good.facts": 'a(@n, "\\u009b2J").',
  "bad.facts": 'at 5: a(@n, "late").',
};

const run = (cwd, ...more) => vcgen(["run", "p.sl", ...more], { cwd });

test("a file of another kind is refused, also behind a link", async () => {
  const proofs = "Lemma mine : True. Proof. exact I. Qed.";
  const cwd = scratch({ ...files, "p.proofs.v": proofs });
  symlinkSync("p.proofs.v", join(cwd, "link"));
  const { exitCode, stderr } = await run(cwd, "--facts", "good.facts", "--trace", "link");
  expect([exitCode, stderr]).toEqual([2, expect.stringContaining("it is not a trace")]);
  expect(readFileSync(join(cwd, "p.proofs.v"), "utf8")).toBe(proofs);
});

test("a dangling link is followed, and a run that fails leaves the old trace", async () => {
  const cwd = scratch(files);
  symlinkSync("real.jsonl", join(cwd, "link"));
  expect((await run(cwd, "--facts", "good.facts", "--trace", "link")).exitCode).toBe(0);
  const [old, listing] = [readFileSync(join(cwd, "real.jsonl"), "utf8"), readdirSync(cwd)];
  expect((await run(cwd, "--facts", "bad.facts", "--trace", "link")).exitCode).toBe(2);
  expect([readFileSync(join(cwd, "real.jsonl"), "utf8"), readdirSync(cwd)]).toEqual([old, listing]);
  expect(lstatSync(join(cwd, "link")).isSymbolicLink()).toBe(true);
});

test("a missing folder is refused before the work, and a pipe is written to", async () => {
  const cwd = scratch(files);
  const refused = await run(cwd, "--facts", "bad.facts", "--trace", "missing/t.jsonl");
  expect([refused.stderr, existsSync(join(cwd, "missing"))]).toEqual([expect.stringContaining("cannot write"), false]);
  const piped = ['"$0" "$1" compile p.sl -o /dev/stdout | cat', process.execPath, join(root, "dist/cli.js")];
  expect((await execa("sh", ["-c", ...piped], { cwd })).stdout).toContain("createNode");
});

test("no control character of a row or a file's name reaches the terminal", async () => {
  const cwd = scratch({ ...files, "\x1b[2J.facts": "a(" });
  const shown = await run(cwd, "--facts", "good.facts", "--show", "a");
  const named = await run(cwd, "--facts", "\x1b[2J.facts");
  expect([shown.stdout, named.stderr]).toEqual([
    expect.stringContaining('"\\u009b2J"'),
    expect.stringContaining("[2J.facts:1"),
  ]);
  expect(shown.stdout + named.stderr).not.toMatch(/[^\P{Cc}\n]/u);
});
