// Cuts the text form of `ip route` into routes, and each route into words.
import { Words } from "./words.ts";

/** One route's text: its first line, and the lines that continue it. */
export interface Entry {
  readonly start: number;
  readonly end: number;
}

/** Blanks what only lays a dump out, and keeps every offset: comments, `ip -c`'s colours and `ip -o`'s backslashes. */
export function withoutLayout(text: string): string {
  // biome-ignore lint/suspicious/noControlCharactersInRegex: colours start with the escape character.
  const layout = /\x1b\[[\d;]*m|\\(?=\s*(?:nexthop|nh_info|cache)\b)|(?<!\S)#.*/g;
  return text.replace(layout, (found) => " ".repeat(found.length));
}

/** A line continues a route by its first word, not by its indentation, which pasting seldom keeps. */
export function* entriesOf(text: string): Iterable<Entry> {
  const visible = /\S/g;
  const continuation = /(?:nexthop|nh_info|cache)(?!\S)/y;
  let start = -1;
  let end = 0;
  while (visible.test(text)) {
    const first = visible.lastIndex - 1;
    continuation.lastIndex = first;
    if (start === -1) start = first;
    else if (!continuation.test(text)) {
      yield { start, end };
      start = first;
    }
    const lineBreak = text.indexOf("\n", first);
    end = lineBreak === -1 ? text.length : lineBreak;
    visible.lastIndex = end;
  }
  if (start !== -1) yield { start, end };
}

export function wordsOf(text: string, { start, end }: Entry): Words {
  const words = new Words();
  for (const found of text.slice(start, end).matchAll(/\S+/g)) words.add(found[0], start + found.index);
  return words;
}
