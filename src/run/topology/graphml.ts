import { SaxesParser, type SaxesTagPlain } from "saxes";
import { refuse } from "../../source/diagnostic.ts";
import type { SourceFile, Span } from "../../source/position.ts";
import { type Topology, TopologyBuilder } from "./topology.ts";

interface Edge {
  readonly from: string;
  readonly to: string;
  readonly directed: boolean;
  readonly span: Span;
  weight?: number | undefined;
}

function localName({ name }: SaxesTagPlain): string {
  return name.slice(name.indexOf(":") + 1);
}

/** A node's name is its `id`. An edge's weight is its data under the key named `weight` or `cost`. */
export function readGraphml(file: SourceFile): Topology {
  const builder = new TopologyBuilder();
  const edges: Edge[] = [];
  const parser = new SaxesParser<{ xmlns: false }>();
  const open: string[] = [];
  const directedGraphs: boolean[] = [];
  let weightKey: { readonly id: string; fallback?: number } | undefined;
  /** While inside the weight's key or data: its text so far. */
  let weightText: string | undefined;
  let inWeightKey = false;
  let graphs = 0;
  const here = (): Span => ({
    file,
    start: Math.max(0, file.text.lastIndexOf("<", parser.position - 1)),
    end: parser.position,
  });
  const required = (tag: SaxesTagPlain, name: string): string =>
    tag.attributes[name] || refuse("bad-topology", `this <${tag.name}> has no ${name}`, here());

  parser.on("error", ({ message }) => {
    const start = Math.max(0, Math.min(parser.position, file.text.trimEnd().length) - 1);
    refuse("bad-topology", `malformed XML: ${message.replace(/^\d+:\d+: |\.$/g, "")}`, { file, start, end: start + 1 });
  });
  parser.on("opentag", (tag) => {
    const [name, parent] = [localName(tag), open.at(-1)];
    const { attributes } = tag;
    open.push(name);
    if (parent === undefined && name !== "graphml")
      refuse("bad-topology", `expected <graphml>, but found <${tag.name}>`, here());
    if (name === "graph") {
      if (parent === "graphml" && ++graphs > 1)
        refuse("bad-topology", "the file has a second graph", here(), "give each graph its own file");
      directedGraphs.push(attributes.edgedefault === "directed");
    } else if (name === "key") {
      inWeightKey =
        attributes.for !== "node" &&
        attributes.for !== "graph" &&
        /^(weight|cost)$/i.test(attributes["attr.name"] ?? "");
      if (inWeightKey) weightKey = { id: required(tag, "id") };
    } else if (parent === "graph" && name === "node") {
      if (builder.has(required(tag, "id"))) refuse("bad-topology", `a second node has the id ${attributes.id}`, here());
      builder.node(required(tag, "id"));
    } else if (parent === "graph" && name === "edge") {
      const directed =
        attributes.directed === undefined ? directedGraphs.at(-1) === true : /^(true|1)$/.test(attributes.directed);
      edges.push({
        from: required(tag, "source"),
        to: required(tag, "target"),
        directed,
        span: here(),
        weight: weightKey?.fallback,
      });
    } else if (name === "hyperedge")
      refuse("bad-topology", "a link joins two nodes, so hyperedges cannot be read", here());
    const isWeight = parent === "edge" && name === "data" && weightKey !== undefined && attributes.key === weightKey.id;
    if (isWeight || (parent === "key" && name === "default" && inWeightKey)) weightText = "";
  });
  parser.on("text", (text) => {
    if (weightText !== undefined) weightText += text;
  });
  parser.on("closetag", () => {
    const name = open.pop();
    if (name === "graph") directedGraphs.pop();
    if (weightText === undefined) return;
    const weight = weightText.trim() === "" ? Number.NaN : Number(weightText);
    if (!Number.isFinite(weight))
      refuse("bad-topology", `the weight ${JSON.stringify(weightText)} is not a number`, here());
    if (name === "data") (edges.at(-1) as Edge).weight = weight;
    else if (weightKey !== undefined) weightKey.fallback = weight;
    weightText = undefined;
  });
  // XML allows nothing before its declaration, but a file that was pasted often starts with a blank line.
  const blank = file.text.length - file.text.trimStart().length;
  const declaration = /^\s+<\?xml[^>]*>/.exec(file.text)?.[0].length ?? blank;
  parser.write(" ".repeat(declaration) + file.text.slice(declaration)).close();

  for (const { span, weight, ...link } of edges) {
    const missing = [link.from, link.to].find((end) => !builder.has(end));
    if (missing !== undefined) refuse("bad-topology", `no node has the id ${missing}`, span);
    builder.link(weight === undefined ? link : { ...link, weight });
  }
  return builder.build();
}
