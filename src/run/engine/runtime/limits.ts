/** Thrown from the middle of a step, after which the tables can be read but not advanced. */
export class LimitReached extends Error {
  override readonly name = "LimitReached";
  readonly limit: "steps" | "memory";

  constructor(limit: "steps" | "memory") {
    super(`the limit on ${limit} was reached`);
    this.limit = limit;
  }
}
