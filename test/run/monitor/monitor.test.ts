import { describe, expect, test } from "vitest";
import { ValuePool } from "../../../src/core/value.ts";
import { showReport } from "../../../src/run/monitor/summary.ts";
import { programOf } from "../../support/program.ts";
import { eventsOf, monitorOf, reportOn } from "./support.ts";

const rules = String.raw`
input ask(@node, int).
input edge(@node, node).
input name(@node, string).
input path(@node, list(node)).
message offer(@node, int).
function f_rank(int): int.
o offer(@M, X) :- ask(@N, X), edge(@N, M).
g got(@N, X) :- offer(@N, X), ask(@N, _).
inductive reach(T: time, A: node, B: node) :=
  | one: edge(@A, B)@T -> reach(T, A, B)
  | more: edge(@A, C)@T -> reach(T, C, B) -> reach(T, A, B).
inductive even(X: int) := | zero: even(0) | next: even(X) -> even(X + 2).
inductive empty(X: int) := | loop: empty(X) -> empty(X).
define small(X: int) := 0 < X /\ X < 4.
inductive debt(X: int) := | none: debt(-1) | deeper: debt(X) -> Y = X - 3 -> debt(Y).
inductive stride(X: int) := | here: stride(0) | on: stride(X) -> stride(X + 2) | back: stride(X) -> stride(X - 2).
`;

const trace = [
  ["input", "ask", ["a", 4]],
  ["input", "edge", ["a", "b"]],
  ["input", "edge", ["b", "a"]],
  ["input", "path", ["a", ["a", "b", "m"]]],
  ["receive", "offer", ["a", 7]],
  ["derive", "got", ["a", 7], { rule: "g", premises: [5, 1] }],
  ["delete", "ask", ["a", 4]],
  ["derive", "got", ["m", 9], { rule: "g" }],
  ["input", "ask", ["b", "9007199254740993"]],
  ["derive", "got", ["a", 7], { rule: "g", premises: [5, 1] }],
];

const verdictOn = (formula, options) => reportOn(`${rules} theorem t: ${formula}.`, trace, options).claims[0];
const raw = (text) => text.replaceAll("&", "/\\").replaceAll("|", "\\/");

describe("the meaning of a claim", () => {
  test.each([
    ["a deleted row stays derived", "forall N X T U, ask(@N, X)@T & T <= U -> ask(@N, X)@U", "held"],
    ["a received row is not derived", "forall N X T, recv(N, offer(@N, X))@T -> offer(@N, X)@(N, T)", "violated"],
    ["an event is not before itself", "forall N X T, ask(@N, X)@T -> exists U, U < T & ask(@N, X)@U", "violated"],
    ["times go below zero", "forall T: time, exists U, U < T & ~ (exists N, ask(@N, _)@U)", "held"],
    ["a node outside the trace is honest", "forall N, ~ honest(N) -> exists T, got(@N, 9)@T", "held"],
    ["a term without a value is equal to nothing", "forall N X T, ask(@N, X)@T -> X / 0 = X / 0", "violated"],
    ["nor is it unequal", "forall N X T, ask(@N, X)@T -> ~ X / 0 != 1", "held"],
    ["integers are exact", "forall N X T, ask(@N, X)@T -> X != 9007199254740992 & exists Y, X = Y + 1 & Y < X", "held"],
    ["an integer is searched for", "forall N X T, got(@N, X)@T -> exists K, X = 2 * K + 1", "held"],
    ["and found missing", "forall N X T, got(@N, X)@T -> exists K, X = 2 * K", "violated"],
    ["a list is split", "forall N P T, path(@N, P)@T -> exists L M R, P = L ++ M :: R & ~ honest(M)", "held"],
    ["its members are tried", "forall N P M T, path(@N, P)@T & f_member(P, M) = 1 -> honest(M)", "violated"],
    ["a bool has two values", "forall B: bool, B = true | B = false", "held"],
    ["a cycle reaches its start", "forall A B T, edge(@A, B)@(T - 1) -> reach(T, A, A)", "held"],
    ["but nothing outside it", "forall A B M T, edge(@A, B)@T & ~ honest(M) -> ~ reach(T, A, M)", "held"],
    ["a predicate lists its solutions", "forall A B T, reach(T, A, B) -> A != B", "violated"],
    ["a fixed point is the least", "empty(1)", "violated"],
    ["a long chain needs no stack", "even(40000)", "held"],
    ["a count has nothing below its start", "even(3)", "violated"],
    ["nor above it, if it counts down", "debt(-7) & ~ debt(-6)", "held"],
    ["a count that goes both ways has no bound", "stride(-4) & stride(4)", "held"],
    ["a known node can refute a claim on all", "forall N, honest(N) -> path(@N, _)@5", "violated"],
    [
      "a witness in the trace settles the future",
      "forall N X T, recv(N, offer(@N, X))@T -> exists U, T < U & got(@N, X)@U",
      "held",
    ],
    ["a deadline within the trace can be missed", "forall N X T, ask(@N, X)@T -> got(@N, X)@(T + 3)", "violated"],
  ])("%s", (_, formula, status) => {
    expect(verdictOn(raw(formula)).status).toBe(status);
  });
});

describe("what a trace cannot decide is unchecked", () => {
  test.each([
    ["forall N X T, ask(@N, X)@T -> exists U, T < U & got(@N, X)@U", /waits for got, which may yet come/],
    ["forall N X T, ask(@N, X)@T -> got(@N, X)@(T + 50)", /waits for got/],
    ["forall S: string, exists R, R != S", /ranges over every string/],
    ["forall N, honest(N) -> ask(@N, _)@10", /N ranges over every node/],
    ["forall N X T, ask(@N, X)@T -> f_rank(X) > 0", /the host supplies f_rank/],
    ["forall N X T, ask(@N, X)@T -> f_sign(X, f_privateKey(N)) != f_sign(0, f_privateKey(N))", /value of f_privateKey/],
    ["stride(3)", /unfolding stride did not end/],
    ["forall X: int, X % 2 = 0 | (X + 1) % 2 = 0", /the search for X among the integers did not end/],
  ])("%s", (formula, reason) => {
    expect(verdictOn(raw(formula))).toMatchObject({ status: "unchecked", reason: expect.stringMatching(reason) });
  });

  test("also where trying everything would take for ever", () => {
    const nested = `${"(even(0) <-> ".repeat(40)}true${")".repeat(40)}`;
    expect(verdictOn(nested)).toMatchObject({ status: "unchecked", reason: expect.stringMatching(/too deeply/) });
    const nodes = Array.from({ length: 3000 }, (_, at) => `n${at}`);
    expect(verdictOn(raw("forall (A: node) B C, f_size([A, B, C]) = 3"), { nodes }).status).toBe("unchecked");
  });

  test("unless the rest of the claim decides it", () => {
    expect(verdictOn(raw("forall N X T, ask(@N, X)@T -> f_rank(X) > 0 | X > 0")).status).toBe("held");
    expect(verdictOn(raw("forall N X T, ask(@N, X)@T -> f_rank(X) > 0 & X > 5")).status).toBe("violated");
  });

  test("or the host is there to ask", () => {
    const functions = new Map([["f_rank", (x) => (x === 4 ? 0 : 1)]]);
    expect(verdictOn("forall N X T, ask(@N, X)@T -> f_rank(X) > 0", { functions })).toMatchObject({ violations: 1 });
  });
});

describe("a violation", () => {
  const claims = raw(
    "stage one. invariant got(@N, X)@T: ask(@N, _)@T & small(X). stage two. invariant got(@_, X): X < 5.",
  );

  test("is listed once, for honest nodes alone, with its cause", () => {
    const report = reportOn(rules + claims, trace);
    expect(report.violations).toMatchObject([
      {
        kind: "invariant",
        name: "got",
        stage: "one",
        node: "a",
        time: 6,
        bindings: { N: "a", X: 7, T: 6 },
        subformula: { text: "X < 4", line: 15, bindings: { X: "7" } },
        through: [{ text: "small(X)" }],
        premises: [6],
      },
    ]);
    expect(showReport(report)).toMatchInlineSnapshot(`
      "test.sl:15:34: invariant got (stage one) is violated at node a, time 6
        false: X < 4   with X = 7
        so is: small(X)   with X = 7
        derivation:
          [6] a derived got(@a, 7) by g
            [5] a received offer(@a, 7) from m
            [1] a was given ask(@a, 4)

      2 claims on 10 events: 2 violated
        violated   invariant got (stage one)  1 violation; exercised 2 times
        violated   invariant got (stage two)  1 violation; exercised 2 times"
    `);
  });

  test("is found at the time when something that an invariant denies comes true", () => {
    const { violations } = reportOn(
      `${rules} invariant got(@N, _)@T: forall M, edge(@N, M)@T -> ~ ask(@M, _)@T.`,
      trace,
    );
    expect(violations).toMatchObject([{ node: "a", time: 9, subformula: { bindings: { M: "b", T: "9" } } }]);
  });

  test("is traced through the one case of an inductive predicate that fits", () => {
    const chain = `inductive chain(T: time, P: list(node)) :=
      | last: chain(T, [N]) | hop: edge(@N, M)@T -> chain(T, M :: Rest) -> chain(T, N :: M :: Rest).
      theorem t: forall N P T, path(@N, P)@T -> chain(T, P).`;
    const [{ subformula, through }] = reportOn(rules + chain, trace).violations;
    expect(subformula).toMatchObject({ text: "edge(@N, M)@T", bindings: { N: "b", M: "m" } });
    expect(through.map(({ text }) => text)).toEqual(["chain(T, P)", "chain(T, M :: Rest)"]);
  });

  test("is counted even when it is not listed", () => {
    const many = Array.from({ length: 5000 }, (_, at) => ["derive", "got", ["a", at % 4500]]);
    const { violations, claims } = reportOn(`${rules} invariant got(@N, X)@T: ~ got(@N, X + 1)@T.`, many);
    expect(violations).toHaveLength(20);
    expect(claims).toMatchObject([{ violations: 4499, exercised: 5000 }]);
  });
});

test("a shared row is held from time 0 by the listed nodes", () => {
  const shared = [{ relation: "name", rows: [["root"]] }];
  expect(verdictOn('forall N X T, ask(@N, X)@T -> name(@N, "root")@0', { shared }).status).toBe("held");
  expect(verdictOn('forall N X T, ask(@N, X)@T -> name(@N, "root")@0', { shared, nodes: ["a"] }).violations).toBe(1);
  expect(verdictOn("forall N S T, name(@N, S)@T -> honest(N)", { shared })).toMatchObject({
    violations: 1,
    exercised: 3,
  });
});

test("a monitor can report, hear more, and report again", () => {
  const [program, pool] = [programOf(`${rules} invariant got(@N, X)@T: ~ ask(@N, X)@T.`), new ValuePool()];
  const events = eventsOf(program, pool, [...trace, ["input", "ask", ["a", 7]]]);
  const monitor = monitorOf(program, events.slice(0, -1), pool);
  expect(monitor.report().ok).toBe(true);
  monitor.record(events.at(-1));
  expect(monitor.report().violations).toMatchObject([{ time: 11 }]);
});
