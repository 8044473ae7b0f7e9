// Tells a topology's format from its content, and reads it.
import { catchRefusal, type Result, refuse } from "../../source/diagnostic.ts";
import type { SourceFile } from "../../source/position.ts";
import { readSource } from "../../source/read.ts";
import { isNamedGraph, namedGraph } from "./as-like.ts";
import { assemble, type ReadTopology, type TopologyOptions } from "./assemble.ts";
import { readEdgeList } from "./edge-list.ts";
import { foreignFormat } from "./foreign.ts";
import { readGml } from "./gml.ts";
import { readGraphml } from "./graphml.ts";
import { contentLines } from "./lines.ts";
import type { Listing } from "./listing.ts";
import { readRelationships, startOfRelationships } from "./relationships.ts";

function listingOf(file: SourceFile, { weight }: TopologyOptions): Listing {
  if (/^\s*</.test(file.text)) return readGraphml(file);
  const lines = contentLines(file);
  if (lines.length === 0) return { format: "edge list", links: [] };
  const foreign = foreignFormat(file, lines);
  if (foreign !== undefined) {
    const hint = "convert it to GraphML, GML or an edge list";
    refuse("foreign-topology", `this file is in ${foreign} format, which cannot be read`, lines[0]?.span, hint);
  }
  const opening = lines.slice(0, 10).map(({ text }) => text);
  if (/(^|\s)graph\s*\[/i.test(opening.join("\n"))) return readGml(file);
  const start = startOfRelationships(lines);
  return start === undefined ? readEdgeList(lines, weight) : readRelationships(lines, start);
}

export function readTopology(file: SourceFile, options: TopologyOptions = {}): Result<ReadTopology> {
  return catchRefusal(() => {
    const listing = listingOf(file, options);
    if (listing.links.length === 0 && !listing.nodes?.length)
      refuse("bad-topology", "the topology has no nodes", { file, start: 0, end: 0 });
    return assemble(listing, options);
  });
}

export function loadTopology(path: string, options: TopologyOptions = {}): Result<ReadTopology> {
  if (isNamedGraph(path)) {
    const span = { file: { path, text: path }, start: 0, end: path.length };
    return catchRefusal(() => {
      const { nodes, links } = namedGraph(path);
      return assemble(
        { format: "generated AS graph", nodes, links: links.map((link) => ({ ...link, span })) },
        options,
      );
    });
  }
  const file = readSource(path);
  return file.ok ? readTopology(file.value, options) : file;
}
