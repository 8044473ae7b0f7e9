// What the commands print, and their exit status.
import { type Diagnostic, InputError, type Result, renderDiagnostic } from "../source/diagnostic.ts";

export const exitStatus = { done: 0, claimFails: 1, badInput: 2, unfinished: 3 } as const;

/** A control character from a file or a name must not drive the terminal. JSON and scenarios read this form back. */
function escaped(text: string): string {
  return text.replace(/[^\P{Cc}\n\t]/gu, (control) => `\\u${control.charCodeAt(0).toString(16).padStart(4, "0")}`);
}

/** False if the reader is behind. */
export function print(text: string): boolean {
  return process.stdout.write(escaped(text));
}

export function printStatus(text: string): void {
  process.stderr.write(escaped(text));
}

export function printDiagnostics(diagnostics: readonly Diagnostic[]): void {
  for (const diagnostic of diagnostics) printStatus(`${renderDiagnostic(diagnostic)}\n`);
}

/** One line that is overwritten by the next, on a terminal alone. An empty one clears it. */
export function showProgress(line: string): void {
  if (!process.stderr.isTTY || process.env.TERM === "dumb") return;
  process.stderr.write(`\r\x1b[K${line.replace(/\p{Cc}/gu, " ").slice(0, (process.stderr.columns || 80) - 1)}`);
}

/** Prints a success's warnings. A failure ends the command as bad input. */
export function accept<T>(result: Result<T>): T {
  if (!result.ok) throw new InputError(result.diagnostics);
  printDiagnostics(result.diagnostics);
  return result.value;
}

/** Like `accept`, and says how the topology was read, if there is one. */
export function acceptInputs<T extends { readonly reading?: string | undefined }>(result: Result<T>): T {
  const inputs = accept(result);
  if (inputs.reading !== undefined) printStatus(`${inputs.reading}\n`);
  return inputs;
}

export function printJson(document: unknown): void {
  print(`${JSON.stringify(document)}\n`);
}

/** Waits for a slow reader, so that output does not pile up in memory. False once the reader has gone. */
export async function write(text: string): Promise<boolean> {
  const { stdout } = process;
  if (print(text)) return true;
  return new Promise((resume) => {
    const finish = (failure?: unknown): void => {
      stdout.off("drain", finish).off("error", finish);
      resume(failure === undefined);
    };
    stdout.on("drain", finish).on("error", finish);
  });
}

/** For output that can outgrow the longest string. */
export async function printPieces(pieces: Iterable<string>): Promise<void> {
  let buffer = "";
  for (const piece of pieces) {
    buffer += piece;
    if (buffer.length < 1 << 20) continue;
    if (!(await write(buffer))) return;
    buffer = "";
  }
  print(buffer);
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
