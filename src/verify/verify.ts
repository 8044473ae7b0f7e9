// All that `vcgen check` says of one program: Coq's verdicts, the search's, and a diagnosis of each failure.
import type { RunEvidence } from "../attack/quick.ts";
import type { Program } from "../core/program.ts";
import { type CheckOptions, checkProgram } from "../prove/coq/check/check.ts";
import type { Evidence } from "../prove/coq/check/vacuity.ts";
import { defaultTimeoutSeconds, type ProgramVerdict, passes } from "../prove/coq/check/verdict.ts";
import { type DiagnoseOptions, diagnose } from "./diagnose.ts";
import { lookForRuns, warnOfNoRun } from "./evidence.ts";
import { judgeExpectation } from "./expectations.ts";

export interface VerifyOptions extends Omit<CheckOptions, "evidence" | "coqGoals">, DiagnoseOptions {}

/** Throws as `checkProgram` does. The searches run on the calling thread, for a few seconds at most each. */
export async function verify(program: Program, options: VerifyOptions = {}): Promise<ProgramVerdict> {
  const { functions, signal, timeoutSeconds: seconds = defaultTimeoutSeconds } = options;
  let runs: RunEvidence | undefined;
  const evidence = (): Evidence => {
    runs = lookForRuns(program, functions);
    return { assumptionsHold: runs.kept > 0, fired: new Set(runs.fired) };
  };
  const checked = await checkProgram(program, { ...options, evidence });
  const found = runs as RunEvidence;
  const proofs = await diagnose(program, checked.obligations, options);
  const expected = program.expectations.map((claim) => {
    signal?.throwIfAborted();
    return judgeExpectation(program, claim, { functions, seconds });
  });
  return {
    ...checked,
    ok: checked.ok && expected.every(({ verdict }) => passes(verdict.status)),
    obligations: [...proofs, ...expected.map(({ verdict }) => verdict)],
    runs: { keepAssumptions: found.kept > 0, unfired: found.silent },
    diagnostics: [
      ...checked.diagnostics,
      ...warnOfNoRun(program, found, checked.diagnostics),
      ...expected.flatMap(({ warnings }) => warnings),
    ],
  };
}
