import { isSpan, type Place, placeOf, type Span } from "./position.ts";

export interface Note {
  readonly message: string;
  readonly place?: Place;
}

export interface Diagnostic {
  readonly severity: "error" | "warning";
  /** Names the kind of problem, such as `unknown-relation`. */
  readonly code: string;
  readonly message: string;
  /** Missing only where there is no text to point at, as for a file that cannot be opened. */
  readonly place?: Place;
  readonly hint?: string;
  readonly notes?: readonly Note[];
}

/** What a phase returns. A failure's diagnostics hold at least one error. */
export type Result<T> =
  | { readonly ok: true; readonly value: T; readonly diagnostics: readonly Diagnostic[] }
  | { readonly ok: false; readonly diagnostics: readonly Diagnostic[] };

type Details = Pick<Diagnostic, "hint" | "notes">;

function placed(at: Span | Place | undefined): { place?: Place } {
  return at === undefined ? {} : { place: isSpan(at) ? placeOf(at) : at };
}

export function error(code: string, message: string, at?: Span | Place, details: Details = {}): Diagnostic {
  return { severity: "error", code, message, ...placed(at), ...details };
}

export function warning(code: string, message: string, at?: Span | Place, details: Details = {}): Diagnostic {
  return { severity: "warning", code, message, ...placed(at), ...details };
}

export function note(message: string, at?: Span | Place): Note {
  return { message, ...placed(at) };
}

export function hasErrors(diagnostics: readonly Diagnostic[]): boolean {
  return diagnostics.some(({ severity }) => severity === "error");
}

/** A success, unless one of the diagnostics is an error. */
export function resultOf<T>(value: T, diagnostics: readonly Diagnostic[] = []): Result<T> {
  return hasErrors(diagnostics) ? { ok: false, diagnostics } : { ok: true, value, diagnostics };
}

export function failure(...diagnostics: Diagnostic[]): Result<never> {
  return { ok: false, diagnostics };
}

/** Carries diagnostics where a `Result` cannot: out of a stream, and out of the public API. */
export class InputError extends Error {
  override readonly name = "InputError";
  readonly diagnostics: readonly Diagnostic[];

  constructor(diagnostics: readonly Diagnostic[]) {
    super(diagnostics.map(renderDiagnostic).join("\n"));
    this.diagnostics = diagnostics;
  }
}

/** Gives up on the input in hand, with one error. */
export function refuse(code: string, message: string, at?: Span | Place, hint?: string): never {
  throw new InputError([error(code, message, at, hint === undefined ? {} : { hint })]);
}

/** What `work` returns, or what it refused. */
export function catchRefusal<T>(work: () => Result<T>): Result<T> {
  try {
    return work();
  } catch (thrown) {
    if (thrown instanceof InputError) return { ok: false, diagnostics: thrown.diagnostics };
    throw thrown;
  }
}

export function valueOrThrow<T>(result: Result<T>): T {
  if (!result.ok) throw new InputError(result.diagnostics);
  return result.value;
}

export function renderDiagnostic({ severity, message, place, hint, notes = [] }: Diagnostic): string {
  return [
    ...located(severity, message, place),
    ...notes.flatMap((each) => located("note", each.message, each.place)),
    ...(hint === undefined ? [] : [`  hint: ${hint}`]),
  ]
    .join("\n")
    .replace(/[^\P{Cc}\n]/gu, " "); // A control character from a user's file must not drive the terminal.
}

const excerptWidth = 160;

function located(label: string, message: string, place: Place | undefined): string[] {
  if (place === undefined) return [`vcgen: ${label}: ${message}`];
  const from = place.column > excerptWidth - 20 ? place.column - excerptWidth / 2 : 0;
  const excerpt = place.lineText.slice(from, from + excerptWidth);
  const indent = Math.max(0, place.column - 1 - from);
  const marks = "^".repeat(Math.max(1, Math.min(place.length, excerpt.length - indent)));
  const heading = `${place.path}:${place.line}:${place.column}: ${label}: ${message}`;
  return [heading, `  | ${excerpt}`, `  | ${" ".repeat(indent)}${marks}`];
}
