import { type Call, subterms, type Term, type Variable } from "../../core/term.ts";
import type { Type } from "../../core/type.ts";
import type { Scalar } from "../../core/value.ts";

// The search reasons about terms. A key or a seal is the call that would make it, and a variable is a hole to fill.

/** A tuple whose columns may still have holes. */
export interface Fact {
  readonly relation: string;
  readonly args: readonly Term[];
}

export function hole(type: Type): Variable {
  return { kind: "variable", name: "", type };
}

export function literal(value: Scalar, type: Type): Term {
  return { kind: "literal", value, type };
}

export function nodeTerm(name: string): Term {
  return literal(name, { kind: "node" });
}

export function intTerm(value: number): Term {
  return literal(value, { kind: "int" });
}

export function listTerm(items: readonly Term[], type: Type, tail: Term = { kind: "nil", type }): Term {
  return items.reduceRight((rest, head): Term => ({ kind: "cons", head, tail: rest, type }), tail);
}

export function elementOf(list: Type): Type {
  return list.kind === "list" ? list.element : list;
}

export function keyTerm(half: "public" | "private", owner: Term): Term {
  return {
    kind: "builtin",
    name: half === "public" ? "f_publicKey" : "f_privateKey",
    args: [owner],
    type: { kind: "key" },
  };
}

export function sealTerm(kind: "sig" | "mac", message: Term, key: Term): Term {
  return { kind: "builtin", name: kind === "sig" ? "f_sign" : "f_mac", args: [message, key], type: { kind } };
}

/** A signature or MAC that passes no check. */
export function invalidSeal(type: Type): Term {
  return literal("junk", type);
}

export function isSeal(term: Term): boolean {
  return term.kind === "builtin" && (term.name === "f_sign" || term.name === "f_mac");
}

/** Takes the payload out of a `dynamic`, so its result says what its argument is. */
export function isProjection({ name }: Call): boolean {
  return name.startsWith("f_to_");
}

export function isKey(term: Term): boolean {
  return term.kind === "builtin" && (term.name === "f_publicKey" || term.name === "f_privateKey");
}

/** What tells two compound terms of one kind apart, besides their parts. */
export function symbolOf(term: Term): string {
  return term.kind === "builtin" || term.kind === "call" || term.kind === "construct" ? term.name : "";
}

/** Equal exactly for equal terms of one type, where neither has a hole. */
export function fingerprint(term: Term): string {
  if (term.kind === "literal") return typeof term.value === "string" ? JSON.stringify(term.value) : String(term.value);
  if (term.kind === "cons") {
    // A scenario's list may be too long to recurse on.
    const items: string[] = [];
    for (let rest: Term = term; rest.kind === "cons"; rest = rest.tail) items.push(fingerprint(rest.head));
    return `[${items.join(",")}]`;
  }
  return `${symbolOf(term)}(${subterms(term).map(fingerprint).join(",")})`;
}

export function factKey({ relation, args }: Fact): string {
  return `${relation}(${args.map(fingerprint).join(",")})`;
}
