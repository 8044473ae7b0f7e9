// Whether the claims say anything: small runs that keep the assumptions and fire the rules are the evidence.
import { findRun, type Limits, type RunEvidence, sampleRuns } from "../attack/quick.ts";
import type { Program } from "../core/program.ts";
import { formulasAtRest } from "../core/rest.ts";
import { type Diagnostic, note, warning } from "../source/diagnostic.ts";

const limits = { steps: 20_000, seconds: 5 };

export function lookForRuns(program: Program, functions: Limits["functions"]): RunEvidence {
  return findRun(program, { ...limits, functions });
}

/** `diagnostics` are what Coq's searches found, which need not be said twice. */
export function warnOfNoRun(program: Program, found: RunEvidence, diagnostics: readonly Diagnostic[]): Diagnostic[] {
  const { runs, kept, discarded, undecided, standIns } = found;
  if (kept > 0 || diagnostics.some(({ code }) => code.includes("assumption") || code === "no-honest-node")) return [];
  const blamed = program.assumptions
    .map(({ name, span }) => ({ name, span, broke: discarded[name] ?? 0, open: undecided[name] ?? 0 }))
    .filter(({ broke, open }) => broke + open > 0)
    .sort((a, b) => b.broke - a.broke || b.open - a.open);
  const reasons = blamed.map(({ name, broke, open }) =>
    broke > 0 ? `${broke} of ${runs} broke \`${name}\`` : `${open} of ${runs} do not decide \`${name}\``,
  );
  const [first, ...others] = blamed;
  if (first === undefined) return [];
  const hint =
    standIns.length > 0
      ? `the runs gave arbitrary meanings to ${standIns.join(", ")}; supply the real ones with --functions`
      : "if no run keeps them, the proofs say nothing; `vcgen run` shows whether a scenario of yours does";
  const notes = others.slice(0, 4).map(({ span }, index) => note(reasons[index + 1] as string, span));
  return [
    warning("no-run", `no small run was found that keeps the assumptions: ${reasons[0]}`, first.span, { notes, hint }),
  ];
}

/** A claim at rest says nothing of a protocol that never settles. */
export function warnOfNoRest(program: Program, functions: Limits["functions"]): Diagnostic[] {
  const [first] = formulasAtRest(program);
  if (first === undefined) return [];
  for (const run of sampleRuns(program, { ...limits, functions, attackers: false })) {
    const { network } = run.open();
    let [hasFired, hasRested] = [false, false];
    network.listen(
      ({ kind }) => {
        hasFired ||= kind === "derive";
      },
      (mark) => {
        hasRested ||= hasFired && mark === "rest";
      },
    );
    network.run();
    if (hasRested) return [];
  }
  const hint =
    "if no run comes to rest, the claims at rest say nothing; `vcgen run` shows whether a scenario of yours does";
  return [
    warning("no-rest", "no small run was found in which a rule fires and the network comes to rest", first.span, {
      hint,
    }),
  ];
}
