import { builtinNamed, builtins, givesWay } from "../../core/builtins/table.ts";
import type { UserFunction } from "../../core/program.ts";
import type { Term } from "../../core/term.ts";
import { limits } from "../syntax/limits.ts";
import { type ConstClause, type Expression, type FunctionClause, subexpressions } from "../syntax/tree.ts";
import type { Context, FunctionEntry } from "./context.ts";
import { unknown } from "./inference.ts";
import { byName, inOrderOfUse } from "./ordering.ts";
import { pending, Scope } from "./scope.ts";
import { checkTerm, constructorArities } from "./terms.ts";
import { slotOf } from "./type-names.ts";

type Definition = ConstClause | FunctionClause;

/** Constants and functions may use each other, so they are ordered together. The results are typed later. */
export function checkDefinitions(
  context: Context,
  allConstants: readonly ConstClause[],
  allFunctions: readonly FunctionClause[],
): UserFunction[] {
  const { reporter } = context;
  const constants = byName(
    context.distinct(allConstants, "a constant").filter((clause) => nameIsFree(context, clause)),
  );
  const functions = byName(
    context.distinct(allFunctions, "a function").filter((clause) => nameIsFree(context, clause)),
  );
  for (const name of constants.keys()) context.constants.set(name, undefined);
  for (const [name, clause] of functions) {
    reporter.within(clause.parameters.length, limits.width, "this function has too many parameters", clause.span);
    const parameters = clause.parameters.map(({ type }) => slotOf(context, type));
    context.functions.set(name, { parameters, result: slotOf(context, clause.result), span: clause.name.span });
  }
  const uses = (clause: Definition): (Definition | undefined)[] => {
    const own = clause.kind === "const" ? [] : clause.parameters.map(({ name }) => name?.text);
    const parts = clause.kind === "const" ? [clause.value] : clause.body ? [clause.body] : [];
    for (const part of parts) for (const inner of subexpressions(part)) parts.push(inner);
    return parts.map((part) => {
      if (part.kind === "name" && !own.includes(part.name)) return constants.get(part.name);
      return part.kind === "call" ? functions.get(part.name) : undefined;
    });
  };
  const hint = "constants and functions cannot be recursive; rules and inductive predicates can";
  return inOrderOfUse([...constants.values(), ...functions.values()], uses, reporter, hint).flatMap((clause) => {
    if (clause.kind === "function") return [checkFunction(context, clause)];
    if (closedTerm(context, clause.value)) context.constants.set(clause.name.text, clause.value);
    return [];
  });
}

function nameIsFree(context: Context, { kind, name: { text, span } }: Definition): boolean {
  const builtin = builtins.get(text);
  const isBuiltIn = constructorArities.has(text) || (builtin !== undefined && !givesWay(builtin));
  if (kind === "const" ? !["true", "false", "nil", "_"].includes(text) : !isBuiltIn) return true;
  context.reporter.error("reserved-name", `'${text}' is built in`, span, { hint: "choose another name" });
  return false;
}

function closedTerm(context: Context, expression: Expression): Term | undefined {
  const before = context.reporter.diagnostics.length;
  const term = checkTerm(new Scope(context, "", "constant"), expression, { guess: unknown() }, 0);
  return context.reporter.diagnostics.length === before ? term : undefined;
}

function checkFunction(context: Context, clause: FunctionClause): UserFunction {
  const name = clause.name.text;
  const entry = context.functions.get(name) as FunctionEntry;
  const scope = new Scope(context, name, "function");
  context.distinct(
    clause.parameters.flatMap(({ name }) => (name && name.text !== "_" ? [{ name }] : [])),
    "a parameter",
  );
  const parameters = clause.parameters.map((parameter, index) => {
    const slot = entry.parameters[index];
    if (parameter.name) return scope.declare(parameter.name.text, parameter.name.span, slot);
    return scope.invent(clause.span, slot, `X${index + 1}`);
  });
  const body =
    clause.body && checkTerm(scope, clause.body, { guess: entry.result.guess, role: `the result of '${name}'` }, 1);
  entry.weight = scope.weight;
  entry.check = scope.check;
  scope.close();
  return { name, parameters, result: pending, ...(body && { body }), span: clause.span };
}

/** A duration or a count, which must be known before the program runs. */
export function constantNumber(context: Context, expression: Expression, what: string, positive: boolean): number {
  const term = closedTerm(context, expression);
  const value = term && fold(term);
  if (value !== undefined && (positive ? value > 0 : value >= 0)) return value;
  const hint = "write a whole number, or arithmetic on constants; durations are in milliseconds";
  const range = positive ? "above 0" : "0 or more";
  if (term) context.reporter.error("bad-number", `${what} must be a constant, ${range}`, expression.span, { hint });
  return 1;
}

function fold(term: Term): number | undefined {
  if (term.kind === "literal") return typeof term.value === "number" ? term.value : undefined;
  if (term.kind !== "builtin" || !["+", "-", "*", "/", "%"].includes(term.name)) return undefined;
  const args = term.args.map(fold);
  if (!args.every(Number.isInteger)) return undefined;
  const value = builtinNamed(term.name).javascript(undefined as never, [])(...args);
  return typeof value === "number" ? value : undefined;
}
