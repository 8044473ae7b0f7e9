import { integer } from "../../core/value.ts";
import { type Diagnostic, refuse, warning } from "../../source/diagnostic.ts";
import type { Span } from "../../source/position.ts";
import type { Literal } from "../syntax/tree.ts";
import type { Cursor } from "./tokens.ts";

/** Decimal, hexadecimal or octal, as in C. */
export function integerValue(text: string, span: Span): bigint {
  if (/^0[0-7]+$/.test(text)) return BigInt(`0o${text}`);
  if (/^(0|[1-9]\d*|0[xX][\da-fA-F]+)$/.test(text)) return BigInt(text);
  const hint = /^0\d+$/.test(text)
    ? "a leading 0 makes it octal"
    : "write 7, 0x1f, 2.5, 1e3, or an identifier as 0x1fI";
  return refuse("bad-number", `${text.slice(0, 40)} is not a number of this dialect`, span, hint);
}

function numberLiteral(text: string, sign: 1 | -1, span: Span, diagnostics: Diagnostic[]): Literal {
  const warn = (code: string, message: string) => diagnostics.push(warning(code, message, span));
  if (/^0x.*I$/i.test(text) && sign === 1) {
    const value = integerValue(text.slice(0, -1), span);
    if (value >> 160n !== 0n) refuse("bad-number", "an identifier has at most 160 bits", span);
    return { type: "id", value };
  }
  if (/^\d+[.eE].*\d$|^\d+[.eE]\d$/.test(text)) {
    const value = Number(Number(text).toPrecision(6));
    if (!Number.isFinite(value)) refuse("bad-number", `${text.slice(0, 40)} is too large for a real`, span);
    if (value !== Number(text)) warn("real-cut", `RapidNet keeps six digits of a real, so this is ${sign * value}`);
    return { type: "real", value: sign * value + 0 };
  }
  const value = BigInt(sign) * integerValue(text, span);
  if (/^0\d/.test(text) && value !== BigInt(sign) * BigInt(text)) {
    warn("octal", `a leading 0 makes a number octal, so this is ${value}`);
  }
  if (BigInt.asIntN(32, value) !== value) {
    warn("wide-integer", "this does not fit RapidNet's 32 bits; here it keeps its full value");
  }
  return { type: "int", value: integer(value) };
}

const escapes: Readonly<Record<string, string>> = { n: "\n", r: "\r", t: "\t", f: "\f", "\n": "" };

export function stringValue(quoted: string): string {
  return quoted.slice(1, -1).replace(/\\([\s\S])/g, (_, character: string) => escapes[character] ?? character);
}

/** Takes a literal, if one is next. */
export function acceptLiteral(cursor: Cursor, diagnostics: Diagnostic[]): Literal | undefined {
  const first = cursor.peek();
  if (cursor.accept("infinity")) return { type: "int", value: -1 };
  if (first.kind === "string") return { type: "string", value: stringValue(cursor.next().text) };
  const sign = cursor.peek(1).kind === "number" && cursor.accept("-") ? -1 : 1;
  if (cursor.peek().kind !== "number") return undefined;
  return numberLiteral(cursor.next().text, sign, cursor.since(first), diagnostics);
}
