// What is known when a rule derives its head: in the history of a run, or in a state at rest.
import { hasKnownRivals, mayHoldForWantOfAValue } from "../../core/foresight.ts";
import { type SettledLookup, settleLookups } from "../../core/lookups.ts";
import { namesOfRule } from "../../core/origins.ts";
import { type BodyElement, type Rule, relationOf } from "../../core/program.ts";
import { isOverStaticInputs, isTrigger, picksARow, termsOfElement, variablesOfElement } from "../../core/rule.ts";
import { freshVariable, substitute, type Term, type Variable, variablesOf } from "../../core/term.ts";
import { translate } from "./claims.ts";
import { type Clause, Definedness, type Functions, number } from "./definedness.ts";
import { closed, conjunction, exists, mentioned, type Proposition, restTime } from "./proposition.ts";

export interface RowPremise {
  readonly relation: string;
  readonly args: readonly Term[];
  /** The row need not be in the table any more: it is an event, or has just been removed. */
  readonly past: boolean;
}

/** One way in which a rule derives its head. It is the same in every stage. */
export interface Firing {
  readonly name: string;
  readonly rule: Rule;
  /** All but `time`. */
  readonly variables: readonly Variable[];
  readonly time: Variable;
  readonly rows: readonly RowPremise[];
  readonly conditions: readonly Proposition[];
  /** What each `not` has failed to find. */
  readonly absent: readonly Proposition[];
  readonly head: readonly Term[];
  readonly freshCalls: ReadonlyMap<Variable, Term>;
  /** The names of all its variables, the quantified ones too. */
  readonly names: ReadonlySet<string>;
}

type Tense = "history" | "rest";

/** A deleting rule has none, since atoms are cumulative. An aggregate that yields on no rows has a second. */
export function firingsOf(functions: Functions, rule: Rule): Firing[] {
  const { program } = functions;
  if (rule.action === "delete") return [];
  const usual = firing(functions, rule, rule.name, "history");
  const { aggregate } = rule.head;
  if (!aggregate?.yieldsWhenEmpty) return [usual];
  const { type } = relationOf(program, rule.head.relation).columns[aggregate.column] as { type: Term["type"] };
  const args = rule.head.args.with(aggregate.column, aggregate.operator === "list" ? { kind: "nil", type } : number(0));
  const body = rule.body.filter((element) => isTrigger(program, element));
  const empty = { ...rule, head: { relation: rule.head.relation, args, span: rule.head.span }, body };
  return [usual, firing(functions, empty, `${rule.name}_empty`, "history")];
}

/** How a maintained rule supports a row in a state at rest. */
export function firingAtRest(functions: Functions, rule: Rule): Firing {
  return firing(functions, rule, rule.name, "rest");
}

function firing(functions: Functions, rule: Rule, name: string, tense: Tense): Firing {
  const takenNames = namesOfRule(rule);
  const time = tense === "rest" ? restTime : freshVariable(takenNames, "t", { kind: "time" });
  const clause: Clause = { functions, takenNames, site: { node: rule.location, time }, expansions: 0 };
  const lookups = tense === "rest" ? settleLookups(rule) : undefined;
  const { definedness, rows, absent } = readBody(clause, rule.body, tense, lookups);
  const head = headTerms(functions, rule, definedness);
  // A solution counts towards a total only if the term that is totalled has a value.
  if (tense === "rest" && rule.head.aggregate && !picksARow(rule.head.aggregate))
    definedness.value(rule.head.args[rule.head.aggregate.column] as Term);
  const { conditions, freshCalls } = definedness;
  const inBody = rule.body.flatMap((element) =>
    termsOfElement(element).length > 0 ? variablesOfElement(element) : [],
  );
  const written = [rule.location, ...inBody, ...rule.head.args.flatMap(variablesOf)];
  const all = new Map([...written, ...definedness.variables].map((variable) => [variable.name, variable]));
  const terms = [rule.location, ...rows.flatMap(({ args }) => args), ...head];
  const variables = mentioned([...all.values()], [...conditions, ...absent], terms);
  return { name, rule, variables, time, rows, conditions, absent, head, freshCalls, names: takenNames };
}

interface Reading {
  readonly definedness: Definedness;
  readonly rows: RowPremise[];
  readonly absent: Proposition[];
}

function readBody(
  clause: Clause,
  body: readonly BodyElement[],
  tense: Tense,
  lookups?: ReadonlyMap<BodyElement, SettledLookup>,
): Reading {
  const { program } = clause.functions;
  const definedness = new Definedness(clause);
  const reading: Reading = { definedness, rows: [], absent: [] };
  const readRow = (element: BodyElement & Omit<RowPremise, "past">): readonly Term[] => {
    const args = element.args.map((arg) => definedness.value(arg));
    reading.rows.push({ relation: element.relation, args, past: isTrigger(program, element) });
    return args;
  };
  const readElement = (element: BodyElement): Proposition[] => {
    if (mayHoldForWantOfAValue(program, element)) return [];
    switch (element.kind) {
      case "tuple":
      case "removed":
        readRow(element);
        return [];
      case "lookup": {
        const prefix = readRow(element)[element.column] as Term;
        const address = definedness.value(element.address);
        // In the history rows get deleted, so nothing follows there about longer prefixes.
        const settled = lookups?.get(element);
        if (settled === undefined || !hasKnownRivals(program, settled)) return [contains(prefix, address)];
        return [contains(prefix, address), isLongest(clause, element, settled, prefix, address)];
      }
      case "compare":
        return [definedness.comparison(element.operator, element.left, element.right)];
      case "test":
        return [translate(element.formula, clause)];
      case "absent": {
        // A row of a changing table may have been deleted, or may come later.
        if (tense === "history" && !isOverStaticInputs(program, element)) return [];
        const inner = readBody(clause, element.body, tense);
        const parts = [...inner.rows.map(present), ...inner.definedness.conditions];
        reading.absent.push(
          exists(mentioned([...element.locals, ...inner.definedness.variables], parts), conjunction(parts)),
        );
        return [];
      }
      case "timer":
      case "neighbour":
        return [];
    }
  };
  for (const element of body) {
    const conditions = readElement(element);
    definedness.conditions.push(...conditions);
  }
  return reading;
}

export function present({ relation, args }: Omit<RowPremise, "past">): Proposition {
  return { kind: "present", relation, args };
}

/** The firing's conditions, and that each `not` has found nothing. */
export function conditionsOf({ conditions, absent }: Firing): Proposition[] {
  return [...conditions, ...absent.map((body): Proposition => ({ kind: "not", body }))];
}

function contains(prefix: Term, address: Term): Proposition {
  return { kind: "condition", builtin: "f_contains", index: 0, args: [prefix, address] };
}

/** No row that fits the pattern has a longer prefix around the address. */
function isLongest(
  clause: Clause,
  { relation, column }: BodyElement & { kind: "lookup" },
  settled: SettledLookup,
  prefix: Term,
  address: Term,
): Proposition {
  const rival = new Definedness(clause);
  const renaming = new Map(
    settled.results.map(([result, { name, type }]) => [result.name, rival.fresh(`${name}'`, type)]),
  );
  const args = settled.args.map((arg) => rival.value(substitute(arg, renaming)));
  const other = args[column] as Term;
  const length = (of: Term): Term => ({ kind: "builtin", name: "f_masklen", args: [of], type: { kind: "int" } });
  return closed({
    variables: rival.variables,
    premises: [present({ relation, args }), ...rival.conditions, contains(other, address)],
    conclusion: { kind: "compare", operator: "<=", left: length(other), right: length(prefix) },
  });
}

/** `min` and `max` yield a row of the body. Of any other aggregate's column nothing is known. */
function headTerms({ program }: Functions, { head }: Rule, definedness: Definedness): Term[] {
  const { aggregate } = head;
  return relationOf(program, head.relation).columns.map(({ type }, column) =>
    column === aggregate?.column && !picksARow(aggregate)
      ? definedness.fresh(`the_${aggregate.operator}`, type)
      : definedness.value(head.args[column] as Term),
  );
}
