// Verdicts on `test` and `refuted` claims. A search gives them, and Coq has no part in it.
import { existsSync } from "node:fs";
import { replay } from "../attack/play.ts";
import { type Attack, type ClaimSearch, type Limits, searchClaim, told } from "../attack/quick.ts";
import { brokenClaim, targetOf } from "../attack/target.ts";
import type { Expectation, Program } from "../core/program.ts";
import { loadProgram } from "../frontend/load.ts";
import { parseScenario } from "../frontend/syntax/parse-scenario.ts";
import { quoted } from "../prove/coq/check/explain.ts";
import type { ObligationVerdict } from "../prove/coq/check/verdict.ts";
import { buildStudy } from "../run/scenario/load.ts";
import { catchRefusal, type Diagnostic, error, note, resultOf, valueOrThrow, warning } from "../source/diagnostic.ts";
import { readSource } from "../source/read.ts";
import { attackNote, falsehood } from "./falsehood.ts";
import { storedAttackPath, storedAttackPaths } from "./stored.ts";

/** A test always spends its steps. A refuted claim stops at its attack, and so can be allowed more. */
const searchSteps = { test: 40_000, refuted: 300_000 };

interface Options {
  readonly functions: Limits["functions"];
  readonly seconds: number;
}

export interface Judged {
  readonly verdict: ObligationVerdict;
  readonly warnings: readonly Diagnostic[];
}

export function judgeExpectation(program: Program, claim: Expectation, { functions, seconds }: Options): Judged {
  const { kind, name, span } = claim;
  const start = performance.now();
  const warnings: Diagnostic[] = [];
  const judged = (rest: Pick<ObligationVerdict, "status" | "diagnostic" | "diagnosis"> & { by?: "hand" }): Judged => {
    return { verdict: { name, span, by: "auto", seconds: (performance.now() - start) / 1000, ...rest }, warnings };
  };
  const broken = (attack: Attack, by?: { by: "hand" }): Judged => {
    if (kind === "refuted") return judged({ status: "refuted", ...by });
    const diagnostic = error("violated", `the test \`${name}\` fails`, span, { notes: [attackNote(attack)] });
    return judged({ status: "violated", diagnostic, diagnosis: falsehood(attack), ...by });
  };

  for (const path of storedAttackPaths(program, claim).filter((each) => existsSync(each))) {
    const replayed = catchRefusal(() => resultOf(replayStored(program, claim, path, functions)));
    if (replayed.ok && replayed.value) return broken(replayed.value, { by: "hand" });
    if (replayed.ok && kind === "test") continue;
    const notes = replayed.diagnostics.slice(0, 3).map(({ message, place }) => note(message, place));
    const fault = replayed.ok ? `does not break \`${name}\` while it keeps the assumptions` : "cannot be played";
    warnings.push(warning("stale-attack", `${path} ${fault}`, span, { notes }));
  }

  const search = searchClaim(program, { claims: [name], steps: searchSteps[kind], seconds, functions });
  if (search.finding) return broken(search.finding);
  if (kind === "test" && search.missing.length === 0) {
    if (search.unreached.claims.length > 0)
      warnings.push(warning("untested", `no run of the search put \`${name}\` to the test`, span));
    return judged({ status: "tested" });
  }
  const diagnostic = explainNoAttack(program, claim, search);
  return judged({ status: "open", diagnostic, diagnosis: { kind: "undecided", message: diagnostic.message } });
}

function explainNoAttack({ file }: Program, { name, span }: Expectation, { missing, runs }: ClaimSearch): Diagnostic {
  if (missing.length > 0) {
    const message = `no run can try \`${name}\`, since the program leaves ${missing.join(", ")} to its host`;
    return error("open", message, span, { hint: "supply the functions with --functions" });
  }
  const store = `vcgen attack ${quoted(file.path)} --claim ${name} -o ${quoted(storedAttackPath(file.path, name))}`;
  return error("open", `no attack on \`${name}\` was found in ${runs} small runs`, span, {
    hint: `if the claim now holds, make it a \`theorem\` or a \`test\`; if not, store an attack with \`${store}\``,
  });
}

function replayStored(program: Program, { name }: Expectation, path: string, functions: Options["functions"]) {
  const tree = valueOrThrow(parseScenario(valueOrThrow(readSource(path))));
  const scenario = valueOrThrow(buildStudy(program, { tree, loadProgram })).first;
  const target = targetOf(program, scenario, functions, { claims: [name] });
  const run = replay(target, scenario);
  const claim = run && brokenClaim(run.report, target);
  return claim && told(target, { claim, scenario });
}
