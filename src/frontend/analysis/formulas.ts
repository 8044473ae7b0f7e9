import type { Formula } from "../../core/formula.ts";
import type { Term, Variable } from "../../core/term.ts";
import { note } from "../../source/diagnostic.ts";
import { type Span, textOf } from "../../source/position.ts";
import { suggestion } from "../../source/suggest.ts";
import { limits } from "../syntax/limits.ts";
import type { Binder, Expression, Proposition } from "../syntax/tree.ts";
import { checkColumns } from "./columns.ts";
import type { Context } from "./context.ts";
import { scalar, showSlots, unknown } from "./inference.ts";
import { counted } from "./reporter.ts";
import { Scope } from "./scope.ts";
import { checkComparison, checkTerm } from "./terms.ts";
import { slotOf } from "./type-names.ts";

type PropositionOf<Kind> = Proposition & { readonly kind: Kind };

export function openScope(context: Context, owner: string, purpose: Scope["purpose"]): Scope {
  return new Scope(context, owner, purpose, checkTest);
}

/** That it speaks of values alone is checked when the defines that it calls are known. */
export function checkTest(scope: Scope, test: Proposition, depth: number): Formula {
  return scope.nested({ inTest: true }, () => checkFormula(scope, test, depth));
}

/** What a call means when no predicate has its name. */
function otherReading(scope: Scope, call: PropositionOf<"predicate">): Proposition | undefined {
  const { name, args, span } = call;
  const { predicates, functions } = scope.context;
  if (predicates.has(name.text) || name.text === "honest") return undefined;
  const [first] = args;
  if (name.text === "not" && args.length === 1 && (first?.kind === "call" || first?.kind === "name")) {
    const inner = { text: first.name, span: first.span };
    return {
      kind: "not",
      body: { kind: "predicate", name: inner, args: first.kind === "call" ? first.args : [], span: first.span },
      span,
    };
  }
  const isCall = functions.has(name.text);
  if (!scope.inTest || !(isCall || args.length === 0)) return undefined;
  const left: Expression = isCall
    ? { kind: "call", name: name.text, args, span }
    : { kind: "name", name: name.text, span };
  return { kind: "compare", operator: "==", left, right: { kind: "literal", type: "bool", value: true, span }, span };
}

export function declareBinders(scope: Scope, binders: readonly Binder[], span: Span): Variable[] {
  const { context } = scope;
  context.reporter.within(binders.length, limits.width, "there are too many variables here", span);
  context.distinct(
    binders.filter(({ name }) => name.text !== "_"),
    "a variable",
  );
  return binders.map(({ name, type }) => scope.declare(name.text, name.span, slotOf(context, type)));
}

export function checkFormula(scope: Scope, proposition: Proposition, depth: number): Formula {
  const { span } = proposition;
  scope.weigh(depth, span);
  const inner = (part: Proposition): Formula => checkFormula(scope, part, depth + 1);
  switch (proposition.kind) {
    case "constant":
      return proposition;
    case "not":
      return { kind: "not", body: inner(proposition.body), span };
    case "and":
    case "or":
    case "implies":
    case "iff":
      return { kind: proposition.kind, left: inner(proposition.left), right: inner(proposition.right), span };
    case "forall":
    case "exists": {
      const hidden = proposition.binders.map(({ name }) => [name.text, scope.visible.get(name.text)] as const);
      const variables = declareBinders(scope, proposition.binders, span);
      const body = checkFormula(scope, proposition.body, depth + variables.length);
      for (const [name, outer] of hidden) {
        if (outer) scope.visible.set(name, outer);
        else scope.visible.delete(name);
      }
      return { kind: proposition.kind, variables, body, span };
    }
    default: {
      const other = proposition.kind === "predicate" ? otherReading(scope, proposition) : undefined;
      if (other) return inner(other);
      const variables: Variable[] = [];
      scope.wildcards = variables;
      const body = checkAtom(scope, proposition, depth);
      return variables.length === 0 ? body : { kind: "exists", variables, body, span };
    }
  }
}

type Connective = "constant" | "not" | "and" | "or" | "implies" | "iff" | "forall" | "exists";

function checkAtom(scope: Scope, atom: Exclude<Proposition, { kind: Connective }>, depth: number): Formula {
  const { span } = atom;
  const node = (written: Expression): Term =>
    checkTerm(scope, written, { guess: scalar("node", written.span) }, depth + 1);
  const time = (written: Expression): Term => {
    const term = checkTerm(scope, written, { guess: scalar("time", written.span), role: "a time" }, depth + 1);
    if (term.kind === "variable") scope.context.times.add(term);
    return term;
  };
  switch (atom.kind) {
    case "compare":
      return checkComparison(scope, atom, depth);
    case "derived": {
      const relation = atom.tuple.relation.text;
      const args = checkColumns(scope, atom.tuple, depth);
      if (!atom.stamp.node && scope.context.relations.get(relation)?.kind === "message") {
        const hint = `write ${relation}(...)@(I, T) for "I derived it", or recv(L, ${relation}(@L, ...))@T for "L received it"`;
        scope.context.reporter.error(
          "message-atom",
          `'${relation}' is a message, so a time alone would mislead`,
          span,
          { hint },
        );
      }
      const actor = atom.stamp.node ? node(atom.stamp.node) : (args[0] as Term);
      return { kind: "derived", relation, args, node: actor, time: time(atom.stamp.time), span };
    }
    case "present":
    case "holds": {
      const relation = atom.tuple.relation.text;
      const args = checkColumns(scope, atom.tuple, depth);
      return atom.kind === "holds"
        ? { kind: "holds", relation, args, time: time(atom.time), span }
        : { kind: "present", relation, args, span };
    }
    case "recv":
    case "send":
      return { ...checkTransfer(scope, atom, node(atom.node), depth), time: time(atom.time), span };
    case "verify":
    case "verifymac": {
      const [family, guess] = [atom.kind === "verify" ? "sig" : "mac", unknown()] as const;
      scope.context.sealed.push({ family, guess, span: atom.args[0]?.span ?? span });
      const guesses = [guess, scalar(family, span), scalar("key", span)];
      const args = atom.args.map((arg, index) =>
        checkTerm(
          scope,
          arg,
          { guess: guesses[index] ?? unknown(), role: `argument ${index + 1} of '${atom.kind}'` },
          depth + 1,
        ),
      );
      return { kind: atom.kind, args, node: node(atom.node), time: time(atom.time), span };
    }
    case "predicate":
      return checkPredicateCall(scope, atom, depth);
  }
}

function checkTransfer(
  scope: Scope,
  { kind, tuple, span }: PropositionOf<"recv" | "send">,
  actor: Term,
  depth: number,
) {
  const { relations, reporter } = scope.context;
  const relation = tuple.relation.text;
  const args = checkColumns(scope, tuple, depth);
  const entry = relations.get(relation);
  if (entry && entry.kind !== "message" && !scope.context.isLost(relation)) {
    const hint = `it never travels: write ${relation}(...)@T`;
    reporter.error("message-atom", `'${kind}' takes a message, and '${relation}' is not one`, span, { hint });
  }
  const [location] = args as [Term];
  if (kind === "send" || location === actor) return { kind, relation, args, node: actor };
  // Either may be `_`, which then stands for the other.
  const spare = [location, actor].find((term) => scope.wildcards?.includes(term as Variable));
  if (spare) scope.wildcards?.splice(scope.wildcards.indexOf(spare as Variable), 1);
  else if (JSON.stringify(location, withoutBigints) !== JSON.stringify(actor, withoutBigints)) {
    const hint = `write recv(I, ${relation}(@I, ...))@T`;
    reporter.error("message-atom", "a tuple is received at its own location, and nowhere else", span, { hint });
  }
  const node = spare === actor ? location : actor;
  return { kind, relation, args: args.with(0, node), node };
}

function withoutBigints(_key: string, value: unknown): unknown {
  return typeof value === "bigint" ? `${value}n` : value;
}

export function checkPredicateCall(
  scope: Scope,
  { name, args, span }: PropositionOf<"predicate">,
  depth: number,
): Formula {
  const { context } = scope;
  const entry = context.predicates.get(name.text);
  const guesses = name.text === "honest" ? [scalar("node", span)] : entry?.guesses;
  if (guesses)
    context.mention("predicate", name, entry?.span, () => `(${showSlots(guesses.map((guess) => ({ guess })))})`);
  if (guesses === undefined) {
    if (!context.isLost(name.text)) reportUnknown(scope, { kind: "predicate", name, args, span });
  } else if (guesses.length !== args.length) {
    const message = `'${name.text}' takes ${counted(guesses.length, "argument")}, not ${args.length}`;
    context.reporter.error("wrong-arity", message, span, {
      notes: entry ? [note("it is defined here", entry.span)] : [],
    });
  }
  scope.weigh(depth, span, entry?.weight);
  const fitting = guesses?.length === args.length ? guesses : [];
  const { pure } = scope;
  scope.pure ??= "in the arguments of a define";
  const terms = args.map((arg, index) =>
    checkTerm(
      scope,
      arg,
      { guess: fitting[index] ?? unknown(), role: `argument ${index + 1} of '${name.text}'` },
      depth + 1,
    ),
  );
  scope.pure = pure;
  terms.forEach((term, index) => {
    const parameter = entry?.parameters[index];
    if (parameter && term.kind === "variable") context.timeIfTime(parameter, term);
  });
  if (name.text === "honest" && terms[0]) return { kind: "honest", node: terms[0], span };
  return { kind: "predicate", name: name.text, args: terms, span };
}

function reportUnknown(scope: Scope, { name: { text, span: named }, args, span }: PropositionOf<"predicate">): void {
  const { reporter, predicates } = scope.context;
  if (scope.inTest && text.startsWith("f_")) {
    const hint = `a test yields 1 or 0: write ${textOf(span).slice(0, 80)} == 1`;
    reporter.error("syntax", "this is neither a tuple nor a comparison", span, { hint });
  } else if (scope.inTest && scope.purpose === "rule" && suggestion(text, predicates.keys()) === undefined) {
    const hint = `the first column says which node holds the tuple, as in ${text}(@N, ...)`;
    reporter.error("no-location", `the first column of '${text}' has no '@'`, args[0]?.span ?? span, { hint });
  } else {
    reporter.error("unknown-predicate", `there is no predicate '${text}'`, named, { hint: hintFor(scope, text) });
  }
}

function hintFor({ context, visible }: Scope, name: string): string {
  if (visible.has(name) || context.constants.has(name)) return `a value is not a formula: write ${name} = true`;
  if (context.relations.has(name)) return `'${name}' is a relation: write ${name}(@N, ...)@T`;
  if (name === "verify" || name === "verifymac") return `say who checked, and by when: ${name}(M, S, K)@(I, T)`;
  if (name.startsWith("f_") || context.functions.has(name))
    return `a function gives a value: compare it, as in ${name}(...) = 1`;
  if (name === "True" || name === "False") return `write ${name.toLowerCase()}`;
  return suggestion(name, ["honest", ...context.predicates.keys()]) ?? "introduce it with define or inductive";
}
