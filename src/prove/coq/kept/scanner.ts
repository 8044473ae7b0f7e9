import { error, failure, type Result, resultOf } from "../../../source/diagnostic.ts";
import type { SourceFile, Span } from "../../../source/position.ts";

/** A command, a tactic, a bullet or a brace; or a comment that stands between those. */
export interface Sentence {
  readonly span: Span;
  /** A comment has none. A string is one token, and so is a qualified name. */
  readonly tokens: readonly string[];
  /** The text without its comments. Only this is given to Coq, so Coq cannot find a command where we saw a comment. */
  readonly code: string;
}

// Whatever is not ASCII counts as a letter: Coq either agrees, or refuses the character.
const word = "[A-Za-z_\\u0080-\\uffff][\\w'\\u0080-\\uffff]*";
const token = new RegExp(`${word}(?:\\.${word})*|\\d[\\w']*|\\(\\*|\\.+|::=|:=|:>|#\\[|[^]`, "y");
const wholeName = new RegExp(`^${word}$`);
const bullet = /-+|\++|\*+|[{}]/y;
const commentPart = /\(\*|\*\)|"/g;

export function isName(text: string | undefined): text is string {
  return text !== undefined && wholeName.test(text);
}

function isBlank(character: string | undefined): boolean {
  return character === " " || character === "\n" || character === "\t" || character === "\r";
}

/** The offset after the string that opens at `start`, or -1. A doubled quote stands for a quote. */
export function endOfString(text: string, start: number): number {
  let close = text.indexOf('"', start + 1);
  while (close !== -1 && text[close + 1] === '"') close = text.indexOf('"', close + 2);
  return close === -1 ? -1 : close + 1;
}

/** The offset after the comment that opens at `start`, or -1. Comments nest, and Coq reads strings inside them. */
export function endOfComment(text: string, start: number): number {
  let at = start + 2;
  for (let depth = 1; depth > 0 && at !== -1; ) {
    commentPart.lastIndex = at;
    const part = commentPart.exec(text);
    if (part === null) return -1;
    if (part[0] !== '"') depth += part[0] === "(*" ? 1 : -1;
    at = part[0] === '"' ? endOfString(text, part.index) : part.index + 2;
  }
  return at;
}

/** Splits Coq text where Coq does. */
export function scan({ file, start, end }: Span): Result<Sentence[]> {
  const text = file.text.slice(0, end);
  const sentences: Sentence[] = [];
  for (let at = start; at < end; ) {
    if (isBlank(text[at])) {
      at++;
      continue;
    }
    const next = sentenceAt(file, text, at);
    if (!next.ok) return next;
    sentences.push(next.value);
    at = next.value.span.end;
  }
  return resultOf(sentences);
}

function sentenceAt(file: SourceFile, text: string, start: number): Result<Sentence> {
  const unreadable = (at: number, message: string, hint: string): Result<never> =>
    failure(error("unreadable-proofs", message, { file, start: at, end: at + 1 }, { hint }));
  bullet.lastIndex = start;
  const [mark] = bullet.exec(text) ?? [];
  if (mark) return resultOf({ span: { file, start, end: start + mark.length }, tokens: [mark], code: mark });

  const tokens: string[] = [];
  let code = "";
  let copied = start;
  for (let at = start; at < text.length; ) {
    if (isBlank(text[at])) {
      at++;
      continue;
    }
    token.lastIndex = at;
    const found = token.exec(text)?.[0] ?? "";
    if (found === "(*") {
      const end = endOfComment(text, at);
      if (end === -1) return unreadable(at, "this comment never ends", 'close it with *), and pair each " inside it');
      if (at === start) return resultOf({ span: { file, start, end }, tokens, code });
      code += `${text.slice(copied, at)} `;
      at = copied = end;
      continue;
    }
    const end = found === '"' ? endOfString(text, at) : at + found.length;
    if (end === -1) return unreadable(at, "this string never ends", 'close it with "');
    const isStop = found[0] === "." && found !== "..";
    if (isStop && text.startsWith("(*", end)) {
      return unreadable(at, "Coq does not take this full stop as one", "put a space between it and the comment");
    }
    const ends = isStop ? end === text.length || isBlank(text[end]) : found === "{" && isGoalSelector(tokens);
    tokens.push(found === '"' ? text.slice(at, end) : found);
    if (ends) return resultOf({ span: { file, start, end }, tokens, code: code + text.slice(copied, end) });
    at = end;
  }
  return unreadable(start, "this sentence never ends", "end it with a full stop");
}

/** A goal selector has many spellings, so this takes any colon outside brackets, except in a command. */
function isGoalSelector(tokens: readonly string[]): boolean {
  if (tokens.at(-1) !== ":" || /^[A-Z#]/.test(tokens[0] ?? "")) return false;
  const count = (...marks: string[]): number => tokens.filter((each) => marks.includes(each)).length;
  return count("(", "[", "{") <= count(")", "]", "}");
}

export function wholeFile(file: SourceFile): Span {
  return { file, start: 0, end: file.text.length };
}

/** For text that we printed ourselves. */
export function scanGenerated(text: string): Sentence[] {
  const scanned = scan(wholeFile({ path: "the generated file", text }));
  if (scanned.ok) return scanned.value;
  const [{ message = "", place = undefined } = {}] = scanned.diagnostics;
  throw new Error(`the generated Coq text is malformed: ${message}: ${place?.lineText}`);
}
