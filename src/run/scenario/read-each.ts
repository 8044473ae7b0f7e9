import { type Diagnostic, InputError } from "../../source/diagnostic.ts";

const mostErrors = 20;

/** Reads each item, and keeps what is wrong with one without stopping at it. */
export function readEach<T>(items: Iterable<T>, diagnostics: Diagnostic[], read: (item: T) => void): void {
  for (const item of items) {
    if (diagnostics.length >= mostErrors && diagnostics.some(({ severity }) => severity === "error")) return;
    try {
      read(item);
    } catch (thrown) {
      if (!(thrown instanceof InputError)) throw thrown;
      diagnostics.push(...thrown.diagnostics);
    }
  }
}
