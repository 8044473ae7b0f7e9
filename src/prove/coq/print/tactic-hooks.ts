// Fills the hooks of coq/Tactic/Laws.v, by which a generated file tells `sandlog` about its program. Every name here
// is a Coq name.

export interface Definitions {
  /** Each is defined as `ever (EVENT ...) t`, where the time `t` is its last argument. */
  readonly atoms: readonly string[];
  /** Definitions to see through: `define`s, and `send_p`. */
  readonly abbreviations: readonly string[];
  /** Functions whose bodies replace their calls. */
  readonly functions: readonly string[];
  readonly inductives: readonly {
    readonly name: string;
    readonly arity: number;
    readonly constructors: readonly string[];
  }[];
}

/** Stands once, after the program's definitions. */
export function tellDefinitions(definitions: Definitions): string {
  const cases = definitions.inductives.map(({ name }) => `@${name} => idtac`).join(" | ");
  const inductives = cases && `Ltac sandlog_is_inductive sandlog_head ::= lazymatch sandlog_head with ${cases} end.`;
  const functions = definitions.functions.join(" ");
  const opening = functions && `Ltac sandlog_open_functions ::= cbv beta delta [${functions}].`;
  return lines([tellInvariants(definitions.abbreviations), inductives, opening]);
}

/**
 * Stands after a stage's invariants are defined, and before its lemmas. The hint is for `autounfold with sandlog` in
 * hand proofs: the tactic opens definitions as it meets them.
 */
export function tellInvariants(invariants: readonly string[]): string {
  return invariants.length === 0 ? "" : `#[local] Hint Unfold ${invariants.join(" ")} : sandlog.`;
}

export interface Fact {
  readonly name: string;
  readonly kind: "assumption" | "honest" | "lemma";
}

/** Stands after `added` are stated. `earlier` are the facts that were told before. */
export function tellFacts(added: readonly Fact[], earlier: readonly Fact[]): string {
  return lines([
    extendList("honest", ({ kind }) => kind === "honest", added, earlier),
    extendList("claim", ({ kind }) => kind !== "honest", added, earlier),
  ]);
}

/** Each part of a list is a tactic that calls the part before it, so that the file stays linear in the program. */
function extendList(
  list: string,
  belongs: (fact: Fact) => boolean,
  added: readonly Fact[],
  earlier: readonly Fact[],
): string {
  const partEndingAt = (fact: Fact) => `sandlog_up_to_${fact.name} sandlog_use`;
  const facts = added.filter(belongs);
  const last = facts.at(-1);
  if (last === undefined) return "";
  const previous = earlier.findLast(belongs);
  const calls = [...(previous ? [partEndingAt(previous)] : []), ...facts.map(({ name }) => `sandlog_use (@${name})`)];
  return lines([
    `Ltac ${partEndingAt(last)} :=\n  ${calls.join(";\n  ")}.`,
    `Ltac sandlog_each_${list} sandlog_use ::= ${partEndingAt(last)}.`,
  ]);
}

function lines(texts: readonly string[]): string {
  return texts.filter((text) => text !== "").join("\n");
}
