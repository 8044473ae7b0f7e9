import type { Builtin, Scheme } from "../../core/builtins/builtin.ts";
import { builtins } from "../../core/builtins/table.ts";
import type { Comparison, Term } from "../../core/term.ts";
import { parseAddress, parsePrefix, showAddress, showPrefix } from "../../net/address.ts";
import { note } from "../../source/diagnostic.ts";
import { type Span, textOf } from "../../source/position.ts";
import { suggestion } from "../../source/suggest.ts";
import { limits } from "../syntax/limits.ts";
import type { Expression } from "../syntax/tree.ts";
import { type Guess, listGuess, scalar, showGuess, unify, unknown } from "./inference.ts";
import { counted, type Reporter } from "./reporter.ts";
import { pending, type Scope } from "./scope.ts";

type Call = Extract<Expression, { kind: "call" }>;

/** The type that a place asks for. `role` names the place, as in "column 2 of 'link'". */
export interface Expected {
  readonly guess: Guess;
  readonly role?: string;
}

export function expect(scope: Scope, actual: Guess, expected: Expected, span: Span): void {
  const { reporter } = scope.context;
  const clash = unify(actual, expected.guess, reporter, span);
  if (clash === undefined) return;
  const text = textOf(span);
  const subject = text.length <= 40 && !text.includes("\n") ? `'${text}'` : "this";
  if (clash.circular) {
    const hint = "is a list used as one of its own items? `::` adds an item, and `++` joins two lists";
    reporter.error("type-clash", `the type of ${subject} would have to contain itself`, span, { hint });
    return;
  }
  const wanted = showGuess(expected.guess);
  const but = expected.role ? `${expected.role} has type ${wanted}` : `${wanted} is expected here`;
  const notes = [clash.actual, clash.expected].flatMap((part) =>
    part.origin && part.origin.start !== span.start ? [note(`${showGuess(part)} comes from here`, part.origin)] : [],
  );
  const hint = "a variable, a column and the items of a list each have one type; a tuple (A, B) can hold two";
  reporter.error("type-clash", `${subject} has type ${showGuess(actual)}, but ${but}`, span, { notes, hint });
}

export function checkTerm(scope: Scope, expression: Expression, expected: Expected, depth: number): Term {
  const { span } = expression;
  scope.weigh(depth, span);
  const part = (inner: Expression, guess: Guess): Term => checkTerm(scope, inner, { guess }, depth + 1);
  const shaped = (guess: Guess): { guess: Guess; span: Span } => {
    expect(scope, guess, expected, span);
    return { guess, span };
  };
  switch (expression.kind) {
    case "name":
      return checkName(scope, expression.name, span, expected, depth);
    case "wildcard": {
      const variable = scope.invent(span, expected);
      if (scope.wildcards) scope.wildcards.push(variable);
      else
        scope.context.reporter.error("unbound-variable", "'_' has no value here", span, {
          hint: "write a value, or a variable that has one",
        });
      return variable;
    }
    case "literal": {
      const { type, value } = expression;
      const typing = shaped(type === "string" ? { kind: "unknown", origin: span } : scalar(type, span));
      const isAddress = type === "ip" || type === "cidr";
      const canonical = isAddress ? canonicalAddress(scope.context.reporter, type, value as string, span) : value;
      return scope.typed({ kind: "literal", value: canonical, type: pending }, typing);
    }
    case "list": {
      const element = unknown();
      const typing = shaped(listGuess(element, span));
      const items = expression.items.map((item, index) =>
        checkTerm(scope, item, { guess: element }, depth + 1 + index),
      );
      const nil: Term = scope.typed({ kind: "nil", type: pending }, typing);
      return items.reduceRight((tail, head) => scope.typed({ kind: "cons", head, tail, type: pending }, typing), nil);
    }
    case "cons": {
      const element = unknown();
      const typing = shaped(listGuess(element, span));
      const [head, tail] = [part(expression.head, element), part(expression.tail, typing.guess)];
      return scope.typed({ kind: "cons", head, tail, type: pending }, typing);
    }
    case "tuple": {
      scope.context.reporter.within(expression.items.length, limits.width, "this tuple has too many items", span);
      const parts = expression.items.map(unknown);
      const typing = shaped({ kind: "tuple", parts, origin: span });
      const items = expression.items.map((item, index) => part(item, parts[index] as Guess));
      return scope.typed({ kind: "tuple", items, type: pending }, typing);
    }
    case "conditional": {
      const test = part(expression.test, scalar("int", span));
      const [ifTrue, ifFalse] = [part(expression.ifTrue, expected.guess), part(expression.ifFalse, expected.guess)];
      return scope.typed(
        { kind: "conditional", test, ifTrue, ifFalse, type: pending },
        { guess: expected.guess, span },
      );
    }
    case "call":
      return checkCall(scope, expression, expected, depth);
  }
}

export function canonicalAddress(reporter: Reporter, kind: "ip" | "cidr", text: string, span: Span): string {
  const parsed = kind === "ip" ? parseAddress(text) : parsePrefix(text);
  if (parsed.ok)
    return "length" in parsed.value
      ? showPrefix(parsed.value as Parameters<typeof showPrefix>[0])
      : showAddress(parsed.value);
  reporter.error("bad-address", parsed.cause, span, parsed.hint ? { hint: parsed.hint } : {});
  return text;
}

function checkName(scope: Scope, name: string, span: Span, expected: Expected, depth: number): Term {
  const { constants, reporter } = scope.context;
  let variable = scope.visible.get(name);
  if (variable === undefined && constants.has(name)) {
    const value = constants.get(name);
    if (value === undefined) return standIn(scope, span);
    // A constant means the same wherever it is used: the clause's variables must not capture the names in it.
    const hidden = [...scope.visible].filter(([visible]) => constants.has(visible));
    for (const [visible] of hidden) scope.visible.delete(visible);
    const guess = unknown();
    const term = checkTerm(scope, value, { guess }, depth + 1);
    for (const [visible, restored] of hidden) scope.visible.set(visible, restored);
    expect(scope, guess, expected, span);
    return term;
  }
  if (variable === undefined) {
    const close = scope.implicit ? undefined : suggestion(name, [...scope.visible.keys(), ...constants.keys()]);
    variable = scope.declare(name, span);
    if (scope.implicit) scope.implicit.push(variable);
    else
      reporter.error("unbound-variable", `nothing binds '${name}'`, span, {
        hint: close ?? bindingHints[scope.purpose],
      });
  }
  expect(scope, scope.guessOf(variable), expected, span);
  return variable;
}

const bindingHints: Readonly<Record<Scope["purpose"], string>> = {
  rule: "use it in a tuple of the body, or give it a value with :=",
  function: "a function's body uses only its parameters and constants",
  constant: "only other constants can stand here; a string is written in double quotes",
  formula: "introduce it with forall or exists; an invariant binds its node and time by @(I, T) after the tuple",
};

/** Takes the place of a term that was wrong, and fits anywhere, so that one mistake gives one message. */
function standIn(scope: Scope, span: Span): Term {
  return scope.typed({ kind: "nil", type: pending }, { guess: unknown(), span });
}

/** A call that is wrong: its arguments may still bind variables, and have mistakes of their own. */
function wrongCall(scope: Scope, { args, span }: Call, depth: number): Term {
  const items = args.map((arg) => checkTerm(scope, arg, { guess: unknown() }, depth + 1));
  return scope.typed({ kind: "tuple", items, type: pending }, { guess: unknown(), span });
}

/** These two are constructors, so that they also serve as patterns. */
export const constructorArities: ReadonlyMap<string, number> = new Map([
  ["f_empty", 0],
  ["f_prepend", 2],
]);

function checkCall(scope: Scope, call: Call, expected: Expected, depth: number): Term {
  const { name, args, span } = call;
  const { functions, reporter } = scope.context;
  const own = functions.get(name);
  const builtin = own ? undefined : builtins.get(name);
  const arity = (own ?? builtin)?.parameters.length ?? constructorArities.get(name);
  if (arity === undefined) {
    const close = suggestion(name, [...functions.keys(), ...builtins.keys(), ...constructorArities.keys()]);
    const hint = close ?? `declare it, as in \`function ${name}(node): int.\`, for the host program to supply`;
    reporter.error("unknown-function", `there is no function '${name}'`, span, { hint });
    return wrongCall(scope, call, depth);
  }
  if (arity !== args.length) {
    const notes = own ? [note("it is declared here", own.span)] : [];
    reporter.error("wrong-arity", `'${name}' takes ${counted(arity, "argument")}, not ${args.length}`, span, { notes });
    return wrongCall(scope, call, depth);
  }
  if (!own && !builtin) {
    const [head, tail] = args;
    const same: Expression = head && tail ? { kind: "cons", head, tail, span } : { kind: "list", items: [], span };
    return checkTerm(scope, same, expected, depth);
  }
  if (own) scope.weigh(depth, span, own.weight);
  checkEffect(scope, call, builtin?.meaning.kind === "fresh", own ? own.check : checkMadeBy(builtin));
  const any = unknown();
  const instance = (scheme: Scheme): Guess => {
    if (scheme === "any") return any;
    return typeof scheme === "string" ? scalar(scheme, span) : listGuess(instance(scheme.list), span);
  };
  const guess = own ? own.result.guess : instance((builtin as Builtin).result);
  const parameters = own?.parameters.map((slot) => slot.guess) ?? (builtin as Builtin).parameters.map(instance);
  const role = (index: number): string =>
    /^\w/.test(name) ? `argument ${index + 1} of '${name}'` : `an operand of '${name}'`;
  const terms = args.map((arg, index) =>
    checkTerm(scope, arg, { guess: parameters[index] as Guess, role: role(index) }, depth + 1),
  );
  expect(scope, guess, expected, span);
  const family = (["sig", "mac"] as const).find((kind) => builtin?.result === kind || builtin?.parameters[1] === kind);
  if (family && builtin?.parameters[0] === "any")
    scope.context.sealed.push({ family, guess: any, span: args[0]?.span ?? span });
  return scope.typed(
    { kind: own ? "call" : "builtin", name: builtin?.name ?? name, args: terms, type: pending },
    { guess, span },
  );
}

function checkMadeBy(builtin: Builtin | undefined): string | undefined {
  return builtin?.meaning.kind === "check" ? builtin.meaning.check : undefined;
}

/** Only a rule runs at a node and a time, so only there can a call draw a value or leave a mark in the trace. */
function checkEffect(scope: Scope, { name, span }: Call, fresh: boolean, check: string | undefined): void {
  const { purpose, context } = scope;
  if (fresh && purpose !== "rule") {
    const hint = "each use gives another value: call it in a rule, and keep or pass on what it gave";
    context.reporter.error("impure-call", `'${name}' cannot be used in a ${purpose}`, span, { hint });
  }
  if (check !== undefined && (purpose === "formula" || purpose === "constant")) {
    const hint = `a check is something that a node does; a formula says that it succeeded by ${check}(M, S, K)@(I, T)`;
    context.reporter.error("impure-call", `'${name}' makes a check, and cannot be used in a ${purpose}`, span, {
      hint,
    });
  }
  scope.check ??= check;
}

export function checkComparison(
  scope: Scope,
  { operator, left, right, span }: { operator: Comparison; left: Expression; right: Expression; span: Span },
  depth: number,
): { kind: "compare"; operator: Comparison; left: Term; right: Term; span: Span } {
  const ordered = operator !== "==" && operator !== "!=";
  const guess = ordered ? scalar("int", span) : unknown();
  const expected = { guess, role: ordered ? `an operand of '${operator}'` : "the other side" };
  const sides = {
    left: checkTerm(scope, left, expected, depth + 1),
    right: checkTerm(scope, right, expected, depth + 1),
  };
  return { kind: "compare", operator, ...sides, span };
}
