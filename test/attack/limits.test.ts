import { expect, test } from "vitest";
import { attack } from "../../src/index.ts";
import { broken } from "../support/broken.ts";

const nested = {
  text: `message u(@node, list((node, sig))). input publicKeys(@node, node, key). input privateKeys(@node, key).
    c1 check(@N, N, SP) :- u(@N, SP).
    c2 check(@N, A, R) :- check(@N, _, (A, S) :: R), publicKeys(@N, A, K), f_verify(R, S, K) == 1.
    c3 ok(@N, O) :- check(@N, O, []), roa(@N, O).
    invariant ok(@N, O)@T: roa(@N, O)@T.`,
};

test("the steps bound the work on signatures that sign each other", () => {
  const scenario = "attacker m. node z. roa(@b, z). pki publicKeys, privateKeys.";
  expect(attack(nested, { scenario, steps: 1 }).stats).toMatchObject({
    candidates: 1,
    steps: expect.toSatisfy((steps) => steps < 1000),
  });
  expect(attack(nested, { scenario, steps: 30_000 }).stats.steps).toBeLessThan(30_000);
});

test.each([
  [
    "l(@N, [X]) :- s(@N, X + 0), t(@N, X). l(@N, L ++ L) :- l(@N, L). invariant l(@N, L): L != [].",
    "a list of more than",
  ],
  [
    "n(@N, X) :- s(@N, X), X >= 0. n(@N, X * X + 2) :- n(@N, X). invariant n(@N, X): X >= 0.",
    "an integer of more than",
  ],
  ["type t = z | p(t, t). n(@N, z) :- s(@N). n(@N, p(X, X)) :- n(@N, X). invariant n(@N, X): X = X.", "deep"],
])("a value that grows at each step meets a stated limit: %s", (text, limit) => {
  const { outcome, stats, text: bounds } = attack({ text }, { steps: 10_000 });
  expect(outcome).toBe("none");
  expect(stats.cut).toBeGreaterThan(0);
  expect(bounds).toContain(limit);
});

test("a scenario may hold a very long list", () => {
  const text = `input l(@node, list(int)). message ask(@node, list(int)).
    got(@N, L) :- l(@N, L), ask(@N, []). ask(@M, L) :- l(@N, L), neighbour M.
    test short: forall N L T, holds(got(@N, L))@T -> f_size(L) < 10.`;
  const scenario = `attacker m. l(@a, [${Array.from({ length: 20_000 }, (_, index) => index)}]).`;
  expect(attack({ text }, { scenario }).steps).toEqual([{ ms: 100, text: "m sends ask(@a, [])" }]);
});

test("a network that takes more than the budget to settle is attacked while it starts", () => {
  const edges = Array.from(
    { length: 1999 },
    (_, index) => `edge n${index >> 1}, n${index + 1}. edge n${index}, n${index + 1}.`,
  );
  const scenario = `${edges.slice(2).join(" ")} edge n0, n1. edge n0, n2. topology links link. pki publicKeys, privateKeys. prefix(@n0, 10.0.0.0/8).`;
  const found = attack({ text: broken.sbgpWithoutSignatureCheck.text }, { scenario, steps: 50_000 });
  expect(found.violation).toMatchObject({ kind: "theorem" });
  expect(found.stats.steps).toBeLessThan(50_000);
});

test("seconds alone set no limit on steps, and end the search", () => {
  const text = "b(@N, X) :- a(@N, X), X < 3. invariant b(@_, X): X < 3.";
  expect(attack({ text }, { seconds: 0.2 }).outcome).toBe("none");
});

test("the API refuses options that make no sense", () => {
  expect(() => attack(nested, { seconds: 0 })).toThrow(TypeError);
  expect(() => attack(nested, { steps: 0.5 })).toThrow(TypeError);
  expect(() => attack(nested, { claims: [] })).toThrow(TypeError);
  expect(() => attack({ text: "a(@N)." })).toThrow(/no claim/);
});

test("the steps bound the monitor's work on a claim that it cannot decide", () => {
  const text = "inductive p(X: int) := | z: p(0) | s: p(X) -> p(X + 2). theorem t: forall A B, p(A + B) -> p(B + A).";
  const { outcome, stats, unreached } = attack({ text }, { steps: 10_000 });
  expect([outcome, unreached.claims]).toEqual(["none", ["theorem t"]]);
  expect(stats.candidates).toBeLessThan(10);
});
