import { type Formula, subformulas, termsOf } from "../../core/formula.ts";
import type { BodyElement, Program } from "../../core/program.ts";
import { subterms, type Term } from "../../core/term.ts";
import { type Type, typeKey } from "../../core/type.ts";
import type { Scalar } from "../../core/value.ts";
import { knownPrefix, lastAddress, prefixOf, showAddress, showPrefix, widthOf } from "../../net/address.ts";
import type { Random } from "../../source/random.ts";
import { literal } from "../solve/terms.ts";

/** The public values worth trying, by type. */
export class Vocabulary {
  private readonly byType = new Map<string, Set<Scalar>>();

  /** Takes in each literal of the term, and the values next to it, which is where tests change their answer. */
  learn(term: Term): void {
    for (const part of subterms(term)) this.learn(part);
    if (term.kind !== "literal") return;
    this.add(term.type, term.value);
    for (const [type, value] of valuesBeside(term.type, term.value)) this.add(type, value);
  }

  private add(type: Type, value: Scalar): void {
    const key = typeKey(type);
    this.byType.set(key, (this.byType.get(key) ?? new Set()).add(value));
  }

  some(type: Type, count: number, random: Random): Term[] {
    const values = new Set([...(this.byType.get(typeKey(type)) ?? []), ...(staples[type.kind] ?? [])]);
    return random.some([...values], count).map((value) => literal(value, type));
  }
}

/** The prefixes nest, so that one can hide another. */
const staples: Partial<Record<Type["kind"], readonly Scalar[]>> = {
  int: [0, 1, 2, 3],
  time: [0, 1, 2, 3],
  bool: [true, false],
  string: ["x", "y"],
  abstract: [1, 2],
  cidr: ["10.0.0.0/8", "10.1.0.0/16", "192.0.2.0/24"],
  ip: ["10.1.0.1", "10.2.0.1", "192.0.2.1"],
  real: [0, 1.5],
  id: [0n, 1n << 159n],
};

function valuesBeside(type: Type, value: Scalar): [Type, Scalar][] {
  if (type.kind === "int" && typeof value === "number" && Math.abs(value) < 2 ** 52) {
    return [
      [type, value - 1],
      [type, value + 1],
    ];
  }
  if (type.kind !== "cidr" && type.kind !== "ip") return [];
  const text = String(value);
  const prefix = knownPrefix(type.kind === "cidr" ? text : `${text}/${text.includes(":") ? 128 : 32}`);
  const lengths = [prefix.length - 8, prefix.length + 1, prefix.length + 8];
  const nearby = lengths.filter((length) => length >= 0 && length <= widthOf(prefix.family));
  return [
    ...nearby.map((length): [Type, Scalar] => [{ kind: "cidr" }, showPrefix(prefixOf(prefix, length))]),
    ...[prefix, lastAddress(prefix)].map((address): [Type, Scalar] => [{ kind: "ip" }, showAddress(address)]),
  ];
}

export function termsOfElement(element: BodyElement): readonly Term[] {
  if (element.kind === "compare") return [element.left, element.right];
  return "args" in element ? element.args : [];
}

export function formulasOf({ predicates, claims, assumptions }: Program): Formula[] {
  return [
    ...[...predicates.values()].flatMap((each) =>
      each.kind === "define" ? [each.body] : each.cases.flatMap(({ premises }) => premises),
    ),
    ...[...assumptions, ...claims].flatMap((claim) =>
      claim.kind === "stage" ? claim.invariants.map(({ body }) => body) : [claim.formula],
    ),
  ];
}

/** The literals that a program's rules, functions and claims mention. */
export function literalsOf(program: Program): Term[] {
  const inFormula = (formula: Formula): Term[] => [...termsOf(formula), ...subformulas(formula).flatMap(inFormula)];
  const inTerm = (term: Term): Term[] => (term.kind === "literal" ? [term] : subterms(term).flatMap(inTerm));
  const literals = [
    ...program.rules.flatMap(({ head, body }) => [...head.args, ...body.flatMap(termsOfElement)]),
    ...[...program.functions.values()].flatMap(({ body }) => body ?? []),
    ...formulasOf(program).flatMap(inFormula),
  ].flatMap(inTerm);
  return [...new Map(literals.map((each) => [`${each.type.kind} ${"value" in each && each.value}`, each])).values()];
}
