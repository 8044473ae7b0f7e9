import { type Integer, integer } from "../value.ts";
import type { Builtin, Environment, Meaning } from "./builtin.ts";

/** Works on numbers while the result is exact, and on bigints beyond that. */
function operator(
  name: string,
  small: (a: number, b: number) => number,
  large: (a: bigint, b: bigint) => bigint,
  meaning: Meaning,
): Builtin {
  const divides = meaning.kind === "partial";
  const javascript =
    (node: Environment | undefined) =>
    (a: Integer, b: Integer): Integer | undefined => {
      if (divides && b === 0) return undefined;
      if (typeof a === "number" && typeof b === "number") {
        const result = small(a, b);
        if (Number.isSafeInteger(result)) return result === 0 ? 0 : result; // Never -0.
      }
      const result = large(BigInt(a), BigInt(b));
      node?.onLargeInteger?.(result);
      return integer(result);
    };
  return { name, parameters: ["int", "int"], result: "int", javascript, meaning };
}

const total = (coq: string): Meaning => ({ kind: "term", coq });
const dividing = (coq: string): Meaning => ({ kind: "partial", parts: {}, conditions: ["$2 <> 0"], coq });

// biome-ignore format: a table
export const arithmetic: readonly Builtin[] = [
  operator("+", (a, b) => a + b, (a, b) => a + b, total("$1 + $2")),
  operator("-", (a, b) => a - b, (a, b) => a - b, total("$1 - $2")),
  operator("*", (a, b) => a * b, (a, b) => a * b, total("$1 * $2")),
  operator("/", (a, b) => (a - (a % b)) / b, (a, b) => a / b, dividing("Z.quot $1 $2")),
  operator("%", (a, b) => a % b, (a, b) => a % b, dividing("Z.rem $1 $2")),
];
