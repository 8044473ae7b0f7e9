// Turns a plan into flows. A flow that no packet can hit is left out, and a priority is only as high as it must be to
// beat the flows that overlap it, so that disjoint flows share one.
import { anyPacket, type Box, isOpen, meet, overlap } from "../firewall/box.ts";
import { blocksOf, commonPart, exactly } from "../firewall/intervals.ts";
import type { Rule } from "../firewall/ruleset.ts";
import type { SimpleRule } from "../firewall/simple.ts";
import { BoxIndex } from "./box-index.ts";
import { isCovered, uncoveredPoint } from "./cover.ts";
import type { Plan, Setting } from "./plan.ts";
import { boxOfRoute, type RouteNode } from "./route-tree.ts";

/** A flow that still knows interfaces by their position. Each field of its box is a value under a prefix mask. */
export interface Entry {
  readonly box: Box;
  readonly action: number | "in_port" | "drop";
  readonly priority: number;
  readonly origin: Rule;
}

/** Entries of one rule and one route. Their priorities count from the floor that the group is given. */
type Group = Entry[];

/** Priorities start at 1. A packet that no entry matches is to be dropped. */
export function layOut(plan: Plan, setting: Setting): Entry[] {
  const rules = [...plan.early, ...plan.joined];
  const index = new BoxIndex(rules.map(({ box }) => box));
  const holesBefore = (at: number) =>
    index.overlapping((rules[at] as SimpleRule).box, 0, at).map((other) => (rules[other] as SimpleRule).box);
  const entries: Entry[] = [];
  let highest = 0;
  /** Gives the first priority above the group. */
  const place = (group: Group, floor: number): number => {
    let ceiling = floor;
    for (const entry of group) {
      entries.push({ ...entry, priority: floor + entry.priority });
      ceiling = Math.max(ceiling, floor + entry.priority + 1);
    }
    highest = Math.max(highest, ceiling);
    return ceiling;
  };

  // From the last rule to the first, so that a rule's level is above those of the later rules that it overlaps.
  const levels = rules.map(() => 0);
  const levelOf = (at: number, end: number) =>
    index
      .overlapping((rules[at] as SimpleRule).box, at + 1, end)
      .reduce((most, other) => Math.max(most, levels[other] as number), 0);

  const byRoute = new Map<RouteNode, Map<number, Group>>(setting.routes.nodes.map((node) => [node, new Map()]));
  const needsDrop = routesThatNeedADrop(plan.joined, setting);
  for (let at = rules.length - 1; at >= plan.early.length; at--) {
    const rule = rules[at] as SimpleRule;
    const isPolicy = at === rules.length - 1;
    const level = levelOf(at, rules.length) + 1;
    levels[at] = level;
    const serving = setting.routes.serving(rule.box).filter((node) => !isPolicy || rule.accepts || needsDrop.has(node));
    for (const [node, entry] of joinWithRoutes(rule, serving, holesBefore(at), setting)) {
      const groups = byRoute.get(node) as Map<number, Group>;
      if (!groups.has(level)) groups.set(level, []);
      groups.get(level)?.push(entry);
    }
  }
  for (const node of [...needsDrop].filter(({ output }) => output === undefined)) {
    const box = boxOfRoute(node);
    const early = index.overlapping(box, 0, plan.early.length).map((other) => (rules[other] as SimpleRule).box);
    if (isCovered(meet(box, setting.packets), early.concat(node.children.map(boxOfRoute)))) continue;
    byRoute.get(node)?.set(0, [{ box, action: "drop", priority: 0, origin: (rules.at(-1) as SimpleRule).origin }]);
  }
  const ceilings = new Map<RouteNode | undefined, number>();
  for (const [node, groups] of byRoute) {
    const ascending = [...groups].sort(([a], [b]) => a - b);
    ceilings.set(
      node,
      ascending.reduce((floor, [, group]) => place(group, floor), ceilings.get(node.parent) ?? 1),
    );
  }

  const aboveJoined = Math.max(highest, 1);
  for (let at = plan.early.length - 1; at >= 0; at--) {
    const rule = rules[at] as SimpleRule;
    const holes = holesBefore(at);
    const output = rule.accepts ? setting.routes.around(rule.box.destination).output : undefined;
    const group = masked(rule.box).flatMap((box) =>
      variantsOf(
        box,
        output,
        rule.origin,
        (part, taken) => !isCovered(meet(part, setting.packets), holes.concat(taken)),
      ),
    );
    levels[at] = place(group, Math.max(aboveJoined, levelOf(at, plan.early.length)));
  }
  return entries;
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
  { packets }: Setting,
): Generator<[RouteNode, Entry]> {
  const general = holes.filter((hole) => isOpen(hole, "output"));
  for (const box of masked(rule.box)) {
    // One packet that escapes the holes usually does so for every route, which saves a search for each.
    const point = uncoveredPoint(meet(box, packets), general);
    if (point === "covered") continue;
    const { input, output, destination } = box;
    const probe = point === "unknown" ? box : { ...point, input, output, destination };
    const near = holes.filter((hole) => overlap(hole, probe));
    for (const node of nodes) {
      const routed = { ...box, output: anyPacket.output, destination: commonPart(destination, node.prefix) };
      const leaving = { ...packets, output: exactly(node.output as number) };
      const inner = node.children.map(boxOfRoute);
      const isLive = (part: Box, taken: readonly Box[]) => {
        const possible = meet(part, leaving);
        return (
          !isCovered(meet(possible, probe), near.concat(inner, taken)) ||
          !isCovered(possible, holes.concat(inner, taken))
        );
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
