// Why a proof failed: the claim is false, the invariants are too weak for it, or neither could be shown.
import type { Program } from "../core/program.ts";
import { type Weakness, weaknessesOf } from "../infer/weakness.ts";
import { quoted, showGoals } from "../prove/coq/check/explain.ts";
import type { ObligationVerdict } from "../prove/coq/check/verdict.ts";
import { type Diagnostic, note } from "../source/diagnostic.ts";
import { once } from "../source/once.ts";
import type { Reader } from "../source/read.ts";
import { attackNote, claimOf, falsehood, indentedNote, type Refuter } from "./falsehood.ts";

export interface DiagnoseOptions {
  /** Show the goals that are left, whatever the diagnosis. */
  readonly coqGoals?: boolean | undefined;
  /** For the program's imports. */
  readonly read?: Reader | undefined;
}

function hasFailed({ status }: ObligationVerdict): boolean {
  return status === "open" || status === "timeout";
}

/** Gives each failure its diagnosis. A conditional theorem gets one only where it is false. */
export function diagnose(
  program: Program,
  verdicts: readonly ObligationVerdict[],
  refuter: Refuter,
  options: DiagnoseOptions,
): readonly ObligationVerdict[] {
  if (!verdicts.some(hasFailed)) return verdicts;
  const suspects = verdicts.filter(
    (each) => hasFailed(each) || (each.status === "conditional" && each.stage === undefined),
  );
  refuter.search(suspects);
  const weaknesses = once(() => weaknessesOf(program, options));

  return verdicts.map((verdict) => {
    const { diagnostic } = verdict;
    if (!suspects.includes(verdict) || diagnostic === undefined) return verdict;
    const invariant = verdict.stage === undefined ? undefined : claimOf(program, verdict);
    const places = invariant ? [note("it must keep this invariant", invariant.span)] : [];
    const shown = options.coqGoals || verdict.by === "hand" ? (diagnostic.notes ?? []) : [];
    const attack = refuter.attackOn(verdict);
    if (attack !== undefined) {
      const hint = `\`vcgen attack ${quoted(program.file.path)} --claim ${attack.claim.name} -o FILE\` stores such a run, for \`vcgen run\``;
      const notes = [...places, ...shown, attackNote(attack)];
      return { ...verdict, diagnosis: falsehood(attack), diagnostic: { ...diagnostic, notes, hint } };
    }
    if (!hasFailed(verdict)) return verdict;
    const weakness = weaknesses()(verdict);
    if (weakness !== undefined) return tooWeak(verdict, { ...diagnostic, notes: [...places, ...shown] }, weakness);
    const message = showGoals(verdict.goals ?? []).join("\n") || diagnostic.message;
    const notes = [...places, ...(diagnostic.notes ?? [])];
    return { ...verdict, diagnosis: { kind: "undecided", message }, diagnostic: { ...diagnostic, notes } };
  });
}

function tooWeak(
  verdict: ObligationVerdict,
  diagnostic: Diagnostic,
  { message, suggestion, repaired }: Weakness,
): ObligationVerdict {
  const notes = [
    ...(diagnostic.notes ?? []),
    indentedNote("the invariants are too weak:", message),
    ...(suggestion === undefined ? [] : [indentedNote("add:", suggestion)]),
  ];
  const hint =
    suggestion === undefined
      ? "state an invariant that excludes these tuples; `vcgen infer` searches at length for one"
      : "`vcgen check --infer` finds such lines by itself";
  const diagnosis = { kind: "too-weak", message, ...(suggestion !== undefined && { suggestion }) } as const;
  return {
    ...verdict,
    diagnosis,
    ...(repaired !== undefined && { repaired }),
    diagnostic: { ...diagnostic, notes, hint },
  };
}
