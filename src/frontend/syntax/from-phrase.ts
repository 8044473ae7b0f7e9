// Reads a phrase as what its place asks for: a value, a tuple, an element of a body, or a formula.

import { InputError, refuse } from "../../source/diagnostic.ts";
import type { Span } from "../../source/position.ts";
import { limits } from "./limits.ts";
import type { Phrase } from "./phrase.ts";
import { overLimit } from "./problem.ts";
import type {
  AggregateOperator,
  ComparisonOperator,
  Expression,
  HeadTuple,
  Premise,
  Proposition,
  Stamp,
  Tuple,
} from "./tree.ts";

type Application = Extract<Phrase, { kind: "application" }>;

export const aggregateOperators: ReadonlyMap<string, AggregateOperator> = new Map(
  (["min", "max", "count", "sum", "list"] as const).flatMap((operator) => [
    [operator, operator] as const,
    [`a_${operator.toUpperCase()}`, operator] as const,
  ]),
);

const comparisons: Readonly<Record<string, ComparisonOperator>> = {
  "=": "==",
  ":=": "==",
  "==": "==",
  "!=": "!=",
  "<": "<",
  "<=": "<=",
  ">": ">",
  ">=": ">=",
};

const connectives: Readonly<Record<string, "and" | "or" | "implies" | "iff">> = {
  "/\\": "and",
  and: "and",
  "\\/": "or",
  or: "or",
  "->": "implies",
  "<->": "iff",
};

function checkDepth(depth: number, span: Span): void {
  if (depth > limits.depth) throw new InputError([overLimit("this is nested too deeply", limits.depth, span)]);
}

function isTuple(phrase: Phrase | undefined): boolean {
  return phrase?.kind === "application" && phrase.args.some(({ kind }) => kind === "located");
}

export function asExpression(phrase: Phrase, depth: number = 0): Expression {
  const { span } = phrase;
  checkDepth(depth, span);
  const inner = (part: Phrase): Expression => asExpression(part, depth + 1);
  switch (phrase.kind) {
    case "literal":
      return { kind: "literal", type: phrase.literal.type, value: phrase.literal.value, span } as Expression;
    case "word":
      return wordAsExpression(phrase.text, span);
    case "list":
      return { kind: "list", items: phrase.items.map(inner), span };
    case "group":
      if (phrase.items.length === 1) return { ...inner(phrase.items[0] as Phrase), span };
      return { kind: "tuple", items: phrase.items.map(inner), span };
    case "application":
      if (isTuple(phrase) || phrase.stamp) {
        const hint = "a time with arithmetic goes in brackets, as in p(@N)@(T - 1)";
        refuse(
          "syntax",
          `'${phrase.name.text}(...)' is not a value`,
          span,
          phrase.stamp ? hint : "a tuple stands by itself",
        );
      }
      return { kind: "call", name: phrase.name.text, args: phrase.args.map(inner), span };
    case "if": {
      const test = asProposition(phrase.test, depth + 1);
      return { kind: "if", test, ifTrue: inner(phrase.ifTrue), ifFalse: inner(phrase.ifFalse), span };
    }
    case "match": {
      const cases = phrase.cases.map(({ pattern, result }) => ({ pattern: inner(pattern), result: inner(result) }));
      return { kind: "match", subject: inner(phrase.subject), cases, span };
    }
    case "located":
      return refuse("syntax", "'@' cannot stand here", span, "it marks the first column of a tuple, and no other");
    case "aggregate":
      return refuse("syntax", "an aggregate cannot stand here", span, "it is a whole column of a rule's head");
    case "prefix":
      if (phrase.operator !== "-")
        refuse("syntax", `'${phrase.operator}' makes a formula, but a value is expected here`, span);
      return negated(inner(phrase.body), span);
    case "infix": {
      const { text } = phrase.operator;
      if (text in comparisons || text in connectives) {
        refuse("syntax", `'${text}' makes a condition, but a value is expected here`, phrase.operator.span);
      }
      const [left, right] = [inner(phrase.left), inner(phrase.right)];
      if (text === "::") return { kind: "cons", head: left, tail: right, span };
      return { kind: "call", name: text, args: [left, right], span };
    }
  }
}

function wordAsExpression(text: string, span: Span): Expression {
  if (text === "_") return { kind: "wildcard", span };
  if (text === "nil") return { kind: "list", items: [], span };
  if (text === "true" || text === "false") return { kind: "literal", type: "bool", value: text === "true", span };
  return { kind: "name", name: text, span };
}

function negated(body: Expression, span: Span): Expression {
  if (body.kind === "literal" && body.type === "int") return { ...body, value: -body.value || 0, span };
  if (body.kind === "literal" && body.type === "real") return { ...body, value: -body.value || 0, span };
  return { kind: "call", name: "-", args: [{ kind: "literal", type: "int", value: 0, span }, body], span };
}

/** Leaves any stamp to the caller. */
function tupleOf({ name, args, span }: Application): Tuple {
  const [first, ...rest] = args;
  if (first?.kind !== "located") {
    const hint = `the first column says which node holds the tuple, as in ${name.text}(@N, ...)`;
    return refuse("no-location", `the first column of '${name.text}' has no '@'`, first?.span ?? span, hint);
  }
  return { relation: name, args: [first.body, ...rest].map((arg) => asExpression(arg)), span };
}

function applicationOf(phrase: Phrase): Application {
  return phrase.kind === "application"
    ? phrase
    : refuse("syntax", "a tuple such as link(@N, M) is expected here", phrase.span);
}

export function asTuple(phrase: Phrase): Tuple {
  const application = applicationOf(phrase);
  if (application.stamp)
    refuse("syntax", "this tuple cannot have a time", application.stamp.span, "times belong in formulas");
  return tupleOf(application);
}

export function asHead(phrase: Phrase): HeadTuple {
  const application = applicationOf(phrase);
  const [first, second] = application.args.filter((arg) => arg.kind === "aggregate");
  if (first === undefined) return asTuple(application);
  if (second)
    refuse(
      "syntax",
      "a head has one aggregate at most",
      second.span,
      "two would come from different rows: use two rules",
    );
  const tuple = asTuple({ ...application, args: application.args.map((arg) => (arg === first ? first.body : arg)) });
  const operator = aggregateOperators.get(first.operator) as AggregateOperator;
  const column = application.args.indexOf(first);
  return { ...tuple, aggregate: { operator, column, yieldsWhenEmpty: false, span: first.span } };
}

/** The premises that must all hold. */
export function asPremises(phrase: Phrase, depth: number = 0): Premise[] {
  const { span } = phrase;
  checkDepth(depth, span);
  const inner = (part: Phrase): Premise[] => asPremises(part, depth + 1);
  if (phrase.kind === "group") {
    const premises = phrase.items.flatMap(inner);
    return premises.length === 1 ? [{ ...(premises[0] as Premise), span }] : premises;
  }
  if (phrase.kind === "application" && (isTuple(phrase) || phrase.stamp))
    return [{ kind: "tuple", tuple: asTuple(phrase), span }];
  if (phrase.kind === "application" && phrase.name.text === "not" && phrase.args.length > 0) {
    return [{ kind: "not", body: phrase.args.flatMap(inner), span }];
  }
  if (phrase.kind === "prefix" && isNegation(phrase.operator)) return [{ kind: "not", body: inner(phrase.body), span }];
  if (phrase.kind === "infix") {
    const { left, right } = phrase;
    const [connective, operator] = [connectives[phrase.operator.text], comparisons[phrase.operator.text]];
    if (operator) return [{ kind: "compare", operator, left: asExpression(left), right: asExpression(right), span }];
    if (connective === "and") return [...inner(left), ...inner(right)];
    if (connective === "or") return [{ kind: "or", left: inner(left), right: inner(right), span }];
    if (connective) return [{ kind: "test", formula: asProposition(phrase, depth), span }];
  }
  if (phrase.kind === "application" || phrase.kind === "word")
    return [{ kind: "test", formula: asProposition(phrase, depth), span }];
  const hint = "a body is tuples, comparisons and defines, joined by commas, `or` and `not`";
  return refuse("syntax", "this is neither a tuple nor a comparison", span, hint);
}

function isNegation(operator: string): boolean {
  return operator === "~" || operator === "not";
}

/** Whether the phrase cannot be a value. */
function isFormula(phrase: Phrase): boolean {
  if (phrase.kind === "group") return phrase.items.some(isFormula);
  if (phrase.kind === "application") return isTuple(phrase) || phrase.stamp !== undefined || isNegatedFormula(phrase);
  if (phrase.kind === "prefix") return phrase.operator !== "-";
  return phrase.kind === "infix" && (phrase.operator.text in comparisons || phrase.operator.text in connectives);
}

/** `not (p(X))` could also call a predicate named `not`, and is left for the analysis to decide. */
function isNegatedFormula({ name, args, stamp }: Application): boolean {
  return name.text === "not" && stamp === undefined && args.some(isFormula);
}

export function asStampedTuple(phrase: Phrase): { tuple: Tuple; stamp?: Stamp } {
  const application = applicationOf(phrase);
  return { tuple: tupleOf(application), stamp: application.stamp && stampOf(application.stamp) };
}

function stampOf(phrase: Phrase): Stamp {
  const [node, time, extra] = phrase.kind === "group" ? phrase.items : [];
  if (extra) refuse("syntax", "after '@' comes a time, or a node and a time", phrase.span, "write @T or @(I, T)");
  return node && time ? { node: asExpression(node), time: asExpression(time) } : { time: asExpression(phrase) };
}

export function asProposition(phrase: Phrase, depth: number = 0): Proposition {
  const { span } = phrase;
  checkDepth(depth, span);
  const inner = (part: Phrase): Proposition => asProposition(part, depth + 1);
  if (phrase.kind === "application") {
    if (!isNegatedFormula(phrase)) return atomOf(phrase);
    const body = phrase.args.map(inner).reduceRight((right, left) => ({ kind: "and", left, right, span }));
    return { kind: "not", body, span };
  }
  if (phrase.kind === "group" && phrase.items.length === 1) return inner(phrase.items[0] as Phrase);
  if (phrase.kind === "word") {
    if (phrase.text === "true" || phrase.text === "false")
      return { kind: "constant", value: phrase.text === "true", span };
    return { kind: "predicate", name: { text: phrase.text, span }, args: [], span };
  }
  if (phrase.kind === "prefix") {
    const { operator, binders } = phrase;
    if (isNegation(operator)) return { kind: "not", body: inner(phrase.body), span };
    if (operator === "forall" || operator === "exists")
      return { kind: operator, binders, body: inner(phrase.body), span };
  }
  if (phrase.kind === "infix") {
    const { operator: written, left, right } = phrase;
    const [connective, operator] = [connectives[written.text], comparisons[written.text]];
    if (connective) return { kind: connective, left: inner(left), right: inner(right), span };
    if (written.text === ":=") refuse("syntax", "':=' cannot stand in a formula", written.span, "write =");
    if (operator) return { kind: "compare", operator, left: asExpression(left), right: asExpression(right), span };
  }
  if (phrase.kind === "group")
    refuse("syntax", "a formula is expected here, not a tuple", span, "join formulas with /\\, not commas");
  asExpression(phrase, depth); // A stamp with arithmetic after it gets the better message here.
  return refuse(
    "syntax",
    "a formula is expected here, not a value",
    span,
    "compare the value with another, as in X = 1",
  );
}

function atomOf(application: Application): Proposition {
  const { name, args, span } = application;
  const stamp = application.stamp && stampOf(application.stamp);
  const kind = name.text;
  if (isTuple(application)) {
    const tuple = tupleOf(application);
    return stamp ? { kind: "derived", tuple, stamp, span } : { kind: "present", tuple, span };
  }
  const [node, tuple] = args;
  if (kind === "holds" && isTuple(node)) {
    if (tuple || !stamp || stamp.node)
      return refuse("syntax", "this is not the form of 'holds'", span, "write holds(p(@N, X))@T");
    return { kind, tuple: asTuple(node as Phrase), time: stamp.time, span };
  }
  if ((kind === "recv" || kind === "send") && (stamp || isTuple(tuple))) {
    if (!node || !tuple || args.length > 2 || !stamp || stamp.node) {
      return refuse("syntax", `this is not the form of '${kind}'`, span, `write ${kind}(I, p(@L, X))@T`);
    }
    return { kind, node: asExpression(node), tuple: asTuple(tuple), time: stamp.time, span };
  }
  const values = args.map((arg) => asExpression(arg));
  if (stamp === undefined) return { kind: "predicate", name, args: values, span };
  if (kind !== "verify" && kind !== "verifymac") {
    const hint = `a relation's first column has '@', as in ${kind}(@N)@T; a predicate takes no time after it`;
    return refuse("syntax", `'${kind}' has a time but no location`, span, hint);
  }
  if (!stamp.node || args.length !== 3) {
    return refuse("syntax", `this is not the form of '${kind}'`, span, `write ${kind}(Message, Seal, Key)@(I, T)`);
  }
  return { kind, args: values, node: stamp.node, time: stamp.time, span };
}
