import { cpSync, readdirSync, readFileSync } from "node:fs";
import { join } from "node:path";
import { execa } from "execa";
import { expect, test } from "vitest";
import { commands } from "../../src/cli/commands.ts";
import { generate } from "../../src/index.ts";
import { root, scratch, vcgen } from "../support/cli.ts";

test.each([
  [["chek", "p.sl"], "did you mean 'check'?"],
  [["prove", "p.sl"], "`vcgen --help` lists the commands"],
])("%j is reported as a mistyped command", async (args, hint) => {
  const { exitCode, stderr } = await vcgen(args, { cwd: scratch({ "p.sl": "a(@N) :- b(@N)." }) });
  expect(exitCode).toBe(2);
  expect(stderr).toContain(`there is no command or file named ${args[0]}`);
  expect(stderr).toContain(hint);
});

test("a program's file may be named almost like a command", async () => {
  const { exitCode, stdout } = await vcgen(["chek"], { cwd: scratch({ chek: "r1 a(@N) :- b(@N)." }) });
  expect(exitCode).toBe(0);
  expect(stdout).toContain("Lemma r1");
});

test("a Node for which no compiled code was saved writes the same Coq", async () => {
  const cwd = scratch({ "package.json": '{ "type": "module" }', "p.sl": 'r a(@N, "é“") :- b(@N).' });
  const isSaved = (path) => path.endsWith(".cache");
  expect(readdirSync(join(root, "dist")).filter(isSaved)).toHaveLength(1);
  cpSync(join(root, "dist"), join(cwd, "dist"), { recursive: true, filter: (path) => !isSaved(path) });
  const { stdout } = await execa(process.execPath, ["dist/cli.js", "p.sl"], { cwd, stripFinalNewline: false });
  expect(stdout).toBe(generate({ text: readFileSync(join(cwd, "p.sl"), "utf8"), path: "p.sl" }));
});

test("--version and --help answer", async () => {
  const { version } = JSON.parse(readFileSync(join(root, "package.json"), "utf8"));
  const [long, short, help] = await Promise.all(["--version", "-V", "--help"].map((flag) => vcgen([flag])));
  expect([long.stdout, short.stdout]).toEqual([version, version]);
  for (const name of Object.keys(commands)) expect(help.stdout).toContain(`\n  ${name} `);
});
