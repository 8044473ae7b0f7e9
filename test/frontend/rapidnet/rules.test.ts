// Clauses, tables, triggers and bodies that span locations.
import { describe, expect, test } from "vitest";
import { codes, load, problems, simulate, table } from "./support.ts";

describe("clauses", () => {
  test("a head takes repeated variables and literals, and needs no label", () => {
    expect(simulate('out(@N, N, K, K, 1, "s") :- go(@N, K).', "go(@a, 5).").derived("out")).toEqual([
      ["a", "a", 5, 5, 1, "s"],
    ]);
  });

  test("the location may be in any column, and comes first outside the program", () => {
    const program = `${table("got", "1")} got(K, V, @To) :- go(K, V, @N, To).`;
    const run = simulate(program, "go(@a, 1, 10, b). go(@a, 2, 20, b). at 100: go(@a, 1, 30, b).");
    expect(run.rows("got")).toEqual([
      ["b", 1, 30],
      ["b", 2, 20],
    ]);
  });

  test("a variable that is repeated in one atom compares nothing", () => {
    const run = simulate("out(@N, A) :- go(@N, A, A).", "go(@a, 1, 2).");
    expect([run.derived("out"), run.codes]).toEqual([[["a", 1]], ["repeated-variable"]]);
  });

  test("Broadcast reaches the neighbours, and Local is this node", () => {
    const program = `${table("heard")} hello(@Broadcast, Me) :- go(@Me). heard(@Local, From) :- hello(@X, From).
      named(@Local, Local, Broadcast) :- go(@Me).`;
    const run = simulate(program, "edge a, b. edge a, c. edge c, d. go(@a).");
    expect(run.rows("heard")).toEqual([
      ["b", "a"],
      ["c", "a"],
    ]);
    expect(run.derived("named")).toEqual([["a", "a", "255.255.255.255"]]);
  });

  test("facts, watches and queries are ignored", () => {
    const program = `${table("p")} p(@N, 1). watch(p). watchmod(p, "s"). trace(p). TraceTable(p). stage("s", p, q).
      Query p(@N). out(@N, X) :- p(@N, X).`;
    const run = simulate(program, "p(@a, 2).");
    expect([run.derived("out"), run.codes]).toEqual([[["a", 2]], ["ignored-fact"]]);
  });

  test("a misspelt name gets a warning", () => {
    const { diagnostics } = load(`${table("rout")} route(@N, D) :- advert(@N, D). advrt(@D, N) :- route(@N, D).`);
    expect(diagnostics.map(({ code, hint }) => `${code}: ${hint}`)).toEqual([
      "unused-table: did you mean 'route'?",
      "unknown-relation: did you mean 'advrt'?",
    ]);
  });

  test("arities need not agree", () => {
    const program = "p(@N, 1) :- go(@N). p(@N, 2, 3) :- go(@N). out(@N, X) :- p(@N, X).";
    const run = simulate(program, "go(@a).");
    expect([run.derived("out").sort(), run.codes]).toEqual([
      [
        ["a", 1],
        ["a", 2],
      ],
      ["two-arities"],
    ]);
  });

  test.each([
    ["r p(@N) :- e(@N).\nr q(@N) :- e(@N).", "duplicate-label 2:1"],
    ["p(N) :- e(@N).", "no-location 1:1"],
    ["p(@N, @M) :- e(@N, M).", "two-locations 1:7"],
    ["p(@N, M) :- e(@N, M).\nq(@M) :- p(N, @M).", "moved-location 2:10"],
    ["p(@N, A + 1) :- e(@N, A).", "bad-head 1:7"],
    ["p(@N) :- e(@N, 1).", "unsupported 1:16"],
    ["p(@N) :- e(@N), !q(@N).", "syntax 1:18"],
    ["p(@N) :- e(@N, L), f_size(L).", "syntax 1:29"],
    ["p(@N, X) :- e(@N).", "unbound-variable 1:7"],
    ["p(@N, X) :- e(@N), X := Y, Y := 1.", "unbound-variable 1:25"],
    ["p(@N, X) :- e(@N), X := f_size().", "wrong-arity 1:25"],
    ["p(@N) :- X := 1.", "no-atom 1:1"],
    ["a(@N) :- e(@N). b(@N) :- e(@N).\np(@N) :- a(@N), b(@N).", "two-events 2:17"],
    ["materialize(t, 0, 1, keys(1)).", "bad-table 1:16"],
    ["materialize(t, 1, 1, keys()).", "bad-table 1:22"],
    ["materialize(t, 1, 1, keys(3)). p(@N) :- t(@N).", "wrong-arity 1:27"],
    ["p(@N) :- periodic(@N, E).", "bad-timer 1:10"],
    [`${table("t")}p(@A) :- e(@A), t(@B, X).`, "unbound-location 2:20"],
  ])("refuses %s", (program, problem) => {
    expect(problems(program)).toEqual([problem]);
  });
});

describe("tables", () => {
  const watched = (keys, lifetime?) =>
    `${table("t", keys, lifetime)} t(@N, K, V) :- put(@N, K, V). delete t(@N, K, V) :- drop(@N, K, V).
     came(@N, V) :- t(@N, K, V). went(@N, V) :- delete t(@N, K, V).`;

  test("a tuple replaces the one with its key, which is announced as deleted", () => {
    const run = simulate(watched("1,2"), "put(@a, 1, 10). put(@a, 2, 20). at 50: put(@a, 1, 30).");
    expect(run.rows("t")).toEqual([
      ["a", 1, 30],
      ["a", 2, 20],
    ]);
    expect(run.derived("went")).toEqual([["a", 10]]);
    expect(run.derived("came")).toHaveLength(3);
  });

  test("each node has its own table, and neither size nor key type is enforced", () => {
    const program = `${"materialize(t, infinity, 1, keys(2:str)).".repeat(2)} t(@N, K) :- put(@N, K), K > 0.`;
    expect(simulate(program, "put(@a, 1). put(@a, 2). put(@b, 1).").rows("t")).toEqual([
      ["a", 1],
      ["a", 2],
      ["b", 1],
    ]);
  });

  test("every key type is read", () => {
    const keys = "1:ipv4, 2:int32, 3:real, 4:str, 5:list, 6:bool, 7:sv, 8:byte_array, 9:cid";
    expect(codes(`${table("t", keys)} p(@N) :- t(@N, A, B, C, D, E, F, G, H).`)).toEqual([]);
  });

  test("a refresh restarts a soft tuple's clock and fires rules; its expiry is a deletion", () => {
    const run = simulate(watched("1,2", "3"), "put(@a, 1, 10). at 2000: put(@a, 1, 10).");
    expect([run.clocks("came"), run.clocks("went"), run.rows("t")]).toEqual([[0, 2000], [5000], []]);
  });

  test("a hard tuple that comes again fires nothing, and one delete removes it, by its key alone", () => {
    const run = simulate(
      watched("1,2"),
      "put(@a, 1, 10). at 5: put(@a, 1, 10). at 9: drop(@a, 1, 99). at 9: drop(@a, 7, 7).",
    );
    expect([run.clocks("came"), run.derived("went"), run.rows("t")]).toEqual([[0], [["a", 10]], []]);
  });
});

describe("triggers", () => {
  const tables = table("s") + table("t") + table("out");

  test("a rule with an event fires only on it, and its results stay", () => {
    const run = simulate(
      `${tables} out(@N, X) :- t(@N, X), go(@N).`,
      "t(@a, 1). at 5: go(@a). at 9: t(@a, 2). at 9: -t(@a, 1).",
    );
    expect(run.rows("out")).toEqual([["a", 1]]);
  });

  test("an event is not kept", () => {
    expect(simulate(`${tables} out(@N, X) :- go(@N), t(@N, X).`, "go(@a). at 5: t(@a, 1).").rows("out")).toEqual([]);
  });

  test("a rule over hard tables fires on any of them, and is retracted, also remotely", () => {
    const program = `${tables} out(@M, X) :- s(@N, M), t(@N, X).`;
    const facts = "t(@a, 1). at 5: s(@a, b). at 9: t(@a, 2). at 500: -t(@a, 1).";
    expect(simulate(program, facts, 400).rows("out")).toEqual([
      ["b", 1],
      ["b", 2],
    ]);
    expect(simulate(program, facts).rows("out")).toEqual([["b", 2]]);
  });

  test("unlike in RapidNet, a result stays, or comes back, while a derivation of it holds", () => {
    const program = `${tables + table("last", "1")} out(@N, 0) :- t(@N, X). last(@N, X) :- t(@N, X).`;
    const run = simulate(program, "t(@a, 1). at 5: t(@a, 2). at 9: -t(@a, 2).");
    expect([run.rows("out"), run.rows("last")]).toEqual([[["a", 0]], [["a", 1]]]);
  });

  test("what comes of a soft table is not retracted", () => {
    const run = simulate(`${table("t", "1,2", "1") + table("out")} out(@N, X) :- t(@N, X).`, "t(@a, 1).");
    expect([run.rows("t"), run.rows("out")]).toEqual([[], [["a", 1]]]);
  });

  test("a rule joins against the tables as they are when it runs", () => {
    const program = `${tables} later(@N) :- go(@N). t(@N, 1) :- go(@N). out(@N, X) :- later(@N), t(@N, X).`;
    expect(simulate(program, "go(@a).").rows("out")).toEqual([["a", 1]]);
  });

  test("delete removes a remote tuple", () => {
    expect(
      simulate(`${tables} delete t(@M, K) :- go(@N, M, K).`, "t(@b, 1). t(@b, 2). go(@a, b, 1).").rows("t"),
    ).toEqual([["b", 2]]);
  });

  test.each([
    ["has no event", "delete out(@N, X) :- t(@N, X).", "t(@b, 1)."],
    ["spans locations", "delete out(@M, X) :- go(@N, M), t(@M, X).", "t(@b, 1). go(@a, b)."],
  ])("delete is ignored when the body %s", (_, rule, facts) => {
    const run = simulate(tables + rule, facts);
    expect([run.rows("out"), run.codes]).toEqual([[["b", 1]], ["ignored-delete"]]);
  });

  test.each(["out(@N, X) :- delete s(@N, X), t(@N, X).", "delete out(@N, X) delete :- s(@N, X), t(@N, X)."])(
    "%s deletes its head when the first table loses a tuple",
    (rule) => {
      const facts = "s(@a, 1). t(@a, 1). out(@a, 1). s(@a, 2). t(@a, 2). out(@a, 2). at 5: -s(@a, 1). at 5: -t(@a, 2).";
      expect(simulate(tables + rule, facts).rows("out")).toEqual([["a", 2]]);
    },
  );

  test.each([
    ["2", [0, 2000, 4000]],
    ["2, 0", [0, 2000, 4000]],
    ["0.5, 2", [0, 500]],
    ["0, 1", [0]],
    ["2, 0, 1.5", [1500, 3500]],
    ["2, 0, MISSPELT", [0, 2000, 4000]],
  ])("periodic(@N, E, %s)", (settings, clocks) => {
    expect(simulate(`tick(@N) :- periodic(@N, E, ${settings}).`, "node a.", 4500).clocks("tick")).toEqual(clocks);
  });

  test("each rule has its own timer, with its own jitter and random integers", () => {
    const run = simulate(
      "p(@N, E) :- periodic(@N, E, 5, 2, 1, 3). q(@N, E) :- periodic(@N, E, 5, 2, 1, 3).",
      "node a.",
    );
    const [p, q] = [run.clocks("p"), run.clocks("q")];
    expect(p[0]).not.toBe(q[0]);
    for (const [first, second] of [p, q])
      expect([first >= 1000 && first <= 4000, second - first]).toEqual([true, 5000]);
    expect(new Set([...run.derived("p"), ...run.derived("q")].map(([, nonce]) => nonce)).size).toBe(4);
  });

  test("joins come first, then assignments, which overwrite, then tests", () => {
    const program = `${tables} out(@N, X) :- X > 10, go(@N), X := X + 5, t(@N, X), X := X + 1.`;
    expect(simulate(program, "t(@a, 4). t(@a, 5). at 5: go(@a).").rows("out")).toEqual([["a", 11]]);
    const run = simulate(`${tables} out(@N, X) :- go(@N), X := 7, t(@N, X).`, "t(@a, 4). at 5: go(@a).");
    expect([run.rows("out"), run.codes]).toEqual([[["a", 7]], ["late-assignment"]]);
  });
});

describe("bodies that span locations", () => {
  const tables = table("edge") + table("far");
  const line = "edge(@a, b). edge(@b, a). edge(@b, c). edge(@c, d).";

  test("are cut where the location changes, and kept up to date", () => {
    const program = `${tables} far(@A, C) :- edge(@A, B), edge(@B, C), A != C.`;
    expect(simulate(program, line).rows("far")).toEqual([
      ["a", "c"],
      ["b", "d"],
    ]);
    expect(simulate(program, `${line} at 500: -edge(@a, b).`).rows("far")).toEqual([["b", "d"]]);
  });

  test("start at the event, are cut again, and do every assignment and test at the last node", () => {
    const program = `${tables} seen(@A, Local, D, K) :- edge(@A, B), K := K + 1, go(@A, K), D != B, edge(@B, C), edge(@C, D).`;
    const run = simulate(program, `${line} at 5: go(@a, 1). at 900: edge(@c, e).`);
    expect(run.derived("seen")).toEqual([["a", "c", "d", 2]]);
  });

  test("keep the first part under the first table's key, and warn when that loses rows", () => {
    const program = `${table("edge", "2") + table("far")} r far(@B, A) :- edge(@A, B), edge(@B, C).`;
    const run = simulate(program, "edge(@c, d). edge(@a, c). at 500: edge(@b, c).");
    expect([run.rows("far"), run.codes]).toEqual([[["c", "b"]], ["lossy-split"]]);
  });

  test("keep the first part for ever when it is soft, and warn", () => {
    const program = `${table("edge", "1,2", "1") + table("far")} far(@B, A) :- edge(@A, B), edge(@B, C).`;
    const run = simulate(program, "edge(@a, b). at 5000: edge(@b, c).");
    expect([run.rows("far"), run.codes]).toEqual([[["b", "a"]], ["lasting-split"]]);
  });
});
