// Checks the program that an attacker runs against the protocol.
import type { Program } from "../../core/program.ts";
import { showType, type Type, typeKey } from "../../core/type.ts";
import { type Diagnostic, error, note, type Result, resultOf } from "../../source/diagnostic.ts";

/** Gives the abstract types in `own` the types that they have in `wanted`. */
function unify(own: Type, wanted: Type | undefined, chosen: Map<string, Type>): boolean {
  if (wanted === undefined) return false;
  if (own.kind === "abstract") {
    if (!chosen.has(own.name)) chosen.set(own.name, wanted);
    return typeKey(chosen.get(own.name) as Type) === typeKey(wanted);
  }
  if (own.kind === "variant" && wanted.kind === "variant") return JSON.stringify(own) === JSON.stringify(wanted);
  if (own.kind === "list" && wanted.kind === "list") return unify(own.element, wanted.element, chosen);
  if (own.kind !== "tuple" || wanted.kind !== "tuple") return typeKey(own) === typeKey(wanted);
  return (
    own.items.length === wanted.items.length && own.items.every((item, at) => unify(item, wanted.items[at], chosen))
  );
}

/**
 * A relation that both programs name is one relation, so its columns must agree. A type that the attacker's program
 * leaves open takes the protocol's.
 */
export function typesInCommon(protocol: Program, attacker: Program): Result<ReadonlyMap<string, Type>> {
  const chosen = new Map<string, Type>();
  const problems: Diagnostic[] = [];
  const columnsOf = (program: Program, name: string): Type[] =>
    program.relations.get(name)?.columns.map(({ type }) => type) ?? [];
  for (const { name, span } of attacker.relations.values()) {
    const wanted = protocol.relations.get(name);
    const [own, theirs] = [attacker, protocol].map(
      (each): Type => ({ kind: "tuple", items: columnsOf(each, name) }),
    ) as [Type, Type];
    if (wanted === undefined || unify(own, theirs, chosen)) continue;
    const notes = [note(`in the protocol, they are ${showType(theirs)}`, wanted.span)];
    const hint = "declare it as the protocol does, or give it another name";
    problems.push(error("attacker-types", `the columns of ${name} are ${showType(own)}`, span, { notes, hint }));
  }
  for (const { head, location } of attacker.rules) {
    const column = protocol.relations.get(head.relation)?.sender;
    const sender = column === undefined ? location : head.args[column];
    if (sender?.kind === "variable" && sender.name === location.name) continue;
    const message = `column ${(column ?? 0) + 1} of ${head.relation} is its true sender, so an attacker can send only in its own name`;
    problems.push(error("false-sender", message, head.span, { hint: `write ${location.name} in that column` }));
  }
  return resultOf(chosen, problems);
}
