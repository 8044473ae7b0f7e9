// GML: nested lists of keys and values, as in `graph [ node [ id 0 ] edge [ source 0 target 1 ] ]`.
import { quote } from "../../net/address.ts";
import { refuse } from "../../source/diagnostic.ts";
import type { SourceFile, Span } from "../../source/position.ts";
import type { ListedLink, Listing } from "./listing.ts";

interface List {
  readonly key: string;
  readonly span: Span;
  readonly values: Map<string, string>;
  readonly lists: List[];
}

/** A node's name is its label if each has one of its own, as to NetworkX, and otherwise its id. */
export function readGml(file: SourceFile): Listing {
  const [graph, second] = parse(file).lists.filter(({ key }) => key === "graph");
  if (graph === undefined) refuse("bad-topology", "this GML has no `graph [`", { file, start: 0, end: 0 });
  if (second !== undefined)
    refuse("bad-topology", "the file has a second graph", second.span, "give each graph its own file");
  const required = ({ key, values, span }: List, name: string): string =>
    values.get(name) ?? refuse("bad-topology", `this ${key} has no ${name}`, span);
  const nodes = graph.lists.filter(({ key }) => key === "node");
  const isLabelled =
    nodes.length > 0 && new Set(nodes.map(({ values }) => values.get("label")).filter(Boolean)).size === nodes.length;
  const names = new Map<string, string>();
  for (const node of nodes) {
    const id = required(node, "id");
    if (names.has(id)) refuse("bad-topology", `a second node has the id ${id}`, node.span);
    names.set(id, isLabelled ? required(node, "label") : id);
  }
  const directed = graph.values.get("directed") ?? "0";
  if (directed !== "0" && directed !== "1")
    refuse("bad-topology", `\`directed\` is 0 or 1, not ${quote(directed)}`, graph.span);
  const links = graph.lists
    .filter(({ key }) => key === "edge")
    .map((edge): ListedLink => {
      const end = (name: string): string =>
        names.get(required(edge, name)) ??
        refuse("bad-topology", `no node has the id ${required(edge, name)}`, edge.span);
      const attributes = new Map([...edge.values].filter(([name]) => name !== "source" && name !== "target"));
      return { from: end("source"), to: end("target"), directed: directed === "1", attributes, span: edge.span };
    });
  return {
    format: "GML",
    nodes: [...names.values()],
    links,
    remarks: [`nodes named by their ${isLabelled ? "labels" : "ids"}`],
  };
}

function parse(file: SourceFile): List {
  const listAt = (key: string, span: Span): List => ({ key: key.toLowerCase(), span, values: new Map(), lists: [] });
  const open = [listAt("", { file, start: 0, end: 0 })];
  let key: { readonly text: string; readonly span: Span } | undefined;
  for (const { 0: text, index } of file.text.matchAll(/#.*|"[^"]*"?|[[\]]|[^\s[\]"]+/g)) {
    if (text.startsWith("#") || text === "\x1a") continue;
    const span = { file, start: index, end: index + text.length };
    const list = open.at(-1) as List;
    if (key === undefined) {
      if (text === "]" && open.length > 1) open.pop();
      else if (/^[a-z_][\w.-]*$/i.test(text)) key = { text, span };
      else refuse("bad-topology", `malformed GML: expected a key, and found ${quote(text)}`, span);
      continue;
    }
    if (text === "]") break;
    if (text === "[") {
      const inner = listAt(key.text, key.span);
      list.lists.push(inner);
      open.push(inner);
    } else
      list.values.set(
        /^(id|label|source|target|directed)$/i.test(key.text) ? key.text.toLowerCase() : key.text,
        textOf(text, span),
      );
    key = undefined;
  }
  if (key !== undefined) refuse("bad-topology", `malformed GML: ${quote(key.text)} has no value`, key.span);
  if (open.length > 1)
    refuse("bad-topology", "malformed GML: this list has no closing `]`", open.at(-1)?.span, "is the file cut off?");
  return open[0] as List;
}

const entities: ReadonlyMap<string, string> = new Map(Object.entries({ amp: "&", quot: '"', lt: "<", gt: ">" }));

function textOf(token: string, span: Span): string {
  if (!token.startsWith('"')) return token;
  if (token.length === 1 || !token.endsWith('"'))
    refuse("bad-topology", 'malformed GML: this string has no closing `"`', span);
  return token
    .slice(1, -1)
    .replace(/&(?:#(\d{1,6}|x[\da-f]{1,5})|(\w+));/gi, (whole, code?: string, name?: string) =>
      code === undefined ? (entities.get(name ?? "") ?? whole) : String.fromCodePoint(Number(`0${code}`)),
    );
}
