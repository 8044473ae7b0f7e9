import { expect, test } from "vitest";
import { counting, countingProof, regenerate, withProof, withTextBefore } from "../../../support/proofs.ts";

const fresh = regenerate(counting).output;
const helper =
  "(* Why it grows. *)\nLemma grows : forall x, x > 0 -> x + 1 > 1.\nProof. intros. (simpl in *). lia. Qed.";
const proof = "Proof.\n  (* by hand *) pose proof grows. sandlog.\nQed.";
const worked = withProof(withTextBefore(fresh, "r2", helper), "r2", proof);
const withoutR2 = counting.replace(/^(r2|invariant larger|theorem).*\n/gm, "");

/** An output file's fingerprints also tell which texts were saved. */
function withoutFingerprints({ output, ...rest }) {
  return { output: output.slice(0, output.indexOf("(* vcgen tells")), ...rest };
}

function proofOf(file, name) {
  return new RegExp(`^(?:Lemma|Theorem) ${name} :.*?\n(Proof.*?(?:Qed|Admitted)\\.)`, "ms").exec(file)?.[1];
}

test.each([false, true])("a file that nobody touched holds nothing to keep (certified: %s)", (certified) => {
  const before = regenerate(counting, { certified, admit: true }).output;
  const other = "input a(@node, string).\nq b(@N, S) :- a(@N, S).";
  expect(regenerate(counting, { output: before })).toMatchObject({ output: fresh, warnings: [], refusals: [] });
  expect(regenerate(other, { output: before }).output).toBe(regenerate(other).output);
});

test("proofs, helpers and comments survive, and a second run changes nothing", () => {
  const first = regenerate(counting, { output: `${worked}\n(* A note. *)\nLemma last : True. Proof. auto. Qed.\n` });
  expect(first.output).toContain(`${helper}\n\n(* r2 `);
  expect(first.output).toContain("(* A note. *)\nLemma last : True. Proof. auto. Qed.");
  expect(proofOf(first.output, "r2")).toBe(proof);
  expect(regenerate(counting, { output: first.output })).toEqual(first);
  const both = regenerate(counting, first);
  expect(withoutFingerprints(both)).toEqual(withoutFingerprints(first));
  expect(regenerate(counting, { saved: first.saved })).toEqual(both);
  expect(regenerate(counting, both)).toEqual(both);
});

test.each([
  ["an unrelated edit", counting.replace("r1 ", "r0 other(@N) :- seed(@N, 3).\nr1 "), "r2"],
  ["an edit of its rule", counting.replace("X + 1", "X + 2"), "r2"],
  ["the renaming of its rule", counting.replace("r2 ", "grow "), "grow"],
  ["a swap of two names", counting.replace("r1 ", "r_ ").replace("r2 ", "r1 ").replace("r_ ", "r2 "), "r1"],
])("a proof survives %s", (_, edited, name) => {
  for (const files of [{ output: worked }, { saved: regenerate(counting, { output: worked }).saved }]) {
    const { output, warnings } = regenerate(edited, files);
    expect(proofOf(output, name)).toBe(proof);
    expect(output.split("by hand *)")).toHaveLength(2);
    expect(output.indexOf(helper)).toBeLessThan(output.indexOf(proof));
    expect(warnings).toEqual([]);
  }
});

test("a proof whose lemma has gone is set aside, reported, and brought back", () => {
  const gone = regenerate(withoutR2, { output: worked });
  expect(gone.warnings).toEqual(["orphaned-proof"]);
  expect(gone.output).toMatch(/Set aside by vcgen.*Lemma grows.*Lemma r2/s);
  expect(regenerate(withoutR2, gone)).toEqual(gone);
  for (const files of [{ output: gone.output }, { saved: gone.saved }]) {
    const back = regenerate(counting, files);
    expect(proofOf(back.output, "r2")).toBe(proof);
    expect(back.output).toMatch(/^Lemma grows/m);
    expect(back.output).not.toContain("Set aside");
  }
});

test("a helper stays in use when another proof needs it", () => {
  const output = withProof(worked, "large", "Proof. pose proof grows. sandlog. Qed.");
  const edited = counting.replace(
    "r2 larger(@N, Y) :- positive(@N, X), Y := X + 1.",
    "r3 larger(@N, 2) :- seed(@N, _).",
  );
  expect(regenerate(edited, { output }).output).toMatch(/Lemma grows.*Theorem large.*Set aside.*Lemma r2/s);
});

test("the output file wins over the saved proofs, name by name, and says so", () => {
  const saved = regenerate(counting, { output: withProof(worked, "r1", countingProof) }).saved;
  const { output, warnings } = regenerate(counting, { output: withProof(fresh, "r2", "Proof. auto. Qed."), saved });
  expect([proofOf(output, "r1"), proofOf(output, "r2")]).toEqual([countingProof, "Proof. auto. Qed."]);
  expect(warnings).toEqual(["overridden-proof"]);
});

test("edited statements and definitions are written afresh", () => {
  const edited = fresh
    .replace(/(Theorem large :).*?\nProof/s, "$1 True.\nProof")
    .replace(/(Definition larger_inv .*?:=).*?\.\n/s, "$1 True.\n");
  expect(edited).toMatch(/:= True\..*large : True\./s);
  expect(regenerate(counting, { output: edited })).toMatchObject({ output: fresh, refusals: [] });
});

test("a person's Admitted is kept, and that of --admit is not", () => {
  const { output } = regenerate(counting, { output: withProof(fresh, "r1", "Proof. Admitted."), admit: true });
  const again = regenerate(counting, { output }).output;
  expect([proofOf(again, "r1"), proofOf(again, "r2")]).toEqual(["Proof. Admitted.", "Proof. sandlog. Qed."]);
});

test("nothing is lost when the fingerprints are deleted", () => {
  const output = worked.slice(0, worked.indexOf("(* vcgen tells"));
  expect(regenerate(counting, { output })).toEqual(regenerate(counting, { output: worked }));
});

test("saved proofs may be written by hand", () => {
  const written = regenerate(counting, { saved: `${helper}\nLemma r2 : _.\n${proof}` });
  expect(withoutFingerprints(written)).toEqual(withoutFingerprints(regenerate(counting, { output: worked })));
});

const agreed = regenerate(counting, { saved: regenerate(counting, { output: worked }).saved });

test.each([
  ["a proof", "pose proof grows."],
  ["a helper", "(simpl in *)."],
])("of two versions of %s, the changed one wins, and two changes conflict", (_, text) => {
  const [output, saved] = [agreed.output.replace(text, "idtac 1."), agreed.saved.replace(text, "idtac 2.")];
  const outcome = (files) => {
    const { saved, conflicts } = regenerate(counting, files);
    return [saved.match(/idtac \d/g), conflicts.length];
  };
  expect(outcome({ ...agreed, output })).toEqual([["idtac 1"], 0]);
  expect(outcome({ ...agreed, saved })).toEqual([["idtac 2"], 0]);
  expect(outcome({ output, saved })).toEqual([["idtac 1"], 1]);
  expect(outcome({ output: regenerate(counting, { ...agreed, output }).output, saved: agreed.saved })).toEqual([
    ["idtac 1"],
    0,
  ]);
  expect(outcome({ output: regenerate(counting, { output, saved }).output, saved })).toEqual([["idtac 1"], 1]);
});

test("a helper is not taken for the proof of a new claim that has its name", () => {
  const { refusals } = regenerate(`${counting}lemma grows: 1 < 2.`, { output: worked });
  expect(refusals).toEqual([expect.stringContaining("`grows`")]);
});
