import type { Builtin, Scheme } from "../../core/builtins/builtin.ts";
import { builtins } from "../../core/builtins/table.ts";
import { formulasIn, termsOf } from "../../core/formula.ts";
import type { Comparison, MatchCase, Term } from "../../core/term.ts";
import { fieldsOf } from "../../core/type.ts";
import { parseAddress, parsePrefix, showAddress, showPrefix } from "../../net/address.ts";
import { note } from "../../source/diagnostic.ts";
import { type Span, textOf } from "../../source/position.ts";
import { suggestion } from "../../source/suggest.ts";
import { limits } from "../syntax/limits.ts";
import type { Expression } from "../syntax/tree.ts";
import { expressionsIn } from "../syntax/walk.ts";
import type { CaseEntry } from "./context.ts";
import { current, type Guess, guessOf, listGuess, scalar, showGuess, showSlots, unify, unknown } from "./inference.ts";
import { counted, type Reporter } from "./reporter.ts";
import { pending, type Scope } from "./scope.ts";
import { showCase } from "./type-names.ts";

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
    case "if": {
      const formula = scope.checkTest(scope, expression.test, depth + 1);
      const [ifTrue, ifFalse] = [expression.ifTrue, expression.ifFalse].map((branch) =>
        checkTerm(scope, branch, expected, depth + 1),
      ) as [Term, Term];
      // Until the types are known, the test is only a bag of its terms.
      const test: Term = { kind: "tuple", items: formulasIn(formula).flatMap(termsOf), type: pending };
      const term = scope.typed<Term>(
        { kind: "conditional", test, ifTrue, ifFalse, type: pending },
        { guess: expected.guess, span },
      );
      scope.choices.set(term, formula);
      return term;
    }
    case "match":
      return checkMatch(scope, expression, expected, depth);
    case "call":
      return checkCall(scope, expression, expected, depth);
  }
}

function checkMatch(scope: Scope, match: Expression & { kind: "match" }, expected: Expected, depth: number): Term {
  const guess = unknown();
  const subject = checkTerm(scope, match.subject, { guess }, depth + 1);
  scope.context.reporter.within(match.cases.length, limits.bodyElements, "this match has too many cases", match.span);
  const cases = match.cases.map(
    ({ pattern, result }): MatchCase =>
      scope.nested({}, () => {
        declarePattern(scope, pattern);
        return {
          pattern: scope.nested({ wildcards: [] }, () =>
            checkTerm(scope, pattern, { guess, role: "what is matched" }, depth + 1),
          ),
          result: checkTerm(scope, result, expected, depth + 1),
        };
      }),
  );
  const term = scope.typed<Term>(
    { kind: "match", subject, cases, type: pending },
    { guess: expected.guess, span: match.span },
  );
  scope.matches.set(
    term,
    match.cases.map(({ pattern }) => pattern.span),
  );
  return term;
}

/** A name in a pattern is a new variable, unless it is a constant or a case. */
function declarePattern(scope: Scope, pattern: Expression): void {
  const { context } = scope;
  const names = expressionsIn([pattern]).flatMap((part) =>
    part.kind === "name" && !context.isValue(part.name) ? [{ name: { text: part.name, span: part.span } }] : [],
  );
  for (const { name } of context.distinct(names, "a variable of this pattern")) {
    if (scope.purpose === "rule" && scope.visible.has(name.text)) {
      const hint = "to compare with it, give this one another name and use `if`";
      context.reporter.warn(
        "shadowed-variable",
        `this '${name.text}' is a new variable, and hides the rule's`,
        name.span,
        { hint },
      );
    }
    scope.declare(name.text, name.span);
  }
}

function checkCase(scope: Scope, call: Omit<Call, "kind">, expected: Expected, depth: number): Term {
  const { name, args, span } = call;
  const { context } = scope;
  const { type, arity, span: declared } = context.cases.get(name) as CaseEntry;
  const described = type?.cases.find((each) => each.name === name);
  context.mention("case", { text: name, span }, declared, () =>
    type && described ? `${showCase(type, described)}: ${type.name}` : "_",
  );
  if (arity !== args.length) {
    const notes = [note("it is declared here", declared)];
    context.reporter.error(
      "wrong-arity",
      `the case '${name}' has ${counted(arity, "field")}, not ${args.length}`,
      span,
      { notes, hint: `write ${name}${arity > 0 ? `(${new Array(arity).fill("_").join(", ")})` : " alone"}` },
    );
  }
  if (type === undefined || arity !== args.length) return wrongCall(scope, call, depth);
  const guess = guessOf(type, span);
  expect(scope, guess, expected, span);
  const terms = (fieldsOf(type, name) ?? []).map((field, index) =>
    checkTerm(
      scope,
      args[index] as Expression,
      { guess: guessOf(field, declared), role: `field ${index + 1} of '${name}'` },
      depth + 1,
    ),
  );
  return scope.typed({ kind: "construct", name, args: terms, type }, { guess, span });
}

export function canonicalAddress(reporter: Reporter, kind: "ip" | "cidr", text: string, span: Span): string {
  const parsed = kind === "ip" ? parseAddress(text) : parsePrefix(text);
  if (parsed.ok)
    return kind === "cidr" ? showPrefix(parsed.value as Parameters<typeof showPrefix>[0]) : showAddress(parsed.value);
  reporter.error("bad-address", parsed.cause, span, parsed.hint ? { hint: parsed.hint } : {});
  return text;
}

function checkName(scope: Scope, name: string, span: Span, expected: Expected, depth: number): Term {
  const { context } = scope;
  const { constants, cases, reporter } = context;
  let variable = scope.visible.get(name);
  if (variable === undefined && cases.has(name)) return checkCase(scope, { name, args: [], span }, expected, depth);
  if (variable === undefined && !constants.has(name) && context.isLost(name)) return standIn(scope, span);
  if (variable === undefined && constants.has(name)) {
    const value = constants.get(name);
    if (value === undefined) return standIn(scope, span);
    // A constant means the same wherever it is used: the clause's variables must not capture the names in it.
    const hidden = [...scope.visible].filter(([visible]) => context.isValue(visible));
    for (const [visible] of hidden) scope.visible.delete(visible);
    const guess = unknown();
    const term = checkTerm(scope, value, { guess }, depth + 1);
    for (const [visible, restored] of hidden) scope.visible.set(visible, restored);
    expect(scope, guess, expected, span);
    context.mention("constant", { text: name, span }, context.definitions.constant.get(name), () => showGuess(guess));
    return term;
  }
  if (variable === undefined) {
    const close = scope.implicit
      ? undefined
      : suggestion(name, [...scope.visible.keys(), ...constants.keys(), ...cases.keys()]);
    variable = scope.declare(name, span);
    if (scope.implicit) scope.implicit.push(variable);
    else
      reporter.error("unbound-variable", `nothing binds '${name}'`, span, {
        hint: close ?? bindingHints[scope.purpose],
      });
  }
  scope.mention(variable, span);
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
function wrongCall(scope: Scope, { args, span }: Omit<Call, "kind">, depth: number): Term {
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
  const { functions, cases, reporter } = scope.context;
  if (cases.has(name)) return checkCase(scope, call, expected, depth);
  const own = functions.get(name);
  const builtin = own ? undefined : builtins.get(name);
  const arity = (own ?? builtin)?.parameters.length ?? constructorArities.get(name);
  if (arity === undefined) {
    if (scope.context.isLost(name)) return wrongCall(scope, call, depth);
    const close =
      name === "not"
        ? "put the whole comparison inside the brackets"
        : suggestion(name, [...functions.keys(), ...cases.keys(), ...builtins.keys(), ...constructorArities.keys()]);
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
  const signature = (): string => `(${showSlots(parameters.map((each) => ({ guess: each })))}): ${showGuess(guess)}`;
  scope.context.mention("function", { text: name, span }, own?.span, signature);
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
  if (
    purpose !== "formula" &&
    purpose !== "constant" &&
    scope.pure !== undefined &&
    (check !== undefined || (fresh && purpose === "rule"))
  ) {
    const hint = `give its result a name outside, as in \`X := ${name}(...)\`, and use that`;
    context.reporter.error("impure-call", `'${name}' cannot be used ${scope.pure}`, span, { hint });
  }
  scope.check ??= check;
}

function isNumber(side: Expression): boolean {
  return (side.kind === "literal" && side.type === "int") || (side.kind === "call" && /^[-+*/%]$/.test(side.name));
}

/** Where the type is known already, a clash is best reported at once. */
function mayBeTuple(scope: Scope, side: Expression): boolean {
  const variable = side.kind === "name" ? scope.visible.get(side.name) : undefined;
  return variable ? ["unknown", "tuple"].includes(current(scope.guessOf(variable)).kind) : side.kind !== "literal";
}

export function checkComparison(
  scope: Scope,
  { operator, left, right, span }: { operator: Comparison; left: Expression; right: Expression; span: Span },
  depth: number,
): { kind: "compare"; operator: Comparison; left: Term; right: Term; span: Span } {
  const ordered = operator !== "==" && operator !== "!=";
  const mayBeTuples = [left, right].some((side) => mayBeTuple(scope, side)) && ![left, right].some(isNumber);
  const guess = ordered && !mayBeTuples ? scalar("int", span) : unknown();
  if (ordered && mayBeTuples) scope.ordered.push({ guess, operator, span });
  const expected = { guess, role: ordered ? `an operand of '${operator}'` : "the other side" };
  const sides = {
    left: checkTerm(scope, left, expected, depth + 1),
    right: checkTerm(scope, right, expected, depth + 1),
  };
  return { kind: "compare", operator, ...sides, span };
}
