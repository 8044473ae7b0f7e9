import { expect, test } from "vitest";
import { scratch, vcgen } from "../support/cli.ts";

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
