// Turns a plan into flows. A flow that no packet can hit is left out, and a priority is only as high as it must be to
// beat the flows that overlap it, so that disjoint flows share one.
import { anyPacket, type Box, isOpen, meet, overlap } from "../firewall/box.ts";
import { blocksOf, commonPart, exactly } from "../firewall/intervals.ts";
import type { Rule } from "../firewall/ruleset.ts";
import type { SimpleRule } from "../firewall/simple.ts";
import { BoxIndex } from "./box-index.ts";
import { Coverage } from "./cover.ts";
import type { Plan, Setting } from "./plan.ts";
import { boxOfRoute, type RouteNode } from "./route-tree.ts";

/** A flow that still knows interfaces by their position. Each field of its box is a value under a prefix mask. */
export interface Entry {
  readonly box: Box;
  readonly action: number | "in_port" | "drop";
  readonly priority: number;
  readonly origin: Rule;
  /** With this, the entry matches fragments alone. */
  readonly fragments?: "first" | "all";
}

/** Entries of one rule and one route. Their priorities count from the floor that the group is given. */
type Group = Entry[];

/** Priorities start at 1. A packet that no entry matches is to be dropped. */
export function layOut(plan: Plan, setting: Setting): Entry[] {
  const layout = new Layout(plan, setting);
  layout.placeEarly(layout.placeJoined());
  return layout.entries;
}

class Layout {
  readonly entries: Entry[] = [];
  /** The copies of the early rules, and then the joined rules. */
  private readonly rules: readonly SimpleRule[];
  private readonly firstJoined: number;
  private readonly index: BoxIndex;
  /** Above those of the later rules that it overlaps: a rank for a joined rule, and a priority for an early one. */
  private readonly levels: Int32Array;
  private readonly coverage = new Coverage();
  private readonly setting: Setting;

  constructor({ early, joined }: Plan, setting: Setting) {
    const copies = early.flatMap(({ rule, destinations }) =>
      destinations.map((destination) => ({ ...rule, box: { ...rule.box, output: anyPacket.output, destination } })),
    );
    this.rules = [...copies, ...joined];
    this.firstJoined = copies.length;
    this.index = new BoxIndex(this.rules.map(({ box }) => box));
    this.levels = new Int32Array(this.rules.length);
    this.setting = setting;
  }

  /** A route's flows lie above those of the routes around it. Gives the first priority above them all. */
  placeJoined(): number {
    const ceilings = new Map<RouteNode | undefined, number>([[undefined, 1]]);
    for (const [node, groups] of this.joinedGroups()) {
      let floor = ceilings.get(node.parent) as number;
      for (const [, group] of [...groups].sort(([a], [b]) => a - b)) floor = this.place(group, floor);
      ceilings.set(node, floor);
    }
    return [...ceilings.values()].reduce((a, b) => Math.max(a, b));
  }

  placeEarly(floor: number): void {
    const { routes, packets } = this.setting;
    for (let at = this.firstJoined - 1; at >= 0; at--) {
      const { box, accepts, origin } = this.rules[at] as SimpleRule;
      const { holes, level } = this.neighboursOf(at, this.firstJoined);
      const output = accepts ? routes.around(box.destination).output : undefined;
      const isLive = (part: Box, taken: readonly Box[]) =>
        !this.coverage.covers(meet(part, packets), holes.concat(taken));
      const group = masked(box).flatMap((part) => variantsOf(part, output, origin, isLive));
      this.levels[at] = this.place(group, Math.max(floor, level));
    }
  }

  /** For each route, its entries by the level of their rule. Rules of one level are disjoint. */
  private joinedGroups(): Map<RouteNode, Map<number, Group>> {
    const { rules, setting } = this;
    const byRoute = new Map(setting.routes.nodes.map((node) => [node, new Map<number, Group>()]));
    const needsDrop = routesThatNeedADrop(rules.slice(this.firstJoined), setting);
    const policy = rules.at(-1) as SimpleRule;
    for (let at = rules.length - 1; at >= this.firstJoined; at--) {
      const rule = rules[at] as SimpleRule;
      const { holes, level } = this.neighboursOf(at, rules.length);
      this.levels[at] = level + 1;
      const nodes = setting.routes
        .serving(rule.box)
        .filter((node) => rule !== policy || rule.accepts || needsDrop.has(node));
      for (const [node, entry] of joinWithRoutes(rule, nodes, holes, setting.packets, this.coverage)) {
        const groups = byRoute.get(node) as Map<number, Group>;
        if (!groups.has(level)) groups.set(level, []);
        groups.get(level)?.push(entry);
      }
    }
    for (const node of [...needsDrop].filter(({ output }) => output === undefined)) {
      const box = boxOfRoute(node);
      const early = this.index.overlapping(box, 0, this.firstJoined).map((at) => (rules[at] as SimpleRule).box);
      if (this.coverage.covers(meet(box, setting.packets), early.concat(node.children.map(boxOfRoute)))) continue;
      byRoute.get(node)?.set(0, [{ box, action: "drop", priority: 0, origin: policy.origin }]);
    }
    return byRoute;
  }

  /** Of the rules before `end` that overlap one: the boxes of the earlier, and the highest level among the later. */
  private neighboursOf(at: number, end: number): { holes: Box[]; level: number } {
    const holes: Box[] = [];
    let level = 0;
    for (const other of this.index.overlapping((this.rules[at] as SimpleRule).box, 0, end)) {
      if (other < at) holes.push((this.rules[other] as SimpleRule).box);
      else level = Math.max(level, this.levels[other] as number);
    }
    return { holes, level };
  }

  /** Gives the first priority above the group. */
  private place(group: Group, floor: number): number {
    let ceiling = floor;
    for (const entry of group) {
      this.entries.push({ ...entry, priority: floor + entry.priority });
      ceiling = Math.max(ceiling, floor + entry.priority + 1);
    }
    return ceiling;
  }
}

/**
 * A route's packets that none of its flows match fall to the flows of the routes around it. That is harmless unless one
 * of those accepts something that this route must not: anything, if this one discards, or else by a match on `-o`.
 */
function routesThatNeedADrop(joined: readonly SimpleRule[], { routes }: Setting): Set<RouteNode> {
  const accepting = joined.filter(({ accepts }) => accepts).map(({ box }) => box);
  const acceptsForAll = accepting.some((box) => isOpen(box, "output"));
  const named = new Set(accepting.filter((box) => !isOpen(box, "output")).map(({ output }) => output.low));
  return new Set(
    routes.nodes.filter((node) => {
      for (let outer = node.parent; outer !== undefined; outer = outer.parent) {
        if (outer.output === undefined) continue;
        if (named.has(outer.output) || (acceptsForAll && node.output === undefined)) return true;
      }
      return false;
    }),
  );
}

/** `holes` are the boxes of the rules that come before this one. */
function* joinWithRoutes(
  rule: SimpleRule,
  nodes: readonly RouteNode[],
  holes: readonly Box[],
  packets: Box,
  coverage: Coverage,
): Generator<[RouteNode, Entry]> {
  const general = holes.filter((hole) => isOpen(hole, "output"));
  for (const box of masked(rule.box)) {
    // One packet that escapes the holes usually does so for every route, which saves a search for each.
    const point = coverage.uncoveredPoint(meet(box, packets), general);
    if (point === "covered") continue;
    const { input, output, destination } = box;
    const probe = point === "unknown" ? box : { ...point, input, output, destination };
    // Once a search has run out of steps, the rest of the rule's flows are kept without another.
    let isTooHard = point === "unknown";
    const near = isTooHard ? [] : holes.filter((hole) => overlap(hole, probe));
    for (const node of nodes) {
      const routed = { ...box, output: anyPacket.output, destination: commonPart(destination, node.prefix) };
      const leaving = { ...packets, output: exactly(node.output as number) };
      const inner = node.children.map(boxOfRoute);
      const isLive = (part: Box, taken: readonly Box[]) => {
        const possible = meet(part, leaving);
        if (!coverage.covers(meet(possible, probe), near.concat(inner, taken))) return true;
        const found = coverage.uncoveredPoint(possible, (isTooHard ? [] : holes).concat(inner, taken));
        isTooHard ||= found === "unknown";
        return found !== "covered";
      };
      for (const entry of variantsOf(routed, rule.accepts ? node.output : undefined, rule.origin, isLive))
        yield [node, entry];
    }
  }
}

/** Each interval of ports as masks. */
function masked(box: Box): Box[] {
  const destinationPorts = blocksOf(box.destinationPort);
  return blocksOf(box.sourcePort).flatMap((sourcePort) =>
    destinationPorts.map((destinationPort) => ({ ...box, sourcePort, destinationPort })),
  );
}

/** Linux sends a packet back out of the interface that it came in on. A switch does so only for the action `in_port`. */
function variantsOf(
  box: Box,
  output: number | undefined,
  origin: Rule,
  isLive: (box: Box, taken: readonly Box[]) => boolean,
): Group {
  const entry = (part: Box, action: Entry["action"], priority: number, taken: readonly Box[] = []): Group =>
    isLive(part, taken) ? [{ box: part, action, priority, origin }] : [];
  if (output === undefined) return entry(box, "drop", 0);
  if (!isOpen(box, "input")) return entry(box, box.input.low === output ? "in_port" : output, 0);
  const back = { ...box, input: exactly(output) };
  return [...entry(back, "in_port", 1), ...entry(box, output, 0, [back])];
}
