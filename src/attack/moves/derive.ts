// Makes a rule fire, or a tuple hold, in a draft. Each function calls `next` for the rest of the work, and tries
// another way if that fails.
import { operandsOf } from "../../core/formula.ts";
import { type BodyElement, type Rule, relationOf } from "../../core/program.ts";
import { matchedRow, picksARow, rulesDeriving } from "../../core/rule.ts";
import type { Term } from "../../core/term.ts";
import { counterexampleTo } from "../../run/monitor/evaluate/query.ts";
import type { Frame } from "../solve/solver.ts";
import { type Fact, hole, intTerm } from "../solve/terms.ts";
import { among, argsOf, type Draft, rowsLike, rowsTried } from "./draft.ts";
import { type AtomMaker, satisfy } from "./formulas.ts";
import { justify } from "./secrets.ts";

/** Satisfies the body at an honest node, but for the row of the element that is `given`, and notes the head as derived. */
export function fire(
  draft: Draft,
  rule: Rule,
  frame: Frame,
  given: BodyElement | undefined,
  depth: number,
  next: () => boolean,
): boolean {
  const { bindings, solver, situation } = draft;
  const location = solver.instantiate(rule.location, frame);
  const reads = rule.body.flatMap((element) => (element === given ? [] : (matchedRow(element) ?? [])));
  const facts = reads.map((read) => ({ relation: read.relation, args: argsOf(draft, read, frame) }));
  const tests = rule.body.filter((element) => element.kind === "test");
  const joinFrom = (index: number): boolean => {
    const rest = (): boolean => solver.propagate() && joinFrom(index + 1);
    const [fact, test] = [facts[index], tests[index - facts.length]];
    if (fact) return join(draft, fact, depth, rest);
    if (test) return satisfy(draft, test.formula, frame, true, rest);
    return bindings.push(draft.derived, headOf(draft, rule, frame)) && solver.propagate() && next();
  };
  if (!rule.body.every((element) => constrain(draft, element, frame)) || !solver.propagate()) return false;
  return among(draft, location, situation.honest, () => joinFrom(0));
}

/** What the element asks for that needs no choice. */
function constrain(draft: Draft, element: BodyElement, frame: Frame): boolean {
  const { bindings, solver } = draft;
  switch (element.kind) {
    case "compare":
      return solver.compare(
        element.operator,
        solver.instantiate(element.left, frame),
        solver.instantiate(element.right, frame),
      );
    case "lookup": {
      const args = [element.args[element.column] as Term, element.address];
      const contains = solver.instantiate({ kind: "builtin", name: "f_contains", args, type: { kind: "int" } }, frame);
      return bindings.unify(contains, intTerm(1));
    }
    case "absent":
      return bindings.push(draft.denials, { body: element.body, frame });
    case "tuple":
    case "removed":
    case "test":
    case "timer":
    case "neighbour":
      return true;
  }
}

/** A walk takes its row for the winner of a `min` or `max`, and knows nothing of other aggregates. */
function headOf(draft: Draft, { head, action }: Rule, frame: Frame): Fact {
  const args = argsOf(draft, head, frame);
  const { aggregate } = head;
  if (aggregate && !picksARow(aggregate)) {
    const column = relationOf(draft.situation.program, head.relation).columns[aggregate.column];
    if (column) args[aggregate.column] = hole(column.type);
  }
  return { relation: action === "insert" ? head.relation : "", args };
}

export function reuse(draft: Draft, fact: Fact, next: () => boolean): boolean {
  const { bindings, random } = draft;
  return bindings.first(
    random.some(rowsLike(draft, fact), rowsTried),
    (row) => bindings.unifyAll(row, fact.args) && next(),
  );
}

/** A tuple is a row that is there, or one that can be brought about. */
export function join(draft: Draft, fact: Fact, depth: number, next: () => boolean): boolean {
  const { bindings, random, situation } = draft;
  const { program, attacker, inventable } = situation;
  const { kind } = relationOf(program, fact.relation);
  if (kind !== "input" && depth >= draft.deepest) draft.wasTooDeep = true;
  const existing = (): boolean => reuse(draft, fact, next);
  const others = [
    ...(inventable.has(fact.relation) ? [() => invent(draft, fact, next)] : []),
    ...(attacker && kind === "message" ? [() => forge(draft, fact, next)] : []),
    ...(kind !== "input" && depth < draft.deepest ? [() => unfold(draft, fact, undefined, depth + 1, next)] : []),
  ];
  return bindings.first(
    random.chance(situation.style.thrift) ? [existing, ...random.some(others)] : [...random.some(others), existing],
    (way) => way(),
  );
}

/** Has some rule derive the fact, at `node` if that is given. */
export function unfold(draft: Draft, fact: Fact, node: Term | undefined, depth: number, next: () => boolean): boolean {
  const { bindings, solver, random, situation } = draft;
  return bindings.first(random.some(rulesDeriving(situation.program, fact.relation)), (rule) => {
    const frame: Frame = new Map();
    return (
      (node === undefined || bindings.unify(solver.instantiate(rule.location, frame), node)) &&
      bindings.unifyAll(headOf(draft, rule, frame).args, fact.args) &&
      fire(draft, rule, frame, undefined, depth, next)
    );
  });
}

export function forge(draft: Draft, fact: Fact, next: () => boolean): boolean {
  const { bindings, situation } = draft;
  const { attacker, program, style } = situation;
  const { sender } = relationOf(program, fact.relation);
  if (attacker === undefined) return false;
  if (sender !== undefined && !bindings.unify(fact.args[sender] as Term, attacker.node)) return false;
  const goOn = (): boolean => bindings.push(draft.messages, fact) && justify(draft, next);
  return among(
    draft,
    fact.args[0] as Term,
    attacker.reaches,
    style.isLawful ? () => allow(draft, fact, 0, goOn) : goOn,
  );
}

/** Keeps each assumption that starts from the receipt of such a message, as by sending in the attacker's own name. */
function allow(draft: Draft, fact: Fact, index: number, next: () => boolean): boolean {
  const assumption = draft.situation.assumptions[index];
  if (assumption === undefined) return next();
  const rest = (): boolean => allow(draft, fact, index + 1, next);
  const premises = counterexampleTo(assumption.formula).premises.flatMap((premise) => operandsOf("and", premise));
  const receipt = premises.find((premise) => premise.kind === "recv" && premise.relation === fact.relation);
  if (receipt?.kind !== "recv" || receipt.args.some(({ kind }) => kind !== "variable")) return rest();
  const frame: Frame = new Map();
  const atoms = plainly(draft);
  const makeAtom: AtomMaker = (atom, scope, truth, then) =>
    atom === receipt ? truth && then() : atoms(atom, scope, truth, then);
  return (
    draft.bindings.unifyAll(argsOf(draft, { args: [receipt.node, ...receipt.args] }, frame), [
      fact.args[0] as Term,
      ...fact.args,
    ]) && satisfy(draft, assumption.formula, frame, true, rest, makeAtom)
  );
}

/** Makes atoms true with the rows that are there and with new inputs, and has no rule fire for them. */
export function plainly(draft: Draft): AtomMaker {
  const { bindings, solver, situation } = draft;
  return (atom, frame, truth, next) => {
    switch (atom.kind) {
      case "honest":
        return among(draft, solver.instantiate(atom.node, frame), truth ? situation.honest : situation.attackers, next);
      case "verify":
      case "verifymac":
        return next();
      case "derived":
      case "recv":
      case "send":
      case "present":
      case "holds": {
        const { relation, args, span } = atom;
        if (!truth)
          return bindings.push(draft.denials, { body: [{ kind: "tuple", relation, args, span }], frame }) && next();
        const fact = { relation, args: argsOf(draft, atom, frame) };
        const goOn = (): boolean => solver.propagate() && next();
        const ways = [reuse, ...(situation.inventable.has(relation) ? [invent] : [])];
        return among(draft, fact.args[0] as Term, situation.nodes, () =>
          bindings.first(ways, (way) => way(draft, fact, goOn)),
        );
      }
    }
  };
}

export function invent(draft: Draft, fact: Fact, next: () => boolean): boolean {
  const { bindings, solver, random, situation } = draft;
  const [location, ...rest] = fact.args as [Term, ...Term[]];
  // A row that relates a node to itself is seldom what the protocol's author had in mind.
  if (situation.nodes.length > 1 && random.chance(rest.length === 1 ? 0.97 : 0.7)) {
    for (const other of rest)
      if (other.type.kind === "node" && bindings.equal(location, other) === undefined)
        solver.compare("!=", location, other);
  }
  const places = bindings.top(location).kind === "literal" ? situation.nodes : situation.honest;
  return bindings.push(draft.inputs, fact) && among(draft, location, places, next);
}
