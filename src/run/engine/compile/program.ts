// Compiles a program to a plan of its tables and rules, and to JavaScript for its joins.

import { settleLookups } from "../../../core/lookups.ts";
import { type BodyElement, type Program, type Relation, type Rule, relationOf } from "../../../core/program.ts";
import {
  isMaintained,
  isRemote,
  readsOf,
  relationsRead,
  termsOfRule,
  triggerOf,
  variablesOfElement,
} from "../../../core/rule.ts";
import type { Variable } from "../../../core/term.ts";
import {
  canBeShared,
  type Entry,
  type Executable,
  type JoinFactory,
  type RulePlan,
  type Source,
  type TablePlan,
} from "../runtime/blueprint.ts";
import { calls, consequences, isChangingNegation, strata } from "./dependencies.ts";
import { JoinWriter, type RuleContext } from "./join.ts";
import { Symbols } from "./symbols.ts";
import { type Notation, onValues, TermWriter } from "./terms.ts";

/** A program with its rules as JavaScript. Any number of networks can share one. */
export interface CompiledProgram extends Executable {
  readonly program: Program;
  /** The body of `joins`, whose one parameter is `linkage`. */
  readonly source: string;
  /** The programs that attackers have run against this one, so that each is compiled once. */
  readonly opponents: WeakMap<Program, CompiledProgram>;
}

type Consequences = ReturnType<typeof consequences>;

const linked =
  "machine, ids, pool, mix, mixLast, transport, tables, checks, sinks, solutions, constants, builtins, hostFunctions, gates, compareValues, withoutDeepRecursion";

export function compileProgram(program: Program): CompiledProgram {
  const symbols = new Symbols(program);
  const reached = consequences(program);
  const levels = strata(program);
  const rules = program.rules.map((rule, position) =>
    compileRule(symbols, reached, rule, position, levels[position] as number),
  );
  const functions = compileCallables(symbols);
  const source = [
    '"use strict";',
    `const { ${linked} } = linkage;`,
    ...symbols.tableDeclarations(),
    ...symbols.valueDeclarations(),
    ...functions,
    ...rules.map(
      (_, at) => `const sink${at} = sinks[${at}], solution${at} = solutions[${at}], gate${at} = gates[${at}];`,
    ),
    ...rules.map((_, at) => `const { row: row${at}, times: times${at} } = solution${at};`),
    "return [",
    ...rules.map(({ joins }, at) => `// Rule ${at + 1}\n[${joins.join(",\n")}],`),
    "];",
  ].join("\n");
  const { constants, builtins, hostFunctions } = symbols;
  const tables = [...program.relations.values()].map((relation) => planTable(symbols, reached, relation));
  const blueprint = { tables, rules: rules.map(({ plan }) => plan), constants, builtins, hostFunctions };
  return {
    program,
    blueprint,
    source,
    joins: new Function("linkage", source) as JoinFactory,
    opponents: new WeakMap(),
  };
}

export function compileBeside({ opponents }: CompiledProgram, attacker: Program): CompiledProgram {
  const compiled = opponents.get(attacker) ?? compileProgram(attacker);
  opponents.set(attacker, compiled);
  return compiled;
}

/** The program's functions, and the defines that the rules compiled so far call. */
export function compileCallables(symbols: Symbols, js: Notation = onValues): string[] {
  return [...compileFunctions(symbols, js), ...compileDefines(symbols, js)];
}

/** The lines of a function, whose result `write` gives. */
function compileFunction(
  symbols: Symbols,
  js: Notation,
  name: string,
  parameters: readonly Variable[],
  write: (code: TermWriter) => string,
): string[] {
  const code = new TermWriter(symbols, "return undefined", js);
  for (const [at, parameter] of parameters.entries()) code.match(parameter, { value: `argument${at}` });
  code.line(`return ${write(code)};`);
  return [`function ${name}(${argumentsOf(parameters)}) {`, ...code.lines, "}"];
}

function argumentsOf(parameters: readonly Variable[]): string {
  return parameters.map((_, at) => `argument${at}`).join(", ");
}

function compileFunctions(symbols: Symbols, js: Notation): string[] {
  return [...symbols.program.functions.values()].flatMap(({ name, parameters, body, decreasing }) => {
    if (body === undefined) return [];
    const own = symbols.function(name);
    // A sweep that overflows the stack leaves the run to a network.
    const isGuarded = decreasing !== undefined && !js.areIds;
    const lines = compileFunction(symbols, js, isGuarded ? `${own}body` : own, parameters, (code) => code.value(body));
    if (!isGuarded) return lines;
    const [args, part] = [argumentsOf(parameters), `argument${decreasing}`];
    const isShallow = `typeof ${part} !== "object" || ${part} === null || ${part}.length + ${part}.depth < 64`;
    return [
      ...lines,
      `const ${own}deep = withoutDeepRecursion(${own}body);`,
      `function ${own}(${args}) { return ${isShallow} ? ${own}body(${args}) : ${own}deep(${args}); }`,
    ];
  });
}

/** Compiling one may call for more. */
function compileDefines(symbols: Symbols, js: Notation): string[] {
  const lines: string[] = [];
  for (const name of symbols.defines) {
    const predicate = symbols.program.predicates.get(name);
    if (predicate?.kind !== "define") throw new Error(`${name} is not a define`);
    lines.push(
      ...compileFunction(symbols, js, symbols.define(name), predicate.parameters, (code) => code.truth(predicate.body)),
    );
  }
  return lines;
}

function planTable(
  symbols: Symbols,
  reached: Consequences,
  { name, kind, columns, storage, keys, sender, static: isStatic }: Relation,
): TablePlan {
  const position = symbols.table(name);
  const located = [...new Set([0, ...(keys ?? columns.keys())])].sort((a, b) => a - b);
  const deletesRemotely = (rule: Rule): boolean =>
    rule.action === "delete" && rule.head.relation === name && isRemote(rule);
  return {
    name,
    kind,
    ...(isStatic && { static: isStatic }),
    ...(sender !== undefined && { sender }),
    types: columns.map(({ type }) => type),
    storage,
    ...(located.length < columns.length && storage.kind !== "event" ? { keys: located } : {}),
    recursive: reached.get(name)?.has(name) ?? false,
    deletedRemotely: symbols.program.rules.some(deletesRemotely),
    indexes: symbols.indexes[position] ?? [],
    prefixColumns: symbols.prefixColumns[position] ?? [],
  };
}

function compileRule(
  symbols: Symbols,
  reached: Consequences,
  rule: Rule,
  position: number,
  stratum: number,
): { plan: RulePlan; joins: string[] } {
  const { program } = symbols;
  const { name, action, head } = rule;
  const maintained = isMaintained(program, rule);
  const sources = rule.body.filter((element) => sourceOf(symbols, element) !== undefined);
  const inCycle = (relation: string): boolean => maintained && (reached.get(head.relation)?.has(relation) ?? false);
  const lookups = settleLookups(rule);
  const gated = maintained ? rule.body.filter((element) => isChangingNegation(program, element)) : [];
  const gateVariables = [...new Map(gated.flatMap(variablesOfElement).map((each) => [each.name, each])).values()];
  const context: RuleContext = { symbols, rule, position, maintained, sources, lookups, gated, gateVariables, inCycle };
  const watched = gated.flatMap(readsOf).map(({ relation, args }) => ({
    table: symbols.table(relation),
    columns: args.flatMap((arg, column) => {
      const shared = gateVariables.findIndex(({ name }) => arg.kind === "variable" && arg.name === name);
      return shared === -1 ? [] : [{ column, shared }];
    }),
  }));
  const starts = startsOf(symbols, rule, maintained && lookups.size > 0);
  const plan: RulePlan = {
    name,
    head: symbols.table(head.relation),
    action,
    ...(head.aggregate === undefined ? {} : { aggregate: head.aggregate }),
    ...(gated.length > 0 && { gate: { width: gateVariables.length, watched } }),
    stratum,
    maintained,
    recursive: relationsRead(rule).some(inCycle),
    remembered: maintained && (lookups.size > 0 || termsOfRule(rule).some((term) => calls(program, term, "fresh"))),
    sources: sources.flatMap((element) => sourceOf(symbols, element) ?? []),
    entries: starts.map(({ entry }) => entry),
  };
  const joins = starts.map(({ entry, element }) =>
    new JoinWriter(context, element)[entry.on === "empty" ? "empty" : "full"](),
  );
  return { plan, joins: gated.length > 0 ? [...joins, new JoinWriter(context, undefined).gate()] : joins };
}

/** What the element adds to the identity of a solution, if anything. */
function sourceOf(symbols: Symbols, element: BodyElement): Source | undefined {
  switch (element.kind) {
    case "tuple":
    case "removed":
      return { kind: "row", table: symbols.table(element.relation) };
    case "lookup":
      return { kind: "lookup", table: symbols.table(element.relation) };
    case "neighbour":
      return { kind: "neighbour", table: -1 };
    case "compare":
    case "test":
    case "absent":
    case "timer":
      return undefined;
  }
}

function startsOf(symbols: Symbols, rule: Rule, revisited: boolean): { entry: Entry; element?: BodyElement }[] {
  const { program } = symbols;
  const trigger = triggerOf(program, rule);
  if (trigger !== undefined) {
    const empty = rule.head.aggregate?.yieldsWhenEmpty ? [{ entry: { on: "empty" } as const, element: trigger }] : [];
    return [{ entry: entryOf(symbols, trigger), element: trigger }, ...empty];
  }
  // A static row is there before any rule fires, so its arrival starts nothing.
  const tuples = rule.body
    .filter((element) => element.kind === "tuple")
    .filter(({ relation }) => !relationOf(program, relation).static);
  const mayHoldAtStart = tuples.every(({ relation }) =>
    canBeShared(relationOf(program, relation).columns.map(({ type }) => type)),
  );
  return [
    ...tuples.map((element) => ({ entry: { on: "row", table: symbols.table(element.relation) } as const, element })),
    ...(mayHoldAtStart || revisited ? [{ entry: { on: "node" } as const }] : []),
  ];
}

function entryOf(symbols: Symbols, trigger: BodyElement): Entry {
  switch (trigger.kind) {
    case "timer": {
      const { periodMs, count, delayMs, jitterMs } = trigger;
      return { on: "timer", schedule: { periodMs, count, delayMs, jitterMs } };
    }
    case "tuple":
      return { on: "event", table: symbols.table(trigger.relation) };
    case "removed":
      return { on: "removed", table: symbols.table(trigger.relation) };
    case "lookup":
    case "compare":
    case "test":
    case "absent":
    case "neighbour":
      throw new Error(`a ${trigger.kind} triggers no rule`);
  }
}
