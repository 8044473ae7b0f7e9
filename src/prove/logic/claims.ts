// The program's formulas as propositions.
import { isDeepStrictEqual } from "node:util";
import { type Formula, subformulas, termsOf } from "../../core/formula.ts";
import type { InductiveCase, Invariant, Relation } from "../../core/program.ts";
import { substitute, type Term, type Variable, variablesOf } from "../../core/term.ts";
import { type Clause, Definedness, type Functions, freshVariable } from "./definedness.ts";
import { conjunction, equal, type Proposition, type Sequent } from "./proposition.ts";

/** A proposition with named arguments. */
export interface Abstraction {
  readonly parameters: readonly Variable[];
  readonly body: Proposition;
}

type Renaming = ReadonlyMap<string, Term>;

function namesIn(formula: Formula): string[] {
  const own = "variables" in formula ? formula.variables : termsOf(formula).flatMap(variablesOf);
  return [...own.map(({ name }) => name), ...subformulas(formula).flatMap(namesIn)];
}

function clauseOf(functions: Functions, bound: readonly Variable[], formulas: readonly Formula[]): Clause {
  const takenNames = new Set([...bound.map(({ name }) => name), ...formulas.flatMap(namesIn)]);
  return { functions, takenNames, expansions: 0 };
}

function translate(formula: Formula, clause: Clause, renaming: Renaming = new Map()): Proposition {
  const definedness = new Definedness(clause);
  const renamed = (term: Term): Term => substitute(term, renaming);
  const value = (term: Term): Term => definedness.value(renamed(term));
  switch (formula.kind) {
    case "constant":
      return { kind: "constant", value: formula.value };
    case "not":
      return { kind: "not", body: translate(formula.body, clause, renaming) };
    case "and":
    case "or":
    case "implies":
    case "iff": {
      const left = translate(formula.left, clause, renaming);
      return { kind: formula.kind, left, right: translate(formula.right, clause, renaming) };
    }
    case "forall":
    case "exists": {
      const variables = formula.variables.map((variable) => renamed(variable) as Variable);
      return { kind: formula.kind, variables, body: translate(formula.body, clause, renaming) };
    }
    case "compare":
      return definedness.around(
        definedness.comparison(formula.operator, renamed(formula.left), renamed(formula.right)),
      );
    case "honest":
      return definedness.around({ kind: "honest", node: value(formula.node) });
    case "predicate":
      return definedness.around({ kind: "predicate", name: formula.name, args: formula.args.map(value) });
    default: {
      const { span: _, ...atom } = formula;
      const [args, node, time] = [atom.args.map(value), value(atom.node), value(atom.time)];
      const [location = node] = args;
      // Only the node where a row is located can receive it.
      const elsewhere = atom.kind === "recv" && !isDeepStrictEqual(location, node);
      return definedness.around(
        conjunction([...(elsewhere ? [equal(location, node)] : []), { ...atom, args, node, time }]),
      );
    }
  }
}

export function propositionOf(functions: Functions, formula: Formula, bound: readonly Variable[] = []): Proposition {
  return translate(formula, clauseOf(functions, bound, [formula]));
}

export function sequentOfCase(functions: Functions, predicate: string, source: InductiveCase): Sequent {
  const clause = clauseOf(functions, source.variables, source.premises);
  const premises = source.premises.map((premise) => translate(premise, clause));
  const definedness = new Definedness(clause);
  const args = source.conclusion.map((term) => definedness.value(term));
  return {
    variables: [...source.variables, ...definedness.variables],
    premises: [...premises, ...definedness.conditions],
    conclusion: { kind: "predicate", name: predicate, args },
  };
}

/** A relation's columns, then a node and a time. */
export function atomParameters(relation: Relation): Variable[] {
  const taken = new Set<string>();
  const columns = relation.columns.map(({ name, type }, index) => freshVariable(taken, name ?? `x${index + 1}`, type));
  return [...columns, freshVariable(taken, "i", { kind: "node" }), freshVariable(taken, "t", { kind: "time" })];
}

/** The conjunction of a relation's invariants in one stage, over the variables of the first. */
export function conjoinInvariants(functions: Functions, relation: Relation, all: readonly Invariant[]): Abstraction {
  const boundBy = ({ columns, node, time }: Invariant): Variable[] => [...columns, node, time];
  const parameters = all[0] === undefined ? atomParameters(relation) : boundBy(all[0]);
  const parameterNames = new Set(parameters.map(({ name }) => name));
  const bodies = all.map((invariant) => {
    const clause = clauseOf(functions, parameters, [invariant.body]);
    const renaming = new Map(boundBy(invariant).map(({ name }, index) => [name, parameters[index] as Variable]));
    // A quantifier of a later invariant must not capture a parameter of the first.
    for (const { name, type } of quantifiedIn(invariant.body)) {
      if (parameterNames.has(name)) renaming.set(name, freshVariable(clause.takenNames, name, type));
    }
    return translate(invariant.body, clause, renaming);
  });
  return { parameters, body: conjunction(bodies) };
}

function quantifiedIn(formula: Formula): Variable[] {
  return [...("variables" in formula ? formula.variables : []), ...subformulas(formula).flatMap(quantifiedIn)];
}
