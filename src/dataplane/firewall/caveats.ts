// Rules that a real machine may treat otherwise than the model does, or than their author meant.
import { type Diagnostic, warning } from "../../source/diagnostic.ts";
import type { Use } from "./matches.ts";
import type { Target } from "./ruleset.ts";
import { parsePortRange } from "./values.ts";

const sideEffects: ReadonlyMap<string, string> = new Map([
  ["TEE", "TEE sends a copy of the packet to its gateway whatever the verdict, and the model follows no copy"],
  ["FLOWOFFLOAD", "the later packets of an offloaded connection pass no rule at all, and the model still applies them"],
]);

export function caveatsOfRule(uses: readonly Omit<Use, "protocol">[], target: Target): Diagnostic[] {
  const effect = target.kind === "continue" ? sideEffects.get(target.name) : undefined;
  const caveats = effect === undefined ? [] : [warning("side-effect", effect, target.place)];
  const ports = uses.flatMap(({ name, args: [word], negated, place }) => {
    const range = word && /^--(s|d|source-|destination-)port$/.test(name) ? parsePortRange(word.text) : undefined;
    return range?.ok ? [{ ...range.value, negated, place }] : [];
  });
  for (const { low, high, negated, place } of ports) {
    if (low <= high) continue;
    const message = `this range of ports is reversed, so ${negated ? "every" : "no"} packet matches it`;
    caveats.push(warning("reversed-range", message, place, { hint: `did you mean ${high}:${low}?` }));
  }
  const [, second] = ports.filter(({ low, high, negated }) => negated && low === high);
  if (second !== undefined) {
    const message = "some versions of iptables-nft, such as 1.8.9, match this rule if either port differs";
    const hint =
      "the model needs both to differ, as iptables-legacy does; `-m multiport ! --dports` means that to both";
    caveats.push(warning("back-ends-differ", message, second.place, { hint }));
  }
  return caveats;
}
