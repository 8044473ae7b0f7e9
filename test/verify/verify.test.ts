import { join } from "node:path";
import { expect, test } from "vitest";
import { loadProgram } from "../../src/frontend/load.ts";
import { check } from "../../src/index.ts";
import { valueOrThrow } from "../../src/source/diagnostic.ts";
import { verify } from "../../src/verify/verify.ts";
import { scratch, vcgen } from "../support/cli.ts";
import { counting, sharedProver } from "../support/proofs.ts";

const prover = sharedProver();

async function verified(text, { files, ...options } = {}) {
  const program = valueOrThrow(loadProgram(join(scratch({ "p.sl": text, ...files }), "p.sl")));
  const verdict = await verify(program, { prover, ...options });
  const named = Object.fromEntries(verdict.obligations.map((each) => [each.name, each]));
  return { ...verdict, named, codes: verdict.diagnostics.map(({ code }) => code) };
}

const asked = "message ask(@node, int).\nr1 grant(@N, X) :- ask(@N, X), X > 0.\n";
const claim = (head, conclusion) => `${head}: forall N X T, honest(N) /\\ grant(@N, X)@T -> ${conclusion}.\n`;

test("a test is tested or violated, and a refuted claim is refuted or open", async () => {
  const good = asked + claim("test above", "X > 0") + claim("refuted small", "X < 2");
  expect(await verified(good)).toMatchObject({
    ok: true,
    codes: [],
    named: { above: { status: "tested" }, small: { status: "refuted", by: "auto" } },
  });
  expect(await verified(asked + claim("test small", "X < 2"))).toMatchObject({
    ok: false,
    named: { small: { status: "violated", diagnosis: { kind: "false", message: expect.stringMatching(/sends ask/) } } },
  });
  expect(await verified(asked + claim("refuted above", "X > 0"), { timeoutSeconds: 2 })).toMatchObject({
    ok: false,
    named: { above: { status: "open" } },
  });
});

test("a stored attack counts only while it breaks the claim and keeps the assumptions", async () => {
  const hidden = `input n(@node, int). input m(@node, int).\nr1 grant(@N, X) :- n(@N, X).\n${claim("refuted rare", "X * X * X != 1371330631")}`;
  const files = { "p.rare.facts": "n(@a, 1111)." };
  expect(await verified(hidden, { files })).toMatchObject({
    ok: true,
    named: { rare: { status: "refuted", by: "hand" } },
  });
  const excluded = `${hidden}assume low: forall N X T, n(@N, X)@T -> X < 100.`;
  expect(await verified(excluded, { files, timeoutSeconds: 2 })).toMatchObject({ ok: false, codes: ["stale-attack"] });
});

test("a test that no run can try does not pass", async () => {
  const hosted = `function f_pick(X: int): int.\n${asked}${claim("test picked", "f_pick(X) > 0")}`;
  expect((await verified(hosted)).named.picked.status).toBe("open");
  expect((await verified(hosted, { functions: { f_pick: () => 0 } })).named.picked.status).toBe("violated");
});

test("says which rules the runs fired, and which assumption they broke", async () => {
  expect(await verified(`${counting}r3 none(@N) :- larger(@N, 0).`)).toMatchObject({
    ok: true,
    runs: { keepAssumptions: true, unfired: ["r3"] },
  });
  const endless = `${counting}assume more: forall (X: int), exists N T, X < 0 \\/ seed(@N, X)@T.`;
  const { runs, diagnostics } = await verified(endless);
  expect([runs.keepAssumptions, diagnostics]).toMatchObject([
    false,
    [{ code: "no-run", message: expect.stringContaining("`more`") }],
  ]);
});

test("a false claim is told as an attack, by the API too", async () => {
  const { obligations } = await check(join(scratch({ "p.sl": counting.replace("X + 1", "X - 1") }), "p.sl"));
  const diagnosis = { kind: "false", scenario: expect.stringContaining("seed(") };
  expect(obligations).toMatchObject([
    { status: "proved" },
    { status: "open", diagnosis },
    { status: "conditional", diagnosis },
  ]);
});

test("a true claim that is not proved shows its goal, in either language", async () => {
  const hard = `input n(@node, int, int, int).
    theorem cubes: forall N X Y Z T, n(@N, X, Y, Z)@T /\\ X > 0 /\\ Y > 0 -> X * X * X + Y * Y * Y != Z * Z * Z.`;
  const diagnosisOf = async (options) =>
    (await verified(hard, { timeoutSeconds: 2, ...options })).named.cubes.diagnosis;
  expect(await diagnosisOf()).toEqual({ kind: "undecided", message: expect.stringMatching(/n\(@N, X, Y, Z'?\)@T/) });
  expect((await diagnosisOf({ coqGoals: true })).message).toMatch(/n N X Y Z' N T/);
});

const weak = counting.replace("invariant positive(@N, X): X > 0.\n", "");

test("a weak invariant is told by an instance, and the suggested line repairs it", async () => {
  const { diagnosis } = (await verified(weak)).named.r2;
  expect(diagnosis).toMatchObject({ kind: "too-weak", message: expect.stringContaining("positive(@") });
  expect((await verified(weak.replace("invariant", `${diagnosis.suggestion}\ninvariant`))).ok).toBe(true);
});

test("inference proves it, says what that assumes, and proves nothing false", async () => {
  expect(await verified(weak, { infer: true })).toMatchObject({ ok: true, inferred: { closed: ["positive"] } });
  const { ok, obligations } = await verified(weak.replace("X + 1", "X - 1"), { infer: true });
  expect([ok, obligations.at(-1).diagnosis.kind]).toEqual([false, "false"]);
});

test("a proof about the rest of a protocol that never settles comes with a warning", async () => {
  const text = (bound) => `r1 n(@N, 0) :- go(@N).  r2 n(@N, X + 1) :- n(@N, X), ${bound}.
    theorem begun at rest: forall N, honest(N) /\\ go(@N) -> n(@N, 0).`;
  const cwd = scratch({ "endless.sl": text("X >= 0"), "settling.sl": text("X < 3") });
  expect((await vcgen(["check", "endless.sl"], { cwd })).stderr).toContain("the network comes to rest");
  expect(await vcgen(["check", "settling.sl"], { cwd })).toMatchObject({ exitCode: 0, stderr: "" });
});
