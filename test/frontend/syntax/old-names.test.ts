// A program from before a word was a keyword may use it as a name, and must mean what it did.
import { expect, test } from "vitest";
import { programOf } from "../../support/program.ts";

const words = [
  ..."not if then else or and match with end from static test refuted pki holds rest by induction on using".split(" "),
  ..."f_number f_is_equal f_is_less f_is_at_most".split(" "),
];

const uses = {
  "a label": "W p(@N) :- q(@N). r p(@N) :- s(@N).",
  "a relation": `input W(@node, int). W2(@N, X) :- W(@N, X), q(@N), W(@N, 1). delete W(@N, 2) :- removed W(@N, 3).
    theorem t: forall N T, W(@N, 1)@T -> ~ W(@N, _)@(N, T).`,
  "a head": "W(@N, 1). W(@M, X) :- q(@N, M, X). l W(@N, 2) :- q(@N, _, _). invariant W(@N, X): X > 0.",
  "a variable": `p(@N, W, [W], (W, W)) :- q(@N, W), W > 1, 2 < W, W - 1 == -W, W * (W + 1) != 0, L := W :: [W], W := 3.
    s(@W, min<X>) :- q(@W, X). t(@N, max<W>) :- q(@N, W). u(@N, W) :- every 5 at N as W. v(@W) :- neighbour W of N.
    w(@N) :- a(@N, W), lookup W in fib(@N, _).
    theorem t: forall W, W = 1 \\/ ~ W - 1 = 2 /\\ exists N, q(@N, W)@W.`,
  "a constant":
    "const W = 5. derived p(@node, int) lifetime W. p(@N, W - 1) :- every W after W jitter W times W, q(@N, W), W < 7.",
  "a function": `function W(X: int): int = X + 1. p(@N, W(X)) :- q(@N, X), W(X) == 2, W(W(X) - 1) > 0, Y := W(X) * 2.
    theorem t: forall X, W(X) > X /\\ W(1) = 2.`,
  "a host's function": "function W(node): int. p(@N, W(N)) :- q(@N), W(N) != 0.",
  "a predicate": "define W(X: int) := X > 0. theorem t: forall X, W(X) -> ~ W(0 - X) /\\ (W(X)).",
  "a predicate of nothing": "define W := true. inductive i := | W: W -> i. theorem t: W -> W /\\ ~ W.",
  "a type":
    "type W. type alias = W. input q(@node, W, W2: list(W)). function f(X: W): W = X. theorem t: forall X: W, X = X.",
  "a column": "input q(@node, W: int).",
  "a claim": "p(@N). stage W. invariant p(@N): true. assume W: true.",
  "a theorem": "theorem W: true.",
};

/** What the program means, but for its positions. */
function meaning(text, word) {
  const program = programOf(text.replace(/\bW(?=2?\b)/g, word));
  return JSON.stringify(program, (key, value) => {
    if (key === "span" || key === "file") return undefined;
    if (value instanceof Map) return [...value.values()];
    if (typeof value !== "string" || key === "kind") return value;
    return value.replace(/_[0-9a-f]{6}$/, "").replace(new RegExp(`^${word}`), "W");
  });
}

test.each(words)("'%s'", (word) => {
  for (const [use, text] of Object.entries(uses)) expect(meaning(text, word), use).toBe(meaning(text, "plain"));
});

test("several of them in one body", () => {
  const text =
    "p(@N, if) :- q(@N, if, then, else, or, not, match, with), if - then == else, match - with == or, not - 1 == or.";
  expect(programOf(text).rules[0].body.map(({ kind }) => kind)).toEqual(["tuple", "compare", "compare", "compare"]);
});
