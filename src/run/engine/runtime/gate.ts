import type { GatePlan, RulePlan } from "./blueprint.ts";
import type { Context, Sink, Solution } from "./head.ts";
import type { Keep } from "./ids.ts";
import { Queue } from "./queue.ts";
import { COLUMNS, FLAGS, FOUNDED, HEIGHT, type Index, Rows, SUPPORTS } from "./rows.ts";
import type { Table } from "./table.ts";

// A question is a row of the values that solutions ask the negations about, and the node. It heads two rings of them.
const IS_STALE = FLAGS;
const WAITING = SUPPORTS;
const PASSED = FOUNDED;

// A solution is a row of the head's columns, its times and its question's slot.
/** Which of the two rings it is in. */
const RING = FLAGS;
const NEXT = SUPPORTS;
const PREVIOUS = FOUNDED;

const noChecks: readonly number[] = [];

/**
 * Keeps a maintained rule's `not`. It takes the solutions of the rest of the body, and passes on those for which the
 * negated rows are missing. It looks only when the strata below are complete, so that no result comes and goes at once.
 */
export class Gate implements Sink {
  /** The values for `isClear` to read, and then the node. */
  readonly asked: Int32Array;
  /** Set once the joins are linked. */
  isClear: (node: number) => unknown = () => false;
  private readonly context: Context;
  private readonly rank: number;
  private readonly next: Sink;
  /** It has an index for each watched table, of the questions that a row of that table could answer otherwise. */
  private readonly questions: Rows;
  private readonly solutions: Rows;
  private readonly checks = new Map<number, readonly number[]>();
  private readonly stale = new Queue();
  private readonly key: Int32Array;
  private readonly given: Solution & { checks: readonly number[] };

  constructor(context: Context, { stratum, head, sources }: RulePlan, { width, watched }: GatePlan, next: Sink) {
    const { arity } = context.tables[head] as Table;
    const changing = watched.filter(({ table }) => !context.tables[table]?.plan.static);
    this.asked = new Int32Array(width + 1);
    this.context = context;
    this.rank = 2 * stratum - 1;
    this.next = next;
    this.questions = new Rows(
      width + 1,
      changing.map(({ columns }) => [...columns.map(({ shared }) => shared), width]),
    );
    this.key = new Int32Array(arity + sources.length + 1);
    this.solutions = new Rows(this.key.length, []);
    const [row, times] = [new Int32Array(arity), new Int32Array(sources.length)];
    this.given = { node: 0, height: 0, row, times, shared: new Int32Array(0), checks: noChecks };
    for (const [at, each] of changing.entries()) this.watch(each, this.questions.indexes[at] as Index);
  }

  put(solution: Solution, sign: number): void {
    this.context.world.step();
    const { key, solutions } = this;
    const { row, times, checks } = solution;
    const question = this.questionOf(solution);
    for (let at = 0; at < row.length; at++) key[at] = row[at] as number;
    for (let at = 0; at < times.length; at++) key[row.length + at] = times[at] as number;
    key[key.length - 1] = question;
    if (sign > 0) {
      const slot = solutions.add(key);
      solutions.data[slot + HEIGHT] = solution.height;
      if (checks.length > 0) this.checks.set(slot, checks.slice());
      this.enter(question, WAITING, slot);
    } else this.withdraw(question, solutions.find(key));
    if (sign > 0 || this.isIdle(question)) this.reconsider(question);
  }

  holdings(keep: Keep): void {
    for (const holder of [this.questions, this.solutions, this.next]) holder.holdings?.(keep);
  }

  private watch({ table: position, columns }: GatePlan["watched"][number], index: Index): void {
    const table = this.context.tables[position] as Table;
    const { questions } = this;
    const wanted = new Int32Array(questions.arity);
    table.dependents.push((node, slot) => {
      for (const { column, shared } of columns) wanted[shared] = table.get(slot, COLUMNS + column);
      wanted[wanted.length - 1] = node;
      for (let question = index.first(wanted, 0); question !== 0; question = questions.get(question, index.next))
        if (index.agrees(questions.data, question, wanted, 0)) this.reconsider(question);
    });
  }

  private questionOf({ node, shared }: Solution): number {
    const { questions, asked } = this;
    for (let at = 0; at < shared.length; at++) asked[at] = shared[at] as number;
    asked[shared.length] = node;
    const known = questions.find(asked);
    if (known !== 0) return known;
    const question = questions.add(asked);
    for (const index of questions.indexes) index.link(questions.data, question);
    return question;
  }

  private isIdle(question: number): boolean {
    return this.questions.get(question, WAITING) === 0 && this.questions.get(question, PASSED) === 0;
  }

  private withdraw(question: number, slot: number): void {
    if (slot === 0) return;
    if (this.solutions.get(slot, RING) === PASSED) this.give(question, slot, -1);
    this.leave(question, slot);
    this.solutions.remove(slot);
    this.checks.delete(slot);
  }

  private reconsider(question: number): void {
    const { questions, stale } = this;
    if (questions.get(question, IS_STALE) === 1) return;
    questions.data[question + IS_STALE] = 1;
    stale.put(question);
    this.context.defer(this.rank, this.answerNext);
  }

  private readonly answerNext = (): void => {
    const { questions, asked } = this;
    const question = this.stale.take();
    questions.data[question + IS_STALE] = 0;
    if (this.isIdle(question)) {
      for (const index of questions.indexes) index.unlink(questions.data, question);
      questions.remove(question);
      return;
    }
    for (let at = 0; at < asked.length; at++) asked[at] = questions.get(question, COLUMNS + at);
    const isClear = this.isClear(asked[asked.length - 1] as number);
    const from = isClear ? WAITING : PASSED;
    for (let slot = questions.get(question, from); slot !== 0; slot = questions.get(question, from)) {
      this.leave(question, slot);
      this.enter(question, isClear ? PASSED : WAITING, slot);
      this.give(question, slot, isClear ? 1 : -1);
    }
  };

  private give(question: number, slot: number, sign: number): void {
    const { given, questions, checks } = this;
    const { row, times } = given;
    const { data } = this.solutions;
    given.node = questions.get(question, COLUMNS + questions.arity - 1);
    given.height = data[slot + HEIGHT] as number;
    for (let at = 0; at < row.length; at++) row[at] = data[slot + COLUMNS + at] as number;
    for (let at = 0; at < times.length; at++) times[at] = data[slot + COLUMNS + row.length + at] as number;
    given.checks = (checks.size > 0 && checks.get(slot)) || noChecks;
    this.next.put(given, sign);
  }

  /** Puts the solution last in one of the question's rings. */
  private enter(question: number, ring: number, slot: number): void {
    const { data } = this.solutions;
    const first = this.questions.get(question, ring) || slot;
    const last = first === slot ? slot : (data[first + PREVIOUS] as number);
    this.questions.data[question + ring] = first;
    data[slot + RING] = ring;
    data[slot + NEXT] = first;
    data[slot + PREVIOUS] = last;
    data[last + NEXT] = slot;
    data[first + PREVIOUS] = slot;
  }

  private leave(question: number, slot: number): void {
    const { data } = this.solutions;
    const start = question + (data[slot + RING] as number);
    const [next, previous] = [data[slot + NEXT] as number, data[slot + PREVIOUS] as number];
    data[previous + NEXT] = next;
    data[next + PREVIOUS] = previous;
    if (this.questions.data[start] === slot) this.questions.data[start] = next === slot ? 0 : next;
  }
}
