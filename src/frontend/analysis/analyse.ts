import type { Program, Relation } from "../../core/program.ts";
import { type Diagnostic, failure, type Result, resultOf } from "../../source/diagnostic.ts";
import type { SourceFile } from "../../source/position.ts";
import type { SyntaxTree } from "../syntax/tree.ts";
import { checkClaims } from "./claims.ts";
import { Context, clausesOf, type FunctionEntry } from "./context.ts";
import { checkDefinitions } from "./functions.ts";
import { checkAboutThePast } from "./past.ts";
import { checkPredicates } from "./predicates.ts";
import { declareRelations, describeRelation, warnOfMisspeltInputs } from "./relations.ts";
import { GiveUp } from "./reporter.ts";
import { checkRules } from "./rules.ts";
import { settleSealedTexts } from "./sealed.ts";
import { nameUnknownTypes, settledType, settleLookups, settleTerms } from "./settle.ts";
import { declareTypes } from "./type-names.ts";

/** Resolves names, infers types and kinds, and checks all that `Program` promises. */
export function analyse(file: SourceFile, tree: SyntaxTree): Result<Program> {
  const context = new Context();
  let program: Program | undefined;
  try {
    program = build(context, file, tree);
  } catch (thrown) {
    if (!(thrown instanceof GiveUp)) throw thrown;
  }
  const diagnostics = context.reporter.diagnostics.toSorted(byPosition);
  return program ? resultOf(program, diagnostics) : failure(...diagnostics);
}

function build(context: Context, file: SourceFile, { clauses }: SyntaxTree): Program | undefined {
  const { reporter } = context;
  const declaredTypes = declareTypes(context, clausesOf(clauses, "type"));
  const functions = checkDefinitions(context, clausesOf(clauses, "const"), clausesOf(clauses, "function"));
  declareRelations(context, clausesOf(clauses, "relation", "rule"));
  const rules = checkRules(context, clausesOf(clauses, "rule"));
  const relations = [...context.relations.values()].map((entry) => ({
    entry,
    described: describeRelation(context, entry),
  }));
  warnOfMisspeltInputs(context);
  const predicates = checkPredicates(context, clausesOf(clauses, "define", "inductive"));
  const claims = checkClaims(context, file, clauses, rules);
  if (!reporter.failed) settleLookups(context, rules);
  if (reporter.failed) return undefined;

  settleSealedTexts(context);
  const abstractTypes = [...declaredTypes, ...nameUnknownTypes(context)];
  settleTerms(context);
  const program: Program = {
    file,
    imports: [],
    abstractTypes,
    variants: [],
    expectations: [],
    relations: keyed(
      relations.map(({ entry, described }): Relation => {
        const columns = entry.columns.map((slot, index) => {
          const name = entry.declaration?.columns[index]?.name?.text;
          return { ...(name !== undefined && name !== "_" && { name }), type: settledType(slot) };
        });
        return { ...described, columns };
      }),
    ),
    functions: keyed(
      functions.map((each) => ({
        ...each,
        result: settledType((context.functions.get(each.name) as FunctionEntry).result),
      })),
    ),
    rules,
    predicates: keyed(predicates),
    ...claims,
  };
  checkAboutThePast(program, reporter);
  if (clauses.length === 0) reporter.warn("empty-program", "this program is empty", { file, start: 0, end: 0 });
  return program;
}

function keyed<T extends { readonly name: string }>(items: readonly T[]): Map<string, T> {
  return new Map(items.map((item) => [item.name, item]));
}

function byPosition({ place: a }: Diagnostic, { place: b }: Diagnostic): number {
  if (!a || !b) return Number(!a) - Number(!b);
  return a.path === b.path ? a.line - b.line || a.column - b.column : a.path < b.path ? -1 : 1;
}
