import fc from "fast-check";
import { expect, test } from "vitest";
import { ValuePool } from "../../../src/core/value.ts";
import { programOf } from "../../support/program.ts";
import { naiveEvaluator } from "./naive.ts";
import { randomEntries, randomFormula, vocabulary } from "./random-formulas.ts";
import { eventsOf, header, monitorOf } from "./support.ts";

const runs = Number(process.env.VCGEN_RUNS ?? 100);
const scope = { node: ["N"], int: ["X"], time: ["T"], list: [] };

/** Gives `check` a random claim's program, and for several random traces the monitor's report and the naive meaning. */
function forRandomClaims(claim, check) {
  const property = fc.property(fc.noShrink(fc.infiniteStream(fc.noBias(fc.nat()))), (numbers) => {
    const pick = (limit) => numbers.next().value % limit;
    const text = claim(pick);
    const program = programOf(vocabulary + text);
    for (let trace = 0; trace < 3; trace++) {
      const [pool, entries] = [new ValuePool(), randomEntries(pick)];
      const events = eventsOf(program, pool, entries);
      const shared = pick(4) === 0 ? [{ relation: "p", rows: [[1]] }] : [];
      const report = monitorOf(program, events, pool, { shared, marked: true }).report();
      const context = `${text}\n${JSON.stringify({ entries, shared, claims: report.claims })}`;
      check(
        program.expectations[0] ?? program.claims.at(-1),
        report,
        naiveEvaluator(program, { ...header, shared }, events),
        context,
      );
    }
  });
  fc.assert(property, { seed: 3, numRuns: runs });
}

test("an invariant is violated by the same rows, from the same times, as the naive evaluator finds", () => {
  const seen = { held: 0, violated: 0, later: 0 };
  const claim = (pick) => `invariant d(@N, X)@T: ${randomFormula(pick, scope, false)}.`;
  forRandomClaims(claim, ({ invariants: [{ body, node }] }, report, { holds, trace, end }, context) => {
    const expected = new Map();
    for (const { time, relation, row } of trace) {
      if (relation !== "d" || row[0] === "m" || expected.has(row.join())) continue;
      let T = time;
      while (T <= end + 8 && holds(body, { N: row[0], [node.name]: row[0], X: row[1], T })) T++;
      if (T <= end + 8) expected.set(row.join(), T);
      if (T > time && T <= end) seen.later++;
    }
    const found = new Map(report.violations.map(({ bindings, time }) => [`${bindings.N},${bindings.X}`, time]));
    // What fails only after the end of the trace may be waiting for an event.
    for (const [row, time] of expected) if (time > end && !found.has(row)) expected.delete(row);
    expect(found, context).toEqual(expected);
    seen[report.claims[0].status]++;
  });
  expect(Math.min(seen.held, seen.violated)).toBeGreaterThan(runs / 2);
  expect(seen.later).toBeGreaterThan(runs / 25);
});

test("no theorem is wrongly held or wrongly violated, whatever it quantifies over", () => {
  const seen = { held: 0, violated: 0, unchecked: 0 };
  const claim = (pick) => {
    const premise = ["d(@N, X)@T", "p(@N, X)@(T - 1)", "d(@N, X)@T /\\ ~ p(@N, X)@T", "p(@N, X)@9"][pick(4)];
    return `theorem t: forall N X (T: time), ${premise} -> ${randomFormula(pick, scope, true)}.`;
  };
  forRandomClaims(claim, ({ formula }, { claims: [{ status }], violations }, { holds }, context) => {
    seen[status]++;
    if (status === "held") expect(holds(formula, {}), context).toBe(true);
    for (const { bindings } of violations) expect(holds(formula.body, { T: 0, ...bindings }), context).toBe(false);
  });
  expect(Math.min(seen.held, seen.violated)).toBeGreaterThan(runs / 2);
  expect(seen.unchecked).toBeLessThan((seen.held + seen.violated) / 8);
});

test("no test with `holds` is wrongly held or wrongly violated", () => {
  const seen = { held: 0, violated: 0, unchecked: 0 };
  const claim = (pick) => {
    const premise = ["holds(d(@N, X))@T", "holds(p(@N, X))@T", "d(@N, X)@T /\\ ~ holds(d(@N, X))@T"][pick(3)];
    return `test t: forall N X (T: time), ${premise} -> ${randomFormula(pick, scope, false, "holds")}.`;
  };
  forRandomClaims(claim, ({ formula }, { claims: [{ status }], violations }, { holds }, context) => {
    seen[status]++;
    if (status === "held") expect(holds(formula, {}), context).toBe(true);
    for (const { bindings } of violations) expect(holds(formula.body, bindings), context).toBe(false);
  });
  expect(Math.min(seen.held, seen.violated)).toBeGreaterThan(runs / 2);
  expect(seen.unchecked).toBeLessThan((seen.held + seen.violated) / 8);
});

test("a claim at rest is violated exactly when some rest breaks it", () => {
  const seen = { held: 0, violated: 0, unchecked: 0, earlier: 0 };
  const claim = (pick) =>
    `test t at rest: forall N X, ${"pd"[pick(2)]}(@N, X) -> ${randomFormula(pick, { ...scope, time: ["2"] }, false, "at rest")}.`;
  forRandomClaims(claim, ({ formula }, { claims: [{ status }] }, { holds, trace }, context) => {
    const verdicts = trace
      .filter(({ marks }) => marks?.includes("rest"))
      .map(({ time }) => holds(formula, { "#rest": time }));
    seen[status]++;
    if (status !== "unchecked") expect(status, context).toBe(verdicts.every(Boolean) ? "held" : "violated");
    if (status === "violated" && verdicts.at(-1)) seen.earlier++;
  });
  expect(Math.min(seen.held, seen.violated)).toBeGreaterThan(runs / 2);
  expect(seen.earlier).toBeGreaterThan(0);
  expect(seen.unchecked).toBeLessThan(runs / 10);
});
