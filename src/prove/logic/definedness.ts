// Makes terms total: Coq has no term without a value, so what a partial call needs becomes a condition beside it.
import type { Builtin } from "../../core/builtins/builtin.ts";
import { anyIn, instantiate } from "../../core/builtins/scheme.ts";
import { builtinNamed } from "../../core/builtins/table.ts";
import type { Program, UserFunction } from "../../core/program.ts";
import {
  type Comparison,
  freshVariable,
  mapSubterms,
  substitute,
  substituteInCase,
  subterms,
  type Term,
  termKey,
  termsIn,
  type Variable,
  variablesOf,
} from "../../core/term.ts";
import type { Type } from "../../core/type.ts";
import { error, InputError } from "../../source/diagnostic.ts";
import { conjunction, disjunction, equal, exists, type Proposition } from "./proposition.ts";

type Call = Extract<Term, { kind: "builtin" }>;

/** What the clauses of one program share. */
export interface Functions {
  readonly program: Program;
  /** Those that may have no value, or that check a signature. A call of one is replaced by its body. */
  readonly expanded: ReadonlySet<string>;
}

/** What the parts of one clause share. */
export interface Clause {
  readonly functions: Functions;
  readonly takenNames: Set<string>;
  /** In a rule: where and when its checks succeed. */
  readonly site?: { readonly node: Term; readonly time: Term };
  expansions: number;
}

const maxExpansions = 2000;

export function classifyFunctions(program: Program): Functions {
  const expanded = new Set<string>();
  const functions = { program, expanded };
  // The front end has seen to it that a recursive function, and so all that it calls, always has a value.
  const total = new Set([...program.functions.values()].filter(({ decreasing }) => decreasing !== undefined));
  for (const { body } of total) {
    for (const part of body ? termsIn(body) : []) {
      if (part.kind === "call") total.add(program.functions.get(part.name) as UserFunction);
    }
  }
  for (const each of program.functions.values()) {
    if (each.body && !total.has(each) && !isTotal(each.body, functions)) expanded.add(each.name);
  }
  return functions;
}

function isTotal(term: Term, functions: Functions): boolean {
  if (term.kind === "call" && functions.expanded.has(term.name)) return false;
  if (term.kind === "builtin") {
    const { meaning } = builtinNamed(term.name);
    const total = meaning.kind === "uninterpreted" ? !meaning.partial : ["term", "test"].includes(meaning.kind);
    if (!total) return false;
  }
  return subterms(term).every((part) => isTotal(part, functions));
}

export function number(value: number): Term {
  return { kind: "literal", value, type: { kind: "int" } };
}

/** Turns terms into total ones, and collects what must hold for the originals to have those values. */
export class Definedness {
  readonly variables: Variable[] = [];
  readonly conditions: Proposition[] = [];
  /** The variable that stands for each call of a built-in with fresh values. */
  readonly freshCalls = new Map<Variable, Term>();
  private readonly partsByShape = new Map<string, readonly Variable[]>();
  private readonly clause: Clause;

  constructor(clause: Clause) {
    this.clause = clause;
  }

  value(term: Term): Term {
    if (isTotal(term, this.clause.functions)) return term;
    if (term.kind === "conditional") return this.branchValue(term);
    if (term.kind === "match") return this.caseValue(term);
    const inner = mapSubterms(term, (part) => this.value(part));
    if (inner.kind === "builtin") return this.builtinValue(inner, term);
    const called = inner.kind === "call" && this.clause.functions.expanded.has(inner.name);
    return called
      ? this.expand(this.clause.functions.program.functions.get(inner.name) as UserFunction, inner.args)
      : inner;
  }

  /** A test compared with 0 or 1 is stated as what it decides. */
  comparison(operator: Comparison, left: Term, right: Term): Proposition {
    const [call, bit] = left.kind === "builtin" ? [left, right] : [right, left];
    const isBit = bit.kind === "literal" && (bit.value === 0 || bit.value === 1);
    if (call.kind === "builtin" && isBit && (operator === "==" || operator === "!=")) {
      const succeeds = (bit.value === 1) === (operator === "==");
      const { meaning } = builtinNamed(call.name);
      if (meaning.kind === "test" || (meaning.kind === "check" && succeeds)) {
        const decided = this.decided({ ...call, args: call.args.map((arg) => this.value(arg)) });
        return succeeds ? decided : { kind: "not", body: decided };
      }
    }
    return this.order(operator, this.value(left), this.value(right));
  }

  /** Compares two terms that have values. Coq has no order on tuples, so theirs is spelt out, from the left. */
  order(operator: Comparison, left: Term, right: Term): Proposition {
    if (left.type.kind !== "tuple" || operator === "==" || operator === "!=")
      return { kind: "compare", operator, left, right };
    const [lower, upper] = [this.integersOf(left), this.integersOf(right)];
    const strictly = operator.startsWith("<") ? "<" : ">";
    const from = (index: number): Proposition => {
      const sides = { kind: "compare", left: lower[index] as Term, right: upper[index] as Term } as const;
      if (index === lower.length - 1) return { ...sides, operator };
      return disjunction([
        { ...sides, operator: strictly },
        conjunction([{ ...sides, operator: "==" }, from(index + 1)]),
      ]);
    };
    return from(0);
  }

  private integersOf(term: Term): Term[] {
    if (term.kind === "tuple") return term.items.flatMap((item) => this.integersOf(item));
    if (term.type.kind !== "tuple") return [term];
    const pattern = this.freshPattern(term.kind === "variable" ? `${term.name}_` : "item", term.type);
    this.conditions.push(equal(term, pattern));
    return this.integersOf(pattern);
  }

  /** A new variable, or for a tuple one in each place. */
  freshPattern(hint: string, type: Type): Term {
    if (type.kind !== "tuple") return this.fresh(hint, type);
    return {
      kind: "tuple",
      type,
      items: type.items.map((item, index) => this.freshPattern(`${hint}${index + 1}`, item)),
    };
  }

  /** The reading of a formula's atom: false unless its terms have values. */
  around(atom: Proposition): Proposition {
    return exists(this.variables, conjunction([...this.conditions, atom]));
  }

  fresh(hint: string, type: Type): Variable {
    const variable = freshVariable(this.clause.takenNames, hint, type);
    this.variables.push(variable);
    return variable;
  }

  private decided({ name, args }: Call): Proposition {
    const { meaning } = builtinNamed(name);
    if (meaning.kind !== "check") return { kind: "condition", builtin: name, index: 0, args };
    if (this.clause.site === undefined) throw new Error(`${name} stands outside a rule`);
    return { kind: meaning.check, args, ...this.clause.site };
  }

  private builtinValue(call: Call, source: Term): Term {
    const builtin = builtinNamed(call.name);
    const { meaning } = builtin;
    const result = (): Variable => this.fresh(`${call.name.replace(/^f_/, "")}_value`, call.type);
    if (meaning.kind === "partial") return { ...call, args: [...call.args, ...this.parts(builtin, meaning, call)] };
    if (meaning.kind === "fresh") {
      const value = result();
      this.freshCalls.set(value, source);
      return value;
    }
    if (meaning.kind === "check") {
      const value = result();
      const success = conjunction([equal(value, number(1)), this.decided(call)]);
      this.conditions.push({ kind: "or", left: equal(value, number(0)), right: success });
      return value;
    }
    if (meaning.kind === "uninterpreted" && meaning.partial) {
      const value = result();
      this.conditions.push({ kind: "yields", call, value });
      return value;
    }
    return call;
  }

  /** Calls with the same conditions, such as `f_first(L)` and `f_removeFirst(L)`, share their parts. */
  private parts(builtin: Builtin, meaning: Builtin["meaning"] & { kind: "partial" }, call: Call): readonly Variable[] {
    const shape = JSON.stringify([meaning.parts, meaning.conditions, call.args.map(termKey)]);
    const known = this.partsByShape.get(shape);
    if (known !== undefined) return known;
    const owner = call.args.flatMap(variablesOf).at(-1)?.name.split("_")[0] || "the";
    const any = anyTypeOf(builtin, call.args);
    const parts = Object.entries(meaning.parts).map(([part, scheme]) =>
      this.fresh(`${owner}_${part}`, instantiate(scheme, any ?? call.type)),
    );
    this.partsByShape.set(shape, parts);
    for (const index of meaning.conditions.keys()) {
      this.conditions.push({ kind: "condition", builtin: call.name, index, args: [...call.args, ...parts] });
    }
    return parts;
  }

  /** Only the branch that is taken must have a value. */
  private branchValue(term: Extract<Term, { kind: "conditional" }>): Term {
    const test = this.value(term.test);
    if ([term.ifTrue, term.ifFalse].every((branch) => isTotal(branch, this.clause.functions))) return { ...term, test };
    const chosen = this.fresh("chosen", term.type);
    const branch = (operator: Comparison, taken: Term): Proposition => {
      const inner = new Definedness(this.clause);
      const outcome = inner.around(equal(chosen, inner.value(taken)));
      return conjunction([{ kind: "compare", operator, left: test, right: number(0) }, outcome]);
    };
    this.conditions.push({ kind: "or", left: branch("!=", term.ifTrue), right: branch("==", term.ifFalse) });
    return chosen;
  }

  /** Only the case that is taken must have a value. */
  private caseValue(term: Extract<Term, { kind: "match" }>): Term {
    const subject = this.value(term.subject);
    if (term.cases.every(({ result }) => isTotal(result, this.clause.functions))) return { ...term, subject };
    const chosen = this.fresh("chosen", term.type);
    const renamed = (each: (typeof term.cases)[number]): typeof each =>
      substituteInCase(each, new Map(), this.clause.takenNames);
    const outcomes = term.cases.map(renamed).map(({ pattern, result }, index) => {
      const earlier = term.cases.slice(0, index).filter((each) => overlap(each.pattern, pattern));
      const missed = earlier.map(renamed).map((each): Proposition => {
        return { kind: "not", body: exists(variablesOf(each.pattern), equal(subject, each.pattern)) };
      });
      const inner = new Definedness(this.clause);
      const outcome = inner.around(equal(chosen, inner.value(result)));
      return exists(variablesOf(pattern), conjunction([equal(subject, pattern), ...missed, outcome]));
    });
    this.conditions.push(disjunction(outcomes));
    return chosen;
  }

  private expand({ name, parameters, body, span }: UserFunction, args: readonly Term[]): Term {
    if (++this.clause.expansions > maxExpansions) {
      const message = `calls of partial functions such as ${name} nest past the limit of ${maxExpansions} in one clause`;
      throw new InputError([error("too-large", message, span, { hint: "split the work over several rules" })]);
    }
    // Naming a compound argument keeps nested calls from doubling the term at each level.
    const values = parameters.map((parameter, index): [string, Term] => {
      const arg = args[index] as Term;
      if (subterms(arg).length === 0) return [parameter.name, arg];
      const named = this.fresh(`${name}_${parameter.name}`, parameter.type);
      this.conditions.push(equal(named, arg));
      return [parameter.name, named];
    });
    return this.value(substitute(body as Term, new Map(values)));
  }
}

/** Whether some value fits both patterns. */
function overlap(one: Term, other: Term): boolean {
  if (one.kind === "variable" || other.kind === "variable") return true;
  const [parts, others] = [subterms(one), subterms(other)];
  if (parts.length === 0 || one.kind !== other.kind) return termKey(one) === termKey(other);
  if (one.kind === "construct" && other.kind === "construct" && one.name !== other.name) return false;
  return parts.every((part, index) => overlap(part, others[index] as Term));
}

/** The type that `any` stands for in this call, if the built-in's parameters have one. */
export function anyTypeOf(builtin: Builtin, args: readonly Term[]): Type | undefined {
  return builtin.parameters.map((scheme, index) => anyIn(scheme, args[index]?.type)).find((type) => type !== undefined);
}
