// Our diagnostics as an editor shows them in one file.
import { basename } from "node:path";
import { DiagnosticSeverity, type Range, type Diagnostic as Shown } from "vscode-languageserver";
import type { Diagnostic, Note } from "../source/diagnostic.ts";
import { pathBeside } from "../source/read.ts";
import type { Analysis } from "./analysis.ts";
import { rangeOf, rangeOfPlace } from "./ranges.ts";

export interface Page {
  readonly path: string;
  readonly analysis: Analysis;
  uriOf(path: string): string;
}

const top: Range = { start: { line: 0, character: 0 }, end: { line: 0, character: 1 } };

/** Where a file shows what is wrong in another: at its import, or else at the first import, or at the top. */
function gateway({ path, analysis }: Page, other: string): Range {
  const imports = analysis.clauses.flatMap((each) =>
    each.kind === "import" && each.span.file.path === path ? each : [],
  );
  const through = imports.find((each) => pathBeside(each.path.text, each.span) === other) ?? imports[0];
  return through ? rangeOf(through.path.span) : top;
}

/** Another file's warnings are left to that file. */
export function showIn(page: Page, { severity, code, message, place, hint, notes = [] }: Diagnostic): Shown[] {
  const foreign = place?.path === page.path ? undefined : place;
  if (foreign && severity !== "error") return [];
  const located: Note[] = [...(foreign ? [{ message, place }] : []), ...notes];
  const lines = [
    foreign ? `${basename(foreign.path)}:${foreign.line}: ${message}` : message,
    ...notes.flatMap((note) => (note.place ? [] : note.message)),
    ...(hint === undefined ? [] : [`hint: ${hint}`]),
  ];
  const relatedInformation = located.flatMap(({ message, place }) =>
    place ? { message, location: { uri: page.uriOf(place.path), range: rangeOfPlace(place) } } : [],
  );
  return [
    {
      range: foreign ? gateway(page, foreign.path) : place ? rangeOfPlace(place) : top,
      severity: severity === "error" ? DiagnosticSeverity.Error : DiagnosticSeverity.Warning,
      source: "vcgen",
      code,
      message: lines.join("\n"),
      relatedInformation,
    },
  ];
}
