// The cases of a claim that asks for `by induction on`.
import { type Formula, joined, leadingVariables, quantified } from "../core/formula.ts";
import type { Term, Variable } from "../core/term.ts";
import { fieldsOf, type Type, typeKey } from "../core/type.ts";
import { nowhere, Renamer } from "./simplify.ts";

/** The claim for each shape of the variable, given the claim for that shape's parts. */
export function byInduction(claim: Formula, name: string): Formula {
  const leading = leadingVariables(claim);
  let body = claim;
  while (body.kind === "forall") body = body.body;
  const subject = leading.find((each) => each.name === name);
  if (subject === undefined) return claim;
  const renamer = new Renamer();
  const general = quantified(
    "forall",
    leading.filter((each) => each !== subject),
    body,
  );
  const of = (value: Term): Formula => renamer.apart(general, new Map([[name, value]]));
  const { type } = subject;
  const step = (fields: readonly Type[], build: (parts: Variable[]) => Term): Formula => {
    const parts = fields.map((field) => renamer.fresh({ name, type: field }));
    const smaller = parts.filter((part) => typeKey(part.type) === typeKey(type));
    const left = joined("and", smaller.map(of), nowhere);
    return quantified("forall", parts, { kind: "implies", left, right: of(build(parts)), span: nowhere });
  };
  const cases =
    type.kind === "variant"
      ? type.cases.map(({ name }) =>
          step(fieldsOf(type, name) ?? [], (args) => ({ kind: "construct", name, args, type })),
        )
      : type.kind === "list"
        ? [
            of({ kind: "nil", type }),
            step([type.element, type], ([head, tail]) => ({
              kind: "cons",
              head: head as Term,
              tail: tail as Term,
              type,
            })),
          ]
        : [claim];
  return joined("and", cases, nowhere);
}
