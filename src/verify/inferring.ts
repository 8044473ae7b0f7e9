// `check --infer`: the verdicts on a program together with the invariants that inference finds for it.
import type { Program } from "../core/program.ts";
import { type InferOptions, inferInvariants, showMissing } from "../infer/infer.ts";
import type { ProgramVerdict } from "../prove/coq/check/verdict.ts";
import { warning } from "../source/diagnostic.ts";

export async function withInference(
  program: Program,
  check: (program: Program) => Promise<ProgramVerdict>,
  options: Pick<InferOptions, "signal" | "onStatus" | "read" | "functions">,
): Promise<ProgramVerdict> {
  const { verdict, lines, closed, missing } = await inferInvariants(program, { ...options, check });
  // No invariant can help a claim that an attack breaks.
  const isFalse = verdict.obligations.some(({ diagnosis }) => diagnosis?.kind === "false");
  return {
    ...verdict,
    inferred: { lines, closed },
    diagnostics: [
      ...(isFalse ? [] : missing).map((each) => warning("not-inferred", showMissing(each))),
      ...verdict.diagnostics,
    ],
  };
}
