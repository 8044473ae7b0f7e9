import type { Lookup, SettledLookup } from "../../../core/lookups.ts";
import { type BodyElement, type Rule, relationOf } from "../../../core/program.ts";
import { matchedRow, type Read, termsOfRule, variablesOfElement } from "../../../core/rule.ts";
import type { Term, Variable } from "../../../core/term.ts";
import { unreachable } from "../../../source/unreachable.ts";
import { canBeShared } from "../runtime/blueprint.ts";
import { CHAIN, COLUMNS, FLAGS, HEIGHT, linkOffset, STAMP, TIME } from "../runtime/rows.ts";
import { VISIBLE } from "../runtime/table.ts";
import { type Absent, calls } from "./dependencies.ts";
import type { Symbols } from "./symbols.ts";
import { TermWriter, type Test } from "./terms.ts";

type Tuple = Extract<BodyElement, { kind: "tuple" | "removed" }>;

const never = Number.POSITIVE_INFINITY;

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

/**
 * Writes one `Join`: nested loops over hash indexes, from the `start` element if there is one. The order is greedy:
 * first any test that is ready, then the tuple with the fewest unknown columns.
 */
export class JoinWriter {
  private readonly context: RuleContext;
  private start: BodyElement | undefined;
  private readonly code: TermWriter;
  private pending: BodyElement[];
  /** The slot, or the neighbour, that each source has bound. */
  private readonly slots = new Map<BodyElement, string>();
  private loops = 0;
  private readonly makesChecks: boolean;

  constructor(context: RuleContext, start: BodyElement | undefined) {
    const { symbols, rule } = context;
    this.context = context;
    this.start = start;
    this.code = new TermWriter(symbols, "continue");
    this.pending = rule.body.filter(
      (element) => element !== start && element.kind !== "compare" && !context.gated.some((each) => each === element),
    );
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

  /** An expression for whether the body of a `not` has a solution. */
  private finds({ body }: Absent): string {
    const { code, pending, start, loops } = this;
    const found = code.succeeds(() => {
      this.start = undefined;
      this.pending = body.filter(({ kind }) => kind !== "compare");
      code.tests.push(...body.filter((element) => element.kind === "compare"));
      this.solve();
    }, "continue");
    Object.assign(this, { pending, start, loops });
    return found;
  }

  private solve(): void {
    const { code, pending } = this;
    while (pending.length > 0 || code.tests.length > 0) {
      if (this.runTest((test) => !this.hasEffect(test))) continue;
      const element = this.nextElement();
      if (element !== undefined) this.join(element);
      else if (!this.runTest(() => true)) throw new Error(`no order binds the variables of ${this.context.rule.name}`);
    }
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

  /** Checks and fresh values come last, so that they happen once for each solution and for no half of one. */
  private hasEffect({ left, right }: Test): boolean {
    const { program } = this.context.symbols;
    return [left, right].some((term) => calls(program, term, "check") || calls(program, term, "fresh"));
  }

  private runTest(wanted: (test: Test) => boolean): boolean {
    const { code } = this;
    const at = code.tests.findIndex((test) => code.isReady(test) && wanted(test));
    if (at !== -1) code.test(code.tests.splice(at, 1)[0] as Test);
    return at !== -1;
  }

  private nextElement(): BodyElement | undefined {
    const costs = this.pending.map((element) => this.cost(element));
    const least = Math.min(...costs);
    return least === never ? undefined : this.pending.splice(costs.indexOf(least), 1)[0];
  }

  /** Infinite for an element that cannot be joined yet. */
  private cost(element: BodyElement): number {
    switch (element.kind) {
      case "tuple":
        return this.costOfTuple(element);
      case "lookup":
        return this.context.lookups.get(element)?.needs.every((each) => this.code.isBound(each)) ? 1 : never;
      case "neighbour":
        return 4;
      case "test":
      case "absent":
        return variablesOfElement(element).every((each) => this.code.isBound(each))
          ? element.kind === "test"
            ? -1
            : 0.5
          : never;
      case "removed":
      case "timer":
      case "compare":
        return never;
    }
  }

  private costOfTuple(element: Tuple): number {
    const known = this.knownColumns(element.args);
    if (known.length === element.args.length) return 0;
    const { keys } = relationOf(this.context.symbols.program, element.relation);
    if (keys?.every((column) => known.includes(column))) return 1;
    return 2 + 1 / known.length;
  }

  /** The location, and the columns whose terms have a value already. */
  private knownColumns(args: readonly Term[]): number[] {
    const { program } = this.context.symbols;
    const isKnown = (arg: Term): boolean => this.code.isBound(arg) && !calls(program, arg, "fresh");
    return [...args.keys()].filter((column) => column === 0 || isKnown(args[column] as Term));
  }

  private join(element: BodyElement): void {
    switch (element.kind) {
      case "tuple":
        this.tuple(element);
        break;
      case "lookup":
        this.lookup(element);
        break;
      case "test":
        this.code.failIf(`!${this.code.truth(element.formula)}`);
        break;
      case "absent":
        this.code.failIf(this.finds(element));
        break;
      case "neighbour": {
        const neighbour = this.code.name("n");
        this.loop(`for (const ${neighbour} of transport.neighbours(node))`);
        this.slots.set(element, neighbour);
        this.code.match(element.node, { id: neighbour });
        break;
      }
      case "removed":
      case "timer":
      case "compare":
        throw new Error(`a ${element.kind} starts a join or tests it, and is not joined`);
      default:
        unreachable(element);
    }
  }

  private loop(opening: string): void {
    const { code } = this;
    const mark = this.makesChecks ? code.define("c", "checks.length") : undefined;
    code.open(opening);
    if (mark !== undefined) code.line(`checks.length = ${mark};`);
    this.loops++;
  }

  private tuple(element: Tuple): void {
    const { code, start } = this;
    const { symbols, rule, maintained } = this.context;
    const known = this.knownColumns(element.args);
    const slot = this.probe(
      element.relation,
      new Map(known.map((column) => [column, code.id(element.args[column] as Term)])),
    );
    // A solution belongs to its newest row, and where that row stands twice, to its first place.
    if (start?.kind === "tuple" && relationOf(symbols.program, start.relation).storage.kind !== "event") {
      if (start.relation === element.relation && rule.body.indexOf(element) < rule.body.indexOf(start)) {
        code.failIf(`${slot} === slot`);
      }
      if (!maintained) code.failIf(`${this.field(element, slot, STAMP)} > ${this.field(start, "slot", STAMP)}`);
    }
    this.matchRow(element, element.args, slot, known);
  }

  private lookup(element: Lookup): void {
    const { code } = this;
    const { symbols, lookups } = this.context;
    const { args, results } = lookups.get(element) as SettledLookup;
    const table = symbols.table(element.relation);
    const known = this.knownColumns(args).filter((column) => column !== element.column);
    const key = new Map(known.map((column) => [column, code.id(args[column] as Term)]));
    const prefixes = `table${table}.prefixes[${symbols.prefixColumn(table, element.column)}]`;
    const address = code.value(element.address);
    const [prefix, found] = [code.name("p"), code.name("found")];
    code.line(`let ${found} = false;`);
    this.loop(`for (const ${prefix} of ${prefixes}.containing(node, ${address}))`);
    code.line(`if (${found}) break;`);
    const slot = this.probe(element.relation, key.set(element.column, `${prefix}.id`));
    const earlier = new Set(code.tests);
    this.matchRow(element, args, slot, known);
    while (this.runTest((test) => !earlier.has(test)));
    code.line(`${found} = true;`);
    code.tests.push(...results.map(([left, right]) => ({ operator: "==" as const, left, right })));
  }

  /** Goes on with each visible row that has these ids in these columns, and gives the name of its slot. */
  private probe(relation: string, ids: Map<number, string>): string {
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

  private matchRow(element: BodyElement, args: readonly Term[], slot: string, known: readonly number[]): void {
    this.slots.set(element, slot);
    for (const [column, arg] of args.entries()) {
      if (known.includes(column)) continue;
      this.code.match(arg, { id: this.code.define("i", this.field(element, slot, COLUMNS + column)) });
    }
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
    for (; this.loops > 0; this.loops--) code.close();
    code.close(" while (false);");
    return ["(node, slot, sign) => {", ...code.lines, "}"].join("\n");
  }
}
