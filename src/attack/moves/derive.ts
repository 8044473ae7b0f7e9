// Makes a rule fire, or a tuple hold, in a draft. Each function calls `next` for the rest of the work, and tries
// another way if that fails.
import { type BodyElement, type Rule, relationOf } from "../../core/program.ts";
import type { Term } from "../../core/term.ts";
import type { Frame } from "../solve/solver.ts";
import { type Fact, hole, intTerm } from "../solve/terms.ts";
import type { Draft } from "./draft.ts";

type Read = Extract<BodyElement, { args: unknown }>;

/** How many rules deep a missing row is traced back to its causes. */
const deepestUnfolding = 3;
const rowsTried = 24;

export function argsOf(draft: Draft, { args }: { readonly args: readonly Term[] }, frame: Frame): Term[] {
  return args.map((arg) => draft.solver.instantiate(arg, frame));
}

/** Satisfies the body at an honest node, but for the element that is `given`, and notes the head as derived. */
export function fire(
  draft: Draft,
  rule: Rule,
  frame: Frame,
  given: Read | undefined,
  depth: number,
  next: () => boolean,
): boolean {
  const { bindings, solver, situation } = draft;
  const location = solver.instantiate(rule.location, frame);
  const reads = rule.body.filter((element) => element !== given).filter(isRead);
  const facts = reads.map((element) => ({ relation: element.relation, args: argsOf(draft, element, frame) }));
  const joinFrom = (index: number): boolean => {
    const fact = facts[index];
    if (fact) return join(draft, fact, depth, () => solver.propagate() && joinFrom(index + 1));
    return bindings.push(draft.derived, headOf(draft, rule, frame)) && solver.propagate() && next();
  };
  if (!rule.body.every((element) => constrain(draft, element, frame)) || !solver.propagate()) return false;
  return among(draft, location, situation.honest, () => joinFrom(0));
}

function constrain(draft: Draft, element: BodyElement, frame: Frame): boolean {
  const { bindings, solver } = draft;
  if (element.kind === "compare") {
    return solver.compare(
      element.operator,
      solver.instantiate(element.left, frame),
      solver.instantiate(element.right, frame),
    );
  }
  if (element.kind !== "lookup") return true;
  const args = [element.args[element.column] as Term, element.address];
  return bindings.unify(
    solver.instantiate({ kind: "builtin", name: "f_contains", args, type: { kind: "int" } }, frame),
    intTerm(1),
  );
}

/** A walk takes its row for the winner of a `min` or `max`, and knows nothing of other aggregates. */
function headOf(draft: Draft, { head, action }: Rule, frame: Frame): Fact {
  const args = argsOf(draft, head, frame);
  const { aggregate } = head;
  if (aggregate && aggregate.operator !== "min" && aggregate.operator !== "max") {
    const column = relationOf(draft.situation.program, head.relation).columns[aggregate.column];
    if (column) args[aggregate.column] = hole(column.type);
  }
  return { relation: action === "insert" ? head.relation : "", args };
}

function among(draft: Draft, node: Term, nodes: readonly Term[], next: () => boolean): boolean {
  const { bindings, random, situation } = draft;
  const known = bindings.top(node);
  if (known.kind === "literal") return nodes.some((each) => bindings.equal(each, known)) && next();
  const { victim, focus } = situation.style;
  const favoured = random.chance(focus) ? nodes.filter((each) => bindings.equal(each, victim)) : [];
  return bindings.first(
    [...favoured, ...random.some(nodes, rowsTried)],
    (each) => bindings.unify(node, each) && next(),
  );
}

/** A tuple is a row that is there, or one that can be brought about. */
function join(draft: Draft, fact: Fact, depth: number, next: () => boolean): boolean {
  const { bindings, random, situation } = draft;
  const { program, attacker, inventable } = situation;
  const existing = (): boolean => {
    const location = bindings.top(fact.args[0] as Term);
    const stored = location.kind === "literal" ? situation.rows(fact.relation, location.value as string) : [];
    const planned = [...draft.derived, ...draft.inputs, ...draft.messages].filter(
      ({ relation }) => relation === fact.relation,
    );
    const fitting = [...planned.map(({ args }) => args), ...stored].filter((row) => bindings.mayUnify(row, fact.args));
    return bindings.first(random.some(fitting, rowsTried), (row) => bindings.unifyAll(row, fact.args) && next());
  };
  const others = [
    ...(inventable.has(fact.relation) ? [() => invent(draft, fact, next)] : []),
    ...(attacker && relationOf(program, fact.relation).kind === "message" ? [() => forge(draft, fact, next)] : []),
    ...(depth < deepestUnfolding ? [() => unfold(draft, fact, depth + 1, next)] : []),
  ];
  return bindings.first(
    random.chance(situation.style.thrift) ? [existing, ...random.some(others)] : [...random.some(others), existing],
    (way) => way(),
  );
}

function unfold(draft: Draft, fact: Fact, depth: number, next: () => boolean): boolean {
  const { bindings, random, situation } = draft;
  const makers = situation.program.rules.filter(
    ({ head, action }) => head.relation === fact.relation && action === "insert",
  );
  return bindings.first(random.some(makers), (rule) => {
    const frame: Frame = new Map();
    return (
      bindings.unifyAll(headOf(draft, rule, frame).args, fact.args) && fire(draft, rule, frame, undefined, depth, next)
    );
  });
}

export function forge(draft: Draft, fact: Fact, next: () => boolean): boolean {
  const { bindings, situation } = draft;
  return (
    bindings.push(draft.messages, fact) && among(draft, fact.args[0] as Term, situation.attacker?.reaches ?? [], next)
  );
}

export function invent(draft: Draft, fact: Fact, next: () => boolean): boolean {
  const { bindings, solver, random, situation } = draft;
  const [location, ...rest] = fact.args as [Term, ...Term[]];
  // A row that relates a node to itself is seldom what the protocol's author had in mind.
  if (random.chance(rest.length === 1 ? 0.97 : 0.7)) {
    for (const other of rest) if (other.type.kind === "node") solver.compare("!=", location, other);
  }
  return bindings.push(draft.inputs, fact) && among(draft, location, situation.honest, next);
}

export function isRead(element: BodyElement): element is Read {
  return "args" in element;
}
