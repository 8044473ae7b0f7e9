// What has happened when a rule has fired, as a formula.
import { builtinNamed } from "./builtins/table.ts";
import { builtinCallsIn, hasEffect, usesKeys } from "./effects.ts";
import { mayHoldForWantOfAValue } from "./foresight.ts";
import { type Formula, joined, quantified } from "./formula.ts";
import { type BodyElement, type Program, type Rule, relationOf } from "./program.ts";
import { isOverStaticInputs, picksARow, termsOfRule, variablesOfElement } from "./rule.ts";
import { freshVariable, mapSubterms, type Term, termsIn, variablesOf } from "./term.ts";

export interface Firing {
  /** One for each element of the body that says something. */
  readonly body: readonly Formula[];
  readonly head: readonly Term[];
}

/** The names of all the rule's variables, local ones too. */
export function namesOfRule(rule: Rule): Set<string> {
  const patterns = termsOfRule(rule)
    .flatMap(termsIn)
    .flatMap((part) => (part.kind === "match" ? part.cases.map(({ pattern }) => pattern) : []));
  const written = [rule.location, ...termsOfRule(rule), ...patterns].flatMap(variablesOf);
  return new Set([...written, ...rule.body.flatMap(variablesOfElement)].map(({ name }) => name));
}

/**
 * What holds by `time` if the rule has fired by then. A value that a formula cannot compute, such as a signature or a
 * random number, becomes a new variable, whose name joins `taken`.
 */
export function firingOf(program: Program, rule: Rule, time: Term, taken: Set<string>): Firing {
  const node = rule.location;
  const isOpaque = (term: Term): boolean =>
    builtinCallsIn(program, [term]).some((call) => hasEffect(call) || usesKeys(call));
  const plain = (term: Term): Term => {
    if (!isOpaque(term)) return term;
    const isPattern = term.kind === "cons" || term.kind === "tuple" || term.kind === "construct";
    return isPattern ? mapSubterms(term, plain) : freshVariable(taken, "Value", term.type);
  };
  const row = ({ relation, args, span }: BodyElement & { relation: string; args: readonly Term[] }): Formula => {
    const atom = { relation, args: args.map(plain), node, time, span };
    const { kind, static: isStatic } = relationOf(program, relation);
    if (isStatic) return { kind: "present", relation, args: atom.args, span };
    const own: Formula = { kind: "derived", ...atom };
    return kind === "message" ? { kind: "or", left: { kind: "recv", ...atom }, right: own, span } : own;
  };
  const said = (element: BodyElement): Formula[] => {
    const { span } = element;
    if (mayHoldForWantOfAValue(program, element)) return [];
    switch (element.kind) {
      case "tuple":
      case "removed":
        return [row(element)];
      case "lookup": {
        const args = [element.args[element.column] as Term, element.address];
        const left: Term = { kind: "builtin", name: "f_contains", args, type: { kind: "int" } };
        const right: Term = { kind: "literal", value: 1, type: left.type };
        return [row(element), ...said({ kind: "compare", operator: "==", left, right, span })];
      }
      case "compare": {
        const { operator, left, right } = element;
        if (!isOpaque(left) && !isOpaque(right)) return [element];
        const [call, bit] = left.kind === "builtin" ? [left, right] : [right, left];
        const succeeds = bit.kind === "literal" && operator === (bit.value === 1 ? "==" : bit.value === 0 ? "!=" : "");
        const meaning = call.kind === "builtin" ? builtinNamed(call.name).meaning : undefined;
        if (call.kind !== "builtin" || meaning?.kind !== "check" || !succeeds) return [];
        return [{ kind: meaning.check, args: call.args.map(plain), node, time, span }];
      }
      case "test":
        return [element.formula];
      case "absent": {
        if (!isOverStaticInputs(program, element)) return [];
        return [
          {
            kind: "not",
            body: quantified("exists", element.locals, joined("and", element.body.flatMap(said), span)),
            span,
          },
        ];
      }
      case "timer":
      case "neighbour":
        return [];
    }
  };
  const { aggregate, args, relation } = rule.head;
  const head = relationOf(program, relation).columns.map(({ type }, column) =>
    column === aggregate?.column && !picksARow(aggregate)
      ? freshVariable(taken, "Total", type)
      : plain(args[column] as Term),
  );
  return { body: rule.body.flatMap(said), head };
}
