// Finds the values with which a rule derived a row. Nothing here is trusted: Coq checks what it finds.
import { compares, evaluate, type Interpretation, passes } from "../../../core/evaluate.ts";
import type { BodyElement, Rule } from "../../../core/program.ts";
import { picksARow, variablesOfElement } from "../../../core/rule.ts";
import { patternVariables, type Term, type Variable, variablesOf } from "../../../core/term.ts";
import type { Type } from "../../../core/type.ts";
import { Cell, caseOf, dataOf, itemsOf, type List, type Row, type Value } from "../../../core/value.ts";
import { type Assignment, interpretationOf, type Situation, Unknown } from "./evaluation.ts";

export interface Evidence extends Situation {
  /** The rows that a body element may have matched. */
  rowsFor(element: BodyElement & { relation: string }): Iterable<Row>;
  /** The rows that a `not` must have missed. */
  rowsAgainst(relation: string): Iterable<Row>;
  /** Likely values for what the trace does not record. */
  guesses(type: Type): readonly Value[];
}

type Goal = { readonly kind: "is"; readonly term: Term; readonly value: Value } | BodyElement;

interface State {
  readonly goals: readonly Goal[];
  readonly assignment: Assignment;
}

interface Outcome {
  readonly found: boolean;
  readonly assignment: Assignment;
}

const maxSteps = 20_000;

/** A complete assignment if there is one, and otherwise the one that came closest. */
export function explain(evidence: Evidence, rule: Rule, node: string, row: Row): Outcome {
  const { aggregate, args } = rule.head;
  const computed = aggregate && !picksARow(aggregate) ? aggregate.column : undefined;
  const goals = [
    ...matching([rule.location], [node]),
    ...matching(args, row).filter((_, column) => column !== computed),
    ...rule.body,
  ];
  return solve(evidence, { goals, assignment: { variables: new Map(), calls: new Map() } });
}

function solve(evidence: Evidence, start: State): Outcome {
  const pending = [start];
  let closest = start;
  for (let step = 0; step < maxSteps && pending.length > 0; step++) {
    const state = pending.pop() as State;
    if (state.goals.length === 0) return { found: true, assignment: state.assignment };
    if (state.assignment.variables.size > closest.assignment.variables.size) closest = state;
    pending.push(...successors(evidence, state).reverse());
  }
  return { found: false, assignment: closest.assignment };
}

function matching(terms: readonly Term[], values: readonly Value[]): Goal[] {
  return terms.map((term, index) => ({ kind: "is", term, value: values[index] as Value }));
}

function variablesOfGoal(goal: Goal): Variable[] {
  return goal.kind === "is" ? variablesOf(goal.term) : variablesOfElement(goal);
}

/** A goal that is `ready` offers no choice, and so goes before one that is a `join`. */
function readiness(goal: Goal, isOpen: (variable: Variable) => boolean): "ready" | "join" | "waiting" {
  const closed = (term: Term): boolean => !variablesOf(term).some(isOpen);
  const allKnown = variablesOfGoal(goal).some(isOpen) ? "waiting" : "ready";
  switch (goal.kind) {
    case "is":
      return patternVariables(goal.term).length > 0 ? "ready" : allKnown;
    case "compare":
      return goal.operator === "==" && (closed(goal.left) || closed(goal.right)) ? "ready" : allKnown;
    case "test":
    case "absent":
      return allKnown;
    case "tuple":
    case "removed":
    case "lookup":
      return "join";
    case "timer":
    case "neighbour":
      return "ready";
  }
}

function successors(evidence: Evidence, { goals, assignment }: State): State[] {
  const isOpen = ({ name }: Variable): boolean => !assignment.variables.has(name);
  const goal =
    goals.find((each) => readiness(each, isOpen) === "ready") ??
    goals.find((each) => readiness(each, isOpen) === "join");
  const bind = ({ name }: Variable, value: Value): Assignment => {
    return { ...assignment, variables: new Map(assignment.variables).set(name, value) };
  };
  if (goal === undefined) {
    // Only a timer's nonce or a broadcast's receiver can be left open.
    const [variable] = goals.flatMap(variablesOfGoal).filter(isOpen) as [Variable];
    return evidence.guesses(variable.type).map((value) => ({ goals, assignment: bind(variable, value) }));
  }
  const rest = goals.filter((each) => each !== goal);
  if (goal.kind === "is" && goal.term.kind === "variable" && isOpen(goal.term)) {
    return [{ goals: rest, assignment: bind(goal.term, goal.value) }];
  }
  const calls = new Map(assignment.calls);
  try {
    const choices = reduce(evidence, goal, assignment, interpretationOf(evidence, assignment, calls));
    return choices.map((next) => ({ goals: [...next, ...rest], assignment: { ...assignment, calls } }));
  } catch (thrown) {
    if (!(thrown instanceof Unknown)) throw thrown;
    const { key, call, args } = thrown;
    return evidence.guesses(call.type).map((value) => {
      return { goals, assignment: { ...assignment, calls: new Map(calls).set(key, { call, args, value }) } };
    });
  }
}

/** Each way to meet the goal, as the goals that then replace it. */
function reduce(evidence: Evidence, goal: Goal, assignment: Assignment, interpretation: Interpretation): Goal[][] {
  const { variables } = assignment;
  const valueOfTerm = (term: Term): Value | undefined => evaluate(interpretation, term, variables);
  const when = (holds: boolean): Goal[][] => (holds ? [[]] : []);
  switch (goal.kind) {
    case "is": {
      const { term, value } = goal;
      if (term.kind === "tuple") return [matching(term.items, itemsOf(value as List))];
      if (term.kind === "construct") return caseOf(value) === term.name ? [matching(term.args, dataOf(value))] : [];
      if (term.kind !== "cons") return when(valueOfTerm(term) === value);
      return value instanceof Cell ? [matching([term.head, term.tail], [value.head, value.tail])] : [];
    }
    case "compare": {
      const isLeftKnown = variablesOf(goal.left).every(({ name }) => variables.has(name));
      const [known, other] = isLeftKnown ? [goal.left, goal.right] : [goal.right, goal.left];
      const value = valueOfTerm(known);
      if (value === undefined) return [];
      if (goal.operator === "==") return [matching([other], [value])];
      const right = valueOfTerm(other);
      return when(right !== undefined && compares(goal.operator, value, right));
    }
    case "test":
      return when(passes(interpretation, evidence.program.predicates, goal.formula, variables));
    case "absent": {
      const against: Evidence = { ...evidence, rowsFor: ({ relation }) => evidence.rowsAgainst(relation) };
      return when(!solve(against, { goals: goal.body, assignment }).found);
    }
    case "tuple":
    case "removed":
    case "lookup":
      return [...evidence.rowsFor(goal)].map((row) => matching(goal.args, row));
    case "timer":
    case "neighbour":
      return when(true);
  }
}
