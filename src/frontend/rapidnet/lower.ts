import { basename } from "node:path";
import { type Diagnostic, error, hasErrors, InputError, note, type Result, resultOf } from "../../source/diagnostic.ts";
import type { SourceFile } from "../../source/position.ts";
import type { Reader } from "../../source/read.ts";
import type { ScenarioTree } from "../syntax/scenario-tree.ts";
import type { Clause, ConstClause, Name, SyntaxTree } from "../syntax/tree.ts";
import { claimName, type LocatedRule, type Source } from "./ast.ts";
import { type Companion, companionOf, declaredTable } from "./companion.ts";
import { declareFunctions, declareRelations, remainingClauses } from "./declare.ts";
import { infer, widenFor } from "./infer.ts";
import { acceptLiteral } from "./literals.ts";
import { localize, type Rewriting } from "./localize.ts";
import { locate, nameFromText } from "./locate.ts";
import { parseSource } from "./parse.ts";
import { type Preprocessed, preprocess } from "./preprocess.ts";
import { padHeads, relationsOf } from "./schema.ts";
import type { Typing } from "./scope.ts";
import { newColumn } from "./shape.ts";
import { stageAggregate, stageSignatures, viaLocalEvent } from "./staging.ts";
import { checkLocations, checkSpelling, collectTables, inheritTables } from "./tables.ts";
import { Cursor } from "./tokens.ts";

interface Parsed extends Source, Preprocessed {
  readonly file: SourceFile;
}

/**
 * `files` are a program's base programs and then the program. `clauses` are those of its companion file. A scenario,
 * if there is one, may widen the types that were guessed for inputs.
 */
export function lowerPrograms(
  files: readonly SourceFile[],
  clauses: readonly Clause[],
  read: Reader,
  given?: ScenarioTree,
): Result<SyntaxTree> {
  const diagnostics: Diagnostic[] = [];
  const [tree = { clauses: [] }] = attempt(diagnostics, () => {
    const programs = files.map((file) => parseFile(file, read, diagnostics));
    if (hasErrors(diagnostics)) return [];
    const companion = companionOf(clauses);
    const { rules, rewriting } = rewrite(programs, companion, diagnostics);
    if (hasErrors(diagnostics)) return [];
    return [{ clauses: [...constantsOf(programs, companion), ...lowerRules(rules, rewriting, companion, given)] }];
  });
  return resultOf(tree, inOrder(diagnostics));
}

/** Nothing, and its diagnostics, when the work refuses its input. */
function attempt<T>(diagnostics: Diagnostic[], work: () => T[]): T[] {
  try {
    return work();
  } catch (cause) {
    if (!(cause instanceof InputError)) throw cause;
    diagnostics.push(...cause.diagnostics);
    return [];
  }
}

/** By position, and each once: two rules may come of one text. */
function inOrder(diagnostics: readonly Diagnostic[]): Diagnostic[] {
  const distinct = new Map(diagnostics.map((each) => [JSON.stringify([each.message, each.place]), each]));
  return [...distinct.values()].sort(({ place: a }, { place: b }) =>
    a && b ? a.path.localeCompare(b.path) || a.line - b.line || a.column - b.column : 0,
  );
}

function parseFile(file: SourceFile, read: Reader, diagnostics: Diagnostic[]): Parsed {
  const preprocessed = preprocess(file, read, diagnostics);
  return {
    file,
    ...preprocessed,
    ...parseSource(new Cursor(preprocessed.tokens, { file, start: 0, end: 0 }), diagnostics),
  };
}

/** The rules of a base program are named after its file, since the programs that extend it reuse its labels. */
function locateRules(programs: readonly Parsed[], labels: Set<string>, diagnostics: Diagnostic[]): LocatedRule[] {
  return programs.flatMap(({ file, rules }, index) => {
    const stem = basename(file.path, ".olg")
      .replace(/\W/g, "_")
      .replace(/^(?![a-z])/, "base_");
    const prefix = index === programs.length - 1 ? "" : `${stem}_`;
    const seen = new Map<string, Name>();
    return rules.flatMap((rule) => {
      const { label } = rule;
      const first = label && seen.get(label.text);
      if (label && first) {
        const notes = [note("it is first used here", first.span)];
        diagnostics.push(error("duplicate-label", `two rules have the label ${label.text}`, label.span, { notes }));
      } else if (label) {
        seen.set(label.text, label);
      }
      const name = claimName(labels, prefix + (label?.text ?? nameFromText(rule)));
      return attempt(diagnostics, () => [locate(rule, name, diagnostics)]);
    });
  });
}

function rewrite(
  programs: readonly Parsed[],
  companion: Companion,
  diagnostics: Diagnostic[],
): { rules: LocatedRule[]; rewriting: Rewriting } {
  const labels = new Set<string>();
  const located = locateRules(programs, labels, diagnostics);
  const tables = collectTables(
    programs.flatMap((program) => program.tables),
    diagnostics,
  );
  const derived = new Set(located.map(({ head }) => head.name.text));
  const read = new Set(located.flatMap(({ atoms }) => atoms.map(({ name }) => name.text)));
  for (const [name, clause] of companion.relations) {
    const isTable = !derived.has(name) || clause.keys !== undefined || clause.storage.kind === "soft";
    const table = isTable && read.has(name) && !tables.has(name) ? declaredTable(clause) : undefined;
    if (table !== undefined) tables.set(name, table);
  }
  const declared = new Set(companion.relations.keys());
  if (!hasErrors(diagnostics)) checkSpelling(located, tables, declared, diagnostics);
  inheritTables(located, tables, declared, diagnostics);
  checkLocations(located, diagnostics);
  const rewriting = { tables, labels, diagnostics, relationNames: new Set([...tables.keys(), ...derived, ...read]) };
  const local = padHeads(located, diagnostics).flatMap((rule) => attempt(diagnostics, () => localize(rule, rewriting)));
  return {
    rules: stageSignatures(
      local.flatMap((rule) => stageAggregate(rule, rewriting)),
      rewriting,
    ),
    rewriting,
  };
}

function lowerRules(
  rules: readonly LocatedRule[],
  rewriting: Rewriting,
  companion: Companion,
  given?: ScenarioTree,
): Clause[] {
  const diagnostics: Diagnostic[] = [];
  const relations = relationsOf(rules, rewriting.tables, companion, diagnostics);
  const typing: Typing = { relations, companion, sealed: newColumn(), isSettled: false, progress: 0 };
  let lowered = infer(rules, typing);
  if (given !== undefined && widenFor(given, typing, diagnostics)) lowered = infer(rules, typing);
  if (lowered.some(({ needsRelay }) => needsRelay)) {
    const staged = rules.flatMap((rule, index) =>
      lowered[index]?.needsRelay ? viaLocalEvent(rule, rewriting) : [rule],
    );
    return lowerRules(staged, rewriting, companion, given);
  }
  const functions = declareFunctions(lowered, typing, diagnostics);
  const declarations = declareRelations(typing, diagnostics);
  for (const each of [...diagnostics, ...lowered.flatMap(({ scope }) => scope.diagnostics)])
    rewriting.diagnostics.push(each);
  return [
    ...declarations,
    ...functions,
    ...lowered.map(({ clause }) => clause),
    ...remainingClauses(typing, functions),
  ];
}

/** A macro that stands for one literal is a constant of the companion file, if that mentions it. */
function constantsOf(programs: readonly Parsed[], { words, constants }: Companion): ConstClause[] {
  return [...words].flatMap((text) => {
    const tokens = programs.map(({ definitionOf }) => definitionOf(text)).findLast(Boolean) ?? [];
    const span = tokens[0]?.span;
    if (span === undefined || constants.has(text)) return [];
    const cursor = new Cursor(tokens, span);
    const value = acceptLiteral(cursor, []);
    if (value === undefined || cursor.peek().kind !== "end") return [];
    return [{ kind: "const", name: { text, span }, value: { kind: "literal", ...value, span }, span }];
  });
}
