import { builtinNamed } from "../../core/builtins/table.ts";
import { type BodyElement, type Program, type Rule, relationOf } from "../../core/program.ts";
import { type Term, type Variable, variablesOf } from "../../core/term.ts";
import { Definedness, type Functions, freshVariable, number } from "./definedness.ts";
import { ownTerms, type Proposition, partsOf } from "./proposition.ts";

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
  readonly head: readonly Term[];
  readonly freshCalls: ReadonlyMap<Variable, Term>;
}

/** A deleting rule has none, since atoms are cumulative. An aggregate that yields on no rows has a second. */
export function firingsOf(program: Program, functions: Functions, rule: Rule): Firing[] {
  if (rule.action === "delete") return [];
  const usual = firing(program, functions, rule, rule.name);
  const { aggregate } = rule.head;
  if (!aggregate?.yieldsWhenEmpty) return [usual];
  const { type } = relationOf(program, rule.head.relation).columns[aggregate.column] as { type: Term["type"] };
  const args = rule.head.args.with(aggregate.column, aggregate.operator === "list" ? { kind: "nil", type } : number(0));
  const body = rule.body.filter((element) => element.kind === "timer" || isPast(program, element));
  const empty = { ...rule, head: { relation: rule.head.relation, args, span: rule.head.span }, body };
  return [usual, firing(program, functions, empty, `${rule.name}_empty`)];
}

function isPast(program: Program, element: BodyElement): boolean {
  if (element.kind === "removed") return true;
  return "relation" in element && relationOf(program, element.relation).storage.kind === "event";
}

function elementTerms(element: BodyElement): readonly Term[] {
  if (element.kind === "compare") return [element.left, element.right];
  if (element.kind === "lookup") return [element.address, ...element.args];
  return "args" in element ? element.args : [];
}

function firing(program: Program, functions: Functions, rule: Rule, name: string): Firing {
  const written = [rule.location, ...rule.body.flatMap(elementTerms), ...rule.head.args].flatMap(variablesOf);
  const takenNames = new Set(written.map((variable) => variable.name));
  const time = freshVariable(takenNames, "t", { kind: "time" });
  const definedness = new Definedness({ functions, takenNames, site: { node: rule.location, time }, expansions: 0 });
  const rows: RowPremise[] = [];
  for (const element of rule.body) {
    if (element.kind === "compare") {
      const comparison = definedness.comparison(element.operator, element.left, element.right);
      definedness.conditions.push(comparison);
    } else if ("relation" in element) {
      const args = element.args.map((arg) => definedness.value(arg));
      rows.push({ relation: element.relation, args, past: isPast(program, element) });
      if (element.kind !== "lookup") continue;
      // Rows get deleted, so nothing follows about longer prefixes.
      const containment = [args[element.column] as Term, definedness.value(element.address)];
      const { name: builtin } = builtinNamed("f_contains");
      definedness.conditions.push({ kind: "condition", builtin, index: 0, args: containment });
    }
  }
  const head = headTerms(program, rule, definedness);
  const { conditions, freshCalls } = definedness;
  const mentioned = [rule.location, ...rows.flatMap(({ args }) => args), ...conditions.flatMap(termsIn), ...head];
  const used = new Set(mentioned.flatMap(variablesOf).map((variable) => variable.name));
  const all = new Map([...written, ...definedness.variables].map((variable) => [variable.name, variable]));
  const variables = [...all.values()].filter((variable) => used.has(variable.name));
  return { name, rule, variables, time, rows, conditions, head, freshCalls };
}

function termsIn(proposition: Proposition): Term[] {
  return [...ownTerms(proposition), ...partsOf(proposition).flatMap(termsIn)];
}

/** `min` and `max` yield a row of the body. Of any other aggregate's column nothing is known. */
function headTerms(program: Program, { head }: Rule, definedness: Definedness): Term[] {
  const { aggregate } = head;
  return relationOf(program, head.relation).columns.map(({ type }, column) =>
    column === aggregate?.column && aggregate.operator !== "min" && aggregate.operator !== "max"
      ? definedness.fresh(`the_${aggregate.operator}`, type)
      : definedness.value(head.args[column] as Term),
  );
}
