import { type Diagnostic, error, warning } from "../../source/diagnostic.ts";
import type { ScenarioTree } from "../syntax/scenario-tree.ts";
import type { Expression } from "../syntax/tree.ts";
import type { LocatedRule } from "./ast.ts";
import { type LoweredRule, lowerRule } from "./rules.ts";
import { locationFirst } from "./schema.ts";
import { learn, type Typing } from "./scope.ts";
import {
  type Column,
  emptyList,
  fitsIn,
  isList,
  join,
  listOf,
  type Shape,
  sameShape,
  scalarShapes,
  settled,
  showShape,
} from "./shape.ts";

/**
 * Types flow forward from literals and built-ins, and a column that is given two becomes `dynamic`. A column that only
 * the host fills takes the type that its uses ask for, the surest evidence first, and `dynamic` if they ask nothing.
 * Types only ever widen, so this ends.
 */
export function infer(rules: readonly LocatedRule[], typing: Typing): LoweredRule[] {
  const relations = [...typing.relations.values()];
  const inputs = relations.flatMap(({ isDerived, columns }) => (isDerived ? [] : columns));
  const all = [...relations.flatMap(({ columns }) => columns), typing.sealed];
  const isOpen = ({ shape }: Column) => shape === "none" || sameShape(shape, emptyList);
  const guesses = (columns: readonly Column[]) => [
    () => columns.filter(isOpen).map((column) => [column, column.likely] as const),
    () => columns.filter(isOpen).map((column) => [column, column.guessed] as const),
    () => columns.filter(isOpen).map((column) => [column, settled(column.shape)] as const),
  ];
  const steps = [
    () => inputs.map((column) => [column, column.needed] as const),
    ...guesses(inputs),
    // A derived column that no value reaches is seeded by the host.
    () => all.filter(isOpen).map((column) => [column, column.needed] as const),
    ...guesses(all),
  ];
  const advances = (work: () => void) => {
    const before = typing.progress;
    work();
    return typing.progress > before;
  };
  let lowered: LoweredRule[] = [];
  const pass = () => {
    lowered = rules.map((rule) => lowerRule(rule, typing));
  };
  const take = (step: (typeof steps)[number]) => () => {
    for (const [column, shape] of step()) learn(typing, column, "shape", shape);
  };
  let suggestedFor = "";
  do {
    // What uses suggest while a type is still open may not hold once it is known.
    const shapes = all.map(({ shape }) => showShape(shape)).join();
    if (shapes !== suggestedFor) for (const column of all) column.likely = column.guessed = "none";
    suggestedFor = shapes;
  } while (advances(pass) || steps.some((step) => advances(take(step))));
  typing.isSettled = true;
  while (advances(pass));
  return lowered;
}

function shapeOfFact(term: Expression): Shape {
  if (term.kind === "name") return "node";
  if (term.kind === "literal") return scalarShapes.find((shape) => shape === term.type) ?? "none";
  if (term.kind !== "list") return "none";
  const item = term.items.map(shapeOfFact).reduce(join, "none");
  return item === "none" ? emptyList : listOf(item);
}

/** A scenario may write an integer for a real or an identifier, and a string for a node. */
function accepts(shape: Shape, term: Expression): boolean {
  if (term.kind === "list" && isList(shape)) return term.items.every((item) => accepts(shape.list, item));
  const given = shapeOfFact(term);
  return fitsIn(given, shape) || (given === "int" && (shape === "real" || shape === "id"));
}

const claimKinds = ["invariant", "lemma", "theorem"];

/**
 * Widens each column that a scenario's facts do not fit. Says whether there was one. A program with claims keeps its
 * types: at wider ones its operators mean something else, so a run could violate what has been proved.
 */
export function widenFor(scenario: ScenarioTree, typing: Typing, diagnostics: Diagnostic[]): boolean {
  const before = typing.progress;
  const hasClaims = typing.companion.clauses.some(({ kind }) => claimKinds.includes(kind));
  for (const entry of scenario.entries) {
    if (entry.kind === "directive") continue;
    const relation = typing.relations.get(entry.tuple.relation.text);
    if (relation === undefined) continue;
    for (const [index, column] of locationFirst(relation.columns, relation.at).entries()) {
      const term = entry.tuple.args[index];
      if (term === undefined || column.isFixed || accepts(column.shape, term)) continue;
      const wider = showShape(join(column.shape, shapeOfFact(term)));
      const suggested = `the rules suggest ${showShape(column.shape)} for this column`;
      if (hasClaims) {
        const hint = `declare ${relation.name.text} beside the claims, with this column as ${wider}, so that their proofs cover it`;
        const message = `${suggested}, and the claims are about that type alone`;
        diagnostics.push(error("type-clash", message, term.span, { hint }));
        continue;
      }
      const message = `${suggested}; in this run it is ${wider}`;
      const hint = `proofs and recorded traces use the narrower type, unless a companion file declares ${relation.name.text}`;
      diagnostics.push(warning("widened-column", message, term.span, { hint }));
      learn(typing, column, "shape", shapeOfFact(term));
    }
  }
  return typing.progress > before;
}
