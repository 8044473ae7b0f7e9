import { expect, test } from "vitest";
import { problems, simulate, table, typesOf } from "./support.ts";

const tables = table("stock") + table("friend") + table("seen", "1,2,3");
const market = (head, body, declarations = "") => `${tables + declarations} At N:
  s1 ${head}@Peer :- stock(N, K), friend(N, Peer).
  s2 seen(N, W, K) :- ${body}.`;
const facts = "stock(@a, 1). friend(@a, b).";

test("the receiver and then the speaker are added as columns", () => {
  const program = market("N says offer(K)", "W says offer(K)");
  expect(simulate(program, facts).rows("seen")).toEqual([["b", "a", 1]]);
  expect(typesOf(program, "offer")).toBe("node, dynamic, node, sig");
});

test("a receiver or a speaker that is an argument is not added again", () => {
  const program = market("N says offer(N, K, Peer)", "W says offer(W, K, N)");
  expect(simulate(program, facts).rows("seen")).toEqual([["b", "a", 1]]);
  expect(typesOf(program, "offer")).toBe("node, node, dynamic, sig");
});

test.each([
  ["encrypts N says offer(K)", "encrypts W says offer(K)"],
  ["encrypts N says offer(K)", "W says offer(K)"],
  ["encrypts offer(K, N)", "offer(K, W)"],
  ["N says offer(K, N)", "offer(K, W)"],
])("%s is read by %s", (head, body) => {
  expect(simulate(market(head, body), facts).rows("seen")).toEqual([["b", "a", 1]]);
});

test.each([
  ["an event", ""],
  ["a table", table("offer", "1,2,3")],
])("%s that one node says in another's name is dropped", (_, declaration) => {
  const run = simulate(
    market("K says offer(N)", "W says offer(K)", declaration),
    "stock(@a, a). stock(@a, c). friend(@a, b).",
  );
  expect(run.rows("seen")).toEqual([["b", "a", "a"]]);
});

test("an unsigned event does not pass for a signed one", () => {
  expect(simulate(market("offer(K, N)", "W says offer(K, W)"), facts).rows("seen")).toEqual([]);
});

test("a bad signature skips a rule that counts", () => {
  const program = `${tables} At N: W says ask(W)@M :- go(N, M, W). out(N, W, a_COUNT<*>) :- W says ask(W), stock(N, K).`;
  expect(simulate(program, "go(@a, b, a). go(@a, b, c).").derived("out")).toEqual([["b", "a", 0]]);
});

test("a table is checked on arrival and not when read, so local rows with a column fewer count too", () => {
  const program = `${market("N says offer(K, Peer)", "W says offer(K, N)", table("offer"))} s3 offer(K, N) :- stock(N, K).`;
  const run = simulate(program, facts);
  expect([run.rows("seen"), run.codes]).toEqual([
    [
      ["a", "a", 1],
      ["b", "a", 1],
    ],
    [],
  ]);
});

test("what was said to a table is retracted, replaced and deleted as if it had been sent plainly", () => {
  const kept = market("N says offer(K)", "W says offer(K)", table("offer", "1,2,3"));
  expect(simulate(kept, `${facts} stock(@a, 2). at 500: -stock(@a, 1).`).rows("seen")).toEqual([["b", "a", 2]]);
  const told = `${table("price", "2,3")} At N: N says price(K)@M :- set(N, M, K). delete N says price(K)@M :- unset(N, M, K).`;
  const changes = "set(@a, b, 1). at 100: set(@a, b, 2). at 200: set(@a, b, 1). at 900: unset(@a, b, 0).";
  expect([simulate(told, changes, 800).rows("price"), simulate(told, changes).rows("price")]).toEqual([
    [["b", 1, "a"]],
    [],
  ]);
});

test("an aggregate can be signed", () => {
  const program = `${tables} At N: N says offer(M, a_MAX<K>)@M :- go(N, M), stock(N, K). seen(N, W, K) :- W says offer(N, K).`;
  expect(simulate(program, "stock(@a, 1). stock(@a, 2). at 5: go(@a, b).").rows("seen")).toEqual([["b", "a", 2]]);
});

test("a local head must mention the node", () => {
  expect(problems("At N:\np(K) :- q(N, K).")).toEqual(["no-location 2:1"]);
});
