import { builtinNamed } from "../../../core/builtins/table.ts";
import type { Comparison, Term } from "../../../core/term.ts";
import type { Proposition, Sequent } from "../../logic/proposition.ts";
import { instanceKey } from "../../logic/usage.ts";
import { printArguments, printBinders, printMeaning, printTerm, type Scope } from "./terms.ts";
import { apply, atom, level, type Phrase, within } from "./text.ts";

/** In the definition of the rules, these name the predicates that stand in for the atoms of checks and of static rows. */
export interface PropositionScope extends Scope {
  readonly checked?: string;
  readonly has?: string;
}

const lineWidth = 100;

const comparisons: Readonly<Record<Comparison, string>> = {
  "==": "=",
  "!=": "<>",
  "<": "<",
  "<=": "<=",
  ">": ">",
  ">=": ">=",
};

/** `left` and `right` are the highest levels of the operands. `<->` is bracketed more than Coq needs, for the reader. */
const connectives = {
  and: { symbol: "/\\", level: 80, left: 79, right: 80 },
  or: { symbol: "\\/", level: 85, left: 84, right: 85 },
  iff: { symbol: "<->", level: 99, left: 94, right: 94 },
  implies: { symbol: "->", level: 99, left: 94, right: level.loosest },
} as const;

/** Text whose later lines are indented relative to its first. */
function hang(prefix: string, text: string): string {
  return prefix + text.replaceAll("\n", `\n${" ".repeat(prefix.length)}`);
}

export function bracketed(limit: number, phrase: Phrase): string {
  return phrase.level > limit ? `${hang("(", phrase.text)})` : phrase.text;
}

/** On one line if it fits, and otherwise one piece a line. */
function arrange(pieces: readonly string[], lineBreak: string): string {
  const flat = pieces.join(" ");
  if (flat.length <= lineWidth - 10 && !flat.includes("\n")) return flat;
  return pieces.map((piece, index) => (index === 0 ? piece : piece.replaceAll("\n", lineBreak))).join(lineBreak);
}

/** Words, with as many on a line as fit. */
export function wrap(words: readonly string[], indentation: string): string {
  const lines: string[] = [];
  for (const word of words) {
    const last = lines.at(-1);
    if (last !== undefined && last.length + word.length < lineWidth - 10) lines[lines.length - 1] = `${last} ${word}`;
    else lines.push(word);
  }
  return lines.join(`\n${indentation}`);
}

export function printProposition(scope: PropositionScope, proposition: Proposition): Phrase {
  switch (proposition.kind) {
    case "not":
      return { text: hang("~ ", bracketed(level.application, printProposition(scope, proposition.body))), level: 75 };
    case "and":
    case "or":
    case "iff":
    case "implies":
      return printChain(scope, proposition.kind, proposition);
    case "forall":
    case "exists": {
      const binders = `${wrap([proposition.kind, ...printBinders(scope, proposition.variables)], "    ")},`;
      return { text: arrange([binders, printProposition(scope, proposition.body).text], "\n  "), level: level.loosest };
    }
    default:
      return printAtom(scope, proposition);
  }
}

function printChain(scope: PropositionScope, kind: keyof typeof connectives, chain: Proposition): Phrase {
  const connective = connectives[kind];
  const pieces: string[] = [];
  let rest = chain;
  for (; rest.kind === kind && (kind !== "iff" || rest === chain); rest = rest.right) {
    pieces.push(`${bracketed(connective.left, printProposition(scope, rest.left))} ${connective.symbol}`);
  }
  const last = printProposition(scope, rest);
  pieces.push(bracketed(rest.kind === "iff" ? connective.left : connective.right, last));
  // A quantifier at the end takes in whatever follows it.
  return {
    text: arrange(pieces, "\n"),
    level: kind === "implies" ? Math.max(connective.level, last.level) : connective.level,
  };
}

type Atomic = Exclude<Proposition, { kind: "not" | "forall" | "exists" | keyof typeof connectives }>;

function printAtom(scope: PropositionScope, proposition: Atomic): Phrase {
  const { names } = scope;
  const call = (name: string, args: readonly Term[]): Phrase => apply(name, printArguments(scope, args));
  const relate = (left: Phrase, symbol: string, right: Phrase): Phrase => {
    return { text: `${within(level.list, left)} ${symbol} ${within(level.list, right)}`, level: level.relation };
  };
  switch (proposition.kind) {
    case "constant":
      return atom(proposition.value ? "True" : "False");
    case "honest":
      return call("Honest", [proposition.node]);
    case "compare": {
      const { left, operator, right } = proposition;
      return relate(printTerm(scope, left, false), comparisons[operator], printTerm(scope, right, true));
    }
    case "predicate":
      return call(names.of("predicate", proposition.name), proposition.args);
    case "derived":
    case "send":
    case "invariant": {
      const { relation, args, node, time } = proposition;
      const name =
        proposition.kind === "invariant"
          ? names.of("invariant", proposition.stage, relation)
          : names.of(proposition.kind === "send" ? "send" : "atom", relation);
      return call(name, [...args, node, time]);
    }
    case "present": {
      const { relation, args } = proposition;
      return scope.has === undefined
        ? call(names.of("row", relation), args)
        : apply(scope.has, [call(names.of("tuple", relation), args)]);
    }
    case "restInvariant":
      return call(names.of("rest_invariant", proposition.stage, proposition.relation), proposition.args);
    case "atRest":
      return atom(names.of("rest", "guard"));
    case "recv":
      return call(names.of("recv", proposition.relation), [...proposition.args, proposition.time]);
    case "verify":
    case "verifymac": {
      const { kind, args, node, time } = proposition;
      const instance = instanceKey(kind, args[0]?.type);
      if (scope.checked !== undefined) return apply(scope.checked, [call(names.of("checked", instance), args)]);
      return call(names.of("check", instance), [...args, node, time]);
    }
    case "condition": {
      const { meaning } = builtinNamed(proposition.builtin);
      const texts = meaning.kind === "test" ? [meaning.holds] : meaning.kind === "partial" ? meaning.conditions : [];
      return printMeaning(scope, proposition.builtin, texts[proposition.index] as string, proposition.args);
    }
    case "yields":
      return relate(printTerm(scope, proposition.call, true), "=", call("Some", [proposition.value]));
  }
}

/** The binders, then one premise a line. */
export function layOutSequent(binders: readonly string[], premises: readonly Phrase[], conclusion: Phrase): string {
  const lines = [...premises.map((premise) => `${bracketed(connectives.implies.left, premise)} ->`), conclusion.text];
  if (binders.length === 0) return lines.join("\n");
  return `${wrap(["forall", ...binders], "    ")},\n${hang("  ", lines.join("\n"))}`;
}

export function printSequent(scope: PropositionScope, { variables, premises, conclusion }: Sequent): string {
  const binders = printBinders(scope, variables);
  const printed = premises.map((premise) => printProposition(scope, premise));
  return layOutSequent(binders, printed, printProposition(scope, conclusion));
}
