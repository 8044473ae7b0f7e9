// The part of a generated file that stands before its first obligation.
import assumptionsTemplate from "../../../../templates/coq/assumptions.hbs";
import inductiveTemplate from "../../../../templates/coq/inductive.hbs";
import signatureTemplate from "../../../../templates/coq/signature.hbs";
import { formulasReached } from "../../../core/claims.ts";
import type { BodyElement, Program } from "../../../core/program.ts";
import type { PredicateDefinition } from "../../logic/theory.ts";
import { printAtoms } from "./atoms.ts";
import { dynamicValues, type LibraryModule } from "./library.ts";
import { eventOf, type Names } from "./names.ts";
import { printProposition, printSequent } from "./propositions.ts";
import { printProtocol } from "./protocol.ts";
import { printRestDefinition, printTables } from "./rest.ts";
import {
  arrowType,
  printDataTypes,
  printDefinition,
  printFunctions,
  type Source,
  uninterpretedFunctions,
  uninterpretedTypes,
  usesAddresses,
  usesDynamic,
} from "./signature.ts";
import { tellDefinitions } from "./tactic-hooks.ts";
import { newScope } from "./terms.ts";
import { indent } from "./text.ts";

export const sectionName = "Run_of_the_protocol";

const run = `(* Any run of the protocol, with any set of honest nodes. *)

Variable Honest : node -> Prop.
Variable the_run : Semantics.run the_protocol Honest.`;

export interface Definitions {
  readonly texts: readonly string[];
  /** The names that are declared but not defined. */
  readonly signature: readonly string[];
}

export function modulesFor({ usage, theory }: Source, certified: boolean): LibraryModule[] {
  const tactic = usesAddresses(usage) ? "Tactic.Addresses" : "Tactic.Search";
  return certified ? [tactic, theory.rest ? "Semantics.Rest" : "Semantics.Soundness"] : [tactic];
}

export function printDefinitions(source: Source, certified: boolean): Definitions {
  const { theory, names } = source;
  const { rest } = theory;
  const types = uninterpretedTypes(source);
  const uninterpreted = uninterpretedFunctions(source);
  const atoms = printAtoms(source, certified);
  const dynamic = printDataTypes(source);
  const keyword = certified ? "Variable" : "Parameter";
  const texts = [
    ...(certified ? [`Section ${sectionName}.`] : []),
    signatureTemplate({ keyword, types, dynamic, uninterpreted }),
    ...printFunctions(source),
    ...printPredicates(source, "tests"),
    ...(certified ? [printProtocol(source), run] : []),
    atoms.text,
    ...(rest ? [`${keyword} ${names.of("rest", "time")} : time.`, printTables(source, rest, certified)] : []),
    ...printPredicates(source, "others"),
    ...(rest ? [printRestDefinition(source, rest, certified)] : []),
    tellTactic(source, atoms),
    printAssumptions(source, certified),
  ];
  const signature = [
    ...types.flatMap(({ name, equality }) => [name, equality]),
    ...uninterpreted.map(({ name }) => name),
    "Honest",
    ...(certified ? ["the_run"] : [...atoms.atoms.map(eventOf), ...atoms.statics, ...namesAtRest(source)]),
    ...(rest ? [names.of("rest", "time")] : []),
  ];
  return { texts, signature };
}

function namesAtRest({ theory: { rest }, names }: Source): string[] {
  return rest ? [names.of("rest", "guard"), ...rest.tables.map(({ relation }) => names.of("row", relation.name))] : [];
}

/** The `define`s that the rules use as tests. */
export function testsOf(program: Program): Set<string> {
  const elements = program.rules
    .flatMap(({ body }) => body)
    .flatMap((each): readonly BodyElement[] => (each.kind === "absent" ? each.body : [each]));
  const reached = formulasReached(
    program,
    elements.flatMap((each) => (each.kind === "test" ? [each.formula] : [])),
  );
  return new Set([...reached].flatMap((part) => (part.kind === "predicate" ? [part.name] : [])));
}

/** The tests stand before the rules, and the others after the atoms. */
export function printPredicates({ theory, names }: Source, which: "tests" | "others"): string[] {
  const tests = testsOf(theory.program);
  return theory.predicates
    .filter(({ name }) => tests.has(name) === (which === "tests"))
    .map((each) => printPredicate(names, each));
}

function printPredicate(names: Names, predicate: PredicateDefinition): string {
  const name = names.of("predicate", predicate.name);
  if (predicate.kind === "define") {
    return printDefinition(names, name, predicate.parameters, "Prop", (scope) =>
      printProposition(scope, predicate.body),
    );
  }
  const cases = predicate.cases.map((each) => ({
    name: names.of("case", predicate.name, each.name),
    statement: indent(printSequent(newScope(names), each), 6),
  }));
  const types = predicate.parameters.map(({ type }) => type);
  return inductiveTemplate({ name, type: arrowType(names, types, "Prop"), cases });
}

/** They only wrap values in constructors, which `sandlog` must see to tell values apart. */
const dynamicEmbeddings = dynamicValues.match(/(?<=Definition )dyn_items\b|(?<=Instance )\w+/g) ?? [];

function tellTactic(source: Source, { sends, statics }: ReturnType<typeof printAtoms>): string {
  const { theory, names, usage } = source;
  const defined = (isRecursive: boolean): string[] =>
    theory.functions
      .filter(({ body, decreasing }) => body !== undefined && (decreasing !== undefined) === isRecursive)
      .map(({ name }) => names.of("function", name));
  const functions = defined(false);
  const defines = theory.predicates.filter(({ kind }) => kind === "define");
  const inductives = theory.predicates.filter((predicate) => predicate.kind === "inductive");
  return tellDefinitions({
    guard: theory.rest && names.of("rest", "guard"),
    rows: [...statics, ...namesAtRest(source)],
    recursive: defined(true),
    variants: theory.program.variants.map(({ name }) => names.of("type", name)),
    functions: [...functions, ...(usesDynamic(usage) ? dynamicEmbeddings : [])],
    abbreviations: [...functions, ...sends, ...defines.map(({ name }) => names.of("predicate", name))],
    inductives: inductives.map(({ name }) => names.of("predicate", name)),
  });
}

function printAssumptions({ theory, names }: Source, certified: boolean): string {
  const assumptions = theory.assumptions.map(({ name, proposition }) => ({
    name: names.of("assumption", name),
    hypothesis: names.of("hypothesis", name),
    statement: indent(printProposition(newScope(names), proposition).text, 2),
  }));
  return assumptions.length === 0 ? "" : assumptionsTemplate({ certified, assumptions });
}
