import { type Diagnostic, error, InputError } from "../../source/diagnostic.ts";
import type { Span } from "../../source/position.ts";

/** Gives up on the entry in hand. */
export function refuse(code: string, message: string, at: Span | undefined, hint?: string): never {
  throw new InputError([error(code, message, at, hint === undefined ? {} : { hint })]);
}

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
