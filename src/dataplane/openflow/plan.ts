// The plain join copies every rule for every route that it meets. Most rules need no copies: a DROP does the same
// whatever the route, and a rule whose destination lies within one route has only one. Those go to the top of the table.
import { anyPacket, type Box, isOpen, meet, regionOf } from "../firewall/box.ts";
import { blocksOf, exactly, includes } from "../firewall/intervals.ts";
import { boxesOf, type Choices, choicesIn, countBoxes, type SimpleRule } from "../firewall/simple.ts";
import { BoxIndex } from "./box-index.ts";
import { visitUncovered } from "./cover.ts";
import type { RouteTree } from "./route-tree.ts";
import { simplify } from "./simplify.ts";

/** The first rule that matches, of `early` and then `joined`, gives the firewall's verdict on any routed packet. */
export interface Plan {
  /** None limits the output interface, and one route serves all that any of them accepts. */
  readonly early: readonly SimpleRule[];
  /** To be copied for each route. The last matches every packet. */
  readonly joined: readonly SimpleRule[];
}

export interface Setting {
  readonly routes: RouteTree;
  /** Those that can occur, given the number of interfaces. */
  readonly packets: Box;
  readonly limit: number;
}

export function planOf(firewall: readonly SimpleRule[], setting: Setting): Plan {
  const { routes, packets, limit } = setting;
  const resolved = [...firewall.slice(0, -1).flatMap((rule) => resolveOutput(rule, routes)), ...firewall.slice(-1)];
  const rules = simplify(resolved, packets, limit);
  const policy = rules.pop() as SimpleRule;
  const mayGoEarly = ({ box, accepts }: SimpleRule) =>
    isOpen(box, "output") && (!accepts || routes.isUniform(box.destination));
  const index = new BoxIndex(rules.map(({ box }) => box));
  const isJoined = rules.map(() => false);
  const early = rules.flatMap((rule, at) => {
    const overtaken = (mayGoEarly(rule) ? index.overlapping(rule.box, 0, at) : undefined)
      ?.filter((other) => isJoined[other])
      .map((other) => rules[other] as SimpleRule);
    const parts = overtaken && overtake(rule, overtaken, copiesOf(rule, routes), packets);
    isJoined[at] = parts === undefined;
    return parts ?? [];
  });
  const joined = rules.filter((_, at) => isJoined[at]);
  const plain = { early, joined: simplify([...joined, policy], packets, limit) };
  if (policy.accepts) return plain;

  // If all that the policy drops can go early too, what remains is accepted, and the routes are needed only once.
  const permissive = simplify([...joined, { ...policy, accepts: true }], packets, limit);
  const saving = copiesOfAll(plain.joined, routes) - copiesOfAll(permissive, routes);
  const denied = overtake(policy, joined, Math.min(saving / 2, limit), packets);
  return denied === undefined ? plain : { early: [...early, ...denied], joined: permissive };
}

/** Where the destination settles the output interface, a match on it is true or false. */
function resolveOutput(rule: SimpleRule, routes: RouteTree): SimpleRule[] {
  const { box } = rule;
  if (!routes.isUniform(box.destination)) return routes.serving(box).length === 0 ? [] : [rule];
  const { output } = routes.around(box.destination);
  if (output === undefined || !includes(box.output, exactly(output))) return [];
  return [isOpen(box, "output") ? rule : { ...rule, box: { ...box, output: anyPacket.output } }];
}

/** A rule may pass those that it overlaps if it leaves them their packets. No answer if that takes too many flows. */
function overtake(
  rule: SimpleRule,
  passed: readonly SimpleRule[],
  mostFlows: number,
  packets: Box,
): SimpleRule[] | undefined {
  const holes = passed.filter(({ accepts }) => accepts !== rule.accepts).map(({ box }) => box);
  if (holes.length === 0) return [rule];
  if (!holes.every((hole) => isOpen(hole, "output"))) return undefined;
  const parts: Choices[] = [];
  let flows = 0;
  const finished = visitUncovered(meet(rule.box, packets), holes, 10 * (mostFlows + holes.length), (part) => {
    const choices = choicesIn(regionOf(part), packets);
    parts.push(choices);
    flows += countBoxes(choices) * countMasks(part);
    return flows <= mostFlows;
  });
  return finished ? parts.flatMap(boxesOf).map((box) => ({ ...rule, box })) : undefined;
}

export function countMasks({ sourcePort, destinationPort }: Box): number {
  return blocksOf(sourcePort).length * blocksOf(destinationPort).length;
}

/** An accepted packet from any port needs a second flow, for when it leaves by the port that it came in on. */
export function flowsPerRoute({ box, accepts }: SimpleRule): number {
  return countMasks(box) * (accepts && isOpen(box, "input") ? 2 : 1);
}

/** The flows that a rule takes if it is joined. */
export function copiesOf(rule: SimpleRule, routes: RouteTree): number {
  return flowsPerRoute(rule) * routes.serving(rule.box).length;
}

function copiesOfAll(rules: readonly SimpleRule[], routes: RouteTree): number {
  return rules.reduce((sum, rule) => sum + copiesOf(rule, routes), 0);
}
