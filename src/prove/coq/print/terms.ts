import { builtinNamed } from "../../../core/builtins/table.ts";
import {
  type MatchCase,
  subterms,
  type Term,
  termKey,
  termsIn,
  type Variable,
  variablesOf,
} from "../../../core/term.ts";
import { anyTypeOf } from "../../logic/definedness.ts";
import { restTime } from "../../logic/proposition.ts";
import { instanceKey } from "../../logic/usage.ts";
import { Locals } from "./identifiers.ts";
import type { Names } from "./names.ts";
import { apply, atom, indent, level, type Phrase, within } from "./text.ts";
import { listPhrase, printEquality, printType, printValue, tuplePhrase } from "./values.ts";

/** The names in force within one statement. */
export interface Scope {
  readonly names: Names;
  readonly locals: Locals;
  /**
   * Within a `Fixpoint`. Coq accepts a recursive call only on a variable, so a part of a pattern that is passed on gets
   * a name: `aliases` has them by `termKey`.
   */
  readonly recursion?: {
    readonly name: string;
    readonly decreasing: number;
    readonly aliases: ReadonlyMap<string, string>;
  };
}

export function newScope(names: Names): Scope {
  return { names, locals: new Locals(names.namespace) };
}

/** `(N M : node) (t : time)`, as one string for each bracket. */
export function printBinders({ names, locals }: Scope, variables: readonly Variable[]): string[] {
  const groups: { names: string[]; type: string }[] = [];
  for (const variable of variables) {
    const [name, type] = [locals.nameOf(variable.name), printType(names, variable.type).text];
    const last = groups.at(-1);
    if (last?.type === type) last.names.push(name);
    else groups.push({ names: [name], type });
  }
  return groups.map((group) => `(${group.names.join(" ")} : ${group.type})`);
}

/** Arguments whose types Coq knows from what they are given to. */
export function printArguments(scope: Scope, terms: readonly Term[]): Phrase[] {
  return terms.map((term) => printTerm(scope, term, true));
}

/** Unless `typeKnown`, an empty list says its type. */
export function printTerm(scope: Scope, term: Term, typeKnown: boolean): Phrase {
  switch (term.kind) {
    case "variable":
      return atom(term.name === restTime.name ? scope.names.of("rest", "time") : scope.locals.nameOf(term.name));
    case "literal":
      return printValue(scope.names, term.type, term.value);
    case "construct":
      return apply(scope.names.of("constructor", term.name), printArguments(scope, term.args));
    case "match":
      return printMatch(scope, term);
    case "nil":
      return atom(typeKnown ? "[]" : `([] : ${printType(scope.names, term.type).text})`);
    case "cons":
      return printList(scope, term, typeKnown);
    case "tuple":
      return tuplePhrase(term.items.map((item) => printTerm(scope, item, typeKnown)));
    case "call": {
      const { recursion } = scope;
      const args = term.args.map((arg, index) => {
        const isSmaller = recursion?.name === term.name && recursion.decreasing === index;
        const alias = isSmaller ? recursion.aliases.get(termKey(arg)) : undefined;
        return alias === undefined ? printTerm(scope, arg, true) : atom(alias);
      });
      return apply(scope.names.of("function", term.name), args);
    }
    case "conditional": {
      if (scope.names.hasPlainTests) return printIf(scope, term, (branch) => printTerm(scope, branch, false));
      const test = apply("Z.eqb", [printTerm(scope, term.test, true), atom("0")]).text;
      const [zero, other] = [term.ifFalse, term.ifTrue].map((each) =>
        within(level.list, printTerm(scope, each, false)),
      );
      return { text: `if ${test} then ${zero} else ${other}`, level: level.loosest };
    }
    case "builtin": {
      const builtin = builtinNamed(term.name);
      const { meaning } = builtin;
      if (meaning.kind === "term" || meaning.kind === "partial" || meaning.kind === "test")
        return printMeaning(scope, term.name, meaning.coq, term.args);
      const name = scope.names.of("builtin", instanceKey(term.name, anyTypeOf(builtin, term.args)));
      return apply(name, printArguments(scope, term.args));
    }
  }
}

function printIf(
  scope: Scope,
  { test, ifTrue, ifFalse }: Term & { kind: "conditional" },
  print: (branch: Term) => Phrase,
): Phrase {
  const [yes, no] = [ifTrue, ifFalse].map((branch) => within(level.list, print(branch)));
  return { text: `if ${within(level.list, printDecision(scope, test))} then ${yes} else ${no}`, level: level.loosest };
}

/** A term on which `if` can branch: a `bool`, or a choice between two proofs. */
function printDecision(scope: Scope, test: Term): Phrase {
  if (test.kind === "literal") return atom(String(test.value !== 0));
  if (test.kind === "conditional") return printIf(scope, test, (branch) => printBool(scope, branch));
  const decision = decisionOf(test);
  if (test.kind === "builtin" && decision !== undefined) return printMeaning(scope, test.name, decision, test.args);
  return apply("negb", [apply("Z.eqb", [printTerm(scope, test, true), atom("0")])]);
}

function decisionOf(test: Term): string | undefined {
  const meaning = test.kind === "builtin" ? builtinNamed(test.name).meaning : undefined;
  return meaning?.kind === "test" ? /^if (.*) then 1 else 0$/.exec(meaning.coq)?.[1] : undefined;
}

function printBool(scope: Scope, test: Term): Phrase {
  const decision = printDecision(scope, test);
  return decisionOf(test) === undefined
    ? decision
    : { text: `if ${decision.text} then true else false`, level: level.loosest };
}

/** A tuple that is written out is matched item by item, so that Coq sees which parameter gets smaller. */
function printMatch(scope: Scope, { subject, cases }: Term & { kind: "match" }): Phrase {
  const subjects = subject.kind === "tuple" ? subject.items : [subject];
  const printCase = ({ pattern, result }: MatchCase): string => {
    const { recursion } = scope;
    const calls = termsIn(result).filter((part) => part.kind === "call" && part.name === recursion?.name);
    const smaller = new Set(calls.map((call) => termKey(subterms(call)[recursion?.decreasing ?? 0] as Term)));
    const named = termsIn(pattern).filter((part) => part.kind !== "variable" && smaller.has(termKey(part)));
    const aliases = new Map(named.map((part) => [termKey(part), scope.locals.unused("Smaller")]));
    const used = new Set([...variablesOf(result), ...named.flatMap(variablesOf)].map(({ name }) => name));
    const isWhole = subject.kind === "tuple" && pattern.kind === "variable";
    const parts = subject.kind === "tuple" ? subterms(pattern) : [pattern];
    const patterns = isWhole
      ? subjects.map(() => "_")
      : parts.map((part) => within(level.list, printPattern(scope, part, used, aliases)));
    const naming =
      isWhole && used.has(pattern.name)
        ? `let ${scope.locals.inPattern(pattern.name)} := ${printTerm(scope, subject, false).text} in `
        : "";
    const inner = recursion
      ? { ...scope, recursion: { ...recursion, aliases: new Map([...recursion.aliases, ...aliases]) } }
      : scope;
    const { text } = printTerm(inner, result, false);
    return `| ${patterns.join(", ")} =>${text.includes("\n") ? `\n${indent(naming + text, 4)}` : ` ${naming}${text}`}`;
  };
  const printed = cases.map((each) => scope.locals.inCase(() => printCase(each)));
  const heading = `match ${subjects.map((each) => within(level.list, printTerm(scope, each, false))).join(", ")} with`;
  const pieces = [heading, ...printed, "end"];
  return { text: pieces.join(pieces.join(" ").length > 70 ? "\n" : " "), level: level.application };
}

function printPattern(
  scope: Scope,
  pattern: Term,
  used: ReadonlySet<string>,
  aliases: ReadonlyMap<string, string>,
): Phrase {
  if (pattern.kind === "variable") return atom(used.has(pattern.name) ? scope.locals.inPattern(pattern.name) : "_");
  const parts = subterms(pattern).map((part) => printPattern(scope, part, used, aliases));
  const shape = (): Phrase => {
    if (pattern.kind === "construct") return apply(scope.names.of("constructor", pattern.name), parts);
    if (pattern.kind === "tuple") return tuplePhrase(parts);
    if (pattern.kind !== "cons") return printTerm(scope, pattern, true);
    const [head, tail] = parts as [Phrase, Phrase];
    return { text: `${within(level.list - 1, head)} :: ${within(level.list, tail)}`, level: level.list };
  };
  const alias = aliases.get(termKey(pattern));
  return alias === undefined ? shape() : atom(`(${within(level.atom, shape())} as ${alias})`);
}

function printList(scope: Scope, list: Term, typeKnown: boolean): Phrase {
  const items: Phrase[] = [];
  let rest = list;
  for (; rest.kind === "cons"; rest = rest.tail) items.push(printTerm(scope, rest.head, typeKnown || items.length > 0));
  if (rest.kind === "nil") return listPhrase(items);
  const tail = within(level.list, printTerm(scope, rest, true));
  return { text: [...items.map((item) => within(level.list - 1, item)), tail].join(" :: "), level: level.list };
}

/** For each operator: its level, and the highest levels of its left and right operands. */
const infix: Readonly<Record<string, readonly [number, number, number]>> = {
  "*": [40, 40, 39],
  "+": [50, 50, 49],
  "-": [50, 50, 49],
  "++": [60, 59, 60],
};

/** Fills in Coq text from the table of built-ins. */
export function printMeaning(scope: Scope, name: string, text: string, args: readonly Term[]): Phrase {
  const builtin = builtinNamed(name);
  const parts = builtin.meaning.kind === "partial" ? Object.keys(builtin.meaning.parts) : [];
  const filling = (hole: string): Phrase => {
    const any = anyTypeOf(builtin, args);
    if (hole === "A" && any !== undefined && !parts.includes(hole)) return printEquality(scope.names, any);
    const index = parts.includes(hole) ? builtin.parameters.length + parts.indexOf(hole) : Number(hole) - 1;
    return printTerm(scope, args[index] as Term, false);
  };
  if (/^\$\w+$/.test(text)) return filling(text.slice(1));
  const [, operator = ""] = /^\$1 (\S+) \$2$/.exec(text) ?? [];
  const levels = infix[operator];
  if (levels !== undefined) {
    const [own, left, right] = levels;
    return { text: `${within(left, filling("1"))} ${operator} ${within(right, filling("2"))}`, level: own };
  }
  return { text: text.replace(/\$(\w+)/g, (_, hole) => within(level.atom, filling(hole))), level: levelOf(text) };
}

/** Errs towards brackets. */
function levelOf(text: string): number {
  if (/\\\/|\/\\|->|~|\b(forall|exists|if|match|let|fun)\b/.test(text)) return level.loosest;
  return /^[\w$.() ]+$/.test(text) ? level.application : level.relation;
}
