// The program's formulas as propositions.
import { isDeepStrictEqual } from "node:util";
import { type Formula, formulasIn, quantifiedBy, type TraceAtom, termsOf } from "../../core/formula.ts";
import {
  type InductiveCase,
  type Invariant,
  type Relation,
  type RestInvariant,
  relationOf,
} from "../../core/program.ts";
import { columnVariables } from "../../core/senders.ts";
import { freshVariable, substitute, type Term, type Variable, variablesOf } from "../../core/term.ts";
import { refuse } from "../../source/diagnostic.ts";
import { type Clause, Definedness, type Functions } from "./definedness.ts";
import { conjunction, equal, type Proposition, type Sequent } from "./proposition.ts";

/** A proposition with named arguments. */
export interface Abstraction {
  readonly parameters: readonly Variable[];
  readonly body: Proposition;
}

type Renaming = ReadonlyMap<string, Term>;

function namesIn(formula: Formula): string[] {
  const own = (part: Formula): Variable[] => [...quantifiedBy(part), ...termsOf(part).flatMap(variablesOf)];
  return formulasIn(formula)
    .flatMap(own)
    .map(({ name }) => name);
}

function clauseOf(functions: Functions, bound: readonly Variable[], formulas: readonly Formula[]): Clause {
  const takenNames = new Set([...bound.map(({ name }) => name), ...formulas.flatMap(namesIn)]);
  return { functions, takenNames, expansions: 0 };
}

export function translate(formula: Formula, clause: Clause, renaming: Renaming = new Map()): Proposition {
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
    case "present":
      return definedness.around({ kind: "present", relation: formula.relation, args: formula.args.map(value) });
    case "holds":
      throw new Error("`holds` stands in a claim that is to be proved");
    case "verify":
    case "verifymac":
      return definedness.around(traceAtom(formula, value));
    case "derived":
    case "recv":
    case "send": {
      const { relation, kind, span } = formula;
      const atom = traceAtom(formula, value);
      const [location = atom.node] = atom.args;
      const isHere = isDeepStrictEqual(location, atom.node);
      if (relationOf(clause.functions.program, relation).static) {
        if (kind === "derived" && isHere) return definedness.around({ kind: "present", relation, args: atom.args });
        refuse(
          "static-atom",
          `'${relation}' is static, so its rows are only ever at their own node`,
          span,
          `write ${relation}(...) alone`,
        );
      }
      // Only the node where a row is located can receive it.
      return definedness.around(
        conjunction([...(kind === "recv" && !isHere ? [equal(location, atom.node)] : []), atom]),
      );
    }
  }
}

function traceAtom({ span: _, ...atom }: Formula & TraceAtom, value: (term: Term) => Term): TraceAtom {
  return { ...atom, args: atom.args.map(value), node: value(atom.node), time: value(atom.time) };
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
  const columns = columnVariables(relation, taken);
  return [...columns, freshVariable(taken, "i", { kind: "node" }), freshVariable(taken, "t", { kind: "time" })];
}

/** The conjunction of a relation's invariants in one stage, over the variables of the first. */
export function conjoinInvariants(functions: Functions, relation: Relation, all: readonly Invariant[]): Abstraction {
  const boundBy = ({ columns, node, time }: Invariant): Variable[] => [...columns, node, time];
  const parameters = all[0] === undefined ? atomParameters(relation) : boundBy(all[0]);
  return conjoin(
    functions,
    parameters,
    all.map((each) => ({ body: each.body, bound: boundBy(each) })),
    parameters,
  );
}

/** The same at rest, over the columns alone: the node that supports a row is its sender, or else its location. */
export function conjoinRestInvariants(
  functions: Functions,
  relation: Relation,
  all: readonly RestInvariant[],
): Abstraction {
  const parameters = (all[0] as RestInvariant).columns;
  const parts = all.map(({ body, columns, node }) => ({ body, bound: [...columns, node] }));
  return conjoin(functions, parameters, parts, [...parameters, parameters[relation.sender ?? 0] as Variable]);
}

/** Each part's `bound` variables are replaced by `values`. */
function conjoin(
  functions: Functions,
  parameters: readonly Variable[],
  parts: readonly { readonly body: Formula; readonly bound: readonly Variable[] }[],
  values: readonly Variable[],
): Abstraction {
  const parameterNames = new Set(parameters.map(({ name }) => name));
  const bodies = parts.map((invariant) => {
    const clause = clauseOf(functions, parameters, [invariant.body]);
    const renaming = new Map(invariant.bound.map(({ name }, index) => [name, values[index] as Variable]));
    // A quantifier of a later invariant must not capture a parameter of the first.
    for (const { name, type } of formulasIn(invariant.body).flatMap(quantifiedBy)) {
      if (parameterNames.has(name)) renaming.set(name, freshVariable(clause.takenNames, name, type));
    }
    return translate(invariant.body, clause, renaming);
  });
  return { parameters, body: conjunction(bodies) };
}
