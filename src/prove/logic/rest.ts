// The logic of a state at rest: what is true of each table there, and the lemmas for invariants at rest.

import { isPredictable } from "../../core/foresight.ts";
import { type Aggregate, type Relation, type Rule, relationOf, type Stage } from "../../core/program.ts";
import { formulasAtRest, relationsAtRest, uniqueColumns, whyMissing, whyUnsupported } from "../../core/rest.ts";
import { groupColumns, picksARow, rulesDeriving } from "../../core/rule.ts";
import { columnVariables } from "../../core/senders.ts";
import { freshVariable, substitute, type Term, termKey, type Variable } from "../../core/term.ts";
import type { Type } from "../../core/type.ts";
import { type Abstraction, conjoinRestInvariants } from "./claims.ts";
import { Definedness, type Functions, number } from "./definedness.ts";
import { conditionsOf, type Firing, firingAtRest, present } from "./firing.ts";
import {
  closed,
  conjunction,
  disjunction,
  equal,
  exists,
  honest,
  implication,
  instantiated,
  mentioned,
  type Proposition,
  restTime,
  type Sequent,
} from "./proposition.ts";

/** Each sequent here holds of a state at rest. */
export interface RestTheory {
  /** Those that bear on a claim at rest, and are not static. */
  readonly tables: readonly RestTable[];
  /** For each rule whose result cannot be missing: its body implies its head. */
  readonly closures: readonly { readonly rule: Rule; readonly sequent: Sequent }[];
}

export interface RestTable {
  readonly relation: Relation;
  readonly columns: readonly Variable[];
  /** A row has been derived or received. */
  readonly past: Sequent;
  /** No two rows share a key. */
  readonly unique?: Sequent;
  /** A row is the head of one of these. Missing if a row may be there with no support. */
  readonly supports?: readonly Firing[];
}

export interface RestStage {
  readonly invariants: readonly (Abstraction & { readonly relation: string; readonly conclusion: Sequent })[];
  readonly lemmas: readonly { readonly firing: Firing; readonly sequent: Sequent }[];
}

export function restTheoryOf(functions: Functions): RestTheory | undefined {
  const { program } = functions;
  if (formulasAtRest(program).length === 0) return undefined;
  const bearing = relationsAtRest(program);
  const relations = [...program.relations.values()].filter((each) => bearing.has(each.name) && !each.static);
  // A message with no known sender may have been withdrawn by anyone.
  const closures = relations
    .filter(({ kind, sender }) => kind !== "message" || sender !== undefined)
    .flatMap(({ name }) => rulesDeriving(program, name))
    .filter((rule) => whyMissing(program, rule) === undefined)
    .map((rule) => ({ rule, sequent: closure(functions, firingAtRest(functions, rule)) }));
  return { tables: relations.map((relation) => tableOf(functions, relation)), closures };
}

function tableOf(functions: Functions, relation: Relation): RestTable {
  const { program } = functions;
  const isSupported = whyUnsupported(program, relation) === undefined;
  const supports = isSupported
    ? rulesDeriving(program, relation.name).map((rule) => support(functions, rule))
    : undefined;
  const taken = new Set(supports?.flatMap(({ names }) => [...names]));
  const columns = columnVariables(relation, taken);
  const keys = uniqueColumns(program, relation);
  return {
    relation,
    columns,
    past: pastOf(relation, columns),
    supports,
    unique: keys && unique(relation, columns, keys, taken),
  };
}

/** The row is at an honest node, and has come from one. */
export function honestRow(relation: Relation, args: readonly Term[]): Proposition[] {
  const nodes = [0, ...(relation.sender === undefined ? [] : [relation.sender])].map((column) => args[column] as Term);
  return [present({ relation: relation.name, args }), ...nodes.map(honest)];
}

function pastOf(relation: Relation, columns: readonly Variable[]): Sequent {
  const atom = { relation: relation.name, args: columns, node: columns[relation.sender ?? 0] as Term, time: restTime };
  const own: Proposition = { kind: "derived", ...atom };
  const isAnonymous = relation.kind === "message" && relation.sender === undefined;
  const conclusion = isAnonymous ? disjunction([{ kind: "recv", ...atom }, own]) : own;
  return { variables: columns, premises: honestRow(relation, columns), conclusion };
}

function unique(
  { name: relation }: Relation,
  columns: readonly Variable[],
  keys: readonly number[],
  taken: Set<string>,
): Sequent {
  const others = columns.map((each, index) =>
    keys.includes(index) ? each : freshVariable(taken, `${each.name}'`, each.type),
  );
  const rest = columns.flatMap((each, index) =>
    keys.includes(index) ? [] : [[each, others[index] as Variable] as const],
  );
  return {
    variables: [...columns, ...rest.map(([, other]) => other)],
    premises: [present({ relation, args: columns }), present({ relation, args: others }), honest(columns[0] as Term)],
    conclusion: conjunction(rest.map(([one, other]) => equal(one, other))),
  };
}

/** What the firing says of the row `columns`. */
export function supportOf(firing: Firing, columns: readonly Variable[]): Proposition {
  const equations = columns.map((column, index) => equal(column, firing.head[index] as Term));
  return conjunction([...equations, ...firing.rows.map(present), ...conditionsOf(firing)]);
}

export function supportFact({ relation, columns, supports = [] }: RestTable): Sequent {
  const conclusion = disjunction(supports.map((firing) => exists(firing.variables, supportOf(firing, columns))));
  return { variables: columns, premises: honestRow(relation, columns), conclusion };
}

function isOrdered(type: Type): boolean {
  return type.kind === "tuple" ? type.items.every(isOrdered) : type.kind === "int" || type.kind === "time";
}

/** That the aggregate's `result` is no worse than `candidate`. */
function outcomeOf(definedness: Definedness, aggregate: Aggregate, result: Term, candidate: Term): Proposition[] {
  if (aggregate.operator === "count") return [definedness.order(">=", result, number(1))];
  if (!picksARow(aggregate) || !isOrdered(result.type)) return [];
  return [definedness.order(aggregate.operator === "min" ? "<=" : ">=", result, candidate)];
}

/** The firing, with what an aggregate adds to it. */
function support(functions: Functions, rule: Rule): Firing {
  const firing = firingAtRest(functions, rule);
  const { aggregate } = rule.head;
  if (aggregate === undefined || !isPredictable(functions.program, rule)) return firing;
  const takenNames = new Set(firing.names);
  const group = firing.head.slice(0, aggregate.column);
  const inGroup = new Set(group.map(termKey));
  const own = firing.variables.filter(({ name }) => !inGroup.has(name));
  const renaming = new Map(own.map(({ name, type }) => [name, freshVariable(takenNames, `${name}'`, type)]));
  const result = firing.head[aggregate.column] as Term;
  const definedness = new Definedness({ functions, takenNames, expansions: 0 });
  const [outcome] = outcomeOf(definedness, aggregate, result, substitute(result, renaming));
  if (outcome === undefined) return firing;
  if (!picksARow(aggregate)) return { ...firing, conditions: [...firing.conditions, outcome] };
  const rival = [...firing.rows.map(present), ...conditionsOf(firing)].map((part) =>
    instantiated(part, renaming, takenNames),
  );
  const sameGroup = group
    .filter(({ kind }) => kind !== "variable")
    .map((term) => equal(substitute(term, renaming), term));
  const conclusion = definedness.around(outcome);
  const premises = [...rival, ...sameGroup];
  const best = closed({
    variables: mentioned([...renaming.values()], [...premises, conclusion]),
    premises,
    conclusion,
  });
  return { ...firing, conditions: [...firing.conditions, best], names: takenNames };
}

/** The logic is constructive, so a `not` becomes a case: its rows are there, or the head is. */
function closure(functions: Functions, firing: Firing): Sequent {
  const { rule, head } = firing;
  const { aggregate, relation } = rule.head;
  const winner = new Definedness({ functions, takenNames: new Set(firing.names), expansions: 0 });
  const args = head.map((term, column) => {
    if (aggregate === undefined || groupColumns(aggregate, head.length).includes(column)) return term;
    return column === aggregate.column ? winner.freshPattern("Result", term.type) : winner.fresh("Winner", term.type);
  });
  const outcome = aggregate
    ? outcomeOf(winner, aggregate, args[aggregate.column] as Term, head[aggregate.column] as Term)
    : [];
  const conclusion = disjunction([
    ...firing.absent,
    winner.around(conjunction([present({ relation, args }), ...outcome])),
  ]);
  const nodes = new Map([rule.location, head[0] as Term].map((node) => [termKey(node), honest(node)]));
  const premises = [...firing.rows.map(present), ...firing.conditions, ...nodes.values()];
  return { variables: mentioned(firing.variables, [...premises, conclusion]), premises, conclusion };
}

export function restStageOf(
  functions: Functions,
  rest: RestTheory | undefined,
  { name: stage = "", restInvariants }: Stage,
): RestStage {
  const stated = (rest?.tables ?? []).filter(({ relation }) =>
    restInvariants.some((each) => each.relation === relation.name),
  );
  const invariantOf = (relation: string, args: readonly Term[]): Proposition => ({
    kind: "restInvariant",
    stage,
    relation,
    args,
  });
  const invariants = stated.map(({ relation }) => {
    const own = conjoinRestInvariants(
      functions,
      relation,
      restInvariants.filter((each) => each.relation === relation.name),
    );
    const variables = own.parameters;
    const conclusion = {
      variables,
      premises: honestRow(relation, variables),
      conclusion: invariantOf(relation.name, variables),
    };
    return { ...own, relation: relation.name, conclusion };
  });
  const hypothesesOf = ({ relation, args }: Firing["rows"][number]): Proposition[] => {
    const { sender } = relationOf(functions.program, relation);
    const fromHonest = sender === undefined ? [] : [honest(args[sender] as Term)];
    const isStated = invariants.some((each) => each.relation === relation);
    return [present({ relation, args }), ...(isStated ? [implication(fromHonest, invariantOf(relation, args))] : [])];
  };
  const lemmas = stated.flatMap(({ relation, supports = [] }) =>
    supports.map((firing) => {
      const premises = [
        ...honestRow(relation, firing.head),
        ...firing.rows.flatMap(hypothesesOf),
        ...conditionsOf(firing),
      ];
      return {
        firing,
        sequent: { variables: firing.variables, premises, conclusion: invariantOf(relation.name, firing.head) },
      };
    }),
  );
  return { invariants, lemmas };
}
