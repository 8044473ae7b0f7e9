import { createHash } from "node:crypto";
import type { CheckKind } from "../formula.ts";
import { type Type, typeKey } from "../type.ts";
import { Cell, integer, itemsOf, type Value } from "../value.ts";
import type { Builtin } from "./builtin.ts";

/** What is signed or hashed: injective, and tagged with the type. */
export function encodeMessage(type: Type, message: Value): string {
  return `${typeKey(type)}:${encode(message)}`;
}

function encode(value: Value): string {
  if (value === null || value instanceof Cell) return `[${itemsOf(value).map(encode).join(",")}]`;
  return typeof value === "string" ? JSON.stringify(value) : String(value);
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
