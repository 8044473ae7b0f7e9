// Where the engine does something other than the obvious, the logic must not say the obvious.
import { join } from "node:path";
import { describe, expect, test } from "vitest";
import { theoryOf } from "../../../src/prove/logic/theory.ts";
import { scratch, vcgen } from "../../support/cli.ts";
import { load, programOf } from "../../support/program.ts";

/** The claims that a run breaks, and the obligations that are not proved. */
async function verdicts(program, facts) {
  const folder = scratch({ "p.sl": program, "p.facts": facts });
  const run = await vcgen(["run", join(folder, "p.sl"), "--facts", join(folder, "p.facts"), "--json"]);
  const check = await vcgen(["check", join(folder, "p.sl"), "--json", "--timeout", "30"]);
  const named = (all, wanted) => all.filter(({ status }) => wanted(status)).map(({ name }) => name);
  return {
    violated: named(JSON.parse(run.stdout).claims, (status) => status === "violated"),
    open: named(JSON.parse(check.stdout).programs[0].obligations, (status) => status !== "proved"),
  };
}

test("a total is grouped by its later columns too, and leaves out terms with no value", async () => {
  const program = `
    input pair(@node, int, int). input path(@node, list(int)).
    r1 each(@N, count<X>, Y) :- pair(@N, X, Y).
    r2 heads(@N, count<f_first(L)>) :- path(@N, L).
    theorem one_count at rest: forall N A B Y, honest(N) /\\ each(@N, A, Y) /\\ each(@N, B, Y) -> A = B.
    theorem each_counted at rest: forall N X Y, honest(N) /\\ pair(@N, X, Y) -> each(@N, _, Y).
    theorem head_counted at rest: forall N X L, honest(N) /\\ path(@N, X :: L) -> heads(@N, _).
    refuted one_row at rest: forall N A B Y Z, honest(N) /\\ each(@N, A, Y) /\\ each(@N, B, Z) -> Y = Z.
    refuted all_counted at rest: forall N L, honest(N) /\\ path(@N, L) -> heads(@N, _).`;
  const wrong = ["one_row", "all_counted"];
  expect(await verdicts(program, "pair(@a, 1, 1). pair(@a, 1, 2). path(@a, []).")).toEqual({
    violated: wrong,
    open: wrong,
  });
  // The tactic's search for the two false claims is long, so look at the facts that would prove them.
  const { tables, closures } = theoryOf(programOf(program)).rest;
  const { unique } = tables.find(({ relation }) => relation.name === "each");
  expect(unique.variables).toHaveLength(4);
  const { sequent } = closures.find(({ rule }) => rule.name === "r2");
  expect(sequent.premises).toContainEqual(expect.objectContaining({ kind: "condition", builtin: "f_first" }));
});

test("a test of another node's private key fails for want of a value", async () => {
  const program = `
    input peer(@node, node).
    define mine(M: node) := f_privateKey(M) = f_privateKey(M).
    r1 own(@N, M) :- peer(@N, M), mine(M).
    r2 other(@N, M) :- peer(@N, M), not mine(M).
    invariant other(@N, M): false.
    theorem all_own at rest: forall N M, honest(N) /\\ peer(@N, M) -> own(@N, M).`;
  const { violated, open } = await verdicts(program, "node b. peer(@a, b).");
  expect(violated).toEqual(["other", "all_own"]);
  expect(open).toEqual(["r2", "all_own"]);
});

describe("a lookup at rest", () => {
  const factsOf = (lookups) => {
    const { rest } = theoryOf(
      programOf(`
        input address(@node, ip). input fib(@node, cidr, int). input tag(@node, cidr, int).
        r via(@N, P) :- address(@N, A), ${lookups}.
        invariant via(@N, P) at rest: true.`),
    );
    const [firing] = rest.tables.find(({ relation }) => relation.name === "via").supports;
    return {
      longest: firing.conditions.filter(({ kind }) => kind === "forall").length,
      closures: rest.closures.length,
    };
  };

  test("is the longest, and is never missing", () => {
    expect(factsOf("lookup A in fib(@N, P, 1)")).toEqual({ longest: 1, closures: 1 });
  });

  test.each([
    ["a fresh value narrows it", "lookup A in fib(@N, P, f_now())", 0],
    ["its pattern waits for a later lookup", "lookup A in fib(@N, P, Y + 1), lookup A in tag(@N, _, Y)", 1],
  ])("is neither where %s", (_, lookups, others) => {
    expect(factsOf(lookups)).toEqual({ longest: others, closures: 0 });
  });
});

describe("under pki", () => {
  const codesOf = (rest) =>
    load(`
      pki public, private.
      function f_good(X: int, S: sig, K: key): int = f_verify(X, S, K).
      out(@N, X, New) :- heard(@N, X, Old), private(@N, K), public(@N, N, P), ${rest}.`)
      .diagnostics.filter(({ severity }) => severity === "error")
      .map(({ code }) => code);

  test.each([
    "New := Old, f_verify(X, f_sign(X, K), P) == 1",
    "New := f_sign(X, K), f_verify(X, New, P) == 1",
    "Both := [f_sign(X, K), Old], New := f_first(Both), f_good(X, New, P) == 1",
  ])("a rule cannot check what it has just signed: %s", (rest) => {
    expect(codesOf(rest)).toEqual(["private-key"]);
  });

  test("a rule may check one signature and make another", () => {
    expect(codesOf("f_verify(X, Old, P) == 1, New := [f_sign(X + 1, K), Old]")).toEqual([]);
  });
});

test("a router cannot answer with a static input", async () => {
  const packet = "@node, string, ip, ip, int, int, int";
  const cwd = scratch({
    "p.sl": `input arrives(${packet}). static input forwards(${packet}, string, ip).`,
    "p.facts": 'router n routes "n.routes" firewall "n.rules" answers arrives with forwards.',
    "n.routes": "10.0.0.0/8 dev eth0\n",
    "n.rules": "*filter\n:FORWARD ACCEPT [0:0]\nCOMMIT\n",
  });
  const { exitCode, stderr } = await vcgen(["run", "p.sl", "--facts", "p.facts"], { cwd });
  expect(stderr).toContain("forwards is static");
  expect(exitCode).toBe(2);
});

test.each([[[]], [["--certified"]]])(
  "an assumption that no state at rest keeps fails the check, with %j",
  async (flags) => {
    const cwd = scratch({
      "p.sl": `
      input given(@node, int).
      r copy(@N, X) :- given(@N, X).
      assume absurd at rest: forall X: int, X > 0.
      theorem negative at rest: forall N X, honest(N) /\\ copy(@N, X) -> X < 0.`,
    });
    const { exitCode, stderr } = await vcgen(["check", "p.sl", ...flags], { cwd });
    expect(stderr).toMatch(/error: .*`absurd`/);
    expect(exitCode).toBe(1);
  },
);
