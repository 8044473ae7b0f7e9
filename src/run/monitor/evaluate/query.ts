// The evaluator's one entry: find values under which some formulas hold and another fails.

import type { Formula } from "../../../core/formula.ts";
import type { Variable } from "../../../core/term.ts";
import type { Value } from "../../../core/value.ts";
import { type Topic, topicOf } from "../history.ts";
import { conjunctsOf, goalOf } from "./goal.ts";
import { type Progress, plan, starting } from "./plan.ts";
import { compileTerm } from "./terms.ts";
import { isExact, keyOf, MAYBE, type Truth, UNKNOWN, type Vague, YES } from "./truth.ts";
import { Frame, type Library, Scope, type Step, type World } from "./world.ts";

/** A variable that is missing may have any value. */
export type Bindings = ReadonlyMap<string, Value>;

export interface Question {
  /** Bound by the caller. */
  readonly given: readonly Variable[];
  readonly wanted: readonly Variable[];
  readonly premises: readonly Formula[];
  readonly conclusion?: Formula;
}

/** Valid only while its listener runs. */
export interface Solution {
  /** The same for solutions that differ only in the integers that were searched for, such as the time. */
  key(): string;
  bindings(): Bindings;
  /** The times that were searched for. */
  times(): number[];
  /** The events on which it rests, each as its node and row. The others show the conclusion false. */
  events(): { readonly topic: Topic; readonly columns: readonly Value[]; readonly isPremise: boolean }[];
}

export interface Outcome {
  /** Whether there is a solution. */
  readonly truth: Truth;
  /** How often the premises were met. */
  readonly instances: number;
  readonly doubt: string | undefined;
}

export type Query = (world: World, given: Bindings, listener: (solution: Solution) => void) => Outcome;

class QueryFrame extends Frame {
  listener: (solution: Solution) => void = () => {};
  instances = 0;
  /** A search meets the premises many times for one instance. */
  counted = false;
  doubt: string | undefined = undefined;
}

/** Reads `forall X, A -> forall Y, B -> C` as the question whether `A` and `B` can hold while `C` fails. */
export function counterexampleTo(formula: Formula, given: readonly Variable[] = []): Required<Question> {
  const wanted: Variable[] = [];
  const premises: Formula[] = [];
  for (let rest = formula; ; ) {
    if (rest.kind === "forall") {
      wanted.push(...rest.variables);
      rest = rest.body;
    } else if (rest.kind === "implies") {
      premises.push(rest.left);
      rest = rest.right;
    } else return { given, wanted, premises, conclusion: rest };
  }
}

export function compileQuery({ given, wanted, premises, conclusion }: Question, library: Library): Query {
  const scope = new Scope(library);
  const slots = given.map((variable) => scope.slot(variable));
  const start = starting(
    premises.map((premise) => goalOf(premise, true, scope)),
    given.map(({ name }) => name),
  );
  const later = conclusion === undefined ? [] : conjunctsOf(goalOf(conclusion, false, scope));
  const step = plan(
    {
      scope,
      awaitsFuture: false,
      exhaustive: true,
      onInstance(frame) {
        (frame as QueryFrame).counted = false;
      },
      between(frame) {
        if (!(frame as QueryFrame).counted) (frame as QueryFrame).instances++;
        (frame as QueryFrame).counted = true;
      },
      finish: (progress) => finishing(progress, wanted, scope),
    },
    { ...start, later },
  );
  return (world, values, listener) => {
    const frame = new QueryFrame(world, scope.size);
    frame.listener = listener;
    for (const [at, { name }] of given.entries()) {
      frame.slots[slots[at] as number] = values.has(name) ? (values.get(name) as Value) : UNKNOWN;
    }
    world.doubt = undefined;
    const truth = step(frame, YES);
    return { truth, instances: frame.instances, doubt: frame.doubt ?? world.doubt };
  };
}

function finishing({ bound, atoms, searched, early = 0 }: Progress, wanted: readonly Variable[], scope: Scope): Step {
  const found = wanted.filter(({ name }) => bound.has(name));
  const identifying = found.filter(
    (variable) => variable.type.kind !== "time" || !searched.some(({ name }) => name === variable.name),
  );
  const times = [...found, ...searched].filter(({ type }) => type.kind === "time");
  const events = atoms.map((atom, at) => ({
    isPremise: at < early,
    topic: topicOf(scope.library.program, atom),
    columns: [atom.node, ...atom.args].map((term) => compileTerm(term, scope)),
  }));
  return (frame, cap) => {
    const { world } = frame;
    const query = frame as QueryFrame;
    if (cap === MAYBE) {
      if (world.ranges === 0) query.doubt ??= world.doubt;
      return MAYBE;
    }
    const read = (variable: Variable) => frame.slots[scope.slot(variable)] as Vague;
    query.listener({
      key: () => keyOf(identifying.map(read)),
      bindings: () => new Map(found.flatMap((each) => (isExact(read(each)) ? [[each.name, read(each) as Value]] : []))),
      times: () => times.map(read).filter((time) => typeof time === "number"),
      events: () =>
        events.map(({ columns, ...event }) => ({ ...event, columns: columns.map((column) => column(frame) as Value) })),
    });
    return YES;
  };
}
