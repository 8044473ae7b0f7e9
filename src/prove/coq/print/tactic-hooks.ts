// Fills the hooks of coq/Tactic/Laws.v, by which a generated file tells `sandlog` about its program. Every name here
// is a Coq name.

export interface Definitions {
  /** Each is defined as `ever (EVENT ...) t`, where the time `t` is its last argument. */
  readonly atoms: readonly string[];
  /** Predicates with no time, never to be unfolded: static inputs, and rows at rest. */
  readonly rows?: readonly string[];
  /** Definitions to see through: `define`s, and `send_p`. */
  readonly abbreviations: readonly string[];
  /** Functions whose bodies replace their calls. */
  readonly functions: readonly string[];
  /** `Fixpoint`s, which unfold only on a constructor. */
  readonly recursive?: readonly string[];
  readonly inductives: readonly { readonly name: string }[];
}

/** Stands once, after the program's definitions. */
export function tellDefinitions({
  rows = [],
  abbreviations,
  functions,
  recursive = [],
  inductives,
}: Definitions): string {
  const predicates = inductives.map(({ name }) => name);
  return lines([
    tellInvariants(abbreviations),
    tellMembers("sandlog_is_inductive", predicates),
    tellMembers("sandlog_is_row", rows),
    tellMembers("sandlog_is_recursive", recursive),
    functions.length === 0 ? "" : `Ltac sandlog_open_functions ::= cbv beta iota delta [${functions.join(" ")}].`,
    recursive.length === 0 ? "" : `Ltac sandlog_compute ::= cbn beta iota delta [${recursive.join(" ")}].`,
  ]);
}

/** Makes `hook` succeed on `names` alone. */
function tellMembers(hook: string, names: readonly string[]): string {
  const cases = names.map((name) => `@${name} => idtac`).join(" | ");
  return cases && `Ltac ${hook} sandlog_head ::= lazymatch sandlog_head with ${cases} end.`;
}

export interface Hints {
  /** How many of the statement's leading variables come before the one to do induction on. */
  readonly induction?: number;
  /** The only assumptions and lemmas that may be used. */
  readonly using?: readonly string[];
}

/** Stands before the lemma that the hints are for, and `forgetHints` after it. */
export function tellHints({ induction, using }: Hints): string {
  return lines([
    induction === undefined ? "" : `Ltac sandlog_induction_hint ::= constr:(Some ${induction}%nat).`,
    using === undefined ? "" : tellMembers("sandlog_may_use", using) || "Ltac sandlog_may_use sandlog_head ::= fail.",
  ]);
}

export function forgetHints({ induction, using }: Hints): string {
  return lines([
    induction === undefined ? "" : "Ltac sandlog_induction_hint ::= constr:(@None nat).",
    using === undefined ? "" : "Ltac sandlog_may_use sandlog_head ::= idtac.",
  ]);
}

/**
 * Stands after a stage's invariants are defined, and before its lemmas. The hint is for `autounfold with sandlog` in
 * hand proofs: the tactic opens definitions as it meets them.
 */
export function tellInvariants(invariants: readonly string[]): string {
  return invariants.length === 0 ? "" : `#[local] Hint Unfold ${invariants.join(" ")} : sandlog.`;
}

/** The list of the tactic that takes each kind of fact. coq/Tactic/Laws.v says how each list is used. */
const listOf = {
  assumption: "claim",
  lemma: "claim",
  honest: "honest",
  support: "support",
  closure: "closure",
  decision: "decision",
} as const;

export interface Fact {
  readonly name: string;
  readonly kind: keyof typeof listOf;
}

/** Stands after `added` are stated. `earlier` are the facts that were told before. */
export function tellFacts(added: readonly Fact[], earlier: readonly Fact[]): string {
  const lists = new Set(added.map(({ kind }) => listOf[kind]));
  return lines([...lists].map((list) => extendList(list, ({ kind }) => listOf[kind] === list, added, earlier)));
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
