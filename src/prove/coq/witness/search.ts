// Finds the values with which a rule derived a row. Nothing here is trusted: Coq checks what it finds.
import type { BodyElement, Rule } from "../../../core/program.ts";
import { type Comparison, patternVariables, type Term, type Variable, variablesOf } from "../../../core/term.ts";
import type { Type } from "../../../core/type.ts";
import { Cell, compareValues, itemsOf, type List, type Row, type Value } from "../../../core/value.ts";
import { type Assignment, evaluate, type Situation, Unknown } from "./evaluation.ts";

export interface Evidence extends Situation {
  /** The rows that a body element may have matched. */
  rowsFor(element: BodyElement & { relation: string }): Iterable<Row>;
  /** Likely values for what the trace does not record. */
  guesses(type: Type): readonly Value[];
}

type Goal =
  | { readonly kind: "is"; readonly term: Term; readonly value: Value }
  | (BodyElement & { readonly kind: "compare" | "tuple" | "removed" | "lookup" });

interface State {
  readonly goals: readonly Goal[];
  readonly assignment: Assignment;
}

const maxSteps = 20_000;

/** A complete assignment if there is one, and otherwise the one that came closest. */
export function explain(
  evidence: Evidence,
  rule: Rule,
  node: string,
  row: Row,
): { found: boolean; assignment: Assignment } {
  const { aggregate, args } = rule.head;
  const computed = aggregate && !["min", "max"].includes(aggregate.operator) ? aggregate.column : undefined;
  const goals = [
    ...matching([rule.location], [node]),
    ...matching(args, row).filter((_, column) => column !== computed),
    ...rule.body.filter(
      (element): element is Goal & BodyElement => element.kind !== "timer" && element.kind !== "neighbour",
    ),
  ];
  const pending: State[] = [{ goals, assignment: { variables: new Map(), calls: new Map() } }];
  let closest = pending[0] as State;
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

function successors(evidence: Evidence, { goals, assignment }: State): State[] {
  const unbound = (term: Term): Variable[] => variablesOf(term).filter(({ name }) => !assignment.variables.has(name));
  const closed = (term: Term): boolean => unbound(term).length === 0;
  const isReady = (goal: Goal): boolean => {
    if (goal.kind === "is") return patternVariables(goal.term).length > 0 || closed(goal.term);
    if (goal.kind !== "compare") return false;
    return goal.operator === "==" ? closed(goal.left) || closed(goal.right) : closed(goal.left) && closed(goal.right);
  };
  const goal = goals.find(isReady) ?? goals.find((each) => "relation" in each);
  const bind = ({ name }: Variable, value: Value): Assignment => {
    return { ...assignment, variables: new Map(assignment.variables).set(name, value) };
  };
  if (goal === undefined) {
    // Only a timer's nonce or a broadcast's receiver can be left open.
    const [variable] = goals.flatMap(termsOf).flatMap(unbound) as [Variable];
    return evidence.guesses(variable.type).map((value) => ({ goals, assignment: bind(variable, value) }));
  }
  const rest = goals.filter((each) => each !== goal);
  if ("relation" in goal) {
    return [...evidence.rowsFor(goal)].map((row) => ({ goals: [...matching(goal.args, row), ...rest], assignment }));
  }
  if (goal.kind === "is" && goal.term.kind === "variable" && !closed(goal.term)) {
    return [{ goals: rest, assignment: bind(goal.term, goal.value) }];
  }
  const calls = new Map(assignment.calls);
  try {
    const next = reduce(goal, closed, (term) => evaluate(evidence, assignment, term, calls));
    return next === undefined ? [] : [{ goals: [...next, ...rest], assignment: { ...assignment, calls } }];
  } catch (thrown) {
    if (!(thrown instanceof Unknown)) throw thrown;
    const { key, call, args } = thrown;
    return evidence.guesses(call.type).map((value) => {
      return { goals, assignment: { ...assignment, calls: new Map(calls).set(key, { call, args, value }) } };
    });
  }
}

function termsOf(goal: Goal): readonly Term[] {
  return goal.kind === "is" ? [goal.term] : goal.kind === "compare" ? [goal.left, goal.right] : goal.args;
}

/** The goals that replace this one, or nothing if it fails. */
function reduce(
  goal: Goal & { kind: "is" | "compare" },
  closed: (term: Term) => boolean,
  valueIn: (term: Term) => Value | undefined,
): Goal[] | undefined {
  if (goal.kind === "is") {
    const { term, value } = goal;
    if (term.kind === "tuple") return matching(term.items, itemsOf(value as List));
    if (term.kind !== "cons") return valueIn(term) === value ? [] : undefined;
    return value instanceof Cell ? matching([term.head, term.tail], [value.head, value.tail]) : undefined;
  }
  const [known, other] = closed(goal.left) ? [goal.left, goal.right] : [goal.right, goal.left];
  const value = valueIn(known);
  if (value === undefined) return undefined;
  if (goal.operator === "==") return matching([other], [value]);
  const right = valueIn(other);
  return right !== undefined && orders[goal.operator](compareValues(value, right)) ? [] : undefined;
}

const orders: Readonly<Record<Exclude<Comparison, "==">, (sign: number) => boolean>> = {
  "!=": (sign) => sign !== 0,
  "<": (sign) => sign < 0,
  "<=": (sign) => sign <= 0,
  ">": (sign) => sign > 0,
  ">=": (sign) => sign >= 0,
};
