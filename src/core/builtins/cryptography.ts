import { createHash } from "node:crypto";
import type { CheckKind } from "../formula.ts";
import { type Type, typeKey } from "../type.ts";
import { integer, type Value } from "../value.ts";
import type { Builtin } from "./builtin.ts";

/** What is signed or hashed: injective, and tagged with the type. */
export function encodeMessage(type: Type, message: Value, tag: string = typeKey(type)): string {
  return `${tag}:${encode(message)}`;
}

/** Text that JSON leaves as it is. */
const plain = /^[\w.:/-]*$/;

function encode(value: Value): string {
  if (typeof value === "string") return plain.test(value) ? `"${value}"` : JSON.stringify(value);
  if (typeof value !== "object") return String(value);
  let items = "";
  for (let cell = value; cell !== null; cell = cell.tail)
    items += cell === value ? encode(cell.head) : `,${encode(cell.head)}`;
  return `[${items}]`;
}

function sealing(name: string, aliases: string[], check: CheckKind, result: "sig" | "mac"): Builtin {
  return {
    name,
    aliases,
    parameters: ["any", "key"],
    result,
    javascript: (node, types) => (message: Value, key: string) => node.seal(check, types[0] as Type, message, key),
    meaning: { kind: "uninterpreted", partial: false },
  };
}

function checking(name: string, aliases: string[], check: CheckKind, seal: "sig" | "mac"): Builtin {
  return {
    name,
    aliases,
    parameters: ["any", seal, "key"],
    result: "int",
    javascript: (node, types) => (message: Value, made: string, key: string) =>
      node.check(check, types[0] as Type, message, made, key) ? 1 : 0,
    meaning: { kind: "check", check },
  };
}

function sha1(text: string): Value {
  return integer(BigInt(`0x${createHash("sha1").update(text).digest("hex")}`));
}

export const cryptography: readonly Builtin[] = [
  sealing("f_sign", ["f_sign_asym"], "verify", "sig"),
  checking("f_verify", ["f_verify_asym"], "verify", "sig"),
  sealing("f_mac", [], "verifymac", "mac"),
  checking("f_verifymac", [], "verifymac", "mac"),
  {
    name: "f_sha1",
    parameters: ["any"],
    result: "int",
    javascript: (_, types) => (message: Value) => sha1(encodeMessage(types[0] as Type, message)),
    meaning: { kind: "uninterpreted", partial: false },
  },
  {
    name: "f_publicKey",
    parameters: ["node"],
    result: "key",
    javascript: (node) => (owner: string) => node.keyOf(owner, "public"),
    meaning: { kind: "uninterpreted", partial: false },
  },
  {
    name: "f_privateKey",
    parameters: ["node"],
    result: "key",
    javascript: (node) => (owner: string) => node.keyOf(owner, "private"),
    meaning: { kind: "uninterpreted", partial: false },
  },
];
