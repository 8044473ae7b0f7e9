// How a sweep's code evaluates terms: on ids alone, with the cells of `FlatIds`.
import type { Symbols } from "../compile/symbols.ts";
import { type Notation, TermWriter } from "../compile/terms.ts";
import { HEAD, TAIL } from "./flat-ids.ts";

export const onIds: Notation = {
  literal: (position) => `id${position}`,
  nil: "ids.nil",
  cons: "ids.cons",
  head: (cell) => `ids.parts[${cell} + ${HEAD}]`,
  tail: (cell) => `ids.parts[${cell} + ${TAIL}]`,
  hasNoData: (variant) => `(${variant} & 3) === 0`,
  plain: (operand) => `ids.value(${operand})`,
  compare: "ids.compare",
  areIds: true,
};

/** Neighbouring rows mostly have the same values, so each call is made again only when its arguments change. */
export class RememberingWriter extends TermWriter {
  readonly memories: string[] = [];

  constructor(symbols: Symbols) {
    super(symbols, "continue", onIds);
  }

  override apply(callee: string, args: readonly string[]): string {
    if (args.length === 0) return super.apply(callee, args);
    const [result, ...last] = [this.name("m"), ...args.map(() => this.name("m"))];
    this.memories.push(result, ...last);
    const changed = args.map((arg, at) => `${arg} !== ${last[at]}`).join(" || ");
    this.line(`if (${changed}) ${result} = ${callee}(${args.map((arg, at) => `${last[at]} = ${arg}`).join(", ")});`);
    return this.define("v", result);
  }
}
