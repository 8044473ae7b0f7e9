import { type Diagnostic, error } from "../../source/diagnostic.ts";
import type { Span } from "../../source/position.ts";

/** Abandons the clause that is being read. The next one is read all the same. */
export class ClauseProblem {
  readonly diagnostic: Diagnostic;

  constructor(diagnostic: Diagnostic) {
    this.diagnostic = diagnostic;
  }
}

export function refuse(message: string, span: Span, hint?: string, code: string = "syntax"): never {
  throw new ClauseProblem(error(code, message, span, hint === undefined ? {} : { hint }));
}

export function overLimit(what: string, limit: number, span: Span): Diagnostic {
  return error("limit", `${what}: the limit is ${limit}`, span, { hint: "split it into smaller parts" });
}

export function tooManyErrors(): Diagnostic {
  return error("too-many-errors", "there are more errors; mend these first");
}
