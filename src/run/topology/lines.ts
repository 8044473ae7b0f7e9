// The lines of a topology that is written as text, and the cells of a line.
import type { SourceFile, Span } from "../../source/position.ts";

export interface Line {
  readonly text: string;
  readonly span: Span;
}

/** Quotes and dictionaries are matched too, to be kept whole. */
const comments = /("[^"]*"|\{[^{}]*\})|(?:^|\s)(?:#|%|\/\/).*/g;

/** Each line that is not blank, a comment or a row of empty cells, trimmed. */
export function contentLines(file: SourceFile): Line[] {
  const lines: Line[] = [];
  for (let start = 0; start < file.text.length; ) {
    const lineBreak = file.text.indexOf("\n", start);
    const end = lineBreak === -1 ? file.text.length : lineBreak;
    const raw = file.text.slice(start, end);
    // biome-ignore lint/suspicious/noControlCharactersInRegex: DOS ends a file with this character.
    const text = /[#%/\x1a\uFEFF]/.test(raw) ? raw.replace(comments, "$1").replace(/\x1a|^\uFEFF/g, "") : raw;
    // A tab at the start stands for an empty cell.
    if (!/^(sep=.?|[\s,;|"]*)$/.test(text.trim())) lines.push({ text: text.trimEnd(), span: { file, start, end } });
    start = end + 1;
  }
  return lines;
}

/** A space stands for any run of blanks. */
export type Separator = ";" | "," | "|" | "\t" | " ";

const cellPatterns: Readonly<Record<Separator, RegExp>> = {
  ";": /(?<=^|;)(?:"[^"]*"|[^;])*/g,
  ",": /(?<=^|,)(?:"[^"]*"|[^,])*/g,
  "|": /(?<=^|\|)(?:"[^"]*"|[^|])*/g,
  "\t": /(?<=^|\t)(?:"[^"]*"|[^\t])*/g,
  // NetworkX writes the nodes of a grid as `(0, 1)`.
  " ": /(?:"[^"]*"|\([^()]*\)|\S)+/g,
};

/** Unquoted, and without the empty ones at the end. */
export function cellsOf(text: string, separator: Separator): string[] {
  const cells = (text.match(cellPatterns[separator]) ?? []).map((cell) =>
    cell
      .trim()
      .replace(/^"(.*)"$/, "$1")
      .trim(),
  );
  return cells.slice(0, cells.findLastIndex((cell) => cell !== "") + 1);
}
