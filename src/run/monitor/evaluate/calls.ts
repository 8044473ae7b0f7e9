// A call of an inductive predicate as a step, and the predicate's cases as plans.

import type { Predicate } from "../../../core/program.ts";
import type { Term, Variable } from "../../../core/term.ts";
import { countersOf } from "./counters.ts";
import { isEnough } from "./events.ts";
import { compare, type Goal, goalOf } from "./goal.ts";
import { type Mode, Solver } from "./inductive.ts";
import { type Advance, plan, starting } from "./plan.ts";
import { compileTerm, isGround } from "./terms.ts";
import { highOf, lowOf, MAYBE, NO, UNKNOWN, type Vague, YES } from "./truth.ts";
import { type Evaluator, Frame, type Library, Scope, type Step, type World } from "./world.ts";

type Inductive = Extract<Predicate, { kind: "inductive" }>;

const newSolver = (world: World) => new Solver(world);

export function compileCall({ name, args }: Extract<Goal, { kind: "predicate" }>, advance: Advance): Step {
  const { scope, awaitsFuture, exhaustive } = advance.task;
  const { library } = scope;
  const given = args.map((arg) => isGround(arg, advance.before.bound));
  const { site, mode } = solverFor(name, given, awaitsFuture, library);
  const sofar = solverFor(name, given, false, library);
  const inputs = args.map((arg, at): Evaluator => (given[at] ? compileTerm(arg, scope) : () => null));
  const matchers = mode.outputs.map((at) => advance.pattern(args[at] as Term));
  const next = advance.rest();
  // The solver copies what it keeps.
  const values: Vague[] = args.map(() => null);
  return (frame, cap) => {
    let limit = cap;
    for (let at = 0; at < inputs.length; at++) {
      const value = (inputs[at] as Evaluator)(frame);
      if (value === undefined) return NO;
      if (value === UNKNOWN) limit = MAYBE;
      values[at] = value;
    }
    const solver = frame.world.state(site, newSolver);
    if (matchers.length === 0) {
      // What is true without help from the future is true with it, and may be known already.
      const known =
        awaitsFuture && !solver.isSolving && frame.world.state(sofar.site, newSolver).test(sofar.mode, values) === YES;
      const truth = known ? YES : solver.test(mode, values);
      return truth === NO ? NO : next(frame, Math.min(limit, truth));
    }
    let best = NO;
    for (const answer of solver.answers(mode, values)) {
      let truth = Math.min(limit, answer.truth);
      for (const [at, match] of matchers.entries()) {
        if (truth !== NO) truth = Math.min(truth, match(answer.values[at] as Vague, frame));
      }
      if (truth !== NO) best = Math.max(best, next(frame, truth));
      if (isEnough(best, cap, exhaustive)) break;
    }
    return best;
  };
}

function solverFor(
  name: string,
  given: readonly boolean[],
  awaitsFuture: boolean,
  library: Library,
): { site: number; mode: Mode } {
  const site = library.site(`solver ${name} ${awaitsFuture}`);
  const predicate = library.program.predicates.get(name) as Inductive;
  return {
    site,
    mode: library.once(`mode ${site} ${given}`, () => modeOf(predicate, given, awaitsFuture, site, library)),
  };
}

function modeOf(
  predicate: Inductive,
  given: readonly boolean[],
  awaitsFuture: boolean,
  site: number,
  library: Library,
): Mode {
  const scope = new Scope(library, true);
  // The parameters take the first slots.
  const parameters = predicate.parameters.map(({ name, type }) => scope.fresh(type, name));
  const positions = parameters.map((_, at) => at);
  const kindAt = (at: number) => parameters[at]?.type.kind;
  const time = positions.find((at) => given[at] && kindAt(at) === "time");
  const keys = positions.filter((at) => given[at] && at !== time);
  keys.sort((a, b) => Number(kindAt(a) === "list") - Number(kindAt(b) === "list"));
  const outputs = positions.filter((at) => !given[at]);
  const counters = countersOf(
    predicate.name,
    predicate.cases,
    keys.filter((at) => kindAt(at) === "int"),
  );
  const finish: Step = (frame, cap) => {
    if (outputs.length === 0) return cap;
    frame.world.state(site, newSolver).answer(
      outputs.map((at) => frame.slots[at] as Vague),
      cap,
    );
    return NO; // So that the search goes on.
  };
  const planCase = ({ premises, conclusion }: Inductive["cases"][number]): Step => {
    const equations = conclusion.map((term, at) => compare(parameters[at] as Variable, "==", term));
    const goals = [...equations, ...premises.map((premise) => goalOf(premise, true, scope))];
    const bound = parameters.filter((_, at) => given[at]).map(({ name }) => name);
    return plan({ scope, awaitsFuture, exhaustive: false, finish: () => finish }, starting(goals, bound));
  };
  // The cases call this very mode, so they are planned once it exists.
  let cases: Step[] | undefined;
  const frameSite = library.site(`frame ${site} ${given}`);
  const newFrame = (world: World) => new Frame(world, scope.size);
  return {
    name: predicate.name,
    number: frameSite,
    keys,
    time,
    outputs,
    evaluate(world, args) {
      for (const { at, low, high } of counters)
        if (highOf(args[at] as Vague) < low || lowOf(args[at] as Vague) > high) return NO;
      cases ??= predicate.cases.map(planCase);
      const frame = world.state(frameSite, newFrame);
      for (let at = 0; at < args.length; at++) frame.slots[at] = args[at] as Vague;
      let best = NO;
      for (let at = 0; at < cases.length && best !== YES; at++) best = Math.max(best, (cases[at] as Step)(frame, YES));
      return best;
    },
  };
}
