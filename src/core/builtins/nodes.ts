import { type Integer, integer } from "../value.ts";
import type { Builtin } from "./builtin.ts";

function numberOf(node: string): Integer {
  if (!/^\d+$/.test(node)) return 0;
  return node.length < 16 ? Number(node) : integer(BigInt(node));
}

export const nodes: readonly Builtin[] = [
  {
    name: "f_number",
    parameters: ["node"],
    result: "int",
    javascript: () => numberOf,
    meaning: { kind: "uninterpreted", partial: false },
  },
  {
    name: "f_name",
    parameters: ["node"],
    result: "string",
    javascript: () => (node: string) => node,
    meaning: { kind: "uninterpreted", partial: false },
  },
];
