import { createHash } from "node:crypto";
import type { BodyElement, Head, Rule } from "../../core/program.ts";
import type { Term, Variable } from "../../core/term.ts";
import { note } from "../../source/diagnostic.ts";
import { type Span, textOf } from "../../source/position.ts";
import { suggestion } from "../../source/suggest.ts";
import { limits } from "../syntax/limits.ts";
import type { Expression, HeadTuple, Name, Premise, RuleClause, Timer } from "../syntax/tree.ts";
import { bindings } from "./bindings.ts";
import { type Context, claimName, type RelationEntry } from "./context.ts";
import { constantNumber } from "./functions.ts";
import { listGuess, scalar, unknown } from "./inference.ts";
import { checkColumns, columnOf, relationFor } from "./relations.ts";
import { Scope } from "./scope.ts";
import { checkComparison, checkTerm, expect } from "./terms.ts";

export function checkRules(context: Context, clauses: readonly RuleClause[]): Rule[] {
  const labels = context.distinct(
    clauses.flatMap(({ label }) => (label ? [{ name: label }] : [])),
    "a rule",
  );
  const taken = new Map(labels.map(({ name }) => [name.text, 1]));
  return clauses.map((clause) =>
    checkRule(context, clause, clause.label?.text ?? claimName(nameFromText(clause), taken)),
  );
}

/** Layout and comments do not count. Stored proofs are found by this name, so the recipe must never change. */
function nameFromText({ head, span }: RuleClause): string {
  const tokens = textOf(span).replace(/("[^"\\]*(?:\\.[^"\\]*)*")|\/\/.*|\/\*[\s\S]*?\*\/|\s+/g, "$1");
  return `${head.relation.text}_${createHash("sha256").update(tokens).digest("hex").slice(0, 6)}`;
}

function checkRule(context: Context, clause: RuleClause, name: string): Rule {
  const { action, span } = clause;
  context.reporter.within(clause.body.length, limits.bodyElements, "this body has too many elements", span);
  const scope = new Scope(context, name, "rule");
  const variables: Variable[] = [];
  scope.implicit = variables;
  scope.wildcards = variables;
  const location = locationOf(scope, clause);
  const body = clause.body.map((premise) => checkPremise(scope, premise, location));
  scope.wildcards = undefined;
  const head = checkHead(scope, clause.head, clause.body.every((premise) => !placeOf(premise)) ? location : undefined);
  const rule = { name, location, action, head, body, span };
  reportUnbound(scope, rule, variables);
  checkTriggers(context, rule, clause.head);
  settleKind(context, rule);
  scope.close();
  return rule;
}

function placeOf(premise: Premise): Expression | undefined {
  if (premise.kind === "compare") return undefined;
  return "tuple" in premise ? premise.tuple.args[0] : premise.location;
}

function locationOf(scope: Scope, { head, body }: RuleClause): Variable {
  const { reporter, constants } = scope.context;
  const places = body.flatMap((premise) => placeOf(premise) ?? []);
  const first = places.find(({ kind }) => kind !== "wildcard") ?? places[0] ?? (head.args[0] as Expression);
  const slot = { guess: scalar("node", first.span) };
  if (first.kind === "wildcard") return scope.invent(first.span, slot);
  if (first.kind !== "name" || constants.has(first.name)) {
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
  if (premise.kind === "compare") return checkComparison(scope, premise, 0);
  if (premise.kind === "timer") return { ...checkTimer(scope, premise, span), span };
  if (premise.kind === "neighbour") return { kind: "neighbour", node: boundBy(scope, premise.node, "node"), span };
  const relation = premise.tuple.relation.text;
  const args = locate(scope, checkColumns(scope, premise.tuple, 0), premise.tuple.args, location);
  if (premise.kind !== "tuple" && isEvent(scope.context, relation)) {
    const hint = `${premise.kind} needs a table`;
    scope.context.reporter.error("not-a-table", `'${relation}' is an event, and is not kept`, span, { hint });
  }
  if (premise.kind !== "lookup") return { kind: premise.kind, relation, args, span };
  const address = checkTerm(scope, premise.address, { guess: scalar("ip", span), role: "the address of a lookup" }, 1);
  // The column is found once the types are known.
  return { kind: "lookup", address, relation, args, column: -1, span };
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

function reportUnbound(scope: Scope, { location, body }: Rule, variables: readonly Variable[]): void {
  const { bound, waiting } = bindings(location, body);
  const unbound = variables.filter((variable) => !bound.has(variable));
  const causes = unbound.filter((variable) => !waiting.has(variable));
  // With `X := Y` and neither bound, each waits for the other; the later is likelier to be the slip.
  for (const variable of causes.length > 0 ? causes : unbound.slice(-1)) {
    const name = scope.isAnonymous(variable) ? "_" : variable.name;
    const others = [...bound].filter((other) => !scope.isAnonymous(other)).map((other) => other.name);
    const close = suggestion(name, [...others, ...scope.context.constants.keys()]);
    const hint =
      close ?? "a variable gets its value from a tuple of the body, or from an equation whose other side has one";
    scope.context.reporter.error("unbound-variable", `nothing gives '${name}' a value`, scope.typingOf(variable).span, {
      hint,
    });
  }
}

function isEvent(context: Context, relation: string): boolean {
  return context.relations.get(relation)?.declaration?.storage.kind === "event";
}

function checkTriggers(context: Context, { body, head, location, action }: Rule, written: HeadTuple): void {
  const { reporter } = context;
  const [trigger, second] = body.filter((element) =>
    element.kind === "tuple"
      ? isEvent(context, element.relation)
      : element.kind === "timer" || element.kind === "removed",
  );
  if (trigger && second) {
    const hint = "two never happen at one moment: keep one of them in a table, with a rule of its own";
    const notes = [note("the first is here", trigger.span)];
    reporter.error("two-triggers", "a body has at most one event, timer or removed tuple", second.span, {
      notes,
      hint,
    });
  }
  if (action === "delete" && isEvent(context, head.relation)) {
    reporter.error("not-a-table", `'${head.relation}' is an event, and is not kept`, head.span, {
      hint: "delete needs a table",
    });
  }
  const span = written.aggregate?.span;
  if (span && action === "delete")
    reporter.error("bad-aggregate", "a rule that deletes cannot have an aggregate", span);
  else if (span && !trigger && head.args[0] !== location) {
    const hint = `aggregate at '${location.name}', and send the result with another rule`;
    reporter.error("bad-aggregate", "an aggregate's head is at its body's location", head.span, { hint });
  }
}

function settleKind({ relations, reporter }: Context, { head, location, action }: Rule): void {
  const entry = relations.get(head.relation) as RelationEntry;
  const role = entry.declaration?.role;
  const remote = head.args[0] !== location;
  entry.derived ||= action === "insert";
  if (role === undefined) {
    if (remote) entry.kind = "message";
    else if (action === "insert" && entry.kind === "input") entry.kind = "derived";
    return;
  }
  const wrong = (message: string, hint: string): void =>
    reporter.error("wrong-kind", message, head.span, { hint, notes: [note("it is declared here", entry.span)] });
  if (role === "input" && action === "insert") {
    wrong(`'${entry.name}' is an input, so no rule can derive it`, `declare it as ${remote ? "a message" : "derived"}`);
  } else if (role !== "message" && remote) {
    wrong(
      `'${entry.name}' is not a message, but this head is at another node`,
      "a node takes only messages from the network: declare it as one",
    );
  }
}
