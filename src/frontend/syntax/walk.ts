// The parts of a syntax tree's nodes, one level down and all the way.
import type { Expression, Premise, Proposition, Tuple } from "./tree.ts";

/** Those of an `if`'s test and a `match`'s patterns are among them. */
export function subexpressions(expression: Expression): readonly Expression[] {
  switch (expression.kind) {
    case "list":
    case "tuple":
      return expression.items;
    case "cons":
      return [expression.head, expression.tail];
    case "call":
      return expression.args;
    case "conditional":
      return [expression.test, expression.ifTrue, expression.ifFalse];
    case "if":
      return [...expressionsOfProposition(expression.test), expression.ifTrue, expression.ifFalse];
    case "match":
      return [expression.subject, ...expression.cases.flatMap(({ pattern, result }) => [pattern, result])];
    case "literal":
    case "name":
    case "wildcard":
      return [];
  }
}

/** The expressions and all that is inside them. */
export function expressionsIn(expressions: readonly Expression[]): Expression[] {
  const found = [...expressions];
  for (const part of found) for (const inner of subexpressions(part)) found.push(inner);
  return found;
}

function partsOf(proposition: Proposition): { inner?: readonly Proposition[]; own?: readonly Expression[] } {
  switch (proposition.kind) {
    case "constant":
      return {};
    case "not":
    case "forall":
    case "exists":
      return { inner: [proposition.body] };
    case "and":
    case "or":
    case "implies":
    case "iff":
      return { inner: [proposition.left, proposition.right] };
    case "compare":
      return { own: [proposition.left, proposition.right] };
    case "derived": {
      const { node, time } = proposition.stamp;
      return { own: [...proposition.tuple.args, ...(node ? [node] : []), time] };
    }
    case "present":
      return { own: proposition.tuple.args };
    case "holds":
      return { own: [...proposition.tuple.args, proposition.time] };
    case "recv":
    case "send":
      return { own: [proposition.node, ...proposition.tuple.args, proposition.time] };
    case "verify":
    case "verifymac":
      return { own: [...proposition.args, proposition.node, proposition.time] };
    case "predicate":
      return { own: proposition.args };
  }
}

export function propositionsIn(proposition: Proposition): Proposition[] {
  return [proposition, ...(partsOf(proposition).inner ?? []).flatMap(propositionsIn)];
}

/** The arguments of every atom. */
export function expressionsOfProposition(proposition: Proposition): Expression[] {
  return propositionsIn(proposition).flatMap((part) => partsOf(part).own ?? []);
}

/** The names that stand where a predicate may, also in the tests of `if`s. */
export function predicatesNamedIn(
  propositions: readonly Proposition[],
  expressions: readonly Expression[] = [],
): string[] {
  const inside = expressionsIn([...expressions, ...propositions.flatMap(expressionsOfProposition)]);
  const tests = inside.flatMap((part) => (part.kind === "if" ? [part.test] : []));
  return [...propositions, ...tests].flatMap(propositionsIn).flatMap((part) => {
    if (part.kind !== "predicate") return [];
    const negated = part.name.text === "not" ? expressionsIn(part.args) : [];
    return [part.name.text, ...negated.flatMap((arg) => (arg.kind === "call" || arg.kind === "name" ? arg.name : []))];
  });
}

interface PremiseParts {
  readonly inner?: readonly Premise[];
  readonly tuple?: Tuple;
  readonly location?: Expression | undefined;
  readonly own?: readonly Expression[];
}

function partsOfPremise(premise: Premise): PremiseParts {
  const variable = ({ text, span }: Tuple["relation"]): Expression => ({ kind: "name", name: text, span });
  switch (premise.kind) {
    case "tuple":
    case "removed":
      return { tuple: premise.tuple };
    case "lookup":
      return { tuple: premise.tuple, own: [premise.address] };
    case "compare":
      return { own: [premise.left, premise.right] };
    case "test":
      return { own: expressionsOfProposition(premise.formula) };
    case "not":
      return { inner: premise.body };
    case "or":
      return { inner: [...premise.left, ...premise.right] };
    case "timer":
      return { location: premise.location, own: premise.nonce ? [variable(premise.nonce)] : [] };
    case "neighbour":
      return { location: premise.location, own: [variable(premise.node)] };
  }
}

/** Those under `not` and `or` too. */
export function premisesIn(body: readonly Premise[]): Premise[] {
  return body.flatMap((premise) => [premise, ...premisesIn(partsOfPremise(premise).inner ?? [])]);
}

export function tuplesIn(body: readonly Premise[]): Tuple[] {
  return premisesIn(body).flatMap((premise) => partsOfPremise(premise).tuple ?? []);
}

/** What says at which node the body is. */
export function locationsIn(body: readonly Premise[]): Expression[] {
  return premisesIn(body).flatMap((premise) => {
    const { tuple, location } = partsOfPremise(premise);
    return tuple?.args[0] ?? location ?? [];
  });
}

/** Every expression of the premises, all the way down. */
export function expressionsOfBody(body: readonly Premise[]): Expression[] {
  return expressionsIn(
    premisesIn(body).flatMap((premise) => {
      const { tuple, location, own = [] } = partsOfPremise(premise);
      return [...(tuple?.args ?? []), ...(location ? [location] : []), ...own];
    }),
  );
}
