import { describe, expect, test } from "vitest";
import { showType } from "../../../src/core/type.ts";
import { showDeclarations } from "../../../src/frontend/analysis/declarations.ts";
import { renderDiagnostic } from "../../../src/source/diagnostic.ts";
import { programText } from "../../support/broken.ts";
import { scratch, vcgen } from "../../support/cli.ts";
import { load, programOf } from "../../support/program.ts";

const signatures = ({ relations }) =>
  [...relations.values()].map(
    ({ kind, name, columns }) => `${kind} ${name}(${columns.map(({ type }) => showType(type)).join(", ")})`,
  );

const routing = `
  a path(@s, d, c, p) :- link(@s, d, c), p := [s, d].
  b path(@z, d, c + e, z :: p) :- link(@s, z, c), path(@s, d, e, p).
  c best(@s, d, min<c>, p) :- path(@s, d, c, p).
  d tally(@s, count<d>) :- best(@s, d, _, _), label(@s, _).`;

const softState = `
  const Second = 1000.
  event message hello(@node, node).
  derived alive(@node, node) keys(1, 2) lifetime 3 * Second.
  h1 hello(@M, N) :- every Second at N jitter 50, neighbour M.
  h2 alive(@N, M) :- hello(@N, M).
  h3 delete route(@N, M) :- removed alive(@N, M).`;

describe("inference", () => {
  test("finds kinds and types", () => {
    expect(signatures(programOf(routing))).toEqual([
      "message path(node, node, int, list(node))",
      "input link(node, node, int)",
      "derived best(node, node, int, list(node))",
      "derived tally(node, int)",
      "input label(node, label_2)",
    ]);
  });

  test("names of abstract types and of unlabelled rules survive other edits", () => {
    const before = programOf("a(@N, X) :- z(@N, X). b(@N, X) :- a(@N, X).");
    const after = programOf("c(@N, Y) :- y(@N, Y).\nb(@N,X) /* same */ :-\n a(@N, X). a(@N, X) :- z(@N, X).");
    expect(after.relations.get("b").columns).toEqual(before.relations.get("b").columns);
    expect(after.rules.slice(1).map(({ name }) => name)).toEqual(before.rules.map(({ name }) => name).reverse());
    expect(before.rules[0].name).toMatch(/^a_[0-9a-f]{6}$/);
  });

  test("a string is an address where one is expected, in canonical form", () => {
    const { rules } = programOf(`const Net = "2001:DB8:0::/32". a(@N, Net) :- b(@N, A), f_contains(Net, A) == 1.`);
    expect(rules[0].body[1].left.args[0]).toEqual({ kind: "literal", value: "2001:db8::/32", type: { kind: "cidr" } });
    expect(rules[0].head.args[1].type).toEqual({ kind: "string" });
  });

  test("an empty list in a checked text takes the type of what is signed", () => {
    const signing = (name, item) => `${name}(@N, f_sign((N, [${item}]), K)) :- k(@N, K).`;
    const checking = "ok(@N) :- a(@N, S), k(@N, K), f_verify((N, []), S, K) == 1.";
    const { rules } = programOf(`${checking} ${signing("a", "1")}`);
    expect(showType(rules[0].body[2].left.args[0].type)).toBe("(node, list(int))");
    const { diagnostics } = load(`${checking} ${signing("a", "1")} ${signing("b", "N")}`);
    expect(diagnostics.map(({ code }) => code)).toEqual(["unknown-sealed-type"]);
  });

  test("a lookup finds its column", () => {
    const program = programOf("out(@Next, A) :- packet(@N, A), lookup A in fib(@N, Net, Next).");
    expect(program.rules[0].body[1].column).toBe(1);
    expect(signatures(program)).toContain("input fib(node, cidr, node)");
  });

  test("a variable is a time when an atom, or a predicate, uses it as one", () => {
    const { claims } = programOf(
      `a(@N, 1). define by(N, T) := a(@N, _)@T. theorem t: forall N U C, by(N, U) -> C < U.`,
    );
    expect(claims[1].formula.variables.map(({ type }) => type.kind)).toEqual(["node", "time", "int"]);
  });

  test("variables of one clause get distinct names", () => {
    const [stage] = programOf("a(@N, 1). invariant a(@I, _): (exists T, T = 1) /\\ forall I _1, I = _1 + 1.").claims;
    const [{ columns, node, time, body }] = stage.invariants;
    const names = [...columns, node, time, ...body.left.variables, ...body.right.variables].map(({ name }) => name);
    expect(names).toEqual(["I", "_1_2", "I_3", "T_2", "T", "I_2", "_1"]);
  });

  test("a variable does not capture a name inside a constant", () => {
    const { claims } = programOf("const A = 1. const B = A. theorem t: forall A, A = B.");
    expect(claims[1].formula.body.right.value).toBe(1);
  });

  test("a pattern in an invariant restricts it", () => {
    const [stage] = programOf("a(@N, (N, 1)). invariant a(@N, (N, C)): C = 1.").claims;
    expect(stage.invariants[0].body).toMatchObject({
      kind: "forall",
      variables: [{ name: "C" }],
      body: { kind: "implies" },
    });
  });

  test("soft state", () => {
    const { relations, rules } = programOf(softState);
    expect(relations.get("alive")).toMatchObject({ keys: [0, 1], storage: { kind: "soft", lifetimeMs: 3000 } });
    expect(relations.get("route").kind).toBe("input");
    expect(rules[0].location.name).toBe("N");
    expect(rules[0].body[0]).toMatchObject({ kind: "timer", periodMs: 1000, delayMs: 1000, jitterMs: 50, count: 0 });
    expect(rules[2]).toMatchObject({ action: "delete", body: [{ kind: "removed" }] });
  });

  test("definitions come after those that they use", () => {
    const program = programOf(
      "function f(X) = g(X) + C. const C = g(1). function g(int): int. define p := q. define q := true.",
    );
    expect([...program.functions.keys(), ...program.predicates.keys()]).toEqual(["g", "f", "q", "p"]);
  });
});

describe("vcgen types", () => {
  test.each([routing, softState, programText("sbgp")])("pastes back, above or below (%#)", (text) => {
    const program = programOf(text);
    const printed = showDeclarations(program);
    for (const pasted of [`${printed}\n${text}`, `${text}\n${printed}`]) {
      expect(signatures(programOf(pasted)).sort()).toEqual(signatures(program).sort());
    }
  });

  test("reads UTF-16 with CRLF, and exits 2 on a mistake", async () => {
    const cwd = scratch({ "a.sl": Buffer.from("\ufeff// é\r\na(@N, 1).", "utf16le"), "b.sl": "a(@N, X)." });
    expect((await vcgen(["types", "a.sl"], { cwd })).stdout).toContain("derived a(@N: node, X2: int).");
    expect(await vcgen(["types", "b.sl"], { cwd })).toMatchObject({
      exitCode: 2,
      stderr: expect.stringMatching(/^b.sl:1:7: error/),
    });
  });
});

const doubling = (line) => Array.from({ length: 60 }, (_, index) => line(index + 1, index)).join(" ");

describe("mistakes", () => {
  test.each([
    ["route(@N). theorem t: forall N T, rout(@N)@T.", "unknown-relation", "did you mean 'route'?"],
    ["route(@N). best(@N) :- routes(@N).", "unknown-relation", "taken for an input"],
    ["a(@N) :- b(@N, 1), b(@N).", "wrong-arity", "first used here"],
    ["a(@N, f_size([], [])).", "wrong-arity", "takes 1 argument, not 2"],
    ["a(@N, f_sise([])).", "unknown-function", "did you mean 'f_size'?"],
    ["input a(@node, nod).", "unknown-type", "did you mean 'node'?"],
    ["theorem t: forall N, honnest(N).", "unknown-predicate", "did you mean 'honest'?"],
    ['a(@N, 1).\na(@N, "x").', "type-clash", "test.sl:1:7: note: int comes from here"],
    ["a(@N, X :: X) :- b(@N, X).", "type-clash", "contain itself"],
    ["a(@N) :- b(@N, M), M < 3, b(@N, N).", "type-clash", "'N' has type node"],
    ['a(@N, f_sign(1, "k")).', "type-clash", "has type key"],
    ["type t. type u. input a(@node, t). derived b(@node, u). b(@N, X) :- a(@N, X).", "type-clash", "has type u"],
    ["input a(@int).", "type-clash", "location"],
    ["a(@N, 10.0.0.256).", "bad-address", "10.0.0.256"],
    ['a(@N, f_masklen("nowhere")).', "bad-address", "nowhere"],
    ["a(@N, Cots) :- b(@N, Cost).", "unbound-variable", "did you mean 'Cost'?"],
    ["a(@N, X) :- b(@N, Y), X := Z + Y.", "unbound-variable", "'Z'"],
    ["a(@N, X) :- b(@N, X + 1).", "unbound-variable", "'X'"],
    ["a(@N) :- b(@N, X), X != _.", "unbound-variable", "'_'"],
    ["a(@N, _) :- b(@N).", "unbound-variable", "'_'"],
    ["a(@N). invariant a(@N): a(@N)@T.", "unbound-variable", "@(I, T)"],
    ["a(@N) :- b(@N, M), c(@M).", "two-locations", "the body is at 'N' here"],
    ["input a(@node). a(@N) :- b(@N).", "wrong-kind", "is an input"],
    ["derived a(@node). a(@M) :- b(@N, M).", "wrong-kind", "not a message"],
    ["a(@M, min<C>) :- b(@N, M, C).", "bad-aggregate", "body's location"],
    ["input a(@node) keys(2).", "bad-key", "no column 2"],
    ["a(@N) :- b(@N, A), lookup A in c(@N, X, Y).", "bad-lookup", "cidr"],
    ["event e(@node). a(@N) :- e(@N), every 5.", "two-triggers", "at most one"],
    ["event e(@node). a(@N) :- removed e(@N).", "not-a-table", "is an event"],
    ["a(@N) :- every 0.", "bad-number", "above 0"],
    ["a(@N) :- b(@N). invariant b(@N): false.", "unprovable-invariant", "assume"],
    ["a(@N). invariant a(@N): false. stage s.", "no-stage", "belongs to no stage"],
    ["m(@M) :- b(@N, M). theorem t: forall N T, m(@N)@T.", "message-atom", "mislead"],
    ["m(@M) :- b(@N, M). theorem t: forall N M T, recv(N, m(@M))@T.", "message-atom", "its own location"],
    ["a(@N). theorem t: forall N T, recv(N, a(@N))@T.", "message-atom", "never travels"],
    ["theorem t: f_rand() = f_size([]).", "impure-call", "another value"],
    ["function f() = f_now().", "impure-call", "in a function"],
    ["function ok(S, K) = f_verify(1, S, K). theorem t: forall S K, ok(S, K) = 1.", "impure-call", "verify(M, S, K)"],
    ["r a(@N). r b(@N).", "duplicate-name", "a rule named 'r'"],
    ["input a(@node). input a(@node, int).", "duplicate-name", "a relation"],
    ["r a(@N). stage s. lemma s_r: true.", "duplicate-name", "'s_r'"],
    ["inductive p := | c: p | c: p.", "duplicate-name", "a case"],
    ["function f_sign(int): int.", "reserved-name", "built in"],
    ["type t = list(t).", "recursion", "in terms of itself"],
    ["const A = f(1). function f(X) = A.", "recursion", "itself"],
    ["define p := q. inductive q := | c: p -> q.", "recursion", "itself"],
    ["inductive p := | c: true.", "bad-case", "must conclude"],
    ["inductive p := | c: ~ p -> p.", "not-positive", "under '~'"],
    ["inductive p := | c: ((p -> false) -> false) -> p.", "not-positive", "left of '->'"],
    ["inductive p := | c: (true <-> p) -> p.", "not-positive", "beside"],
    [`a(@N, [1${", 1".repeat(5000)}]).`, "limit", "500"],
    [`const C0 = 1. ${doubling((a, b) => `const C${a} = C${b} + C${b}.`)}`, "limit", "50000"],
    [`define p0 := true. ${doubling((a, b) => `define p${a} := p${b} /\\ p${b}.`)}`, "limit", "50000"],
    [`type t0. ${doubling((a, b) => `type t${a} = (t${b}, t${b}).`)}`, "limit", "500"],
    [doubling((a, b) => `p${a}(@N, (X, X)) :- p${b}(@N, X).`), "limit", "500"],
    [doubling((a, b) => `p${b}(@N, (X, X)) :- p${a}(@N, X).`), "limit", "500"],
  ])("%#: $1", (text, code, words) => {
    const { diagnostics } = load(text);
    expect(diagnostics.map((each) => each.code)).toEqual([code]);
    expect(renderDiagnostic(diagnostics[0])).toContain(words);
  });

  test("several are reported in one run, in order", () => {
    const { diagnostics } = load("theorem t: nope.\na(@N, X).\ninput b(@node, what).");
    expect(diagnostics.map(({ place }) => place.line)).toEqual([1, 2, 3]);
  });

  test("a strictly positive occurrence may be under quantifiers and connectives", () => {
    expect(load("inductive p(X) := | c: (forall Y, Y < X -> p(Y) \\/ exists Z, p(Z) /\\ true) -> p(X).").ok).toBe(true);
  });
});
