// Compiles a program's rules to passes: loops that each take a batch of new rows through one rule.

import { type Lookup, settleLookups } from "../../../core/lookups.ts";
import { type BodyElement, type Program, type Rule, relationOf } from "../../../core/program.ts";
import { isRemote, matchedRow, readsOf, variablesOfElement } from "../../../core/rule.ts";
import type { Term, Variable } from "../../../core/term.ts";
import { type Body, BodyWriter, type Tuple } from "../compile/body.ts";
import { type Absent, strata } from "../compile/dependencies.ts";
import { compileCallables } from "../compile/program.ts";
import { Symbols } from "../compile/symbols.ts";
import { hasNodeSecond } from "./given.ts";
import type { SweepPlan } from "./plan.ts";
import { onIds, RememberingWriter } from "./terms.ts";

export interface PassPlan {
  /** The position of its rule. */
  readonly rule: number;
  readonly phase: number;
  readonly stratum: number;
  /** What it goes through: a table's rows, the nodes, or the values for which the rule has assumed a `not`. */
  readonly over: { readonly kind: "table"; readonly table: number } | { readonly kind: "nodes" | "assumed" };
}

/** Goes through the slots from `first` to `last`. */
export type Pass = (first: number, last: number) => void;

export interface CompiledPasses {
  readonly symbols: Symbols;
  readonly plans: readonly PassPlan[];
  /** For each rule, the width of the values that it records when it assumes a `not`; 0 if it assumes none. */
  readonly assumedWidths: readonly number[];
  readonly link: (linkage: object) => Pass[];
}

interface RuleContext extends Body {
  readonly plan: SweepPlan;
  readonly position: number;
  /** The negations that a later row could make false, and the variables that they share, the location first. */
  readonly assumed: readonly Absent[];
  readonly assumedVariables: readonly Variable[];
}

/** As `LogIndex` finds it. The location comes first. */
function bucketOf(index: string, [location, ...others]: readonly string[]): string {
  const hash = others.reduce((inner, id) => `mix(${inner}, ${id})`, "0");
  return `(${hash} + (${location} >> 2)) & (${index}.heads.length - 1)`;
}

class PassWriter extends BodyWriter {
  private readonly context: RuleContext;
  private readonly terms: RememberingWriter;
  private readonly start: Tuple | undefined;
  /** What a pass does once, before its loop. */
  private readonly preamble: string[] = [];
  /** For each slot that does not count in its table's own array, the array. */
  private readonly arrays = new Map<string, string>();

  constructor(context: RuleContext, start?: Tuple) {
    const terms = new RememberingWriter(context.symbols);
    super(context, terms, [start]);
    this.context = context;
    this.terms = terms;
    this.start = start;
  }

  derive(): string {
    const { code, start } = this;
    const { rule, position, assumed, assumedVariables } = this.context;
    const needed = rule.body.flatMap((element) => matchedRow(element)?.relation ?? []);
    for (const relation of needed) this.preamble.push(`if (${this.table(relation)}.count === 0) return;`);
    this.begin(start === undefined ? "nodes.data[slot]" : this.column(start, "slot", 0));
    if (start !== undefined) this.matchRow(start, start.args, "slot", [0]);
    code.tests.push(...rule.body.filter((element) => element.kind === "compare"));
    this.solve();
    const head = rule.head.args.map((arg) => code.id(arg));
    if (assumed.length > 0) {
      this.draft(
        `assumed${position}`,
        assumedVariables.map((variable) => code.id(variable)),
      );
      code.line(`assumed${position}.append();`);
    }
    this.emit(head);
    return this.finish();
  }

  /** Asks again, once the tables are complete, each `not` that the rule has assumed. */
  confirm(): string {
    const { code } = this;
    const { position, assumed, assumedVariables } = this.context;
    const negated = assumed.flatMap(readsOf).map(({ relation }) => `${this.table(relation)}.count === 0`);
    this.preamble.push(`if (${negated.join(" && ")}) return;`);
    const value = (at: number): string => `assumed${position}.data[slot * ${assumedVariables.length} + ${at}]`;
    this.begin(value(0));
    for (const [at, variable] of assumedVariables.entries())
      if (at > 0) code.match(variable, { id: code.define("i", value(at)) });
    for (const element of assumed)
      code.line(`if (${this.finds(element)}) giveUp("a row comes after its absence was used");`);
    return this.finish();
  }

  protected probe(relation: string, ids: Map<number, string>): string {
    const { code } = this;
    const { plan, symbols } = this.context;
    const declared = relationOf(symbols.program, relation);
    const table = this.table(relation);
    const isGiven = plan.isGiven(symbols.program, declared);
    if (isGiven) ids.set(0, code.define("i", `${table}.home(node)`));
    const slot = code.name("s");
    const [location, second] = [ids.get(0), ids.get(1)];
    let unchecked = [...ids.keys()].sort((a, b) => a - b);
    const differs = (column: number): string => `${this.cell(relation, slot, column)} !== ${ids.get(column)}`;
    if (isGiven && ids.size === 1) {
      const end = code.define("e", `${table}.starts[(${location} >> 2) + 1]`);
      this.loop(`for (let ${slot} = ${table}.starts[${location} >> 2]; ${slot} < ${end}; ${slot}++)`);
      return slot;
    }
    if (isGiven && hasNodeSecond(declared) && second !== undefined) {
      const mirror = `mirror${symbols.table(relation)}`;
      this.preamble.push(`const ${mirror} = ${table}.mirror();`);
      this.arrays.set(slot, `${mirror}.data`);
      const end = code.define("e", `${mirror}.end(${second})`);
      this.loop(`for (let ${slot} = ${mirror}.seek(${second}, ${location}); ${slot} < ${end}; ${slot}++)`);
      code.line(`if (${differs(0)}) break;`);
      unchecked = unchecked.slice(2);
    } else {
      const index = `index${symbols.table(relation)}_${symbols.index(symbols.table(relation), unchecked)}`;
      this.preamble.push(`${index}.update();`);
      const first = `${index}.heads[${bucketOf(
        index,
        unchecked.map((column) => ids.get(column) as string),
      )}]`;
      this.loop(`for (let ${slot} = ${table}.count && ${first}; ${slot} !== 0; ${slot} = ${index}.next[${slot}])`);
    }
    if (unchecked.length > 0) code.failIf(unchecked.map(differs).join(" || "));
    return slot;
  }

  protected column(element: BodyElement, slot: string, column: number): string {
    return this.cell(matchedRow(element)?.relation as string, slot, column);
  }

  protected prefixesContaining({ relation, column }: Lookup, address: string): string {
    return this.terms.apply(`${this.table(relation)}.containing`, ["ids", String(column), `ids.value(${address})`]);
  }

  private table(relation: string): string {
    return `table${this.context.symbols.table(relation)}`;
  }

  private cell(relation: string, slot: string, column: number): string {
    const { length } = relationOf(this.context.symbols.program, relation).columns;
    return `${this.arrays.get(slot) ?? `${this.table(relation)}.data`}[${slot} * ${length} + ${column}]`;
  }

  private begin(node: string): void {
    this.loop("for (let slot = first; slot <= last; slot++)");
    this.code.line(`const node = ${node};`);
    this.code.match(this.context.rule.location, { id: "node" });
  }

  private draft(log: string, ids: readonly string[]): void {
    const [data, draft] = [this.code.define("d", `${log}.data`), this.code.define("d", `${log}.draft`)];
    for (const [column, id] of ids.entries()) this.code.line(`${data}[${draft} + ${column}] = ${id};`);
  }

  private emit(head: readonly string[]): void {
    const { code } = this;
    const { rule, position, symbols, plan } = this.context;
    const table = this.table(rule.head.relation);
    const { aggregate } = rule.head;
    if (aggregate !== undefined) {
      const selection = `selection${position}`;
      this.draft(`${selection}.candidates`, head);
      const { slot, bucket } = this.findRival(`${selection}.groups`, head, [...head.keys()].slice(0, aggregate.column));
      code.line(`if (${slot} === 0) ${selection}.found(${bucket});`);
      code.line(`else ${selection}.contest(${slot});`);
      return;
    }
    this.draft(table, head);
    if (isRemote(rule)) {
      this.preamble.push(`const isLinked = ${this.linkProof() ?? "false"};`);
      const send = `send(${symbols.table(rule.head.relation)}, node)`;
      code.line(`if (!isLinked || roles[${head[0]} >> 2] !== role) { ${send}; continue; }`);
    }
    const keys = plan.keysOf(relationOf(symbols.program, rule.head.relation));
    if (keys === undefined) code.line(`${table}.append();`);
    else if (keys.length < head.length) code.line(`${table}.add();`);
    else {
      const { slot, bucket } = this.findRival(`${table}.key`, head, keys);
      code.line(`if (${slot} === 0) ${table}.key.append(${bucket});`);
    }
  }

  /** As `LogIndex.claim` does, with its loops over the columns spelt out. */
  private findRival(
    index: string,
    head: readonly string[],
    columns: readonly number[],
  ): { slot: string; bucket: string } {
    const { code } = this;
    const bucket = code.define(
      "b",
      bucketOf(
        index,
        columns.map((column) => head[column] as string),
      ),
    );
    const [slot, data] = [code.name("s"), code.define("d", `${index}.log.data`)];
    const differs = columns.map((column) => `${data}[${slot} * ${head.length} + ${column}] !== ${head[column]}`);
    code.line(`let ${slot} = ${index}.heads[${bucket}];`);
    code.line(`while (${slot} !== 0 && (${differs.join(" || ")})) ${slot} = ${index}.next[${slot}];`);
    return { slot, bucket };
  }

  /** An expression for whether a given table names the receiver, in a column that holds only neighbours. */
  private linkProof(): string | undefined {
    const { rule, plan, symbols } = this.context;
    const [receiver] = rule.head.args;
    const isReceiver = (arg: Term): boolean =>
      arg.kind === "variable" && receiver?.kind === "variable" && arg.name === receiver.name;
    if (relationOf(symbols.program, rule.head.relation).kind !== "message") return undefined;
    for (const { relation, args } of rule.body.flatMap((element) => matchedRow(element) ?? [])) {
      if (plan.isGiven(symbols.program, relationOf(symbols.program, relation)) && args.some(isReceiver))
        return `holdsNeighbours(${this.table(relation)}, ${args.findIndex(isReceiver)})`;
    }
    return undefined;
  }

  private finish(): string {
    this.closeLoops();
    const memories = this.terms.memories.map((name) => `let ${name} = 0;`);
    return ["(first, last) => {", ...new Set(this.preamble), ...memories, ...this.code.lines, "}"].join("\n");
  }
}

function contextOf(plan: SweepPlan, symbols: Symbols, rule: Rule, position: number): RuleContext {
  const assumed = rule.body
    .filter((element) => element.kind === "absent")
    .filter((element) => readsOf(element).some(({ relation }) => plan.growsWith(rule, relation)));
  const shared = [rule.location, ...assumed.flatMap(variablesOfElement)];
  const assumedVariables = [...new Map(shared.map((each) => [each.name, each])).values()];
  return { plan, symbols, rule, position, lookups: settleLookups(rule), assumed, assumedVariables };
}

/** Each tuple that may still gain rows starts a pass. If all are complete, one pass is enough. */
function startsOf({ plan, rule, symbols: { program } }: RuleContext): (Tuple | undefined)[] {
  const derived = rule.body
    .filter((element) => element.kind === "tuple")
    .filter(({ relation }) => !plan.isGiven(program, relationOf(program, relation)));
  const growing = derived.filter(({ relation }) => plan.growsWith(rule, relation));
  return growing.length > 0 ? growing : [derived[0]];
}

export function compilePasses(plan: SweepPlan, program: Program): CompiledPasses {
  const symbols = new Symbols(program);
  const levels = strata(program);
  const contexts = program.rules.map((rule, position) => contextOf(plan, symbols, rule, position));
  const passes = contexts.flatMap((context): { plan: PassPlan; text: string }[] => {
    const { rule, position, assumed } = context;
    const place = { rule: position, phase: plan.phaseOf(rule.head.relation), stratum: levels[position] as number };
    const deriving = startsOf(context).map((start) => {
      const over: PassPlan["over"] = start
        ? { kind: "table", table: symbols.table(start.relation) }
        : { kind: "nodes" };
      return { plan: { ...place, over }, text: new PassWriter(context, start).derive() };
    });
    if (assumed.length === 0) return deriving;
    return [...deriving, { plan: { ...place, over: { kind: "assumed" } }, text: new PassWriter(context).confirm() }];
  });
  const callables = compileCallables(symbols, onIds);
  const source = [
    '"use strict";',
    "const { ids, mix, transport, tables, nodes, roles, role, send, holdsNeighbours, giveUp, selections, assumed,",
    "  constants, builtins, hostFunctions } = linkage;",
    ...symbols.indexes.flatMap((indexes, table) => [
      `const table${table} = tables[${table}];`,
      ...indexes.map((columns, at) => `const index${table}_${at} = table${table}.index([${columns}]);`),
    ]),
    ...symbols.valueDeclarations(),
    ...callables,
    ...program.rules.map((_, at) => `const selection${at} = selections[${at}], assumed${at} = assumed[${at}];`),
    `return [${passes.map(({ text }) => text).join(",\n")}];`,
  ].join("\n");
  return {
    symbols,
    plans: passes.map((pass) => pass.plan),
    assumedWidths: contexts.map(({ assumed, assumedVariables }) => (assumed.length > 0 ? assumedVariables.length : 0)),
    link: new Function("linkage", source) as CompiledPasses["link"],
  };
}
