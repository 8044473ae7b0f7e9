// Findings in the user's words, at their places in the program.
import type { Program } from "../../../core/program.ts";
import { type Diagnostic, error, type Note, note, warning } from "../../../source/diagnostic.ts";
import type { Span } from "../../../source/position.ts";
import type { CoqDocument, Obligation } from "../document.ts";
import type { Item } from "../kept/items.ts";
import { declaredNames } from "../kept/policy.ts";
import type { Attempt, Goal } from "./attempt.ts";
import type { Vacuity } from "./vacuity.ts";

const goalsShown = 3;
const longestLine = 600;

function cut(text: string, length: number): string {
  return text.length > length ? `${text.slice(0, length)} ...` : text;
}

function subject({ name, stage }: Obligation): string {
  if (stage === undefined || stage === "") return `\`${name}\``;
  return `\`${name}\` (stage ${stage})`;
}

export function showGoals(goals: readonly Goal[]): string[] {
  return goals.slice(0, goalsShown).map(({ hypotheses, conclusion }, index) => {
    const title =
      goals.length === 1 ? "the goal that is left" : `goal ${index + 1} of the ${goals.length} that are left`;
    const lines = [...hypotheses, "=".repeat(28), conclusion].map((line) => `    ${cut(line, longestLine)}`);
    return [`${title}:`, ...lines].join("\n");
  });
}

function goalNotes(goals: readonly Goal[]): Note[] {
  return showGoals(goals).map((text) => note(text));
}

function attemptNotes(attempt: Attempt): Note[] {
  if (attempt.outcome === "timeout")
    return [...(attempt.at ? [note("Coq was at this step", attempt.at)] : []), ...goalNotes(attempt.goals)];
  if (attempt.outcome !== "open") return [];
  const said = attempt.error ? [note(`Coq: ${cut(attempt.error, 2000).replaceAll("\n", "\n    ")}`, attempt.at)] : [];
  return [...said, ...goalNotes(attempt.goals)];
}

/** A path as a shell takes it. */
export function quoted(path: string): string {
  return /^[\w@%+=:,./-]+$/.test(path) ? path : `'${path.replaceAll("'", "'\\''")}'`;
}

export function explainAttempt(
  { file }: Program,
  obligation: Obligation,
  attempt: Attempt,
  proof?: Item,
  refusal?: Diagnostic,
): Diagnostic {
  const { span } = obligation;
  const notes = attemptNotes(attempt);
  if (refusal) {
    const details = { notes: [note(refusal.message, refusal.place)], hint: refusal.hint };
    return error("refused-text", `the kept proof of ${subject(obligation)} is refused`, span, details);
  }
  if (attempt.outcome === "admitted") {
    const where = proof ? [note("its proof ends here", proof.proof.at(-1)?.span)] : [];
    const hint = proof ? "finish the proof, or delete it to let `sandlog` try" : "without --admit, `sandlog` tries it";
    return error("admitted", `${subject(obligation)} is admitted, not proved`, span, { notes: where, hint });
  }
  if (attempt.outcome === "timeout") {
    const hint = "allow more with --timeout, or split the claim with a `lemma` or another stage";
    return error("timeout", `${subject(obligation)} ran out of time`, span, { notes, hint });
  }
  const attack = `\`vcgen attack ${quoted(file.path)}\` searches at length for a run that breaks the claim`;
  if (proof) {
    const hint = `repair the proof, or delete it to let \`sandlog\` try; ${attack}`;
    return error("open", `the kept proof of ${subject(obligation)} fails`, span, { notes, hint });
  }
  const hint = `${attack}. If it finds none, strengthen an invariant, or prove \`${obligation.coqName}\` by hand and --save-proofs`;
  return error("open", `cannot prove ${subject(obligation)}`, span, { notes, hint });
}

export function explainDoubt(obligation: Obligation, restsOn: readonly string[]): Diagnostic {
  const names = cut(restsOn.join(", "), longestLine);
  return warning("conditional", `${subject(obligation)} rests on what is not proved: ${names}`, obligation.span);
}

export function explainHelper(item: Item, attempt: Attempt): Diagnostic {
  const name = declaredNames(item.head)?.[0];
  const fate = { admitted: "is admitted, not proved", timeout: "ran out of time", open: "fails", closed: "" };
  const message = `the kept ${name === undefined ? "hint" : `helper \`${name}\``} ${fate[attempt.outcome]}`;
  return error("failed-helper", message, item.head.span, {
    notes: attemptNotes(attempt),
    hint: "repair it or delete it",
  });
}

export function explainAssumptions(
  { assumptions }: CoqDocument,
  { fault, culprits }: Vacuity & { kind: "assumptions" },
  withClaims: boolean,
): Diagnostic {
  const blamed =
    culprits.length === 0 ? assumptions : assumptions.filter(({ factName }) => culprits.includes(factName));
  const [first, ...others] = blamed;
  const names = `the assumption${others.length > 0 ? "s" : ""} ${cut(blamed.map(({ name }) => `\`${name}\``).join(", "), longestLine)}`;
  const [is, says] = others.length > 0 ? ["are", "say"] : ["is", "says"];
  const here = withClaims ? " for this program" : "";
  const notes = others.slice(0, 9).map((each) => note(`\`${each.name}\` is assumed here`, each.span));
  switch (fault) {
    case "contradiction":
      return error("contradictory-assumptions", `${names} ${is} contradictory${here}`, first?.span, {
        notes,
        hint: "anything follows from False, so no proof counts; look for an `assume` that lacks a condition",
      });
    case "no-honest-node":
      return error("no-honest-node", `${names} ${says} that no node is honest${here}`, first?.span, {
        notes,
        hint: "claims about honest nodes then say nothing; look for a condition that stands after `->` and belongs before it",
      });
    case "before-time":
      return error(
        "impossible-assumption",
        `${names} cannot hold before time 0, when nothing has happened`,
        first?.span,
        {
          notes,
          hint: "`forall T` takes in every time. Declare what is there from the start as a `static input`, or tie it to an event, as in `p(@N, X)@T -> exists Y, q(@N, Y)@T`",
        },
      );
  }
}

export function explainDeadRule(name: string, span: Span): Diagnostic {
  const hint =
    "its lemmas hold, but say nothing; look for tests that exclude each other, or an assumption that forbids it";
  return warning("dead-rule", `the body of rule ${name} can never hold`, span, { hint });
}

export function warnOfNoClaims({ claims, expectations, file }: Program): Diagnostic[] {
  const isStated = (claim: Program["claims"][number]): boolean =>
    claim.kind !== "stage" || claim.invariants.length + claim.restInvariants.length > 0;
  if (expectations.length > 0 || claims.some(isStated)) return [];
  const hint = "add an `invariant` or a `theorem`; `vcgen types` prints empty invariants to start from";
  return [warning("no-claims", `${file.path} makes no claim, so its lemmas say nothing`, undefined, { hint })];
}
