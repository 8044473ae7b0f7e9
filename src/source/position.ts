/** Decoded text, with `\n` line ends. */
export interface SourceFile {
  readonly path: string;
  readonly text: string;
  /** Of a text that inference has added lines to. Positions are then given in the user's own. */
  readonly original?: { readonly text: string; readonly insertions: readonly Insertion[] };
}

export interface Insertion {
  /** An offset into the text as it was. Insertions are in the order of these. */
  readonly at: number;
  readonly text: string;
}

/** Offsets into a file's text; `end` is exclusive. */
export interface Span {
  readonly file: SourceFile;
  readonly start: number;
  readonly end: number;
}

/** A position as people read it. It carries its line, so that readers of streams can make one without the file. */
export interface Place {
  readonly path: string;
  readonly line: number;
  readonly column: number;
  readonly length: number;
  readonly lineText: string;
}

export function isSpan(at: Span | Place): at is Span {
  return (at as Partial<Span>).file !== undefined;
}

export function textOf(span: Span): string {
  return span.file.text.slice(span.start, span.end);
}

/** Takes time in proportion to the offset: call it to report, not for every node of a tree. */
export function placeOf({ file, start, end }: Span): Place {
  if (file.original) return placeOf(spanBefore(file.path, file.original, start, end));
  let line = 1;
  let lineStart = 0;
  for (let at = file.text.indexOf("\n"); at !== -1 && at < start; at = file.text.indexOf("\n", at + 1)) {
    line++;
    lineStart = at + 1;
  }
  const lineBreak = file.text.indexOf("\n", start);
  const lineEnd = lineBreak === -1 ? file.text.length : lineBreak;
  return {
    path: file.path,
    line,
    column: start - lineStart + 1,
    length: Math.max(1, Math.min(end, lineEnd) - start),
    lineText: file.text.slice(lineStart, lineEnd),
  };
}

/** The span in the user's text or, if it starts in an insertion, in the list of the lines that were inserted. */
function spanBefore(path: string, original: NonNullable<SourceFile["original"]>, start: number, end: number): Span {
  const withoutBlankLines = (text: string): string => text.replace(/^\n+|(?<=\n)\n+/g, "");
  let [shift, listed] = [0, ""];
  for (const { at, text } of original.insertions) {
    const within = start - shift - at;
    if (within < 0) break;
    if (within < text.length) {
      const from = withoutBlankLines(`${listed}\n${text.slice(0, within)}`).length;
      const file = { path: `${path} (inferred)`, text: withoutBlankLines(`${listed}\n${text}`) };
      return { file, start: from, end: from + end - start };
    }
    shift += text.length;
    listed += `\n${text}`;
  }
  return { file: { path, text: original.text }, start: start - shift, end: end - shift };
}
