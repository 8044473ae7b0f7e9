// Each program in true/ has a twin in false/, which differs in a detail or two, and a scenario that tells them apart.
// A twin's header lists the obligations that must stay `open`, and the claims that the scenario shows `violated`.

import { readdirSync, readFileSync } from "node:fs";
import { join } from "node:path";
import { loadInputs } from "../../src/api/inputs.ts";
import { compileProgram } from "../../src/run/engine/compile/program.ts";
import { compileClaims } from "../../src/run/monitor/monitor.ts";
import { simulate } from "../../src/run/simulate.ts";
import { valueOrThrow } from "../../src/source/diagnostic.ts";
import { root, vcgen } from "../support/cli.ts";

const folder = join(root, "test/suite");

export const names = readdirSync(join(folder, "true")).map((file) => file.replace(/\.sl$/, ""));
export const functions = { f_rank: (node) => node.length };
export const modes = [
  { mode: "with the HONEST axioms", flags: [] },
  { mode: "certified", flags: ["--certified"] },
];

export function pathOf(kind, name) {
  return join(folder, kind, `${name}.sl`);
}

export function listed(name, label) {
  return new RegExp(`^// ${label}: (.*)$`, "m").exec(readFileSync(pathOf("false", name), "utf8"))[1].split(" ");
}

export async function check(kind, name, flags) {
  const { exitCode, stdout, stderr } = await vcgen(["check", pathOf(kind, name), "--json", ...flags]);
  if (stdout === "") throw new Error(stderr);
  return { exitCode, stderr, obligations: JSON.parse(stdout).programs[0].obligations };
}

/** The monitor's verdicts on the pair's scenario. */
export function monitored(kind, name) {
  const facts = join(folder, "scenarios", `${name}.facts`);
  const { program, scenario } = valueOrThrow(loadInputs(pathOf(kind, name), { facts }));
  const supplied = program.functions.has("f_rank") ? functions : {};
  const { network, monitor } = simulate(compileProgram(program), scenario, {
    claims: compileClaims(program),
    functions: supplied,
  });
  network.run();
  return monitor.report().claims;
}
