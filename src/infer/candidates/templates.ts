// Guesses that come from no one rule: what the goals say, put on any columns that fit, and facts that often hold.
import { formulasReached } from "../../core/claims.ts";
import { type Formula, formulasIn, freeVariablesOf, termsOf } from "../../core/formula.ts";
import type { Program } from "../../core/program.ts";
import { termsOfRule } from "../../core/rule.ts";
import { type Term, termsIn, type Variable } from "../../core/term.ts";
import { type Type, typeKey } from "../../core/type.ts";
import { leavesOf, type Row } from "../clause.ts";
import {
  closed,
  comparison,
  existential,
  implicationOf,
  mentions,
  nowhere,
  type Renamer,
  solved,
  truth,
} from "../simplify.ts";
import { equations, type Step } from "./steps.ts";

const limits = { instances: 24, pairedInstances: 8, constants: 6, guards: 8, numbers: 4 };
const int: Type = { kind: "int" };

function fits(a: { type: Type }, b: { type: Type }): boolean {
  return typeKey(a.type) === typeKey(b.type);
}

/** Each way to give the variables distinct columns of their types. A time is the row's. */
function* placements(
  variables: readonly Variable[],
  leaves: readonly Variable[],
  time: Variable,
): Generator<Map<string, Term>> {
  const [first, ...rest] = variables;
  if (first === undefined) return yield new Map();
  const choices = (each: Variable): Variable[] =>
    each.type.kind === "time" ? [time] : leaves.filter((leaf) => fits(leaf, each));
  if (rest.some((each) => choices(each).length === 0)) return;
  for (const leaf of choices(first)) {
    for (const others of placements(
      rest,
      leaves.filter((other) => other !== leaf),
      time,
    ))
      yield others.set(first.name, leaf);
  }
}

/** A call of each predicate that the formulas use, and then of each other. */
export function predicatesIn({ predicates }: Program, formulas: readonly Formula[]): Formula[] {
  const names = new Set([
    ...formulas.flatMap((part) => (part.kind === "predicate" ? part.name : [])),
    ...predicates.keys(),
  ]);
  return [...names].map((name) => ({
    kind: "predicate",
    name,
    args: predicates.get(name)?.parameters ?? [],
    span: nowhere,
  }));
}

/** What the goals conclude, and its parts. */
export function phrasesIn(program: Program, goals: readonly Formula[]): Formula[] {
  const conclusions = goals.flatMap((goal) => {
    const { premises, conclusion } = implicationOf(goal);
    const trusted = premises.filter(
      (each) => each.kind === "honest" && freeVariablesOf(each).every((node) => mentions(conclusion, node)),
    );
    return [conclusion, ...trusted.map((each) => closed({ variables: [], premises: [each], conclusion }))];
  });
  const parts = [
    ...formulasReached(
      { ...program, predicates: new Map([...program.predicates].filter(([, { kind }]) => kind === "define")) },
      conclusions,
    ),
  ];
  return parts.filter(({ kind }) => kind !== "and" && kind !== "constant");
}

/** The ways to say the phrase of the row. */
export function instancesOf(phrase: Formula, row: Row, renamer: Renamer): Formula[] {
  const instances: Formula[] = [];
  for (const values of placements(freeVariablesOf(phrase), leavesOf(row), row.time)) {
    if (instances.push(renamer.apart(phrase, values)) === limits.instances) break;
  }
  return instances;
}

function implying(variables: readonly Variable[], premise: Formula, conclusion: Formula, renamer: Renamer): Formula {
  return renamer.apart(closed({ variables, premises: [premise], conclusion }), new Map());
}

/** A phrase holds of some columns if it holds of others. */
export function pairs(phrases: readonly (readonly Formula[])[], renamer: Renamer): Formula[] {
  return phrases
    .filter(({ length }) => length <= limits.pairedInstances)
    .flatMap((instances) =>
      instances.flatMap((a) => instances.filter((b) => b !== a).map((b) => implying([], a, b, renamer))),
    );
}

function builtin(name: string, type: Type, ...args: Term[]): Term {
  return { kind: "builtin", name, args, type };
}

function literal(value: number | bigint): Term {
  return { kind: "literal", value, type: int };
}

/** Bounds, orders and sums among the row's numbers, and how its lists stand to its other columns. */
export function stockFacts(program: Program, claimed: readonly Formula[], row: Row, renamer: Renamer): Formula[] {
  const leaves = leavesOf(row);
  const numbers = leaves.filter((leaf) => fits(leaf, { type: int })).slice(0, limits.numbers);
  const terms = [...claimed.flatMap(termsOf), ...program.rules.flatMap(termsOfRule)].flatMap(termsIn);
  const written = terms.flatMap((term) =>
    term.kind === "literal" && term.type.kind === "int" ? (term.value as number | bigint) : [],
  );
  const constants = [...new Set([0, 1, ...written])].slice(0, limits.constants).map(literal);
  const couples = leaves.flatMap((a) => leaves.filter((b) => b !== a && fits(a, b)).map((b) => [a, b] as const));
  const unordered = couples.filter(([a, b]) => leaves.indexOf(a) < leaves.indexOf(b));
  const plus = (a: Term, b: Term): Term => builtin("+", int, a, b);
  const measuresOf = (list: Variable): ((of: Term) => Term)[] => [
    (of) => builtin("f_size", int, of),
    ...[...program.functions.values()]
      .filter(
        ({ parameters, result }) =>
          parameters.length === 1 && fits(parameters[0] as Variable, list) && result.kind === "int",
      )
      .map(
        ({ name }) =>
          (of: Term): Term => ({ kind: "call", name, args: [of], type: int }),
      ),
  ];
  const ofList = (list: Variable): Formula[] => {
    if (list.type.kind !== "list") return [];
    const { element } = list.type;
    const parts = couples.flatMap(([whole, part]) => (whole === list ? part : []));
    return [
      ...leaves
        .filter((leaf) => fits(leaf, { type: element }))
        .flatMap((item) => [
          ...["f_first", "f_last"].map((end) => comparison("==", builtin(end, element, list), item)),
          ...[0, 1].map((bit) => comparison("==", builtin("f_member", int, list, item), literal(bit))),
        ]),
      ...parts.map((part) => {
        const front = renamer.fresh({ name: "Front", type: list.type });
        return existential([front], [comparison("==", list, builtin("f_concat", list.type, front, part))]);
      }),
      ...measuresOf(list).flatMap((measure) => [
        ...parts.map((part) => comparison("==", measure(list), measure(part))),
        ...numbers.flatMap((count) => [
          comparison("==", count, measure(list)),
          comparison("==", plus(count, literal(1)), measure(list)),
          ...parts.map((part) => comparison("==", plus(count, measure(part)), measure(list))),
          ...numbers
            .filter((other) => other !== count)
            .map((total) => comparison("==", plus(count, measure(list)), total)),
        ]),
      ]),
    ];
  };
  return [
    ...unordered.map(([a, b]) => comparison("==", b, a)),
    ...unordered.filter(([a]) => a.type.kind === "node").map(([a, b]) => comparison("!=", a, b)),
    ...numbers.flatMap((count) =>
      constants.flatMap((bound) => [comparison(">=", count, bound), comparison("<=", count, bound)]),
    ),
    ...couples
      .filter((pair) => pair.every((leaf) => numbers.includes(leaf)))
      .flatMap(([a, b]) => [
        comparison("<=", a, b),
        comparison("<", a, b),
        ...numbers
          .filter((c) => c !== a && c !== b && numbers.indexOf(a) < numbers.indexOf(b))
          .map((c) => comparison("==", plus(a, b), c)),
      ]),
    ...leaves.flatMap(ofList),
  ];
}

/** A phrase where a pattern or test of some rule holds: if `isNarrow`, one that a body puts on the phrase's own columns. */
export function guardedPhrases(
  phrases: readonly (readonly Formula[])[],
  row: Row,
  steps: readonly Step[],
  isNarrow: boolean,
  renamer: Renamer,
): Formula[] {
  const few = phrases.filter(({ length }) => length <= limits.pairedInstances);
  const guards = steps.flatMap((step) =>
    [...step.rows, step.head]
      .filter(({ relation }) => relation === row.relation)
      .flatMap((use) => {
        const tests = step.facts.filter((fact) => formulasIn(fact).every(({ kind }) => kind === "compare"));
        const { variables, premises } = solved({
          variables: step.variables,
          premises: [...equations(row, use), ...tests],
          conclusion: truth(true),
        });
        const isOwn = (guard: Formula): boolean =>
          (guard.kind === "compare" && leavesOf(row).includes(guard.left as Variable) && guard.operator === "==") ||
          !variables.some((each) => mentions(guard, each));
        return premises.filter(isOwn).map((guard) => ({ variables, guard, isRead: use !== step.head }));
      }),
  );
  const likeliest = guards.toSorted((a, b) => Number(b.isRead) - Number(a.isRead)).slice(0, limits.guards);
  const bears = (guard: Formula, phrase: Formula): boolean =>
    freeVariablesOf(guard).some((each) => mentions(phrase, each));
  return likeliest.flatMap(({ variables, guard, isRead }) =>
    few
      .flat()
      .filter((phrase) => !isNarrow || (isRead && bears(guard, phrase)))
      .map((phrase) => implying(variables, guard, phrase, renamer)),
  );
}

/** In a loop that works through a value: a formula holds of the whole if it, or one of `phrases`, holds of what remains. */
export function remainders(formula: Formula, phrases: readonly Formula[], row: Row, renamer: Renamer): Formula[] {
  const { variables, premises, conclusion } = implicationOf(formula);
  const leaves = leavesOf(row).filter(({ type }) => type.kind !== "node");
  return leaves.flatMap((whole) =>
    leaves.flatMap((rest) => {
      if (rest === whole || !fits(rest, whole) || mentions(conclusion, rest)) return [];
      const kept = premises.filter((premise) => !mentions(premise, rest));
      const guards = kept.filter((premise) => ![whole, ...variables].some((each) => mentions(premise, each)));
      const claim = closed({ variables, premises: kept.filter((each) => !guards.includes(each)), conclusion });
      if (!mentions(claim, whole)) return [];
      const others = phrases
        .filter((phrase) => mentions(phrase, rest) && !mentions(phrase, whole))
        .slice(0, limits.constants);
      return [renamer.apart(claim, new Map([[whole.name, rest]])), ...(whole.type.kind === "list" ? others : [])].map(
        (premise) => closed({ variables: [], premises: [...guards, premise], conclusion: claim }),
      );
    }),
  );
}

/** In a loop that moves an amount between columns: a comparison, with one more column on either side. */
export function withSlack(formula: Formula, row: Row): Formula[] {
  if (formula.kind !== "compare" || formula.left.type.kind !== "int") return [];
  return leavesOf(row)
    .filter((leaf) => leaf.type.kind === "int" && !mentions(formula, leaf))
    .flatMap((leaf) => [
      { ...formula, left: builtin("+", int, formula.left, leaf) },
      { ...formula, right: builtin("+", int, formula.right, leaf) },
    ]);
}
