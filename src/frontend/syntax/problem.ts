// The diagnostics that the parser and the analysis both give.
import { type Diagnostic, error } from "../../source/diagnostic.ts";
import type { Span } from "../../source/position.ts";

export function overLimit(what: string, limit: number, span: Span): Diagnostic {
  return error("limit", `${what}: the limit is ${limit}`, span, { hint: "split it into smaller parts" });
}

export function tooManyErrors(): Diagnostic {
  return error("too-many-errors", "there are more errors; mend these first");
}
