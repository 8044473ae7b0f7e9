import { describe, expect, test } from "vitest";
import { generateCoq } from "../../../../src/prove/coq/print/generate.ts";
import { programText } from "../../../support/broken.ts";
import { programOf } from "../../../support/program.ts";
import { fileOf, statementsOf } from "./support.ts";

const premisesOf = (text, name = "r") => statementsOf(text)[name].split(", ").slice(1).join(", ").split(" -> ");

describe("a rule's lemma", () => {
  test("has an input's atom, a derived row's invariant, and nothing of a received row", () => {
    const text = `input a(@node, int). derived b(@node, int). message c(@node, int).
      s b(@N, X) :- a(@N, X).   r d(@N, X) :- a(@N, X), b(@N, X), c(@N, X).`;
    expect(premisesOf(text)).toEqual([
      "Honest N",
      "a N X N t",
      "b N X N t",
      "b_inv N X N t",
      "recv_c N X t \\/ c N X N t /\\ c_inv N X N t",
      "d_inv N X N t",
    ]);
  });

  test("states partial calls by shape, and shares the parts of one list", () => {
    const text = "input a(@node, list(int)). r b(@N, f_first(L), f_removeFirst(L), 7 / f_size(L)) :- a(@N, L).";
    expect(premisesOf(text).slice(2)).toEqual([
      "L = L_Head :: L_Rest",
      "(f_size L) <> 0",
      "b_inv N L_Head L_Rest (Z.quot 7 (f_size L)) N t",
    ]);
  });

  test("brings the conditions of a function's body", () => {
    const text = "input a(@node, int). function f_inverse(X: int): int = 100 / X. r b(@N, f_inverse(Y)) :- a(@N, Y).";
    expect(premisesOf(text)).toContain("Y <> 0");
  });

  test("has a variable for each use of a fresh value", () => {
    expect(premisesOf("r b(@N, f_rand(), f_rand()) :- a(@N).").at(-1)).toBe("b_inv N rand_value rand_value2 N t");
  });

  test("keeps the body's column for min, and forgets it for count", () => {
    const text = "input a(@node, int). r b(@N, min<X>) :- a(@N, X). s c(@N, count<X>) :- a(@N, X).";
    expect(premisesOf(text).at(-1)).toBe("b_inv N X N t");
    expect(premisesOf(text, "s").at(-1)).toBe("c_inv N the_count N t");
  });

  test("has a check's atom only where the check succeeds", () => {
    const rule = (test) => `input a(@node, int, sig, key). r b(@N) :- a(@N, M, S, K), f_verify(M, S, K) ${test}.`;
    expect(premisesOf(rule("== 1"))).toContain("verify_int M S K N t");
    expect(premisesOf(rule("== 0")).slice(2, 4)).toEqual([
      "verify_value = 0 \\/ verify_value = 1 /\\ verify_int M S K N t",
      "verify_value = 0",
    ]);
  });

  test("knows of a lookup only that the row was stored and contains the address", () => {
    const text = "input fib(@node, cidr, node). r b(@N, Next) :- a(@N, A), lookup A in fib(@N, Net, Next).";
    expect(premisesOf(text).slice(2, -1)).toEqual(["fib N Net Next N t", "contains Net A"]);
  });

  test("is not needed for a deletion", () => {
    expect(Object.keys(statementsOf("event e(@node). r b(@N) :- a(@N). s delete b(@N) :- e(@N)."))).toEqual(["r"]);
  });
});

test("an atom with an undefined term is false, also under a negation", () => {
  expect(statementsOf("theorem x: forall L: list(int), ~ f_first(L) = 1.").x).toBe(
    "forall (L : list Z), ~ (exists (L_Head : Z) (L_Rest : list Z), L = L_Head :: L_Rest /\\ L_Head = 1)",
  );
});

test("a second invariant's quantifier does not capture the first one's variables", () => {
  const file = fileOf(`input a(@node, int). r b(@N, X) :- a(@N, X).
    invariant b(@N, X): X > 0.  invariant b(@N, Y): exists X, X = Y + 1.`);
  expect(file).toContain("X > 0 /\\ (exists (X2 : Z), X2 = X + 1)");
});

test("HONEST stands after its stage's lemmas, and before the next stage's", () => {
  const { blocks } = generateCoq(programOf("r b(@N) :- a(@N). stage one. stage two."));
  const order = blocks.flatMap((block) => block.coqName ?? block.coqNames ?? []);
  expect(order).toEqual(["one_r", "one_b_honest", "two_r", "two_b_honest"]);
});

test("both modes have the same obligations, so that one proof serves both", () => {
  expect(statementsOf(programText("sbgp"), { certified: true })).toEqual(statementsOf(programText("sbgp")));
});

test("an unrelated edit changes no other statement or name", () => {
  const before = statementsOf(programText("sbgp"));
  const after = statementsOf(`extra(@N, f_sign(1, K)) :- privateKeys(@N, K).\n${programText("sbgp")}`);
  expect(after).toMatchObject(before);
});

test("a string prints the same at any indentation", () => {
  const text = 'define p(X) := X = "a\\u2028b\\u2029c\\nd". theorem x: p("a\\u2028b\\u2029c\\nd").';
  expect(fileOf(text)).not.toMatch(/[\u2028\u2029]/);
});
