import fc from "fast-check";
import { expect, test } from "vitest";
import { setAside } from "../../../../src/prove/coq/kept/marks.ts";
import { scan, scanGenerated, wholeFile } from "../../../../src/prove/coq/kept/scanner.ts";
import { coqOutput } from "../../../support/coq.ts";

test("splits where Coq does", async () => {
  const tactics = [
    "idtac.",
    'idtac "a. Qed. (* "" b".',
    '(* " *) Qed. " (* nested. *) *) idtac (* in. side *).',
    "(*) still a comment. *) idtac.",
    "pose proof Nat.add_comm.",
    "all: [> idtac .. ].",
    "(simpl in *).",
    "idtac...",
    "assert True. { exact I. }",
    "assert True. 0x1: { exact I. }",
    "pose proof (exist _ 0 eq_refl : {n | n = 0}).",
    "assert True. 1 (* first *) : {exact I. }",
    "assert (True /\\ True). {split. -exact I. - assert True. ++ exact I. ++ { exact I. } }",
    "assert True by refine (let p := {| one := 1 |} in let _ := p.(one) in I).",
  ];
  const spaces = fc.constantFrom(" ", "\n", "\t", "\n\n  ");
  const [steps] = fc.sample(fc.array(fc.tuple(fc.constantFrom(...tactics), spaces), { minLength: 200 }), {
    seed: 1,
    numRuns: 1,
  });
  const text = `Require PeanoNat. Import PeanoNat. Record r := { one : nat }.\nGoal True. Proof with idtac.\n${steps.flat().join("")}exact I. Qed.`;
  const ends = [...(await coqOutput(text, ["-time"])).matchAll(/^Chars \d+ - (\d+) /gm)].map(([, end]) => Number(end));
  const ours = scanGenerated(text).filter(({ tokens }) => tokens.length > 0);
  expect(ours.map(({ span }) => span.end)).toEqual([...new Set(ends)]);
});

test("gives Coq no comment", () => {
  expect(scanGenerated('apply(* x *)H "(* y *)".').map(({ code }) => code)).toEqual(['apply H "(* y *)".']);
});

test.each([
  ["idtac.\n  (* open", "this comment never ends", 2, 3],
  ['(* a " b *) idtac.', "this comment never ends", 1, 1],
  ['idtac "a.', "this string never ends", 1, 7],
  ["idtac.\nQed", "this sentence never ends", 2, 1],
  ["Qed.(* x *)", "Coq does not take this full stop as one", 1, 4],
])("says why it cannot read %j", (text, message, line, column) => {
  expect(scan(wholeFile({ path: "p.v", text })).diagnostics).toMatchObject([{ message, place: { line, column } }]);
});

test("whatever can be read can be set aside as one comment", () => {
  const piece = fc.constantFrom("(*", "*)", "(", "*", ")", '"', ". ", "a", " ", "-", "{");
  fc.assert(
    fc.property(fc.array(piece, { maxLength: 10 }), (pieces) => {
      const text = `${pieces.join("")} a.`;
      fc.pre(scan(wholeFile({ path: "p.v", text })).ok);
      expect(scanGenerated(setAside(text)).map(({ tokens }) => tokens)).toEqual([[]]);
    }),
    { seed: 1, numRuns: 3000 },
  );
});
