// Makes a formula true or false in a draft. It is a guide, and the monitor is the judge: a quantifier is met by one
// instance, and the order of events is left to chance.
import type { Atom, Formula } from "../../core/formula.ts";
import type { Predicate } from "../../core/program.ts";
import type { Comparison, Term } from "../../core/term.ts";
import type { Frame } from "../solve/solver.ts";
import { argsOf, type Draft, rowsLike, rowsTried } from "./draft.ts";

export type WorldAtom = Formula & Exclude<Atom, { kind: "compare" | "predicate" }>;

/** Gives an atom about nodes, rows or events the truth that is asked for. */
export type AtomMaker = (atom: WorldAtom, frame: Frame, truth: boolean, next: () => boolean) => boolean;

const opposites: Readonly<Record<Comparison, Comparison>> = {
  "==": "!=",
  "!=": "==",
  "<": ">=",
  "<=": ">",
  ">": "<=",
  ">=": "<",
};
const deepestInduction = 4;

/** A rule's test has no atom but comparisons and calls, and needs no `makeAtom`. */
export function satisfy(
  draft: Draft,
  formula: Formula,
  frame: Frame,
  truth: boolean,
  next: () => boolean,
  makeAtom: AtomMaker = (_atom, _frame, _truth, goOn) => goOn(),
): boolean {
  const { bindings, solver, random, situation } = draft;
  const make = (part: Formula, scope: Frame, wanted: boolean, depth: number, then: () => boolean): boolean => {
    const inner = (each: Formula, value: boolean, goOn: () => boolean): boolean =>
      make(each, scope, value, depth, goOn);
    switch (part.kind) {
      case "constant":
        return part.value === wanted && then();
      case "not":
        return inner(part.body, !wanted, then);
      case "forall":
      case "exists":
        return inner(part.body, wanted, then);
      case "and":
      case "or":
      case "implies": {
        const left = (goOn: () => boolean): boolean =>
          inner(part.left, part.kind === "implies" ? !wanted : wanted, goOn);
        const right = (goOn: () => boolean): boolean => inner(part.right, wanted, goOn);
        if ((part.kind === "and") === wanted) return left(() => right(then));
        return bindings.first(random.some([left, right]), (side) => side(then));
      }
      case "iff":
        return bindings.first(random.some([true, false]), (value) =>
          inner(part.left, value, () => inner(part.right, value === wanted, then)),
        );
      case "compare": {
        const [left, right] = argsOf(draft, { args: [part.left, part.right] }, scope) as [Term, Term];
        return (
          solver.compare(wanted ? part.operator : opposites[part.operator], left, right) && solver.propagate() && then()
        );
      }
      case "predicate": {
        const called = situation.program.predicates.get(part.name) as Predicate;
        const args = argsOf(draft, part, scope);
        if (called.kind === "define") {
          const passed = new Map(called.parameters.map(({ name }, index) => [name, args[index] as Term]));
          return make(called.body, passed, wanted, depth, then);
        }
        if (!wanted || depth >= deepestInduction) return then();
        return bindings.first(random.some(called.cases), ({ premises, conclusion }) => {
          const own: Frame = new Map();
          const from = (index: number): boolean =>
            index === premises.length
              ? then()
              : make(premises[index] as Formula, own, true, depth + 1, () => from(index + 1));
          return bindings.unifyAll(argsOf(draft, { args: conclusion }, own), args) && solver.propagate() && from(0);
        });
      }
      case "derived":
      case "recv":
      case "send":
      case "verify":
      case "verifymac":
      case "present":
      case "holds":
      case "honest":
        return makeAtom(part, scope, wanted, then);
    }
  };
  return make(formula, frame, truth, 0, next);
}

/** Whether no rows that are there, or planned, meet what a `not` denies. */
export function keepsDenials(draft: Draft): boolean {
  const { bindings, solver } = draft;
  return draft.denials.every(({ body, frame }) => {
    const metFrom = (index: number): boolean => {
      const condition = body[index];
      const rest = (): boolean => solver.propagate() && metFrom(index + 1);
      switch (condition?.kind) {
        case undefined:
          return true;
        case "tuple": {
          const args = argsOf(draft, condition, frame);
          const rows = rowsLike(draft, { relation: condition.relation, args }).slice(0, rowsTried);
          return bindings.first(rows, (row) => bindings.unifyAll(row, args) && rest());
        }
        case "compare":
          return satisfy(draft, condition, frame, true, rest);
        case "test":
          return satisfy(draft, condition.formula, frame, true, rest);
      }
    };
    const mark = bindings.mark();
    const isMet = metFrom(0);
    bindings.undoTo(mark);
    return !isMet;
  });
}
