import { type Diagnostic, InputError, type Result, renderDiagnostic } from "../source/diagnostic.ts";

export const exitStatus = { done: 0, claimFails: 1, badInput: 2, unfinished: 3 } as const;

export function printDiagnostics(diagnostics: readonly Diagnostic[]): void {
  for (const diagnostic of diagnostics) process.stderr.write(`${renderDiagnostic(diagnostic)}\n`);
}

/** Prints a success's warnings. A failure ends the command as bad input. */
export function accept<T>(result: Result<T>): T {
  if (!result.ok) throw new InputError(result.diagnostics);
  printDiagnostics(result.diagnostics);
  return result.value;
}

export function printJson(document: unknown): void {
  process.stdout.write(`${JSON.stringify(document)}\n`);
}
