// Finds a message that goes far. It starts as nothing but holes, and follows a random chain of the rules that would
// handle it, from node to node. Each rule's patterns, tests and checks fill some holes, and its other tuples are
// joined with the rows that the node really has. What comes out passes all of those rules.
//
// Started from an input in place of a message, the same walk makes up inputs that set the protocol going.
import { type BodyElement, type Rule, relationOf } from "../../core/program.ts";
import { matchedRow, relationsRead } from "../../core/rule.ts";
import type { Frame } from "../solve/solver.ts";
import { type Fact, hole } from "../solve/terms.ts";
import { complete } from "./complete.ts";
import { fire, forge, invent } from "./derive.ts";
import { argsOf, type Draft } from "./draft.ts";
import { justify } from "./secrets.ts";

/** How many rules a walk follows. */
const longestWalk = 16;
const stepsPerRule = 60;
const stepsToComplete = 150;

/** Whether it found anything. The draft's messages and inputs then have no holes left. */
export function walkFrom(draft: Draft, relation: string): boolean {
  const { bindings, random, situation } = draft;
  const { program } = situation;
  const { columns, kind } = relationOf(program, relation);
  let fact: Fact = { relation, args: columns.map(({ type }) => hole(type)) };
  if (
    !bindings.attempt(() =>
      kind === "message" && situation.attacker ? forge(draft, fact, () => true) : invent(draft, fact, () => true),
    )
  )
    return false;

  const marks = [bindings.mark()];
  const length = random.chance(0.75) ? longestWalk : random.between(0, 4);
  while (marks.length <= length) {
    bindings.deadline = bindings.steps + stepsPerRule;
    if (!follow(draft, fact)) break;
    fact = draft.derived.at(-1) as Fact;
    if (random.chance(situation.style.curiosity)) divert(draft, fact);
    marks.push(bindings.mark());
  }
  // What no rule takes up is seldom worth a move.
  if (length > 0 && marks.length === 1 && random.chance(0.8)) return false;
  // The later rules may ask for more than can be had: then what passes the earlier ones will do.
  return marks.reverse().some((mark, index) => {
    if (index > 3 && (index & (index - 1)) !== 0) return false;
    bindings.undoTo(mark);
    bindings.deadline = bindings.steps + stepsToComplete;
    return bindings.attempt(() => complete(draft));
  });
}

/** A message whose receiver is still open may come to the attacker, who then has its seals for later moves. */
function divert(draft: Draft, { args: [receiver] }: Fact): void {
  const { bindings, solver, random, situation } = draft;
  const listener = random.pick(situation.attackers);
  if (receiver && listener) bindings.attempt(() => bindings.unify(receiver, listener) && solver.propagate());
}

/** The rule, and what it would be with each `not` turned round: a row that is denied matters where the rest holds. */
function readings(rule: Rule): { rule: Rule; elements: readonly BodyElement[] }[] {
  const turned = rule.body.flatMap((element, index) =>
    element.kind === "absent"
      ? [{ rule: { ...rule, body: rule.body.toSpliced(index, 1, ...element.body) }, elements: element.body }]
      : [],
  );
  return [{ rule, elements: rule.body }, ...turned];
}

function follow(draft: Draft, fact: Fact): boolean {
  const { bindings, random, situation } = draft;
  const readers = situation.program.rules
    .filter((rule) => relationsRead(rule).includes(fact.relation))
    .flatMap(readings)
    .flatMap(({ rule, elements }) =>
      elements.flatMap((element) => {
        const read = matchedRow(element);
        return read?.relation === fact.relation ? [{ rule, element, read }] : [];
      }),
    );
  return bindings.first(random.some(readers), ({ rule, element, read }) => {
    const frame: Frame = new Map();
    return (
      bindings.unifyAll(argsOf(draft, read, frame), fact.args) &&
      fire(draft, rule, frame, element, 0, () => justify(draft, () => true))
    );
  });
}
