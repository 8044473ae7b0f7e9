// What is true of each relation in a state at rest, and what is not.

import { formulasReached } from "./claims.ts";
import { isPredictable } from "./foresight.ts";
import type { Formula } from "./formula.ts";
import { type Program, type Relation, type Rule, relationOf, relationsWithInvariants, stagesOf } from "./program.ts";
import { groupColumns, isMaintained, relationsRead, rulesDeriving } from "./rule.ts";

/** What the claims at rest say. */
export function formulasAtRest(program: Program, withExpectations: boolean = false): Formula[] {
  const statements = [...program.assumptions, ...program.claims, ...(withExpectations ? program.expectations : [])];
  return [
    ...statements.flatMap((each) => (each.kind !== "stage" && each.atRest ? [each.formula] : [])),
    ...stagesOf(program).flatMap(({ restInvariants }) => restInvariants.map(({ body }) => body)),
  ];
}

/** The relations that the provable claims at rest speak of, and those from which maintained rules derive these. */
export function relationsAtRest(program: Program): Set<string> {
  const found = new Set(
    stagesOf(program).flatMap(({ restInvariants }) => restInvariants.map(({ relation }) => relation)),
  );
  for (const part of formulasReached(program, formulasAtRest(program)))
    if (part.kind === "present") found.add(part.relation);
  for (const name of found) {
    const rules = rulesDeriving(program, name).filter((rule) => isMaintained(program, rule));
    for (const read of rules.flatMap(relationsRead)) found.add(read);
  }
  return found;
}

/** Why a row of the relation may be in an honest node's table at rest though no rule supports it. None if it cannot be. */
export function whyUnsupported(program: Program, { name, kind, sender, storage }: Relation): string | undefined {
  const rules = rulesDeriving(program, name);
  const triggered = rules.find((rule) => !isMaintained(program, rule));
  if (kind === "input") return "it is an input";
  if (storage.kind !== "hard")
    return storage.kind === "event" ? "it is an event" : "it is soft state, which stays until it expires";
  if (triggered) return `the rule ${triggered.name} is triggered, so its results stay when its body goes`;
  if (kind === "message" && sender === undefined)
    return "it is a message with no `from`, so anyone may have sent a row";
  return undefined;
}

/** The columns of the group, if one aggregate alone fills the relation and no key can make two groups rivals. */
function groupOf(program: Program, { name, keys, kind }: Relation): number[] | undefined {
  const [rule, other] = rulesDeriving(program, name);
  if (!rule?.head.aggregate || other || kind !== "derived" || !isMaintained(program, rule)) return undefined;
  const group = groupColumns(rule.head.aggregate, rule.head.args.length);
  return group.every((index) => index === 0 || (keys?.includes(index) ?? true)) ? group : undefined;
}

/** Some columns, but not all, on which no two rows of a table agree. */
export function uniqueColumns(program: Program, relation: Relation): readonly number[] | undefined {
  const columns = groupOf(program, relation) ?? (relation.keys && [...new Set([0, ...relation.keys])]);
  return columns && columns.length < relation.columns.length && relation.storage.kind !== "event" ? columns : undefined;
}

/** Why the rule's result may be missing at rest though its body holds. None if it cannot be. */
export function whyMissing(program: Program, rule: Rule): string | undefined {
  const relation = relationOf(program, rule.head.relation);
  const deleting = program.rules.find(({ head, action }) => head.relation === relation.name && action === "delete");
  if (!isMaintained(program, rule) || relation.storage.kind !== "hard") return "it is triggered";
  if (deleting) return `the rule ${deleting.name} deletes rows of '${relation.name}'`;
  if (uniqueColumns(program, relation) && !groupOf(program, relation))
    return `a rival row may hold its key in '${relation.name}'`;
  return isPredictable(program, rule)
    ? undefined
    : "it uses keys, checks, fresh values or neighbours, which no formula can foresee";
}

/** For each relation that a scenario may not give facts to, why not. */
export function closedRelations(program: Program): Map<string, string> {
  const atRest = [...relationsAtRest(program)].filter((name) => relationOf(program, name).kind !== "input");
  const vouched = [...program.relations.values()].filter(({ sender }) => sender !== undefined);
  return new Map([
    ...atRest.map((name) => [name, "bears on a claim at rest"] as const),
    ...vouched.map(({ name }) => [name, "has a true sender"] as const),
    ...[...relationsWithInvariants(program)].map((name) => [name, "has an invariant"] as const),
  ]);
}
