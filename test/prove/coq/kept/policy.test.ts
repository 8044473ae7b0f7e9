import { expect, test } from "vitest";
import { compileCoq } from "../../../support/coq.ts";
import { counting, regenerate, verdictOn, withProof, withTextBefore } from "../../../support/proofs.ts";

const program = `${counting}theorem wrong: false.`;
const fresh = regenerate(program).output;

const commands = [
  "Axiom cheat : False.",
  "Parameter cheat : False.",
  "Hypothesis cheat : False.",
  "Context (cheat : False).",
  "Notation \"'False'\" := True.",
  "Local Notation False := True.",
  'Infix ">" := Z.ge.',
  'Tactic Notation "lia" := idtac.',
  "Unset Guard Checking.",
  "Set Nested Proofs Allowed.",
  "Open Scope nat_scope.",
  "Require Import Classical.",
  "Import Nat.",
  'Load "cheat".',
  'Declare ML Module "cheat".',
  "Module Z.",
  "Section Hidden.",
  "End Hidden.",
  "Reset Initial.",
  "Undo.",
  "Back 2.",
  "Restart.",
  "Quit.",
  "Abort.",
  "Save other.",
  "Goal True.",
  "Arguments larger _ : clear implicits.",
  "Coercion Z.of_nat : nat >-> Z.",
  "Canonical Structure c := tt.",
  "#[local] Instance i : Inhabited := tt.",
  "Program Definition d : False := _.",
  "Time Axiom cheat : False.",
  "Fail Qed.",
  "Succeed Qed.",
  "Timeout 5 Axiom cheat : False.",
  'Redirect "out" Print Assumptions r1.',
  "#[bypass_check(guard)] Fixpoint loop (n : nat) : False := loop n.",
  "#[local, canonical] Definition c := tt.",
  "#[local] #[coercion] Definition c (n : nat) := Z.of_nat n.",
  "Local Axiom cheat : False.",
  "Ltac sandlog ::= idtac.",
  "Ltac sandlog_absurd := fail.",
  "Definition False := True.",
  "Definition larger := True.",
  "Fixpoint f (n : nat) : Prop := match n with O => True | _ => True end with False (n : nat) : Prop := True.",
  "Fixpoint f (n : nat) : nat := 0xawith False (n : nat) : Prop := True.",
  "Inductive mine := a | False.",
  "Inductive mine := a with False := b.",
  "Inductive mine := { False : Prop }.",
  "Inductive mine := a :> Z -> mine.",
  'Fixpoint f (n : nat) : nat := n where "x > y" := (x >= y).',
  "Ltac mine := idtac with sandlog := idtac.",
  "#[local] Hint Extern 0 => exact I : typeclass_instances.",
  "Create HintDb sandlog.",
];

test.each(commands)("refuses %s, outside a proof and inside", (command) => {
  const output = withTextBefore(withProof(fresh, "r1", `Proof. ${command} sandlog. Qed.`), "wrong", command);
  expect(regenerate(program, { output }).refusals.length).toBeGreaterThanOrEqual(2);
});

test("a proof that runs on into generated text is told that it has no end", () => {
  const output = withProof(fresh, "wrong", "Proof. intros.");
  expect(regenerate(program, { output }).refusals).toEqual(["this proof has no end"]);
});

test.each([
  "idtac. @",
  "- @",
  "{ @ }",
  "1 (* . *) : { @ }",
  "[goal]: { @ }",
  "0x1: { @ }",
  "0_1 : { @ }",
  'idtac "(*". @ idtac "*)".',
  '(* "(*" *) @',
])("finds a command in %s", (hiding) => {
  const output = withProof(fresh, "r1", `Proof. ${hiding.replace("@", "Axiom cheat : False.")} sandlog. Qed.`);
  expect(regenerate(program, { output }).refusals).toEqual(["`Axiom` is not allowed in a kept proof"]);
});

test.each([
  "Proof I.",
  "Proof. sandlog.",
  "Proof. Lemma inner : True. exact I. Qed. sandlog. Qed.",
  'Proof. Proof Mode "Ltac2". Qed.',
])("refuses the proof %s", (proof) =>
  expect(regenerate(program, { output: withProof(fresh, "r1", proof) }).refusals).not.toEqual([]),
);

const deceptions = {
  "a notation in an earlier proof": withProof(fresh, "r1", "Proof. Notation \"'False'\" := True. sandlog. Qed."),
  "a name declared by a tactic": withTextBefore(
    fresh,
    "wrong",
    "Definition d : Prop. transparent_abstract (exact True) using False. Defined.",
  ),
};

test.each(Object.entries(deceptions))("%s deceives coqc and Print Assumptions, but not the check", async (_, file) => {
  const output = withProof(file, "wrong", "Proof. exact Logic.I. Qed.");
  const plain = await compileCoq(`${output}\nPrint Assumptions wrong.`);
  expect(plain).toMatchObject({ ok: true, stdout: expect.stringContaining("Closed under the global context") });
  expect(await verdictOn(program, { output })).toMatchObject({ ok: false, statuses: { wrong: "open" } });
});

test("takes ordinary Coq", async () => {
  const helpers = `
Fixpoint even_steps (n : nat) : bool := match n with O => true | S m => odd_steps m end
with odd_steps (n : nat) : bool := match n with O => false | S m => even_steps m end.
Inductive above : Z -> Prop := | at_two : above 2 | further x : above x -> above (x + 1).
Definition two : Z. Proof. exact 2. Defined.
Create HintDb mine.
#[local] Hint Constructors above : mine.
Local Ltac finish := match goal with |- _ /\\ _ => split | _ => auto with mine end.
Lemma above_two (x : Z) : x = two -> above x /\\ x / 2 = 1 /\\ exists y : Z, True.
Proof with finish.
  unfold two. intros ->. split; [| split].
  2: { Z.div_mod_to_equations. abstract lia. }
  - idtac "Axiom a : False. Qed."...
  - eexists ?[y]. exact Logic.I. Unshelve. exact 0.
Qed.`;
  const { output, refusals } = regenerate(counting, {
    output: withTextBefore(regenerate(counting).output, "r2", helpers),
  });
  expect(refusals).toEqual([]);
  expect(await verdictOn(counting, { output })).toMatchObject({ ok: true, diagnostics: [] });
});
