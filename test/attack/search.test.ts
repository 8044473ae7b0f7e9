import { readdirSync, readFileSync } from "node:fs";
import { join } from "node:path";
import { describe, expect, test } from "vitest";
import { leftOver, search } from "../../src/attack/search.ts";
import { confirm, shrink } from "../../src/attack/shrink.ts";
import { showBounds } from "../../src/attack/story.ts";
import { defaultSteps, targetOf } from "../../src/attack/target.ts";
import { loadProgram } from "../../src/frontend/load.ts";
import { parseScenario } from "../../src/frontend/syntax/parse-scenario.ts";
import { buildScenario } from "../../src/run/scenario/load.ts";
import { printScenario } from "../../src/run/scenario/print.ts";
import { valueOrThrow } from "../../src/source/diagnostic.ts";
import { sourceFromText } from "../../src/source/read.ts";
import { broken, programText } from "../support/broken.ts";
import { root } from "../support/cli.ts";
import { programOf } from "../support/program.ts";

const slow = 120_000;

function scenarioOf(program, facts) {
  const tree = valueOrThrow(parseScenario(sourceFromText("test.facts", facts)));
  return valueOrThrow(buildScenario(program, { tree, loadProgram }));
}

function attack(text, { facts = undefined, steps = defaultSteps } = {}) {
  const program = programOf(text);
  const target = targetOf(program, facts && scenarioOf(program, facts), { f_rank: () => -1 }, { steps });
  const result = search(target, 1);
  const finding = result.finding && shrink(target, result.finding, leftOver(target, result));
  const sends = finding?.scenario.actions.filter(({ kind }) => kind === "send");
  return { ...result, target, finding, sends, claim: finding?.claim };
}

describe("with no hint, the search breaks a theorem of", () => {
  const flawed = [
    // Without some of their checks, these take a wrong route even from an honest node.
    ...Object.entries(broken).map(([name, { text }]) => [name, text, /^forwarding|LinkTest/.test(name) ? 0 : 1]),
    ["replay", programText("attacks/replay"), 1],
    ["reflection", programText("attacks/reflection"), 2],
    ["splice", programText("attacks/splice"), 3],
  ];

  test.each(flawed)(
    "%s",
    (_, text, leastSends) => {
      const { target, finding, claim, sends } = attack(text);
      expect(claim.kind).toBe("theorem");
      expect(sends.length).toBeGreaterThanOrEqual(leastSends);

      // What is written replays, and no step of it can go.
      const scenario = scenarioOf(target.program, printScenario(finding.scenario));
      expect(confirm(target, { claim, scenario })?.claim).toEqual(claim);
      for (const index of scenario.actions.keys()) {
        const shorter = { ...scenario, actions: scenario.actions.toSpliced(index, 1) };
        expect(confirm(target, { claim, scenario: shorter })).toBeUndefined();
      }
    },
    slow,
  );
});

test.each([
  "sbgp",
  "scion",
  "forwarding",
  "attacks/replay-repaired",
  "attacks/reflection-repaired",
  "attacks/splice-repaired",
])(
  "it finds nothing on %s, though every rule fires",
  (name) => {
    const { finding, fired, target } = attack(programText(name), { steps: 30_000 });
    expect(finding).toBeUndefined();
    expect([...fired].sort()).toEqual(target.program.rules.map((rule) => rule.name).sort());
  },
  slow,
);

test.each(readdirSync(join(root, "test/suite/true")).filter((name) => name.endsWith(".sl")))(
  "it attacks no true claim: %s",
  (name) => {
    const { claim } = attack(readFileSync(join(root, "test/suite/true", name), "utf8"), { steps: 10_000 });
    expect([undefined, "assume"]).toContain(claim?.kind);
  },
  slow,
);

test(
  "where every honest route is authorised, it finds the sub-prefix hijack",
  () => {
    const facts = `edge a, b. edge b, m. topology links link. pki publicKeys, privateKeys. attacker m.
    prefix(@a, 10.0.0.0/8). roa(@b, 10.0.0.0/8, 8, a). at 900: inject(@b, 1, 10.0.2.3).`;
    const { claim, sends } = attack(broken.forwardingHijackable.text, { facts });
    expect(claim).toEqual({ kind: "theorem", name: "authentic_forwarding" });
    expect(sends[0].relation).toBe("advertisement");
    expect(sends[0].args[2].value).toMatch(/^10\.0\.\d+\.\d+\/(9|[1-3]\d)$/);
  },
  slow,
);

test("a broken assumption is not an attack", () => {
  expect(attack(programText("shortest-path"), { steps: 10_000 }).claim).toEqual({
    kind: "assume",
    name: "honest_senders",
  });
});

test("made-up inputs keep the assumptions about them", () => {
  const text = "b(@N, X) :- a(@N, X). assume small: forall N X T, a(@N, X)@T -> X < 2. invariant b(@_, X): X < LIMIT.";
  expect(attack(text.replace("LIMIT", "2"), { steps: 10_000 }).finding).toBeUndefined();
  expect(attack(text.replace("LIMIT", "1"), { steps: 10_000 })).toMatchObject({ claim: { name: "b" }, sends: [] });
});

test("a run that leaves an assumption undecided does not count, and the bounds say so", () => {
  const result = attack(
    "b(@N) :- a(@N). c(@N) :- d(@N), 1 > 2. assume later: forall N T, a(@N)@T -> c(@N)@_. invariant b(@_): false.",
    { steps: 10_000 },
  );
  expect(result.finding).toBeUndefined();
  expect(showBounds(result.target, result, 1)).toContain("do not decide the assumption later");
});

test("it solves the tests that a message must pass", () => {
  const { sends } = attack(`
    message knock(@node, int, list(int), int).
    open(@N) :- knock(@N, X, L, H), X + 1000 == 987654, f_size(L) == 7, f_item(L, 5) == X, H == f_sha1(L).
    invariant open(@_): false.`);
  expect(sends[0].args[1].value).toBe(986654);
});

test("it passes a token through three nodes in turn", () => {
  const hop = (from, to) => `
    message pass${from}(@node, node, sig).
    pass${to}(@M, N, f_sign(${to}, K)) :-
      pass${from}(@N, P, S), P != N, publicKeys(@N, P, Theirs), f_verify(${from}, S, Theirs) == 1, trusts(@N, P), out(@N, M), privateKeys(@N, K).`;
  const { sends } = attack(
    `pass1(@M, N, f_sign(1, K)) :- root(@N), out(@N, M), privateKeys(@N, K). ${hop(1, 2)} ${hop(2, 3)} ${hop(3, 4)}
     invariant pass4(@_, _, _): false.`,
    {
      facts:
        "attacker m. pki publicKeys, privateKeys. root(@a). trusts(@b, a). trusts(@c, b). trusts(@d, c). out(@a, m). out(@b, m). out(@c, m). out(@d, m).",
    },
  );
  expect(sends.map(({ relation }) => relation)).toEqual(["pass1", "pass2", "pass3"]);
});

test("it varies the order of delivery", () => {
  const race = `
    first(@M) :- early(@N, M). second(@M) :- late(@N, M). done(@N) :- second(@N).
    invariant done(@N)@T: recv(N, first(@N))@T.`;
  const { finding, sends } = attack(race, {
    facts: "edge a, c. edge b, c. node m. attacker m. early(@a, c). at 30: late(@b, c).",
  });
  expect(sends).toEqual([]);
  expect(finding.scenario.linkDelays).toMatchObject([{ from: "a", to: "c" }]);
});

test("an attacker sends only to its neighbours", () => {
  const text = "message hi(@node). heard(@N) :- hi(@N), guarded(@N). invariant heard(@_): false.";
  const facts = (guarded) => `edge m, a. edge a, b. attacker m. guarded(@${guarded}).`;
  expect(attack(text, { facts: facts("b"), steps: 10_000 }).finding).toBeUndefined();
  expect(attack(text, { facts: facts("a") }).sends).toMatchObject([{ sender: "m", args: [{ value: "a" }] }]);
});

describe("with no scenario, and though an assumption is easier to break, it finds", () => {
  const caseText = (name) => readFileSync(join(root, "test/attack/cases", name), "utf8");

  test("the one message that shortens a path past ASPA", () => {
    const { claim, sends } = attack(caseText("aspa-shortened.sl"));
    expect(claim).toEqual({ kind: "theorem", name: "middle_sent" });
    expect(sends).toHaveLength(1);
  });

  test("the leak that needs no attacker", () => {
    const { claim, finding } = attack(caseText("otc-no-ingress.sl"));
    expect(claim).toEqual({ kind: "theorem", name: "remote_leak_stopped" });
    expect(finding.scenario.attackers).toEqual([]);
    expect(finding.scenario.nodes.length).toBeLessThanOrEqual(3);
  });
});

test("it plays every one of the smallest runs, whatever the seed", () => {
  // Nothing guides a search to the one pair of values with this hash.
  const text = `message ask(@node, bool, node, string). r got(@N, f_sha1((B, M, S))) :- ask(@N, B, M, S).
    invariant got(@N, H): H != f_sha1((false, N, "y")).`;
  const target = targetOf(programOf(text), undefined, {}, { steps: 1500 });
  for (const seed of [1, 2, 3]) expect(search(target, seed)).toMatchObject({ candidates: 6, smallest: 6, finding: {} });
  expect(attack(text.replace('!= f_sha1((false, N, "y"))', "= H"), { steps: 30_000 })).toSatisfy((result) =>
    showBounds(result.target, result, 1).includes("up to 2 facts on 1 honest node"),
  );
});
