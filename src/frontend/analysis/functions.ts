import { builtinNamed, builtins, givesWay } from "../../core/builtins/table.ts";
import type { UserFunction } from "../../core/program.ts";
import type { Term } from "../../core/term.ts";
import { note } from "../../source/diagnostic.ts";
import { limits } from "../syntax/limits.ts";
import type { ConstClause, DefineClause, Expression, FunctionClause } from "../syntax/tree.ts";
import { expressionsIn, expressionsOfProposition, predicatesNamedIn } from "../syntax/walk.ts";
import type { Context, FunctionEntry } from "./context.ts";
import { openScope } from "./formulas.ts";
import { type Guess, showGuess, showSlots, unknown } from "./inference.ts";
import { byName, inOrderOfUse } from "./ordering.ts";
import { pending } from "./scope.ts";
import { checkTerm, constructorArities } from "./terms.ts";
import { slotOf } from "./type-names.ts";

type Definition = ConstClause | FunctionClause;

/** Constants and functions may use each other, so they are ordered together. The results are typed later. */
export function checkDefinitions(
  context: Context,
  allConstants: readonly ConstClause[],
  allFunctions: readonly FunctionClause[],
  allDefines: readonly DefineClause[],
): UserFunction[] {
  const { reporter } = context;
  const constants = byName(
    context.distinct(allConstants, "a constant").filter((clause) => nameIsFree(context, clause)),
  );
  const functions = byName(
    context.distinct(allFunctions, "a function").filter((clause) => nameIsFree(context, clause)),
  );
  for (const { name } of constants.values()) {
    context.constants.set(name.text, undefined);
    context.definitions.constant.set(name.text, name.span);
  }
  for (const [name, clause] of functions) {
    reporter.within(clause.parameters.length, limits.width, "this function has too many parameters", clause.span);
    const parameters = clause.parameters.map(({ type }) => slotOf(context, type));
    const result = slotOf(context, clause.result);
    context.functions.set(name, { parameters, result, span: clause.name.span });
    context.mention(
      "function",
      clause.name,
      clause.name.span,
      () => `(${showSlots(parameters)}): ${showGuess(result.guess)}`,
    );
  }
  const defines = byName(allDefines);
  const uses = (clause: Definition): (Definition | undefined)[] => {
    const own = clause.kind === "const" ? [] : clause.parameters.map(({ name }) => name?.text);
    const written = clause.kind === "const" ? [clause.value] : clause.body ? [clause.body] : [];
    // The defines that its tests call are written out in it.
    const tested = new Set(predicatesNamedIn([], written));
    const bodies = (names: Iterable<string>) => [...names].flatMap((name) => defines.get(name)?.body ?? []);
    for (const name of tested) for (const inner of predicatesNamedIn(bodies([name]))) tested.add(inner);
    const used = expressionsIn([...written, ...bodies(tested).flatMap(expressionsOfProposition)]).map((part) => {
      if (part.kind === "name" && !own.includes(part.name)) return constants.get(part.name);
      return part.kind === "call" ? functions.get(part.name) : undefined;
    });
    const all = [...used, ...[...tested].map((name) => functions.get(name) ?? constants.get(name))];
    return all.filter((other) => other !== clause || clause.kind === "const");
  };
  const hint = "a function may call itself, on a part of a list or variant; no other circle is allowed";
  return inOrderOfUse([...constants.values(), ...functions.values()], uses, reporter, hint).flatMap((clause) => {
    if (clause.kind === "function") return [checkFunction(context, clause)];
    const guess = unknown();
    context.mention("constant", clause.name, clause.name.span, () => showGuess(guess));
    if (closedTerm(context, clause.value, guess)) context.constants.set(clause.name.text, clause.value);
    return [];
  });
}

function nameIsFree(context: Context, { kind, name: { text, span } }: Definition): boolean {
  const rival = context.cases.get(text);
  if (rival) {
    const details = { notes: [note("the case is here", rival.span)], hint: "rename one of them" };
    context.reporter.error("duplicate-name", `there is already a case named '${text}'`, span, details);
    return false;
  }
  const builtin = builtins.get(text);
  const isBuiltIn = constructorArities.has(text) || (builtin !== undefined && !givesWay(builtin));
  if (kind === "const" ? !["true", "false", "nil", "_"].includes(text) : !isBuiltIn) return true;
  context.reporter.error("reserved-name", `'${text}' is built in`, span, { hint: "choose another name" });
  return false;
}

function closedTerm(context: Context, expression: Expression, guess: Guess = unknown()): Term | undefined {
  const before = context.reporter.complaints;
  const term = checkTerm(openScope(context, "", "constant"), expression, { guess }, 0);
  return context.reporter.complaints === before ? term : undefined;
}

function checkFunction(context: Context, clause: FunctionClause): UserFunction {
  const name = clause.name.text;
  const entry = context.functions.get(name) as FunctionEntry;
  const scope = openScope(context, name, "function");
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
  if (term && term.kind !== "nil")
    context.reporter.error("bad-number", `${what} must be a constant, ${range}`, expression.span, { hint });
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
