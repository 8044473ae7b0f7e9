// The part of a generated file that stands before its first obligation.
import assumptionsTemplate from "../../../../templates/coq/assumptions.hbs";
import inductiveTemplate from "../../../../templates/coq/inductive.hbs";
import signatureTemplate from "../../../../templates/coq/signature.hbs";
import type { PredicateDefinition } from "../../logic/theory.ts";
import { printAtoms } from "./atoms.ts";
import { dynamicValues, type LibraryModule } from "./library.ts";
import { eventOf, type Names } from "./names.ts";
import { printProposition, printSequent } from "./propositions.ts";
import { printProtocol } from "./protocol.ts";
import {
  arrowType,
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

export function modulesFor({ usage }: Source, certified: boolean): LibraryModule[] {
  const tactic = usesAddresses(usage) ? "Tactic.Addresses" : "Tactic.Search";
  return certified ? [tactic, "Semantics.Soundness"] : [tactic];
}

export function printDefinitions(source: Source, certified: boolean): Definitions {
  const { theory, usage, names } = source;
  const types = uninterpretedTypes(source);
  const uninterpreted = uninterpretedFunctions(source);
  const atoms = printAtoms(source, certified);
  const dynamic = usesDynamic(usage) ? dynamicValues : "";
  const texts = [
    ...(certified ? [`Section ${sectionName}.`] : []),
    signatureTemplate({ keyword: certified ? "Variable" : "Parameter", types, dynamic, uninterpreted }),
    ...printFunctions(source),
    ...(certified ? [printProtocol(source), run] : []),
    atoms.text,
    ...theory.predicates.map((predicate) => printPredicate(names, predicate)),
    guidance(source, atoms),
    printAssumptions(source, certified),
  ];
  const signature = [
    ...types.flatMap(({ name, equality }) => [name, equality]),
    ...uninterpreted.map(({ name }) => name),
    "Honest",
    ...(certified ? ["the_run"] : atoms.atoms.map(eventOf)),
  ];
  return { texts, signature };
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

function guidance({ theory, names, usage }: Source, { atoms, sends }: ReturnType<typeof printAtoms>): string {
  const functions = theory.functions.flatMap(({ name, body }) =>
    body === undefined ? [] : names.of("function", name),
  );
  const defines = theory.predicates.filter(({ kind }) => kind === "define");
  const inductives = theory.predicates.filter((predicate) => predicate.kind === "inductive");
  return tellDefinitions({
    atoms,
    functions: [...functions, ...(usesDynamic(usage) ? dynamicEmbeddings : [])],
    abbreviations: [...functions, ...sends, ...defines.map(({ name }) => names.of("predicate", name))],
    inductives: inductives.map(({ name, parameters, cases }) => ({
      name: names.of("predicate", name),
      arity: parameters.length,
      constructors: cases.map((each) => names.of("case", name, each.name)),
    })),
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
