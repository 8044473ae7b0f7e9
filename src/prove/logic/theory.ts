// Rules INV and HONEST: from a program to what must be proved, and what may then be concluded.
import {
  type Predicate,
  type Program,
  type Relation,
  relationOf,
  type Stage,
  type Statement,
  type UserFunction,
} from "../../core/program.ts";
import type { Term, Variable } from "../../core/term.ts";
import type { Span } from "../../source/position.ts";
import { type Abstraction, conjoinInvariants, propositionOf, sequentOfCase } from "./claims.ts";
import { classifyFunctions, type Functions } from "./definedness.ts";
import { type Firing, firingsOf, type RowPremise } from "./firing.ts";
import { conjunction, type Proposition, type Sequent } from "./proposition.ts";

export interface Theory {
  readonly program: Program;
  /** Uninterpreted, or defined by a total term. Calls of the others have been expanded. */
  readonly functions: readonly UserFunction[];
  readonly predicates: readonly PredicateDefinition[];
  readonly assumptions: readonly Claim[];
  readonly firings: readonly Firing[];
  readonly steps: readonly (StageTheory | Claim)[];
}

export type PredicateDefinition = Pick<Predicate, "name" | "parameters"> &
  (
    | { readonly kind: "define"; readonly body: Proposition }
    | { readonly kind: "inductive"; readonly cases: readonly (Sequent & { readonly name: string })[] }
  );

export interface Claim {
  readonly kind: Statement["kind"];
  readonly name: string;
  readonly proposition: Proposition;
  readonly span: Span;
}

export interface StageTheory {
  readonly kind: "stage";
  /** "" for a program without stages. */
  readonly name: string;
  /** One for each relation that is not an input; `stated` is false where it is just true. */
  readonly invariants: readonly (Abstraction & { readonly relation: string; readonly stated: boolean })[];
  readonly lemmas: readonly { readonly firing: Firing; readonly sequent: Sequent }[];
  /** They may be used only once all the lemmas are proved. */
  readonly conclusions: readonly { readonly relation: string; readonly stated: boolean; readonly sequent: Sequent }[];
}

export function theoryOf(program: Program): Theory {
  const functions = classifyFunctions(program);
  const firings = program.rules.flatMap((rule) => firingsOf(program, functions, rule));
  const claim = ({ kind, name, formula, span }: Statement): Claim => {
    return { kind, name, span, proposition: propositionOf(functions, formula) };
  };
  return {
    program,
    functions: [...program.functions.values()].filter(({ name }) => !functions.expanded.has(name)),
    predicates: [...program.predicates.values()].map((predicate) => definitionOf(functions, predicate)),
    assumptions: program.assumptions.map(claim),
    firings,
    steps: program.claims.map((step) =>
      step.kind === "stage" ? stageTheory(program, functions, firings, step) : claim(step),
    ),
  };
}

function definitionOf(functions: Functions, predicate: Predicate): PredicateDefinition {
  const { name, parameters } = predicate;
  if (predicate.kind === "define") {
    return { kind: "define", name, parameters, body: propositionOf(functions, predicate.body, parameters) };
  }
  const cases = predicate.cases.map((each) => ({ name: each.name, ...sequentOfCase(functions, name, each) }));
  return { kind: "inductive", name, parameters, cases };
}

function stageTheory(program: Program, functions: Functions, firings: readonly Firing[], source: Stage): StageTheory {
  const stage = source.name ?? "";
  const stated = new Map<string, Stage["invariants"]>();
  for (const each of source.invariants) stated.set(each.relation, [...(stated.get(each.relation) ?? []), each]);
  const invariants = [...program.relations.values()]
    .filter(({ kind }) => kind !== "input")
    .map((relation) => ({
      relation: relation.name,
      stated: stated.has(relation.name),
      ...conjoinInvariants(functions, relation, stated.get(relation.name) ?? []),
    }));
  const heads = new Set(program.rules.map(({ head }) => head.relation));
  return {
    kind: "stage",
    name: stage,
    invariants,
    lemmas: firings.map((firing) => ({ firing, sequent: preservation(program, stage, firing) })),
    conclusions: invariants
      .filter(({ relation }) => heads.has(relation))
      .map(({ relation, stated, parameters }) => ({ relation, stated, sequent: honest(stage, relation, parameters) })),
  };
}

/** The premise of rule INV for one firing. */
function preservation(program: Program, stage: string, firing: Firing): Sequent {
  const at = { node: firing.rule.location, time: firing.time };
  return {
    ...whenFiring(program, firing, stage),
    conclusion: { kind: "invariant", stage, relation: firing.rule.head.relation, args: firing.head, ...at },
  };
}

/** What would say that the rule's body never holds. */
export function neverFires(program: Program, firing: Firing): Sequent {
  return { ...whenFiring(program, firing, undefined), conclusion: { kind: "constant", value: false } };
}

function whenFiring(program: Program, firing: Firing, stage: string | undefined): Omit<Sequent, "conclusion"> {
  const rows = firing.rows.flatMap((row) => rowHypotheses(relationOf(program, row.relation), row, firing, stage));
  return {
    variables: [...firing.variables, firing.time],
    premises: [{ kind: "honest", node: firing.rule.location }, ...rows, ...firing.conditions],
  };
}

function rowHypotheses(relation: Relation, row: RowPremise, firing: Firing, stage: string | undefined): Proposition[] {
  const atom = { relation: relation.name, args: row.args, node: firing.rule.location, time: firing.time };
  const own: Proposition[] = [{ kind: "derived", ...atom }];
  if (relation.kind !== "input" && stage !== undefined) own.push({ kind: "invariant", stage, ...atom });
  // A received row never brings its invariant: an attacker may have made it.
  return relation.kind === "message" ? [{ kind: "or", left: { kind: "recv", ...atom }, right: conjunction(own) }] : own;
}

function honest(stage: string, relation: string, variables: readonly Variable[]): Sequent {
  const [node, time] = variables.slice(-2) as [Term, Term];
  const atom = { relation, args: variables.slice(0, -2), node, time };
  return {
    variables,
    premises: [
      { kind: "honest", node },
      { kind: "derived", ...atom },
    ],
    conclusion: { kind: "invariant", stage, ...atom },
  };
}
