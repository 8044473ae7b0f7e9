// Guesses for a rule that works through a value: the claim holds of the whole if it holds of what remains.
import { type Formula, freeVariablesOf } from "../../core/formula.ts";
import { type Term, termKey, type Variable } from "../../core/term.ts";
import { leavesOf, type Row } from "../clause.ts";
import { closed, comparison, implicationOf, mentions, type Renamer, solved, truth } from "../simplify.ts";
import type { Step, Use } from "./steps.ts";

/** How the columns of a recursive relation stand to each other when one of its other rules starts the loop. */
export interface Start {
  /** For a column that the loop passes on unchanged, the one that starts as its copy and is then changed. */
  readonly copies: ReadonlyMap<string, Variable>;
  /** The changed columns that start at 0 or as the empty list. */
  readonly totals: readonly Variable[];
}

/** What the use puts for each of the row's variables, where it spells that out. */
function valuesIn(row: Row, use: Use): Map<string, Term> {
  const pair = (column: Term, arg: Term | undefined): [string, Term][] => {
    if (column.kind === "variable") return arg ? [[column.name, arg]] : [];
    if (column.kind !== "tuple" || arg === undefined) return [];
    const itemOf = (item: Term, index: number): Term | undefined =>
      arg.kind === "tuple" ? arg.items[index] : { kind: "builtin", name: `#${index}`, args: [arg], type: item.type };
    return column.items.flatMap((item, index) => pair(item, itemOf(item, index)));
  };
  return new Map(row.columns.flatMap((column, index) => pair(column, use.args[index])));
}

/** The step with the variables that its equations fix replaced, so that `Rest := Path` counts as a copy. */
function resolved({ variables, facts }: Step): (term: Term) => Term {
  const premises = facts.filter((fact) => fact.kind === "compare" && fact.operator === "==");
  return (term) => {
    const probe: Formula = { ...truth(true), kind: "predicate", name: "", args: [term] };
    const { conclusion } = solved({ variables, premises, conclusion: probe });
    return conclusion.kind === "predicate" ? (conclusion.args[0] as Term) : term;
  };
}

/** `steps` are those that derive the row. */
export function startsOf(row: Row, steps: readonly Step[]): Start[] {
  const reads = (step: Step): Use[] => step.rows.filter(({ relation }) => relation === row.relation);
  const termAt = (step: Step, use: Use, { name }: Variable): Term | undefined => {
    const value = valuesIn(row, use).get(name);
    return value && resolved(step)(value);
  };
  const keyOf = (step: Step, use: Use, leaf: Variable): string => termKey(termAt(step, use, leaf) ?? leaf);
  const leaves = leavesOf(row);
  const changed = leaves.filter((leaf) =>
    steps.some((step) => reads(step).some((use) => keyOf(step, use, leaf) !== keyOf(step, step.head, leaf))),
  );
  return steps
    .filter((step) => reads(step).length === 0)
    .map((step) => {
      const first = (leaf: Variable): string => keyOf(step, step.head, leaf);
      const copies = leaves
        .filter((leaf) => !changed.includes(leaf))
        .flatMap((whole) =>
          changed.filter((rest) => first(rest) === first(whole)).map((rest) => [whole.name, rest] as const),
        );
      const totals = changed.filter((leaf) => {
        const value = termAt(step, step.head, leaf);
        return value?.kind === "nil" || (value?.kind === "literal" && value.type.kind === "int" && value.value === 0);
      });
      return { copies: new Map(copies), totals };
    })
    .filter(({ copies }) => copies.size > 0);
}

/**
 * The formula holds of the unchanged columns if it, or one of `phrases`, holds of their copies. A total in it is then
 * the loop's own so far, together with that of the remainder.
 */
export function continuations(
  formula: Formula,
  phrases: readonly Formula[],
  start: Start,
  renamer: Renamer,
): Formula[] {
  const { variables, premises, conclusion } = implicationOf(formula);
  const rests = [...start.copies.values()];
  const isOfRest = (part: Formula): boolean => rests.some((rest) => mentions(part, rest));
  const isOfWhole = (part: Formula): boolean =>
    freeVariablesOf(part).some(({ name, type }) => type.kind !== "node" && start.copies.has(name));
  const kept = premises.filter((premise) => !isOfRest(premise));
  const isBound = (part: Formula): boolean => variables.some((each) => mentions(part, each));
  const guards = kept.filter((premise) => !isOfWhole(premise) && !isBound(premise));
  const claim = closed({ variables, premises: kept.filter((each) => !guards.includes(each)), conclusion });
  if (isOfRest(claim) || !isOfWhole(claim)) return [];
  const given = (bound: readonly Variable[], facts: readonly Formula[], goal: Formula): Formula =>
    closed({ variables: bound, premises: [...guards, ...facts], conclusion: goal });
  // A node's column may stand for the node that holds the row, or for where the loop has got to.
  const swaps = [start.copies, new Map([...start.copies].filter(([, { type }]) => type.kind !== "node"))];
  const summed = (swap: ReadonlyMap<string, Term>, total: Variable): Formula[] => {
    const { type } = total;
    const [more, all] = ["More", "Total"].map((name) => renamer.fresh({ name, type })) as [Variable, Variable];
    const joined = (...args: Term[]): Term => ({
      kind: "builtin",
      name: type.kind === "int" ? "+" : "f_concat",
      args,
      type,
    });
    const ofRest = renamer.apart(claim, new Map([...swap, [total.name, more]]));
    const ofWhole = renamer.apart(claim, new Map([[total.name, all]]));
    return [joined(total, more), ...(type.kind === "int" ? [] : [joined(more, total)])].map((sum) =>
      given([more, all], [ofRest, comparison("==", all, sum)], ofWhole),
    );
  };
  const totals = start.totals.filter((total) => mentions(claim, total));
  return [
    ...swaps.flatMap((swap) => [
      given([], [renamer.apart(claim, swap)], claim),
      ...totals.flatMap((total) => summed(swap, total)),
    ]),
    ...phrases
      .filter((phrase) => isOfRest(phrase) && !isOfWhole(phrase))
      .slice(0, mostPhrases)
      .map((phrase) => given([], [phrase], claim)),
  ];
}

const mostPhrases = 4;
