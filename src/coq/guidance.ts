// What a generated file tells `sandlog` about its program. Every name here is a Coq name.

export interface Definitions {
  /** Each is defined as `ever (EVENT ...) t`, where the time `t` is its last argument. */
  readonly atoms: readonly string[];
  /** Definitions to see through: `define`s, and `send_p`. */
  readonly abbreviations: readonly string[];
  readonly inductives: readonly {
    readonly name: string;
    readonly arity: number;
    readonly constructors: readonly string[];
  }[];
}

/** Stands once, after the program's definitions. */
export function tellDefinitions(definitions: Definitions): string {
  return tellInvariants(definitions.abbreviations);
}

/** Stands after a stage's invariants are defined, and before its lemmas. */
export function tellInvariants(invariants: readonly string[]): string {
  return invariants.length === 0 ? "" : `#[local] Hint Unfold ${invariants.join(" ")} : sandlog.`;
}

export interface Fact {
  readonly name: string;
  readonly kind: "assumption" | "honest" | "lemma";
}

/** Stands after `added` are stated. `earlier` are the facts that were told before. */
export function tellFacts(added: readonly Fact[], _earlier: readonly Fact[]): string {
  return added.length === 0 ? "" : `#[local] Hint Resolve ${added.map(({ name }) => name).join(" ")} : sandlog.`;
}
