import type { IToken } from "chevrotain";
import { type Diagnostic, type Result, refuse, resultOf } from "../../source/diagnostic.ts";
import { once } from "../../source/once.ts";
import type { SourceFile } from "../../source/position.ts";
import { suggestion } from "../../source/suggest.ts";
import { ProgramGrammar } from "./program-grammar.ts";
import { readSentences } from "./read-sentences.ts";
import { spanOf } from "./sentences.ts";
import { At, Bar, If, Open, Word } from "./tokens.ts";
import type { Clause, SyntaxTree } from "./tree.ts";

type ClauseRule = Extract<keyof ProgramGrammar, `${string}Clause`>;

const rulesByKeyword: ReadonlyMap<string, ClauseRule> = new Map<string, ClauseRule>([
  ["import", "importClause"],
  ["type", "typeClause"],
  ["const", "constClause"],
  ["input", "relationClause"],
  ["derived", "relationClause"],
  ["message", "relationClause"],
  ["event", "relationClause"],
  ["static", "relationClause"],
  ["pki", "pkiClause"],
  ["function", "functionClause"],
  ["define", "defineClause"],
  ["inductive", "inductiveClause"],
  ["stage", "stageClause"],
  ["invariant", "invariantClause"],
  ["assume", "statementClause"],
  ["lemma", "statementClause"],
  ["theorem", "statementClause"],
  ["test", "statementClause"],
  ["refuted", "statementClause"],
]);

const sharedGrammar = once(() => new ProgramGrammar());

export function parseProgram(file: SourceFile): Result<SyntaxTree> {
  const { tree, diagnostics } = parseProgramInPart(file);
  return resultOf(tree, diagnostics);
}

/** The clauses that could be read, and what is wrong with the others. */
export function parseProgramInPart(file: SourceFile): { tree: SyntaxTree; diagnostics: readonly Diagnostic[] } {
  const grammar = sharedGrammar();
  const parse = (tokens: IToken[]): Clause => grammar[ruleFor(file, tokens)]();
  const { items, unread, diagnostics, complete } = readSentences(file, grammar, parse);
  const lostImport = unread.some(([first]) => first?.image === "import");
  const lost = complete && !lostImport ? new Set(unread.flatMap(namesIntroducedBy)) : "any";
  return { tree: { clauses: items, lost }, diagnostics };
}

/** A guess, since the clause is broken: its opening words, its relations, and every word of a list of names. */
function namesIntroducedBy(tokens: readonly IToken[]): string[] {
  const listsNames = ["type", "pki"].includes(tokens[0]?.image ?? "");
  const firstSymbol = tokens.findIndex(({ tokenType }) => tokenType !== Word);
  const opening = listsNames || firstSymbol === -1 ? tokens.length : firstSymbol;
  return tokens
    .filter(({ tokenType }, index) => tokenType === Word && (index < opening || tokens[index + 2]?.tokenType === At))
    .map(({ image }) => image);
}

/** A keyword may also be a rule's label or a relation's name, so the tokens after it decide. */
function ruleFor(file: SourceFile, tokens: readonly IToken[]): ClauseRule {
  const [first, second, third, fourth] = tokens;
  if (first?.tokenType !== Word || second?.tokenType === Open) return "ruleClause";
  const rule = rulesByKeyword.get(first.image);
  const labelsTuple = third?.tokenType === Open && fourth?.tokenType === At;
  const hasBody = tokens.some(({ tokenType }) => tokenType === If);
  // These came later than the rules that they may label.
  const isLabel = /^(static|pki|test|refuted)$/.test(first.image) && (hasBody || second?.image === "delete");
  if (isLabel || (first.image === "static" && labelsTuple)) return "ruleClause";
  const isVariant =
    tokens.some(({ tokenType }) => tokenType === Bar) ||
    (tokens[4]?.tokenType === Open && fourth?.tokenType === Word && fourth.image !== "list");
  if (rule === "typeClause" && isVariant && !labelsTuple) return "variantClause";
  if (rule === "relationClause" || rule === "invariantClause") {
    return labelsTuple && hasBody && tokens[afterBrackets(tokens, 2)]?.tokenType === If ? "ruleClause" : rule;
  }
  if (rule !== undefined)
    return labelsTuple && (hasBody || !/function|define|inductive/.test(rule)) ? "ruleClause" : rule;
  const goesOn = labelsTuple && tokens[afterBrackets(tokens, 2)]?.image.match(/^[:@]$/);
  if (hasBody || second?.image === "delete" || (labelsTuple && !goesOn)) return "ruleClause";
  const hint = suggestion(first.image, rulesByKeyword.keys());
  if (hint === undefined && third?.tokenType === Open) return "ruleClause";
  const usual = `a clause is a rule, or starts with one of: ${[...rulesByKeyword.keys()].join(", ")}`;
  return refuse("syntax", `no clause starts with '${first.image}'`, spanOf(file, first), hint ?? usual);
}

function afterBrackets(tokens: readonly IToken[], open: number): number {
  let index = open + 1;
  for (let depth = 1; depth > 0 && index < tokens.length; index++) {
    if (tokens[index]?.image === "(") depth++;
    if (tokens[index]?.image === ")") depth--;
  }
  return index;
}
