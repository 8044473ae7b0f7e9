import { expect, onTestFinished, test } from "vitest";
import { checkProgram } from "../../../../src/prove/coq/check/check.ts";
import { Prover } from "../../../../src/prove/coq/check/prover.ts";
import { keepProofs } from "../../../../src/prove/coq/kept/keep.ts";
import { obligationsOf } from "../../../../src/prove/coq/kept/print.ts";
import { generateCoq } from "../../../../src/prove/coq/print/generate.ts";
import { programOf } from "../../../support/program.ts";
import { counting } from "../../../support/proofs.ts";

test("one Coq answers about changing programs, and outlives a time-out and a cancellation", async () => {
  const prover = new Prover();
  onTestFinished(() => prover.close());
  const ask = (text, name, { saved, certified, ...question } = {}) => {
    const document = generateCoq(programOf(text), { certified });
    const files = saved ? [{ role: "saved", file: { path: "p.proofs.v", text: saved } }] : [];
    const obligation = obligationsOf(document).find((each) => each.name === name);
    return prover.attempt(document, obligation, { kept: keepProofs(document, files).value, ...question });
  };
  expect(await ask(counting, "large")).toEqual({ outcome: "closed" });
  const process = prover.session.toplevel;
  expect(await ask(counting, "r1")).toEqual({ outcome: "closed" });

  const weak = counting.replace("X): X > 0", "X): X > -5");
  expect(await ask(weak, "r2")).toMatchObject({ outcome: "open", goals: [{ conclusion: expect.stringMatching(/1/) }] });
  expect(await ask(weak, "r2", { goals: false })).toMatchObject({ outcome: "open", goals: [] });

  const saved = "Lemma r2 : _. Proof. intros. do 100000 (do 100000 (do 100000 idtac)). Qed.";
  expect(await ask(counting, "r2", { saved, seconds: 1 })).toMatchObject({ outcome: "timeout", goals: [{}] });
  await expect(ask(counting, "r2", { saved, signal: AbortSignal.timeout(1000) })).rejects.toThrow(/aborted/);
  expect(await ask(counting, "r2")).toEqual({ outcome: "closed" });

  // A check takes nothing for granted that the questions did.
  expect((await checkProgram(programOf(weak), { prover, proofs: [] })).obligations).toMatchObject([
    { status: "proved" },
    { status: "open" },
    { status: "conditional" },
  ]);
  expect(prover.session.toplevel).toBe(process);

  expect((await checkProgram(programOf(counting), { prover, proofs: [], certified: true })).ok).toBe(true);
  const second = prover.session.toplevel;
  expect(await ask(weak, "r2", { certified: true })).toMatchObject({ outcome: "open" });
  expect(prover.session.toplevel).toBe(second);
});
