// Formulas in the shape that the planner solves: negation pushed inwards, definitions unfolded, binders renamed apart.

import { builtinNamed } from "../../../core/builtins/table.ts";
import { builtinCallsIn } from "../../../core/effects.ts";
import { type Atom, type Formula, mapFormula, subformulas, termsOf } from "../../../core/formula.ts";
import type { Program } from "../../../core/program.ts";
import { type Comparison, substitute, type Term, type Variable, variablesOf } from "../../../core/term.ts";
import type { Scope } from "./world.ts";

/** A `predicate` here is an inductive one, and there is no `send`. */
export type Goal =
  | Atom
  | { readonly kind: "all" | "any"; readonly goals: readonly Goal[] }
  | { readonly kind: "not"; readonly goal: Goal }
  | { readonly kind: "some"; readonly variables: readonly Variable[]; readonly goal: Goal };

type Renaming = ReadonlyMap<string, Term>;

export function compare(left: Term, operator: Comparison, right: Term): Goal {
  return { kind: "compare", operator, left, right };
}

/** The goal that holds when `formula` has the truth value `wanted`. */
export function goalOf(formula: Formula, wanted: boolean, scope: Scope, renaming: Renaming = new Map()): Goal {
  const part = (inner: Formula, value: boolean) => goalOf(inner, value, scope, renaming);
  const join = (every: boolean, ...goals: Goal[]): Goal => ({ kind: every ? "all" : "any", goals });
  switch (formula.kind) {
    case "constant":
      return join(formula.value === wanted);
    case "not":
      return part(formula.body, !wanted);
    case "and":
    case "or":
      return join((formula.kind === "and") === wanted, part(formula.left, wanted), part(formula.right, wanted));
    case "implies":
      return join(!wanted, part(formula.left, !wanted), part(formula.right, wanted));
    case "iff": {
      const { left, right, span } = formula;
      const forth = part({ kind: "implies", left, right, span }, wanted);
      return join(wanted, forth, part({ kind: "implies", left: right, right: left, span }, wanted));
    }
    case "forall":
    case "exists": {
      const inner = new Map(renaming);
      const variables = formula.variables.map(({ name, type }) => {
        inner.set(name, scope.fresh(type, name));
        return inner.get(name) as Variable;
      });
      const exists = formula.kind === "exists";
      const some: Goal = { kind: "some", variables, goal: goalOf(formula.body, exists, scope, inner) };
      return exists === wanted ? some : { kind: "not", goal: some };
    }
    default:
      return atomGoal(mapFormula(formula, (term) => substitute(term, renaming)) as Atom, wanted, scope);
  }
}

/** Measures the goals that formulas give. Each `<->` doubles its sides, so a short formula can give a vast one. */
export function unfoldedSize({ predicates }: Program): (formulas: readonly Formula[]) => number {
  const sizes = new Map<string, number>();
  const sizeOf = (formulas: readonly Formula[]): number =>
    formulas.reduce((sum, formula) => {
      const own = formula.kind === "predicate" ? (sizes.get(formula.name) ?? 1) : 1;
      return sum + own + (formula.kind === "iff" ? 2 : 1) * sizeOf(subformulas(formula));
    }, 0);
  for (const [name, predicate] of predicates) {
    sizes.set(
      name,
      sizeOf(predicate.kind === "define" ? [predicate.body] : predicate.cases.flatMap(({ premises }) => premises)),
    );
  }
  return sizeOf;
}

const opposite = { "==": "!=", "!=": "==", "<": ">=", "<=": ">", ">": "<=", ">=": "<" } as const;

function atomGoal(atom: Atom, wanted: boolean, scope: Scope): Goal {
  const { program } = scope.library;
  const signed = (goal: Goal): Goal => (wanted ? goal : { kind: "not", goal });
  if (atom.kind === "send") {
    const elsewhere = compare(atom.args[0] as Term, "!=", atom.node);
    return signed({ kind: "all", goals: [{ ...atom, kind: "derived" }, elsewhere] });
  }
  // Where a side can lack a value, a comparison and its opposite can both be false.
  if (atom.kind === "compare" && !wanted && isTotal(atom.left, program) && isTotal(atom.right, program)) {
    return compare(atom.left, opposite[atom.operator], atom.right);
  }
  const predicate = atom.kind === "predicate" ? program.predicates.get(atom.name) : undefined;
  if (atom.kind !== "predicate" || predicate?.kind !== "define") return signed(atom);
  const renaming = new Map<string, Term>();
  const variables: Variable[] = [];
  const goals: Goal[] = [];
  for (const [index, { name, type }] of predicate.parameters.entries()) {
    const arg = atom.args[index] as Term;
    const local = arg.kind === "variable" || arg.kind === "literal" ? arg : scope.fresh(type, name);
    renaming.set(name, local);
    if (local === arg) continue;
    variables.push(local as Variable);
    goals.push(compare(local, "==", arg));
  }
  if (goals.length === 0) return goalOf(predicate.body, wanted, scope, renaming);
  goals.push(goalOf(predicate.body, true, scope, renaming));
  return signed({ kind: "some", variables, goal: { kind: "all", goals } });
}

function isTotal(term: Term, program: Program): boolean {
  return builtinCallsIn(program, [term]).every(({ name }) => {
    const { meaning } = builtinNamed(name);
    return meaning.kind !== "partial" && !(meaning.kind === "uninterpreted" && meaning.partial);
  });
}

/** With repeats. */
export function freeVariables(goal: Goal): Variable[] {
  switch (goal.kind) {
    case "all":
    case "any":
      return goal.goals.flatMap(freeVariables);
    case "not":
      return freeVariables(goal.goal);
    case "some":
      return freeVariables(goal.goal).filter((free) => !goal.variables.some(({ name }) => name === free.name));
    default:
      return termsOf(goal as Formula).flatMap(variablesOf);
  }
}

/** The parts of a conjunction. Its existential variables become the solver's to bind. */
export function conjunctsOf(goal: Goal): Goal[] {
  if (goal.kind === "all") return goal.goals.flatMap(conjunctsOf);
  return goal.kind === "some" ? conjunctsOf(goal.goal) : [goal];
}

export function isInteger({ type }: Term): boolean {
  return type.kind === "int" || type.kind === "time";
}

const mirrored = { "==": "==", "!=": "!=", "<": ">", "<=": ">=", ">": "<", ">=": "<=" } as const;

/** Restates a comparison as `variable operator term`, where the variable occurs once, under `+` and `-` alone. */
export function isolate(goal: Goal, variable: Variable): { operator: Comparison; term: Term } | undefined {
  const count = (term: Term) => variablesOf(term).filter(({ name }) => name === variable.name).length;
  if (goal.kind !== "compare" || count(goal.left) + count(goal.right) !== 1) return undefined;
  let { left, operator, right } = goal;
  if (count(left) === 0) [left, operator, right] = [right, mirrored[operator], left];
  const apply = (name: string, ...args: Term[]): Term => ({ kind: "builtin", name, args, type: { kind: "int" } });
  while (left.kind === "builtin" && (left.name === "+" || left.name === "-")) {
    const [first, second] = left.args as [Term, Term];
    if (count(first) === 1) [left, right] = [first, apply(left.name === "+" ? "-" : "+", right, second)];
    else if (left.name === "+") [left, right] = [second, apply("-", right, first)];
    else [left, operator, right] = [second, mirrored[operator], apply("-", first, right)];
  }
  return left.kind === "variable" ? { operator, term: right } : undefined;
}
