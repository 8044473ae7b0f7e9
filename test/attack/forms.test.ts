// For each form of the language, the search breaks a false claim, and leaves its true twin alone though it tests it.
import { describe, expect, test } from "vitest";
import { attack, parseProtocol } from "../../src/index.ts";
import { babelWithoutFeasibility, programText } from "../support/broken.ts";
import { scratch } from "../support/cli.ts";

/** `«a|b»` is `a` in the false program and `b` in the true one. The attack's scenario must match the pattern. */
const twins: Record<string, [string, RegExp]> = {
  "variants, as patterns and as data": [
    `type mark = unmarked | marked(node, int). message offer(@node, mark).
     r taken(@N, X) :- offer(@N, marked(N, X)), X > 70«|, X < 90».
     invariant taken(@_, X): X < 90.`,
    /sends offer\(@a, marked\(a, 90\)\)/,
  ],
  match: [
    `type role = customer | peer | provider. message hello(@node, role).
     function f_rank(R: role): int = match R with | customer => 1 | peer => 2 | provider => 3 end.
     r friend(@N, R) :- hello(@N, R), f_rank(R) «<=|<» 2.
     invariant friend(@_, R): R = customer.`,
    /hello\(@a, peer\)/,
  ],
  "a recursive function of a list": [
    `message bid(@node, list(int)).
     function f_total(L: list(int)): int = match L with | [] => 0 | X :: Rest => X + f_total(Rest) end.
     r won(@N, L) :- bid(@N, L), f_size(L) == 2, f_total(L) == 5«|, f_first(L) < 3».
     invariant won(@_, L): f_first(L) < 3.`,
    /bid\(@a, \[\d, -?\d\]\)/,
  ],
  "a recursive variant": [
    `type tree = leaf | fork(tree, tree). message grow(@node, tree).
     function f_leaves(T: tree): int = match T with | leaf => 1 | fork(L, R) => f_leaves(L) + f_leaves(R) end.
     r kept(@N, T) :- grow(@N, T), f_leaves(T) < «4|3».
     invariant kept(@_, T): f_leaves(T) < 3.`,
    /grow\(@a, fork\(.*fork\(leaf, leaf\)/,
  ],
  "if, or and a define": [
    `message ask(@node, int, int). define odd(X: int) := X = 101 \\/ X = 303.
     r got(@N, if X == 303 then «Y|0» else 0) :- ask(@N, X, Y), odd(X), (Y == 0 or Y == 555).
     invariant got(@_, Y): Y = 0.`,
    /ask\(@a, 303, 555\)/,
  ],
  "tuples in order": [
    `message ask(@node, int, int). r got(@N, X, Y) :- ask(@N, X, Y), (X, Y) «<=|<» (20, 30), X >= 20.
     invariant got(@_, _, Y): Y < 30.`,
    /ask\(@a, 20, 30\)/,
  ],
  "not of an input that may change": [
    `«|static» input banned(@node, int). message ask(@node, int). r served(@N, X) :- ask(@N, X), not banned(@N, X).
     theorem never: forall N X T, honest(N) /\\ served(@N, X)@T -> ~banned(@N, X)@T.`,
    /banned\(@a, 0\)/,
  ],
  "static inputs, which are there from the start": [
    `static input limit(@node, int). message ask(@node, int).
     r served(@N, X) :- ask(@N, X), not (limit(@N, L), L «+ 1|» < X).
     theorem within: forall N X L T, honest(N) /\\ served(@N, X)@T /\\ limit(@N, L) -> X <= L.`,
    /^limit\(@a, \d\)\./m,
  ],
  from: [
    `input friend(@node, node). message hi(@node, node) «|from 2».
     s hi(@M, N) :- friend(@N, M). r greeted(@N, M) :- hi(@N, M).
     theorem real: forall N M T, honest(N) /\\ honest(M) /\\ greeted(@N, M)@T -> friend(@M, N)@T.`,
    /m sends hi\(@a, [ab]\)/,
  ],
  "pki, with a signing oracle": [
    `pki publicKeys, privateKeys. input vouch(@node, node, int). message note(@node, node, int, sig). message beg(@node, node, int).
     s note(@M, N, X, f_sign(X, K)) :- vouch(@N, M, X), privateKeys(@N, K).
     o note(@M, N, X, f_sign(«X|(X, X)», K)) :- beg(@N, M, X), privateKeys(@N, K).
     r believed(@N, M, X) :- note(@N, M, X, S), publicKeys(@N, M, K), f_verify(X, S, K) == 1.
     theorem meant: forall N M X T, honest(N) /\\ honest(M) /\\ believed(@N, M, X)@T -> vouch(@M, _, X)@T.`,
    /pki publicKeys, privateKeys\..*m sends beg/s,
  ],
  "a claim at rest, which only a withdrawal breaks": [
    `input prefix(@node, cidr). «event derived fresh(@node, cidr).|»
     a fresh(@N, D) :- prefix(@N, D). b route(@N, D) :- fresh(@N, D).
     test gone at rest: forall N D, honest(N) /\\ route(@N, D) -> prefix(@N, D).`,
    /at 100: -prefix\(@a, 10.0.0.0\/8\)/,
  ],
  "an invariant at rest": [
    `input cost(@node, int). r best(@N, «max|min»<C>) :- cost(@N, C).
     invariant best(@N, B) at rest: forall C, cost(@N, C) -> B <= C.`,
    /cost\(@a, 0\)/,
  ],
  holds: [
    `input offer(@node, node). derived parent(@node, node) «|keys(1)». r parent(@N, M) :- offer(@N, M).
     test one: forall N A B T, honest(N) /\\ holds(parent(@N, A))@T /\\ holds(parent(@N, B))@T -> A = B.`,
    /offer.*offer/s,
  ],
  "an assumption that ties inputs together": [
    `static input link(@node, node). message hi(@node, node) from 2.
     assume both: forall N M, link(@N, M) -> link(@M, N).
     s hi(@M, N) :- link(@N, M). r met(@N, M) :- hi(@N, M), link(@N, M), M != N.
     theorem lonely: forall N M T, honest(N) /\\ met(@N, M)@T -> «~honest(M)|link(@M, N)».`,
    /link\(@a, b\)/,
  ],
};

describe.each(Object.entries(twins))("%s", (_, [template, pattern]) => {
  const [flawed, sound] = ["$1", "$2"].map((side) => template.replace(/«(.*?)\|(.*?)»/g, side));

  test("the false claim is broken by a scenario that replays", () => {
    const found = attack({ text: flawed }, { steps: 60_000 });
    expect(found).toMatchObject({ ok: false, outcome: "attack", facts: expect.stringMatching(pattern) });
    const network = parseProtocol(flawed).network({ scenario: found.facts });
    network.run();
    expect(network.report().violations.map(({ name }) => name)).toContain(found.violation.name);
  });

  test("the true one is put to the test, and stands", () => {
    const found = attack({ text: sound }, { steps: 15_000 });
    expect(found.outcome).toBe("none");
    expect(found.unreached.claims.filter((claim) => !claim.startsWith("assumption"))).toEqual([]);
  });
});

test("a claim of an imported file is broken through the importer's rules", () => {
  const folder = scratch({
    "store.sl": "k kept(@N, X) :- offered(@N, X). invariant kept(@_, X): X != 42.",
    "main.sl": 'import "store.sl". message put(@node, int). p offered(@N, X + 2) :- put(@N, X).',
  });
  expect(attack(`${folder}/main.sl`)).toMatchObject({
    facts: expect.stringContaining("put(@a, 40)"),
    violation: { subformula: { file: `${folder}/store.sl` } },
  });
});

describe("Babel", () => {
  test("keeps its next hops free of loops, in runs where every rule fires", () => {
    expect(attack({ text: programText("babel") }, { steps: 60_000 })).toMatchObject({
      outcome: "none",
      unreached: { rules: [], claims: [] },
    });
  });

  test("finds the detour when its scenario raises the sequence number, and not before", () => {
    const network = parseProtocol(programText("babel")).network({ facts: "programs/babel.facts" });
    network.run({ until: 2400 });
    expect(network.rows("selected", "a")).toEqual([]);
    network.run();
    expect(network.rows("selected", "a")).toEqual([["a", "10.0.0.0/8", 2, 6, "b"]]);
    expect(network.report().ok).toBe(true);
  });

  test.each([
    ["made-up networks", {}],
    [
      "a scenario that is calm by itself",
      { scenario: "edge o, a, 1. edge a, b, 1. topology links link. origin(@o, 10.0.0.0/8, 1). until 3000." },
    ],
  ])("without the feasibility condition, churn alone makes a loop, in %s", (_, options) => {
    expect(attack({ text: babelWithoutFeasibility }, { attackers: false, ...options })).toMatchObject({
      violation: { kind: "test", name: "loop_free" },
      steps: [{ text: expect.stringContaining("loses") }],
    });
  });
});
