// What an attacker knows, and how a scenario spells the keys and seals of a run.
import { payloadOf, tagOf, variants } from "../../core/dynamic.ts";
import { type Term, termsIn } from "../../core/term.ts";
import { fieldsOf, type Type } from "../../core/type.ts";
import { caseOf, dataOf, itemsOf, type List, type Row, type Scalar, type Value } from "../../core/value.ts";
import { dynamicTerm } from "../scenario/ground-terms.ts";
import { reservedPrefix } from "../scenario/scenario.ts";
import type { Cryptography } from "./runtime/cryptography.ts";

function itemType(type: Type, at: number): Type {
  return type.kind === "list" ? type.element : ((type.kind === "tuple" ? type.items[at] : type) as Type);
}

export interface Opaque {
  readonly value: string;
  readonly type: Type;
}

/** The keys, signatures and MACs in a value. */
export function opaqueParts(value: Value, type: Type): Opaque[] {
  if (type.kind === "key" || type.kind === "sig" || type.kind === "mac") return [{ value: value as string, type }];
  if (type.kind === "dynamic") {
    const { payload } = variants[tagOf(value)];
    return payload === undefined ? [] : opaqueParts(payloadOf(value), payload);
  }
  if (type.kind === "variant") {
    return dataOf(value).flatMap((item, at) => opaqueParts(item, fieldsOf(type, caseOf(value))?.[at] as Type));
  }
  if (type.kind !== "list" && type.kind !== "tuple") return [];
  return itemsOf(value as List).flatMap((item, at) => opaqueParts(item, itemType(type, at)));
}

/** Where each signature covers those before it, the call that makes one doubles in size with every hop. */
const longestCall = { seals: 256, depth: 16 };

function hasShortCall(cryptography: Cryptography, seal: string): boolean {
  let seals = 0;
  const fits = (text: string, depth: number): boolean => {
    const sealed = cryptography.contentOf(text);
    if (sealed === undefined) return true;
    if (++seals > longestCall.seals || depth > longestCall.depth) return false;
    return opaqueParts(sealed.message, sealed.type).every(({ value }) => fits(value, depth + 1));
  };
  return fits(seal, 1);
}

/** Whether a scenario can hold the term: `termOf` leaves a seal as its text when the call would be too long. */
export function isWritable(term: Term): boolean {
  const isSeal = ({ type }: Term): boolean => type.kind === "sig" || type.kind === "mac";
  return !termsIn(term).some(
    (part) => part.kind === "literal" && isSeal(part) && reservedPrefix.test(part.value as string),
  );
}

/** A ground term that a scenario evaluates to the value. A key or seal that `cryptography` made becomes its call. */
export function termOf(cryptography: Cryptography | undefined, value: Value, type: Type, withinSeal = false): Term {
  const isSeal = type.kind === "sig" || type.kind === "mac";
  const part = (item: Value, itsType: Type): Term => termOf(cryptography, item, itsType, withinSeal || isSeal);
  const keyTerm = (node: string, name: string): Term => ({
    kind: "builtin",
    name,
    args: [part(node, { kind: "node" })],
    type: { kind: "key" },
  });
  if (type.kind === "tuple") {
    return { kind: "tuple", items: itemsOf(value as List).map((item, at) => part(item, itemType(type, at))), type };
  }
  if (type.kind === "variant") {
    const name = caseOf(value);
    return {
      kind: "construct",
      name,
      args: dataOf(value).map((item, at) => part(item, fieldsOf(type, name)?.[at] as Type)),
      type,
    };
  }
  if (type.kind === "list") {
    const items = itemsOf(value as List).map((item) => part(item, type.element));
    return items.reduceRight((tail: Term, head) => ({ kind: "cons", head, tail, type }), { kind: "nil", type });
  }
  if (type.kind === "dynamic") {
    const { payload } = variants[tagOf(value)];
    return dynamicTerm(tagOf(value), payload === undefined ? { kind: "nil", type } : part(payloadOf(value), payload));
  }
  const owner = type.kind === "key" ? cryptography?.ownerOf(value as string) : undefined;
  if (owner !== undefined) return keyTerm(owner.node, owner.half === "public" ? "f_publicKey" : "f_privateKey");
  const isCall = isSeal && cryptography !== undefined && (withinSeal || hasShortCall(cryptography, value as string));
  const sealed = isCall ? cryptography.contentOf(value as string) : undefined;
  if (sealed === undefined) return { kind: "literal", value: value as Scalar, type };
  const signer = sealed.kind === "verify" ? cryptography?.ownerOf(sealed.key) : undefined;
  const key = signer === undefined ? part(sealed.key, { kind: "key" }) : keyTerm(signer.node, "f_privateKey");
  const name = sealed.kind === "verify" ? "f_sign" : "f_mac";
  return { kind: "builtin", name, args: [part(sealed.message, sealed.type), key], type };
}

/** What one attacker has been given, has been sent, or has made. */
export class Knowledge {
  readonly rows: { readonly relation: string; readonly row: Row }[] = [];
  readonly secrets = new Map<string, Type>();
  private readonly confidential: ReadonlySet<string>;

  /** `confidential` are the keys that the scenario has given to some node. */
  constructor(privateKey: string, confidential: ReadonlySet<string>) {
    this.secrets.set(privateKey, { kind: "key" });
    this.confidential = confidential;
  }

  learn(relation: string, types: readonly Type[], row: Row): void {
    this.rows.push({ relation, row });
    for (const [column, type] of types.entries()) {
      for (const part of opaqueParts(row[column] as Value, type)) this.secrets.set(part.value, part.type);
    }
  }

  /** A part of the value that the attacker could not have written. Public keys and made-up seals are open to all. */
  unknownPart(value: Value, type: Type): Opaque | undefined {
    return opaqueParts(value, type).find(({ value: text, type: { kind } }) => {
      if (this.secrets.has(text) || text.startsWith("public:")) return false;
      return reservedPrefix.test(text) || (kind === "key" && this.confidential.has(text));
    });
  }
}
