import { readdirSync, readFileSync } from "node:fs";
import { describe, expect, test } from "vitest";
import { generateCoq } from "../../../../src/prove/coq/print/generate.ts";
import { tellFacts } from "../../../../src/prove/coq/print/tactic-hooks.ts";
import { compileCoq, coqOutput } from "../../../support/coq.ts";
import { programOf } from "../../../support/program.ts";

const read = (name) => readFileSync(new URL(name, import.meta.url), "utf8");
const vocabulary = read("vocabulary.sl");

/** The Coq text of a program, with `print` deciding what stands for each obligation and probe. */
function coqText(text, print, certified = false) {
  const { blocks } = generateCoq(programOf(text), { certified });
  return blocks.map((block) => ("text" in block ? block.text : print(block))).join("\n");
}

function reported(output, word) {
  return [...output.matchAll(new RegExp(`^${word} (\\S+)`, "gm"))].map(([, name]) => name);
}

/** Tries each obligation. The kernel checks each proof that is found; a claim is `alone` without the earlier ones. */
async function attempt(text, { alone = false, certified = false } = {}) {
  const print = ({ kind, name, coqName, statement }) => {
    if (kind !== "obligation") return "";
    const forget = alone ? "Ltac sandlog_each_claim use ::= idtac." : "";
    const proof = `first [abstract sandlog; idtac "PROVED ${name}" | idtac "OPEN ${name}"]`;
    return `${forget} Lemma ${coqName} : ${statement}. Proof. ${proof}. Admitted.`;
  };
  const output = await coqOutput(coqText(text, print, certified));
  return { proved: reported(output, "PROVED"), open: reported(output, "OPEN") };
}

const theoremsOf = (text) => [...text.matchAll(/^theorem (\w+):/gm)].map(([, name]) => name);

describe("sandlog", () => {
  test.each([false, true])("takes each general step, certified: %s", async (certified) => {
    const text = read("provable.sl");
    expect(await attempt(vocabulary + text, { alone: true, certified })).toEqual({
      proved: theoremsOf(text),
      open: [],
    });
  });

  test("gives up on false claims that invite an endless search", async () => {
    const text = read("unprovable.sl");
    expect(await attempt(vocabulary + text, { alone: true })).toEqual({ proved: [], open: theoremsOf(text) });
  });

  test.each(readdirSync(new URL("protocols", import.meta.url)))("proves %s", async (file) => {
    const { proved, open } = await attempt(read(`protocols/${file}`));
    expect(open).toEqual([]);
    expect(proved.length).toBeGreaterThan(0);
  });

  const flawed = `
    input seed(@node, int).
    define positive(X: int) := X > 0.
    grow value(@N, X + 1) :- seed(@N, X), X >= 0.
    invariant value(@N, X)@T: positive(X) /\\ (exists Y, seed(@N, Y)@T) /\\ X < 100.`;
  const provedBy = (proof) => (block) =>
    block.kind === "obligation" ? `Lemma ${block.coqName} : ${block.statement}. Proof. ${proof}` : "";

  test("names the lemma and says what to do when it gives up", async () => {
    const { ok, output } = await compileCoq(coqText(flawed, provedBy("sandlog. Qed.")));
    expect(ok).toBe(false);
    expect(output).toMatch(/sandlog gave up at\s+(Subject\.)?grow.*sandlog_residue/s);
  });

  test("sandlog_residue leaves only what is open, in the program's words", async () => {
    const output = await coqOutput(coqText(flawed, provedBy("sandlog_residue. Show. Admitted.")));
    expect(output).toMatch(/^1 goal/m);
    expect(output).toMatch(/: seed N X N t\n.*=\n\s*X \+ 1 < 100/s);
    expect(output).not.toMatch(/Sandlog|ever/);
  });

  test("works in the middle of a hand proof", async () => {
    const text = `${vocabulary} theorem t: forall N X T, mark(@N, X)@T /\\ small(X) -> exists Y, Y < 10 /\\ mark(@N, Y)@T.`;
    const { ok, output } = await compileCoq(coqText(text, provedBy("intros. sandlog. Qed.")));
    expect(ok, output).toBe(true);
  });
});

describe("sandlog_absurd", () => {
  async function refuted(text) {
    const print = ({ kind, subject, statement }) =>
      kind === "probe"
        ? `Goal ${statement}. try (abstract sandlog_absurd; idtac "ABSURD ${subject.name ?? "assumptions"}"). Abort.`
        : "";
    return [...new Set(reported(await coqOutput(coqText(vocabulary + text, print)), "ABSURD"))];
  }

  test.each([
    "assume a: forall X: int, X > 0.",
    "assume a: forall (X: int) (Y: int), X = Y.",
    "assume a: forall (N: node) M, N != M.",
    "assume a: forall L: list(node), f_size(L) > 0.",
    "assume a: forall N M T, peer(@N, M)@T. assume b: forall N T, ~peer(@N, N)@T.",
    "assume a: forall N, honest(N). assume b: exists N, ~honest(N).",
  ])("refutes %s", async (text) => {
    expect(await refuted(text)).toEqual(["assumptions"]);
  });

  test("finds the rules that cannot fire, and no others", async () => {
    const text = `
      assume simple: forall N M T, peer(@N, M)@T -> N != M.
      assume ranked: forall N, f_rank(N) > 0.
      fine   a(@N, X) :- mark(@N, X), X > 0.
      range  a(@N, X) :- mark(@N, X), X > 0, X < 1.
      loop   a(@N, 0) :- peer(@N, N).
      rank   a(@N, 0) :- peer(@N, M), f_rank(M) == 0.
      member a(@N, 0) :- peer(@N, M), f_member([N, M], M) == 0.
      invariant a(@N, X): X >= 0.`;
    expect(await refuted(text)).toEqual(["range", "loop", "rank", "member"]);
  });
});

test("what is told of one more fact does not grow with the facts before it", () => {
  const facts = Array.from({ length: 1000 }, (_, index) => ({ name: `f${1000 + index}`, kind: "lemma" }) as const);
  const added = [{ name: "last", kind: "lemma" }] as const;
  expect(tellFacts(added, facts).length).toBe(tellFacts(added, facts.slice(0, 1)).length);
});
