// Types, their equality tests, and their values.
import { payloadOf, tagOf, variants } from "../../../core/dynamic.ts";
import { fieldsOf, type Type } from "../../../core/type.ts";
import { caseOf, dataOf, type Integer, itemsOf, type List, type Value } from "../../../core/value.ts";
import { type Address, knownAddress, knownPrefix } from "../../../net/address.ts";
import { equalityOf, type Names, scalarNames } from "./names.ts";
import { apply, atom, integerLiteral, level, type Phrase, stringLiteral, within } from "./text.ts";

export function printType(names: Names, type: Type): Phrase {
  if (type.kind === "abstract" || type.kind === "variant") return atom(names.of("type", type.name));
  if (type.kind === "list") return apply("list", [printType(names, type.element)]);
  if (type.kind !== "tuple") return atom(scalarNames[type.kind]);
  const items = type.items.map((item) => within(level.application, printType(names, item)));
  return { text: items.join(" * "), level: 40 };
}

/** A term that decides equality on the type. */
export function printEquality(names: Names, type: Type): Phrase {
  switch (type.kind) {
    case "list":
      return apply("list_eq_dec", [printEquality(names, type.element)]);
    case "tuple":
      return type.items.map((item) => printEquality(names, item)).reduce((a, b) => apply("pair_eq_dec", [a, b]));
    case "int":
    case "time":
      return atom("Z.eq_dec");
    case "string":
      return atom("string_dec");
    case "bool":
      return atom("Bool.bool_dec");
    default:
      return atom(equalityOf(printType(names, type).text));
  }
}

/** A tactic that decides equality on an inductive type whose constructors take values of these types. */
export function equalityProof(names: Names, fields: readonly Type[]): string {
  const deciders = new Set(fields.map((type) => `apply ${within(level.atom, printEquality(names, type))}`));
  return deciders.size === 0 ? "decide equality" : `decide equality; first [${[...deciders].join(" | ")}]`;
}

export function listPhrase(items: readonly Phrase[]): Phrase {
  return atom(`[${items.map((item) => within(level.list, item)).join("; ")}]`);
}

export function tuplePhrase(items: readonly Phrase[]): Phrase {
  return atom(`(${items.map((item) => within(level.list, item)).join(", ")})`);
}

/** Only a replayed run has values of uninterpreted types, and there they are strings. */
export function printValue(names: Names, type: Type, value: Value): Phrase {
  switch (type.kind) {
    case "variant": {
      const fields = fieldsOf(type, caseOf(value)) as Type[];
      const data = dataOf(value).map((item, index) => printValue(names, fields[index] as Type, item));
      return apply(names.of("constructor", caseOf(value)), data);
    }
    case "list":
      return listPhrase(itemsOf(value as List).map((item) => printValue(names, type.element, item)));
    case "tuple":
      return tuplePhrase(
        itemsOf(value as List).map((item, index) => printValue(names, type.items[index] as Type, item)),
      );
    case "int":
    case "time":
      return integerLiteral(value as Integer);
    case "bool":
      return atom(String(value));
    case "ip":
      return printAddress(knownAddress(value as string));
    case "cidr": {
      const prefix = knownPrefix(value as string);
      return apply("prefix_of", [printAddress(prefix), integerLiteral(prefix.length)]);
    }
    case "id":
      return apply("ring_id_of", [integerLiteral(value as Integer)]);
    case "real":
      return apply("real_of", mantissaAndExponent(value as number).map(integerLiteral));
    case "dynamic": {
      const { coq, payload } = variants[tagOf(value)];
      return apply(coq, payload === undefined ? [] : [printValue(names, payload, payloadOf(value))]);
    }
    case "abstract":
      return stringLiteral(typeof value === "string" ? `'${value}` : String(value));
    default:
      return stringLiteral(value as string);
  }
}

function printAddress({ family, value }: Address): Phrase {
  return apply(`ipv${family}`, [integerLiteral(value)]);
}

/** The mantissa is odd, so that equal numbers print alike. */
function mantissaAndExponent(value: number): [bigint, number] {
  if (!Number.isFinite(value)) throw new RangeError(`Coq has no real number ${value}`);
  let [scaled, exponent] = [value, 0];
  for (; !Number.isInteger(scaled); exponent--) scaled *= 2;
  for (; scaled !== 0 && scaled % 2 === 0; exponent++) scaled /= 2;
  return [BigInt(scaled), exponent];
}
