import { createHash } from "node:crypto";
import type { BodyElement, Condition, Head, Rule } from "../../core/program.ts";
import type { Term, Variable } from "../../core/term.ts";
import { note } from "../../source/diagnostic.ts";
import { type Span, textOf } from "../../source/position.ts";
import { limits } from "../syntax/limits.ts";
import type { Expression, HeadTuple, Name, Premise, RuleClause, Timer, Tuple } from "../syntax/tree.ts";
import { locationsIn } from "../syntax/walk.ts";
import { alternativesOf } from "./alternatives.ts";
import { checkColumns, columnOf, relationFor } from "./columns.ts";
import { type Context, claimName } from "./context.ts";
import { checkTest, openScope } from "./formulas.ts";
import { constantNumber } from "./functions.ts";
import { listGuess, scalar, unknown } from "./inference.ts";
import { checkTriggers, isEvent, reportUnbound, settleKind } from "./rule-checks.ts";
import type { Scope } from "./scope.ts";
import { checkComparison, checkTerm, expect } from "./terms.ts";

export function checkRules(context: Context, clauses: readonly RuleClause[]): Rule[] {
  const labels = context.distinct(
    clauses.flatMap(({ label }) => (label ? [{ name: label }] : [])),
    "a rule",
  );
  const taken = new Map(labels.map(({ name }) => [name.text, 1]));
  return clauses.flatMap((clause) => {
    const name = clause.label?.text ?? claimName(nameFromText(clause), taken);
    const bodies = alternativesOf(context, clause);
    if (bodies.length > 1 && clause.head.aggregate) {
      const hint = "derive the rows of both sides in a relation of their own, and aggregate over that";
      context.reporter.error(
        "bad-aggregate",
        "an aggregate cannot range over an `or` that holds tuples or binds variables",
        clause.head.aggregate.span,
        { hint },
      );
    }
    return bodies.map((body, index) =>
      checkRule(context, { ...clause, body }, bodies.length === 1 ? name : claimName(`${name}_${index + 1}`, taken)),
    );
  });
}

/** Layout and comments do not count. Stored proofs are found by this name, so the recipe must never change. */
function nameFromText({ head, span }: RuleClause): string {
  const tokens = textOf(span).replace(/("[^"\\]*(?:\\.[^"\\]*)*")|\/\/.*|\/\*[\s\S]*?\*\/|\s+/g, "$1");
  return `${head.relation.text}_${createHash("sha256").update(tokens).digest("hex").slice(0, 6)}`;
}

function checkRule(context: Context, clause: RuleClause, name: string): Rule {
  const { action, span } = clause;
  context.reporter.within(clause.body.length, limits.bodyElements, "this body has too many elements", span);
  const scope = openScope(context, name, "rule");
  const before = context.reporter.complaints;
  const variables: Variable[] = [];
  scope.implicit = variables;
  scope.wildcards = variables;
  const location = locationOf(scope, clause);
  const positive = clause.body.map((premise) =>
    premise.kind === "not" ? undefined : checkPremise(scope, premise, location),
  );
  const hasSlip = context.reporter.complaints > before && clause.body.some(({ kind }) => kind === "test");
  scope.wildcards = undefined;
  const head = checkHead(scope, clause.head, locationsIn(clause.body).length === 0 ? location : undefined);
  // These come last, so that the variables that are still unknown are their own.
  const body = clause.body.map((premise, index) => positive[index] ?? checkPremise(scope, premise, location));
  const rule = { name, location, action, head, body, span };
  scope.close();
  if (!hasSlip) reportUnbound(scope, rule, variables);
  checkTriggers(context, rule, clause.head);
  settleKind(context, rule);
  return rule;
}

function locationOf(scope: Scope, { head, body }: RuleClause): Variable {
  const { reporter } = scope.context;
  const places = locationsIn(body);
  const first = places.find(({ kind }) => kind !== "wildcard") ?? places[0] ?? (head.args[0] as Expression);
  const slot = { guess: scalar("node", first.span) };
  if (first.kind === "wildcard") return scope.invent(first.span, slot);
  if (first.kind !== "name" || scope.context.isValue(first.name)) {
    const hint = "write a variable, and test it in the body";
    reporter.error("bad-location", "a rule runs at every node, so its location is a variable", first.span, { hint });
    return scope.invent(first.span, slot);
  }
  const other = places.find(
    (place) => place.kind !== "wildcard" && (place.kind !== "name" || place.name !== first.name),
  );
  if (other) {
    const notes = [note(`the body is at '${first.name}' here`, first.span)];
    const hint = "a node reads only its own tables: send the tuple with another rule, whose head is at the receiver";
    reporter.error("two-locations", "this body is at two locations", other.span, { notes, hint });
  }
  return scope.declare(first.name, first.span, slot);
}

/** The location of a body is known, so `@_` stands for it. */
function locate(scope: Scope, args: Term[], written: readonly Expression[], location: Variable): Term[] {
  if (written[0]?.kind !== "wildcard") return args;
  scope.wildcards?.splice(scope.wildcards.indexOf(args[0] as Variable), 1);
  return args.with(0, location);
}

function checkPremise(scope: Scope, premise: Premise, location: Variable): BodyElement {
  const { span } = premise;
  switch (premise.kind) {
    case "compare":
      return checkComparison(scope, premise, 0);
    case "test": {
      const formula = scope.nested({ pure: "in a test" }, () => checkTest(scope, premise.formula, 0));
      scope.tests.push(formula);
      return { kind: "test", formula, span };
    }
    case "not": {
      const locals: Variable[] = [];
      const body = scope.nested({ implicit: locals, wildcards: locals, pure: "under not" }, () =>
        premise.body.flatMap((inner) => checkDenied(scope, inner, location)),
      );
      return { kind: "absent", body, locals, span };
    }
    case "or":
      throw new Error("an `or` was left in a body");
    case "timer":
      return { ...checkTimer(scope, premise, span), span };
    case "neighbour":
      return { kind: "neighbour", node: boundBy(scope, premise.node, "node"), span };
    case "tuple":
      return { kind: "tuple", ...checkRow(scope, premise.tuple, location), span };
    case "removed":
      needTable(scope, premise.tuple, "removed", span);
      return { kind: "removed", ...checkRow(scope, premise.tuple, location), span };
    case "lookup": {
      needTable(scope, premise.tuple, "lookup", span);
      const row = checkRow(scope, premise.tuple, location);
      const address = checkTerm(
        scope,
        premise.address,
        { guess: scalar("ip", span), role: "the address of a lookup" },
        1,
      );
      // The column is found once the types are known.
      return { kind: "lookup", address, ...row, column: -1, span };
    }
  }
}

function checkRow(scope: Scope, tuple: Tuple, location: Variable): { relation: string; args: Term[] } {
  return { relation: tuple.relation.text, args: locate(scope, checkColumns(scope, tuple, 0), tuple.args, location) };
}

function needTable({ context }: Scope, { relation: { text } }: Tuple, use: string, span: Span): void {
  if (!isEvent(context, text)) return;
  context.reporter.error("not-a-table", `'${text}' is an event, and is not kept`, span, {
    hint: `${use} needs a table`,
  });
}

function checkDenied(scope: Scope, premise: Premise, location: Variable): Condition[] {
  if (premise.kind === "tuple") needTable(scope, premise.tuple, "not", premise.span);
  const element = checkPremise(scope, premise, location);
  if (element.kind === "tuple" || element.kind === "compare" || element.kind === "test") return [element];
  const hint = "derive what the inner one says in a relation of its own, and use that here";
  scope.context.reporter.error(
    "nested-negation",
    "this `not` holds a tuple or a new variable, so it cannot stand under another",
    premise.span,
    { hint },
  );
  return [];
}

function boundBy(scope: Scope, { text, span }: Name, type: "node" | "int"): Variable {
  const written: Expression = text === "_" ? { kind: "wildcard", span } : { kind: "name", name: text, span };
  const term = checkTerm(scope, written, { guess: scalar(type, span) }, 1);
  if (term.kind === "variable") return term;
  scope.context.reporter.error("not-a-variable", `'${text}' is a constant, but a variable is expected here`, span);
  return scope.invent(span);
}

function checkTimer(scope: Scope, timer: Timer, span: Span): Omit<Extract<BodyElement, { kind: "timer" }>, "span"> {
  const number = (written: Expression | undefined, what: string): number | undefined =>
    written && constantNumber(scope.context, written, what, false);
  const count = number(timer.count, "a timer's count") ?? 0;
  const periodMs = constantNumber(scope.context, timer.period, "a timer's period", count === 0);
  const delayMs = number(timer.delay, "a timer's delay") ?? periodMs;
  const jitterMs = number(timer.jitter, "a timer's jitter") ?? 0;
  const nonce = boundBy(scope, timer.nonce ?? { text: "_", span }, "int");
  return { kind: "timer", nonce, periodMs, count, delayMs, jitterMs };
}

/** `location` is given when only the head says where the rule runs. */
function checkHead(scope: Scope, tuple: HeadTuple, location: Variable | undefined): Head {
  const { aggregate, span } = tuple;
  const entry = relationFor(scope.context, tuple);
  const args = tuple.args.map((arg, index) => {
    const column = columnOf(entry, index);
    if (index === 0 && location) return location;
    if (index !== aggregate?.column || aggregate.operator === "min" || aggregate.operator === "max") {
      return checkTerm(scope, arg, column, 1);
    }
    const item = aggregate.operator === "sum" ? scalar("int", aggregate.span) : unknown();
    const term = checkTerm(scope, arg, { guess: item }, 1);
    const result = aggregate.operator === "list" ? listGuess(item, aggregate.span) : scalar("int", aggregate.span);
    expect(scope, result, column, aggregate.span);
    return term;
  });
  if (aggregate === undefined) return { relation: tuple.relation.text, args, span };
  const { span: _, ...described } = aggregate;
  return { relation: tuple.relation.text, args, aggregate: described, span };
}
