import { describe, expect, test } from "vitest";
import { codes, simulate, table } from "./support.ts";

const tables = table("offer", "2,4") + table("best", "2");
const offers = "offer(@a, 1, 5, x). offer(@a, 1, 3, z). offer(@a, 1, 9, w). offer(@a, 2, 4, x).";

describe("without an event", () => {
  const program = (name) => `${tables} best(@N, D, ${name}<C>, Via) :- offer(@N, D, C, Via).`;

  test("the columns before group, and those after come from the winner", () => {
    expect(simulate(program("a_MIN"), offers).rows("best")).toEqual([
      ["a", 1, 3, "z"],
      ["a", 2, 4, "x"],
    ]);
    expect(simulate(program("a_MAX"), offers).rows("best")).toEqual([
      ["a", 1, 9, "w"],
      ["a", 2, 4, "x"],
    ]);
  });

  test("on a tie the winner stays; when it goes the least row takes over; an empty group has no result", () => {
    const facts = `${offers} at 5: offer(@a, 1, 3, y). at 6: offer(@a, 1, 3, v).
      at 20: -offer(@a, 1, 3, z). at 20: -offer(@a, 2, 4, x).`;
    expect(simulate(program("a_MIN"), facts, 10).rows("best")[0]).toEqual(["a", 1, 3, "z"]);
    expect(simulate(program("a_MIN"), facts).rows("best")).toEqual([["a", 1, 3, "v"]]);
  });
});

describe("with an event", () => {
  const results = (rule, facts = offers) => simulate(tables + rule, `${facts} at 50: ask(@a, 7).`).derived("out");

  test("MIN and MAX give a tuple for each group of the rows that pass the tests, and none without rows", () => {
    const rule = (least) => `out(@N, D, a_MIN<C>, Via) :- ask(@N, Q), offer(@N, D, C, Via), C > ${least}.`;
    expect(results(rule(3)).sort()).toEqual([
      ["a", 1, 5, "x"],
      ["a", 2, 4, "x"],
    ]);
    expect(results(rule(9))).toEqual([]);
  });

  test("on a tie the first row in key order wins", () => {
    const rule = "out(@N, a_MIN<C>, Via) :- ask(@N, Q), offer(@N, D, C, Via).";
    expect(results(rule, "offer(@a, 2, 3, x). offer(@a, 1, 3, z). offer(@a, 3, 3, y).")).toEqual([["a", 3, "z"]]);
  });

  test.each([
    ['"" + C + 0', "90"],
    ["C + 0.5", 9.5],
    ["0x1I << C", 512],
    ["Via", "z"],
  ])("MAX takes %s", (expression, greatest) => {
    expect(results(`out(@N, a_MAX<V>) :- ask(@N, Q), offer(@N, D, C, Via), V := ${expression}.`)).toEqual([
      ["a", greatest],
    ]);
  });

  test("MIN orders integers and reals together", () => {
    const rule = "out(@N, a_MIN<C>) :- ask(@N, Q), offer(@N, D, C, Via).";
    expect(results(rule, "offer(@a, 1, 3, x). offer(@a, 2, 2.5, x). offer(@a, 3, 4.5, x).")).toEqual([["a", 2.5]]);
  });

  test.each([
    [
      "out(@Via, a_MIN<C>)",
      [
        ["w", 9],
        ["x", 4],
        ["z", 3],
      ],
    ],
    ["out(a_MIN<C>, @Via)", [["z", 3]]],
    ["out(a_MIN<@Via>, C)", [["w", 9]]],
  ])("%s chooses its receiver", (head, rows) => {
    expect(results(`${head} :- ask(@N, Q), offer(@N, D, C, Via).`).sort()).toEqual(rows);
  });

  test("COUNT gives exactly one tuple, ignores its argument, and gives 0 for no rows", () => {
    const rule = (argument, least) =>
      `out(@N, a_COUNT<${argument}>, Q) :- ask(@N, Q), offer(@N, D, C, Via), C > ${least}.`;
    expect([results(rule("*", 3)), results(rule("D", 0)), results(rule("*", 9))]).toEqual([
      [["a", 3, 7]],
      [["a", 4, 7]],
      [["a", 0, 7]],
    ]);
  });

  test("LIST keeps duplicates, and gives the empty list for no rows", () => {
    const rule = (least) => `out(@N, Q, a_LIST<D>) :- ask(@N, Q), offer(@N, D, C, Via), C > ${least}.`;
    expect([results(rule(0)), results(rule(9))]).toEqual([[["a", 7, [1, 1, 1, 2]]], [["a", 7, []]]]);
  });

  test("a count or a list may share its column with other values", () => {
    const rules = `out(@N, a_COUNT<*>) :- ask(@N, Q), offer(@N, D, C, Via). out(@N, "none") :- ask(@N, Q).
      out(@N, a_LIST<C>) :- ask(@N, Q), offer(@N, D, C, Via), D == 2.`;
    expect(results(rules)).toEqual(
      expect.arrayContaining([
        ["a", 4],
        ["a", "none"],
        ["a", [4]],
      ]),
    );
  });

  test("a count may be of one remote table, on a timer, or broadcast", () => {
    const remote = `${tables} out(@N, a_COUNT<*>) :- ask(@N, M), offer(@M, D, C, Via).`;
    expect(simulate(remote, `${offers} ask(@b, a). ask(@c, b).`).derived("out").sort()).toEqual([
      ["b", 4],
      ["c", 0],
    ]);
    const told = `${tables} out(@Broadcast, N, a_COUNT<*>) :- periodic(@N, E, 1, 1, 1), offer(@N, D, C, Via).`;
    expect(simulate(told, `${offers} edge a, b.`).derived("out").sort()).toEqual([
      ["a", "b", 0],
      ["b", "a", 4],
    ]);
  });
});

test.each([
  ["best(@N, a_SUM<C>) :- offer(@N, D, C, V).", "syntax"],
  ["best(@N, a_COUNT<*>) :- offer(@N, D, C, V).", "bad-aggregate"],
  ["best(@V, a_MIN<C>) :- offer(@N, D, C, V).", "bad-aggregate"],
  ["out(@N, D, a_COUNT<*>) :- ask(@N), offer(@N, D, C, V).", "bad-aggregate"],
  ["out(@N, a_MIN<C>) :- ask(@N), best(@N, M), offer(@M, D, C, V).", "bad-aggregate"],
  ["out(@N, a_MIN<C>, a_MAX<C>) :- ask(@N), offer(@N, D, C, V).", "two-aggregates"],
  ["out(@N, G) :- ask(@N), a_MIN((G), (V), best(@N, G, V)).", "unsupported"],
])("refuses %s", (rule, code) => {
  expect(codes(tables + rule)).toEqual([code]);
});

test("an aggregate's name may be in either case", () => {
  const source = `${table("seen")}r1 total(@N, a_count<*>) :- ask(@N), seen(@N, X).`;
  expect(simulate(source, "seen(@a, 1). seen(@a, 2). ask(@a).").derived("total")).toEqual([["a", 2]]);
});
