// By default a switch shows the ports of every fragment as 0, and so its ICMP type and code. Linux reads them in a
// first fragment. So the table gets guards: flows that drop a fragment with zeroed ports wherever its real ports could
// have changed the action. A switch that is set to show the ports gets past the guards, and does what Linux does.
import { anyPacket, type Box, encloses, type Field, fields, isOpen } from "../firewall/box.ts";
import { forwardingRules } from "../firewall/hooks.ts";
import { exactly } from "../firewall/intervals.ts";
import type { Ruleset } from "../firewall/ruleset.ts";
import { protocol } from "../firewall/vocabulary.ts";
import { BoxIndex } from "./box-index.ts";
import type { Entry } from "./layout.ts";

const hidden = ["sourcePort", "destinationPort", "icmpType", "icmpCode"] as const satisfies readonly Field[];
const zero = exactly(0);

function testsPorts({ box }: Entry): boolean {
  return hidden.some((field) => !isOpen(box, field));
}

function takesZeroes({ box }: Entry): boolean {
  return hidden.every((field) => box[field].low === 0);
}

/** The fragments of a box's packets, as the switch shows them. */
function zeroed(box: Box): Box {
  return box.protocol.low === protocol.icmp
    ? { ...box, icmpType: zero, icmpCode: zero }
    : { ...box, sourcePort: zero, destinationPort: zero };
}

/** The entries and their guards. A guard has a priority of its own, just above that of the entry which needs it. */
export function withGuards(entries: Entry[], ruleset: Ruleset): Entry[] {
  const guarded = needingGuards(entries);
  if (guarded.length === 0) return entries;
  const boxes = guarded.map(({ box }) => box);
  const index = new BoxIndex(boxes);
  /** From 1, for the guards that are kept: those of one priority that overlap need different ones. */
  const ranks = new Int32Array(guarded.length);
  const room = new Map<number, number>();
  for (const [at, { box, priority }] of guarded.entries()) {
    const earlier = index.overlapping(box, 0, at).filter((other) => ranks[other] !== 0);
    if (earlier.some((other) => encloses(boxes[other] as Box, box))) continue;
    const taken = new Set(earlier.flatMap((other) => (guarded[other]?.priority === priority ? [ranks[other]] : [])));
    let rank = 1;
    while (taken.has(rank)) rank++;
    ranks[at] = rank;
    room.set(priority, Math.max(rank, room.get(priority) ?? 0));
  }
  const raised = [0];
  for (let below = 0, top = entries.reduce((most, { priority }) => Math.max(most, priority), 0); below < top; below++) {
    raised.push((raised[below] as number) + (room.get(below) ?? 0) + 1);
  }
  const strict = protocolsMatchingZero(ruleset);
  const guards = guarded.flatMap(({ box, priority, origin }, at): Entry[] => {
    const rank = ranks[at] as number;
    const fragments = strict.has(box.protocol.low) ? "all" : "first";
    return rank === 0
      ? []
      : [{ box, action: "drop", priority: (raised[priority] as number) + rank, origin, fragments }];
  });
  return entries.map((entry) => ({ ...entry, priority: raised[entry.priority] as number })).concat(guards);
}

/**
 * With zeroed boxes, by descending priority. An entry that forwards needs no guard if its fragments miss it, and can
 * only fall to entries that drop them or do the same.
 */
function needingGuards(entries: readonly Entry[]): Entry[] {
  const testing = entries.filter(testsPorts).sort((a, b) => b.priority - a.priority);
  if (testing.length === 0) return [];
  const forwarding = entries.filter((entry) => entry.action !== "drop" && takesZeroes(entry));
  const index = new BoxIndex(forwarding.map(({ box }) => box));
  const judged = new Set<string>();
  const guarded = new Map<string, Entry>();
  for (const entry of testing) {
    const box = zeroed(entry.box);
    const key = fields
      .map((field) => (box[field] === anyPacket[field] ? "" : `${box[field].low}-${box[field].high}`))
      .join();
    if (guarded.has(key)) continue;
    if (entry.action !== "drop" && !takesZeroes(entry)) {
      if (judged.has(`${key} ${entry.action}`)) continue;
      judged.add(`${key} ${entry.action}`);
      const differs = ({ priority, action }: Entry) => priority <= entry.priority && action !== entry.action;
      if (!index.overlapping(box, 0).some((at) => differs(forwarding[at] as Entry))) continue;
    }
    guarded.set(key, { ...entry, box });
  }
  return [...guarded.values()];
}

/**
 * To Linux, no match on ports holds of a later fragment. The table agrees, unless such a match holds of port 0; for
 * these protocols, the guards take later fragments too.
 */
function protocolsMatchingZero({ tables }: Ruleset): Set<number> {
  return new Set(
    forwardingRules(tables).flatMap(({ conditions }) => {
      const regions = conditions.flatMap((condition) => (condition.kind === "header" ? condition.regions : []));
      const matchesZero = regions.some((region) => {
        const sets = hidden.map((field) => region[field]).filter((set) => set !== undefined);
        return sets.length > 0 && sets.every((set) => set[0]?.low === 0);
      });
      return matchesZero ? regions.flatMap((region) => region.protocol?.[0]?.low ?? []) : [];
    }),
  );
}
