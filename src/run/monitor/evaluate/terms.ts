// Terms as closures that compute a value, and as patterns that take one apart.

import type { Environment, Implementation } from "../../../core/builtins/builtin.ts";
import { builtinNamed } from "../../../core/builtins/table.ts";
import { isTag, payloadOf, type Tag, tagOf } from "../../../core/dynamic.ts";
import { applyBuiltin, evaluate, fits, type Interpretation } from "../../../core/evaluate.ts";
import type { UserFunction } from "../../../core/program.ts";
import { type Call, substitute, subterms, type Term, type Variable, variablesOf } from "../../../core/term.ts";
import { typeKey } from "../../../core/type.ts";
import { Cell, caseOf, type List, type Value } from "../../../core/value.ts";
import { equal, isExact, MAYBE, NO, type Truth, UNKNOWN, type Vague, vagueArithmetic, YES } from "./truth.ts";
import type { Evaluator, Frame, Scope, World } from "./world.ts";

export function compileTerm(term: Term, scope: Scope): Evaluator {
  const compile = (part: Term) => compileTerm(part, scope);
  switch (term.kind) {
    case "variable": {
      const slot = scope.slot(term);
      return (frame) => frame.slots[slot];
    }
    case "literal":
      return () => term.value;
    case "nil":
      return () => null;
    case "cons":
      return cons(compile(term.head), compile(term.tail));
    case "tuple":
      return term.items.map(compile).reduceRight<Evaluator>(
        (tail, head) => cons(head, tail),
        () => null,
      );
    case "construct": {
      const name = (): string => term.name;
      return term.args.length === 0 ? name : cons(name, compile({ kind: "tuple", items: term.args, type: term.type }));
    }
    case "match":
      return choice(term, scope);
    case "conditional": {
      const [test, ifTrue, ifFalse] = [compile(term.test), compile(term.ifTrue), compile(term.ifFalse)];
      return (frame) => {
        const value = test(frame);
        if (value === undefined) return undefined;
        return !isExact(value) ? UNKNOWN : value === 0 || value === false ? ifFalse(frame) : ifTrue(frame);
      };
    }
    case "builtin":
      return builtin(term.name, term.args, scope);
    case "call": {
      const called = scope.library.program.functions.get(term.name) as UserFunction;
      const args = term.args.map(compile);
      return called.decreasing === undefined ? call(called, args, scope) : recursiveCall(term, called, args, scope);
    }
  }
}

function choice({ subject, cases }: Extract<Term, { kind: "match" }>, scope: Scope): Evaluator {
  const matched = compileTerm(subject, scope);
  const compiled = cases.map(({ pattern, result }) => {
    const locals = new Map(variablesOf(pattern).map(({ name, type }) => [name, scope.fresh(type, name)]));
    return { pattern, locals, result: compileTerm(substitute(result, locals), scope) };
  });
  return (frame) => {
    const value = matched(frame);
    if (value === undefined || !isExact(value)) return value && UNKNOWN;
    const bound = new Map<string, Value>();
    const taken = compiled.find(({ pattern }) => fits(pattern, value, bound));
    for (const [name, local] of taken?.locals ?? []) frame.slots[scope.slot(local)] = bound.get(name) as Value;
    return taken?.result(frame);
  };
}

/** A frame has one slot for each variable, so a function that calls itself is interpreted. */
function recursiveCall(term: Call, { parameters }: UserFunction, args: readonly Evaluator[], scope: Scope): Evaluator {
  const { functions } = scope.library.program;
  const applied: Term = { ...term, args: parameters };
  return applying(args, (values, { world }) => {
    if (!values.every(isExact)) return UNKNOWN;
    const apply: Interpretation["apply"] = (inner, given) =>
      inner.kind === "call"
        ? world.oracles.functions?.get(inner.name)?.(...given)
        : applyBuiltin(environmentOf(world), inner, given);
    const bound = new Map(parameters.map(({ name }, at) => [name, values[at] as Value]));
    const result = evaluate({ pool: world.oracles.pool, functions, apply }, applied, bound);
    return result === undefined ? world.unknown(`the trace does not show the value of ${term.name}`) : result;
  });
}

function cons(head: Evaluator, tail: Evaluator): Evaluator {
  return (frame) => {
    const first = head(frame);
    const rest = tail(frame);
    if (first === undefined || rest === undefined) return undefined;
    return isExact(first) && rest !== UNKNOWN ? frame.world.oracles.pool.cons(first, rest as List) : UNKNOWN;
  };
}

function applying(args: readonly Evaluator[], apply: (values: Vague[], frame: Frame) => Vague | undefined): Evaluator {
  return (frame) => {
    const values: Vague[] = [];
    for (const arg of args) {
      const value = arg(frame);
      if (value === undefined) return undefined;
      values.push(value);
    }
    return apply(values, frame);
  };
}

function builtin(name: string, args: readonly Term[], scope: Scope): Evaluator {
  const { javascript, meaning } = builtinNamed(name);
  const types = args.map(({ type }) => type);
  const site = scope.library.site(`builtin ${name} ${types.map(typeKey)}`);
  const make = (world: World): Implementation => javascript(environmentOf(world), types);
  const evaluators = args.map((arg) => compileTerm(arg, scope));
  return applying(evaluators, (values, { world }) => {
    if (meaning.kind === "fresh" || meaning.kind === "check") return world.unknown(`${name} has no one value`);
    if (!values.every(isExact)) return vagueArithmetic(name, values[0] as Vague, values[1] ?? UNKNOWN);
    const result = world.state(site, make)(...values);
    // In Coq such a function always has a value, even where the run's cryptography gives none.
    const hidden = result === undefined && meaning.kind === "uninterpreted" && !meaning.partial;
    return hidden ? world.unknown(`the trace does not show the value of ${name}`) : result;
  });
}

function environmentOf({ oracles }: World): Environment {
  const unavailable = (): never => {
    throw new Error("a claim cannot act on the run");
  };
  return {
    pool: oracles.pool,
    seal: (...args) => oracles.seal?.(...args),
    keyOf: (...args) => oracles.keyOf?.(...args),
    now: unavailable,
    random: unavailable,
    check: unavailable,
  };
}

function call({ name, parameters, body }: UserFunction, args: readonly Evaluator[], scope: Scope): Evaluator {
  if (body === undefined) {
    return applying(args, (values, { world }) => {
      const supplied = world.oracles.functions?.get(name);
      if (supplied === undefined)
        return world.unknown(`the host supplies ${name}, and the trace does not show its values`);
      return values.every(isExact) ? supplied(...values) : UNKNOWN;
    });
  }
  const locals = new Map(parameters.map(({ name, type }) => [name, scope.fresh(type, name)]));
  const slots = [...locals.values()].map((local) => scope.slot(local));
  const result = compileTerm(substitute(body, locals), scope);
  return applying(args, (values, frame) => {
    for (const [index, slot] of slots.entries()) frame.slots[slot] = values[index] as Vague;
    const value = result(frame);
    // An unknown argument may have no value, and then neither has the call.
    return value !== undefined && values.includes(UNKNOWN) ? UNKNOWN : value;
  });
}

export type Matcher = (value: Vague, frame: Frame) => Truth;

export function isGround(term: Term, bound: ReadonlySet<string>): boolean {
  return variablesOf(term).every(({ name }) => bound.has(name));
}

/** `f_from_int` and its like are the constructors of `dynamic`. `f_from_list` is none: it converts the items. */
function tagMadeBy(term: Term): Tag | undefined {
  const name = term.kind === "builtin" ? /^f_from_(\w+)$/.exec(term.name)?.[1] : undefined;
  return name !== undefined && name !== "list" && isTag(name) ? name : undefined;
}

/** Whether matching a value against the term takes it apart, or binds it. */
export function isPattern(term: Term): boolean {
  return ["variable", "cons", "tuple", "construct"].includes(term.kind) || tagMadeBy(term) !== undefined;
}

/**
 * Adds the variables that it binds to `bound`. A call that cannot be evaluated yet is matched by a fresh variable,
 * and `defer` is told that the two are equal.
 */
export function compilePattern(
  term: Term,
  scope: Scope,
  bound: Set<string>,
  defer: (variable: Variable, term: Term) => void,
): Matcher {
  const compile = (part: Term) => compilePattern(part, scope, bound, defer);
  if (term.kind === "cons") return uncons(compile(term.head), compile(term.tail));
  if (term.kind === "tuple")
    return term.items.map(compile).reduceRight<Matcher>(
      (tail, head) => uncons(head, tail),
      () => YES,
    );
  if (term.kind === "construct" && term.args.length > 0) {
    const data = compile({ kind: "tuple", items: term.args, type: term.type });
    return (value, frame) => {
      if (!isExact(value)) return data(UNKNOWN, frame);
      return value instanceof Cell && caseOf(value) === term.name ? data(value.tail, frame) : NO;
    };
  }
  if (isGround(term, bound)) {
    const expected = compileTerm(term, scope);
    return (value, frame) => {
      const other = expected(frame);
      return other === undefined ? NO : equal(value, other);
    };
  }
  const tag = tagMadeBy(term);
  if (tag !== undefined) {
    const payload = compile(subterms(term)[0] as Term);
    return (value, frame) => {
      if (!isExact(value)) return payload(UNKNOWN, frame);
      return tagOf(value) === tag ? payload(payloadOf(value), frame) : NO;
    };
  }
  const variable = term.kind === "variable" ? term : scope.fresh(term.type);
  if (variable !== term) defer(variable, term);
  bound.add(variable.name);
  const slot = scope.slot(variable);
  return (value, frame) => {
    frame.slots[slot] = value;
    return value === UNKNOWN ? MAYBE : YES;
  };
}

function uncons(head: Matcher, tail: Matcher): Matcher {
  return (value, frame) => {
    if (value === null) return NO;
    const cell = value === UNKNOWN ? undefined : (value as { head: Value; tail: List });
    const first = head(cell === undefined ? UNKNOWN : cell.head, frame);
    return first === NO ? NO : Math.min(first, tail(cell === undefined ? UNKNOWN : cell.tail, frame));
  };
}
