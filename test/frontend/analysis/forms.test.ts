// Negation, variants, choices, senders and the kinds of claims: what is refused, and where.
import { describe, expect, test } from "vitest";
import { showDeclarations } from "../../../src/frontend/analysis/declarations.ts";
import { renderDiagnostic } from "../../../src/source/diagnostic.ts";
import { load, programOf } from "../../support/program.ts";

const role = "type role = customer | peer | via(node).";
const total = (cases) => `function f(L: list(int), K: int): int = match L with ${cases} end.`;
const pki = "pki pub, priv.";

// `^` marks the position of the error.
test.each([
  ["p(@N) :- q(@N), ^not p(@N).", "negation-cycle", "p <- not p"],
  ["p(@N) :- s(@N), ^not q(@N). q(@N) :- r(@N). r(@N) :- p(@N).", "negation-cycle", "p <- not q <- r <- p"],
  ["p(@N, X) :- s(@N, X), ^not c(@N, X). c(@N, count<X>) :- p(@N, X).", "negation-cycle", "p <- not c <- p"],
  ["p(@N, ^X) :- q(@N), not r(@N, X).", "unbound-variable", "binds nothing"],
  ["p(@N) :- q(@N), not r(@N, X), ^X > 1.", "unbound-variable", "binds nothing"],
  ["p(@N) :- q(@N), not (r(@N, X), ^Y > X).", "unbound-variable", "'Y'"],
  ["p(@N, ^X) :- q(@N), (r(@N, X) or s(@N)).", "unbound-variable", "'X'"],
  ["p(@N) :- q(@N), not (r(@N, X), ^not s(@N, X)).", "nested-negation", "a relation of its own"],
  ["event e(@node). p(@N) :- q(@N), not ^e(@N).", "not-a-table", "is an event"],
  ["p(@N) :- q(@N, M), not r(@^M).", "two-locations", "reads only its own tables"],
  ["p(@N) :- q(@N), not r(@N, ^f_rand()).", "impure-call", "under not"],
  ["p(@N, ^min<X>) :- (q(@N, X) or r(@N, X)).", "bad-aggregate", "a relation of their own"],
  ["define d(N) := honest(N). p(@N) :- q(@N), ^d(N).", "bad-test", "it rests on this"],
  [`${role} function f(R: role): int = ^match R with | customer => 1 | peer => 2 end.`, "missing-case", "via(_)"],
  ["function f(L: list(int)): int = ^match L with | [] => 0 | [X] => X end.", "missing-case", "_ :: _ :: _"],
  ["function f(X: int): int = ^match X with | 0 => 0 | 1 => 1 end.", "missing-case", "no case for"],
  [
    `${role} p(@N, ^match (R, R) with | (peer, _) => 1 | (_, peer) => 2 end) :- q(@N, R).`,
    "missing-case",
    "(customer, ",
  ],
  [`${role} function f(R: role): int = match R with | _ => 1 | ^peer => 2 end.`, "unreachable-case", "never"],
  [total("| [] => 0 | _ :: _ => 1 | ^[X] => X"), "unreachable-case", "never"],
  [total("| ^[K + 1] => 0 | _ => 1"), "bad-pattern", "not a pattern"],
  [total("| [] => 0 | X :: R => ^f(L, K)"), "recursion", "may never end"],
  [total("| [] => 0 | X :: R => ^f(X :: R, K - 1)"), "recursion", "may never end"],
  ["function f(X: int): int = if X <= 0 then 0 else ^f(X - 1).", "recursion", "may never end"],
  [total("| [] => 0 | X :: R => f(R, K) + ^K / X"), "partial-recursion", "always have a value"],
  ["function f(L: list(int)): int = g(L). function ^g(L: list(int)): int = f(L).", "recursion", "itself"],
  ["type ^t = more(t).", "recursion", "no values"],
  ["type t = a | b. type u = c | ^a.", "duplicate-name", "'a'"],
  [`${role} input q(@node, role). p(@N) :- q(@N, ^via).`, "wrong-arity", "via"],
  [`${role} input q(@node, role). p(@N) :- q(@N, R), ^R < peer.`, "type-clash", "role"],
  ['p(@N) :- q(@N, X), ^(X, "a") < (1, "b").', "type-clash", "string"],
  ["static input s(@node). delete ^s(@N) :- q(@N).", "wrong-kind", "is static"],
  ["message m(@node, node) from 2. ^m(@M, M) :- q(@N, M).", "wrong-kind", "only itself"],
  ["message m(@node, int) from ^2.", "bad-sender", "cannot be its sender"],
  ["message m(@node, node) from ^1.", "bad-sender", "cannot be its sender"],
  ["derived m(@node, node) from ^2.", "bad-sender", "not a message"],
  [`${pki} ^leak(@M, K) :- priv(@N, K), q(@N, M).`, "private-key", "only as the key"],
  [`${pki} p(@N, S) :- priv(@N, K), ^S := f_sign(K, K).`, "private-key", "only as the key"],
  [`${pki} ^pki a, b.`, "duplicate-name", "one pki"],
  ["p(@N). theorem t: forall N T, ^holds(p(@N))@T.", "bad-holds", "test or a refuted claim"],
  ["p(@N). define d(N, T) := ^holds(p(@N))@T. invariant p(@N)@T: d(N, T).", "bad-holds", "this claim uses it"],
  ["p(@N). define d(N) := ^p(@N). theorem t: forall N, d(N).", "syntax", "at rest"],
  ["p(@N) :- every 5. ^invariant p(@N) at rest: true.", "unprovable-invariant", "is triggered"],
  ["p(@M) :- q(@N, M). ^invariant p(@N) at rest: true.", "unprovable-invariant", "no `from`"],
  ["test a: true. theorem t using ^a: true.", "bad-hint", "no 'a'"],
  ["theorem t by induction on ^Q: forall (P: list(int)), P = P.", "bad-hint", "not about all"],
])("%s", (marked, code, words) => {
  const [first, ...others] = load(marked.replace("^", "")).diagnostics.filter(({ severity }) => severity === "error");
  expect([first?.code, ...others.map(renderDiagnostic)]).toEqual([code]);
  const shown = renderDiagnostic(first);
  expect(shown).toContain(words);
  expect(shown).toContain("hint:");
  expect(first.place.column, shown).toBe(marked.indexOf("^") + 1);
});

describe("what is accepted", () => {
  test.each([
    ["a cycle of negation through a message", "p(@N) :- q(@N), not v(@N). v(@M) :- p(@N), link(@N, M)."],
    ["a cycle of negation through a triggered rule", "p(@N) :- q(@N), not v(@N). v(@N) :- every 5, p(@N)."],
    ["one local name under two negations", "p(@N) :- q(@N), not r(@N, X), not s(@N, [X])."],
    [
      "recursion on two lists at once",
      "function z(A: list(int), B: list(int)): int = match (A, B) with | (X :: R, Y :: S) => X * Y + z(R, S) | _ => 0 end.",
    ],
    ["recursion past two items", total("| _ :: _ :: R => 1 + f(R, K) | _ => 0")],
    ["a variant of one case", "type box = box(int). p(@N, X) :- q(@N, box(X))."],
    ["a static row with no time", "static input s(@node). p(@N) :- s(@N). invariant p(@N): s(@N)."],
  ])("%s", (_, text) => {
    expect(load(text).diagnostics.map(renderDiagnostic)).toEqual([]);
  });

  test("an `or` of tuples is a rule for each side, and one of tests is not", () => {
    const { rules } = programOf("a p(@N) :- (q(@N) or r(@N)). b p(@N) :- s(@N, X), (X < 1 or X > 5).");
    expect(rules.map(({ name }) => name)).toEqual(["a_1", "a_2", "b"]);
  });

  test("a misspelt case in a pattern, which would match everything, gets a warning", () => {
    const { diagnostics } = load(`${role} input q(@node, role). p(@N) :- q(@N, custmer).`);
    expect(diagnostics.map(renderDiagnostic).join()).toMatch(/warning.*'customer'/s);
  });

  test("the printed declarations paste back", () => {
    const text = `${role} ${pki} static input s(@node, role). message m(@node, node, role) from 2.
      m(@M, N, R) :- s(@N, R), R == via(M). best(@N, min<(1, X)>) :- q(@N, X), X > 0.`;
    const shapes = ({ relations }) =>
      [...relations.values()].map(({ name, kind, sender, static: fixed }) => [name, kind, sender, fixed]);
    expect(shapes(programOf(`${text}\n${showDeclarations(programOf(text))}`))).toEqual(shapes(programOf(text)));
  });
});
