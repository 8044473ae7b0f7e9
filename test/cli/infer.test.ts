import { existsSync, readFileSync } from "node:fs";
import { join } from "node:path";
import { execa } from "execa";
import { expect, test } from "vitest";
import { falseTwinOf, protocol } from "../infer/support.ts";
import { root, scratch, vcgen } from "../support/cli.ts";

test("S-BGP is proved from its theorems alone, keeps its text, and plain coqc accepts the result", async () => {
  const bare = readFileSync(join(root, "programs/sbgp.sl"), "utf8").replace(/^(stage|invariant) .*(\n +.*)*\n/gm, "");
  const cwd = scratch({ "bare.sl": bare });
  const { exitCode, stderr } = await vcgen(["infer", "bare.sl", "-o", "full.sl"], { cwd });
  expect(stderr).toMatch(/ok: \d+ invariants added, assuming A_sig, that no facts are given to route, /);
  expect(exitCode).toBe(0);
  const full = readFileSync(join(cwd, "full.sl"), "utf8");
  expect(full.replace(/^(stage|invariant) .*(\n +.*)*\n/gm, "").replace(/\n+/g, "\n")).toBe(bare.replace(/\n+/g, "\n"));
  expect((await vcgen(["full.sl", "-o", "full.v"], { cwd })).exitCode).toBe(0);
  await execa("coqc", ["full.v"], { cwd });
}, 600_000);

test("a claim at rest gets an invariant at rest", async () => {
  const cwd = scratch({
    "rest.sl": `input price(@node, int).
r1 least(@N, min<C>) :- price(@N, C).
r2 copy(@N, 0, B) :- least(@N, B).
r3 copy(@N, K + 1, B) :- copy(@N, K, B), K < 3.
theorem cheapest at rest: forall N K B C, honest(N) /\\ copy(@N, K, B) /\\ price(@N, C) -> B <= C.
`,
  });
  const { exitCode, stdout } = await vcgen(["infer", "rest.sl"], { cwd });
  expect(stdout).toContain("invariant copy(@N, _, B) at rest: forall C, price(@N, C) -> B <= C.");
  expect(exitCode).toBe(0);
});

test("a false claim gets its attack, and nothing is written", async () => {
  const cwd = scratch({ "twin.sl": falseTwinOf(protocol("gossip")) });
  const { exitCode, stderr } = await vcgen(["infer", "twin.sl", "-o", "out.sl"], { cwd });
  expect(stderr).toContain("the claim is false");
  expect([exitCode, existsSync(join(cwd, "out.sl"))]).toEqual([1, false]);
});

test("positions are those of the user's file, whatever lines were inferred", async () => {
  const cwd = scratch({
    "two.sl": `r1 a(@N, X) :- seed(@N, X), X > 0.
r2 b(@N, X + 1) :- a(@N, X).
theorem big: forall N Y T, honest(N) /\\ b(@N, Y)@T -> Y > 1.
theorem huge: forall N Y T, honest(N) /\\ b(@N, Y)@T -> Y > 2.
`,
  });
  const { stdout, stderr } = await vcgen(["check", "--infer", "two.sl"], { cwd });
  expect(stdout).toContain("invariant b(");
  expect(stderr).toContain("theorem huge is violated");
  expect([...new Set(stderr.match(/two\.sl:\d+/g))]).toEqual(["two.sl:4"]);
});

test("a true claim that is out of reach gets the rule that resisted, and what was established", async () => {
  const cwd = scratch({
    "square.sl": `r1 sum(@N, 0, 0) :- start(@N).
r2 sum(@N, K + 1, S + 2 * K + 1) :- sum(@N, K, S), K < 9.
r3 last(@N, S) :- sum(@N, 9, S).
theorem square: forall N S T, honest(N) /\\ last(@N, S)@T -> S = 81.
`,
  });
  const { exitCode, stderr } = await vcgen(["infer", "square.sl"], { cwd });
  expect(stderr).toContain("No invariants were found for square");
  expect(stderr).toContain("rule r3 was not shown to keep: invariant last(@N, S): S = 81.");
  expect(stderr).toContain("The rules do keep these");
  expect(exitCode).toBe(1);
});

test("the output replaces neither the program nor another file of the user's", async () => {
  const cwd = scratch({ "gossip.sl": protocol("gossip"), "other.sl": protocol("ledger") });
  for (const output of ["gossip.sl", "other.sl"]) {
    const { exitCode, stderr } = await vcgen(["infer", "gossip.sl", "-o", output], { cwd });
    expect([exitCode, stderr]).toEqual([2, expect.stringContaining("will not overwrite")]);
  }
});
