// Cuts a text into tokens. Chevrotain's lexer would first analyse its patterns, which takes longer than reading a program.
import type { IToken, TokenType } from "chevrotain";
import { Address, OpenComment, Real, RingId, Stray, symbols, Text, Whole, Word } from "./tokens.ts";

const blank = /[ \t\n\r\f\u00a0\ufeff]+|\/\/[^\n]*|\/\*[\s\S]*?\*\//y;
const word = /[A-Za-z_]\w*/y;
const symbol = /<->|->|\/\\|\\\/|[=!<>:]=|=>|::|:-|\+\+|[\s\S]/uy;

/** Of two that start alike, the longer comes first. */
const numbers: readonly (readonly [TokenType, RegExp])[] = [
  [Address, /\d+\.\d+\.\d[\d.]*(?<!\.)(?:\/\d+)?/y],
  [Real, /\d+\.\d+/y],
  [RingId, /0x[0-9A-Fa-f]+I/y],
  [Whole, /0x[0-9A-Fa-f]+|\d+/y],
];

/** The first token at or after `offset`. */
export function tokenAt(text: string, offset: number): IToken | undefined {
  let start = offset;
  for (let end = matchAt(blank, text, start); end !== undefined; end = matchAt(blank, text, start)) start = end;
  const first = text[start];
  if (first === undefined) return undefined;
  const token = (tokenType: TokenType, end: number): IToken => ({
    image: text.slice(start, end),
    startOffset: start,
    tokenType,
    tokenTypeIdx: tokenType.tokenTypeIdx as number,
  });
  if (first === '"') return token(Text, endOfString(text, start));
  if (text.startsWith("/*", start)) return token(OpenComment, text.length);
  if (first >= "0" && first <= "9") {
    for (const [type, pattern] of numbers) {
      const end = matchAt(pattern, text, start);
      if (end !== undefined) return token(type, end);
    }
  }
  const wordEnd = matchAt(word, text, start);
  if (wordEnd !== undefined) return token(Word, wordEnd);
  const end = matchAt(symbol, text, start) as number;
  return token(symbols.get(text.slice(start, end)) ?? Stray, end);
}

function matchAt(pattern: RegExp, text: string, start: number): number | undefined {
  pattern.lastIndex = start;
  return pattern.test(text) ? pattern.lastIndex : undefined;
}

/** After the closing quote, or else at the end of the line. A pattern would overflow its stack on many escapes. */
function endOfString(text: string, start: number): number {
  let at = start + 1;
  while (at < text.length && text[at] !== '"' && text[at] !== "\n")
    at += text[at] === "\\" && text[at + 1] !== "\n" ? 2 : 1;
  return text[at] === '"' ? at + 1 : Math.min(at, text.length);
}
