// Coq, the engine and the monitor on the same random programs.
import fc from "fast-check";
import { expect, test } from "vitest";
import { check, parseProtocol } from "../../src/index.ts";
import { scratch, vcgen } from "../support/cli.ts";
import { histories, scenarioText } from "./engine/random.ts";
import * as random from "./engine/random-forms.ts";

const scale = Number(process.env.VCGEN_TEST_SCALE ?? 1);
const samples = (arbitrary, numRuns) => fc.sample(arbitrary, { seed: 14 + scale, numRuns });

function factsAmong(nodes, numbers) {
  const node = fc.constantFrom(...nodes);
  return histories(fc.tuple(fc.constantFrom("e", "e", "f"), node, node, fc.nat(numbers)));
}

test.each([
  ["stratified", random.stratifiedProgram],
  ["timed", random.timedProgram],
])("Coq accepts the traces of a %s program as runs", async (_, programFor) => {
  const changes = samples(factsAmong(random.nodes, 2), scale).map((history) => history.changes.slice(0, 10));
  for (const [at, pick] of samples(random.picks, scale).entries()) {
    const text = programFor(pick);
    const scenario = `${random.staticRows(pick).text}\n${scenarioText({ changes: changes[at] }, random.nodes)}`;
    const trace = parseProtocol(text).network({ scenario, trace: true }).run().trace();
    const cwd = scratch({ "p.sl": text, "t.jsonl": trace });
    const { stdout, stderr } = await vcgen(["witness", "p.sl", "t.jsonl", "--check", "--timeout", "100"], { cwd });
    expect(stdout, `${text}\n${scenario}\n${stderr}`).toContain("Coq accepts");
  }
});

/** Three rules in a chain, and claims that repeat their conditions. Which are true depends on what was drawn. */
function programWithClaims(pick) {
  const oneOf = (...choices) => choices[pick(choices.length)];
  const condition = () =>
    oneOf(
      ...["f", "f", "k"].flatMap((name) => [
        { rule: `${name}(@N, A, X)`, claim: (by) => `${name}(@N, A, X)${by}` },
        { rule: `not ${name}(@N, A, X)`, claim: (by) => `~ ${name}(@N, A, X)${by}` },
        { rule: `not (${name}(@N, A, Y), Y > X)`, claim: (by) => `(forall Y, ${name}(@N, A, Y)${by} -> Y <= X)` },
      ]),
      { rule: "(X == 0 or 1 / X == 2)", claim: () => "(X = 0 \\/ 1 / X = 2)" },
      { rule: "f_colour(X) != red", claim: () => "X != 0" },
    );
  const [first, second] = [condition(), condition()];
  const trigger = () => oneOf("", "", "", "every 50 times 1, ");
  const rules = `type colour = red | tagged(int).
    function f_colour(X: int): colour = if X == 0 then red else tagged(X).
    input e(@node, node, int). input f(@node, node, int). static input k(@node, node, int).
    derived u(@node, node, int) ${oneOf("", "", "keys(1, 2)")}.
    message told(@node, node, int) ${oneOf("from 2", "from 2", "")}.
    r1 u(@N, A, X) :- ${trigger()}e(@N, A, X), ${first.rule}.
    r2 told(@A, N, X) :- ${trigger()}u(@N, A, X), ${second.rule}.
    r3 top(@N, A, ${oneOf("max", "min")}<X>) :- told(@N, A, X).`;
  const atRest = [
    `u(@N, A, X) -> ${first.claim("")}`,
    `e(@N, A, X) /\\ ${first.claim("")} -> u(@N, A, X)`,
    `${oneOf("honest(A) /\\ ", "")}told(@N, A, X) -> u(@A, N, X)`,
    `honest(A) /\\ told(@A, N, X) -> ${oneOf(first, second).claim("")}`,
    `honest(A) /\\ u(@N, A, X) /\\ ${second.claim("")} -> exists Z, top(@A, N, Z) /\\ X <= Z`,
  ];
  // No proof may lean on a claim before it, which may be false.
  const lemmas = atRest.map((claim, at) => `lemma c${at} at rest using none: forall N A X, honest(N) -> ${claim}.`);
  return [rules, "assume none: true.", ...lemmas, `invariant u(@N, A, X)@T: ${first.claim("@T")}.`].join("\n");
}

test("no claim that Coq proves of a random program is violated by a run", async () => {
  const seen = { proved: 0, violated: 0 };
  const nodes = ["7", "30"];
  for (const pick of samples(random.picks, 4 * scale)) {
    const text = programWithClaims(pick);
    const protocol = parseProtocol(text);
    const violated = samples(factsAmong(nodes, 1), 20).flatMap((history) => {
      const forgery = `attacker m. at 9: m sends told(@"7", ${text.includes("from 2") ? "m" : '"30"'}, ${pick(3)}).`;
      const fixed = `k(@"7", "30", ${pick(2)}). k(@_, "7", ${pick(2)}).`;
      const network = protocol.network({ scenario: `${scenarioText(history, nodes)} ${fixed} ${forgery}` });
      return network
        .run()
        .report()
        .violations.map(({ name }) => name.replace(/^u$/, "r1"));
    });
    const { obligations } = await check({ text }, { timeoutSeconds: 20 });
    const proved = obligations.filter(({ name, status }) => status === "proved" && /^(c\d|r1)$/.test(name));
    expect(
      proved.filter(({ name }) => violated.includes(name)),
      text,
    ).toEqual([]);
    seen.proved += proved.length;
    seen.violated += new Set(violated).size;
  }
  expect(Math.min(seen.proved, seen.violated)).toBeGreaterThan(scale);
});
