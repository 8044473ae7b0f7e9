import { expect, test } from "vitest";
import { sharedProver, verdictOn } from "../../../support/proofs.ts";

const prover = sharedProver();
const rules = `input link(@node, node). input limit(@node, int). message ask(@node, int).
r1 grant(@N, X) :- ask(@N, X).
invariant grant(@N, X): X = X.
assume harmless: forall N X T, limit(@N, X)@T -> X > 0.
`;

async function errorsOf(assumptions, options = {}) {
  const { diagnostics, statuses } = await verdictOn(rules + assumptions, { prover, ...options });
  expect(statuses.r1).toBe(diagnostics.length === 0 ? "proved" : "conditional");
  return diagnostics.map(({ code, message }) => `${code}: ${message}`).join("\n");
}

const noLoops = "assume noLoops: forall N M T, honest(N) -> link(@N, M)@T /\\ N != M.";

test.each([
  [noLoops, /^no-honest-node: the assumption `noLoops` /],
  [
    "assume configured: forall N T, honest(N) -> exists L, limit(@N, L)@T.",
    /^impossible-assumption: .*`configured`.*time 0/,
  ],
  [
    "define ready(N: node, T: time) := link(@N, N)@T \\/ limit(@N, 1)@T. assume set: forall N T, honest(N) -> ready(N, T).",
    /^impossible-assumption: the assumption `set` /,
  ],
  [
    "assume a: forall N, honest(N) -> link(@N, N)@5. assume b: forall N, ~link(@N, N)@5.",
    /^no-honest-node: the assumptions `a`, `b` say/,
  ],
  ["assume wrong: forall (X: int), X < X.", /^contradictory-assumptions: the assumption `wrong` /],
])("fails, with its name: %s", async (assumptions, expected) => {
  expect(await errorsOf(assumptions)).toMatch(expected);
});

test("assumptions that only look like those pass", async () => {
  const sound = `assume noLoops: forall N M T, honest(N) /\\ link(@N, M)@T -> N != M.
    assume configured: forall N X T, honest(N) /\\ grant(@N, X)@T -> exists L, limit(@N, L)@T.
    assume later: forall N T, honest(N) /\\ T >= 10 -> limit(@N, 1)@T.
    assume oneId: forall N I J T, limit(@N, I)@T /\\ limit(@N, J)@T -> I = J.
    assume everyone: forall N, honest(N).`;
  expect(await errorsOf(sound)).toBe("");
});

test("a run that seems to keep the assumptions does not excuse them, nor does --certified", async () => {
  const evidence = () => ({ assumptionsHold: true, fired: new Set(["r1"]) });
  expect(await errorsOf(noLoops, { certified: true, evidence })).toMatch(/`noLoops`/);
});
