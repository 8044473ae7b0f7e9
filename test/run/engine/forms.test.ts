import fc from "fast-check";
import { expect, test } from "vitest";
import { keyOf, Naive, spelling } from "./naive.ts";
import { NaiveClock } from "./naive-clock.ts";
import { histories, scenarioText } from "./random.ts";
import * as random from "./random-forms.ts";
import { compile, run } from "./support.ts";

const { nodes, epochMs, epochs } = random;
const scale = Number(process.env.VCGEN_TEST_SCALE ?? 1);
const node = fc.constantFrom(...nodes);
const facts = histories(fc.tuple(fc.constantFrom("e", "e", "f"), node, node, fc.nat(2)));

function forRandomRuns(count, programFor, check) {
  const property = fc.property(random.picks, fc.noShrink(facts), (pick, history) => {
    const [text, fixed] = [programFor(pick), random.staticRows(pick)];
    const scenarioOf = (changes) => `${fixed.text}\n${scenarioText({ changes }, nodes)}`;
    const seed = pick(1000);
    const context = `${text}\n\nseed ${seed}. ${scenarioOf(history.changes)}`;
    check({ compiled: compile(text), history, fixed: fixed.facts, scenarioOf, seed, pick, context });
  });
  fc.assert(property, { seed: 6811 + scale, numRuns: count * scale, endOnFailure: true });
}

function tablesOf(network, { relations }) {
  return new Map(
    [...relations.keys()].map((name) => [name, new Map(network.rows(name).map((row) => [keyOf(row), row]))]),
  );
}

test("with stratified negation, the tables at rest are those of a naive evaluation of the inputs that remain", () => {
  const seen = { retractions: 0, rows: 0 };
  forRandomRuns(60, random.stratifiedProgram, ({ compiled, history, fixed, scenarioOf, seed, context }) => {
    const { network, outcome } = run(compiled, scenarioOf(history.changes), { seed });
    const expected = new Naive(compiled.program, network).evaluate(nodes, [...fixed, ...history.remaining]);
    expect(outcome, context).toEqual({ kind: "rest" });
    expect(spelling(tablesOf(network, compiled.program)), context).toEqual(spelling(expected));
    seen.retractions += network.stats.retractions;
    seen.rows += network.size("r") + network.size("s");
  });
  expect(Math.min(seen.retractions, seen.rows)).toBeGreaterThan(100);
});

test("with negation in a cycle through a message, a state at rest is exactly what the rules make of it", () => {
  let vetoes = 0;
  forRandomRuns(60, random.contestedProgram, ({ compiled, history, fixed, scenarioOf, seed, context }) => {
    const { network, outcome } = run(compiled, scenarioOf(history.changes), { seed, maxSteps: 3000 });
    if (outcome.kind === "limit") return;
    const tables = tablesOf(network, compiled.program);
    const expected = new Naive(compiled.program, network).round(nodes, [...fixed, ...history.remaining], tables);
    expect(spelling(tables), context).toEqual(spelling(expected));
    vetoes += network.size("veto");
  });
  expect(vetoes).toBeGreaterThan(30);
});

test("timers, soft state and `removed` give the tables of a naive clock, in every epoch", () => {
  const seen = { alive: 0, lost: 0, gone: 0, seen: 0, quiet: 0, g: 0 };
  forRandomRuns(20, random.timedProgram, ({ compiled, history, fixed, scenarioOf, seed, context }) => {
    // The changes keep their order, and those of one epoch share a few instants.
    const changes = history.changes.map((change) => ({
      ...change,
      time: Math.floor(change.time / 40) * epochMs + (change.time % 40 < 20 ? 0 : 20),
    }));
    const once = changes.filter(
      (change, at) =>
        !changes.slice(at + 1).some((later) => later.time === change.time && String(later.row) === String(change.row)),
    );
    const { network } = run(compiled, scenarioOf(once), { seed, until: 3000 });
    const clock = new NaiveClock(new Naive(compiled.program, network), nodes, fixed);
    for (let epoch = 0; epoch <= epochs; epoch++) {
      for (const until of [3000, 7000, 9900].map((phase) => epoch * epochMs + phase)) {
        network.run(until);
        const expected = spelling(clock.playUntil(until, once));
        expect(spelling(tablesOf(network, compiled.program)), `at ${until}: ${context}`).toEqual(expected);
        for (const name in seen) seen[name] += expected[name].length;
      }
    }
  });
  expect(Math.min(...Object.values(seen))).toBeGreaterThan(20);
});
