// Orders a conjunction so that each part binds what the next needs, and chains the parts into one closure.

import { type Formula, isTraceAtom, relationIn, type TraceAtom } from "../../../core/formula.ts";
import type { Predicate } from "../../../core/program.ts";
import type { Term, Variable } from "../../../core/term.ts";
import { boundsOn, limitsOf } from "./bounds.ts";
import { compileCall } from "./calls.ts";
import { type Choice, chooseFrom, unguardedStep } from "./choices.ts";
import { eventStep, isEnough } from "./events.ts";
import { compare, conjunctsOf, freeVariables, type Goal, isInteger, isolate } from "./goal.ts";
import { rememberingLast } from "./repeats.ts";
import { searchStep } from "./search.ts";
import { compilePattern, compileTerm, isGround, isPattern, type Matcher } from "./terms.ts";
import { comparisons, MAYBE, NO, type Truth, UNKNOWN, YES } from "./truth.ts";
import { type Frame, nameOf, type Scope, type Step } from "./world.ts";

export interface Task {
  readonly scope: Scope;
  /**
   * Whether a solution speaks for the claim. Then an event after the end of the trace might supply one, and its
   * absence so far refutes nothing. Against the claim, only what has happened counts.
   */
  readonly awaitsFuture: boolean;
  /** Find every solution, with a single value for each integer. */
  readonly exhaustive: boolean;
  /** Runs between `goals` and `later`. */
  readonly between?: (frame: Frame) => void;
  /** Runs at each event tried, and so at each new instance. */
  readonly onInstance?: (frame: Frame) => void;
  readonly finish: (progress: Progress) => Step;
}

export interface Progress {
  readonly goals: readonly Goal[];
  /** Held back until `goals` are solved, or cannot be without them. */
  readonly later?: readonly Goal[] | undefined;
  readonly bound: ReadonlySet<string>;
  /** The trace atoms that have been solved, and the variables that have been searched for. */
  readonly atoms: readonly TraceAtom[];
  readonly searched: readonly Variable[];
  /** How many of `atoms` were solved before `later` was taken up. */
  readonly early?: number;
}

export function starting(goals: readonly Goal[], bound: Iterable<string>): Progress {
  return { goals: goals.flatMap(conjunctsOf), bound: new Set(bound), atoms: [], searched: [] };
}

/** The state after one goal: patterns bind more variables, and can leave equations for later. */
export class Advance {
  readonly task: Task;
  readonly before: Progress;
  readonly bound: Set<string>;
  readonly goals: Goal[];

  constructor(task: Task, before: Progress, ...solved: Goal[]) {
    this.task = task;
    this.before = before;
    this.bound = new Set(before.bound);
    this.goals = before.goals.filter((goal) => !solved.includes(goal));
  }

  pattern(term: Term): Matcher {
    return compilePattern(term, this.task.scope, this.bound, (fresh, part) =>
      this.goals.push(compare(fresh, "==", part)),
    );
  }

  rest(changes: Partial<Progress> = {}): Step {
    return plan(this.task, { ...this.before, goals: this.goals, bound: this.bound, ...changes });
  }
}

export function plan(task: Task, progress: Progress): Step {
  for (const tactic of [cheapTest, equation, costlyTest, event, choice, split, generate, search]) {
    const step = tactic(task, progress);
    if (step !== undefined) return step;
  }
  const { goals, later } = progress;
  if (later !== undefined) {
    const next = plan(task, {
      ...progress,
      goals: [...goals, ...later],
      later: undefined,
      early: progress.atoms.length,
    });
    return (frame, cap) => {
      task.between?.(frame);
      return next(frame, cap);
    };
  }
  const [unguarded] = unbound(goals.flatMap(freeVariables), progress);
  return unguarded === undefined ? task.finish(progress) : unguardedStep(unguarded, new Advance(task, progress));
}

type Tactic = (task: Task, progress: Progress) => Step | undefined;

function unbound(variables: readonly Variable[], { bound }: Progress): Variable[] {
  return variables.filter(({ name }) => !bound.has(name));
}

const succeed: Step = (_, cap) => cap;

/** A goal by itself, with all its free variables bound. */
function closed(goal: Goal, scope: Scope, awaitsFuture: boolean, bound: ReadonlySet<string>): Step {
  return plan({ scope, awaitsFuture, exhaustive: false, finish: () => succeed }, starting([goal], bound));
}

function isCheap(goal: Goal): boolean {
  return goal.kind === "not" ? isCheap(goal.goal) : goal.kind === "compare" || goal.kind === "honest";
}

function readyGoals(progress: Progress): Goal[] {
  return progress.goals.filter((goal) => unbound(freeVariables(goal), progress).length === 0);
}

const cheapTest: Tactic = (task, progress) => {
  const goal = readyGoals(progress).find(isCheap);
  return goal && test(goal, task, progress);
};

/** A predicate comes last: as a premise it mostly holds, and so seldom ends the search. */
const costlyTest: Tactic = (task, progress) => {
  const ready = readyGoals(progress);
  const goal = ready.find(({ kind }) => kind !== "predicate") ?? ready[0];
  return goal && test(goal, task, progress);
};

function test(goal: Goal, task: Task, progress: Progress): Step {
  const advance = new Advance(task, progress, goal);
  if (isTraceAtom(goal)) return join(goal, advance);
  if (goal.kind === "predicate") return compileCall(goal, advance);
  const holds = condition(goal, task, progress.bound);
  const next = advance.rest();
  if (next === succeed) return (frame, cap) => Math.min(cap, holds(frame));
  return (frame, cap) => {
    const truth = holds(frame);
    return truth === NO ? NO : next(frame, Math.min(cap, truth));
  };
}

function condition(goal: Goal, { scope, awaitsFuture }: Task, bound: ReadonlySet<string>): (frame: Frame) => Truth {
  if (goal.kind === "not") {
    const inner = closed(goal.goal, scope, !awaitsFuture, bound);
    const negated = (frame: Frame): Truth => YES - inner(frame, YES);
    if (scope.isCase || isCheap(goal)) return negated;
    return rememberingLast(negated, [...new Set(freeVariables(goal).map((each) => scope.slot(each)))], scope);
  }
  if (goal.kind === "honest") {
    const node = compileTerm(goal.node, scope);
    return (frame) => {
      const name = node(frame);
      if (name === UNKNOWN) return MAYBE;
      const { attackers } = frame.world.history;
      return name === undefined || (attackers.size > 0 && attackers.has(name as string)) ? NO : YES;
    };
  }
  if (goal.kind === "compare") {
    const [left, right] = [compileTerm(goal.left, scope), compileTerm(goal.right, scope)];
    const holds = comparisons[goal.operator];
    return (frame) => {
      const first = left(frame);
      const second = right(frame);
      return first === undefined || second === undefined ? NO : holds(first, second);
    };
  }
  const branches = (goal.kind === "any" ? goal.goals : [goal]).map((each) => closed(each, scope, awaitsFuture, bound));
  return (frame) => {
    let best = NO;
    for (let at = 0; at < branches.length && best !== YES; at++)
      best = Math.max(best, (branches[at] as Step)(frame, YES));
    return best;
  };
}

const equation: Tactic = (task, progress) => {
  for (const goal of progress.goals) {
    if (goal.kind !== "compare" || goal.operator !== "==") continue;
    const advance = new Advance(task, progress, goal);
    const { left, right } = goal;
    const [variable] = unbound(freeVariables(goal), progress) as [Variable];
    const solved = isolate(goal, variable);
    const readings: [Term, Term][] = [
      [left, right],
      [right, left],
    ];
    if (solved !== undefined) readings.push([variable, solved.term]);
    for (const [pattern, term] of readings) {
      if (!isPattern(pattern) || !isGround(term, progress.bound)) continue;
      const value = compileTerm(term, task.scope);
      const match = advance.pattern(pattern);
      const next = advance.rest();
      return (frame, cap) => {
        const found = value(frame);
        const truth = found === undefined ? NO : match(found, frame);
        return truth === NO ? NO : next(frame, Math.min(cap, truth));
      };
    }
    if (left.kind === "cons" && right.kind === "cons") {
      advance.goals.push(compare(left.head, "==", right.head), compare(left.tail, "==", right.tail));
      return advance.rest();
    }
    if (left.kind === "construct" && right.kind === "construct") {
      if (left.name !== right.name) return () => NO;
      advance.goals.push(...left.args.map((item, index) => compare(item, "==", right.args[index] as Term)));
      return advance.rest();
    }
    if (left.kind === "tuple" && right.kind === "tuple") {
      advance.goals.push(...left.items.map((item, index) => compare(item, "==", right.items[index] as Term)));
      return advance.rest();
    }
  }
  return undefined;
};

/** Prefers an atom with known columns. Among others it avoids inputs, where one shared table stands for many. */
const event: Tactic = (task, progress) => {
  const score = (atom: TraceAtom) => {
    const isInput = task.scope.library.program.relations.get(relationIn(atom as Formula) ?? "")?.kind === "input";
    return 2 * [atom.node, ...atom.args].filter((term) => isGround(term, progress.bound)).length - Number(isInput);
  };
  const [best] = progress.goals.filter((goal) => isTraceAtom(goal)).sort((a, b) => score(b) - score(a));
  return best && join(best, new Advance(task, progress, best));
};

function join(atom: TraceAtom, advance: Advance): Step {
  const { task, before } = advance;
  const { scope, awaitsFuture, exhaustive, onInstance } = task;
  const columns = [atom.node, ...atom.args].map((term, column) => ({ term, column }));
  const known = columns
    .filter(({ term }) => isGround(term, before.bound))
    .map(({ term, column }) => ({ column, value: compileTerm(term, scope) }));
  const copied: { column: number; slot: number }[] = [];
  const patterns: typeof columns = [];
  for (const { term, column } of columns) {
    if (term.kind === "variable" && !advance.bound.has(term.name)) {
      advance.bound.add(term.name);
      copied.push({ column, slot: scope.slot(term) });
    } else if (!isGround(term, before.bound)) patterns.push({ term, column });
  }
  const matched = patterns.map(({ term, column }) => ({ column, match: advance.pattern(term) }));
  const happened = isGround(atom.time, before.bound) ? undefined : scope.fresh({ kind: "time" });
  if (happened !== undefined) {
    advance.bound.add(happened.name);
    advance.goals.push(compare(happened, "<=", atom.time));
  }
  const time = happened === undefined ? compileTerm(atom.time, scope) : scope.slot(happened);
  // Any one solution will do, so the events may be tried in order of a column that the other goals bound.
  const ranges = (exhaustive ? [] : copied).map(({ column }) => {
    const variable = columns[column]?.term as Variable;
    return { column, ...limitsOf(isInteger(variable) ? boundsOn(variable, before) : [], scope) };
  });
  const range = ranges.find(({ lower, upper }) => lower.length + upper.length > 0);
  const rest = advance.rest({ atoms: [...before.atoms, atom] });
  const counts = onInstance !== undefined && before.later !== undefined && before.searched.length === 0;
  const next: Step = !counts
    ? rest
    : (frame, cap) => {
        onInstance(frame);
        return rest(frame, cap);
      };
  const outermost = exhaustive && before.bound.size === 0;
  return eventStep({ atom, known, copied, matched, time, range, awaitsFuture, exhaustive, outermost, next }, scope);
}

const choice: Tactic = (task, progress) => {
  for (const goal of progress.goals) {
    const found: Choice | undefined = chooseFrom(goal, task.scope, progress.bound);
    if (found !== undefined) return found.step(new Advance(task, progress, ...(found.solves ? [goal] : [])));
  }
  return undefined;
};

/** Each branch of a disjunction may bind the variables in its own way. Time is better left to `search`. */
const split: Tactic = (task, progress) => {
  const binds = (goal: Goal) => unbound(freeVariables(goal), progress).some(({ type }) => type.kind !== "time");
  const goal = progress.goals.find((each) => each.kind === "any" && binds(each));
  if (goal?.kind !== "any") return undefined;
  const others = progress.goals.filter((each) => each !== goal);
  // Planned when first reached: disjunctions side by side multiply.
  const branches: Step[] = [];
  return (frame, cap) => {
    let best = NO;
    for (const [at, branch] of goal.goals.entries()) {
      branches[at] ??= plan(task, { ...progress, goals: [...conjunctsOf(branch), ...others] });
      best = Math.max(best, branches[at](frame, cap));
      if (isEnough(best, cap, task.exhaustive)) break;
    }
    return best;
  };
};

/** An inductive predicate can list its solutions at a given time. */
const generate: Tactic = (task, progress) => {
  for (const goal of progress.goals) {
    if (goal.kind !== "predicate") continue;
    const { parameters } = task.scope.library.program.predicates.get(goal.name) as Predicate;
    const timed = goal.args.every((arg, at) => parameters[at]?.type.kind !== "time" || isGround(arg, progress.bound));
    if (timed) return compileCall(goal, new Advance(task, progress, goal));
  }
  return undefined;
};

const search: Tactic = (task, progress) => {
  const free = unbound(progress.goals.flatMap(freeVariables), progress);
  // The goals held back may guard what is left, and are better solved for all times at once.
  const stuck =
    free.some((variable) => !isInteger(variable)) && !progress.goals.some(({ kind }) => kind === "predicate");
  if (stuck && progress.later !== undefined) return undefined;
  const candidates = free.filter(isInteger).map((variable) => {
    const bounds = boundsOn(variable, progress);
    return { variable, bounds, score: 2 * Math.min(bounds.length, 2) + Number(variable.type.kind === "time") };
  });
  const [best] = candidates.sort((a, b) => b.score - a.score);
  if (best === undefined) return undefined;
  const { variable, bounds } = best;
  const advance = new Advance(task, progress, ...bounds.map(({ goal }) => goal));
  advance.bound.add(variable.name);
  return searchStep({
    name: nameOf(variable),
    slot: task.scope.slot(variable),
    ...limitsOf(bounds, task.scope),
    needsWitness: task.exhaustive,
    next: advance.rest({ searched: [...progress.searched, variable] }),
  });
};
