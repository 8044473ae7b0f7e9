// A proved claim that a run violates, while its assumptions hold, is a bug in the generator, the engine or the monitor.
// Other tests show that `vcgen check` proves each of these programs.

import { join } from "node:path";
import fc from "fast-check";
import { expect, test } from "vitest";
import { loadProgram } from "../../../src/frontend/load.ts";
import { compileProgram } from "../../../src/run/engine/compile/program.ts";
import { compileClaims } from "../../../src/run/monitor/monitor.ts";
import { showReport } from "../../../src/run/monitor/summary.ts";
import { valueOrThrow } from "../../../src/source/diagnostic.ts";
import { functions, names, pathOf } from "../../suite/suite.ts";
import { root } from "../../support/cli.ts";
import { randomRun } from "./random-runs.ts";

const runs = Number(process.env.VCGEN_RUNS ?? 20);

/** The reports of random runs on which no assumption is violated. */
function reportsOf(path, count) {
  const program = valueOrThrow(loadProgram(path));
  const [compiled, claims] = [compileProgram(program), compileClaims(program)];
  const streams = fc.sample(fc.noBias(fc.infiniteStream(fc.nat())), { seed: 11, numRuns: count });
  const supplied = program.functions.has("f_rank") ? functions : {};
  const reports = streams.map((numbers) =>
    randomRun(compiled, claims, (limit) => numbers.next().value % limit, supplied),
  );
  return reports.filter((report) => report.claims.every(({ kind, status }) => kind !== "assume" || status === "held"));
}

const caseStudies = ["sbgp", "shortest-path", "scion", "forwarding"].map((name) => ({
  name,
  path: join(root, `programs/${name}.sl`),
  count: 2 * runs,
}));
const suite = names.map((name) => ({ name, path: pathOf("true", name), count: runs }));

test.each([...caseStudies, ...suite])("no run violates what is proved of $name", ({ path, count }) => {
  const reports = reportsOf(path, count);
  for (const report of reports)
    expect(
      report.claims.every(({ status }) => status === "held"),
      showReport(report),
    ).toBe(true);
  const exercised = reports[0].claims.filter((_, at) => reports.some(({ claims }) => claims[at].exercised > 0));
  expect(exercised.length).toBeGreaterThan(reports[0].claims.length / 2);
});

test("the same runs do violate most of the false twins", () => {
  const caught = names.filter((name) => reportsOf(pathOf("false", name), runs / 2).some(({ ok }) => !ok));
  expect(caught.length).toBeGreaterThan(0.7 * names.length);
});
