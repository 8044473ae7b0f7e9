// The words of a line of a dump, each with its place.
import type { Parsed } from "../../net/address.ts";
import { refuse } from "../../source/diagnostic.ts";
import type { Place } from "../../source/position.ts";

export interface Word {
  readonly text: string;
  /** A quoted word is never an option or a negation. */
  readonly quoted: boolean;
  readonly place: Place;
}

export function parsedWord<T>(word: Word, parse: (text: string) => Parsed<T>): T {
  const parsed = parse(word.text);
  return parsed.ok ? parsed.value : refuse("bad-value", parsed.cause, word.place, parsed.hint);
}

/** From the start of one place to the end of another on its line. */
export function through(first: Place, last: Place): Place {
  return { ...first, length: last.column + last.length - first.column };
}

/** Splits a line as iptables-restore does: at spaces, except within double quotes, where a backslash escapes. */
export function wordsOf(path: string, line: number, lineText: string): Word[] {
  const words: Word[] = [];
  for (const { 0: raw, index } of lineText.matchAll(/(?:[^\s"]+|"(?:[^"\\]+(?=["\\]|$)|\\.?)*"?)+/gs)) {
    const place = { path, line, column: index + 1, length: raw.length, lineText };
    const quoted = raw.includes('"');
    const hidden = quoted ? undefined : /[\p{Cc}\p{Cf}]/u.exec(raw)?.[0].codePointAt(0);
    if (hidden !== undefined) {
      const code = hidden.toString(16).toUpperCase().padStart(4, "0");
      refuse("hidden-character", `this word holds the invisible character U+${code}`, place);
    }
    words.push({ text: quoted ? unquote(raw, place) : raw, quoted, place });
  }
  return words;
}

function unquote(raw: string, place: Place): string {
  let text = "";
  let inside = false;
  for (let at = 0; at < raw.length; at++) {
    if (raw[at] === '"') inside = !inside;
    else text += raw.charAt(inside && raw[at] === "\\" ? ++at : at);
  }
  return inside ? refuse("unclosed-quote", 'this string has no closing `"`', place) : text;
}
