import { builtinNamed } from "../../../core/builtins/table.ts";
import type { Term, Variable } from "../../../core/term.ts";
import { anyTypeOf } from "../../logic/definedness.ts";
import { instanceKey } from "../../logic/usage.ts";
import { Locals } from "./identifiers.ts";
import type { Names } from "./names.ts";
import { apply, atom, level, type Phrase, within } from "./text.ts";
import { listPhrase, printEquality, printType, printValue, tuplePhrase } from "./values.ts";

/** The names in force within one statement. */
export interface Scope {
  readonly names: Names;
  readonly locals: Locals;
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
      return atom(scope.locals.nameOf(term.name));
    case "literal":
      return printValue(term.type, term.value);
    case "nil":
      return atom(typeKnown ? "[]" : `([] : ${printType(scope.names, term.type).text})`);
    case "cons":
      return printList(scope, term, typeKnown);
    case "tuple":
      return tuplePhrase(term.items.map((item) => printTerm(scope, item, typeKnown)));
    case "call":
      return apply(scope.names.of("function", term.name), printArguments(scope, term.args));
    case "conditional": {
      const test = apply("Z.eqb", [printTerm(scope, term.test, true), atom("0")]).text;
      const [zero, other] = [term.ifFalse, term.ifTrue].map((each) =>
        within(level.list, printTerm(scope, each, false)),
      );
      return { text: `if ${test} then ${zero} else ${other}`, level: level.loosest };
    }
    case "builtin": {
      const builtin = builtinNamed(term.name);
      if ("coq" in builtin.meaning) return printMeaning(scope, term.name, builtin.meaning.coq, term.args);
      const name = scope.names.of("builtin", instanceKey(term.name, anyTypeOf(builtin, term.args)));
      return apply(name, printArguments(scope, term.args));
    }
  }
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
