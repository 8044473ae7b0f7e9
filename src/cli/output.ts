import { once } from "node:events";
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

/** Waits for a slow reader, so that output does not pile up in memory. */
export async function write(text: string): Promise<void> {
  if (!process.stdout.write(text)) await once(process.stdout, "drain");
}

/** For output that can outgrow the longest string. */
export async function printPieces(pieces: Iterable<string>): Promise<void> {
  let buffer = "";
  for (const piece of pieces) {
    buffer += piece;
    if (buffer.length < 1 << 20) continue;
    await write(buffer);
    buffer = "";
  }
  process.stdout.write(buffer);
}

export function* jsonArray<T>(items: Iterable<T>, toJson: (item: T) => unknown = (item) => item): Generator<string> {
  let separator = "";
  yield "[";
  for (const item of items) {
    yield separator + JSON.stringify(toJson(item));
    separator = ",";
  }
  yield "]";
}

/** An open JSON object that starts with the verdict and the violations, and goes on with `rest`. */
export function* verdictJson(ok: boolean, violations: Iterable<unknown>, rest: object): Generator<string> {
  yield `{"ok":${ok},"violations":`;
  yield* jsonArray(violations);
  yield `,${JSON.stringify(rest).slice(1, -1)}`;
}
