import fc from "fast-check";
import { describe, expect, test } from "vitest";
import { programText } from "../../support/broken.ts";
import { keyOf, Naive } from "./naive.ts";
import { facts, histories, node, nodes, programs, scenarioText } from "./random.ts";
import { compile, run } from "./support.ts";

const scale = Number(process.env.VCGEN_TEST_SCALE ?? 1);
const runs = (count) => ({ seed: 2014 + scale, numRuns: count * scale, endOnFailure: true });

/** Gives the number of retractions that were sent. */
function agreesWithNaive(compiled, history, seed, { names = nodes, preamble = "", given = () => [] } = {}) {
  const { network, outcome } = run(compiled, `${preamble}\n${scenarioText(history, names)}`, { seed });
  expect(outcome).toEqual({ kind: "rest" });
  const tables = new Naive(compiled.program, network).evaluate(names, [...history.remaining, ...given(network)]);
  for (const [relation, rows] of tables) {
    expect(network.rows(relation).map(keyOf).sort(), relation).toEqual([...rows.keys()].sort());
  }
  return network.stats.retractions;
}

describe("at rest, the tables are those of a naive evaluation of the inputs that remain", () => {
  test("for random programs", () => {
    let retractions = 0;
    fc.assert(
      fc.property(programs, facts, fc.nat(), (text, history, seed) => {
        retractions += agreesWithNaive(compile(text), history, seed);
      }),
      runs(120),
    );
    expect(retractions).toBeGreaterThan(1000);
  });

  const names = [...nodes, "e", "f"];
  const anyNode = fc.constantFrom(...names);
  const weighted = histories(fc.tuple(fc.constant("link"), anyNode, anyNode, fc.integer({ min: 1, max: 4 })));
  const cyclic = {
    "reachability by doubling": `
      reach(@S, D) :- link(@S, D, _).
      from(@D, S) :- reach(@S, D).
      reach(@S, D) :- from(@N, S), reach(@N, D).`,
    "distance vectors, which would count to infinity": `
      cost(@D, S, C, S) :- link(@S, D, C).
      cost(@M, D, C + W, N) :- best(@N, D, C, _), link(@N, M, W).
      best(@N, D, min<C>, Via) :- cost(@N, D, C, Via).`,
    "widest paths with no cycle of equals": `
      width(@D, S, W * 100) :- link(@S, D, W).
      width(@M, D, C - W) :- widest(@N, D, C), link(@N, M, W).
      widest(@N, D, max<C>) :- width(@N, D, C).`,
    "shortest-path.sl": programText("shortest-path"),
  };
  test.each(Object.keys(cyclic))("for %s", (name) => {
    const compiled = compile(cyclic[name]);
    fc.assert(
      fc.property(weighted, fc.nat(), (history, seed) => void agreesWithNaive(compiled, history, seed, { names })),
      runs(60),
    );
  });

  test("for S-BGP as links fail and return", () => {
    const compiled = compile(programText("sbgp"));
    const links = histories(fc.tuple(fc.constant("link"), node, node));
    const given = (network) =>
      ["publicKeys", "privateKeys", "prefix"].flatMap((name) => network.rows(name).map((row) => [name, row]));
    const preamble =
      "pki publicKeys, privateKeys. prefix(@a, 10.0.0.0/8). prefix(@b, 10.0.0.0/8). prefix(@c, 10.1.0.0/16).";
    fc.assert(
      fc.property(
        links,
        fc.nat(),
        (history, seed) => void agreesWithNaive(compiled, history, seed, { preamble, given }),
      ),
      runs(40),
    );
  });

  test("for lookups in a table that changes", () => {
    const compiled = compile(`
      message packet(@node, ip).
      packet(@N, A) :- host(@N, A).
      packet(@Next, A) :- packet(@N, A), lookup A in fib(@N, _, Next), up(@N, Next).
      uses(@N, count<A>) :- host(@N, A), lookup A in fib(@N, _, _).`);
    const prefix = fc.constantFrom("0.0.0.0/0", "10.0.0.0/8", "10.1.0.0/16", "10.1.1.0/25", "2001:db8::/32");
    const address = fc.constantFrom("10.1.1.1", "10.1.1.200", "10.2.0.1", "2001:db8::1");
    const few = fc.constantFrom("a", "b", "c");
    const rows = fc.oneof(
      { weight: 3, arbitrary: fc.tuple(fc.constant("fib"), few, prefix, few) },
      { weight: 1, arbitrary: fc.tuple(fc.constant("host"), few, address) },
    );
    const preamble = "up(@a, b). up(@b, a). up(@b, c). up(@c, a). up(@c, b).";
    const given = (network) => network.rows("up").map((row) => ["up", row]);
    fc.assert(
      fc.property(
        histories(rows),
        fc.nat(),
        (history, seed) => void agreesWithNaive(compiled, history, seed, { preamble, given }),
      ),
      runs(100),
    );
  });
});

describe("a cycle across nodes", () => {
  const ring = "link(@a, b). link(@b, c). link(@c, a). source(@a).";
  const flood = "lit(@N) :- source(@N). lit(@M) :- lit(@N), link(@N, M).";

  test.each([5, 15, 25, 35, 500])("does not keep itself alive when its source goes at %i ms", (time) => {
    const { rows, outcome } = run(flood, `${ring} at ${time}: -source(@a).`);
    expect([outcome.kind, rows("lit")]).toEqual(["rest", []]);
  });

  test("keeps a row that has another source, and the trace never loses it", () => {
    const { rows, history } = run(flood, `${ring} at 100: source(@b). at 200: -source(@a).`);
    expect(rows("lit")).toEqual(["lit(@a)", "lit(@b)", "lit(@c)"]);
    expect(history("lit").filter((line) => line.includes("delete"))).toEqual([]);
  });
});

describe("keys", () => {
  test("a new input replaces the old one for good", () => {
    const program = "input cost(@node, node, int) keys(1, 2). twice(@N, M, 2 * C) :- cost(@N, M, C).";
    const changes = "cost(@a, b, 1). cost(@a, c, 5). at 5: cost(@a, b, 2).";
    expect(run(program, changes).rows("twice")).toEqual(["twice(@a, b, 4)", "twice(@a, c, 10)"]);
    expect(run(program, `${changes} at 9: -cost(@a, b, 2).`).rows("cost")).toEqual(["cost(@a, c, 5)"]);
  });

  test("a derived row comes back when the one that took its key goes", () => {
    const program = "message vote(@node, int) keys(1). vote(@M, V) :- wants(@N, M, V).";
    const conflict = "delay 10. wants(@a, a, 1). wants(@b, a, 2). at 50: wants(@c, a, 3).";
    expect(run(program, conflict).rows("vote")).toEqual(["vote(@a, 3)"]);
    expect(run(program, `${conflict} at 70: -wants(@a, a, 1). at 99: -wants(@c, a, 3).`).rows("vote")).toEqual([
      "vote(@a, 2)",
    ]);
    expect(run(program, `${conflict} at 70: -wants(@b, a, 2). at 99: -wants(@c, a, 3).`).rows("vote")).toEqual([
      "vote(@a, 1)",
    ]);
  });

  test("under any conflicts, a key has one of its supported rows", () => {
    const compiled = compile(
      "message pick(@node, node, int) keys(1, 2). pick(@A, A, X) :- e(@N, A, X). pick(@N, A, X) :- f(@N, A, X).",
    );
    fc.assert(
      fc.property(facts, fc.nat(), (history, seed) => {
        const { network } = run(compiled, scenarioText(history), { seed });
        const supported = [
          ...new Naive(compiled.program, network).evaluate(nodes, history.remaining).get("pick").values(),
        ];
        const key = (row) => keyOf(row.slice(0, 2));
        expect(network.rows("pick").map(key).sort()).toEqual([...new Set(supported.map(key))].sort());
        expect(supported).toEqual(expect.arrayContaining(network.rows("pick")));
      }),
      runs(60),
    );
  });
});

test("a fresh value is retracted as it was derived", () => {
  const program =
    "stamp(@M, f_now(), f_rand()) :- link(@N, M), on(@N). first(@N, min<T>) :- link(@N, _), T := f_now().";
  const scenario = "on(@a). at 7: link(@a, b). at 9: link(@a, c). at 100: -link(@a, b).";
  const { network, rows } = run(program, scenario);
  expect(network.rows("stamp")).toEqual([["c", 9, expect.any(Number)]]);
  expect(rows("first")).toEqual(["first(@a, 9)"]);
  expect(run(program, `${scenario} at 200: -on(@a).`).rows("stamp")).toEqual([]);
});

test("large tables keep their rows through growth, idle indexes and deletion", () => {
  const program =
    "n(@N, 0) :- on(@N). n(@N, X + 1) :- n(@N, X), X < 20000. m(@M, X * 4096) :- n(@N, X), to(@N, M, X % 2).";
  const { network } = run(program, "on(@a). to(@a, b, 0). at 50: to(@a, c, 1). at 99: -to(@a, b, 0).");
  expect([network.size("n"), network.rows("m", "b").length, network.rows("m", "c").length]).toEqual([20001, 0, 10000]);
});
