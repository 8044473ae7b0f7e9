import { type Diagnostic, error, warning } from "../../source/diagnostic.ts";
import type { Span } from "../../source/position.ts";
import { limits } from "../syntax/limits.ts";
import { overLimit, tooManyErrors } from "../syntax/problem.ts";

type Details = Pick<Diagnostic, "hint" | "notes">;

/** Ends the analysis, whose diagnostics then say why. */
export class GiveUp {}

export class Reporter {
  readonly diagnostics: Diagnostic[] = [];
  private errors = 0;
  private warnings = 0;
  /** A constant is checked at each use, and a rule once for each side of an `or`. */
  private readonly said = new Set<string>();
  /** Counts the repeats too. */
  complaints = 0;

  get failed(): boolean {
    return this.errors > 0;
  }

  error(code: string, message: string, span: Span, details: Details = {}): void {
    this.complaints++;
    if (!this.isNew(message, span)) return;
    if (this.errors++ === limits.errors) this.giveUp(tooManyErrors());
    this.diagnostics.push(error(code, message, span, details));
  }

  warn(code: string, message: string, span: Span, details: Details = {}): void {
    if (this.isNew(message, span) && this.warnings++ < limits.errors)
      this.diagnostics.push(warning(code, message, span, details));
  }

  /** Past a limit nothing more is safe to compute. */
  within(amount: number, limit: number, what: string, span: Span): void {
    if (amount > limit) this.giveUp(overLimit(what, limit, span));
  }

  private isNew(message: string, { file, start }: Span): boolean {
    const { size } = this.said;
    return this.said.add(`${start} ${file.path} ${message}`).size > size;
  }

  private giveUp(last: Diagnostic): never {
    this.diagnostics.push(last);
    throw new GiveUp();
  }
}

export function counted(count: number, noun: string): string {
  return `${count} ${noun}${count === 1 ? "" : "s"}`;
}
