// The comparisons that confine an integer variable, and an index that finds the events within them.
import type { Comparison, Term, Variable } from "../../../core/term.ts";
import type { Integer } from "../../../core/value.ts";
import type { Index, Table } from "../table.ts";
import { type Goal, isolate } from "./goal.ts";
import type { Bound } from "./search.ts";
import { compileTerm, isGround } from "./terms.ts";
import type { Scope } from "./world.ts";

interface Confinement {
  readonly goal: Goal;
  readonly operator: Comparison;
  readonly term: Term;
}

export interface Limits {
  readonly lower: readonly Bound[];
  readonly upper: readonly Bound[];
}

export function boundsOn(
  variable: Variable,
  { goals, bound }: { goals: readonly Goal[]; bound: ReadonlySet<string> },
): Confinement[] {
  return goals.flatMap((goal) => {
    const solved = isolate(goal, variable);
    return solved && solved.operator !== "!=" && isGround(solved.term, bound) ? [{ goal, ...solved }] : [];
  });
}

export function limitsOf(bounds: readonly Confinement[], scope: Scope): Limits {
  const side = (strict: string, offset: number): Bound[] =>
    bounds
      .filter(({ operator }) => operator.startsWith(strict) || operator === "==")
      .map(({ operator, term }) => ({ value: compileTerm(term, scope), offset: operator === strict ? offset : 0 }));
  return { lower: side(">", 1), upper: side("<", -1) };
}

/** One chain of an index, in order of an integer column. */
export class SortedChain {
  private readonly table: Table;
  private readonly column: number;
  private readonly entries: number[] = [];
  /** A binary tree over `entries`, with the earliest time below each node. */
  private readonly earliest: Float64Array;
  private readonly leaves: number;

  constructor(table: Table, { next }: Index, first: number, column: number) {
    this.table = table;
    this.column = column;
    for (let entry = first; entry !== -1; entry = next[entry] as number) this.entries.push(entry);
    this.entries.sort((a, b) => Number(this.value(a) > this.value(b)) - Number(this.value(a) < this.value(b)));
    this.leaves = 2 ** Math.ceil(Math.log2(this.entries.length + 1));
    const earliest = new Float64Array(2 * this.leaves).fill(Infinity);
    for (const [at, entry] of this.entries.entries()) earliest[this.leaves + at] = table.time(entry);
    for (let node = this.leaves - 1; node > 0; node--)
      earliest[node] = Math.min(earliest[2 * node] as number, earliest[2 * node + 1] as number);
    this.earliest = earliest;
  }

  /** The entries from `low` to `high` that have happened by `latest`. Each takes logarithmic time. */
  *within(low: Integer, high: Integer, latest: Integer): Generator<number> {
    const { entries, earliest, leaves } = this;
    const waiting = [1];
    for (let node = waiting.pop(); node !== undefined; node = waiting.pop()) {
      if (earliest[node] === Infinity || (earliest[node] as number) > latest) continue;
      const width = leaves >> (31 - Math.clz32(node));
      const first = node * width - leaves;
      const last = Math.min(first + width, entries.length) - 1;
      if (this.value(entries[last] as number) < low || this.value(entries[first] as number) > high) continue;
      if (width === 1) yield entries[first] as number;
      // The earlier half first: an event that has surely happened settles the question.
      else if ((earliest[2 * node] as number) <= (earliest[2 * node + 1] as number))
        waiting.push(2 * node + 1, 2 * node);
      else waiting.push(2 * node, 2 * node + 1);
    }
  }

  private value(entry: number): Integer {
    return this.table.value(entry, this.column) as Integer;
  }
}
