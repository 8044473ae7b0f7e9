// Within one node, what maintained rules derive must not depend on its own absence.
import type { Program, Rule } from "../../core/program.ts";
import { isMaintained, isRemote, readsOf, relationsRead } from "../../core/rule.ts";
import { note } from "../../source/diagnostic.ts";
import type { Reporter } from "./reporter.ts";

export function checkStrata(program: Program, reporter: Reporter): void {
  const local = program.rules.filter((rule) => isMaintained(program, rule) && !isRemote(rule));
  const deriving = new Map<string, Rule[]>();
  for (const rule of local) deriving.set(rule.head.relation, [...(deriving.get(rule.head.relation) ?? []), rule]);
  for (const rule of local) {
    for (const element of rule.body) {
      for (const { relation, polarity } of readsOf(element)) {
        const chain = polarity === "negative" ? chainOfRules(deriving, relation, rule.head.relation) : undefined;
        if (chain === undefined) continue;
        const cycle = [
          rule.head.relation,
          `not ${relation}`,
          ...chain.slice(1).map(({ head }) => head.relation),
          ...(chain.length > 0 ? [rule.head.relation] : []),
        ];
        reporter.error(
          "negation-cycle",
          `'${rule.head.relation}' depends on its own absence: ${cycle.join(" <- ")}`,
          element.span,
          {
            notes: chain.map(({ head, span }) => note(`'${head.relation}' is derived here`, span)),
            hint: "negate only what is complete without this rule; a cycle may pass through a message or a triggered rule",
          },
        );
      }
    }
  }
}

/** The fewest rules by which `from` depends on `to`. */
function chainOfRules(deriving: ReadonlyMap<string, readonly Rule[]>, from: string, to: string): Rule[] | undefined {
  const reached = new Map<string, Rule[]>([[from, []]]);
  for (const [relation, chain] of reached) {
    if (relation === to) return chain;
    for (const rule of deriving.get(relation) ?? []) {
      for (const read of relationsRead(rule)) if (!reached.has(read)) reached.set(read, [...chain, rule]);
    }
  }
  return undefined;
}
