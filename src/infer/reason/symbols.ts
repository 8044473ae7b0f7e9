// The symbolic values that the reasoner works on, and what it can say of them.
import type { Term, Variable } from "../../core/term.ts";
import type { Type } from "../../core/type.ts";
import type { Scalar } from "../../core/value.ts";

/** A set of hypotheses, one bit for each. */
export type Reasons = bigint;

/** A rigid unknown stands for every value, and a flexible one for a value that the search may choose. */
export interface Unknown {
  readonly kind: "unknown";
  readonly id: number;
  readonly type: Type;
  readonly flexible: boolean;
  /** How many splits on a shape it took to reach it. */
  readonly generation: number;
  value: Sym | undefined;
  reasons: Reasons;
}

/** A list cell, a tuple or a case of a variant. */
export interface Data {
  readonly kind: "data";
  readonly name: string;
  readonly args: readonly Sym[];
  readonly type: Type;
}

export interface Application {
  readonly kind: "call";
  readonly name: string;
  readonly args: readonly Sym[];
  readonly type: Type;
  /** Of a `match`: the arguments are its subject, and then the values of `free`. */
  readonly choice?: { readonly term: Term & { kind: "match" }; readonly free: readonly string[] };
}

export type Sym =
  Unknown | Data | Application | { readonly kind: "value"; readonly value: Scalar; readonly type: Type };

export interface Fact {
  readonly kind: "atom";
  readonly name: string;
  readonly args: readonly Sym[];
  /** Of a cumulative atom. */
  readonly time?: Sym;
}

export interface Quantified {
  readonly kind: "forall" | "exists";
  readonly variables: readonly Pick<Variable, "type">[];
  readonly free: readonly Sym[];
  readonly body: (values: readonly Sym[]) => Prop;
}

export type Prop =
  | Fact
  | Quantified
  | { readonly kind: "equal" | "atMost"; readonly left: Sym; readonly right: Sym }
  | { readonly kind: "and" | "or"; readonly parts: readonly Prop[] }
  | { readonly kind: "implies"; readonly premise: Prop; readonly conclusion: Prop };

const int: Type = { kind: "int" };

export const falsehood: Prop = { kind: "or", parts: [] };

export function number(value: number | bigint): Sym {
  return { kind: "value", value, type: int };
}

export function call(name: string, args: readonly Sym[], type: Type = int): Application {
  return { kind: "call", name, args, type };
}

export function data(name: string, args: readonly Sym[], type: Type): Data {
  return { kind: "data", name, args, type };
}

export function equal(left: Sym, right: Sym): Prop {
  return { kind: "equal", left, right };
}

export function atMost(left: Sym, right: Sym): Prop {
  return { kind: "atMost", left, right };
}

export function below(left: Sym, right: Sym): Prop {
  return atMost(call("+", [left, number(1)]), right);
}

export function all(parts: readonly Prop[]): Prop {
  return parts.length === 1 ? (parts[0] as Prop) : { kind: "and", parts };
}

export function any(parts: readonly Prop[]): Prop {
  return parts.length === 1 ? (parts[0] as Prop) : { kind: "or", parts };
}

export function implies(premise: Prop, conclusion: Prop): Prop {
  return { kind: "implies", premise, conclusion };
}

export function negation(prop: Prop): Prop {
  return prop.kind === "atMost" ? below(prop.right, prop.left) : implies(prop, falsehood);
}

export function honest(node: Sym): Fact {
  return { kind: "atom", name: "honest", args: [node] };
}

export function isNumeric({ type }: { readonly type: Type }): boolean {
  return type.kind === "int" || type.kind === "time";
}

export function symsOf(prop: Prop): readonly Sym[] {
  switch (prop.kind) {
    case "atom":
      return prop.time ? [...prop.args, prop.time] : prop.args;
    case "equal":
    case "atMost":
      return [prop.left, prop.right];
    case "and":
    case "or":
      return prop.parts.flatMap(symsOf);
    case "implies":
      return [...symsOf(prop.premise), ...symsOf(prop.conclusion)];
    case "forall":
    case "exists":
      return prop.free;
  }
}

/** The first unknown without a value that passes the test. */
export function findUnknown(sym: Sym, test: (unknown: Unknown) => boolean): Unknown | undefined {
  if (sym.kind === "value") return undefined;
  if (sym.kind === "unknown") return sym.value ? findUnknown(sym.value, test) : test(sym) ? sym : undefined;
  for (const arg of sym.args) {
    const found = findUnknown(arg, test);
    if (found) return found;
  }
  return undefined;
}

const isFlexible = ({ flexible }: Unknown): boolean => flexible;

/** An unknown for which the search has yet to choose a value. */
export function undecidedIn(syms: readonly Sym[]): Unknown | undefined {
  for (const sym of syms) {
    const found = findUnknown(sym, isFlexible);
    if (found) return found;
  }
  return undefined;
}

/** Equal exactly for values that are written alike. */
export function keyOf(sym: Sym): string {
  if (sym.kind === "unknown") return sym.value ? keyOf(sym.value) : `?${sym.id}`;
  if (sym.kind === "value") return typeof sym.value === "string" ? JSON.stringify(sym.value) : String(sym.value);
  return `${sym.name}(${sym.args.map(keyOf).join()})`;
}

export function itemsOfTuple(tuple: Sym): readonly Sym[] {
  if (tuple.kind === "data") return tuple.args;
  return tuple.type.kind === "tuple" ? tuple.type.items.map((type, index) => call(`#${index}`, [tuple], type)) : [];
}
