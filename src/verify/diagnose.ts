// Why a proof failed: the claim is false, the invariants are too weak for it, or neither could be shown.
import { type Attack, type Limits, searchClaim } from "../attack/quick.ts";
import { isSameClaim } from "../attack/target.ts";
import { type Program, stagesOf } from "../core/program.ts";
import { type Weakness, weaknessesOf } from "../infer/weakness.ts";
import { quoted, showGoals } from "../prove/coq/check/explain.ts";
import type { ObligationVerdict } from "../prove/coq/check/verdict.ts";
import type { ClaimName } from "../run/monitor/report.ts";
import { type Diagnostic, note } from "../source/diagnostic.ts";
import { once } from "../source/once.ts";
import type { Span } from "../source/position.ts";
import type { Reader } from "../source/read.ts";
import { attackNote, falsehood, indentedNote } from "./falsehood.ts";

/** For all the failures of one program together. */
const attackLimits = { steps: 60_000, seconds: 15 };

export interface DiagnoseOptions {
  readonly functions?: Limits["functions"];
  /** Show the goals that are left, whatever the diagnosis. */
  readonly coqGoals?: boolean | undefined;
  /** For the program's imports. */
  readonly read?: Reader | undefined;
}

interface Claim {
  readonly name: ClaimName;
  readonly span: Span;
}

/** What an obligation is to establish. For a rule's lemma, that is the invariant of its head. */
function claimsOf(program: Program, { span, stage, atRest }: ObligationVerdict): Claim[] {
  if (stage === undefined) {
    const statements = program.claims.filter((claim) => claim.kind !== "stage").filter((claim) => claim.span === span);
    return statements.map(({ kind, name, atRest }) => ({ name: { kind, name, ...(atRest && { atRest }) }, span }));
  }
  const relation = program.rules.find((rule) => rule.span === span)?.head.relation ?? "";
  const found = stagesOf(program).find(({ name = "" }) => name === stage);
  const invariant = (atRest ? found?.restInvariants : found?.invariants)?.find((each) => each.relation === relation);
  const name: ClaimName = {
    kind: "invariant",
    name: relation,
    ...(stage !== "" && { stage }),
    ...(atRest && { atRest }),
  };
  return invariant === undefined ? [] : [{ name, span: invariant.span }];
}

/** Goes on after each attack, with the claims and the steps that are left. */
function attacksOn(program: Program, claims: readonly ClaimName[], functions: Limits["functions"]): Attack[] {
  const attacks: Attack[] = [];
  const deadline = Date.now() + 1000 * attackLimits.seconds;
  let wanted = claims;
  for (let { steps } = attackLimits; wanted.length > 0 && steps > 0 && Date.now() < deadline; ) {
    const search = searchClaim(program, { claims: wanted, steps, seconds: (deadline - Date.now()) / 1000, functions });
    const { finding } = search;
    if (finding === undefined) break;
    attacks.push(finding);
    wanted = wanted.filter((claim) => !isSameClaim(claim, finding.claim));
    steps -= search.steps;
  }
  return attacks;
}

function tooWeak(
  verdict: ObligationVerdict,
  diagnostic: Diagnostic,
  { message, suggestion }: Weakness,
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
  return { ...verdict, diagnosis, diagnostic: { ...diagnostic, notes, hint } };
}

/** Gives each failure its diagnosis. A conditional verdict gets one only where its own claim is false. */
export function diagnose(
  program: Program,
  verdicts: readonly ObligationVerdict[],
  options: DiagnoseOptions,
): ObligationVerdict[] {
  const hasFailed = ({ status }: ObligationVerdict): boolean => status === "open" || status === "timeout";
  if (!verdicts.some(hasFailed)) return [...verdicts];
  const suspects = verdicts.filter(
    (each) => hasFailed(each) || (each.status === "conditional" && each.stage === undefined),
  );
  const claims = new Map(suspects.map((each) => [each, claimsOf(program, each)]));
  const attacks = attacksOn(
    program,
    [...claims.values()].flat().map(({ name }) => name),
    options.functions,
  );

  const weaknesses = once(() => weaknessesOf(program, options));

  return verdicts.map((verdict) => {
    const own = claims.get(verdict) ?? [];
    const attack = attacks.find(({ claim }) => own.some(({ name }) => isSameClaim(name, claim)));
    const diagnostic = verdict.diagnostic as Diagnostic;
    const places = own
      .filter(({ span }) => span !== verdict.span)
      .map(({ span }) => note("it must keep this invariant", span));
    const shown = options.coqGoals || verdict.by === "hand" ? (diagnostic?.notes ?? []) : [];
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
