import type { Diagnostic } from "../../source/diagnostic.ts";
import type { Span } from "../../source/position.ts";

export interface Link {
  readonly from: string;
  readonly to: string;
  readonly weight?: number;
  /** The file says that the link has a direction. */
  readonly directed?: boolean;
  /** What `from` is to `to`, in an AS graph. */
  readonly relationship?: "provider" | "peer" | "sibling";
  /** Where the file has it. */
  readonly span?: Span;
}

export interface Topology {
  readonly nodes: readonly string[];
  readonly links: readonly Link[];
  /** Why its weights cannot be used. It matters only to a program that takes them. */
  readonly weightProblem?: Diagnostic;
}

function reversed(link: Link): Link {
  return { ...link, from: link.to, to: link.from };
}

/** Leaves out loops. Of parallel links it keeps the lightest, and the first among equals. */
export class TopologyBuilder {
  readonly nodes: string[] = [];
  readonly links: Link[] = [];
  /** How many links were given again in the same direction. */
  repeats = 0;
  private hasDirections = false;
  private readonly numbers = new Map<string, number>();
  /** For each node, the position of its link to each other node. */
  private readonly outgoing: Map<number, number>[] = [];

  has(name: string): boolean {
    return this.numbers.has(name);
  }

  node(name: string): number {
    let number = this.numbers.get(name);
    if (number === undefined) {
      number = this.nodes.push(name) - 1;
      this.numbers.set(name, number);
      this.outgoing.push(new Map());
    }
    return number;
  }

  /** Gives the earlier link between the same nodes in the same direction, if there is one. */
  link(link: Link): Link | undefined {
    this.hasDirections ||= link.directed === true;
    if (!this.hasDirections) return this.add(link);
    const rivals = [this.opposite(reversed(link)), this.opposite(link)];
    if (rivals.every((rival) => rival === undefined || !rival.directed === !link.directed)) return this.add(link);
    // Beside a directed link, an undirected one is a link each way, since the two ways may differ in weight.
    const plain = [...rivals, link].filter((each) => each !== undefined && !each.directed) as Link[];
    for (const rival of rivals) if (rival) this.links[this.positionOf(rival) as number] = { ...rival, directed: true };
    const earlier = this.add({ ...link, directed: true });
    for (const each of plain) this.add({ ...reversed(each), directed: true });
    return earlier;
  }

  /** How many undirected links are listed from both their ends. */
  get twice(): number {
    return this.links.filter((link) => !link.directed && this.opposite(link) !== undefined).length / 2;
  }

  private positionOf({ from, to }: Link): number | undefined {
    const start = this.node(from);
    return this.outgoing[start]?.get(this.node(to));
  }

  private add(link: Link): Link | undefined {
    const [from, to] = [this.node(link.from), this.node(link.to)];
    if (from === to) return undefined;
    const position = this.outgoing[from]?.get(to);
    // One string for each name, however many links it has.
    const own = { ...link, from: this.nodes[from] as string, to: this.nodes[to] as string };
    if (position === undefined) {
      this.outgoing[from]?.set(to, this.links.push(own) - 1);
      return undefined;
    }
    const earlier = this.links[position] as Link;
    this.repeats++;
    if ((link.weight ?? 1) < (earlier.weight ?? 1)) this.links[position] = own;
    return earlier;
  }

  /** The link from `to` back to `from`. */
  opposite({ from, to }: Link): Link | undefined {
    const position = this.positionOf({ from: to, to: from });
    return position === undefined ? undefined : this.links[position];
  }

  build(): Topology {
    return { nodes: this.nodes, links: this.links };
  }
}
