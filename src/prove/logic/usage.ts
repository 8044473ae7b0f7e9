import { builtinNamed } from "../../core/builtins/table.ts";
import type { CheckKind } from "../../core/formula.ts";
import { subterms, type Term } from "../../core/term.ts";
import { partsOfType, type ScalarKind, type Type, typeKey } from "../../core/type.ts";
import { anyTypeOf } from "./definedness.ts";
import { ownTerms, type Proposition, propositionsIn, type Sequent } from "./proposition.ts";
import type { Theory } from "./theory.ts";

/** An uninterpreted built-in at the types of one call. */
export interface Instance {
  readonly name: string;
  readonly any: Type | undefined;
  readonly parameters: readonly Type[];
  readonly result: Type;
  readonly partial: boolean;
}

/** What a theory mentions, and so must declare. What is signed is signed with its type, so each type is its own. */
export interface Usage {
  readonly scalars: ReadonlySet<ScalarKind>;
  /** The relations under a `recv` or a `send`. */
  readonly travelling: ReadonlySet<string>;
  readonly instances: ReadonlyMap<string, Instance>;
  readonly checks: ReadonlyMap<string, { readonly check: CheckKind; readonly message: Type }>;
}

export function instanceKey(name: string, any: Type | undefined): string {
  return any === undefined ? name : `${name} ${typeKey(any)}`;
}

export function usageOf(theory: Theory): Usage {
  const scalars = new Set<ScalarKind>(["node"]);
  const travelling = new Set<string>();
  const instances = new Map<string, Instance>();
  const checks = new Map<string, { check: CheckKind; message: Type }>();

  function visitType(type: Type): void {
    if (type.kind === "list" || type.kind === "tuple" || type.kind === "variant") partsOfType(type).forEach(visitType);
    else if (type.kind !== "abstract") scalars.add(type.kind);
  }
  function visitTerm(term: Term): void {
    visitType(term.type);
    subterms(term).forEach(visitTerm);
    if (term.kind !== "builtin") return;
    const builtin = builtinNamed(term.name);
    if (builtin.meaning.kind !== "uninterpreted") return;
    const any = anyTypeOf(builtin, term.args);
    const parameters = term.args.map(({ type }) => type);
    const { partial } = builtin.meaning;
    instances.set(instanceKey(term.name, any), { name: term.name, any, parameters, result: term.type, partial });
  }
  function visit(proposition: Proposition): void {
    propositionsIn(proposition).forEach(visitPart);
  }
  function visitPart(proposition: Proposition): void {
    ownTerms(proposition).forEach(visitTerm);
    if (proposition.kind === "recv" || proposition.kind === "send") travelling.add(proposition.relation);
    if (proposition.kind !== "verify" && proposition.kind !== "verifymac") return;
    const message = (proposition.args[0] as Term).type;
    checks.set(instanceKey(proposition.kind, message), { check: proposition.kind, message });
  }
  function visitSequent({ variables, premises, conclusion }: Sequent): void {
    variables.forEach(visitTerm);
    [...premises, conclusion].forEach(visit);
  }

  for (const { columns } of theory.program.relations.values()) for (const { type } of columns) visitType(type);
  for (const { parameters, result, body } of theory.functions) {
    visitType(result);
    [...parameters, ...(body ? [body] : [])].forEach(visitTerm);
  }
  theory.program.variants.forEach(visitType);
  const atRest = theory.rest?.tables.flatMap(({ supports = [] }) => supports) ?? [];
  for (const { sequent } of theory.rest?.closures ?? []) visitSequent(sequent);
  for (const { variables, rows, conditions, absent, head } of [...theory.firings, ...atRest]) {
    [...variables, ...rows.flatMap(({ args }) => args), ...head].forEach(visitTerm);
    [...conditions, ...absent].forEach(visit);
  }
  for (const predicate of theory.predicates) {
    predicate.parameters.forEach(visitTerm);
    if (predicate.kind === "define") visit(predicate.body);
    else predicate.cases.forEach(visitSequent);
  }
  for (const step of [...theory.assumptions, ...theory.steps]) {
    if (step.kind !== "stage") visit(step.proposition);
    else for (const { body } of [...step.invariants, ...step.atRest.invariants]) visit(body);
  }
  return { scalars, travelling, instances, checks };
}
