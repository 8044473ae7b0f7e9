import { readFileSync, writeFileSync } from "node:fs";
import { join } from "node:path";
import { expect, test } from "vitest";
import { scratch, vcgen } from "../../../support/cli.ts";

const files = {
  "lib/base.sl": `input seed(@node, int).
r1 pos(@N, X) :- seed(@N, X), X > 0.
invariant pos(@N, X): X > 0.
theorem above: forall N X T, honest(N) /\\ pos(@N, X)@T -> X >= 1.`,
  "lib/base.proofs.v": `(* From the module. *)
Lemma larger : forall x, x > 0 -> x >= 1. Proof. lia. Qed.
Lemma r1 : _. Proof. unfold pos_inv. intros. assumption. Qed.
Theorem above : _. Proof. intros N X T [H D]. apply larger. exact (pos_honest N X N T H D). Qed.`,
  "top.sl": `import "lib/base.sl".
r2 larger(@N, X + 1) :- pos(@N, X).
invariant larger(@N, Y): Y > 1.`,
};

test("a module's hand proofs serve its importer, under the names that things have there", async () => {
  const { stdout, stderr, exitCode } = await vcgen(["check", "lib/base.sl", "top.sl", "--json"], {
    cwd: scratch(files),
  });
  expect([exitCode, stderr]).toEqual([0, ""]);
  const byHand = JSON.parse(stdout).programs.map(({ obligations }) =>
    obligations.filter(({ by }) => by === "hand").map(({ name }) => name),
  );
  expect(byHand).toEqual([
    ["r1", "above"],
    ["base_r1", "above"],
  ]);
});

test("the importer's file follows the module's proofs, and saves only what was changed in it", async () => {
  const cwd = scratch(files);
  const read = (name) => readFileSync(join(cwd, name), "utf8");
  const edit = (name, old, text) => writeFileSync(join(cwd, name), read(name).replace(old, text));
  const generate = (...flags) => vcgen(["top.sl", "-o", "top.v", "--library", ...flags], { cwd });
  await generate();
  edit("lib/base.proofs.v", "assumption.", "easy.");
  edit("top.v", "apply larger_2.", "apply larger_2; idtac.");
  expect(await generate("--save-proofs")).toMatchObject({ exitCode: 0, stderr: "" });
  expect(read("top.v")).toContain("unfold base_pos_inv. intros. easy.");
  expect(read("top.v").match(/From the module|Lemma larger_2|idtac\. exact/g)).toHaveLength(3);
  expect(read("top.proofs.v")).toContain("idtac. exact");
  expect(read("top.proofs.v")).not.toMatch(/base_r1|From the module|Lemma larger/);
});

test("a failure names the module's files", async () => {
  const cwd = scratch({ ...files, "lib/base.proofs.v": "\nLemma r1 : _. Proof. exact I. Qed." });
  const { stderr, exitCode } = await vcgen(["check", "top.sl"], { cwd });
  expect([exitCode, stderr]).toEqual([
    1,
    expect.stringMatching(/^lib\/base\.sl:2:1: error.*lib\/base\.proofs\.v:2:.*attack top\.sl/s),
  ]);
});
