import { type Diagnostic, refuse, warning } from "../../source/diagnostic.ts";
import type { SourceFile, Span } from "../../source/position.ts";

export interface Token {
  /** A `stray` character starts no token. */
  readonly kind: "word" | "number" | "string" | "symbol" | "stray" | "end";
  readonly text: string;
  /** For a token out of a macro, where the macro is used. */
  readonly span: Span;
  readonly startsLine: boolean;
  readonly followsSpace: boolean;
}

/** For what has an evident meaning, and is accepted here, although RapidNet makes no working program of it. */
export function beyondRapidnet(what: string, span: Span): Diagnostic {
  return warning("beyond-rapidnet", `RapidNet does not support ${what}; here it works`, span);
}

export function spanning(first: Span, last: Span): Span {
  return first.file === last.file && last.end > first.start ? { ...first, end: last.end } : first;
}

const patterns = [
  ["space", /[^\S\n]+|\\\n|\/\*[\s\S]*?\*\/|\/\/[^\n]*(?:(?<=\\)\n[^\n]*)*|%%[^\n]*/y],
  ["newline", /\n/y],
  ["word", /[A-Za-z_]\w*/y],
  ["number", /0[xX][\da-fA-F]+[IUL]*|\d+(?:\.\d+)?(?:[eE][-+]?\d+)?[IUL]*/y],
  ["string", /"[^"\\\n]*(?:\\[\s\S][^"\\\n]*)*"/y],
  ["symbol", /:-|:=|==|!=|<>|<=|>=|<<|>>|&&|\|\||[-+*/%&|^~!<>()[\],.:@]/y],
  ["stray", /##|[\s\S]/uy],
] as const;

/** The tokens of a file, for the preprocessor. A number has no sign. */
export function tokenize(file: SourceFile): Token[] {
  const tokens: Token[] = [];
  let [start, startsLine, followsSpace] = [0, true, true];
  while (start < file.text.length) {
    for (const [kind, pattern] of patterns) {
      pattern.lastIndex = start;
      if (!pattern.test(file.text)) continue;
      const span = { file, start, end: pattern.lastIndex };
      if (kind === "symbol" && file.text.startsWith("/*", start)) {
        refuse("unclosed-comment", "this comment is never closed", { ...span, end: start + 2 }, "end it with */");
      }
      const isBlank = kind === "space" || kind === "newline";
      if (!isBlank) tokens.push({ kind, text: file.text.slice(start, span.end), span, startsLine, followsSpace });
      startsLine = kind === "newline" || (isBlank && startsLine);
      followsSpace = isBlank;
      start = span.end;
      break;
    }
  }
  return tokens;
}

/** A position in a list of tokens. Past the last one it stays on an `end` token. */
export class Cursor {
  private readonly tokens: readonly Token[];
  private readonly end: Token;
  private index = 0;

  constructor(tokens: readonly Token[], whenEmpty: Span) {
    const last = tokens.at(-1)?.span ?? whenEmpty;
    this.tokens = tokens;
    this.end = { kind: "end", text: "", span: { ...last, start: last.end }, startsLine: true, followsSpace: true };
  }

  peek(ahead = 0): Token {
    return this.tokens[this.index + ahead] ?? this.end;
  }

  next(): Token {
    return this.tokens[this.index++] ?? this.end;
  }

  accept(text: string): Token | undefined {
    return this.peek().text === text ? this.next() : undefined;
  }

  expect(text: string, wanted = `\`${text}\``): Token {
    return this.accept(text) ?? this.unexpected(wanted);
  }

  unexpected(wanted: string, hint?: string): never {
    const { kind, text, span } = this.peek();
    const found = kind === "end" ? "nothing more" : `\`${text.slice(0, 40)}\``;
    return refuse("syntax", `expected ${wanted}, but found ${found}`, span, hint);
  }

  /** From `first` to the token last taken. */
  since(first: Token): Span {
    return spanning(first.span, this.peek(-1).span);
  }

  /** `(item, item)`, perhaps empty. */
  bracketed<T>(item: () => T): T[] {
    this.expect("(");
    const items: T[] = [];
    if (this.accept(")")) return items;
    do items.push(item());
    while (this.accept(","));
    this.expect(")", "`,` or `)`");
    return items;
  }
}
