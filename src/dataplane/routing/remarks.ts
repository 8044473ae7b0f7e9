// Diagnostics about routes, kept short however many routes they concern.
import { type Diagnostic, error, type Note, warning } from "../../source/diagnostic.ts";
import type { SourceFile, Span } from "../../source/position.ts";
import type { Route } from "./route.ts";

export interface Remark {
  readonly severity?: "error";
  readonly code: string;
  readonly message: (route: Route) => string;
  readonly notes?: (route: Route) => Note[];
  readonly hint?: string;
}

const shownInFull = 10;
const maxLineRanges = 50;

export function spanOf(file: SourceFile, { offset }: Route): Span {
  const length = file.text.slice(offset, offset + 160).search(/\s*(\n|$)|(?<=\}),\{/);
  return { file, start: offset, end: offset + length };
}

/** A diagnostic for each of the first few routes, and one that lists the lines of the rest. Routes are in file order. */
export function aboutRoutes(file: SourceFile, routes: readonly Route[], remark: Remark): Diagnostic[] {
  const { severity, code, message, notes, hint } = remark;
  const make = severity === "error" ? error : warning;
  const shown = routes.slice(0, shownInFull);
  return shown.map((route, index) => {
    const last = index === shown.length - 1;
    const rest = last ? routes.slice(shownInFull) : [];
    const more = rest.length === 0 ? "" : ` (${rest.length} more of this kind on ${linesOf(file, rest)})`;
    return make(code, message(route) + more, spanOf(file, route), {
      notes: notes?.(route),
      hint: last ? hint : undefined,
    });
  });
}

function linesOf({ text }: SourceFile, routes: readonly Route[]): string {
  const ranges: [first: number, last: number][] = [];
  let line = 1;
  let lineBreak = text.indexOf("\n");
  for (const { offset } of routes) {
    for (; lineBreak !== -1 && lineBreak < offset; line++) lineBreak = text.indexOf("\n", lineBreak + 1);
    const open = ranges.at(-1);
    if (open !== undefined && line <= open[1] + 1) open[1] = line;
    else ranges.push([line, line]);
  }
  const listed = ranges.slice(0, maxLineRanges).map(([first, last]) => (first === last ? first : `${first}-${last}`));
  const noun = ranges[0]?.[0] === line ? "line" : "lines";
  return `${noun} ${listed.join(", ")}${ranges.length > maxLineRanges ? ` and others up to ${line}` : ""}`;
}
