// All that `vcgen check` says of one program: Coq's verdicts, the search's, and a diagnosis of each failure.

import type { Limits } from "../attack/quick.ts";
import type { Program } from "../core/program.ts";
import { type CheckOptions, checkProgram } from "../prove/coq/check/check.ts";
import type { Evidence } from "../prove/coq/check/vacuity.ts";
import {
  defaultTimeoutSeconds,
  type ObligationVerdict,
  type ProgramVerdict,
  passes,
} from "../prove/coq/check/verdict.ts";
import type { Obligation } from "../prove/coq/document.ts";
import { type Diagnostic, warning } from "../source/diagnostic.ts";
import { once } from "../source/once.ts";
import type { DiagnoseOptions } from "./diagnose.ts";
import { lookForRuns, warnOfNoRest, warnOfNoRun } from "./evidence.ts";
import { judgeExpectation } from "./expectations.ts";
import { Refuter } from "./falsehood.ts";

export interface VerifyOptions extends Omit<CheckOptions, "evidence" | "isFalse" | "coqGoals">, DiagnoseOptions {
  /** The program's functions that have no body, for the searches. */
  readonly functions?: Limits["functions"];
  /** Look for missing invariants first. The verdicts are then of the program with those in it. */
  readonly infer?: boolean | undefined;
  /** Tells what inference is doing. */
  readonly onStatus?: (line: string) => void;
  /** Tells of each verdict as soon as it is known, and again once it has a diagnosis. */
  readonly onVerdict?: (verdict: ObligationVerdict) => void;
}

/** Throws as `checkProgram` does. The searches run on the calling thread, for a few seconds at most each. */
export async function verify(program: Program, options: VerifyOptions = {}): Promise<ProgramVerdict> {
  if (!options.infer) return verifyAsWritten(program, options);
  const { withInference } = await import("./inferring.ts");
  return withInference(program, (found) => verifyAsWritten(found, options), options);
}

async function verifyAsWritten(program: Program, options: VerifyOptions): Promise<ProgramVerdict> {
  const { functions, signal, onVerdict, timeoutSeconds: seconds = defaultTimeoutSeconds } = options;
  const mishaps: Diagnostic[] = [];
  // No verdict rests on these searches, so one that breaks down, as in a host's function, must not cost the verdicts.
  const unlessBroken = <T>(what: string, search: () => T): T | undefined => {
    try {
      return search();
    } catch (thrown) {
      const cause = thrown instanceof Error ? thrown.message : String(thrown);
      mishaps.push(warning("search-failed", `the search for ${what} broke off: ${cause}`));
      return undefined;
    }
  };
  const lookOnce = once(() => unlessBroken("runs", () => lookForRuns(program, functions)));
  const evidence = (): Evidence => ({
    assumptionsHold: (lookOnce()?.kept ?? 0) > 0,
    fired: new Set(lookOnce()?.fired),
  });
  const refuter = new Refuter(program, functions);
  const isFalse = (slow: Obligation): boolean => unlessBroken("an attack", () => refuter.isFalse(slow)) ?? false;
  const checked = await checkProgram(program, { ...options, evidence, isFalse });
  for (const verdict of checked.obligations) onVerdict?.(verdict);
  signal?.throwIfAborted();
  const found = lookOnce();
  // A check that passes need not load the reasoner.
  const failing = checked.ok ? undefined : await import("./diagnose.ts");
  const proofs =
    unlessBroken("a diagnosis", () => failing?.diagnose(program, checked.obligations, refuter, options)) ??
    checked.obligations;
  for (const verdict of proofs) if (verdict.diagnosis) onVerdict?.(verdict);
  const expected = program.expectations.map((claim) => {
    signal?.throwIfAborted();
    const judged = judgeExpectation(program, claim, { functions, seconds });
    onVerdict?.(judged.verdict);
    return judged;
  });
  return {
    ...checked,
    ok: checked.ok && expected.every(({ verdict }) => passes(verdict.status)),
    obligations: [...proofs, ...expected.map(({ verdict }) => verdict)],
    ...(found && { runs: { keepAssumptions: found.kept > 0, unfired: found.silent } }),
    diagnostics: [
      ...checked.diagnostics,
      ...(found ? warnOfNoRun(program, found, checked.diagnostics) : []),
      ...(found && (found.kept > 0 || program.assumptions.length === 0) ? warnOfNoRest(program, functions) : []),
      ...mishaps,
      ...expected.flatMap(({ warnings }) => warnings),
    ],
  };
}
