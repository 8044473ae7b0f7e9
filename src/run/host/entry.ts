// The runtime of a compiled module. `vcgen compile` puts the two constants in front of its bundle.

import { generateKeyPairSync } from "node:crypto";
import type { Scalar } from "../../core/value.ts";
import type { Blueprint, JoinFactory } from "../engine/runtime/blueprint.ts";
import { type Embedded, type NodeOptions, ProtocolNode } from "./node.ts";

/** JSON has no bigint and no infinity, so each constant is its JavaScript type and its text. */
export interface Stored extends Omit<Embedded, "joins" | "blueprint"> {
  readonly blueprint: Omit<Blueprint, "constants">;
  readonly constants: readonly (readonly [type: string, text: string])[];
}

declare const vcgenProgram: Stored;
declare const vcgenJoins: JoinFactory;

function constantOf([type, text]: Stored["constants"][number]): Scalar {
  if (type === "bigint") return BigInt(text);
  return type === "number" ? Number(text) : type === "boolean" ? text === "true" : text;
}

export function createNode(options: NodeOptions): ProtocolNode {
  const blueprint = { ...vcgenProgram.blueprint, constants: vcgenProgram.constants.map(constantOf) };
  return new ProtocolNode({ ...vcgenProgram, blueprint, joins: vcgenJoins }, options);
}

/** A new Ed25519 pair, as values of the type `key`. */
export function generateKeys(): { privateKey: string; publicKey: string } {
  const { privateKey, publicKey } = generateKeyPairSync("ed25519", {
    privateKeyEncoding: { type: "pkcs8", format: "der" },
    publicKeyEncoding: { type: "spki", format: "der" },
  });
  const raw = (der: Buffer): string => der.subarray(-32).toString("base64url");
  return { privateKey: `private:${raw(privateKey)}`, publicKey: `public:${raw(publicKey)}` };
}
