// A link on each line: two nodes, and then a weight, more columns or a dictionary of attributes.
import { quote } from "../../net/address.ts";
import { type Diagnostic, refuse, warning } from "../../source/diagnostic.ts";
import { placeOf } from "../../source/position.ts";
import { type Entry, entryOf } from "./dictionary.ts";
import { isNumberLike, type Layout, layoutOf } from "./layout.ts";
import { cellsOf, type Line } from "./lines.ts";
import type { ListedLink, Listing } from "./listing.ts";

const usage = "a line is two nodes and perhaps a weight, as in: a b 5; a title or comment starts with #";

/** `weight` lets a table without a header have more columns than three. */
export function readEdgeList(lines: readonly Line[], weight: string | undefined): Listing {
  const entries = lines.map(entryOf);
  const layout = layoutOf(entries);
  const { separator, ends, header } = layout;
  const heading = header && (entries[header.row] as Entry);
  const width = header?.names.length ?? (weight === undefined ? ends[1] + 2 : Infinity);
  const links = entries
    .slice(header === undefined ? 0 : header.row + 1)
    .filter(({ text }) => text !== heading?.text) // As where two files were joined.
    .map((entry) => linkOf(entry, layout, width));
  const third = columnName(layout, ends[1] + 1);
  const isWeight = (link: ListedLink): boolean => isNumberLike(link.attributes?.get(third) ?? "");
  const isLast = ends[0] + 1 === ends[1] && width === ends[1] + 2;
  // Under a heading of its own, a column that is mostly numbers holds weights, unless they only tell links apart.
  const hasThird =
    header === undefined ||
    (isLast && !/^(id|key|index)$/i.test(third) && 2 * links.filter(isWeight).length >= links.length);
  return {
    format: "edge list",
    links,
    thirdColumn: hasThird ? third : undefined,
    groupsDigits: separator === ";",
    remarks: heading ? [`header on line ${placeOf(heading.span).line}`] : [],
    warnings: [...(header ? [] : doubtFirstLink(links)), ...doubtRelationships(links, third)],
  };
}

function columnName({ header }: Layout, column: number): string {
  return header?.names[column] || String(column + 1);
}

function linkOf({ text, span, dictionary }: Entry, layout: Layout, width: number): ListedLink {
  const { separator, ends, header } = layout;
  const cells = cellsOf(text, separator);
  const [from, to] = ends.map((column) => cells[column] || undefined);
  if (cells.length > (dictionary ? 2 : width)) {
    const hint = dictionary
      ? "put a name that has spaces in double quotes"
      : `${usage}; for more columns, add a header or --weight COLUMN`;
    refuse("bad-topology", `this line has ${cells.length} fields`, span, hint);
  }
  if (from === undefined || to === undefined) refuse("bad-topology", "this link has only one end", span, usage);
  // In `a, b` and `b,c 2` the comma is more likely a slip than a part of a name.
  const slip = cells.length === 2 && isNumberLike(to) ? /^[^(].*[,;]|^[,;]/ : /^[,;]|[,;]$/;
  const hasSlip = (name: string): boolean => separator === " " && !text.includes('"') && slip.test(name);
  const odd = [from, to].find((name) => /["\p{Cc}]|^-[->]$/u.test(name) || hasSlip(name));
  if (odd !== undefined) refuse("bad-topology", `${JSON.stringify(odd)} cannot be the name of a node`, span, usage);
  if (
    separator === " " &&
    header === undefined &&
    cells.length === 3 &&
    !/^[+-]?[\d.]|^(inf|nan|none)$/i.test(cells[2] as string)
  ) {
    const hint = `${usage}; a name with spaces goes in double quotes, and an adjacency list cannot be read`;
    refuse("bad-topology", `the third field, ${quote(cells[2] as string)}, is not a number`, span, hint);
  }
  const others = cells.flatMap((cell, column) =>
    cell === "" || ends.includes(column) ? [] : [[columnName(layout, column), cell] as const],
  );
  const attributes = dictionary ?? (others.length > 0 ? new Map(others) : undefined);
  return attributes ? { from, to, span, attributes } : { from, to, span };
}

/** A header in words of its own looks like a link that touches no other. */
function doubtFirstLink([first, ...rest]: readonly ListedLink[]): Diagnostic[] {
  if (first === undefined || rest.length === 0) return [];
  const own = [first.from, first.to];
  const isLink = [...own, ...(first.attributes?.values() ?? [])].some(isNumberLike);
  if (isLink || rest.some(({ from, to }) => own.includes(from) || own.includes(to))) return [];
  const hint = "if it is a header or a title, start it with #, or name the columns `source` and `target`";
  return [
    warning("possible-header", "this line is taken as a link, but no other link has its nodes", first.span, { hint }),
  ];
}

/** CAIDA's oldest files have blanks for bars, and there -1 means the opposite. */
function doubtRelationships(links: readonly ListedLink[], third: string): Diagnostic[] {
  const codeOf = ({ attributes }: ListedLink): string => attributes?.get(third) ?? "";
  const first = links.find((link) => codeOf(link) === "-1");
  if (first === undefined || !links.every((link) => /^(-1|0|1|2)$/.test(codeOf(link)))) return [];
  const hint = "AS relationships are read only as PROVIDER|CUSTOMER|-1, PEER|PEER|0 and SIBLING|SIBLING|2";
  return [
    warning("possible-relationships", "this -1 is taken as a weight, and not as an AS relationship", first.span, {
      hint,
    }),
  ];
}
