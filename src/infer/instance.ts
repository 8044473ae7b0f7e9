// Turns the case in which a goal stays open into a small instance, with a value for every unknown that is shown.

import { claimedFormulas, formulasReached } from "../core/claims.ts";
import { termsOf } from "../core/formula.ts";
import { showValue } from "../core/json.ts";
import { termsOfRule } from "../core/rule.ts";
import { termsIn } from "../core/term.ts";
import { fieldsOf, type Type, typeKey } from "../core/type.ts";
import type { Obligations } from "./obligations.ts";
import type { Search } from "./reason/search.ts";
import {
  data,
  equal,
  type Fact,
  findUnknown,
  keyOf,
  number,
  type Prop,
  type Sym,
  type Unknown,
} from "./reason/symbols.ts";

export interface Instance {
  /** The tuples of the rule's body, or of the claim's premises. */
  readonly given: readonly string[];
  /** Those that the invariants and assumptions bring with them. */
  readonly implied: readonly string[];
  /** The nodes that are honest. */
  readonly honest: readonly string[];
  /** Of a rule: the tuple that it derives. */
  readonly head?: string;
}

const mostImplied = 6;
const mostUnknowns = 60;

const samples: Partial<Record<Type["kind"], (index: number) => readonly string[]>> = {
  node: (index) => [index < 26 ? String.fromCharCode(97 + index) : `n${index}`],
  string: (index) => [`s${index + 1}`],
  ip: (index) => [`10.${index}.0.1`, "10.0.0.1"],
  cidr: (index) => [`10.${index}.0.0/16`, "10.0.0.0/8", "10.0.0.0/24"],
};

/** Least first. A new name comes before one that is in use, so that no two things are alike by chance. */
function valuesFor(search: Search, { type }: Unknown, used: readonly Sym[]): (() => Sym)[] {
  const { program } = search;
  const shaped = (name: string, fields: readonly Type[]) => (): Sym =>
    data(
      name,
      fields.map((field) => search.fresh(field, false)),
      type,
    );
  if (type.kind === "list") return [shaped("[]", []), shaped("::", [type.element, type])];
  if (type.kind === "variant")
    return type.cases
      .toSorted((a, b) => a.fields.length - b.fields.length)
      .map(({ name }) => shaped(name, fieldsOf(type, name) ?? []));
  if (type.kind === "bool") return [false, true].map((value) => () => ({ kind: "value", value, type }));
  if (type.kind === "int" || type.kind === "time") {
    const terms = [
      ...program.rules.flatMap(termsOfRule),
      ...[...formulasReached(program, claimedFormulas(program))].flatMap(termsOf),
    ];
    const written = terms
      .flatMap(termsIn)
      .flatMap((term) => (term.kind === "literal" && term.type.kind === "int" ? BigInt(term.value) : []));
    const near = [
      0n,
      1n,
      2n,
      -1n,
      3n,
      -2n,
      ...written.flatMap((value) => [value, value + 1n, value - 1n, -value, 2n * value]),
    ];
    return [...new Set(near)].map((value) => () => number(value));
  }
  const alike = used.filter((each) => typeKey(each.type) === typeKey(type));
  const names = samples[type.kind]?.(alike.length) ?? [
    `${type.kind === "abstract" ? "x" : type.kind}${alike.length + 1}`,
  ];
  return [...names.map((value): Sym => ({ kind: "value", value, type })), ...alike].map((value) => () => value);
}

function show(sym: Sym): string {
  if (sym.kind === "unknown") return "_";
  if (sym.kind === "value")
    return sym.type.kind === "node" || sym.type.kind === "string" ? showValue(sym.type, sym.value) : String(sym.value);
  const args = sym.args.map(show);
  if (sym.name === "::")
    return args[1]?.startsWith("[")
      ? `[${args[0]}${args[1] === "[]" ? "" : ", "}${args[1].slice(1)}`
      : args.join(" :: ");
  if (sym.name === ",") return `(${args.join(", ")})`;
  if (sym.kind === "call" && !/^\w+$/.test(sym.name)) return sym.choice ? "_" : `(${args.join(` ${sym.name} `)})`;
  return args.length === 0 && sym.kind === "data" ? sym.name : `${sym.name}(${args.join(", ")})`;
}

function showFact(search: Search, { name, args }: Fact): string {
  const [kind, relation] = name.split(" ");
  const texts = args.map((arg) => show(search.normal(arg)));
  const tuple = (columns: readonly string[]): string => `${relation}(@${columns.join(", ")})`;
  if (kind === "recv") return `${tuple(texts)}, received`;
  if (kind === "present") return tuple(texts);
  if (kind === "derived")
    return `${tuple(texts.slice(0, -1))}${texts.at(-1) === texts[0] ? "" : `, sent by ${texts.at(-1)}`}`;
  return kind === "inductive" ? `${relation}(${texts.join(", ")})` : `${kind}(${texts.slice(0, -1).join(", ")})`;
}

/** None if the goal is proved, or if no small values keep it open. */
export function instanceOf(obligations: Obligations, search: Search, goal: Prop, head?: Fact): Instance | undefined {
  let instance: Instance | undefined;
  const isOpen = (part: Prop): boolean => obligations.bounded(search, () => search.prove(part) === undefined) === true;
  const ground = (part: Prop): Instance | undefined => {
    const rows = search.facts.filter(({ prop }) => /^(derived|recv|present|verify|verifymac) [^!]/.test(prop.name));
    const given = rows.filter(({ depth }) => depth === 0).map(({ prop }) => prop);
    const implied = rows
      .filter(({ depth }) => depth > 0)
      .slice(0, mostImplied)
      .map(({ prop }) => prop);
    const shown = [...(head ? [head] : []), ...given, ...implied].flatMap(({ args }) => args);
    const used: Sym[] = [];
    for (let count = 0; count < mostUnknowns; count++) {
      const [unknown] = shown.flatMap((sym) => findUnknown(sym, () => true) ?? []);
      if (unknown === undefined) break;
      const fix = (make: () => Sym): Sym => {
        const value = make();
        search.assume(equal(unknown, value), 0n, 0);
        return value;
      };
      const make = valuesFor(search, unknown, used).find((each) => search.tentatively(() => fix(each) && isOpen(part)));
      if (make === undefined) return undefined;
      const value = fix(make);
      if (!used.some((other) => keyOf(other) === keyOf(value))) used.push(value);
      search.saturate();
    }
    const texts = (facts: readonly Fact[]): string[] => [...new Set(facts.map((fact) => showFact(search, fact)))];
    const honest = search.factsNamed("honest").map(({ prop }) => show(search.normal(prop.args[0] as Sym)));
    return {
      given: texts(given),
      implied: texts(implied).filter((text) => !texts(given).includes(text)),
      honest: [...new Set(honest)].filter((name) => name !== "_"),
      ...(head && { head: showFact(search, head) }),
    };
  };
  search.onOpen = (part) => {
    search.onOpen = undefined;
    instance = ground(part);
  };
  isOpen(goal);
  search.onOpen = undefined;
  return instance;
}
