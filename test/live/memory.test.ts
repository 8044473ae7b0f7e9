// A check that remembers must say what a fresh one says, with less work.
import { expect, onTestFinished, test } from "vitest";
import { checkProgram } from "../../src/prove/coq/check/check.ts";
import { Memory } from "../../src/prove/coq/check/memory.ts";
import { Prover } from "../../src/prove/coq/check/prover.ts";
import { Random } from "../../src/source/random.ts";
import { programOf } from "../support/program.ts";

/** Each line has its versions. The first are all proved. */
const lines = {
  least: ["const Least = 0.", "const Least = 5.", "const Least = -1."],
  r1: ["r1 a(@N, X) :- p(@N, X), X > Least.", "r1 a(@N, X) :- p(@N, X).", "r1 a(@N, X) :- p(@N, X), X > 9, X < 3."],
  r2: ["r2 b(@N, X + 1) :- a(@N, X).", "r2 b(@N, X + 1) :- a(@N, X), X > 0.", "r2 b(@N, X - 1) :- a(@N, X)."],
  r3: ["r3 c(@N, X) :- b(@N, X).", "r3 c(@N, 2 * X) :- b(@N, X)."],
  assume: ["", "assume all: forall N X T, p(@N, X)@T -> X > 0.", "assume none: forall X: int, X > 0."],
  one: ["stage one. invariant a(@N, X): X > 0.", "stage one. invariant a(@N, X): true."],
  two: ["stage two. invariant b(@N, X): X > 1. invariant c(@N, X): X > 1."],
  lemma: [
    "lemma low: forall N X T, honest(N) /\\ c(@N, X)@T -> X > 1.",
    "lemma low: forall N X T, c(@N, X)@T -> X > 7.",
  ],
  theorem: ["theorem top: forall N X T, honest(N) /\\ c(@N, X)@T -> X != 0."],
  proofs: [
    "",
    "Lemma one_r1 : True.\nProof. Admitted.",
    "Lemma help : False.\nProof. Admitted.\nLemma two_r3 : True.\nProof. destruct help. Qed.",
    "Lemma two_r3 : True.\nProof. pose proof two_r2 as Used. sandlog. Qed.",
  ],
};

function checker() {
  const [live, fresh, memory] = [new Prover(), new Prover(), new Memory()];
  onTestFinished(() => [live, fresh].forEach((prover) => void prover.close()));
  const summary = ({ ok, obligations, diagnostics }) => ({
    ok,
    verdicts: obligations.map(({ name, status, by, restsOn = [] }) => [name, status, by, ...restsOn].join(" ")),
    problems: diagnostics.map(({ code }) => code),
  });
  /** Gives the obligations that Coq had to try. */
  return async (choice) => {
    const { proofs: hand, ...clauses } = Object.fromEntries(
      Object.entries(lines).map(([name, all]) => [name, all[choice[name] ?? 0]]),
    );
    const program = programOf(Object.values(clauses).join("\n"));
    const proofs = hand ? [{ role: "saved", file: { path: "test.proofs.v", text: hand } }] : [];
    const tried = [];
    const [found, expected] = await Promise.all([
      checkProgram(program, { proofs, prover: live, memory, onProgress: ({ name }) => tried.push(name) }),
      checkProgram(program, { proofs, prover: fresh }),
    ]);
    expect(summary(found), JSON.stringify(choice)).toEqual(summary(expected));
    return { tried, verdicts: summary(found).verdicts };
  };
}

test("proves again only what an edit can have changed", async () => {
  const check = checker();
  expect((await check({})).verdicts.filter((each) => !each.includes(" proved "))).toEqual([]);
  expect((await check({ r3: 1 })).tried).toEqual(["one_r3", "two_r3"]);
  expect((await check({ lemma: 1 })).tried).toEqual(["low", "top"]);
  expect((await check({ r1: 1 })).verdicts).toContain("top conditional auto one_r1");
  expect((await check({})).tried).toEqual([]);
});

test("does not recall a proof once a new one has brought down the stage that it uses", async () => {
  const check = checker();
  expect((await check({ r1: 1, r2: 1 })).verdicts).toContain("top proved auto");
  expect((await check({ r1: 1 })).verdicts).toContain("top conditional auto one_r1");
});

const seeds = Array.from({ length: Number(process.env.SEEDS ?? 1) }, (_, index) => index + 1);

test.each(seeds)("after each of the edits from seed %i, the verdicts are those of a fresh check", async (seed) => {
  const [check, random, choice] = [checker(), new Random(seed), {}];
  const editable = Object.keys(lines).filter((name) => lines[name].length > 1);
  const outcomes = new Set();
  for (let edits = 0; edits < 6; edits++) {
    const name = random.pick(editable);
    choice[name] = random.pick([...lines[name].keys()].filter((version) => version !== (choice[name] ?? 0)));
    outcomes.add((await check(choice)).verdicts.join());
  }
  expect(outcomes.size).toBeGreaterThan(1);
});
