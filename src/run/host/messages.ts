import { IllTypedError, type Json, valueFromJson, valueToJson } from "../../core/json.ts";
import type { Row, Value, ValuePool } from "../../core/value.ts";
import type { TablePlan } from "../engine/runtime/blueprint.ts";

/** In the order of the operations' numbers. */
export const messageKinds = ["support", "give", "retract", "delete", "acknowledge"] as const;

/** What one node hands its host for another. It survives `JSON.stringify`. */
export interface Message {
  /** Counts the messages to this receiver, from 1. */
  readonly sequence: number;
  readonly kind: (typeof messageKinds)[number];
  readonly relation?: string;
  readonly row?: readonly Json[];
  readonly height?: number;
  /** The wave that a retraction is part of, and that its acknowledgement names. */
  readonly wave?: number;
}

export function encodeRow({ types }: TablePlan, row: Row, style: "plain" | "exact"): Json[] {
  return types.map((type, column) => valueToJson(type, row[column] as Value, style));
}

/** Throws an `IllTypedError`, also for a row that is located elsewhere. */
export function decodeRow({ name, types }: TablePlan, json: unknown, pool: ValuePool, node: string): Row {
  if (!Array.isArray(json) || json.length !== types.length) {
    throw new IllTypedError(`a row of ${name} is an array of ${types.length} columns`);
  }
  if (json[0] !== node) throw new IllTypedError(`a row at this node starts with ${JSON.stringify(node)}`);
  return types.map((type, column) => valueFromJson(type, json[column], pool));
}

/** A count that fits the tables' 32 bits with room to grow. A missing one is 0. */
export function decodeCount(name: string, json: unknown = 0): number {
  if (typeof json === "number" && Number.isInteger(json) && json >= 0 && json < 2 ** 30) return json;
  throw new IllTypedError(`the ${name} is not a whole number below 2^30`);
}
