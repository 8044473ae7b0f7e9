/** The work that is left. Steps make a search repeatable; the clock only stops one that a slow machine drags out. */
export class Budget {
  spent = 0;
  readonly steps: number;
  /** As `Date.now` gives it, which all threads share. */
  readonly deadline: number;

  constructor(steps: number, deadline: number = Number.POSITIVE_INFINITY) {
    this.steps = steps;
    this.deadline = deadline;
  }

  spend(steps: number): void {
    this.spent += steps;
  }

  get isSpent(): boolean {
    return this.spent >= this.steps || Date.now() >= this.deadline;
  }
}

export function deadlineIn(seconds: number | undefined): number {
  return Date.now() + 1000 * (seconds ?? Number.POSITIVE_INFINITY);
}
