// The routes nested by prefix, which shows those that a set of destinations can take.
import { anyPacket, type Box, isOpen } from "../firewall/box.ts";
import { blocksOf, commonPart, difference, firstWhere, type Interval, includes, setOf } from "../firewall/intervals.ts";

/** `output` is the position of an interface. Without one, the packet is not forwarded. */
export interface Way {
  readonly prefix: Interval;
  readonly output: number | undefined;
}

export interface RouteNode extends Way {
  readonly parent: RouteNode | undefined;
  readonly children: RouteNode[];
}

/** Routes by how their prefixes nest. There must be a default route, and no prefix twice. */
export class RouteTree {
  /** Each comes just before those inside it. */
  readonly nodes: RouteNode[] = [];
  private readonly served = new Map<string, readonly RouteNode[]>();
  private readonly destinations = new Map<string, readonly Interval[]>();

  /** With `compact`, a route that only repeats what the one around it does is left out. */
  constructor(ways: readonly Way[], compact: boolean) {
    for (const way of ways.toSorted((a, b) => a.prefix.low - b.prefix.low || b.prefix.high - a.prefix.high)) {
      const parent = enclosing(this.nodes.at(-1), way.prefix);
      if (compact && parent !== undefined && parent.output === way.output) continue;
      const node = { prefix: way.prefix, output: way.output, parent, children: [] };
      parent?.children.push(node);
      this.nodes.push(node);
    }
  }

  /** The longest route that has the whole of a prefix. */
  around(prefix: Interval): RouteNode {
    return enclosing(this.nodes[this.after(prefix) - 1], prefix) as RouteNode;
  }

  /** Whether one route serves every address of a prefix. */
  isUniform(prefix: Interval): boolean {
    return this.after(prefix) === this.beyond(prefix);
  }

  /** The routes that may forward packets of the box out of an interface that it allows. */
  serving(box: Box): readonly RouteNode[] {
    return remembered(this.served, box, () =>
      this.meeting(box.destination).filter((node) => node.output !== undefined && allows(box, node)),
    );
  }

  /** Prefixes for the packets of the box that its `-o` allows. Each address is first in one that its own route has. */
  destinationsOf(box: Box): readonly Interval[] {
    return remembered(this.destinations, box, () => {
      const within = ({ prefix }: RouteNode) => commonPart(prefix, box.destination);
      if (isOpen(box, "output")) return this.meeting(box.destination).map(within).reverse();
      return this.serving(box).flatMap((node) =>
        difference([within(node)], setOf(node.children.map(({ prefix }) => prefix))).flatMap(blocksOf),
      );
    });
  }

  /** How many routes the plain join pairs with a rule: those that are shadowed or discard, too. */
  countOverlapping(box: Box): number {
    const inside = isOpen(box, "output") ? undefined : this.inside(box.destination).filter((node) => allows(box, node));
    let count = inside?.length ?? this.beyond(box.destination) - this.after(box.destination);
    for (let node: RouteNode | undefined = this.around(box.destination); node !== undefined; node = node.parent) {
      if (allows(box, node)) count++;
    }
    return count;
  }

  private meeting(prefix: Interval): RouteNode[] {
    return [this.around(prefix), ...this.inside(prefix)];
  }

  private inside(prefix: Interval): RouteNode[] {
    return this.nodes.slice(this.after(prefix), this.beyond(prefix));
  }

  private beyond({ high }: Interval): number {
    return firstWhere(this.nodes, ({ prefix }) => prefix.low > high);
  }

  /** Where the routes start that lie strictly inside a prefix, or beyond it. */
  private after({ low, high }: Interval): number {
    return firstWhere(this.nodes, ({ prefix }) => prefix.low > low || (prefix.low === low && prefix.high < high));
  }
}

/** For answers that depend only on a box's destination and output, which many rules share. */
function remembered<T>(answers: Map<string, T>, { destination, output }: Box, compute: () => T): T {
  const key = `${destination.low} ${destination.high} ${output.low} ${output.high}`;
  if (!answers.has(key)) answers.set(key, compute());
  return answers.get(key) as T;
}

function allows(box: Box, { output }: Way): boolean {
  return isOpen(box, "output") || box.output.low === output;
}

function enclosing(start: RouteNode | undefined, prefix: Interval): RouteNode | undefined {
  let node = start;
  while (node !== undefined && !includes(node.prefix, prefix)) node = node.parent;
  return node;
}

export function boxOfRoute({ prefix }: Way): Box {
  return { ...anyPacket, destination: prefix };
}
