// Chooses values for the holes that the rules left open.
import { builtinNamed } from "../../core/builtins/table.ts";
import { subterms, type Term, type Variable } from "../../core/term.ts";
import { fieldsOf, listOf, type VariantCase } from "../../core/type.ts";
import type { Constraint } from "../solve/solver.ts";
import { elementOf, hole, intTerm, invalidSeal, isProjection, keyTerm, listTerm } from "../solve/terms.ts";
import type { Draft } from "./draft.ts";
import { keepsDenials } from "./formulas.ts";
import { justify, secretsLike } from "./secrets.ts";

/** How many values are tried for one hole before an earlier choice is taken back. */
const breadth = 6;

/** Fills every hole that matters, with values that meet the constraints. */
export function complete(draft: Draft): boolean {
  const { bindings, solver } = draft;
  const next = nextHole(draft);
  if (next === undefined) return keepsDenials(draft);
  return bindings.first(
    candidates(draft, next),
    (value) => bindings.unify(next, value) && solver.propagate() && justify(draft, () => complete(draft)),
  );
}

/** The result of a call comes last, since its arguments give it; but a test's is chosen first, to guide them. */
function nextHole(draft: Draft): Variable | undefined {
  const { bindings, solver } = draft;
  const waiting = solver.constraints.filter(({ settled }) => !settled);
  for (const constraint of waiting) {
    const result = isTest(constraint) ? bindings.top(constraint.result) : undefined;
    if (result?.kind === "variable") return result;
  }
  const results = waiting.flatMap((constraint) => {
    if (constraint.kind === "compare") return [];
    const backwards = constraint.kind === "call" && isProjection(constraint.call);
    return [bindings.top(backwards ? (constraint.call.args[0] as Term) : constraint.result)];
  });
  const terms = [...[...draft.messages, ...draft.inputs].flatMap(({ args }) => args), ...waiting.flatMap(operandsOf)];
  for (const wanted of [(each: Variable) => !results.includes(each), () => true]) {
    for (const term of terms) {
      const found = bindings.findHole(term, wanted);
      if (found) return found;
    }
  }
  return undefined;
}

function candidates(draft: Draft, open: Variable): Term[] {
  const { bindings, solver, random, situation } = draft;
  const { type } = open;
  const waiting = solver.constraints.filter(({ settled }) => !settled);
  if (waiting.some((constraint) => isTest(constraint) && bindings.top(constraint.result) === open)) {
    return (random.chance(0.8) ? [1, 0] : [0, 1]).map(intTerm);
  }
  switch (type.kind) {
    case "node":
      return freshFirst(draft, random.some(situation.nodes, breadth));
    case "tuple":
      return [{ kind: "tuple", items: type.items.map(hole), type }];
    case "variant": {
      const cases = random.some(type.cases);
      const ends = ({ fields }: VariantCase): boolean => !fields.includes("itself");
      // Mostly a case that ends the value comes first, or a tree would seldom stop growing.
      const ordered = random.chance(0.6) ? [...cases.filter(ends), ...cases.filter((each) => !ends(each))] : cases;
      return ordered.map(({ name }) => ({
        kind: "construct",
        name,
        args: fieldsOf(type, name)?.map(hole) ?? [],
        type,
      }));
    }
    case "list": {
      const lengths = random.chance(0.5) ? [0, 1, 2, 3] : random.some([0, 1, 2, 3]);
      return lengths.map((length) =>
        listTerm(
          Array.from({ length }, () => hole(elementOf(type))),
          type,
        ),
      );
    }
    case "dynamic": {
      const plain = [
        ...situation.vocabulary.some({ kind: "int" }, 2, random),
        ...random.some(situation.nodes, 1),
        listTerm([], listOf(type)),
      ];
      return random.some([
        ...situation.vocabulary.some(type, 3, random),
        ...plain.map((term) => situation.values.widened(term)),
      ]);
    }
    case "key":
      return random.some([...secretsLike(draft, open), keyTerm("public", hole({ kind: "node" }))], breadth);
    case "sig":
    case "mac":
      return random.some([invalidSeal(type), ...random.some(secretsLike(draft, open), 2)]);
    default:
      return [
        ...situation.vocabulary.some(type, breadth, random),
        ...waiting.flatMap((constraint) => boundsOn(draft, open, constraint)),
      ];
  }
}

/** A message that names one node over and over is seldom the one that matters. */
function freshFirst(draft: Draft, nodes: readonly Term[]): Term[] {
  const { bindings, random } = draft;
  const names = (term: Term, node: Term): boolean => {
    const top = bindings.top(term);
    return top.kind === "literal"
      ? bindings.equal(top, node) === true
      : subterms(top).some((part) => names(part, node));
  };
  const isUsed = (node: Term): boolean => draft.messages.some(({ args }) => args.some((arg) => names(arg, node)));
  return random.chance(0.4) ? [...nodes] : [...nodes.filter((node) => !isUsed(node)), ...nodes.filter(isUsed)];
}

function boundsOn(draft: Draft, open: Variable, constraint: Constraint): Term[] {
  const sides = constraint.kind === "compare" ? operandsOf(constraint).map((side) => draft.bindings.top(side)) : [];
  const other = sides.includes(open) ? sides.find((side) => side.kind === "literal") : undefined;
  if (other?.type.kind !== "int" || typeof other.value !== "number") return [];
  return [other.value, other.value - 1, other.value + 1].filter(Number.isSafeInteger).map(intTerm);
}

function isTest(constraint: Constraint): constraint is Extract<Constraint, { kind: "call" }> {
  return constraint.kind === "call" && ["test", "check"].includes(builtinNamed(constraint.call.name).meaning.kind);
}

function operandsOf(constraint: Constraint): readonly Term[] {
  if (constraint.kind === "compare") return [constraint.left, constraint.right];
  if (constraint.kind === "choice") return [constraint.subject];
  return isProjection(constraint.call) ? [constraint.result, ...constraint.call.args] : constraint.call.args;
}
