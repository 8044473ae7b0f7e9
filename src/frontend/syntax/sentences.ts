import type { IToken } from "chevrotain";
import { type Diagnostic, error } from "../../source/diagnostic.ts";
import type { SourceFile, Span } from "../../source/position.ts";
import { limits } from "./limits.ts";
import { overLimit } from "./problem.ts";
import { tokenAt } from "./scan.ts";
import { Close, CloseList, endOf, Open, OpenComment, OpenList, Stop, Stray, Text, Word } from "./tokens.ts";

/** The tokens up to a full stop. Each clause is parsed alone, so that one mistake gives one message. */
export interface Sentence {
  readonly tokens: IToken[];
  /** Missing at the end of the file. */
  readonly stop?: IToken;
  readonly problem?: Diagnostic;
}

/** One at a time, so that the tokens of a large file of facts are never in memory together. */
export function* sentencesOf(file: SourceFile): Generator<Sentence> {
  const { text } = file;
  let tokens: IToken[] = [];
  let problem: Diagnostic | undefined;
  let brackets = 0;
  for (let token = tokenAt(text, 0); token !== undefined; token = tokenAt(text, endOf(token))) {
    const type = token.tokenType;
    if (type === Open || type === OpenList) brackets++;
    if (type === Close || type === CloseList) brackets = Math.max(0, brackets - 1);
    problem ??= badToken(file, token, brackets);
    if (type !== Stop && type !== Stray) tokens.push(token);
    if (type === Stop || (type === Text && !isClosed(token.image))) {
      yield { tokens, stop: token, problem };
      [tokens, problem, brackets] = [[], undefined, 0];
    }
  }
  if (tokens.length > 0 || problem !== undefined) yield { tokens, problem };
}

export function spanOf(file: SourceFile, first: IToken, last: IToken = first): Span {
  return { file, start: first.startOffset, end: endOf(last) };
}

function isClosed(string: string): boolean {
  return string.replace(/\\./g, "").lastIndexOf('"') > 0;
}

function badToken(file: SourceFile, token: IToken, brackets: number): Diagnostic | undefined {
  const { tokenType: type, image } = token;
  if (type === Stray) return strayCharacter(file, token.startOffset);
  if (brackets > limits.brackets)
    return overLimit("brackets are nested too deeply", limits.brackets, spanOf(file, token));
  if (type === OpenComment)
    return error("syntax", "this comment is never closed", spanOf(file, token), { hint: "end it with */" });
  if (type === Text) {
    if (isClosed(image)) return undefined;
    const hint = /[“”„]/.test(image) ? 'it ends with a typographic quote: write "' : 'end it with " on the same line';
    return error("syntax", "this string is never closed", spanOf(file, token), { hint });
  }
  const limit = type === Word ? limits.nameLength : limits.digits;
  if (image.length <= limit) return undefined;
  return error("limit", `this has too many characters: the limit is ${limit}`, spanOf(file, token));
}

/** What a paper or a word processor prints, and what it stands for here. */
const lookalikes: readonly (readonly [characters: string, name: string, plain: string])[] = [
  ["“”„‟«»″‘’‚′", "a typographic quote", '"'],
  ["→⇒⟶⟹⊃", "a typographic arrow", "->"],
  ["←⇐⟵", "a typographic arrow", ":-"],
  ["↔⇔⟷⟺", "a typographic arrow", "<->"],
  ["−–—‐‑", "a typographic dash", "-"],
  ["∧", "a typographic symbol", "/\\"],
  ["∨", "a typographic symbol", "\\/"],
  ["¬∼˜", "a typographic symbol", "~"],
  ["∀", "a typographic symbol", "forall"],
  ["∃", "a typographic symbol", "exists"],
  ["≤⩽", "a typographic symbol", "<="],
  ["≥⩾", "a typographic symbol", ">="],
  ["≠", "a typographic symbol", "!="],
  ["≔", "a typographic symbol", ":="],
  ["∷", "a typographic symbol", "::"],
  ["×∗·", "a typographic symbol", "*"],
  ["⟨〈", "a typographic bracket", "<"],
  ["⟩〉", "a typographic bracket", ">"],
  ["ﬁ", "a typographic ligature", "fi"],
  ["ﬂ", "a typographic ligature", "fl"],
  ["ﬀ", "a typographic ligature", "ff"],
];

const habits: Readonly<Record<string, string>> = {
  "'": "strings take double quotes, and a name cannot hold a prime",
  "#": "a comment starts with //, and a constant is `const Name = 1.`",
  ";": "a clause ends with a full stop, and items are separated by commas",
  "&": "join the parts of a body with commas, and those of a formula with /\\",
  "!": "a formula is negated with ~, and a part of a rule's body with not",
};

function strayCharacter(file: SourceFile, start: number): Diagnostic {
  const code = file.text.codePointAt(start) ?? 0;
  const character = String.fromCodePoint(code);
  const span = { file, start, end: start + character.length };
  const [, name, plain] = lookalikes.find(([characters]) => characters.includes(character)) ?? [];
  if (name !== undefined) {
    const hint = `write ${plain} instead; text copied from a PDF or a word processor often has these`;
    return error("typographic", `${character} is ${name}`, span, { hint });
  }
  if (/[\p{C}\p{Z}]/u.test(character)) {
    const number = code.toString(16).toUpperCase().padStart(4, "0");
    return error("syntax", `there is an invisible character here, U+${number}`, span, { hint: "delete it" });
  }
  const hint =
    habits[character] ??
    "names have only ASCII letters, digits and _; other text, such as a node's name, goes in double quotes";
  return error("syntax", `the character ${character} cannot stand here`, span, { hint });
}
