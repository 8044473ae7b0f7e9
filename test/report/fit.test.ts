import { join } from "node:path";
import { expect, test } from "vitest";
import { loadInputs } from "../../src/api/inputs.ts";
import { RuleFit } from "../../src/report/fit.ts";
import { compileProgram } from "../../src/run/engine/compile/program.ts";
import { simulate } from "../../src/run/simulate.ts";
import { valueOrThrow } from "../../src/source/diagnostic.ts";
import { functions, names, pathOf } from "../suite/suite.ts";
import { root, scratch } from "../support/cli.ts";
import { programOf } from "../support/program.ts";

function misfits(path, facts, other) {
  const { program, scenario } = valueOrThrow(loadInputs(path, { facts }));
  const supplied = program.functions.has("f_rank") ? functions : {};
  const { network } = simulate(compileProgram(program), scenario, { functions: supplied });
  const fit = new RuleFit(other ?? program, network.header);
  network.listen((event) => fit.record(event));
  network.run();
  return fit.misfits;
}

test.each(names)("a program's own trace fits it: %s", (name) => {
  expect(misfits(pathOf("true", name), join(root, "test/suite/scenarios", `${name}.facts`))).toBeUndefined();
});

const text = `input link(@node, node). input open(@node).
r1 hello(@M, N) :- link(@N, M), open(@N).
r2 seen(@N, M) :- hello(@N, M).
r3 near(@N, M) :- link(@N, M).`;

test.each([
  ["r2 ", "s2 ", 'the rule "r2" is not in the program'],
  [/r2(.*)r3/s, "r3$1r2", "r3 derives near, but here derives seen"],
  [", open(@N)", "", "r1 uses open, but here does not read it"],
  ["hello(@N, M).", "hello(@N, M), open(@N).", "r2 does without open, but here needs it"],
  ["seen(@N, M)", "seen(@N, N)", "the row that r2 derives does not follow from its premises by the rule here"],
])("a trace does not fit once %s becomes %j", (from, to, reason) => {
  const folder = scratch({ "p.sl": text, "p.facts": "link(@a, b). open(@a)." });
  const found = misfits(join(folder, "p.sl"), join(folder, "p.facts"), programOf(text.replace(from, to)));
  expect(found.first.reason).toBe(reason);
});
