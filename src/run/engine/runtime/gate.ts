import type { GatePlan, RulePlan } from "./blueprint.ts";
import { type Context, copySolution, type Sink, type Solution } from "./head.ts";
import type { Keep } from "./ids.ts";
import { COLUMNS } from "./rows.ts";
import type { Table } from "./table.ts";

/** The solutions that ask a rule's negations the same thing. */
interface Question {
  readonly node: number;
  readonly shared: Int32Array;
  readonly waiting: Map<string, Solution>;
  readonly passed: Map<string, Solution>;
  stale: boolean;
}

/**
 * Keeps a maintained rule's `not`. It takes the solutions of the rest of the body, and passes on those for which the
 * negated rows are missing. It looks only when the strata below are complete, so that no result comes and goes at once.
 */
export class Gate implements Sink {
  /** The values for `isClear` to read. */
  readonly asked: Int32Array;
  /** Set once the joins are linked. */
  isClear: (node: number) => unknown = () => false;
  private readonly context: Context;
  private readonly rank: number;
  private readonly next: Sink;
  private readonly questions = new Map<string, Question>();
  /** For each watched table: the questions that a row with these columns could answer otherwise. */
  private readonly watchers: {
    readonly columns: GatePlan["watched"][number]["columns"];
    readonly byKey: Map<string, Set<Question>>;
  }[];

  constructor(context: Context, { stratum }: RulePlan, { width, watched }: GatePlan, next: Sink) {
    this.asked = new Int32Array(width);
    this.context = context;
    this.rank = 2 * stratum - 1;
    this.next = next;
    this.watchers = watched.map(({ table: position, columns }) => {
      const table = context.tables[position] as Table;
      const byKey = new Map<string, Set<Question>>();
      if (!table.plan.static)
        table.dependents.push((node, slot) => {
          const key = `${node} ${columns.map(({ column }) => table.get(slot, COLUMNS + column))}`;
          for (const question of byKey.get(key) ?? []) this.reconsider(question);
        });
      return { columns, byKey };
    });
  }

  put(solution: Solution, sign: number): void {
    this.context.world.step();
    const question = this.questionOf(solution);
    const key = solution.times.join();
    const passed = question.passed.get(key);
    if (sign > 0) question.waiting.set(key, copySolution(solution));
    else if (passed === undefined) question.waiting.delete(key);
    else {
      question.passed.delete(key);
      this.next.put(passed, -1);
    }
    if (sign > 0 || question.waiting.size + question.passed.size === 0) this.reconsider(question);
  }

  holdings(keep: Keep): void {
    for (const { shared, waiting, passed } of this.questions.values()) {
      keep(shared);
      for (const { row } of [...waiting.values(), ...passed.values()]) keep(row);
    }
    this.next.holdings?.(keep);
  }

  private questionOf({ node, shared }: Solution): Question {
    const name = `${node} ${shared}`;
    const known = this.questions.get(name);
    if (known !== undefined) return known;
    const question: Question = { node, shared: shared.slice(), waiting: new Map(), passed: new Map(), stale: false };
    this.questions.set(name, question);
    for (const [byKey, key] of this.placesOf(question))
      byKey.set(key, (byKey.get(key) ?? new Set<Question>()).add(question));
    return question;
  }

  private placesOf({ node, shared }: Question): [Map<string, Set<Question>>, string][] {
    return this.watchers.map(({ columns, byKey }) => [byKey, `${node} ${columns.map((each) => shared[each.shared])}`]);
  }

  private reconsider(question: Question): void {
    if (question.stale) return;
    question.stale = true;
    this.context.defer(this.rank, () => {
      question.stale = false;
      this.answer(question);
    });
  }

  private answer(question: Question): void {
    const { node, shared, waiting, passed } = question;
    if (waiting.size + passed.size === 0) {
      this.questions.delete(`${node} ${shared}`);
      for (const [byKey, key] of this.placesOf(question))
        if (byKey.get(key)?.delete(question) && byKey.get(key)?.size === 0) byKey.delete(key);
      return;
    }
    this.asked.set(shared);
    const [from, to, sign] = this.isClear(node) ? [waiting, passed, 1] : [passed, waiting, -1];
    for (const [key, solution] of from) {
      to.set(key, solution);
      this.next.put(solution, sign);
    }
    from.clear();
  }
}
