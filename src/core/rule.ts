// What the elements of a rule's body mean. The prover, the engine, the witness and the search all ask here.
import { formulasIn, termsOf } from "./formula.ts";
import { type Aggregate, type BodyElement, type Program, type Rule, relationOf } from "./program.ts";
import { patternVariables, type Term, type Variable, variablesOf } from "./term.ts";

/** The terms that the element matches or evaluates, in source order. Those under `not` hold its local variables too. */
export function termsOfElement(element: BodyElement): readonly Term[] {
  switch (element.kind) {
    case "tuple":
    case "removed":
      return element.args;
    case "lookup":
      return [element.address, ...element.args];
    case "compare":
      return [element.left, element.right];
    case "test":
      return formulasIn(element.formula).flatMap(termsOf);
    case "absent":
      return element.body.flatMap(termsOfElement);
    case "timer":
    case "neighbour":
      return [];
  }
}

/** The variables that the element shares with the rest of its rule, with repeats. */
export function variablesOfElement(element: BodyElement): Variable[] {
  const written = termsOfElement(element).flatMap(variablesOf);
  switch (element.kind) {
    case "tuple":
    case "removed":
    case "lookup":
    case "compare":
    case "test":
      return written;
    case "absent":
      return written.filter(({ name }) => !element.locals.some((local) => local.name === name));
    case "timer":
      return [element.nonce];
    case "neighbour":
      return [element.node];
  }
}

export function termsOfRule({ head, body }: Rule): Term[] {
  return [...head.args, ...body.flatMap(termsOfElement)];
}

/** A pattern that an element looks for in a relation. */
export interface Read {
  readonly relation: string;
  readonly args: readonly Term[];
  /** A `positive` read holds of a row that has been there. A `negative` one holds for want of a row. */
  readonly polarity: "positive" | "negative";
}

export function readsOf(element: BodyElement): readonly Read[] {
  switch (element.kind) {
    case "tuple":
    case "removed":
    case "lookup":
      return [{ relation: element.relation, args: element.args, polarity: "positive" }];
    case "absent":
      return element.body.flatMap(readsOf).map((read) => ({ ...read, polarity: "negative" }));
    case "compare":
    case "test":
    case "timer":
    case "neighbour":
      return [];
  }
}

/** The one row that the element matches when the rule fires, if it matches any. */
export function matchedRow(element: BodyElement): Read | undefined {
  return readsOf(element).find(({ polarity }) => polarity === "positive");
}

/** The relations on which the rule's results depend, with either polarity. */
export function relationsRead({ body }: Rule): string[] {
  return body.flatMap(readsOf).map(({ relation }) => relation);
}

/** Once all that it `needs` has a value, a body element gives one to all that it `gives`. */
export interface Flow {
  readonly needs: readonly Variable[];
  readonly gives: readonly Variable[];
}

/** Each way in which the element can bind variables. A mere test has none. */
export function flowsOf(element: BodyElement): readonly Flow[] {
  switch (element.kind) {
    case "tuple":
    case "removed":
      return [matching(element.args)];
    case "lookup":
      return [matching(element.args, [element.address])];
    case "compare": {
      const { operator, left, right } = element;
      return operator === "==" ? [matching([left], [right]), matching([right], [left])] : [];
    }
    case "test":
    case "absent":
      return [];
    case "timer":
      return [{ needs: [], gives: [element.nonce] }];
    case "neighbour":
      return [{ needs: [], gives: [element.node] }];
  }
}

function matching(patterns: readonly Term[], against: readonly Term[] = []): Flow {
  const gives = patterns.flatMap(patternVariables);
  const own = new Set(gives.map(({ name }) => name));
  const inCalls = patterns.flatMap(variablesOf).filter(({ name }) => !own.has(name));
  return { needs: [...against.flatMap(variablesOf), ...inCalls], gives };
}

/** By name: the variables that some order of `body` binds, starting from `given`, and those that wait for another. */
export function bindings(
  given: readonly Variable[],
  body: readonly BodyElement[],
): { bound: Set<string>; waiting: Set<string> } {
  const bound = new Set(given.map(({ name }) => name));
  let flows = body.flatMap(flowsOf);
  for (let before = -1; flows.length !== before; ) {
    before = flows.length;
    flows = flows.filter(({ needs, gives }) => {
      if (!needs.every(({ name }) => bound.has(name))) return true;
      for (const { name } of gives) bound.add(name);
      return false;
    });
  }
  return { bound, waiting: new Set(flows.flatMap(({ gives }) => gives.map(({ name }) => name))) };
}

/** Whether the element is something that happens, and not something that a table holds. */
export function isTrigger(program: Program, element: BodyElement): boolean {
  switch (element.kind) {
    case "timer":
    case "removed":
      return true;
    case "tuple":
      return relationOf(program, element.relation).storage.kind === "event";
    case "lookup":
    case "compare":
    case "test":
    case "absent":
    case "neighbour":
      return false;
  }
}

/** The event, timer or `removed` tuple that alone fires the rule. */
export function triggerOf(program: Program, rule: Rule): BodyElement | undefined {
  return rule.body.find((element) => isTrigger(program, element));
}

/** Whether the rule's results go when its body no longer holds. */
export function isMaintained(program: Program, rule: Rule): boolean {
  if (rule.action === "delete" || triggerOf(program, rule) !== undefined) return false;
  if (rule.head.aggregate !== undefined) return true;
  const rows = [rule.head, ...rule.body.flatMap((element) => matchedRow(element) ?? [])];
  return rows.every(({ relation }) => relationOf(program, relation).storage.kind === "hard");
}

/** Whether all that the element reads is fixed from the start, so that a `not` of it holds at every time. */
export function isOverStaticInputs(program: Program, element: BodyElement): boolean {
  return readsOf(element).every(({ relation }) => relationOf(program, relation).static);
}

/** `min` and `max` yield one row of the body. The other aggregates make a new value. */
export function picksARow({ operator }: Aggregate): boolean {
  return operator === "min" || operator === "max";
}

/** The columns that form an aggregate's group. Those after a `min` or `max` come from the winner instead. */
export function groupColumns(aggregate: Aggregate, arity: number): number[] {
  const columns = Array.from({ length: picksARow(aggregate) ? aggregate.column : arity }, (_, index) => index);
  return columns.filter((index) => index !== aggregate.column);
}

/** Whether the head may be at another node than the body. */
export function isRemote({
  head: {
    args: [location],
  },
  location: here,
}: Rule): boolean {
  return location?.kind !== "variable" || location.name !== here.name;
}

/** The rules that insert into the relation. */
export function rulesDeriving({ rules }: Program, relation: string): Rule[] {
  return rules.filter(({ head, action }) => head.relation === relation && action === "insert");
}
