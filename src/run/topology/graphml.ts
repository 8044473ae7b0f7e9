// GraphML. A node's name is its `id`, and an edge's attributes are its data, under the names of their keys.
import { SaxesParser, type SaxesTagPlain } from "saxes";
import { quote } from "../../net/address.ts";
import { refuse } from "../../source/diagnostic.ts";
import type { SourceFile, Span } from "../../source/position.ts";
import type { ListedLink, Listing } from "./listing.ts";

interface Key {
  readonly id: string;
  readonly name: string;
  readonly isForEdges: boolean;
  fallback?: string;
}

interface Edge extends ListedLink {
  /** By the id of the key. */
  readonly data: Map<string, string>;
}

export function readGraphml(file: SourceFile): Listing {
  const { nodes, edges, keys } = new GraphmlReader(file).read();
  // Writers repeat a name for each type of value, and some declare an edge's key for nodes.
  const names = new Map([...keys, ...keys.filter(({ isForEdges }) => isForEdges)].map(({ id, name }) => [id, name]));
  const defaults = keys.flatMap(({ name, isForEdges, fallback }) =>
    isForEdges && fallback ? [[name, fallback] as const] : [],
  );
  const links = edges.map(({ data, ...link }): ListedLink => {
    const missing = [link.from, link.to].find((end) => !nodes.has(end));
    if (missing !== undefined) refuse("bad-topology", `no node has the id ${missing}`, link.span);
    const own = [...data].map(([id, text]) => [names.get(id) ?? id, text] as const);
    return { ...link, attributes: new Map([...defaults, ...own]) };
  });
  return { format: "GraphML", nodes: [...nodes], links };
}

class GraphmlReader {
  readonly nodes = new Set<string>();
  readonly edges: Edge[] = [];
  readonly keys: Key[] = [];
  private readonly file: SourceFile;
  private readonly parser = new SaxesParser<{ xmlns: false }>();
  /** The open elements, each with whether an edge in it is directed by default, and the edge that it is. */
  private readonly open: { readonly name: string; readonly directed: boolean; readonly edge?: Edge }[] = [];
  private graphs = 0;
  /** Inside <data> or <default>, where any markup is its writer's own. */
  private value: { readonly depth: number; readonly keep: (text: string) => void; text: string } | undefined;

  constructor(file: SourceFile) {
    this.file = file;
  }

  read(): this {
    const { file, parser } = this;
    parser.on("error", ({ message }) => {
      const start = Math.max(0, Math.min(parser.position, file.text.trimEnd().length) - 1);
      refuse("bad-topology", `malformed XML: ${message.replace(/^\d+:\d+: |\.$/g, "")}`, {
        file,
        start,
        end: start + 1,
      });
    });
    const addText = (text: string): void => {
      if (this.value?.depth === this.open.length) this.value.text += text;
    };
    parser.on("text", addText);
    parser.on("cdata", addText);
    parser.on("opentag", (tag) => this.enter(tag));
    parser.on("closetag", () => this.leave());
    // XML allows nothing before its declaration, but a file that was pasted often starts with a blank line.
    const blank = file.text.length - file.text.trimStart().length;
    const declaration = /^\s+<\?xml[^>]*>/.exec(file.text)?.[0].length ?? blank;
    parser.write(" ".repeat(declaration) + file.text.slice(declaration)).close();
    return this;
  }

  private enter(tag: SaxesTagPlain): void {
    const name = tag.name.slice(tag.name.indexOf(":") + 1);
    const parent = this.open.at(-1);
    if (parent === undefined && name !== "graphml") this.fail(`expected <graphml>, but found <${tag.name}>`);
    const { attributes } = tag;
    let directed = parent?.directed ?? false;
    let edge: Edge | undefined;
    if (this.value !== undefined) {
      this.open.push({ name, directed });
      return;
    }
    if (name === "graph") {
      if (parent?.name === "graphml" && ++this.graphs > 1)
        this.fail("the file has a second graph", "give each graph its own file");
      directed = this.choice(tag, "edgedefault", ["directed"], ["undirected"]) ?? directed;
    } else if (name === "key") {
      const id = this.required(tag, "id");
      this.keys.push({
        id,
        name: attributes["attr.name"] ?? id,
        isForEdges: /^(edge|all)$/i.test(attributes.for ?? "all"),
      });
    } else if (name === "node") {
      const id = this.required(tag, "id");
      if (this.nodes.has(id)) this.fail(`a second node has the id ${id}`);
      this.nodes.add(id);
    } else if (name === "edge") {
      const [from, to] = [this.required(tag, "source"), this.required(tag, "target")];
      const own = this.choice(tag, "directed", ["true", "1"], ["false", "0"]);
      edge = { from, to, directed: own ?? directed, span: this.here(), data: new Map() };
      this.edges.push(edge);
    } else if (name === "hyperedge") this.fail("a link joins two nodes, so hyperedges cannot be read");
    else if (name === "locator") this.fail("this part of the graph is in another document, which is not read");
    this.open.push({ name, directed, edge });
    if (name !== "data" && name !== "default") return;
    const key = parent?.name === "key" ? this.keys.at(-1) : undefined;
    const keep = (text: string): void => {
      if (key !== undefined) key.fallback = text;
      else parent?.edge?.data.set(attributes.key ?? "", text);
    };
    this.value = { depth: this.open.length, keep, text: "" };
  }

  private leave(): void {
    if (this.value?.depth === this.open.length) {
      if (this.value.text.trim() !== "") this.value.keep(this.value.text.trim());
      this.value = undefined;
    }
    this.open.pop();
  }

  private choice(tag: SaxesTagPlain, name: string, yes: readonly string[], no: readonly string[]): boolean | undefined {
    const text = tag.attributes[name]?.trim().toLowerCase();
    if (text === undefined) return undefined;
    return (
      yes.includes(text) ||
      (no.includes(text) ? false : this.fail(`${name} is ${yes[0]} or ${no[0]}, not ${quote(text)}`))
    );
  }

  private required(tag: SaxesTagPlain, name: string): string {
    return tag.attributes[name] || this.fail(`this <${tag.name}> has no ${name}`);
  }

  private fail(message: string, hint?: string): never {
    return refuse("bad-topology", message, this.here(), hint);
  }

  private here(): Span {
    const { file, parser } = this;
    return { file, start: Math.max(0, file.text.lastIndexOf("<", parser.position - 1)), end: parser.position };
  }
}
