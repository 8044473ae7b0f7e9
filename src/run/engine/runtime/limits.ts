/** Thrown from the middle of a step, after which the tables can be read but not advanced. */
export class LimitReached extends Error {
  override readonly name = "LimitReached";
  readonly limit: "steps" | "memory";

  /** Set when one value is to blame, and says how. */
  readonly value: string | undefined;

  constructor(limit: "steps" | "memory", value?: string) {
    super(`the limit on ${limit} was reached`);
    this.limit = limit;
    this.value = value;
  }
}

/** A value that doubles at each step would fill the heap between two checks of it. */
export interface ValueLimits {
  readonly listLength: number;
  /** Of lists within lists, which whatever prints or compares a value must follow on the stack. */
  readonly depth: number;
  readonly integerBits: number;
}

export const defaultValueLimits: ValueLimits = { listLength: 1 << 22, depth: 500, integerBits: 1 << 22 };
