// A function may call itself only on a part of what it was given, so that it ends, and Coq sees that it does.
import { builtinNamed } from "../../core/builtins/table.ts";
import { builtinCallsIn, usesKeys } from "../../core/effects.ts";
import type { UserFunction } from "../../core/program.ts";
import { type Call, subterms, type Term, termKey, termsIn } from "../../core/term.ts";
import { typeKey } from "../../core/type.ts";
import type { Span } from "../../source/position.ts";
import type { Context } from "./context.ts";

/** By `termKey`: what is the parameter itself, and what is a part of it. */
type Sizes = ReadonlyMap<string, "whole" | "part">;

export function withTermination(context: Context, all: readonly UserFunction[]): UserFunction[] {
  const functions = new Map(all.map((each) => [each.name, each]));
  const spanOf = (term: Term): Span | undefined =>
    context.scopes.find(({ typings }) => typings.has(term))?.typings.get(term)?.span;
  return all.map((defined) => {
    const { name, parameters, body, span } = defined;
    const [first] = body ? termsIn(body).filter((part) => part.kind === "call" && part.name === name) : [];
    if (body === undefined || first === undefined) return defined;
    const partial = partialCallIn(functions, defined, body);
    if (partial) {
      const hint = "take a list apart with match, and divide only by a number; checks belong in rules";
      const message = `'${name}' calls itself, so it must always have a value, and cannot use '${partial.name}' here`;
      context.reporter.error("partial-recursion", message, spanOf(partial) ?? span, { hint });
    }
    const offences = parameters.map(({ name: parameter, type }, index) =>
      type.kind === "list" || type.kind === "variant"
        ? offence(name, index, body, new Map([[parameter, "whole"]]))
        : first,
    );
    const decreasing = offences.indexOf(undefined);
    if (decreasing !== -1) return { ...defined, decreasing };
    const hint = `match one list or variant parameter, and give every call a part of it, as in \`| X :: Rest => ${name}(Rest)\``;
    const culprit = offences.find((each) => each !== first) ?? first;
    context.reporter.error("recursion", `this call of '${name}' may never end`, spanOf(culprit) ?? span, { hint });
    return defined;
  });
}

function partialCallIn(
  functions: ReadonlyMap<string, UserFunction>,
  { name }: UserFunction,
  body: Term,
): Call | undefined {
  const own = new Set(termsIn(body));
  const others = new Map([...functions].filter(([other]) => other !== name));
  return builtinCallsIn({ functions: others }, [body]).find((call) => {
    const { meaning } = builtinNamed(call.name);
    const divisor = /^[/%]$/.test(call.name) && own.has(call) ? call.args[1] : undefined;
    if (divisor?.kind === "literal") return divisor.value === 0;
    return meaning.kind === "uninterpreted"
      ? meaning.partial || usesKeys(call)
      : meaning.kind !== "term" && meaning.kind !== "test";
  });
}

/** A call of the function whose argument at `index` is not known to be a part. */
function offence(name: string, index: number, term: Term, sizes: Sizes): Term | undefined {
  const inside = (parts: readonly Term[]): Term | undefined =>
    parts.reduce<Term | undefined>((found, part) => found ?? offence(name, index, part, sizes), undefined);
  if (term.kind === "call" && term.name === name && sizes.get(termKey(term.args[index] as Term)) !== "part")
    return term;
  if (term.kind !== "match") return inside(subterms(term));
  return term.cases.reduce(
    (found, { pattern, result }) =>
      found ?? offence(name, index, result, new Map([...sizes, ...learnt(term.subject, pattern, sizes)])),
    inside([term.subject]),
  );
}

function learnt(subject: Term, pattern: Term, sizes: Sizes): [string, "whole" | "part"][] {
  if (subject.kind === "tuple" && pattern.kind === "tuple") {
    return subject.items.flatMap((item, index) => learnt(item, pattern.items[index] as Term, sizes));
  }
  const size = subject.kind === "variable" ? sizes.get(subject.name) : undefined;
  if (size === undefined) return [];
  const parts = (whole: Term): Term[] =>
    subterms(whole).flatMap((part) => (typeKey(part.type) === typeKey(subject.type) ? [part, ...parts(part)] : []));
  return [[termKey(pattern), size], ...parts(pattern).map((part): [string, "part"] => [termKey(part), "part"])];
}
