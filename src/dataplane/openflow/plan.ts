// The plain join copies every rule for every route that it meets. Most rules need no copies: a DROP does the same
// whatever the route, and a rule whose destination lies within one route has only one. Those go to the top of the table.
import { anyPacket, type Box, isOpen, meet, regionOf } from "../firewall/box.ts";
import { blocksOf, exactly, type Interval, includes } from "../firewall/intervals.ts";
import { boxesOf, type Choices, choicesIn, countBoxes, type SimpleRule } from "../firewall/simple.ts";
import { BoxIndex } from "./box-index.ts";
import { visitUncovered } from "./cover.ts";
import type { RouteTree } from "./route-tree.ts";
import { simplify } from "./simplify.ts";

/** The first rule that matches, of `early` and then `joined`, gives the firewall's verdict on any routed packet. */
export interface Plan {
  readonly early: readonly EarlyRule[];
  /** To be copied for each route. The last matches every packet. */
  readonly joined: readonly SimpleRule[];
}

/** A copy of the rule for each destination, in order and whatever its `-o`. One route serves all that a copy accepts. */
export interface EarlyRule {
  readonly rule: SimpleRule;
  readonly destinations: readonly Interval[];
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
  const index = new BoxIndex(rules.map(({ box }) => box));
  const planWith = (arrange: Arrangement) => withPolicy(arrange(rules, index, setting), policy, setting);
  const hasty = planWith(hurry);
  if (rules.every(({ box }) => isOpen(box, "output"))) return hasty;
  const patient = planWith(wait);
  return sizeOfPlan(patient, routes) < sizeOfPlan(hasty, routes) ? patient : hasty;
}

/** A rule with no more copies than this is not worth keeping back. */
const fewCopies = 32;

type Arrangement = (rules: readonly SimpleRule[], index: BoxIndex, setting: Setting) => Plan;

/**
 * Only rules that accept for many routes wait to be joined. A later DROP is cut to pass around them, until that has cost
 * as many flows as copying them to the top would; then they are copied.
 */
const hurry: Arrangement = (rules, index, { routes, packets }) => {
  const early: EarlyRule[] = [];
  /** With the flows that may yet be spent on passing around each. */
  const waiting = new Map<number, number>();
  const ruleAt = (at: number) => rules[at] as SimpleRule;
  const spread = (rule: SimpleRule) => early.push({ rule, destinations: routes.destinationsOf(rule.box) });
  for (const [at, rule] of rules.entries()) {
    if (rule.accepts) {
      if (routes.destinationsOf(rule.box).length <= fewCopies) spread(rule);
      else waiting.set(at, copiesOf(rule, routes));
      continue;
    }
    const passed = index.overlapping(rule.box, 0, at).filter((other) => waiting.has(other));
    const allowance = passed.reduce((sum, other) => sum + (waiting.get(other) as number), 0) / 2;
    const parts = isOpen(rule.box, "output") ? overtake(rule, passed.map(ruleAt), allowance, packets) : undefined;
    if (parts === undefined) {
      for (const other of passed) waiting.delete(other);
      for (const other of passed) spread(ruleAt(other));
      if (isOpen(rule.box, "output")) early.push(asItStands(rule));
      else spread(rule);
      continue;
    }
    for (const part of parts) early.push(part);
    const share = sizeOfPlan({ early: parts, joined: [] }, routes) / passed.length;
    for (const other of passed) waiting.set(other, (waiting.get(other) as number) - share);
  }
  return { early, joined: [...waiting.keys()].map(ruleAt) };
};

/**
 * A rule that needs the route waits to be joined, and so does any that would otherwise overtake it. That spreads from
 * rule to rule, but it can be the cheaper way to tell interfaces apart for `-o`.
 */
const wait: Arrangement = (rules, index, { routes }) => {
  const waiting = new Set<SimpleRule>();
  for (const [at, rule] of rules.entries()) {
    const { box, accepts } = rule;
    const isInTheWay = (other: SimpleRule) => other.accepts !== accepts && waiting.has(other);
    const needsRoute = accepts ? !routes.isUniform(box.destination) : !isOpen(box, "output");
    if (needsRoute || index.overlapping(box, 0, at).some((other) => isInTheWay(rules[other] as SimpleRule)))
      waiting.add(rule);
  }
  return { early: rules.filter((rule) => !waiting.has(rule)).map(asItStands), joined: [...waiting] };
};

/** If all that a policy of DROP denies can go early too, the rest is accepted, and the routes are needed only once. */
function withPolicy({ early, joined }: Plan, policy: SimpleRule, setting: Setting): Plan {
  const { routes, packets, limit } = setting;
  const plain = { early, joined: simplify([...joined, policy], packets, limit) };
  if (policy.accepts) return plain;
  const permissive = { early, joined: simplify([...joined, { ...policy, accepts: true }], packets, limit) };
  const saving = sizeOfPlan(plain, routes) - sizeOfPlan(permissive, routes);
  const mostFlows = Math.min(saving / 2, limit);
  if (mostFlows <= 0) return plain;
  const layered = denyByProtocol(policy, joined, mostFlows, setting);
  const toBeat = layered === undefined ? mostFlows : sizeOfPlan({ early: layered, joined: [] }, routes);
  const denied = overtake(policy, joined, toBeat, packets) ?? layered;
  return denied === undefined ? plain : { ...permissive, early: [...early, ...denied] };
}

/**
 * "Every other protocol" takes 255 flows each time that it is said. This says it by priority instead: each protocol that
 * the rules name has its denials and then its own copy of the routes, and what gets past them all is of another.
 */
function denyByProtocol(
  policy: SimpleRule,
  joined: readonly SimpleRule[],
  mostFlows: number,
  { routes, packets }: Setting,
): EarlyRule[] | undefined {
  if (!joined.every(({ accepts }) => accepts)) return undefined;
  const general = joined.filter(({ box }) => isOpen(box, "protocol"));
  const named = new Set(joined.flatMap(({ box }) => (isOpen(box, "protocol") ? [] : [box.protocol.low])));
  let layers: EarlyRule[] = [];
  const flowsLeft = () => mostFlows - sizeOfPlan({ early: layers, joined: [] }, routes);
  for (const protocol of named) {
    const layer = { ...policy, box: { ...policy.box, protocol: exactly(protocol) } };
    const denied = overtake(layer, joined, flowsLeft(), packets);
    if (denied === undefined) return undefined;
    layers = layers.concat(denied, {
      rule: { ...layer, accepts: true },
      destinations: routes.destinationsOf(layer.box),
    });
  }
  const denied = flowsLeft() > 0 ? overtake(policy, general, flowsLeft(), packets) : undefined;
  return denied && layers.concat(denied);
}

function asItStands(rule: SimpleRule): EarlyRule {
  return { rule, destinations: [rule.box.destination] };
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
): EarlyRule[] | undefined {
  const holes = passed.filter(({ accepts }) => accepts !== rule.accepts).map(({ box }) => box);
  if (holes.length === 0) return [asItStands(rule)];
  if (!holes.every((hole) => isOpen(hole, "output"))) return undefined;
  const parts: Choices[] = [];
  let flows = 0;
  const finished = visitUncovered(meet(rule.box, packets), holes, 10 * (mostFlows + holes.length), (part) => {
    const choices = choicesIn(regionOf(part), packets);
    parts.push(choices);
    flows += countBoxes(choices) * countMasks(part);
    return flows <= mostFlows;
  });
  return finished ? parts.flatMap(boxesOf).map((box) => asItStands({ ...rule, box })) : undefined;
}

export function countMasks({ sourcePort, destinationPort }: Box): number {
  return blocksOf(sourcePort).length * blocksOf(destinationPort).length;
}

/** An accepted packet from any port needs a second flow, for when it leaves by the port that it came in on. */
function flowsPerCopy({ box, accepts }: SimpleRule): number {
  return countMasks(box) * (accepts && isOpen(box, "input") ? 2 : 1);
}

/** The flows that a rule takes if it is joined. */
function copiesOf(rule: SimpleRule, routes: RouteTree): number {
  return flowsPerCopy(rule) * routes.serving(rule.box).length;
}

/** The most flows that each rule of a plan can give. */
export function sharesOf({ early, joined }: Plan, routes: RouteTree): [SimpleRule, number][] {
  return [
    ...early.map(({ rule, destinations }): [SimpleRule, number] => [rule, flowsPerCopy(rule) * destinations.length]),
    ...joined.map((rule): [SimpleRule, number] => [rule, copiesOf(rule, routes)]),
  ];
}

function sizeOfPlan(plan: Plan, routes: RouteTree): number {
  return sharesOf(plan, routes).reduce((sum, [, share]) => sum + share, 0);
}
