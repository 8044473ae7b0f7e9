import { refuse } from "../../source/diagnostic.ts";
import type { SourceFile, Span } from "../../source/position.ts";
import { type Topology, TopologyBuilder } from "./topology.ts";

/** Each line that is not blank or a comment, trimmed. */
export function* contentLines(file: SourceFile): Generator<{ readonly text: string; readonly span: Span }> {
  for (let start = 0; start < file.text.length; ) {
    const lineBreak = file.text.indexOf("\n", start);
    const end = lineBreak === -1 ? file.text.length : lineBreak;
    const text = file.text
      .slice(start, end)
      .replace(/(^|\s)(#|%|\/\/).*/, "")
      .replaceAll("\x1a", "")
      .trim();
    if (text !== "") yield { text, span: { file, start, end } };
    start = end + 1;
  }
}

/** CAIDA's `provider|customer|-1` and `peer|peer|0`. The second series adds the source of each. */
export function readRelationships(file: SourceFile): Topology {
  const builder = new TopologyBuilder();
  for (const { text, span } of contentLines(file)) {
    if (/^\|+$/.test(text)) continue;
    const [, from, to, code] = /^(\d+)\s*\|\s*(\d+)\s*\|\s*(-1|0)\s*(?:\|[^|]*)?\|*$/.exec(text) ?? [];
    if (from === undefined || to === undefined) {
      refuse(
        "bad-topology",
        "this is no AS relationship",
        span,
        "a line is PROVIDER|CUSTOMER|-1 or PEER|PEER|0, with AS numbers",
      );
    }
    const relationship = code === "0" ? "peer" : "provider";
    const link = { from, to, relationship } as const;
    const [earlier, opposite] = [builder.link(link), builder.opposite(link)];
    const bothPeer = relationship === "peer" && opposite?.relationship === "peer";
    if ((earlier !== undefined && earlier.relationship !== relationship) || (opposite !== undefined && !bothPeer)) {
      refuse("bad-topology", `an earlier line gives ${from} and ${to} another relationship`, span);
    }
  }
  return builder.build();
}

const columnNames = [/^(source|src|from|node_?1)$/i, /^(target|destination|dest|dst|to|node_?2)$/i, /^(weight|cost)$/i];

/** With no separator, blanks separate. */
function fieldsOf(text: string, separator: string | undefined): string[] {
  // NetworkX ends each line with the edge's attributes.
  const plain = text.replace(/\s\{(?:'weight': ([^,}]*))?\}$/, " $1");
  const pattern =
    separator === undefined ? /(?:"[^"]*"|\S)+/g : new RegExp(`(?<=^|${separator})(?:"[^"]*"|[^${separator}])*`, "g");
  const fields = (plain.match(pattern) ?? []).map((field) =>
    field
      .trim()
      .replace(/^"(.*)"$/, "$1")
      .trim(),
  );
  return fields.slice(0, fields.findLastIndex((field) => field !== "") + 1);
}

/** `a b`, or `a b 5` with a weight; or a table with commas or semicolons, whose heading may name those columns. */
export function readEdgeList(file: SourceFile): Topology {
  const builder = new TopologyBuilder();
  const hint = "a line is two nodes and perhaps a weight, as in: a b 5";
  let layout: { separator: string | undefined; columns: number[]; width: number } | undefined;
  for (const { text, span } of contentLines(file)) {
    if (/^(sep=.|[\s,;"]*)$/.test(text)) continue;
    const separator = layout === undefined ? /[,;]/.exec(text.replace(/"[^"]*"/g, ""))?.[0] : layout.separator;
    const fields = fieldsOf(text, separator);
    if (layout === undefined) {
      const named = columnNames.map((name) => fields.findIndex((field) => name.test(field)));
      const isHeading = named[0] !== -1 && named[1] !== -1;
      layout = isHeading
        ? { separator, columns: named, width: fields.length }
        : { separator, columns: [0, 1, 2], width: 3 };
      if (isHeading) continue;
    }
    const [from, to, weight] = layout.columns.map((column) => fields[column] || undefined);
    if (fields.length > layout.width) refuse("bad-topology", `this line has ${fields.length} fields`, span, hint);
    if (from === undefined || to === undefined) refuse("bad-topology", "this link has only one end", span, hint);
    const odd = [from, to].find(
      (name) =>
        /["\p{Cc}]|^-[->]$/u.test(name) || (separator === undefined && /[,;]/.test(name) && !text.includes('"')),
    );
    if (odd !== undefined) refuse("bad-topology", `${JSON.stringify(odd)} cannot be the name of a node`, span, hint);
    builder.link(weight === undefined ? { from, to } : { from, to, weight: weightOf(weight, separator, span) });
  }
  return builder.build();
}

function weightOf(text: string, separator: string | undefined, span: Span): number {
  // Spreadsheets that separate with semicolons put a point between thousands.
  if (separator === ";" && /^\d{1,3}\.\d{3}$/.test(text)) {
    refuse("bad-topology", `the point in ${text} may separate thousands`, span, "write the weight with digits alone");
  }
  if (/^[+-]?\d+(\.\d+)?(e[+-]?\d+)?$/i.test(text)) return Number(text);
  return refuse("bad-topology", `the weight ${text} is not a number`, span);
}
