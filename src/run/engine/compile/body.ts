// Orders the elements of a rule's body, and writes the loops that solve it. How rows are stored is left to a subclass.

import type { Lookup, SettledLookup } from "../../../core/lookups.ts";
import { type BodyElement, type Rule, relationOf } from "../../../core/program.ts";
import { variablesOfElement } from "../../../core/rule.ts";
import type { Term } from "../../../core/term.ts";
import { unreachable } from "../../../source/unreachable.ts";
import { type Absent, calls } from "./dependencies.ts";
import type { Symbols } from "./symbols.ts";
import type { TermWriter, Test } from "./terms.ts";

export type Tuple = Extract<BodyElement, { kind: "tuple" | "removed" }>;

export interface Body {
  readonly symbols: Symbols;
  readonly rule: Rule;
  readonly lookups: ReadonlyMap<BodyElement, SettledLookup>;
}

const never = Number.POSITIVE_INFINITY;

/** The order is greedy: first any test that is ready, then the tuple with the fewest unknown columns. */
export abstract class BodyWriter {
  protected readonly code: TermWriter;
  /** The slot, or the neighbour, that each source has bound. */
  protected readonly slots = new Map<BodyElement, string>();
  private readonly body: Body;
  private pending: BodyElement[];
  private loops = 0;

  /** The elements in `apart` are not joined. */
  constructor(body: Body, code: TermWriter, apart: readonly (BodyElement | undefined)[]) {
    this.body = body;
    this.code = code;
    this.pending = body.rule.body.filter((element) => element.kind !== "compare" && !apart.includes(element));
  }

  /** Goes on with each row that has these ids in these columns, and gives the name of its slot. */
  protected abstract probe(relation: string, ids: Map<number, string>): string;

  /** An expression for the id in a column of the element's row. */
  protected abstract column(element: BodyElement, slot: string, column: number): string;

  /** An expression for the prefixes that the lookup is to try, longest first, each with its `id`. */
  protected abstract prefixesContaining(element: Lookup, address: string): string;

  /** May pass over a row that a probe has found. */
  protected admit(_element: Tuple, _slot: string): void {}

  /** An expression for whether the body of a `not` has a solution. */
  protected finds({ body }: Absent): string {
    const { code, pending, loops } = this;
    const found = code.succeeds(() => {
      this.pending = body.filter(({ kind }) => kind !== "compare");
      code.tests.push(...body.filter((element) => element.kind === "compare"));
      this.solve();
    }, "continue");
    Object.assign(this, { pending, loops });
    return found;
  }

  protected solve(): void {
    const { code, pending } = this;
    while (pending.length > 0 || code.tests.length > 0) {
      // A row of the location alone costs less than any test.
      const hasFlag = pending.some((element) => element.kind === "tuple" && element.args.length === 1);
      if (!hasFlag && this.runTest((test) => !this.hasEffect(test))) continue;
      const element = this.nextElement();
      if (element !== undefined) this.join(element);
      else if (!this.runTest(() => true)) throw new Error(`no order binds the variables of ${this.body.rule.name}`);
    }
  }

  /** Checks and fresh values come last, so that they happen once for each solution and for no half of one. */
  private hasEffect({ left, right }: Test): boolean {
    const { program } = this.body.symbols;
    return [left, right].some((term) => calls(program, term, "check") || calls(program, term, "fresh"));
  }

  protected runTest(wanted: (test: Test) => boolean): boolean {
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
        return this.body.lookups.get(element)?.needs.every((each) => this.code.isBound(each)) ? 1 : never;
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
    const { keys } = relationOf(this.body.symbols.program, element.relation);
    if (keys?.every((column) => known.includes(column))) return 1;
    return 2 + 1 / known.length;
  }

  /** The location, and the columns whose terms have a value already. */
  private knownColumns(args: readonly Term[]): number[] {
    const { program } = this.body.symbols;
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

  protected loop(opening: string): void {
    this.code.open(opening);
    this.loops++;
  }

  protected closeLoops(): void {
    for (; this.loops > 0; this.loops--) this.code.close();
  }

  private tuple(element: Tuple): void {
    const known = this.knownColumns(element.args);
    const ids = new Map(known.map((column) => [column, this.code.id(element.args[column] as Term)]));
    const slot = this.probe(element.relation, ids);
    this.admit(element, slot);
    this.matchRow(element, element.args, slot, known);
  }

  private lookup(element: Lookup): void {
    const { code } = this;
    const { lookups } = this.body;
    const { args, results } = lookups.get(element) as SettledLookup;
    const known = this.knownColumns(args).filter((column) => column !== element.column);
    const key = new Map(known.map((column) => [column, code.id(args[column] as Term)]));
    const address = code.value(element.address);
    const [prefix, found] = [code.name("p"), code.name("found")];
    code.line(`let ${found} = false;`);
    this.loop(`for (const ${prefix} of ${this.prefixesContaining(element, address)})`);
    code.line(`if (${found}) break;`);
    const slot = this.probe(element.relation, key.set(element.column, `${prefix}.id`));
    const earlier = new Set(code.tests);
    this.matchRow(element, args, slot, known);
    while (this.runTest((test) => !earlier.has(test)));
    code.line(`${found} = true;`);
    code.tests.push(...results.map(([left, right]) => ({ operator: "==" as const, left, right })));
  }

  protected matchRow(element: BodyElement, args: readonly Term[], slot: string, known: readonly number[]): void {
    this.slots.set(element, slot);
    for (const [column, arg] of args.entries())
      if (!known.includes(column))
        this.code.match(arg, { id: this.code.define("i", this.column(element, slot, column)) });
  }
}
