import { createHash } from "node:crypto";
import { dynamicOf, payloadOf, tagOf } from "../../dynamic.ts";
import { type Integer, integer, type Value } from "../../value.ts";
import type { Builtin } from "../builtin.ts";
import { builtin, partlyDefined, pure, term } from "./define.ts";

/** The four of a Bloom filter's 512 bits that stand for a member. */
function maskOf(member: string): bigint {
  const digest = createHash("sha1").update(member).digest();
  return [0, 2, 4, 6].reduce((mask, offset) => mask | (1n << BigInt(digest.readUInt16BE(offset) % 512)), 0n);
}

function bitsOf(vector: Value): bigint | undefined {
  return tagOf(vector) === "sv" ? BigInt(payloadOf(vector) as Integer) : undefined;
}

function update(name: string, operand: "string" | "dynamic", apply: (bits: bigint, mask: bigint) => bigint): Builtin {
  return builtin(name, ["dynamic", operand], "dynamic", partlyDefined, (node) => (vector: Value, other: Value) => {
    const [bits, mask] = [bitsOf(vector), typeof other === "string" ? maskOf(other) : bitsOf(other)];
    return bits === undefined || mask === undefined
      ? undefined
      : dynamicOf(node.pool, "sv", integer(apply(bits, mask)));
  });
}

function has(vector: Value, member: string): number | undefined {
  const bits = bitsOf(vector);
  return bits === undefined ? undefined : Number((maskOf(member) & ~bits) === 0n);
}

export const summaryVectors: readonly Builtin[] = [
  builtin("f_sv_empty", [], "dynamic", term("dyn_sv 0"), (node) => () => dynamicOf(node.pool, "sv", 0)),
  update("f_sv_add", "string", (bits, mask) => bits | mask),
  update("f_sv_remove", "string", (bits, mask) => bits & ~mask),
  update("f_sv_minus", "dynamic", (bits, mask) => bits & ~mask),
  builtin("f_sv_has", ["dynamic", "string"], "int", partlyDefined, pure(has)),
];
