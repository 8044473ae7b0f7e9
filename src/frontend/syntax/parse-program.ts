import type { IToken } from "chevrotain";
import { type Result, resultOf } from "../../source/diagnostic.ts";
import type { SourceFile } from "../../source/position.ts";
import { suggestion } from "../../source/suggest.ts";
import { refuse } from "./problem.ts";
import { ProgramGrammar } from "./program-grammar.ts";
import { readSentences } from "./read-sentences.ts";
import { spanOf } from "./sentences.ts";
import { At, If, Open, Word } from "./tokens.ts";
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
  ["function", "functionClause"],
  ["define", "defineClause"],
  ["inductive", "inductiveClause"],
  ["stage", "stageClause"],
  ["invariant", "invariantClause"],
  ["assume", "statementClause"],
  ["lemma", "statementClause"],
  ["theorem", "statementClause"],
]);

export function parseProgram(file: SourceFile): Result<SyntaxTree> {
  const grammar = new ProgramGrammar(file);
  const read = readSentences(file, grammar, (tokens): Clause => grammar[ruleFor(file, tokens)]());
  return read.ok ? resultOf({ clauses: read.value }) : read;
}

/** A keyword may also be a rule's label or a relation's name, so the tokens after it decide. */
function ruleFor(file: SourceFile, tokens: readonly IToken[]): ClauseRule {
  const [first, second, third, fourth] = tokens;
  if (first?.tokenType !== Word || second?.tokenType === Open) return "ruleClause";
  const rule = rulesByKeyword.get(first.image);
  const labelsTuple = third?.tokenType === Open && fourth?.tokenType === At;
  const hasBody = tokens.some(({ tokenType }) => tokenType === If);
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
  return refuse(`no clause starts with '${first.image}'`, spanOf(file, first), hint ?? usual);
}

function afterBrackets(tokens: readonly IToken[], open: number): number {
  let index = open + 1;
  for (let depth = 1; depth > 0 && index < tokens.length; index++) {
    if (tokens[index]?.image === "(") depth++;
    if (tokens[index]?.image === ")") depth--;
  }
  return index;
}
