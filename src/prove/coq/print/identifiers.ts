import type { Meaning } from "../../../core/builtins/builtin.ts";
import { builtins } from "../../../core/builtins/table.ts";
import { libraryNames } from "./library.ts";

const words = (text: string): string[] => text.trim().split(/\s+/);

const keywords = words(`
  _ as at by cofix else end exists exists2 fix for forall fun if IF in is let match mod of return then using where with
  lazymatch multimatch ltac ltac2 struct Prop Set SProp Type Eval Inline
  Axiom CoFixpoint Definition Fixpoint Hypothesis Parameter Theorem Variable`);

/** What generated statements and proofs mention, beside the library's own names. */
const printed = words(`
  Z list nil cons bool true false string String EmptyString option Some None True False proj1 proj2 eq_refl
  string_dec list_eq_dec node key signature_value mac_value node_eq_dec key_eq_dec signature_value_eq_dec
  mac_value_eq_dec Honest the_run the_protocol the_trace Run_of_the_protocol
  any_tuple any_check tuple_location tuple_is_message tuple_may_be_given rule_fires`);

/** Harmless as variables, but hand proofs need them as Coq defines them. */
const standard = words(`
  nat S O I pair fst snd prod sum sig unit tt eq and or not iff ex conj left right inl inr length app rev map In
  Forall Exists NoDup N positive Zpos Zneg Z0 List Nat Bool Ascii f_equal`);

/** In a pattern, Coq would read these as its own constructors: all that the prelude brings into scope. */
const constructors = words(`
  S O I Z0 Zpos Zneg N0 Npos xH xI xO Eq Lt Gt Ascii tt pair left right inl inr inleft inright conj or_introl or_intror
  ex_intro ex_intro2 exist exist2 existT existT2 inhabits is_eq_true le_n le_S bet_emp bet_S exists_le exists_S nth_O
  nth_S ReflectT ReflectF CompEq CompLt CompGt CompEqT CompLtT CompGtT BoolSpecT BoolSpecF Acc_intro Forall_nil
  Forall_cons Forall2_nil Forall2_cons Exists_cons_hd Exists_cons_tl NoDup_nil NoDup_cons Add_head Add_cons FOP_nil
  FOP_cons HdRel_nil HdRel_cons Sorted_nil Sorted_cons SSorted_nil SSorted_cons LSorted_nil LSorted_cons1 LSorted_consn
  perm_nil perm_skip perm_swap perm_trans perm_t_refl perm_t_swap perm_t_trans Zeven_intro Zdiv_rest_proof Abstract
  Computational Morphism mkRmorph mk_art mk_reqe mk_rt mk_seqe mk_srt mkdiv_th mkhypo mkmorph mkpow_th mksign_th`);

function coqTextsOf(meaning: Meaning): readonly string[] {
  switch (meaning.kind) {
    case "term":
      return [meaning.coq];
    case "partial":
      return [meaning.coq, ...meaning.conditions];
    case "test":
      return [meaning.coq, meaning.holds];
    case "uninterpreted":
    case "fresh":
    case "check":
      return [];
  }
}

function namesInMeanings(): string[] {
  const texts = [...builtins.values()].flatMap(({ meaning }) => coqTextsOf(meaning));
  return texts.join(" ").match(/(?<![\w$.])[A-Za-z]\w*(?![\w.])/g) ?? [];
}

export function identifier(name: string): string {
  const plain = name.replace(/[^\w']/gu, (other) => `_u${(other.codePointAt(0) as number).toString(16)}`);
  return /^[A-Za-z_]/.test(plain) ? plain : `x${plain}`;
}

/** Hands out the names of one file. A name that is taken gets its role after it, so that no counter is needed. */
export class Namespace {
  /** Everything that a variable must not hide. */
  readonly declared = new Set([...keywords, ...printed, ...libraryNames(), ...namesInMeanings()]);
  private readonly standard = new Set(standard);

  /** `derived` gives the other names that come with this one. */
  declare(wanted: string, role: string, derived: (name: string) => string[] = () => []): string {
    const isTaken = (each: string): boolean => this.declared.has(each) || this.standard.has(each);
    let name = identifier(wanted);
    for (let suffix = `'${role}`; [name, ...derived(name)].some(isTaken); suffix = "'") name += suffix;
    for (const each of [name, ...derived(name)]) this.declared.add(each);
    return name;
  }
}

/** Names the variables of one statement. */
export class Locals {
  private readonly chosen = new Map<string, string>();
  private readonly taken = new Set<string>();
  private readonly declared: ReadonlySet<string>;

  constructor(namespace: Namespace) {
    this.declared = namespace.declared;
  }

  nameOf(variable: string): string {
    const name = this.chosen.get(variable) ?? this.unused(variable);
    this.chosen.set(variable, name);
    return name;
  }

  /** For a variable that a pattern binds. */
  inPattern(variable: string): string {
    if (constructors.includes(this.nameOf(variable))) this.chosen.set(variable, this.unused(variable));
    return this.nameOf(variable);
  }

  /** Prints a case of a match. Once it is over, a variable that its pattern has hidden has its own name again. */
  inCase<T>(print: () => T): T {
    const before = [...this.chosen];
    const printed = print();
    for (const [variable, name] of before) this.chosen.set(variable, name);
    return printed;
  }

  /** A name for something that is not a variable of the program. */
  unused(wanted: string): string {
    let name = identifier(wanted);
    while (this.declared.has(name) || this.taken.has(name)) name += "'";
    this.taken.add(name);
    return name;
  }
}
