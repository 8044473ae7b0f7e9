/** Far above real programs. Within them, no later phase overflows its stack or takes exponential time. */
export const limits = {
  programBytes: 16 << 20,
  nameLength: 200,
  digits: 1000,
  /** Open brackets at one point. */
  brackets: 100,
  /** Of a term or formula, with all that it names written out. Each operator or list item is a level. */
  depth: 500,
  /** Symbols in one clause, with all that it names written out. */
  clauseSize: 50_000,
  typeSize: 500,
  /** Columns, parameters, items of a tuple, and variables of a quantifier. */
  width: 100,
  bodyElements: 200,
  /** The rules that the `or`s of one rule make. */
  alternatives: 64,
  /** A run stops after this many. */
  errors: 25,
} as const;
