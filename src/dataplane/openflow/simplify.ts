// Removes the simple rules that change no verdict.
import { type Box, encloses, meet } from "../firewall/box.ts";
import { refuseExpansion } from "../firewall/limit.ts";
import type { SimpleRule } from "../firewall/simple.ts";
import { BoxIndex } from "./box-index.ts";
import { Coverage } from "./cover.ts";

/** Overlapping pairs of rules that may be compared, for each flow that the limit allows. */
const pairsPerFlow = 50;

/**
 * Removes each rule that earlier ones cover between them, and then each whose packets would get the same verdict
 * without it. The last rule matches every packet, and stays.
 */
export function simplify(rules: readonly SimpleRule[], packets: Box, limit: number): SimpleRule[] {
  const boxes = rules.map(({ box }) => box);
  const index = new BoxIndex(boxes);
  const coverage = new Coverage();
  const last = rules.length - 1;
  let pairsLeft = pairsPerFlow * Math.max(limit, 100_000);
  const kept = rules.map(({ box, origin }, at) => {
    if (at === last) return true;
    const earlier = index.overlapping(box, 0, at).map((other) => boxes[other] as Box);
    pairsLeft -= earlier.length;
    if (pairsLeft < 0) {
      refuseExpansion(origin, "by this rule, more pairs of rules overlap than the limit allows", "raise --max-flows");
    }
    return !coverage.covers(meet(box, packets), earlier);
  });
  for (let at = last - 1; at >= 0; at--) {
    if (!kept[at]) continue;
    const { box, accepts } = rules[at] as SimpleRule;
    let [firstOpposite, firstEnclosing] = [Infinity, Infinity];
    for (const other of index.overlapping(box, at + 1)) {
      const later = rules[other] as SimpleRule;
      if (!kept[other]) continue;
      if (later.accepts !== accepts) firstOpposite = Math.min(firstOpposite, other);
      else if (other < firstEnclosing && encloses(later.box, box)) firstEnclosing = other;
    }
    kept[at] = firstOpposite <= firstEnclosing;
  }
  return rules.filter((_, at) => kept[at]);
}
