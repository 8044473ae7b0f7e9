import { join } from "node:path";
import { type Diagnostic, refuse, warning } from "../../source/diagnostic.ts";
import { type SourceFile, type Span, textOf } from "../../source/position.ts";
import { pathBeside, type Reader, readAt } from "../../source/read.ts";
import { conditionHolds } from "./condition.ts";
import { type Expansion, expand, type Macro, parseMacro } from "./macros.ts";
import { spanning, type Token, tokenize } from "./tokens.ts";

export interface Preprocessed {
  readonly tokens: readonly Token[];
  /** What each macro without parameters stands for at the end of the file. */
  readonly definitionOf: (name: string) => readonly Token[] | undefined;
}

interface State extends Expansion {
  readonly read: Reader;
  readonly output: Token[][];
  readonly diagnostics: Diagnostic[];
  readonly includedOnce: Set<string>;
  includesLeft: number;
}

interface Conditional {
  readonly span: Span;
  /** `waiting` for a branch whose condition holds; `done` once one has been read, or inside a skipped part. */
  branch: "reading" | "waiting" | "done";
  hasElse: boolean;
}

/** Does what the C preprocessor does, then drops the characters that RapidNet's lexer skips. */
export function preprocess(file: SourceFile, read: Reader, diagnostics: Diagnostic[]): Preprocessed {
  const macros = new Map<string, Macro>();
  const state: State = {
    macros,
    read,
    diagnostics,
    output: [],
    includedOnce: new Set(),
    tokensLeft: 1e5,
    includesLeft: 200,
  };
  readFile(file, state);
  const tokens = state.output.flat();
  const strays = tokens.filter(({ kind }) => kind === "stray");
  const quote = strays.find(({ text }) => text === '"');
  if (quote !== undefined) refuse("unclosed-string", "this string is not closed on its line", quote.span);
  for (const { text, span } of strays.slice(0, 20)) {
    const details = text === "=" ? { hint: "write `:=` to assign, or `==` to compare" } : {};
    diagnostics.push(warning("skipped-character", `\`${text}\` starts no token, and is skipped`, span, details));
  }
  return {
    tokens: tokens.filter(({ kind }) => kind !== "stray"),
    definitionOf: (name) => {
      const macro = macros.get(name);
      return macro === undefined || macro.parameters !== undefined ? undefined : expand(macro.body, state);
    },
  };
}

function readFile(file: SourceFile, state: State): void {
  const tokens = tokenize(file);
  const open: Conditional[] = [];
  const isDirective = (token: Token) => token.startsLine && token.text === "#";
  for (let start = 0, end = 1; start < tokens.length; start = end++) {
    const first = tokens[start] as Token;
    const stops = isDirective(first) ? (token: Token) => token.startsLine : isDirective;
    while (end < tokens.length && !stops(tokens[end] as Token)) end++;
    const run = tokens.slice(start, end);
    const isReading = (open.at(-1)?.branch ?? "reading") === "reading";
    const [, word, ...rest] = run;
    if (!isDirective(first)) {
      if (isReading) state.output.push(expand(run, state));
    } else if (word !== undefined && /^(if|ifdef|ifndef|elif|else|endif)$/.test(word.text)) {
      steer(word, rest, open, isReading, state);
    } else if (word !== undefined && isReading) {
      obey(word, rest, state);
    }
  }
  const unclosed = open.at(-1);
  if (unclosed !== undefined) refuse("unclosed-conditional", "this conditional has no #endif", unclosed.span);
}

function macroName(word: Token, [name]: readonly Token[]): Token {
  return name?.kind === "word" ? name : refuse("syntax", `#${word.text} needs the name of a macro`, word.span);
}

function steer(word: Token, rest: Token[], open: Conditional[], isReading: boolean, state: State): void {
  const decide = () => {
    const holds = word.text.endsWith("def")
      ? state.macros.has(macroName(word, rest).text) === (word.text === "ifdef")
      : word.text === "else" || conditionHolds(rest, word.span, state);
    return holds ? "reading" : "waiting";
  };
  if (word.text.startsWith("if")) {
    open.push({ span: word.span, branch: isReading ? decide() : "done", hasElse: false });
    return;
  }
  const current = open.at(-1) ?? refuse("syntax", `#${word.text} has no #if before it`, word.span);
  if (word.text === "endif") open.pop();
  else if (current.hasElse) refuse("syntax", `#${word.text} cannot follow #else`, word.span);
  else current.branch = current.branch === "waiting" ? decide() : "done";
  current.hasElse = word.text === "else";
}

function obey(word: Token, rest: Token[], state: State): void {
  const line = spanning(word.span, (rest.at(-1) ?? word).span);
  switch (word.text) {
    case "define": {
      const name = macroName(word, rest);
      state.macros.set(name.text, parseMacro(rest.slice(1), name.span));
      break;
    }
    case "undef":
      state.macros.delete(macroName(word, rest).text);
      break;
    case "include":
      include(expand(rest[0]?.kind === "word" ? rest : [], state)[0]?.text ?? textOf(line), line, state);
      break;
    case "pragma":
      if (rest[0]?.text === "once") state.includedOnce.add(join(line.file.path));
      break;
    case "warning":
      state.diagnostics.push(warning("warning-directive", `#${textOf(line)}`, line));
      break;
    case "error":
      refuse("error-directive", `#${textOf(line)}`, line);
      break;
    default:
      if (word.text === "line" || word.kind === "number") break;
      refuse("syntax", `#${word.text} is not a directive`, word.span, "a comment starts with //");
  }
}

function include(operand: string, line: Span, state: State): void {
  const path = /["<]([^">]+)[">]/.exec(operand)?.[1] ?? refuse("syntax", '#include needs a "file"', line);
  if (state.includesLeft-- === 0) refuse("include-cycle", "too many includes: does a file include itself?", line);
  const file = readAt(state.read, pathBeside(path, line), line);
  if (!state.includedOnce.has(file.path)) readFile(file, state);
}
