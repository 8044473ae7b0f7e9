// What `from` takes on trust, in the form of an assumption.
import { type Formula, joined, quantified } from "./formula.ts";
import type { Program, Relation, Statement } from "./program.ts";
import { freshVariable, type Term, type Variable } from "./term.ts";

/** A variable for each column, under its declared name if it has one. */
export function columnVariables({ columns }: Relation, taken: Set<string>): Variable[] {
  return columns.map(({ name, type }, index) => freshVariable(taken, name ?? `x${index + 1}`, type));
}

/** For each message with a sender: what an honest node has received in an honest node's name, that node has derived. */
export function senderAssumptions(program: Program): (Statement & { readonly relation: string })[] {
  const names = new Set(
    [...program.assumptions, ...program.claims, ...program.expectations].flatMap(({ name }) => name ?? []),
  );
  return [...program.relations.values()].flatMap((declared) => {
    const { name: relation, sender, span } = declared;
    if (sender === undefined) return [];
    const taken = new Set<string>();
    const args = columnVariables(declared, taken);
    const [receiver, node] = [args[0], args[sender]] as [Term, Term];
    const time = freshVariable(taken, "t", { kind: "time" });
    const premises: Formula[] = [
      { kind: "recv", relation, args, node: receiver, time, span },
      { kind: "honest", node: receiver, span },
      { kind: "honest", node, span },
    ];
    const right: Formula = { kind: "derived", relation, args, node, time, span };
    const formula = quantified("forall", [...args, time], {
      kind: "implies",
      left: joined("and", premises, span),
      right,
      span,
    });
    return [
      { kind: "assume", name: freshVariable(names, `${relation}_from`, time.type).name, relation, formula, span },
    ];
  });
}
