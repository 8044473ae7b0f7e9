import type { IToken } from "chevrotain";
import { refuse } from "../../source/diagnostic.ts";
import type { Span } from "../../source/position.ts";
import { Address, Real, RingId, Whole } from "./tokens.ts";
import type { Literal } from "./tree.ts";

export function literalOf({ tokenType, image }: IToken, span: Span): Literal {
  if (tokenType === Address) return { type: image.includes("/") ? "cidr" : "ip", value: image };
  if (tokenType === RingId) {
    const value = BigInt(image.slice(0, -1));
    return value >> 160n === 0n ? { type: "id", value } : refuse("syntax", "an identifier has 160 bits at most", span);
  }
  if (tokenType !== Whole && tokenType !== Real) return { type: "string", value: stringOf(image, span) };
  const value = Number(image);
  if (tokenType === Whole) return { type: "int", value: Number.isSafeInteger(value) ? value : BigInt(image) };
  return Number.isFinite(value)
    ? { type: "real", value }
    : refuse("syntax", "this number is too large for a real", span);
}

function stringOf(image: string, span: Span): string {
  let value: string;
  try {
    value = JSON.parse(image.replaceAll("\t", "\\t"));
  } catch {
    const hint = 'the escapes are those of JSON: \\" \\\\ \\/ \\b \\f \\n \\r \\t \\u00e9';
    return refuse("syntax", "this string has a bad escape or a control character", span, hint);
  }
  // Half a pair has no UTF-8 form, so two different strings would be one in Coq.
  if (/\p{Surrogate}/u.test(value))
    refuse("syntax", "this string has half of a surrogate pair", span, "add the other half");
  return value;
}
