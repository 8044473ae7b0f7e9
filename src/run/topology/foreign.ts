// Formats that are not read, but that might pass for edge lists.
import type { SourceFile } from "../../source/position.ts";
import type { Line } from "./lines.ts";

const openings: readonly (readonly [string, RegExp])[] = [
  ["Graphviz's DOT", /^(strict\s+)?(di)?graph(\s+("[^"]*"|[^\s{]+))?\s*\{(?!['}])/i],
  ["Pajek's", /^\*(vertices|network)\b/i],
  ["BRITE's", /^Topology:\s*\(/i],
  ["DIMACS", /^(c\b.*\n)*p (sp|edge|max|min) \d+ \d+/],
  ["JSON", /^(\{\s*"|\[\s*[[{])/],
];

/** The name of the format, if it is one of those. */
export function foreignFormat(file: SourceFile, lines: readonly Line[]): string | undefined {
  if (/^%%MatrixMarket/i.test(file.text)) return "Matrix Market";
  const start = lines
    .slice(0, 50)
    .map(({ text }) => text.trim())
    .join("\n")
    .replace(/^(\/\*[\s\S]*?\*\/\s*)+/, "");
  return openings.find(([, pattern]) => pattern.test(start))?.[0] ?? (isInet(lines) ? "Inet's" : undefined);
}

/** The counts of nodes and links, then `ID X Y` for each node in order, then the links. */
function isInet([first, ...rest]: readonly Line[]): boolean {
  const [, nodes = 0, links = 0] = (/^\s*(\d+)\s+(\d+)$/.exec(first?.text ?? "") ?? []).map(Number);
  // Ten nodes in order tell even a file that is cut off.
  if (nodes === 0 || (rest.length !== nodes + links && Math.min(nodes, rest.length) < 10)) return false;
  return rest.slice(0, nodes).every(({ text }, id) => /^\s*(\d+)\s+\d+\s+\d+$/.exec(text)?.[1] === String(id));
}
