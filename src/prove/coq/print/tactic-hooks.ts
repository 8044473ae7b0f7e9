// Fills the hooks of coq/Tactic/Laws.v, by which a generated file tells `sandlog` about its program. Every name here
// is a Coq name.

export interface Definitions {
  /** The first premise of every fact about a state at rest. */
  readonly guard: string | undefined;
  readonly variants: readonly string[];
  /** Predicates with no time, never to be unfolded: static inputs, and rows at rest. */
  readonly rows: readonly string[];
  /** Definitions to see through: `define`s, and `send_p`. */
  readonly abbreviations: readonly string[];
  /** Functions whose bodies replace their calls. */
  readonly functions: readonly string[];
  /** `Fixpoint`s, which unfold only on a constructor. */
  readonly recursive: readonly string[];
  readonly inductives: readonly string[];
}

/** Stands once, after the program's definitions. */
export function tellDefinitions({
  guard,
  rows,
  abbreviations,
  functions,
  recursive,
  inductives,
  variants,
}: Definitions): string {
  return lines([
    tellInvariants(abbreviations),
    tellMembers("sandlog_is_inductive", inductives),
    tellMembers("sandlog_is_variant", variants),
    tellMembers("sandlog_is_guard", guard === undefined ? [] : [guard]),
    tellMembers("sandlog_is_row", rows),
    tellFunctions(functions, recursive),
  ]);
}

function tellFunctions(functions: readonly string[], recursive: readonly string[]): string {
  const opening = functions.length === 0 ? [] : [`cbv beta iota delta [${functions.join(" ")}]`];
  if (recursive.length === 0) return lines(opening.map((tactic) => `Ltac sandlog_open_functions ::= ${tactic}.`));
  const computing = [...opening, `cbn beta iota zeta delta [List.app ${recursive.join(" ")}]`];
  const cases = recursive.map((name) => `context [@${name}] => idtac`).join(" | ");
  return lines([
    `Ltac sandlog_open_functions ::= repeat progress (${computing.join("; ")}).`,
    `Ltac sandlog_has_recursion sandlog_term ::= lazymatch sandlog_term with ${cases} end.`,
  ]);
}

/** Makes `hook` succeed on `names` alone. */
function tellMembers(hook: string, names: readonly string[]): string {
  const cases = names.map((name) => `@${name} => idtac`).join(" | ");
  return cases && `Ltac ${hook} sandlog_head ::= lazymatch sandlog_head with ${cases} end.`;
}

export interface Hints {
  /** The positions, among the statement's leading variables, of those to try induction on. */
  readonly inductions: readonly number[];
  /** Whether induction comes before the search. */
  readonly isInductionAsked: boolean;
  /** The only assumptions and lemmas that may be used. */
  readonly using?: readonly string[] | undefined;
}

/** Stands before the lemma that the hints are for, and `forgetHints` after it. */
export function tellHints({ inductions, isInductionAsked, using }: Hints): string {
  return lines([
    inductions.length === 0
      ? ""
      : `Ltac sandlog_inductions ::= constr:((${isInductionAsked}, [${inductions.join("; ")}]%nat)).`,
    using === undefined ? "" : tellMembers("sandlog_may_use", using) || "Ltac sandlog_may_use sandlog_head ::= fail.",
  ]);
}

export function forgetHints({ inductions, using }: Hints): string {
  return lines([
    inductions.length === 0 ? "" : "Ltac sandlog_inductions ::= constr:((false, @nil nat)).",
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
  row: "row",
  past: "row",
  support: "support",
  closure: "closure",
  unique: "unique",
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
