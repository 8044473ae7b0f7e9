import { EOF, type IRecognitionException, type IToken } from "chevrotain";
import { catchRefusal, type Diagnostic, error, resultOf } from "../../source/diagnostic.ts";
import { placeOf, type SourceFile } from "../../source/position.ts";
import { limits } from "./limits.ts";
import type { PhraseGrammar } from "./phrase-grammar.ts";
import { tooManyErrors } from "./problem.ts";
import { type Sentence, sentencesOf, spanOf } from "./sentences.ts";
import { Comma, endOf, If, Word } from "./tokens.ts";

export interface Reading<T> {
  readonly items: T[];
  /** The tokens of each sentence that gave no item. */
  readonly unread: IToken[][];
  readonly diagnostics: Diagnostic[];
  /** False if there were too many errors to go on. */
  readonly complete: boolean;
}

/** Parses each sentence with `parse`, which runs a rule of `grammar`, and goes on after a mistake. */
export function readSentences<T>(file: SourceFile, grammar: PhraseGrammar, parse: (tokens: IToken[]) => T): Reading<T> {
  const items: T[] = [];
  const unread: IToken[][] = [];
  const diagnostics: Diagnostic[] = [];
  const giveUp = (tokens: IToken[], ...why: readonly Diagnostic[]): undefined => {
    unread.push(tokens);
    diagnostics.push(...why);
  };

  /** Returns the tokens that seem to start another sentence. */
  const read = (sentence: Sentence): IToken[] | undefined => {
    const { tokens, problem, stop } = sentence;
    if (problem) return giveUp(tokens, problem);
    grammar.begin(file, tokens);
    const parsed = catchRefusal(() => resultOf(parse(tokens)));
    if (!parsed.ok) return giveUp(tokens, ...parsed.diagnostics);
    const [mistake] = grammar.errors;
    if (mistake === undefined) {
      items.push(parsed.value);
      if (stop === undefined) diagnostics.push(missingStop(file, tokens.at(-1) as IToken));
      return undefined;
    }
    const index = tokens.indexOf(mistake.token);
    const last = tokens[index - 1];
    const complete = mistake.name === "NotAllInputParsedException";
    if (!complete || !last || !file.text.slice(endOf(last), mistake.token.startOffset).includes("\n")) {
      return giveUp(tokens, unexpected(file, sentence, mistake));
    }
    const rest = tokens.slice(index);
    // The rest may instead go on a body that lacks a comma, and then has errors that are not the user's.
    const startsAnother = rest.some(isIf) || !tokens.some(isIf);
    giveUp(startsAnother ? tokens.slice(0, index) : tokens, missingStop(file, last));
    return startsAnother ? rest : undefined;
  };

  for (const sentence of sentencesOf(file)) {
    let rest = read(sentence);
    while (rest && diagnostics.length <= limits.errors) rest = read({ ...sentence, tokens: rest });
    if (diagnostics.length > limits.errors) {
      return { items, unread, diagnostics: [...diagnostics.slice(0, limits.errors), tooManyErrors()], complete: false };
    }
  }
  return { items, unread, diagnostics, complete: true };
}

function isIf({ tokenType }: IToken): boolean {
  return tokenType === If;
}

function missingStop(file: SourceFile, last: IToken): Diagnostic {
  const span = { file, start: endOf(last), end: endOf(last) + 1 };
  const hint = "every clause ends with a full stop; if this one goes on, a comma or an operator is missing";
  return error("missing-full-stop", "a full stop is missing here", span, { hint });
}

function unexpected(file: SourceFile, { tokens, stop }: Sentence, mistake: IRecognitionException): Diagnostic {
  const atEnd = mistake.token.tokenType === EOF;
  const culprit = atEnd ? (stop ?? (tokens.at(-1) as IToken)) : mistake.token;
  const found = atEnd ? (stop ? "a full stop" : "the end of the file") : `'${culprit.image.slice(0, 40)}'`;
  const closing = mistake.message === "')'" || mistake.message === "']'";
  const expected = closing ? `',' or ${mistake.message}` : mistake.message || "a full stop";
  const span = spanOf(file, culprit);
  const hint = hintFor(culprit, tokens, placeOf(span).lineText, expected);
  return error("syntax", `expected ${expected}, but found ${found}`, span, hint === undefined ? {} : { hint });
}

function hintFor(culprit: IToken, tokens: readonly IToken[], line: string, expected: string): string | undefined {
  const quantified = tokens.some(({ image }) => image === "forall" || image === "exists");
  if (/[(, ][0-9a-f]{1,4}:[0-9a-f]*:/i.test(line.slice(0, 1000)))
    return 'an IPv6 address goes in quotes: "2001:db8::/32"';
  if (line.includes("<-") && !line.includes("<->")) return "a rule's head and body are joined by :-";
  if (culprit.tokenType === If) return "if a new rule starts here, the clause before it lacks its full stop";
  if (expected === "'@'") return "the first column is the location, as in link(@node, node)";
  if (expected.startsWith("','")) return "a comma or a closing bracket may be missing before this";
  if (expected !== "a full stop") return undefined;
  if (culprit.tokenType === Comma && quantified)
    return "a quantifier's variables are separated by spaces, and formulas by /\\";
  if (culprit.tokenType === Word) return "a full stop, a comma or an operator may be missing before this";
  return undefined;
}
