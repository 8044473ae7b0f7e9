// Inference, companion files and base programs.
import { describe, expect, test } from "vitest";
import { parseScenario } from "../../../src/frontend/syntax/parse-scenario.ts";
import { codes, load, problems, simulate, table, typesOf } from "./support.ts";

describe("inference", () => {
  test.each([
    ["out(@M, X) :- go(@N, M, K), X := K + 1.", "node, node, int", "node, int"],
    ["out(@N, X) :- go(@N, K), X := K + 0.5.", "node, real", "node, real"],
    ["out(@N, K) :- go(@N, K).", "node, dynamic", "node, dynamic"],
    ["out(@N, K) :- go(@N, K), H := f_sha1(N), K in (H, H].", "node, id", "node, id"],
    ['out(@M, N) :- go(@N, M), M != "NIL".', "node, dynamic", "node, node"],
    ['out(@N, X) :- go(@N, K), X := "t" + K.', "node, dynamic", "node, string"],
    ["out(@N, R) :- go(@N, K), L := f_append(N), R := L + K.", "node, dynamic", "node, list(dynamic)"],
    ["out(@N, R) :- go(@N), L := f_append(N), R := f_append(L).", "node", "node, list(list(node))"],
    ["out(@N, L) :- go(@N), L := f_empty(). out(@N, M) :- out(@N, L), M := L + 1.", "node", "node, list(int)"],
    [
      "out(@N, L) :- go(@N), L := f_empty(). out(@N, M) :- out(@N, L), M := f_append(L).",
      "node",
      "node, list(dynamic)",
    ],
    ["out(@N, 1) :- go(@N). out(@N, 1.5) :- go(@N).", "node", "node, dynamic"],
    ["out(@N, J) :- out(@N, K), J := K + 1. seen(@N) :- go(@N).", "node", "node, int"],
    [`${table("out", "2:cid")} out(@N, K) :- go(@N, K).`, "node, id", "node, id"],
  ])("%s", (program, input, output) => {
    expect([typesOf(program, "go"), typesOf(program, "out")]).toEqual([input, output]);
  });

  test("a list serves as a record", () => {
    const program = `pack(@M, R) :- go(@N, M), E := f_empty(), R := E + N + 41 + "x".
      out(@From, K, S) :- pack(@N, R), From := f_item(R, 1), K := f_item(R, 2) + 1, S := f_last(R) + K.`;
    expect(simulate(program, "go(@a, b).").derived("out")).toEqual([["a", 42, "x42"]]);
  });

  test("an address column may hold a placeholder", () => {
    const program = `${table("next", "1") + table("peer")} next(@N, "NIL") :- reset(@N). next(@N, M) :- set(@N, M), peer(@N, M).
      out(@M, N) :- go(@N), next(@N, M), M != "NIL".`;
    const run = simulate(program, "peer(@a, b). reset(@a). at 1: go(@a). at 2: set(@a, b). at 3: go(@a).");
    expect(run.derived("out")).toEqual([["b", "a"]]);
  });

  test("a scenario widens a guess that its facts do not fit", () => {
    const run = simulate("out(@N, Z) :- go(@N, X, Y), Z := X + Y.", 'go(@a, 1, 2). at 1: go(@a, "s", 0.5).');
    expect(run.derived("out")).toEqual([
      ["a", 3],
      ["a", "s0.5"],
    ]);
    expect(run.codes).toEqual(["widened-column", "widened-column"]);
  });

  test("a scenario cannot widen the types that claims are proved about", () => {
    // True of integers; but "s" + 0 is "s0".
    const claim = "invariant out(@N, X, Y): X = Y.";
    const given = parseScenario({ path: "s.facts", text: 'go(@a, "s").' }).value;
    const loaded = (claims) =>
      load({ "p.olg": "out(@N, X, Y) :- go(@N, X), Y := X + 0.", "p.claims.sl": claims }, given);
    expect(loaded(claim).ok).toBe(false);
    expect(loaded(claim).diagnostics).toMatchObject([{ code: "type-clash", place: { path: "s.facts", column: 8 } }]);
    expect(loaded(`event input go(@node, dynamic). ${claim}`)).toMatchObject({ ok: true, diagnostics: [] });
  });
});

describe("a companion file", () => {
  const beside = (program, companion) => ({ "p.olg": program, "p.claims.sl": companion });

  test("declares types, also for a location that is not first", () => {
    const files = beside("out(@N, K) :- go(K, @N).", "type cost = int. event input go(@node, cost).");
    expect(typesOf(files, "out")).toBe("node, int");
  });

  test("sees the program's macros, and its constants capture no variable", () => {
    const files = beside(
      "#define TOP 9\nout(@N, K) :- go(@N, K), K < TOP.",
      "const K = 1. invariant out(@_, X): X < TOP + K.",
    );
    expect(simulate(files, "go(@a, 5).").derived("out")).toEqual([["a", 5]]);
  });

  test("an unknown function is uninterpreted, with a warning, until the companion defines it", () => {
    const program = "out(@N, X) :- go(@N, K), X := f_twice(K).";
    expect([problems(program), typesOf(program, "out")]).toEqual([["unknown-function 1:31"], "node, dynamic"]);
    const run = simulate(beside(program, "function f_twice(K: int): int = 2 * K."), "go(@a, 4).");
    expect([run.derived("out"), run.codes]).toEqual([[["a", 8]], []]);
  });

  test("a built-in of .sl lends no meaning to an unknown function", () => {
    expect([...load("out(@N, X) :- go(@N, K), X := f_reverse(K).").value.functions.keys()]).toEqual(["f_reverse_olg"]);
  });

  test.each([
    ["input t(@node).", "wrong-arity"],
    ["input t(@node, ip).", "foreign-type"],
    ["input t(@node, int) lifetime 5.", "storage-clash"],
    ["derived out(@node, int).", "narrowed-column"],
    ['import "other.txt".', "bad-import"],
    ['import "missing.olg".', "unreadable-file"],
  ])("reports %s", (companion, code) => {
    expect(codes(beside(`${table("t")} out(@N, X) :- t(@N, L), X := f_item(L + 1, 1).`, companion))).toContain(code);
  });
});

describe("a base program", () => {
  const base = `${table("link", "1,2", "3")} r1 hello(@Broadcast, N) :- periodic(@N, E, 1). r2 link(@Local, M) :- hello(@X, M).`;
  const program = `${table("met")} r1 met(@N, M) :- go(@N), link(@N, M).`;

  test.each([
    ["the companion", { "p.olg": program, "p.claims.sl": 'import "lib/base.olg".', "lib/base.olg": base }],
    ["an .sl file", { "main.sl": 'import "base.olg". import "p.olg".', "p.olg": program, "base.olg": base }],
  ])("gives its tables and rules when %s imports it", (_, files) => {
    const run = simulate(files, "edge a, b. at 2000: go(@a).", 3000);
    expect([run.rows("met"), run.codes]).toEqual([[["a", "b"]], []]);
    expect(load(files).value.rules.map(({ name }) => name)).toEqual(["base_r1", "base_r2", "r1"]);
  });

  test.each(["link", "prov"])("unnamed, it is taken to have a table %s", (name) => {
    const run = simulate(program.replace("link", name), `${name}(@a, b). at 5: go(@a).`);
    expect([run.rows("met"), run.codes]).toEqual([[["a", "b"]], ["inherited-table"]]);
  });

  test("unnamed, its link can be refreshed if the program lives on timers and soft tables", () => {
    const soft = `${table("met", "1,2", "2")} met(@N, M) :- link(@N, M). tick(@N) :- periodic(@N, E, 1).`;
    const run = simulate(soft, "link(@a, b). link(@a, c). at 1500: link(@a, b).", 3000);
    expect([run.rows("met"), run.rows("link").length]).toEqual([[["a", "b"]], 2]);
  });

  test("its table can be declared instead", () => {
    const files = { "p.olg": program, "p.claims.sl": "input link(@node, node) lifetime 100." };
    const run = simulate(files, "link(@a, b). at 150: link(@a, c). at 200: go(@a).");
    expect([run.rows("met"), run.codes]).toEqual([[["a", "c"]], []]);
  });
});
