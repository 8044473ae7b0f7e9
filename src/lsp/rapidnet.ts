// Lowering a RapidNet program merges declarations and splits rules. This finds again the names that it loses.
import type { Mention } from "../frontend/analysis/mentions.ts";
import { type Token, tokenize } from "../frontend/rapidnet/tokens.ts";
import type { SourceFile } from "../source/position.ts";

function sentencesOf(file: SourceFile): Token[][] {
  const sentences: Token[][] = [[]];
  for (const token of tokenize(file)) {
    if (token.text === ".") sentences.push([]);
    else sentences.at(-1)?.push(token);
  }
  return sentences;
}

/** `files` are the program's and its companion's. */
export function withLostNames(mentions: readonly Mention[], files: readonly SourceFile[]): Mention[] {
  const isGlobal = ({ kind }: Mention): boolean => kind === "relation" || kind === "function";
  const globals = new Map(mentions.filter(isGlobal).map((mention) => [mention.name, mention]));
  const all = new Map([...files, ...mentions.map(({ span }) => span.file)].map((file) => [file.path, file]));
  return [...all.values()].flatMap((file) => {
    const found = new Map(
      mentions.filter(({ span }) => span.file.path === file.path).map((each) => [each.span.start, each]),
    );
    for (const tokens of sentencesOf(file)) {
      const variables = new Map<string, Mention>();
      for (const { span } of file.path.endsWith(".sl") ? [] : tokens.toReversed()) {
        const mention = found.get(span.start);
        if (mention?.kind === "variable") variables.set(mention.name, { ...mention, definition: span });
      }
      for (const [index, { text, span }] of tokens.entries()) {
        const isCalled = tokens[index + 1]?.text === "(" || tokens[index - 2]?.text === "materialize";
        const meant = isCalled ? (found.get(span.start) ?? globals.get(text)) : variables.get(text);
        if (meant) found.set(span.start, { ...meant, span });
      }
    }
    return [...found.values()];
  });
}
