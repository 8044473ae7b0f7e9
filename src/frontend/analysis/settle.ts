import type { Rule } from "../../core/program.ts";
import type { Term } from "../../core/term.ts";
import type { Type } from "../../core/type.ts";
import type { Span } from "../../source/position.ts";
import { type Context, claimName, type RelationEntry } from "./context.ts";
import { current, type Guess, partsOf, type Slot, scalar, showGuess, unify } from "./inference.ts";
import { canonicalAddress } from "./terms.ts";

/** What is put in order is an integer, unless it has turned out to be a tuple of them. */
export function settleOrders({ scopes, reporter }: Context): void {
  for (const { guess, operator, span } of scopes.flatMap(({ ordered }) => ordered)) {
    const items = partsOf(guess, reporter, span).filter(({ kind }) => kind !== "tuple");
    const shown = showGuess(guess);
    if (items.every((item) => unify(item, scalar("int", span), reporter, span) === undefined)) continue;
    const hint = "only integers and tuples of integers have an order; f_number gives a node's number";
    reporter.error("type-clash", `an operand of '${operator}' has type int, but this has type ${shown}`, span, {
      hint,
    });
  }
}

/** Finds the `cidr` column of each lookup. If the relation has none yet, a single column of unknown type is it. */
export function settleLookups({ relations, reporter }: Context, rules: readonly Rule[]): void {
  for (const lookup of rules.flatMap(({ body }) => body)) {
    if (lookup.kind !== "lookup") continue;
    const guesses = (relations.get(lookup.relation) as RelationEntry).columns.map(({ guess }) => current(guess));
    const where = (test: (guess: Guess) => boolean): number[] =>
      guesses.flatMap((guess, index) => (test(guess) ? [index] : []));
    const known = where((guess) => guess.kind === "leaf" && guess.type.kind === "cidr");
    const [column, another] = known.length > 0 ? known : where(({ kind }) => kind === "unknown");
    if (column !== undefined && another === undefined) {
      unify(guesses[column] as Guess, scalar("cidr", lookup.span), reporter, lookup.span);
      Object.assign(lookup, { column });
    } else {
      const has = known.length > 0 ? known.length : column === undefined ? "none" : "no known one";
      const hint = `declare its columns, as in \`input ${lookup.relation}(@node, cidr, node).\``;
      reporter.error(
        "bad-lookup",
        `a lookup needs one column of type cidr, and '${lookup.relation}' has ${has}`,
        lookup.span,
        { hint },
      );
    }
  }
}

/**
 * Makes an abstract type of each type that is still unknown, and returns their names. Stored proofs may mention a
 * name, so it comes from the first input, in alphabetical order, that holds the type: moving rules does not change it.
 */
export function nameUnknownTypes(context: Context): string[] {
  const taken = new Map([...context.types.keys(), "list"].map((name) => [name, 1]));
  const names: string[] = [];
  const settle = (guess: Guess, wanted: string, origin: Span): void => {
    if (current(guess).kind === "leaf") return;
    for (const part of partsOf(guess, context.reporter, origin)) {
      if (part.kind !== "unknown" || part.solution) continue;
      if (part.origin) part.solution = scalar("string", part.origin);
      else {
        const name = claimName(wanted, taken);
        names.push(name);
        part.solution = { kind: "leaf", type: { kind: "abstract", name }, origin };
      }
    }
  };
  const rank = ({ kind, name }: RelationEntry): string => `${kind === "input" ? 0 : 1}${name}`;
  for (const { name, columns, span } of [...context.relations.values()].sort((a, b) => (rank(a) < rank(b) ? -1 : 1))) {
    for (const [index, { guess }] of columns.entries()) settle(guess, `${name}_${index + 1}`, span);
  }
  for (const [name, { parameters, result, span }] of context.functions) {
    for (const [index, { guess }] of parameters.entries()) settle(guess, `${name}_${index + 1}`, span);
    settle(result.guess, `${name}_result`, span);
  }
  for (const { owner, typings } of context.scopes) {
    for (const [term, { guess, span }] of typings)
      settle(guess, `${owner}_${term.kind === "variable" ? term.name : "item"}`, span);
  }
  return names;
}

/** The type of a slot, once nothing is unknown. */
export function settledType({ guess, declared }: Slot): Type {
  if (declared) return declared;
  const known = current(guess);
  if (known.kind === "unknown") throw new Error("a type was left unknown");
  if (known.kind === "leaf") return known.type;
  const items = known.parts.map((part) => settledType({ guess: part }));
  return known.kind === "tuple" ? { kind: "tuple", items } : { kind: "list", element: items[0] as Type };
}

/** Writes its type into every term. */
export function settleTerms({ scopes, times, timeFollowers, reporter }: Context): void {
  for (const time of times) for (const follower of timeFollowers.get(time) ?? []) times.add(follower);
  const isTime: ReadonlySet<Term> = times;
  for (const { typings } of scopes) {
    for (const [term, typing] of typings) {
      const type = isTime.has(term) ? ({ kind: "time" } as const) : settledType(typing);
      Object.assign(term, { type });
      if (term.kind === "literal" && (type.kind === "ip" || type.kind === "cidr")) {
        Object.assign(term, { value: canonicalAddress(reporter, type.kind, term.value as string, typing.span) });
      }
    }
  }
}
