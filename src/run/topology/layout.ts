// How an edge list is laid out: what separates its cells, and whether a row is its header.
import type { Entry } from "./dictionary.ts";
import { cellsOf, type Separator } from "./lines.ts";

export interface Layout {
  readonly separator: Separator;
  /** The columns of a link's two ends. */
  readonly ends: readonly [number, number];
  /** The lines above it are a title. */
  readonly header?: { readonly row: number; readonly names: readonly string[] };
}

type Rows = readonly (readonly string[])[];

const longestTitle = 10;
const sampleSize = 1000;

/** Meant as a number, if not always a valid one. */
export function isNumberLike(text: string): boolean {
  return /^[+-]?([\d.][\d.,' ]*(e[+-]?\d+)?|inf(inity)?|nan)$/i.test(text);
}

export function layoutOf(entries: readonly Entry[]): Layout {
  const sample = entries.slice(0, sampleSize);
  const split = (separator: Separator): Rows => sample.map(({ text }) => cellsOf(text, separator));
  const headed = ([";", ",", "|", "\t", " "] as const).flatMap((separator) => {
    const rows = split(separator);
    const layout = namedLayout(rows, separator);
    const width = layout?.header?.names.length ?? 0;
    return layout ? [{ layout, score: rows.filter(({ length }) => length > 1 && length <= width).length }] : [];
  });
  if (headed.length > 0) return best(headed).layout;
  const { separator } = best(
    ([";", ",", "|", " ", "\t"] as const).map((separator) => {
      const rows = split(separator);
      const fitting = sample.filter(({ text }, at) => fits(text, rows[at] ?? [], separator)).length;
      // Among equals, one that at least divides the first line.
      return { separator, score: 2 * fitting + Number((rows[0]?.length ?? 0) > 1) };
    }),
  );
  const rows = split(separator);
  const ends = firstColumns(rows);
  return differsFromRest(rows, ends[0])
    ? { separator, ends, header: { row: 0, names: rows[0] ?? [] } }
    : { separator, ends };
}

/** The first among equals. */
function best<T extends { readonly score: number }>(candidates: readonly T[]): T {
  return candidates.reduce((most, each) => (each.score > most.score ? each : most));
}

/** Whether a line, so divided, is two names and perhaps numbers. */
function fits(text: string, cells: readonly string[], separator: Separator): boolean {
  const [, second, ...rest] = cells.filter(Boolean);
  if (second === undefined || (rest.length > 0 && !rest.some(isNumberLike))) return false;
  if (separator === " ") return rest.length <= 1 && !cells.some((cell) => /^[,;|]|[,;|]$/.test(cell));
  if (separator === "\t") return true;
  // Rocketfuel writes `Town,+State`, and much of the world writes 2,5.
  const isInsideCell = separator === "," && /,\+[a-z]|^\s*[^\s,]+\s+[^\s,]+\s+\d+,\d+$/i.test(text);
  return !isInsideCell && !cells.some((cell) => cell.includes("\t"));
}

/** A spreadsheet's table may start after some empty columns. */
function firstColumns(rows: Rows): [number, number] {
  const first = Math.min(...rows.map((cells) => Math.max(0, cells.findIndex(Boolean))));
  return [first, first + 1];
}

const thing = "(?:node|router|host|switch|device|site|city|vertex|end(?:point)?|asn?)";
const endNames = ["source|src|from|origin|start|tail", "target|destination|dest|dst|to|end|head"].map(
  (words) => new RegExp(`^${thing}?(?:${words})${thing}?(?:id|name)?$`),
);
const numberedEnds = ["[1a]", "[2bz]"].map((mark) => new RegExp(`^(?:${thing}${mark}|${mark}${thing})$`));

/** The layout under a header that names the two ends, such as `source,target` or `router_a,router_b`. */
function namedLayout(rows: Rows, separator: Separator): Layout | undefined {
  for (const [row, names] of rows.slice(0, longestTitle).entries()) {
    if (names.some(isNumberLike)) continue;
    const words = names.map((name) => name.toLowerCase().replace(/[\s_.-]/g, ""));
    for (const patterns of [endNames, numberedEnds]) {
      const [from = -1, to = -1] = patterns.map((pattern) => words.findIndex((word) => pattern.test(word)));
      if (from === -1 || to === -1) continue;
      const below = rows.slice(row + 1).filter((cells) => cells.join() !== names.join());
      const nodes = new Set(below.flatMap((cells) => [cells[from] ?? "", cells[to] ?? ""]).filter(Boolean));
      const own = [names[from] as string, names[to] as string];
      // `node1 node2` is a link if other nodes have such names.
      const shape = (name: string): string =>
        name.replace(/\d+$/, "0").replace(/(?<=[\s_.-])[a-z]$|(?<=[a-z])[A-Z]$/, "a");
      const isLink =
        names.length === 2 &&
        (patterns === endNames
          ? own.every((name) => nodes.has(name))
          : [...nodes].some((node) => own.some((name) => shape(node) === shape(name))));
      const followsLinks = rows.slice(0, row).some((cells) => cells.length > 1 && nodes.has(cells[from] ?? ""));
      if (!isLink && !followsLinks) return { separator, ends: [from, to], header: { row, names } };
    }
  }
  return undefined;
}

/** Whether the first row has words where every other has numbers, and names no node of theirs. */
function differsFromRest([first = [], ...rest]: Rows, start: number): boolean {
  const nodes = new Set(rest.flatMap((cells) => cells.slice(start, start + 2)));
  if (rest.length === 0 || first.length < start + 2 || first.some(isNumberLike)) return false;
  if (first.slice(start, start + 2).some((name) => nodes.has(name))) return false;
  return first.some((_, column) => rest.every((cells) => isNumberLike(cells[column] ?? "")));
}
