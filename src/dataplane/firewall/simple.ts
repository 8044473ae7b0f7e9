// Flattens the FORWARD chain to the simple rules of Diekmann et al., "Verified iptables Firewall Analysis".
import { catchRefusal, type Result, resultOf } from "../../source/diagnostic.ts";
import {
  anyPacket,
  type Box,
  byField,
  encloses,
  type Field,
  fields,
  meet,
  overlap,
  packetsBetween,
  type Region,
} from "./box.ts";
import { type Decision, decisionsOf, type FirewallOptions } from "./decisions.ts";
import { blocksOf, difference, type Interval, includes, sizeOf, valuesIn } from "./intervals.ts";
import { defaultLimit, refuseExpansion, showCount } from "./limit.ts";
import type { Rule, Ruleset } from "./ruleset.ts";

/**
 * Addresses are prefixes and ports are intervals. Every other field is one value or open. A rule that limits a port, or
 * an ICMP type, has one protocol.
 */
export interface SimpleRule {
  readonly box: Box;
  readonly accepts: boolean;
  readonly origin: Rule;
}

/** The first rule that matches decides, and the last matches every packet between `interfaces`. */
export function flatten(
  ruleset: Ruleset,
  interfaces: readonly string[],
  options: FirewallOptions,
): Result<SimpleRule[]> {
  const packets = packetsBetween(interfaces.length);
  const decisions = decisionsOf(ruleset, { packets, interfaces }, options);
  if (!decisions.ok) return decisions;
  const limit = options.limit ?? defaultLimit;
  return catchRefusal(() => resultOf(simpleRules(decisions.value, packets, limit), decisions.diagnostics));
}

/** For each field, the intervals that a simple rule can have and that make up the region's values. */
export type Choices = Readonly<Record<Field, readonly Interval[]>>;

export function choicesIn(region: Region, packets: Box): Choices {
  return byField((field) => {
    const set = region[field];
    if (set.some((interval) => includes(interval, packets[field]))) return [anyPacket[field]];
    if (field === "sourcePort" || field === "destinationPort") return set;
    return set.flatMap(field === "source" || field === "destination" ? blocksOf : valuesIn);
  });
}

export function countBoxes(choices: Choices): number {
  return fields.reduce((product, field) => product * choices[field].length, 1);
}

export function boxesOf(choices: Choices): Box[] {
  let boxes: Box[] = [byField((field) => choices[field][0] as Interval)];
  for (const field of fields) {
    if (choices[field].length === 1) continue;
    boxes = boxes.flatMap((box) => choices[field].map((interval) => ({ ...box, [field]: interval })));
  }
  return boxes;
}

/** These have no masks, so "all but one value" would take 255 rules. */
const unmaskable = ["protocol", "icmpType", "icmpCode"] as const;

function simpleRules(decisions: readonly Decision[], packets: Box, limit: number): SimpleRule[] {
  const backwards: SimpleRule[] = [];
  const shares = new Map<Rule, number>();
  for (const { regions, accepts, rule: origin } of decisions.toReversed()) {
    const reserve = (count: number): void => {
      shares.set(origin, (shares.get(origin) ?? 0) + count);
      if (backwards.length + count <= limit) return;
      const [culprit, share] = [...shares].reduce((most, each) => (each[1] > most[1] ? each : most));
      const message = `the firewall expands past the limit of ${showCount(limit)} simple rules`;
      refuseExpansion(
        culprit,
        `${message}; this rule gives ${showCount(share)}`,
        "simplify the rule, or raise --max-flows",
      );
    };
    for (const region of regions) {
      const choices = choicesIn(region, packets);
      const field = unmaskable.find((each) => choices[each].length > sizeOf(anyPacket[each]) / 2);
      const opened = field === undefined ? choices : { ...choices, [field]: [anyPacket[field]] };
      reserve(countBoxes(opened));
      for (const box of boxesOf(opened)) {
        const rule = { box, accepts, origin };
        const rules = field === undefined ? [rule] : excepting(rule, field, region, backwards);
        if (rules.length > 1) reserve(rules.length - 1);
        for (const each of rules.reverse()) {
          if (encloses(each.box, anyPacket)) backwards.length = 0; // Nothing gets past it.
          backwards.push(each);
        }
      }
    }
  }
  return backwards.reverse();
}

/**
 * A rule that holds for most values of a field. If that is shorter than a rule for each value, the later rules first
 * decide the exceptions, and then the rule takes whatever is left.
 */
function excepting(rule: SimpleRule, field: Field, region: Region, backwards: readonly SimpleRule[]): SimpleRule[] {
  const withValue = (value: Interval): Box => ({ ...rule.box, [field]: value });
  const values = region[field].flatMap(valuesIn);
  const rules: SimpleRule[] = [];
  for (const exception of difference([anyPacket[field]], region[field]).flatMap(valuesIn).map(withValue)) {
    for (let at = backwards.length - 1; at >= 0; at--) {
      const later = backwards[at] as SimpleRule;
      if (overlap(later.box, exception)) rules.push({ ...later, box: meet(later.box, exception) });
      if (rules.length >= values.length) return values.map((value) => ({ ...rule, box: withValue(value) }));
      if (encloses(later.box, exception)) break;
    }
  }
  return [...rules, rule];
}
