import { describe, expect, test } from "vitest";
import { run } from "./support.ts";

describe("terms", () => {
  test("patterns, equations in any order, and partial functions", () => {
    const { rows } = run(
      `function f_half(X: int): int = 10 / X.
       split(@N, H, T) :- T == [_, _], L == H :: T, list(@N, L).
       half(@N, f_half(H)) :- list(@N, H :: _).
       next(@N, X) :- list(@N, (X + 1) :: X :: _).`,
      "list(@a, [3, 2, 1]). list(@a, [0, 5]). list(@a, []).",
    );
    expect([rows("split"), rows("half"), rows("next")]).toEqual([
      ["split(@a, 3, [2, 1])"],
      ["half(@a, 3)"],
      ["next(@a, 2)"],
    ]);
  });

  test("integers lose no precision", () => {
    const { rows } = run(
      "square(@N, X * X) :- n(@N, X). total(@N, sum<X>) :- n(@N, X).",
      "n(@a, 9007199254740991). n(@a, 1073741824).",
    );
    expect(rows("square")).toEqual(["square(@a, 1152921504606846976)", "square(@a, 81129638414606663681390495662081)"]);
    expect(rows("total")).toEqual(["total(@a, 9007200328482815)"]);
  });

  test("a rule with no body holds at every honest node", () => {
    expect(run("up(@N, 1).", "node a, b. attacker m.").rows("up")).toEqual(["up(@a, 1)", "up(@b, 1)"]);
  });
});

describe("lookup", () => {
  const table = "fib(@a, 1, 10.0.0.0/8, b). fib(@a, 2, 10.1.0.0/16, c). packet(@a, 1, 10.1.0.1).";

  test("falls back to a shorter prefix when the longer does not fit the pattern", () => {
    const program =
      "input fib(@node, int, cidr, node). out(@N, Next) :- lookup A in fib(@N, Vrf, _, Next), packet(@N, Vrf, A).";
    expect(run(program, table).rows("out")).toEqual(["out(@a, b)"]);
  });

  test.each(["up(@N, Next), lookup A in fib(@N, _, _, Next)", "lookup A in fib(@N, _, _, Next), up(@N, Next)"])(
    "does not fall back when its result fails a later test: %s",
    (body) => {
      const program = `input fib(@node, int, cidr, node). out(@N, Next) :- packet(@N, _, A), ${body}.`;
      expect(run(program, `${table} up(@a, b).`).rows("out")).toEqual([]);
      expect(run(program, `${table} up(@a, b). at 5: -fib(@a, 2, 10.1.0.0/16, c).`).rows("out")).toEqual([
        "out(@a, b)",
      ]);
    },
  );
});

describe("triggered rules", () => {
  test("an event fires once, is not kept, and its results stay", () => {
    const { rows } = run(
      "event input go(@node). event message ping(@node, node). ping(@M, N) :- go(@N), link(@N, M). heard(@N, M) :- ping(@N, M).",
      "link(@a, b). at 5: go(@a). at 6: link(@a, c). at 50: -link(@a, b).",
    );
    expect([rows("ping"), rows("heard")]).toEqual([[], ["heard(@b, a)"]]);
  });

  test("soft state lasts while it is refreshed, and its loss fires `removed`", () => {
    const { history, outcome } = run(
      `message alive(@node, node) lifetime 250.
       alive(@M, N) :- every 100 times 3, link(@N, M).
       lost(@N, M, f_now()) :- removed alive(@N, M).
       peers(@N, count<M>) :- alive(@N, M).`,
      "delay 10. link(@a, b).",
    );
    expect(history("alive").filter((line) => !line.includes("derive"))).toEqual([
      "110 receive alive(@b, a)",
      "210 receive alive(@b, a)",
      "310 receive alive(@b, a)",
      "560 delete alive(@b, a)",
    ]);
    expect(history("lost")).toEqual(["560 derive lost(@b, a, 560)"]);
    expect(history("peers")).toEqual(["110 derive peers(@b, 1)", "560 delete peers(@b, 1)"]);
    expect(outcome.kind).toBe("rest");
  });

  test("a rule over tables fires once for each combination, and again on a refresh", () => {
    const { history } = run(
      `input seen(@node, int) lifetime 100. event pair(@node, int, int).
       left(@N, X) :- both(@N, X). right(@N, X) :- both(@N, X).
       pair(@N, X, Y) :- left(@N, X), right(@N, Y).
       pair(@N, X, 0) :- seen(@N, X).`,
      "both(@a, 1). at 5: seen(@a, 7). at 9: seen(@a, 7).",
    );
    expect(history("pair")).toEqual(["0 derive pair(@a, 1, 1)", "5 derive pair(@a, 7, 0)", "9 derive pair(@a, 7, 0)"]);
  });

  test("`delete` removes by key, here or at another node, with what was derived from the row", () => {
    const { rows } = run(
      `event input put(@node, node, int). event input drop(@node, node). message slot(@node, node, int) keys(1, 2).
       slot(@M, N, X) :- put(@N, M, X).
       delete slot(@M, N, 0) :- drop(@N, M).
       copy(@N, X) :- slot(@N, _, X).`,
      "put(@a, a, 1). put(@a, b, 2). put(@a, c, 3). at 50: drop(@a, a). at 50: drop(@a, b).",
    );
    expect([rows("slot"), rows("copy")]).toEqual([["slot(@c, a, 3)"], ["copy(@c, 3)"]]);
  });

  test("an aggregate is computed once for each event, and can go to another node", () => {
    const { rows } = run(
      `event input ask(@node, node).
       cheapest(@M, min<C>, Item) :- ask(@N, M), stock(@N, Item, C).
       prices(@M, list<C>) :- ask(@N, M), stock(@N, _, C).`,
      'stock(@a, "z", 2). stock(@a, "y", 2). stock(@a, "x", 3). at 5: ask(@a, b). at 6: stock(@a, "w", 1).',
    );
    expect([rows("cheapest"), rows("prices")]).toEqual([['cheapest(@b, 2, "y")'], ["prices(@b, [3, 2, 2])"]]);
  });

  test("a broadcast reaches the neighbours", () => {
    const program = "hello(@M, N) :- start(@N), neighbour M.";
    expect(run(program, "edge a, b. edge b, c. edge d, a. start(@a).").rows("hello")).toEqual([
      "hello(@b, a)",
      "hello(@d, a)",
    ]);
    expect(run(program, "node b, c. start(@a).").rows("hello")).toEqual(["hello(@b, a)", "hello(@c, a)"]);
  });

  test("endless timers stop a minute after the last action, or when told", () => {
    const program = "derived tick(@node, int) keys(1). tick(@N, f_now()) :- every 1000, on(@N).";
    const { rows, outcome } = run(program, "at 2500: on(@a).");
    expect([rows("tick"), outcome.kind]).toEqual([["tick(@a, 62000)"], "until"]);
    expect(run(program, "on(@a). until 3000.").rows("tick")).toEqual(["tick(@a, 3000)"]);
    expect(run(program, "on(@a). until 3000.", { until: 1999 }).rows("tick")).toEqual(["tick(@a, 1000)"]);
  });
});

describe("the network", () => {
  const relay = "got(@M, X) :- has(@N, M, X).";

  test("carries messages only along links", () => {
    const { rows, network } = run(relay, "edge a, b. edge b, c. has(@a, b, 1). has(@a, c, 2).");
    expect([rows("got"), network.stats.undeliverable]).toEqual([["got(@b, 1)"], 1]);
  });

  test("gives each link its delay", () => {
    const { history } = run(relay, "delay 7. delay a, c, 3. has(@a, b, 1). has(@a, c, 2).");
    expect(history("got").slice(2)).toEqual(["3 receive got(@c, 2)", "7 receive got(@b, 1)"]);
  });

  test("names the relation that grows, or that keeps changing", () => {
    const growing = run("n(@N, 0) :- on(@N). n(@N, X + 1) :- n(@N, X).", "on(@a).", { maxSteps: 1000 });
    expect(growing.outcome).toMatchObject({ kind: "limit", limit: "steps", relation: { name: "n", grows: true } });
    const bouncing = run("event message ball(@node, node). ball(@M, N) :- ball(@N, M).", "ball(@a, b).", {
      maxSteps: 1000,
    });
    expect(bouncing.outcome).toMatchObject({ kind: "limit", relation: { name: "ball", grows: false } });
  });

  test("shares one table of public keys, until a node changes its own", () => {
    const program = "input keys(@node, node, key). knows(@N, count<M>) :- keys(@N, M, _).";
    const { rows, network } = run(program, "node a, b, c. pki keys. at 5: -keys(@a, c, f_publicKey(c)).");
    expect(rows("knows")).toEqual(["knows(@a, 2)", "knows(@b, 3)", "knows(@c, 3)"]);
    expect([network.size("keys"), network.rows("keys").length]).toEqual([5, 8]);
  });
});
