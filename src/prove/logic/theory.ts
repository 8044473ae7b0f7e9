// Rules INV and HONEST: from a program to what must be proved, and what may then be concluded.
import { formulasOfPredicate, formulasReached } from "../../core/claims.ts";
import { leadingVariables } from "../../core/formula.ts";
import {
  type Predicate,
  type Program,
  relationOf,
  type Stage,
  type Statement,
  type UserFunction,
} from "../../core/program.ts";
import { senderAssumptions } from "../../core/senders.ts";
import type { Term, Variable } from "../../core/term.ts";
import type { Span } from "../../source/position.ts";
import { type Abstraction, conjoinInvariants, propositionOf, sequentOfCase } from "./claims.ts";
import { classifyFunctions, type Functions } from "./definedness.ts";
import { type Firing, firingsOf } from "./firing.ts";
import { type SignedCheck, signedChecks, whenFiring } from "./premises.ts";
import { implication, type Proposition, type Sequent } from "./proposition.ts";
import { type RestStage, type RestTheory, restStageOf, restTheoryOf } from "./rest.ts";

export interface Theory {
  readonly program: Program;
  /** The functions whose calls are replaced by their bodies. */
  readonly expanded: Functions["expanded"];
  /** Uninterpreted, or defined by a total term. Calls of the others have been expanded. */
  readonly functions: readonly UserFunction[];
  readonly predicates: readonly PredicateDefinition[];
  readonly assumptions: readonly Claim[];
  readonly firings: readonly Firing[];
  /** Only where some claim is at rest. */
  readonly rest: RestTheory | undefined;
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
  /** The positions of those of its leading variables that are worth an induction. */
  readonly inductions: readonly number[];
  readonly isInductionAsked: boolean;
  readonly using?: readonly string[] | undefined;
  readonly span: Span;
}

export interface StageTheory {
  readonly kind: "stage";
  /** "" for a program without stages. */
  readonly name: string;
  /** One for each relation that is not an input; `stated` is false where it is just true. */
  readonly invariants: readonly (Abstraction & { readonly relation: string; readonly stated: boolean })[];
  readonly lemmas: readonly {
    readonly firing: Firing;
    readonly sequent: Sequent;
    readonly signed: readonly SignedCheck[];
  }[];
  /** It comes after the conclusions, and may use them. */
  readonly atRest: RestStage;
  /** They may be used only once all the lemmas are proved. */
  readonly conclusions: readonly { readonly relation: string; readonly stated: boolean; readonly sequent: Sequent }[];
}

export function theoryOf(program: Program): Theory {
  const functions = classifyFunctions(program);
  const firings = program.rules.flatMap((rule) => firingsOf(functions, rule));
  const rest = restTheoryOf(functions);
  const claim = ({ kind, name, formula, span, atRest, using, induction }: Statement): Claim => {
    const proposition = implication(atRest ? [{ kind: "atRest" }] : [], propositionOf(functions, formula));
    const isCandidate = (each: Variable): boolean =>
      induction === undefined ? isRecursive(each.type) : each.name === induction;
    const inductions = leadingVariables(formula).flatMap((each, index) => (isCandidate(each) ? [index] : []));
    return {
      kind,
      name,
      span,
      proposition,
      using,
      inductions: inductions.slice(0, 2),
      isInductionAsked: induction !== undefined,
    };
  };
  const tables = new Set(rest?.tables.map(({ relation }) => relation.name));
  // The others speak of tables as only a `test` or a `refuted` claim may, and so no proof can mention them.
  const isProvable = (predicate: Predicate): boolean =>
    [...formulasReached(program, formulasOfPredicate(predicate))].every(
      (part) =>
        part.kind !== "holds" &&
        (part.kind !== "present" || tables.has(part.relation) || relationOf(program, part.relation).static),
    );
  return {
    program,
    expanded: functions.expanded,
    functions: [...program.functions.values()].filter(({ name }) => !functions.expanded.has(name)),
    predicates: [...program.predicates.values()]
      .filter(isProvable)
      .map((predicate) => definitionOf(functions, predicate)),
    assumptions: [...senderAssumptions(program), ...program.assumptions].map(claim),
    firings,
    rest,
    steps: program.claims.map((step) =>
      step.kind === "stage" ? stageTheory(functions, firings, rest, step) : claim(step),
    ),
  };
}

function isRecursive(type: Variable["type"]): boolean {
  return (
    type.kind === "list" || (type.kind === "variant" && type.cases.some(({ fields }) => fields.includes("itself")))
  );
}

function definitionOf(functions: Functions, predicate: Predicate): PredicateDefinition {
  const { name, parameters } = predicate;
  if (predicate.kind === "define") {
    return { kind: "define", name, parameters, body: propositionOf(functions, predicate.body, parameters) };
  }
  const cases = predicate.cases.map((each) => ({ name: each.name, ...sequentOfCase(functions, name, each) }));
  return { kind: "inductive", name, parameters, cases };
}

function stageTheory(
  functions: Functions,
  firings: readonly Firing[],
  rest: RestTheory | undefined,
  source: Stage,
): StageTheory {
  const { program } = functions;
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
    lemmas: firings.map((firing) => ({
      firing,
      sequent: preservation(functions, stage, firing),
      signed: signedChecks(functions, firing),
    })),
    atRest: restStageOf(functions, rest, source),
    conclusions: invariants
      .filter(({ relation }) => heads.has(relation))
      .map(({ relation, stated, parameters }) => ({ relation, stated, sequent: honest(stage, relation, parameters) })),
  };
}

/** The premise of rule INV for one firing. */
function preservation(functions: Functions, stage: string, firing: Firing): Sequent {
  const at = { node: firing.rule.location, time: firing.time };
  return {
    ...whenFiring(functions, firing, stage),
    conclusion: { kind: "invariant", stage, relation: firing.rule.head.relation, args: firing.head, ...at },
  };
}

/** What would say that the rule's body never holds. */
export function neverFires(functions: Functions, firing: Firing): Sequent {
  return { ...whenFiring(functions, firing), conclusion: { kind: "constant", value: false } };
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
