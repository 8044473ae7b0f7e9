import type { Lookup, SettledLookup } from "../../../core/lookups.ts";
import { type BodyElement, type Rule, relationOf } from "../../../core/program.ts";
import { matchedRow, type Read, termsOfRule } from "../../../core/rule.ts";
import type { Term, Variable } from "../../../core/term.ts";
import { canBeShared } from "../runtime/blueprint.ts";
import { CHAIN, COLUMNS, FLAGS, HEIGHT, linkOffset, STAMP, TIME } from "../runtime/rows.ts";
import { VISIBLE } from "../runtime/table.ts";
import { BodyWriter, type Tuple } from "./body.ts";
import { type Absent, calls } from "./dependencies.ts";
import type { Symbols } from "./symbols.ts";
import { TermWriter, type Test } from "./terms.ts";

/** What the joins of one rule have in common. */
export interface RuleContext {
  readonly symbols: Symbols;
  readonly rule: Rule;
  readonly position: number;
  readonly maintained: boolean;
  /** The elements that bind a row or a neighbour, in source order. */
  readonly sources: readonly BodyElement[];
  readonly lookups: ReadonlyMap<BodyElement, SettledLookup>;
  /** The negations that a gate keeps up to date, and so are no part of the joins; and the variables that they share. */
  readonly gated: readonly Absent[];
  readonly gateVariables: readonly Variable[];
  /** Whether a row of this relation adds to the height of the head. */
  readonly inCycle: (relation: string) => boolean;
}

/** Writes one `Join`, from the `start` element if there is one. */
export class JoinWriter extends BodyWriter {
  private readonly context: RuleContext;
  private readonly start: BodyElement | undefined;
  private readonly makesChecks: boolean;

  constructor(context: RuleContext, start: BodyElement | undefined) {
    const { symbols, rule, gated } = context;
    super(context, new TermWriter(symbols, "continue"), [start, ...gated]);
    this.context = context;
    this.start = start;
    this.makesChecks = termsOfRule(rule).some((term) => calls(symbols.program, term, "check"));
  }

  private begin(): void {
    const { start } = this;
    const { rule } = this.context;
    this.code.line("machine.node = node;");
    this.code.line("if (checks.length > 0) checks.length = 0;");
    this.code.open("do");
    this.code.match(rule.location, { id: "node" });
    if (start?.kind === "timer") this.code.match(start.nonce, { id: "slot" });
    else if (start !== undefined) this.matchRow(start, (matchedRow(start) as Read).args, "slot", [0]);
    this.code.tests.push(...rule.body.filter((element) => element.kind === "compare"));
  }

  /** The whole body. */
  full(): string {
    this.begin();
    this.solve();
    return this.finish(this.context.rule.head.args);
  }

  /** Whether none of the gated negations finds a row, for the values that the gate has put in the solution. */
  gate(): string {
    const { code } = this;
    const { rule, position, gated, gateVariables } = this.context;
    code.line("machine.node = node;");
    code.match(rule.location, { id: "node" });
    for (const [at, variable] of gateVariables.entries())
      if (!code.isBound(variable)) code.match(variable, { id: code.define("i", `gate${position}.asked[${at}]`) });
    for (const element of gated) code.line(`if (${this.finds(element)}) return false;`);
    return ["(node) => {", ...code.lines, "  return true;", "}"].join("\n");
  }

  /** The head of an aggregate over no rows: the trigger, and the equations that bind what the head lacks. */
  empty(): string {
    const { code } = this;
    const { args, aggregate } = this.context.rule.head;
    this.begin();
    const others = args.map((arg, column) => (column === aggregate?.column ? undefined : arg));
    const binds = ({ left, right }: Test): boolean => !code.isBound(left) || !code.isBound(right);
    while (others.some((arg) => arg !== undefined && !code.isBound(arg)) && this.runTest(binds));
    return this.finish(others);
  }

  protected override loop(opening: string): void {
    const { code } = this;
    const mark = this.makesChecks ? code.define("c", "checks.length") : undefined;
    super.loop(opening);
    if (mark !== undefined) code.line(`checks.length = ${mark};`);
  }

  /** A solution belongs to its newest row, and where that row stands twice, to its first place. */
  protected override admit(element: Tuple, slot: string): void {
    const { code, start } = this;
    const { symbols, rule, maintained } = this.context;
    if (start?.kind !== "tuple" || !rule.body.includes(element)) return;
    if (relationOf(symbols.program, start.relation).storage.kind === "event") return;
    if (start.relation === element.relation && rule.body.indexOf(element) < rule.body.indexOf(start))
      code.failIf(`${slot} === slot`);
    if (!maintained) code.failIf(`${this.field(element, slot, STAMP)} > ${this.field(start, "slot", STAMP)}`);
  }

  protected prefixesContaining({ relation, column }: Lookup, address: string): string {
    const { symbols } = this.context;
    const table = symbols.table(relation);
    return `table${table}.prefixes[${symbols.prefixColumn(table, column)}].containing(table${table}.home(node), ${address})`;
  }

  protected column(element: BodyElement, slot: string, column: number): string {
    return this.field(element, slot, COLUMNS + column);
  }

  protected probe(relation: string, ids: Map<number, string>): string {
    const { code } = this;
    const { symbols } = this.context;
    const number = symbols.table(relation);
    const table = `table${number}`;
    const declared = relationOf(symbols.program, relation);
    const types = declared.columns.map(({ type }) => type);
    if (declared.static || canBeShared(types)) ids.set(0, code.define("i", `${table}.home(node)`));
    const columns = [...ids.keys()].sort((a, b) => a - b);
    const step = (column: number): string =>
      columns.length === types.length && column === types.length - 1 ? "mixLast" : "mix";
    const hash = columns.reduce((inner, column) => `${step(column)}(${inner}, ${ids.get(column)})`, "0");
    const slot = code.name("s");
    const differs = columns
      .map((column) => `${table}.data[${slot} + ${COLUMNS + column}] !== ${ids.get(column)}`)
      .join(" || ");
    if (columns.length === types.length) {
      code.line(`let ${slot} = ${table}.buckets[${hash} & (${table}.buckets.length - 1)];`);
      code.line(`while (${slot} !== 0 && (${differs})) ${slot} = ${table}.data[${slot} + ${CHAIN}];`);
      code.failIf(`${slot} === 0 || (${table}.data[${slot} + ${FLAGS}] & ${VISIBLE}) === 0`);
      return slot;
    }
    const position = symbols.index(number, columns);
    const heads = code.define("h", `${table}.open(index${number}_${position})`);
    const next = `${table}.data[${slot} + ${linkOffset(types.length, position)}]`;
    this.loop(`for (let ${slot} = ${heads}[${hash} & (${heads}.length - 1)]; ${slot} !== 0; ${slot} = ${next})`);
    code.failIf(differs);
    return slot;
  }

  private field(element: BodyElement, slot: string, field: number): string {
    return `table${this.context.symbols.table((matchedRow(element) as Read).relation)}.data[${slot} + ${field}]`;
  }

  private finish(head: readonly (Term | undefined)[]): string {
    const { code } = this;
    const { rule, position, sources, maintained, inCycle, gateVariables } = this.context;
    const shared = gateVariables.map((variable) => code.id(variable));
    for (const [at, id] of shared.entries()) code.line(`solution${position}.shared[${at}] = ${id};`);
    const ids = head.map((arg) => (arg === undefined ? "0" : code.id(arg)));
    for (const [column, id] of ids.entries()) code.line(`row${position}[${column}] = ${id};`);
    const heights: string[] = [];
    for (const [at, source] of sources.entries()) {
      const slot = this.slots.get(source);
      const row = matchedRow(source);
      const time = slot && (row ? this.field(source, slot, TIME) : `-${slot}`);
      code.line(`times${position}[${at}] = ${time ?? 0};`);
      if (!maintained && rule.head.aggregate !== undefined) code.line(`sink${position}.slots[${at}] = ${slot ?? 0};`);
      if (slot && row && inCycle(row.relation)) heights.push(this.field(source, slot, HEIGHT));
    }
    if (heights.length > 0) code.line(`solution${position}.height = Math.max(${heights.join(", ")}) + 1;`);
    code.line(`solution${position}.node = node;`);
    code.line(`sink${position}.put(solution${position}, sign);`);
    this.closeLoops();
    code.close(" while (false);");
    return ["(node, slot, sign) => {", ...code.lines, "}"].join("\n");
  }
}
