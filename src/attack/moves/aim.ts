// Works back from what should come about, through the rules that could derive it, to messages and inputs.
import type { Formula } from "../../core/formula.ts";
import { type Rule, relationOf } from "../../core/program.ts";
import type { Term } from "../../core/term.ts";
import type { Frame } from "../solve/solver.ts";
import { complete } from "./complete.ts";
import { fire, join, plainly, unfold } from "./derive.ts";
import { among, argsOf, type Draft } from "./draft.ts";
import { type AtomMaker, satisfy } from "./formulas.ts";
import { justify } from "./secrets.ts";

/** A bad early choice can waste any number of steps, so several short tries do better than a long one. */
const tries = [
  { deepest: 3, steps: 60 },
  { deepest: 6, steps: 150 },
  { deepest: 10, steps: 250 },
];

function tryTo(draft: Draft, start: (finish: () => boolean) => boolean): boolean {
  const { bindings } = draft;
  const finish = (): boolean =>
    draft.inputs.length + draft.messages.length > 0 && justify(draft, () => complete(draft));
  for (const { deepest, steps } of tries) {
    [draft.deepest, draft.wasTooDeep] = [deepest, false];
    bindings.deadline = bindings.steps + steps;
    if (bindings.attempt(() => start(finish))) return true;
    if (!draft.wasTooDeep && bindings.steps < bindings.deadline) break;
  }
  return false;
}

export function aimAtRule(draft: Draft, rule: Rule): boolean {
  return tryTo(draft, (finish) => fire(draft, rule, new Map(), undefined, 0, finish));
}

/** What the goal denies may yet be made false by a later withdrawal, so some moves pay it no heed. */
export function aimAtGoal(draft: Draft, goal: Formula): boolean {
  const atoms = byAnyMeans(draft);
  const heedless: AtomMaker = (atom, frame, truth, next) =>
    truth || atom.kind === "honest" ? atoms(atom, frame, truth, next) : next();
  const makeAtom = draft.random.chance(0.6) ? atoms : heedless;
  return tryTo(draft, (finish) => satisfy(draft, goal, new Map(), true, finish, makeAtom));
}

/** Makes the formula true with inputs alone. */
export function supply(draft: Draft, formula: Formula, frame: Frame): boolean {
  return tryTo(draft, (finish) => satisfy(draft, formula, frame, true, finish, plainly(draft)));
}

function byAnyMeans(draft: Draft): AtomMaker {
  const { bindings, solver, situation } = draft;
  const otherwise = plainly(draft);
  return (atom, frame, truth, next) => {
    if (!truth || atom.kind === "honest") return otherwise(atom, frame, truth, next);
    const goOn = (): boolean => solver.propagate() && next();
    const held = (relation: string): boolean => {
      const args = argsOf(draft, atom, frame);
      return among(draft, args[0] as Term, situation.honest, () => join(draft, { relation, args }, 0, goOn));
    };
    switch (atom.kind) {
      case "verify":
      case "verifymac":
        return next();
      case "present":
      case "holds":
      case "recv":
        return held(atom.relation);
      case "derived":
      case "send": {
        const { relation } = atom;
        const [node, args] = [solver.instantiate(atom.node, frame), argsOf(draft, atom, frame)];
        if (relationOf(situation.program, relation).kind === "message")
          return unfold(draft, { relation, args }, node, 1, goOn);
        return bindings.unify(node, args[0] as Term) && held(relation);
      }
    }
  };
}
