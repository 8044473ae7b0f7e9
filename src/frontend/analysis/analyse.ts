import type { Program, Relation } from "../../core/program.ts";
import type { Diagnostic } from "../../source/diagnostic.ts";
import type { SourceFile } from "../../source/position.ts";
import type { Clause, SyntaxTree } from "../syntax/tree.ts";
import { checkTests, settleChoices } from "./choices.ts";
import { checkClaims } from "./claims.ts";
import { Context, clausesOf, type FunctionEntry } from "./context.ts";
import { checkMatches, warnOfMisspeltCases } from "./coverage.ts";
import { checkDefinitions } from "./functions.ts";
import { type Mention, mentionsOf } from "./mentions.ts";
import { checkAboutThePast } from "./past.ts";
import { pkiDeclarations, withPki } from "./pki.ts";
import { checkPredicates, declarePredicates } from "./predicates.ts";
import { declareRelations, describeRelation, warnOfMisspeltInputs } from "./relations.ts";
import { GiveUp } from "./reporter.ts";
import { checkRules } from "./rules.ts";
import { settleSealedTexts } from "./sealed.ts";
import { nameUnknownTypes, settledType, settleLookups, settleOrders, settleTerms } from "./settle.ts";
import { checkStrata } from "./strata.ts";
import { checkTenses } from "./tenses.ts";
import { withTermination } from "./termination.ts";
import { declareTypes } from "./type-names.ts";

export interface Analysis {
  /** Missing if its types could not be settled. It is sound only if there is no error. */
  readonly program: Program | undefined;
  readonly diagnostics: readonly Diagnostic[];
  mentions(): Mention[];
}

/** Resolves names, infers types and kinds, and checks all that `Program` promises. */
export function analyse(file: SourceFile, tree: SyntaxTree, isPartial: boolean = false): Analysis {
  const context = new Context(tree);
  let program: Program | undefined;
  try {
    program = build(context, file, tree, isPartial);
  } catch (thrown) {
    if (!(thrown instanceof GiveUp)) throw thrown;
  }
  return { program, diagnostics: context.reporter.diagnostics, mentions: () => mentionsOf(context.mentions) };
}

function build(context: Context, file: SourceFile, tree: SyntaxTree, isPartial: boolean): Program | undefined {
  const { reporter } = context;
  const clauses = tree.clauses.flatMap((clause): Clause[] =>
    clause.kind === "pki" ? [clause, ...pkiDeclarations(clause)] : [clause],
  );
  const [pki, secondPki] = clausesOf(clauses, "pki");
  if (secondPki)
    reporter.error("duplicate-name", "a program has one pki", secondPki.span, { hint: "remove one of them" });
  const types = declareTypes(context, clausesOf(clauses, "type"));
  const headings = declarePredicates(context, clausesOf(clauses, "define", "inductive"));
  const functions = checkDefinitions(
    context,
    clausesOf(clauses, "const"),
    clausesOf(clauses, "function"),
    clausesOf(clauses, "define"),
  );
  declareRelations(context, clausesOf(clauses, "relation", "rule"));
  const rules = checkRules(context, clausesOf(clauses, "rule"));
  const relations = [...context.relations.values()].map((entry) => ({
    entry,
    described: describeRelation(context, entry),
  }));
  warnOfMisspeltInputs(context);
  const predicates = keyed(checkPredicates(context, headings));
  const claims = checkClaims(context, file, tree, rules);
  settleOrders(context);
  if (isPartial || reporter.failed) return undefined;
  settleLookups(context, rules);
  checkTests(context, predicates);
  if (reporter.failed) return undefined;

  settleSealedTexts(context);
  const abstractTypes = [...types.abstract, ...nameUnknownTypes(context)];
  settleTerms(context);
  checkMatches(context);
  warnOfMisspeltCases(context);
  settleChoices(context, predicates);
  const program: Program = {
    file,
    imports: tree.modules ?? [],
    abstractTypes,
    variants: types.variants,
    constants: new Map(
      [...context.constants].flatMap(([name, value]) =>
        value?.kind === "literal" && value.type === "int" ? [[name, value.value] as const] : [],
      ),
    ),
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
      withTermination(context, functions).map((each) => ({
        ...each,
        result: settledType((context.functions.get(each.name) as FunctionEntry).result),
      })),
    ),
    rules,
    predicates,
    ...claims,
  };
  checkStrata(program, reporter);
  checkTenses(program, reporter);
  checkAboutThePast(program, reporter);
  if (clauses.length === 0) reporter.warn("empty-program", "this program is empty", { file, start: 0, end: 0 });
  return pki && !reporter.failed ? withPki(program, pki, reporter) : program;
}

function keyed<T extends { readonly name: string }>(items: readonly T[]): Map<string, T> {
  return new Map(items.map((item) => [item.name, item]));
}
