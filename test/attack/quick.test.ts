import { describe, expect, test } from "vitest";
import { findRun, sampleRuns, searchClaim } from "../../src/attack/quick.ts";
import { compileClaims } from "../../src/run/monitor/monitor.ts";
import { falseTwinOf, protocol } from "../infer/support.ts";
import { programText } from "../support/broken.ts";
import { programOf } from "../support/program.ts";

const grants = "input link(@node, node). message ask(@node, int). r1 grant(@N, X) :- ask(@N, X), link(@N, _).";

describe("findRun", () => {
  test.each(["sbgp", "scion", "forwarding", "shortest-path"])("fires every rule of %s", (name) => {
    expect(findRun(programOf(programText(name)))).toMatchObject({ silent: [], timedOut: false });
  });

  test("names an assumption that no run with an honest node keeps", () => {
    const found = findRun(programOf(`${grants} assume noLoops: forall N M T, honest(N) -> link(@N, M)@T /\\ N != M.`));
    expect(found).toMatchObject({ kept: 0, silent: ["r1"], discarded: { noLoops: found.runs } });
    expect(found.runs).toBeGreaterThan(5);
  });

  test("names a rule that fires only where an assumption is broken", () => {
    const found = findRun(
      programOf(`${grants} r2 up(@N) :- link(@N, _). assume quiet: forall N X T, recv(N, ask(@N, X))@T -> false.`),
    );
    expect(found).toMatchObject({ fired: ["r2"], silent: ["r1"] });
  });

  test("gives the inputs that an assumption asks for", () => {
    const text = `static input link(@node, node). static input key(@node, node, int). r1 up(@N) :- link(@N, M), M != N.
      assume both: forall N M, link(@N, M) -> link(@M, N) /\\ key(@M, N, 77).`;
    expect(findRun(programOf(text)).fired).toEqual(["r1"]);
  });

  test("keeps an assumption about every honest node, by configuring each of its own", () => {
    const program = programOf(`static input limit(@node, int). message ask(@node, int).
      r1 grant(@N, X) :- ask(@N, X), limit(@N, L), X < L.
      assume configured: forall N, honest(N) -> exists L, limit(@N, L) /\\ L > 50.
      assume one: forall N A B, limit(@N, A) /\\ limit(@N, B) -> A = B.
      theorem small: forall N X T, honest(N) /\\ grant(@N, X)@T -> X < 50.`);
    expect(findRun(program).fired).toEqual(["r1"]);
    expect(searchClaim(program).finding.facts).toMatch(/limit\(@a, 51\).*ask\(@a, 50\)/s);
  });

  test("makes up a meaning for a function with no body", () => {
    const text = "function f_rank(int): int. r1 b(@N, f_rank(X)) :- a(@N, X).";
    expect(findRun(programOf(text))).toMatchObject({ fired: ["r1"], standIns: ["f_rank"] });
    expect(searchClaim(programOf(`${text} invariant b(@_, _): false.`))).toMatchObject({
      runs: 0,
      missing: ["f_rank"],
    });
  });

  test("stops by the clock", () => {
    expect(findRun(programOf("r1 b(@N) :- a(@N), 1 > 2."), { steps: 1e12, seconds: 0.05 }).timedOut).toBe(true);
  });
});

describe("searchClaim", () => {
  const program = programOf(`${grants}
    invariant grant(@_, X): X < 40.
    refuted none: forall N X T, honest(N) /\\ grant(@N, X)@T -> false.`);

  test("gives the story and the scenario of a shrunk attack", () => {
    const { finding } = searchClaim(program);
    expect(finding.text).toMatch(/^Found an attack on the invariant grant\..*m sends ask\(@a, 40\)/s);
    expect(finding.facts).toContain("at 100: m sends ask(@a, 40).");
    expect(searchClaim(program).finding.facts).toBe(finding.facts);
  });

  test("aims at the claims that it is given", () => {
    expect(searchClaim(program, { claims: ["none"] }).finding.claim).toEqual({ kind: "refuted", name: "none" });
    expect(searchClaim(program, { attackers: false, steps: 5000 }).finding).toBeUndefined();
    expect(() => searchClaim(program, { claims: ["non"] })).toThrow(/no claim 'non'/);
  });
});

test("sample runs keep the assumptions, and can be watched under other claims", () => {
  const rules = `${grants} r2 up(@N) :- link(@N, _). assume small: forall N X T, recv(N, ask(@N, X))@T -> X < 2.`;
  const runs = [...sampleRuns(programOf(rules), { steps: 10_000 })];
  const claims = compileClaims(
    programOf(`${rules} stage s. invariant grant(@_, X): X < 2. stage t. invariant grant(@_, X): X < 1.`),
  );
  const broken = runs.flatMap((run) => run.check(claims).claims.filter(({ status }) => status !== "held"));
  expect(new Set(broken.map(({ stage }) => stage))).toEqual(new Set(["t"]));
  expect(new Set(runs.map(({ scenario }) => scenario.attackers.length))).toEqual(new Set([0, 1]));

  const { network } = runs[0].open();
  const heard = new Set();
  network.listen((event) => event.kind === "derive" && event.rule && heard.add(event.rule));
  network.run();
  expect(heard).toEqual(runs[0].fired);
});

test("a claim is broken where a predicate that counts up from 0 cannot reach the count", () => {
  expect(searchClaim(programOf(falseTwinOf(protocol("hash-chain")))).finding.claim.name).toBe("descends");
});
