// Variables that range over something other than events: the items of a list, the attackers, or nothing finite.

import type { Term, Variable } from "../../../core/term.ts";
import { showType } from "../../../core/type.ts";
import { itemsOf, type List, type Value } from "../../../core/value.ts";
import { isEnough } from "./events.ts";
import type { Goal } from "./goal.ts";
import type { Advance } from "./plan.ts";
import { compileTerm, isGround } from "./terms.ts";
import { comparisons, MAYBE, NO, UNKNOWN, type Vague } from "./truth.ts";
import { type Frame, nameOf, type Scope, type Step } from "./world.ts";

export interface Choice {
  /** Otherwise the goal remains, to be tested on each candidate. */
  readonly solves: boolean;
  step(advance: Advance): Step;
}

type Candidates = (frame: Frame) => Iterable<Vague>;

/** A finite set of candidates that holds every solution of the goal. */
export function chooseFrom(goal: Goal, scope: Scope, bound: ReadonlySet<string>): Choice | undefined {
  const choice = (pattern: Term, candidates: Candidates): Choice => ({
    solves: true,
    step: (advance) => eachOf(candidates, pattern, advance),
  });
  const fromList = (list: Term, derive: (items: Value[], frame: Frame) => Iterable<Vague>): Candidates => {
    const evaluate = compileTerm(list, scope);
    return (frame) => {
      const value = evaluate(frame);
      return value === undefined ? [] : value === UNKNOWN ? [UNKNOWN] : derive(itemsOf(value as List), frame);
    };
  };
  if (goal.kind === "not" && goal.goal.kind === "honest" && goal.goal.node.kind === "variable") {
    return choice(goal.goal.node, ({ world }) => world.history.attackers);
  }
  if (goal.kind !== "compare") return undefined;
  for (const [call, other] of [
    [goal.left, goal.right],
    [goal.right, goal.left],
  ] as const) {
    if (call.kind !== "builtin" || call.args.length !== 2) continue;
    const [first, second] = call.args as [Term, Term];
    if (call.name === "f_concat" && goal.operator === "==" && isGround(other, bound)) {
      const pair: Term = { kind: "tuple", items: call.args, type: { kind: "tuple", items: [call.type, call.type] } };
      return choice(pair, fromList(other, splits));
    }
    if (!isGround(first, bound) || isGround(second, bound)) continue;
    if (call.name === "f_item" && second.kind === "variable") {
      return {
        ...choice(
          second,
          fromList(first, (items) => items.map((_, at) => at + 1)),
        ),
        solves: false,
      };
    }
    if (call.name === "f_member" && other.kind === "literal") {
      const [absent, present] = [0, 1].map((result) =>
        call === goal.left
          ? comparisons[goal.operator](result, other.value)
          : comparisons[goal.operator](other.value, result),
      );
      if (absent === NO && present !== NO)
        return choice(
          second,
          fromList(first, (items) => new Set(items)),
        );
    }
  }
  return undefined;
}

function splits(items: Value[], { world }: Frame): Value[] {
  const { pool } = world.oracles;
  const at = (length: number) => pool.list([pool.list(items.slice(0, length)), pool.list(items.slice(length))]);
  return Array.from({ length: items.length + 1 }, (_, length) => at(length));
}

function eachOf(candidates: Candidates, pattern: Term, advance: Advance): Step {
  const match = advance.pattern(pattern);
  const next = advance.rest();
  return (frame, cap) => {
    let best = NO;
    for (const candidate of candidates(frame)) {
      const truth = match(candidate, frame);
      if (truth !== NO) best = Math.max(best, next(frame, Math.min(cap, truth)));
      if (isEnough(best, cap, advance.task.exhaustive)) break;
    }
    return best;
  };
}

/**
 * Nothing limits the variable. The rest may be decided whatever it is, or one of a few likely values may be a
 * solution. Failing both, the trace does not tell.
 */
export function unguardedStep(variable: Variable, advance: Advance): Step {
  const { kind } = variable.type;
  if (kind === "bool") return eachOf(() => [false, true], variable, advance);
  const cases = variable.type.kind === "variant" ? variable.type.cases : [];
  if (cases.length > 0 && cases.every(({ fields }) => fields.length === 0))
    return eachOf(() => cases.map(({ name }) => name), variable, advance);
  const { scope, exhaustive } = advance.task;
  const slot = scope.slot(variable);
  const doubt = `${nameOf(variable)} ranges over every ${showType(variable.type)}, and no atom or equation limits it`;
  advance.bound.add(variable.name);
  const next = advance.rest();
  return (frame, cap) => {
    const { world } = frame;
    frame.slots[slot] = world.unknown(doubt);
    let best = next(frame, cap);
    if (best !== MAYBE || cap === MAYBE) return best;
    if (kind === "node" && world.hasNoOtherNodes) best = NO;
    world.beginSearch();
    for (const likely of kind === "node"
      ? world.history.nodes
      : kind === "list"
        ? [null]
        : cases.filter(({ fields }) => fields.length === 0).map(({ name }) => name)) {
      if (world.fuel-- <= 0) {
        best = Math.max(best, MAYBE);
        break;
      }
      frame.slots[slot] = likely;
      best = Math.max(best, next(frame, cap));
      if (isEnough(best, cap, exhaustive)) break;
    }
    world.endSearch();
    if (best === MAYBE) world.doubt = doubt;
    return best;
  };
}
