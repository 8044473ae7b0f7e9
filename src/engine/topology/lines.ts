import type { SourceFile, Span } from "../../source/position.ts";
import { refuse } from "../scenario/problem.ts";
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
    const [, from, to, code] = /^(\d+)\s*\|\s*(\d+)\s*\|\s*(-1|0)\s*(?:\|[^|]*)?$/.exec(text) ?? [];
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

const heading = /^(source|src|from|node_?1)\s(target|destination|dest|dst|to|node_?2)(\s\w+)?$/i;

/** `a b`, or `a b 5` with a weight. Commas and semicolons separate as blanks do. */
export function readEdgeList(file: SourceFile): Topology {
  const builder = new TopologyBuilder();
  const hint = "a line is two nodes and perhaps a weight, as in: a b 5";
  let first = true;
  for (const { text, span } of contentLines(file)) {
    if (first && /^sep=.$/.test(text)) continue;
    // NetworkX ends each line with the edge's attributes.
    const plain = text.replace(/\s\{(?:'weight': ([^,}]*))?\}$/, " $1");
    const fields = (plain.match(/"[^"]*"|[^\s,;]+/g) ?? []).map((field) => field.replace(/^"(.*)"$/, "$1").trim());
    const [from, to, weight] = fields;
    if (fields.every((field) => field === "")) continue;
    const isHeading = first && heading.test(fields.join(" "));
    first = false;
    if (isHeading || from === undefined) continue;
    if (fields.length > 3) refuse("bad-topology", `this line has ${fields.length} fields`, span, hint);
    if (fields.some((field) => /^$|["\p{Cc}]|^-[->]$/u.test(field)))
      refuse("bad-topology", "this is no link", span, hint);
    if (weight !== undefined && !/^[+-]?\d+(\.\d+)?(e[+-]?\d+)?$/i.test(weight))
      refuse("bad-topology", `the weight ${weight} is not a number`, span, hint);
    if (to === undefined) refuse("bad-topology", "this link has only one end", span, hint);
    builder.link(weight === undefined ? { from, to } : { from, to, weight: Number(weight) });
  }
  return builder.build();
}
