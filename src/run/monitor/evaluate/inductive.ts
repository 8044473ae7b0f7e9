// Inductive predicates as least fixed points. Each call starts out false, and is evaluated again whenever a call that
// it made becomes truer. A work list does this without recursion, so cycles and long chains need no special care.

import { type Memo, Memos } from "./memos.ts";
import { isExact, keyOf, MAYBE, NO, Range, type Truth, UNKNOWN, type Vague, YES } from "./truth.ts";
import type { World } from "./world.ts";

/** A predicate with some arguments given. Without `outputs` it is a test. */
export interface Mode {
  readonly name: string;
  /** Distinct among the modes of a program. */
  readonly number: number;
  /** The given arguments other than the time. Lists come last, where the many values cost the fewest maps. */
  readonly keys: readonly number[];
  readonly time: number | undefined;
  readonly outputs: readonly number[];
  /** Tries each case once. It reports the values of `outputs` to `Solver.answer`. */
  evaluate(world: World, args: readonly Vague[]): Truth;
}

export interface Answer {
  readonly values: readonly Vague[];
  truth: Truth;
}

interface Call {
  readonly mode: Mode;
  readonly memo: Memo<Call>;
  readonly args: readonly Vague[];
  readonly from: number;
  readonly to: number;
  truth: Truth;
  answers: Map<string, Answer> | undefined;
  callers: Set<Call> | undefined;
  queued: boolean;
}

/** Solves one predicate on one trace. */
export class Solver {
  private readonly world: World;
  private readonly memos: Memos<Call>[] = [];
  private queue: Call[] = [];
  private started: Call[] = [];
  private current: Call | undefined = undefined;
  private fuel = 0;

  constructor(world: World) {
    this.world = world;
  }

  get isSolving(): boolean {
    return this.current !== undefined;
  }

  test(mode: Mode, args: readonly Vague[]): Truth {
    const memo = this.memoOf(mode, args);
    const time = mode.time === undefined ? 0 : args[mode.time];
    const from = time instanceof Range ? time.low : typeof time === "number" ? time : 0;
    const to = time instanceof Range ? time.high : from;
    if (memo.trueFrom <= from && to <= memo.trueTo) return YES;
    if (memo.falseFrom <= from && to <= memo.falseTo) return NO;
    return this.consult(mode, memo, args, from, to).truth;
  }

  answers(mode: Mode, args: readonly Vague[]): Answer[] {
    const time = mode.time === undefined ? 0 : args[mode.time];
    const from = time instanceof Range ? time.low : typeof time === "number" ? time : 0;
    const call = this.consult(mode, this.memoOf(mode, args), args, from, time instanceof Range ? time.high : from);
    this.fuel -= call.answers?.size ?? 0;
    return [...(call.answers?.values() ?? [])];
  }

  /** Adds an answer to the call that is being evaluated. */
  answer(values: readonly Vague[], truth: Truth): void {
    const call = this.current as Call;
    const exact = values.map((value) => (isExact(value) ? value : UNKNOWN));
    const answer = { values: exact, truth: exact.includes(UNKNOWN) ? MAYBE : truth };
    const key = keyOf(exact);
    this.fuel--;
    call.answers ??= new Map();
    if ((call.answers.get(key)?.truth ?? NO) >= answer.truth) return;
    call.answers.set(key, answer);
    this.wakeCallers(call);
  }

  private memoOf(mode: Mode, args: readonly Vague[]): Memo<Call> {
    this.memos[mode.number] ??= new Memos(mode.keys, mode.time);
    return (this.memos[mode.number] as Memos<Call>).of(args);
  }

  /** From inside a case, the call as far as it is known. From outside, the call once it is solved. */
  private consult(mode: Mode, memo: Memo<Call>, given: readonly Vague[], from: number, to: number): Call {
    let call = memo.call?.from === from && memo.call.to === to ? memo.call : memo.others?.get(`${from} ${to}`);
    const isNew = call === undefined;
    if (call === undefined) {
      // The call forgets how its ranges are related to each other.
      const args = given.map((arg) => (arg instanceof Range ? new Range(arg.low, arg.high) : arg));
      call = { mode, memo, args, from, to, truth: NO, answers: undefined, callers: undefined, queued: true };
      if (memo.call === undefined) memo.call = call;
      else memo.others = (memo.others ?? new Map<string, Call>()).set(`${from} ${to}`, call);
      this.started.push(call);
      this.queue.push(call);
    }
    if (this.current !== undefined) call.callers = (call.callers ?? new Set<Call>()).add(this.current);
    else if (isNew) this.solve(call);
    return call;
  }

  private wakeCallers({ callers }: Call): void {
    for (const caller of callers ?? []) {
      if (!caller.queued) this.queue.push(caller);
      caller.queued = true;
    }
  }

  private solve(root: Call): void {
    const { world, queue } = this;
    const allowance = world.allowance();
    this.fuel = allowance;
    let at = 0;
    for (; at < queue.length && root.truth !== YES && this.fuel-- > 0; at++) {
      const call = queue[at] as Call;
      call.queued = false;
      if (call.truth === YES) continue;
      this.current = call;
      const truth = call.mode.evaluate(world, call.args);
      if (truth <= call.truth) continue;
      call.truth = truth;
      this.wakeCallers(call);
    }
    world.unfolded(allowance - this.fuel);
    const complete = at === queue.length;
    if (!complete && root.truth !== YES) {
      world.exhaustions++;
      world.doubt = `unfolding ${root.mode.name} did not end`;
      root.truth = MAYBE;
      this.current = root;
      this.answer(
        root.mode.outputs.map(() => UNKNOWN),
        MAYBE,
      );
    }
    for (const call of this.started) settle(call, complete);
    this.current = undefined;
    this.queue = [];
    this.started = [];
  }
}

/** What is true stays so. What is false is known to be so only once nothing is left to evaluate. */
function settle(call: Call, complete: boolean): void {
  const { memo, from, to, truth } = call;
  call.callers = undefined;
  if (call.mode.outputs.length > 0) {
    if (complete) return;
  } else if (truth === YES) {
    memo.trueFrom = from;
    memo.trueTo = to;
  } else if (truth === NO && complete) {
    memo.falseFrom = from;
    memo.falseTo = to;
  }
  if (memo.call === call) memo.call = undefined;
  else memo.others?.delete(`${from} ${to}`);
}
