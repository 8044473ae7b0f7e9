import { expect, onTestFinished, test } from "vitest";
import { enclosed } from "../../../../src/prove/coq/check/attempt.ts";
import { assumptionsOf, readAssumptions } from "../../../../src/prove/coq/check/audit.ts";
import { prove } from "../../../../src/prove/coq/check/prove.ts";
import { Session } from "../../../../src/prove/coq/check/session.ts";
import { requireCoq } from "../../../../src/prove/coq/installation.ts";
import { nothingKept } from "../../../../src/prove/coq/kept/keep.ts";
import { generateCoq } from "../../../../src/prove/coq/print/generate.ts";
import { renderDiagnostic } from "../../../../src/source/diagnostic.ts";
import { programOf } from "../../../support/program.ts";
import { counting, regenerate, sharedProver, verdictOn, withProof, withTextBefore } from "../../../support/proofs.ts";

const prover = sharedProver();
const fresh = regenerate(counting).output;

function messageOf({ obligations }, name) {
  return renderDiagnostic(obligations.find((each) => each.name === name).diagnostic);
}

test.each([
  { jobs: 1, certified: false },
  { jobs: 2, certified: false },
  { jobs: 1, certified: true },
])("a failure leaves later verdicts, and taints just what rests on it (%j)", async (options) => {
  const program = `${counting.replace("X), X > 0", "X), X >= 0")}theorem again: forall N Y T, honest(N) /\\ larger(@N, Y)@T -> Y > 0.\ntheorem apart: 1 < 2.`;
  const saved =
    "Theorem again : _. Proof. intros N Y T H. apply large in H. lia. Qed.\nTheorem apart : _. Proof. reflexivity. Qed.";
  const verdict = await verdictOn(program, { saved, ...options });
  expect(verdict.ok).toBe(false);
  expect(verdict.obligations).toMatchObject([
    { name: "r1", status: "open", by: "auto" },
    { name: "r2", status: "proved" },
    { name: "large", status: "conditional", restsOn: ["r1"] },
    { name: "again", status: "conditional", by: "hand", restsOn: ["r1"] },
    { name: "apart", status: "proved", by: "hand" },
  ]);
  expect(messageOf(verdict, "r1")).toMatch(
    /^p\.sl:3:1: error: cannot prove `r1`.*seed\(@N, X\)@T.*=====.*vcgen attack p\.sl/s,
  );
});

test("a certified check proves all with no axiom", async () => {
  const program = `${counting}assume seeds: forall N X T, seed(@N, X)@T -> X < 9.`;
  expect(await verdictOn(program, { certified: true })).toMatchObject({ ok: true, assumptions: ["seeds"] });
});

test("no way of leaving a proof unfinished passes", async () => {
  const claims = ["admitted", "gaveUp", "spoofed", "unchecked", "restated", "helped", "hidden", "smuggled", "circular"];
  const program = `${counting}${claims.map((name) => `theorem ${name}: false.`).join("\n")}`;
  const saved = `
Theorem admitted : _. Proof. Admitted.
Theorem gaveUp : _. Proof. admit. Qed.
Theorem spoofed : _. Proof. idtac "Closed under the global context
No object of basename vcgen_step
Coq < ". Qed.
Theorem unchecked : _. Proof. exact_no_check Logic.I. Qed.
Theorem restated : True. Proof. exact Logic.I. Qed.
Lemma unproved : False. Proof. Admitted.
Theorem helped : _. Proof. destruct unproved. Qed.
Lemma between : False. Proof. exact admitted. Qed.
Theorem hidden : _. Proof. exact between. Qed.
Axiom cheat : False.
Theorem smuggled : _. Proof. exact cheat. Qed.
Theorem circular : _. Proof. exact circular. Qed.`;
  const verdict = await verdictOn(program, { saved, prover });
  expect(verdict.statuses).toEqual({
    ...{
      r1: "proved",
      r2: "proved",
      large: "proved",
      admitted: "admitted",
      helped: "conditional",
      hidden: "conditional",
    },
    ...{ gaveUp: "open", spoofed: "open", unchecked: "open", restated: "open", smuggled: "open", circular: "open" },
  });
  expect(verdict.diagnostics.map(({ code }) => code)).toEqual(["failed-helper", "refused-text"]);
});

test("a failed step is shown where it is written, with its goal; an unused bad helper fails the check too", async () => {
  const helper = "Lemma spare : forall x, x > 1 -> x > 2.\nProof.\n  intros x Hx.\n  assumption.\nQed.";
  const output = withTextBefore(fresh, "r2", helper);
  const { ok, statuses, diagnostics } = await verdictOn(counting, { prover, output });
  expect([ok, statuses]).toEqual([false, { r1: "proved", r2: "proved", large: "proved" }]);
  const line = output.split("\n").lastIndexOf("  assumption.") + 1;
  expect(renderDiagnostic(diagnostics[0])).toMatch(
    new RegExp(`p\\.v:${line}:3: note: Coq: No such assumption.*Hx : x > 1\n +=+\n +x > 2`, "s"),
  );
});

test("takes what coqc takes: a let in a statement, par:, and a number with an underscore", async () => {
  const saved = `Example e : let x := 1%nat in x = 1%nat. Proof. reflexivity. Qed.
    Lemma y : (0xff_ff = 65535)%Z. Proof. reflexivity. Qed.
    Theorem t : _. Proof. intros; split. par: lia. Qed.`;
  const verdict = await verdictOn("theorem t: forall (X: int), X > 0 -> X >= 1 /\\ X + 1 > 1.", { saved, prover });
  expect(verdict).toMatchObject({ ok: true, obligations: [{ by: "hand" }] });
});

test("a proof that never ends is stopped, and the rest are judged", async () => {
  const output = withProof(fresh, "r2", "Proof. do 100000 (do 100000 (do 100000 idtac)). Qed.");
  const { statuses } = await verdictOn(counting, { prover, output, timeoutSeconds: 3 });
  expect(statuses).toEqual({ r1: "proved", r2: "timeout", large: "conditional" });
});

test("the tactic is stopped on a claim that is known to be false", async () => {
  const document = generateCoq(programOf(counting));
  const endless = { kind: "text", text: "Ltac sandlog_residue ::= do 99999 (do 99999 (do 99999 idtac))." };
  const [library, ...blocks] = document.blocks;
  const work = {
    document: {
      ...document,
      blocks: [
        library,
        endless,
        ...blocks.slice(
          0,
          blocks.findIndex(({ name }) => name === "r2"),
        ),
      ],
    },
    ...{ kept: nothingKept, seconds: 250, admit: false, onStart() {}, isFalse: ({ name }) => name === "r1" },
  };
  const { attempts } = await prover.lend(undefined, (session) => prove(work, [session]));
  expect([...attempts.values()]).toMatchObject([{ attempt: { outcome: "open", goals: [{ conclusion: "X > 0" }] } }]);
});

test("contradictory assumptions prove nothing", async () => {
  const verdict = await verdictOn(`${counting}assume all: forall N, honest(N).\nassume none: forall N, ~honest(N).`, {
    prover,
  });
  expect(verdict).toMatchObject({
    ok: false,
    diagnostics: [{ code: "contradictory-assumptions", place: { line: 8 } }],
  });
  expect(Object.values(verdict.statuses)).not.toContain("proved");
});

test("a rule that cannot fire gets a warning, and so does a program that claims nothing", async () => {
  const verdict = await verdictOn("r1 some(@N, X) :- seed(@N, X).\nr2 none(@N) :- some(@N, X), X > 0, X < 0.", {
    prover,
  });
  expect(verdict).toMatchObject({
    ok: true,
    diagnostics: [{ code: "no-claims" }, { code: "dead-rule", place: { line: 2 } }],
  });
});

test("the audit reads all that Coq can list", async () => {
  const session = new Session(requireCoq("repl"));
  onTestFinished(() => session.close());
  const long = `forall n : nat, ${"n = n /\\ ".repeat(40)}True`;
  const text = `Axiom empty : False. Axiom long : ${long}.
    Lemma a : 1 = 2. Proof. pose long. destruct empty. Qed.
    Definition b : nat := match empty with end.
    #[bypass_check(guard)] Fixpoint loop (n : nat) : False := loop n.`;
  expect(await session.extend([text], 60)).toMatchObject({ outcome: "accepted" });
  expect((await assumptionsOf(session, ["a", "b"])).sort()).toEqual(["empty", "long"]);
  expect(await assumptionsOf(session, ["loop"])).toEqual(["loop is assumed to be guarded."]);
  expect(await assumptionsOf(session, ["plus_n_O"])).toEqual([]);
  expect(() => readAssumptions("")).toThrow(/cannot be read/);
});

test("a command that the scanner took for part of a tactic is still not run", async () => {
  const session = new Session(requireCoq("repl"));
  onTestFinished(() => session.close());
  const missed = { tokens: ["0x1", "."], code: "0x1: { Notation False := True." };
  const proof = (step) => session.ask(["Goal True.", step, "Abort."], 60);
  expect(await proof(enclosed(missed))).toMatchObject({
    outcome: "rejected",
    error: expect.stringMatching(/syntax error/i),
  });
  expect(await proof(missed.code)).toMatchObject({ outcome: "accepted" });
});
