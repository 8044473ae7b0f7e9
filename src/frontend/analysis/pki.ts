// `pki publicKeys, privateKeys.`: its two relations, the rule for private keys, and the assumption that it stands for.
import { claimedFormulas, formulasReached } from "../../core/claims.ts";
import { builtinCallsIn } from "../../core/effects.ts";
import {
  type Formula,
  formulasIn,
  freeVariablesOf,
  joined,
  quantified,
  quantifiedBy,
  substituteInFormula,
} from "../../core/formula.ts";
import { firingOf, namesOfRule } from "../../core/origins.ts";
import type { Program, Rule, Statement } from "../../core/program.ts";
import { bindings, matchedRow, readsOf, termsOfElement, termsOfRule } from "../../core/rule.ts";
import {
  type Call,
  freshVariable,
  patternVariables,
  subterms,
  type Term,
  termsIn,
  type Variable,
  variablesOf,
} from "../../core/term.ts";
import { type Type, typeKey } from "../../core/type.ts";
import type { Span } from "../../source/position.ts";
import type { Name, PkiClause, RelationClause } from "../syntax/tree.ts";
import { claimName } from "./context.ts";
import type { Reporter } from "./reporter.ts";

export function pkiDeclarations({ publicKeys, privateKeys, span }: PkiClause): RelationClause[] {
  const declare = (name: Name, ...types: string[]): RelationClause => ({
    kind: "relation",
    name,
    role: "input",
    static: true,
    columns: types.map((type) => ({ type: { kind: "named", name: type, span: name.span } })),
    storage: { kind: "hard" },
    span,
  });
  return [declare(publicKeys, "node", "node", "key"), declare(privateKeys, "node", "key")];
}

export function withPki(program: Program, clause: PkiClause, reporter: Reporter): Program {
  const [publicKeys, privateKeys] = [clause.publicKeys.text, clause.privateKeys.text];
  const signings = program.rules.flatMap((rule) => signingsOf(program, rule, privateKeys, reporter));
  for (const { body, span } of program.functions.values()) {
    if (body && termsIn(body).some(isOwnKey))
      reporter.error("private-key", keptSecret, span, { hint: "sign in a rule" });
  }
  const checked = [
    ...builtinCallsIn(program, program.rules.flatMap(termsOfRule)).filter(({ name }) => name === "f_verify"),
    ...[...formulasReached(program, claimedFormulas(program))].flatMap((part) =>
      part.kind === "verify" ? [part] : [],
    ),
  ].map(({ args }) => (args[0] as Term).type);
  const statements = [...program.assumptions, ...program.claims, ...program.expectations];
  const taken = new Map(statements.map(({ name = "" }) => [name, 1]));
  const assumptions = [...new Map(checked.map((type) => [typeKey(type), type])).values()].map((type): Statement => {
    const own = signings.filter(({ text }) => typeKey(text.type) === typeKey(type));
    const formula = unforgeable(program, publicKeys, type, own, clause.span);
    return { kind: "assume", name: claimName("pki", taken), formula, span: clause.span };
  });
  const pki = { publicKeys, privateKeys, assumptions: assumptions.map(({ name }) => name), span: clause.span };
  // In a hint, `pki` stands for the assumption of every type of text, of which there may be none.
  const isOwnName = statements.some(({ name }) => name === "pki");
  const claims = program.claims.map((claim) =>
    claim.kind === "stage" || claim.using === undefined || isOwnName
      ? claim
      : { ...claim, using: claim.using.flatMap((name) => (name === "pki" ? pki.assumptions : [name])) },
  );
  return { ...program, pki, claims, assumptions: [...assumptions, ...program.assumptions] };
}

interface Signing {
  readonly rule: Rule;
  readonly text: Term;
}

const keptSecret = "under pki, a private key may be used only as the key of f_sign or f_mac";
const keyedCalls = ["f_sign", "f_mac", "f_verifymac"];

function isOwnKey(term: Term): boolean {
  return term.kind === "builtin" && term.name === "f_privateKey";
}

/** Also reports each other use of a private key, by which it might leave its node. */
function signingsOf(program: Program, rule: Rule, privateKeys: string, reporter: Reporter): Signing[] {
  const columns = rule.body
    .flatMap(readsOf)
    .flatMap(({ relation, args }) => (relation === privateKeys ? [args[1] as Term] : []));
  const names = new Set(columns.flatMap(variablesOf).map(({ name }) => name));
  const isSecret = (term: Term): boolean => (term.kind === "variable" ? names.has(term.name) : isOwnKey(term));
  const isKeyed = (term: Term): term is Call => term.kind === "builtin" && keyedCalls.includes(term.name);
  const leaks = (term: Term): boolean =>
    isSecret(term) ||
    subterms(term).some(
      (part, index, all) => !(isKeyed(term) && index === all.length - 1 && isSecret(part)) && leaks(part),
    );
  const places = [
    { terms: rule.head.args, span: rule.head.span },
    ...rule.body.map((element) => {
      const isSource =
        element.kind === "tuple" && element.relation === privateKeys && element.args[1]?.kind === "variable";
      return { terms: isSource ? [] : termsOfElement(element), span: element.span };
    }),
  ];
  for (const { terms, span } of places) {
    if (terms.some(leaks))
      reporter.error("private-key", keptSecret, span, { hint: "anywhere else it might reach an attacker" });
  }
  const isSigning = (term: Term): term is Call =>
    term.kind === "builtin" && term.name === "f_sign" && isSecret(term.args[1] as Term);
  if (checksOwnSignature(program, rule, isSigning)) {
    const message = "under pki, a rule cannot check a signature that it has just made, as no tuple records that yet";
    reporter.error("private-key", message, rule.span, { hint: "sign in one rule, and check in another" });
  }
  const free = new Set(
    termsOfRule(rule)
      .flatMap(variablesOf)
      .map(({ name }) => name),
  );
  return termsOfRule(rule)
    .flatMap(termsIn)
    .flatMap((call) => {
      if (!isSigning(call)) return [];
      const text = call.args[0] as Term;
      if (rule.action === "insert" && variablesOf(text).every(({ name }) => free.has(name))) return [{ rule, text }];
      const hint = "sign in a rule that derives a tuple, outside any match";
      reporter.error("private-key", "under pki, no tuple would record what is signed here", rule.span, { hint });
      return [];
    });
}

/** Whether the result of a signing may reach a check, directly or through equations. */
function checksOwnSignature(program: Program, rule: Rule, isSigning: (term: Term) => boolean): boolean {
  const signs = (term: Term): boolean => termsIn(term).some(isSigning);
  const others = rule.body.filter((element) => element.kind !== "compare" || !termsOfElement(element).some(signs));
  const inRows = others.flatMap((element) => matchedRow(element)?.args.flatMap(patternVariables) ?? []);
  const boundBy = (body: Rule["body"]): Set<string> => bindings([rule.location, ...inRows], body).bound;
  const [all, unsigned] = [boundBy(rule.body), boundBy(others)];
  const isOwn = (term: Term): boolean =>
    signs(term) || variablesOf(term).some(({ name }) => all.has(name) && !unsigned.has(name));
  const mayCheckOwn = (term: Term): boolean => {
    if (term.kind === "builtin") return term.name === "f_verify" && isOwn(term.args[1] as Term);
    // A function or a match may hand any of its values to a check inside it.
    const handed = term.kind === "call" ? term.args : term.kind === "match" ? [term.subject] : [];
    return handed.some(isOwn) && builtinCallsIn(program, [term]).some(({ name }) => name === "f_verify");
  };
  return termsOfRule(rule).flatMap(termsIn).some(mayCheckOwn);
}

/** What an honest node has checked under an honest node's key, one of that node's rules has signed before. */
function unforgeable(
  program: Program,
  publicKeys: string,
  type: Type,
  signings: readonly Signing[],
  span: Span,
): Formula {
  const taken = new Set(signings.flatMap(({ rule }) => [...namesOfRule(rule)]));
  const fresh = (name: string, kind: "sig" | "key" | "node" | "time"): Variable => freshVariable(taken, name, { kind });
  const text = freshVariable(taken, "Text", type);
  const [seal, key, node, signer] = [
    fresh("Seal", "sig"),
    fresh("Key", "key"),
    fresh("Checker", "node"),
    fresh("Signer", "node"),
  ];
  const [time, before] = [fresh("T", "time"), fresh("T0", "time")];
  const used = new Set<string>();
  const cases = signings.map(({ rule, text: signed }): Formula => {
    const source: Rule = {
      ...rule,
      body: [{ kind: "compare", operator: "==", left: text, right: signed, span }, ...rule.body],
    };
    const { body, head } = firingOf(program, source, before, taken);
    const derived: Formula = {
      kind: "derived",
      relation: rule.head.relation,
      args: head,
      node: rule.location,
      time: before,
      span,
    };
    const facts = joined("and", [...body, derived], span);
    // Within one clause, no two variables share a name.
    const renamed = new Map<string, Term>([[rule.location.name, signer]]);
    for (const each of [...freeVariablesOf(facts), ...formulasIn(facts).flatMap(quantifiedBy)]) {
      if (each === text || each === before || renamed.has(each.name)) continue;
      renamed.set(each.name, used.has(each.name) ? freshVariable(taken, each.name, each.type) : each);
      used.add(each.name);
    }
    const own = substituteInFormula(facts, renamed);
    return quantified(
      "exists",
      freeVariablesOf(own).filter((each) => ![text, before, signer].includes(each)),
      own,
    );
  });
  const premises: Formula[] = [
    { kind: "honest", node, span },
    { kind: "verify", args: [text, seal, key], node, time, span },
    { kind: "present", relation: publicKeys, args: [node, signer, key], span },
    { kind: "honest", node: signer, span },
  ];
  const earlier = joined(
    "and",
    [{ kind: "compare", operator: "<", left: before, right: time, span }, joined("or", cases, span)],
    span,
  );
  const right = quantified("exists", [before], earlier);
  return quantified("forall", [text, seal, key, node, signer, time], {
    kind: "implies",
    left: joined("and", premises, span),
    right,
    span,
  });
}
