// Static inputs, known senders and standard keys: what a scenario may do with them, and what the engine makes of it.
import { describe, expect, test } from "vitest";
import { Network } from "../../../src/run/engine/network.ts";
import { renderDiagnostic } from "../../../src/source/diagnostic.ts";
import { compile, run, scenarioOf } from "./support.ts";

const refusal = (program, facts) => scenarioOf(compile(program), facts).diagnostics.map(renderDiagnostic).join("\n");

describe("a static input", () => {
  const program = `static input roa(@node, cidr, int) keys(1, 2).
    notFound(@N, D) :- heard(@N, D), not (roa(@N, C, _), f_covers(C, D) == 1).
    bare(@N) :- not roa(@N, _, _).`;

  test("is there before any rule fires, wherever the scenario lists it", () => {
    const { history } = run(program, "heard(@a, 10.1.0.0/16). heard(@b, 10.1.0.0/16). roa(@a, 10.0.0.0/8, 1).");
    expect([...history("notFound"), ...history("bare")]).toEqual([
      "0 derive notFound(@b, 10.1.0.0/16)",
      "0 derive bare(@b)",
    ]);
  });

  test("for every node is stored once, beside a node's own rows", () => {
    const facts = "node a, b, c. roa(@_, 10.0.0.0/8, 1). heard(@_, 10.1.0.0/16). heard(@_, 11.0.0.0/8).";
    expect(run(program, facts).network.size("roa")).toBe(1);
    expect(run(program, `${facts} roa(@b, 11.0.0.0/8, 2).`).rows("notFound")).toEqual([
      "notFound(@a, 11.0.0.0/8)",
      "notFound(@c, 11.0.0.0/8)",
    ]);
  });

  test.each([
    ["at 5: roa(@a, 10.0.0.0/8, 1).", "must all be given at the start"],
    ["node a. at 5: roa(@_, 10.0.0.0/8, 1).", "must all be given at the start"],
    ["roa(@a, 10.0.0.0/8, 1). -roa(@a, 10.0.0.0/8, 1).", "cannot be withdrawn"],
  ])("refuses %s", (facts, words) => {
    expect(refusal(program, facts)).toMatch(
      new RegExp(`^test.facts:1:\\d+: error: roa is static.*${words}.*hint:`, "s"),
    );
  });

  test("is not replaced by its key", () => {
    expect(() => run(program, "roa(@a, 10.0.0.0/8, 1).\nroa(@a, 10.0.0.0/8, 2).")).toThrow(/facts:2:1.*never replaced/);
  });
});

test("a negated row takes the result away, and gives it back", () => {
  const { history } = run(
    "input link(@node, node). legacy(@N, M) :- link(@N, M), not adopter(@N, M).",
    "link(@a, b). at 5: adopter(@a, b). at 9: -adopter(@a, b).",
  );
  expect(history("legacy")).toEqual(["0 derive legacy(@a, b)", "5 delete legacy(@a, b)", "9 derive legacy(@a, b)"]);
});

test("no result comes and goes while the strata below are still at work", () => {
  const program = "a(@N) :- go(@N). b(@N, min<1>) :- a(@N). c(@N) :- go(@N), not b(@N, _). d(@N) :- go(@N), not c(@N).";
  const { history } = run(program, "at 3: go(@n).");
  expect([history("c"), history("d")]).toEqual([[], ["3 derive d(@n)"]]);
});

describe("a message with a true sender", () => {
  const program = "message said(@node, node, int) from 2. said(@M, N, 1) :- link(@N, M).";

  test("is sent by an attacker in its own name alone", () => {
    expect(run(program, "attacker m. at 1: m sends said(@a, m, 7).").rows("said")).toEqual(["said(@a, m, 7)"]);
    expect(refusal(program, "attacker m. at 1: m sends said(@a, b, 7).")).toMatch(/only in its own name/);
    expect(() => run(program, "attacker m. at 1: m sends said(@a, f_first([b]), 7).")).toThrow("only in its own name");
  });

  test("is not forged by an attacker's own program either", () => {
    const others = { "m.sl": "said(@M, X, 2) :- lie(@N, M, X)." };
    expect(() => run(program, 'attacker m runs "m.sl".', { others })).toThrow(/m\.sl:1:1.*only in its own name/);
  });

  test("takes no facts", () => {
    expect(refusal(program, "said(@a, b, 1).")).toMatch(/has a true sender/);
  });
});

test("`pki` in a program gives each node its keys", () => {
  const program = `pki pub, priv.
    offer(@M, N, f_sign(N, K)) :- link(@N, M), priv(@N, K).
    known(@N, M) :- offer(@N, M, S), pub(@N, M, K), f_verify(M, S, K) == 1.`;
  const facts = "link(@a, b). attacker m. at 1: m sends offer(@b, c, f_sign(c, f_privateKey(m))).";
  for (const crypto of ["symbolic", "real"])
    expect(run(program, facts, { crypto }).rows("known")).toEqual(["known(@b, a)"]);
});

test("ties between nodes fall by their names as text, unless `f_number` comes first", () => {
  const program =
    "byName(@N, min<C>, M) :- offer(@N, M, C). byNumber(@N, min<(C, f_number(M))>, M) :- offer(@N, M, C).";
  const { rows } = run(program, "node 9, 10. offer(@a, 9, 1). offer(@a, 10, 1).");
  expect([...rows("byName"), ...rows("byNumber")]).toEqual(['byName(@a, 1, "10")', 'byNumber(@a, (1, 9), "9")']);
});

test("a list of 4,000 items is a fact like any other, also for a recursive function", () => {
  const program = `function f_total(L: list(int)): int = match L with | [] => 0 | X :: Rest => X + f_total(Rest) end.
    sum(@N, f_total(L ++ L ++ L ++ L ++ L)) :- items(@N, L).`;
  const compiled = compile(program);
  const network = new Network(compiled, scenarioOf(compiled, `items(@a, [${new Array(4000).fill(2)}]).`).value);
  network.run();
  expect(network.rows("sum")).toEqual([["a", 40_000]]);
});

test("a lookup sees the static rows that all nodes share", () => {
  const program = "static input fib(@node, cidr, node). out(@N, Next) :- packet(@N, A), lookup A in fib(@N, _, Next).";
  const facts = "fib(@_, 10.0.0.0/8, x). fib(@b, 10.0.0.0/16, y). packet(@a, 10.0.0.1). packet(@b, 10.0.0.1).";
  expect(run(program, facts).rows("out")).toEqual(["out(@a, x)", "out(@b, y)"]);
});
