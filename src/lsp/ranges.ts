// Between our places in a text and the protocol's. Both count columns in UTF-16 units.
import { fileURLToPath, pathToFileURL } from "node:url";
import type { Position, Range } from "vscode-languageserver";
import { TextDocument } from "vscode-languageserver-textdocument";
import type { Place, SourceFile, Span } from "../source/position.ts";

/** A buffer that was never saved has no path, and goes by its URI. */
export function pathOf(uri: string): string {
  return uri.startsWith("file:") ? fileURLToPath(uri) : uri;
}

export function uriOf(path: string): string {
  return pathToFileURL(path).href;
}

function linesOf({ path, text }: SourceFile): TextDocument {
  return TextDocument.create(path, "", 0, text);
}

export function offsetOf(file: SourceFile, position: Position): number {
  return linesOf(file).offsetAt(position);
}

/** Gives a function for many spans, which finds the lines of each file once. */
export function ranger(): (span: Span) => Range {
  const known = new Map<SourceFile, TextDocument>();
  return ({ file, start, end }) => {
    const lines = known.get(file) ?? linesOf(file);
    known.set(file, lines);
    return { start: lines.positionAt(start), end: lines.positionAt(end) };
  };
}

export function rangeOf(span: Span): Range {
  return ranger()(span);
}

export function rangeOfPlace({ line, column, length, lineText }: Place): Range {
  const at = (character: number): Position => ({ line: line - 1, character: Math.min(character, lineText.length) });
  return { start: at(column - 1), end: at(column - 1 + length) };
}

export function covers({ start, end }: Span, offset: number): boolean {
  return start <= offset && offset <= end;
}
