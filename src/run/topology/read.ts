import { catchRefusal, error, failure, type Result, resultOf } from "../../source/diagnostic.ts";
import type { SourceFile } from "../../source/position.ts";
import { readSource } from "../../source/read.ts";
import { isNamedGraph, namedGraph } from "./as-like.ts";
import { readGraphml } from "./graphml.ts";
import { contentLines, readEdgeList, readRelationships } from "./lines.ts";
import type { Topology } from "./topology.ts";

function readerFor(file: SourceFile): (file: SourceFile) => Topology {
  if (/^\s*</.test(file.text)) return readGraphml;
  const [first] = contentLines(file);
  return first?.text.includes("|") ? readRelationships : readEdgeList;
}

/** GraphML, CAIDA's AS relationships or an edge list: the content tells which. */
export function readTopology(file: SourceFile): Result<Topology> {
  return catchRefusal(() => {
    const topology = readerFor(file)(file);
    if (topology.nodes.length > 0) return resultOf(topology);
    return failure(error("bad-topology", "the topology has no nodes", { file, start: 0, end: 0 }));
  });
}

export function loadTopology(path: string): Result<Topology> {
  if (isNamedGraph(path)) return catchRefusal(() => resultOf(namedGraph(path)));
  if (path.endsWith(".bz2")) {
    return failure(
      error("unreadable-file", `cannot read ${path}: it is compressed with bzip2`, undefined, {
        hint: "unpack it with bunzip2, or use gzip",
      }),
    );
  }
  const file = readSource(path);
  return file.ok ? readTopology(file.value) : file;
}
