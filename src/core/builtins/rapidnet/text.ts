import { createHash } from "node:crypto";
import { toDynamic } from "../../dynamic.ts";
import type { Type } from "../../type.ts";
import type { Integer, Value } from "../../value.ts";
import type { Builtin } from "../builtin.ts";
import { builtin, dynamicList, partlyDefined, pure, term, uninterpreted } from "./define.ts";
import { printed, provenanceHead, provenanceRule, provenanceSum, provenanceTuple } from "./printed.ts";

// Strings are measured, cut and ordered by their UTF-8 bytes, as in C++ and in Coq.

export function textOrder(a: string, b: string): number {
  return Buffer.compare(Buffer.from(a), Buffer.from(b));
}

function slice(text: string, from: Integer, to: Integer): string | undefined {
  const bytes = Buffer.from(text);
  if (from > to || to > bytes.length) return "";
  return from < 0 ? undefined : bytes.toString("utf8", Number(from), Number(to));
}

/** `keys/a.pem`, `a_pub.pem` and `private-a.key` are all files of node `a`. */
function keyOwner(path: string): string {
  const stem = path.slice(path.lastIndexOf("/") + 1).replace(/\.(pem|key)$/, "");
  return stem.replace(/^(priv|private|pub|public)[-_.]|[-_.](priv|private|pub|public)$/, "");
}

// biome-ignore format: a table
export const text: readonly Builtin[] = [
  builtin("f_text_of", ["any"], "string", uninterpreted,
    (node, types) => (value: Value) => printed(toDynamic(node.pool, types[0] as Type, value))),
  builtin("f_text_append", ["string", "string"], "string", term("String.append $1 $2"),
    pure((a: string, b: string) => a + b)),
  builtin("f_text_order", ["string", "string"], "int", term("match String.compare $1 $2 with Lt => -1 | Eq => 0 | Gt => 1 end"),
    pure(textOrder)),
  builtin("f_text_length", ["string"], "int", term("Z.of_nat (String.length $1)"),
    pure((whole: string) => Buffer.byteLength(whole))),
  builtin("f_text_index", ["string", "string"], "int", uninterpreted,
    pure((whole: string, part: string) => Buffer.from(whole).indexOf(part))),
  builtin("f_text_slice", ["string", "int", "int"], "string", partlyDefined, pure(slice)),
  builtin("f_text_sum", ["string"], "int", uninterpreted,
    pure((whole: string) => Buffer.from(whole).reduce((sum, code) => sum + code, 0))),
  builtin("f_text_sha1", ["string"], "id", uninterpreted,
    pure((whole: string) => BigInt(`0x${createHash("sha1").update(whole).digest("hex")}`))),
  builtin("f_broadcast_address", [], "node", uninterpreted, pure(() => "255.255.255.255")),
  builtin("f_shared_key", ["string"], "key", uninterpreted, pure((path: string) => `file:${path}`)),
  builtin("f_key_owner", ["string"], "node", uninterpreted, pure(keyOwner)),
  builtin("f_provenance_sum", [dynamicList], "string", uninterpreted, pure(provenanceSum)),
  builtin("f_provenance_rule", [dynamicList, "node", "string"], "string", uninterpreted, pure(provenanceRule)),
  builtin("f_provenance_tuple", [dynamicList], "string", uninterpreted, pure(provenanceTuple)),
  builtin("f_provenance_head", [dynamicList, "string", "string"], "string", uninterpreted, pure(provenanceHead)),
];
