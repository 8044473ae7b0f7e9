/** Decoded text, with `\n` line ends. */
export interface SourceFile {
  readonly path: string;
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
