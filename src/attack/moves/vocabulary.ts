import { claimedFormulas, formulasOfPredicate } from "../../core/claims.ts";
import { formulasIn, termsOf } from "../../core/formula.ts";
import type { Program } from "../../core/program.ts";
import { termsOfRule } from "../../core/rule.ts";
import { type Term, termKey, termsIn } from "../../core/term.ts";
import { type Type, typeKey } from "../../core/type.ts";
import type { Scalar } from "../../core/value.ts";
import { knownPrefix, lastAddress, prefixOf, showAddress, showPrefix, widthOf } from "../../net/address.ts";
import type { Random } from "../../source/random.ts";
import { literal } from "../solve/terms.ts";

const partsLearnt = 200;

/** The public values worth trying, by type. */
export class Vocabulary {
  private readonly byType = new Map<string, Set<Scalar>>();

  /** Takes in each literal of the term, and the values next to it, which is where tests change their answer. */
  learn(term: Term): void {
    for (const part of termsIn(term).slice(0, partsLearnt)) {
      if (part.kind !== "literal") continue;
      this.add(part.type, part.value);
      for (const [type, value] of valuesBeside(part.type, part.value)) this.add(type, value);
    }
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

/** The plainest first. The prefixes nest, so that one can hide another. */
export const staples: Partial<Record<Type["kind"], readonly Scalar[]>> = {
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

/** What to try in a literal's place, the plainest first. Each is plainer than the literal, so shrinking ends. */
export function plainerScalars(term: Term): Term[] {
  if (term.kind !== "literal") return [];
  const { type, value } = term;
  const plain = staples[type.kind] ?? [];
  if (plain.includes(value)) return plain.slice(0, plain.indexOf(value)).map((each) => literal(each, type));
  const isInteger = (type.kind === "int" || type.kind === "time") && typeof value === "number";
  const nearer = isInteger ? [Math.trunc(value / 2) || 0, value - Math.sign(value)] : [];
  return [...new Set([...plain, ...nearer])].map((each) => literal(each, type));
}

/** The literals that a program's rules, functions and claims mention. */
export function literalsOf(program: Program): Term[] {
  const formulas = [
    ...[...program.predicates.values()].flatMap(formulasOfPredicate),
    ...claimedFormulas(program),
    ...program.expectations.map(({ formula }) => formula),
  ];
  const terms = [
    ...program.rules.flatMap(termsOfRule),
    ...[...program.functions.values()].flatMap(({ body }) => body ?? []),
    ...formulas.flatMap(formulasIn).flatMap(termsOf),
  ].flatMap(termsIn);
  const patterns = terms.flatMap((term) => (term.kind === "match" ? term.cases.map(({ pattern }) => pattern) : []));
  const literals = [...terms, ...patterns.flatMap(termsIn)].filter(({ kind }) => kind === "literal");
  return [...new Map(literals.map((each) => [`${each.type.kind} ${termKey(each)}`, each])).values()];
}
