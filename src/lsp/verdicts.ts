// A check's progress, as marks at the rules and claims of one file.
import { type CodeLens, DiagnosticSeverity, type Range, type Diagnostic as Shown } from "vscode-languageserver";
import type { Step } from "../prove/coq/check/live.ts";
import { type Span, textOf } from "../source/position.ts";
import { type Page, showIn } from "./diagnostics.ts";
import type { Progress } from "./proofs.ts";
import { ranger } from "./ranges.ts";

/** Coq's `Qed` is no verdict yet: the proof may rest on one that fails, or on assumptions that contradict each other. */
function statusOf({ verdict }: Step): string {
  return verdict?.status ?? "pending";
}

/** A mark under a whole rule would hide the marks within it. */
function firstWord(span: Span): Span {
  return { ...span, end: span.start + (/^\w+/.exec(textOf(span))?.[0].length ?? 1) };
}

export function showVerdicts(page: Page, { steps, diagnostics, assumptions }: Progress): Shown[] {
  const rangeOf = ranger();
  const assuming = assumptions.length === 0 ? "" : `, assuming ${assumptions.join(", ")}`;
  const marks = [...steps.values()].flatMap((step): Shown[] => {
    const { name, span, verdict } = step;
    const about = { source: "vcgen", code: statusOf(step), data: { obligation: name } };
    if (verdict?.diagnostic) return showIn(page, verdict.diagnostic).map((shown) => ({ ...shown, ...about }));
    if (span.file.path !== page.path) return [];
    const message = verdict ? `${name}: ${verdict.status}${assuming}` : `${name}: waiting for the rest of the check`;
    return [{ ...about, range: rangeOf(firstWord(span)), severity: DiagnosticSeverity.Hint, message }];
  });
  return [...diagnostics.flatMap((each) => showIn(page, each)), ...marks];
}

/** One line above each rule and claim. VS Code hardly shows a hint. */
export function verdictLenses(path: string, { steps }: Progress): CodeLens[] {
  const rangeOf = ranger();
  const places = new Map<number, { range: Range; titles: string[] }>();
  for (const step of steps.values()) {
    if (step.span.file.path !== path) continue;
    const place = places.get(step.span.start) ?? { range: rangeOf(firstWord(step.span)), titles: [] };
    places.set(step.span.start, place);
    place.titles.push(`${step.name}: ${statusOf(step)}`);
  }
  return [...places.values()].map(({ range, titles }) => ({
    range,
    command: { title: titles.join(" · "), command: "" },
  }));
}
