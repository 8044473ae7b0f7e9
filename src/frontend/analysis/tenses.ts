// Each kind of claim may speak of the tables in its own way: of their past, of now, or at rest.
import { formulasReached } from "../../core/claims.ts";
import { type Formula, formulasIn, leadingVariables } from "../../core/formula.ts";
import { type Program, relationOf, stagesOf } from "../../core/program.ts";
import { whyUnsupported } from "../../core/rest.ts";
import { showType } from "../../core/type.ts";
import { note } from "../../source/diagnostic.ts";
import type { Span } from "../../source/position.ts";
import type { Reporter } from "./reporter.ts";

export function checkTenses(program: Program, reporter: Reporter): void {
  const check = (formula: Formula, claim: Span, atRest: boolean, isProved: boolean): void => {
    const own = new Set(formulasIn(formula));
    for (const atom of formulasReached(program, [formula])) {
      if (atom.kind !== "present" && atom.kind !== "holds") continue;
      const { name, storage, static: isStatic } = relationOf(program, atom.relation);
      const notes = own.has(atom) ? [] : [note("this claim uses it", claim)];
      if (atom.kind === "present" && !atRest && !isStatic) {
        const hint = `say by when it holds: ${name}(...)@T, or @(I, T); or make the claim one \`at rest\``;
        reporter.error("syntax", `'${name}' needs a time in a formula`, atom.span, { hint, notes });
      } else if (storage.kind === "event") {
        reporter.error("not-a-table", `'${name}' is an event, and is not kept`, atom.span, {
          hint: `write ${name}(...)@(I, T)`,
          notes,
        });
      } else if (atom.kind === "holds" && isProved) {
        const hint = "the logic speaks of the past and of states at rest; make this a `test`, or a claim `at rest`";
        reporter.error("bad-holds", "`holds` can stand only in a test or a refuted claim", atom.span, { hint, notes });
      }
    }
  };
  for (const { formula, span, atRest = false } of program.expectations) check(formula, span, atRest, false);
  for (const claim of [...program.assumptions, ...program.claims]) {
    if (claim.kind === "stage") continue;
    check(claim.formula, claim.span, claim.atRest ?? false, true);
    const type = leadingVariables(claim.formula).find(({ name }) => name === claim.induction)?.type;
    if (type === undefined || type.kind === "list" || type.kind === "variant") continue;
    const hint = "induction is on a list or a variant";
    reporter.error("bad-hint", `'${claim.induction}' has type ${showType(type)}`, claim.span, { hint });
  }
  for (const { invariants, restInvariants } of stagesOf(program)) {
    for (const { body, span } of invariants) check(body, span, false, true);
    for (const { relation, body, span } of restInvariants) {
      check(body, span, true, true);
      const why = whyUnsupported(program, relationOf(program, relation));
      if (why === undefined) continue;
      const hint =
        "an invariant at rest is proved of the rows that maintained rules support; state this one about the past, or as a `test`";
      reporter.error("unprovable-invariant", `'${relation}' can have no invariant at rest: ${why}`, span, { hint });
    }
  }
}
