import { warning } from "../../source/diagnostic.ts";
import type { Span } from "../../source/position.ts";
import type { Expression, HeadTuple, RuleClause } from "../syntax/tree.ts";
import { subexpressions } from "../syntax/walk.ts";
import { singleton } from "./arithmetic.ts";
import {
  type Assignment,
  type Atom,
  countsRows,
  type Expr,
  type Interval,
  isTimer,
  type LocatedRule,
  locationOf,
  nameOf,
  type Variable,
} from "./ast.ts";
import { conjuncts, lowerTest, lowerValue } from "./expressions.ts";
import { mayBeVoid } from "./functions.ts";
import { locationFirst, positionOf, type Relation } from "./schema.ts";
import { call, integerTerm, learn, literal, Scope, type Typed, type Typing } from "./scope.ts";
import { type Column, fitsIn, isList, join, type Shape, sameShape, showShape } from "./shape.ts";

export interface LoweredRule {
  readonly clause: RuleClause;
  readonly scope: Scope;
  /** Its count or list goes to a column of a wider type, which takes a second rule. */
  readonly needsRelay: boolean;
}

/** Lowers a rule with the types known so far, and widens them by what the rule does. */
export function lowerRule(rule: LocatedRule, typing: Typing): LoweredRule {
  const scope = new Scope(typing);
  const place = locationOf(rule.atoms[0] as Atom) as Variable;
  const here: Typed = { term: scope.fresh(place.name, place.span), shape: "node" };
  scope.bindings.set(place.name, here).set("here", here);
  let fromTrigger = new Set<string>();
  for (const [index, atom] of rule.atoms.entries()) {
    if (isTimer(atom)) lowerTimer(scope, atom, here.term);
    else lowerAtom(scope, rule, atom, here.term);
    if (index === 0) fromTrigger = new Set([...scope.bindings.values()].flatMap(({ term }) => namesIn(term)));
  }
  for (const assignment of rule.assignments) assign(scope, assignment, rule);
  for (const test of rule.tests.flatMap(conjuncts)) {
    const { operator, left, right, span } = lowerTest(scope, test);
    scope.body.push({ kind: "compare", operator, left, right, span });
    if (test.kind === "interval" && !countsRows(rule.head)) narrowToRing(scope, test);
  }
  const { head, needsRelay } = lowerHead(scope, rule, here.term);
  const loose = head.args.find(
    (arg, column) => column !== head.aggregate?.column && namesIn(arg).some((name) => !fromTrigger.has(name)),
  );
  if (countsRows(rule.head) && loose !== undefined) {
    scope.fail("bad-aggregate", "a_COUNT and a_LIST do not group, so this column must come from the event", loose.span);
  }
  const action = rule.deletes === undefined ? "insert" : "delete";
  return {
    clause: { kind: "rule", label: rule.label, action, head, body: scope.body, span: rule.span },
    scope,
    needsRelay,
  };
}

/** A value that has passed a test on the ring is an identifier, whatever else its column holds. */
function narrowToRing(scope: Scope, { point, start, end }: Interval): void {
  const name = nameOf(point);
  const value = scope.bindings.get(name ?? "");
  const isOnRing = [start, end].some((bound) => scope.bindings.get(nameOf(bound) ?? "")?.shape === "id");
  if (name && value && isOnRing) scope.bindings.set(name, { term: scope.coerce(value, "id"), shape: "id" });
}

function namesIn(term: Expression): string[] {
  return term.kind === "name" ? [term.name] : subexpressions(term).flatMap(namesIn);
}

function relationOf(scope: Scope, atom: Atom): Relation {
  return scope.typing.relations.get(atom.name.text) as Relation;
}

function lowerTimer(scope: Scope, { args, span }: Atom, location: Expression): void {
  const [, event, ...settings] = args as [Expr, Variable, ...Expr[]];
  const [period = 0, count = 0, delay = 0, jitter = 0] = settings.map((each) =>
    each.kind === "literal" ? Number(each.value) : 0,
  );
  // A period below the clock's step must not become 0, which would stop the clock.
  const duration = (seconds: number) => integerTerm(Math.max(Math.round(seconds * 1000), Math.sign(seconds)), span);
  const nonce = scope.fresh(event.name, event.span);
  scope.bindings.set(event.name, { term: nonce, shape: "int" });
  scope.body.push({
    kind: "timer",
    location,
    nonce: { text: nonce.name, span: nonce.span },
    period: duration(period),
    count: integerTerm(Math.trunc(count), span),
    delay: duration(delay),
    jitter: duration(jitter),
    span,
  });
}

/** What `says` signs: the name of the relation, and all its columns. */
function statement({ name, span }: Atom, columns: readonly Expression[]): Expression {
  return { kind: "tuple", items: [literal({ type: "string", value: name.text }, span), ...columns], span };
}

function lowerAtom(scope: Scope, rule: LocatedRule, atom: Atom, location: Expression): void {
  const { name, at, speaker, span } = atom;
  const { columns, names, isSigned } = relationOf(scope, atom);
  const before = scope.body.length;
  const terms = columns.map((column, index) => {
    const arg = atom.args[index] as Variable | undefined;
    if (index === at) return { ...location, span: arg?.span ?? span };
    return arg === undefined
      ? scope.fresh(`Other${names[index]}`, span)
      : bind(scope, arg, column, !countsRows(rule.head));
  });
  const args = locationFirst(terms, at);
  const signature = isSigned ? [scope.fresh("Signature", span)] : [];
  const kind = rule.onLoss !== undefined && atom === rule.atoms[0] ? "removed" : "tuple";
  scope.body.splice(before, 0, { kind, tuple: { relation: name, args: [...args, ...signature], span }, span });
  if (speaker === undefined) return;
  const key = call("f_publicKey", span, scope.need(lowerValue(scope, atom.args[speaker] as Expr), "node"));
  scope.equate(call("f_verify", span, statement(atom, args), ...signature, key), integerTerm(1, span), span);
}

/** Binds a variable to a column, or joins on it. After a join it has the narrower of the two types, if `narrows`. */
function bind(scope: Scope, { name, span }: Variable, column: Column, narrows: boolean): Expression {
  const known = scope.bindings.get(name);
  const isShared = known !== undefined && sameShape(known.shape, column.shape);
  const term = isShared ? { ...known.term, span } : scope.fresh(name, span);
  const value: Typed = { term, shape: column.shape, sources: [column] };
  if (known === undefined) {
    scope.bindings.set(name, value);
    return term;
  }
  scope.ask(known, "needed", column.shape);
  scope.ask(value, "needed", known.shape);
  const shape = join(known.shape, value.shape);
  if (!isShared) scope.equate(scope.coerce(value, shape), scope.coerce(known, shape), span);
  const isNarrower =
    value.shape !== "none" && (known.shape === "none" || (narrows && fitsIn(value.shape, known.shape)));
  if (shape === "dynamic" && known.shape !== "dynamic" && value.shape !== "dynamic") {
    const message = `this join never matches: ${name} is of type ${showShape(known.shape)}, and this column of type ${showShape(value.shape)}`;
    scope.diagnostics.push(warning("type-mismatch", message, span));
  }
  scope.bindings.set(name, { ...(isNarrower ? value : known), sources: [...(known.sources ?? []), column] });
  return term;
}

function assign(scope: Scope, { target, value: written, span }: Assignment, rule: LocatedRule): void {
  const value = lowerValue(scope, written);
  const joinedLater = rule.atoms.some(({ args }) =>
    args.some((arg) => arg.kind === "variable" && arg.name === target.name && arg.span.start > span.start),
  );
  if (joinedLater && !mentions(written, target.name)) {
    const message = `joins come first, so this overwrites the ${target.name} of a later atom, and does not restrict it`;
    scope.diagnostics.push(warning("late-assignment", message, span, { hint: "to restrict it, write `==`" }));
  }
  // A void must stop the rule only where it is used, so the call goes there.
  const isVoidable = written.kind === "call" && mayBeVoid(written.name) && written.args[0]?.kind === "variable";
  const parts = value.term.kind === "list" && value.term.items.length <= 1 ? value.term.items : [value.term];
  if (isVoidable || parts.every(({ kind }) => kind === "name" || kind === "literal")) {
    scope.bindings.set(target.name, value);
    return;
  }
  const term = scope.fresh(target.name === "_" ? "Any" : target.name, target.span);
  scope.equate(term, value.term, span);
  scope.bindings.set(target.name, { term, shape: value.shape });
}

function mentions(expr: Expr, name: string): boolean {
  if (expr.kind === "variable") return expr.name === name;
  if (expr.kind === "call") return expr.args.some((arg) => mentions(arg, name));
  const isBinary = expr.kind === "arithmetic" || expr.kind === "compare" || expr.kind === "logic";
  return isBinary && (mentions(expr.left, name) || mentions(expr.right, name));
}

function lowerHead(scope: Scope, rule: LocatedRule, here: Expression): { head: HeadTuple; needsRelay: boolean } {
  const { name, at, aggregate, speaker, span } = rule.head;
  const { columns, isSigned } = relationOf(scope, rule.head);
  if (locationOf(rule.head).kind === "neighbours") {
    const term = scope.fresh("Neighbour", span);
    scope.bindings.set("neighbours", { term, shape: "node" });
    scope.body.push({ kind: "neighbour", location: here, node: { text: term.name, span }, span });
  }
  let needsRelay = false;
  const terms = rule.head.args.map((arg, index) => {
    const [value, column] = [lowerValue(scope, arg), columns[index] as Column];
    if (index === aggregate?.column && countsRows(rule.head)) {
      const result = aggregate.operator === "count" || value.shape === "none" ? value : singleton(value, scope);
      learn(scope.typing, column, "shape", result.shape);
      const item = aggregate.operator === "list" && isList(column.shape) ? column.shape.list : undefined;
      needsRelay = item === undefined ? !sameShape(result.shape, column.shape) : !fitsIn(result.shape, column.shape);
      return scope.coerce(value, needsRelay ? "none" : (item ?? "none"));
    }
    if (index === aggregate?.column) scope.ask(value, "guessed", "int");
    if (index !== at) warnOfNarrowing(scope, value.shape, column, arg.span);
    return scope.store(value, column);
  });
  const args = locationFirst(terms, at);
  // A head without `says` signs something else, so that a body with `says` refuses it.
  const signed = speaker === undefined ? statement(rule.head, args.slice(0, 1)) : statement(rule.head, args);
  const signature = isSigned ? [call("f_sign", span, signed, call("f_privateKey", span, here))] : [];
  const head = { relation: name, args: [...args, ...signature], span };
  if (aggregate === undefined) return { head, needsRelay };
  const yieldsWhenEmpty = countsRows(rule.head);
  const ties = yieldsWhenEmpty ? {} : { ties: "first" as const };
  return {
    head: { ...head, aggregate: { ...aggregate, column: positionOf(aggregate.column, at), yieldsWhenEmpty, ...ties } },
    needsRelay,
  };
}

function warnOfNarrowing(scope: Scope, shape: Shape, column: Column, span: Span): void {
  if (!column.isFixed || shape !== "dynamic" || column.shape === "dynamic") return;
  const message = `this may be any value, but its column is declared ${showShape(column.shape)}: with another, the rule does not fire`;
  scope.diagnostics.push(warning("narrowed-column", message, span));
}
