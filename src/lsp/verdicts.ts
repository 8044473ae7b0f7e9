// A check's progress, as marks at the rules and claims of one file.
import { type CodeLens, DiagnosticSeverity, type Range, type Diagnostic as Shown } from "vscode-languageserver";
import type { Step } from "../live/checker.ts";
import { type Diagnostic, error } from "../source/diagnostic.ts";
import { type Span, textOf } from "../source/position.ts";
import { type Page, showIn } from "./diagnostics.ts";
import type { Progress } from "./proofs.ts";
import { ranger } from "./ranges.ts";

/** A mark under a whole rule would hide the marks within it. */
function firstWord(span: Span): Span {
  return { ...span, end: span.start + (/^\w+/.exec(textOf(span))?.[0].length ?? 1) };
}

/** A failure is known before its reason is. */
function problemOf({ name, span, status, verdict, attack }: Step): Diagnostic | undefined {
  if (verdict !== undefined || status === "pending") return verdict?.diagnostic;
  if (attack !== undefined) return error(status, `cannot prove \`${name}\``, span, { notes: [attack] });
  return error(status, `\`${name}\` is not proved; the reason will follow`, span);
}

export function showVerdicts(page: Page, { steps, diagnostics, assumptions }: Progress): Shown[] {
  const rangeOf = ranger();
  const assuming = assumptions.length === 0 ? "" : `, assuming ${assumptions.join(", ")}`;
  const marks = [...steps.values()].flatMap((step): Shown[] => {
    const { name, span, status } = step;
    const about = { source: "vcgen", code: status, data: { obligation: name } };
    const problem = problemOf(step);
    if (problem) return showIn(page, problem).map((shown) => ({ ...shown, ...about }));
    if (span.file.path !== page.path) return [];
    const remark = status === "pending" ? ", until the other proofs are in" : status === "proved" ? assuming : "";
    const message = `${name}: ${status}${remark}`;
    return [{ ...about, range: rangeOf(firstWord(span)), severity: DiagnosticSeverity.Hint, message }];
  });
  return [...diagnostics.flatMap((each) => showIn(page, each)), ...marks];
}

/** One line above each rule and claim. VS Code hardly shows a hint. */
export function verdictLenses(path: string, { steps }: Progress): CodeLens[] {
  const rangeOf = ranger();
  const places = new Map<number, { range: Range; titles: string[] }>();
  for (const { name, span, status } of steps.values()) {
    if (span.file.path !== path) continue;
    const place = places.get(span.start) ?? { range: rangeOf(firstWord(span)), titles: [] };
    places.set(span.start, place);
    place.titles.push(`${name}: ${status}`);
  }
  return [...places.values()].map(({ range, titles }) => ({
    range,
    command: { title: titles.join(" · "), command: "" },
  }));
}
