import type { Builtin, Scheme } from "../../core/builtins/builtin.ts";
import { builtinNamed } from "../../core/builtins/table.ts";
import type { Program, UserFunction } from "../../core/program.ts";
import {
  type Comparison,
  mapSubterms,
  substitute,
  subterms,
  type Term,
  type Variable,
  variablesOf,
} from "../../core/term.ts";
import { listOf, type Type, typeKey } from "../../core/type.ts";
import { error, InputError } from "../../source/diagnostic.ts";
import { conjunction, equal, exists, type Proposition } from "./proposition.ts";

type Call = Extract<Term, { kind: "builtin" }>;

/** What the clauses of one program share. */
export interface Functions {
  readonly all: Program["functions"];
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
  const functions = { all: program.functions, expanded };
  for (const { name, body } of program.functions.values()) if (body && !isTotal(body, functions)) expanded.add(name);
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

export function freshVariable(takenNames: Set<string>, hint: string, type: Type): Variable {
  let name = hint;
  for (let count = 2; takenNames.has(name); count++) name = `${hint}${count}`;
  takenNames.add(name);
  return { kind: "variable", name, type };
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
    const inner = mapSubterms(term, (part) => this.value(part));
    if (inner.kind === "builtin") return this.builtinValue(inner, term);
    const called = inner.kind === "call" && this.clause.functions.expanded.has(inner.name);
    return called ? this.expand(this.clause.functions.all.get(inner.name) as UserFunction, inner.args) : inner;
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
    return { kind: "compare", operator, left: this.value(left), right: this.value(right) };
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

function termKey(term: Term): unknown {
  const label = "name" in term ? term.name : term.kind === "literal" ? String(term.value) : "";
  return [term.kind, label, typeKey(term.type), ...subterms(term).map(termKey)];
}

function instantiate(scheme: Scheme, any: Type): Type {
  if (scheme === "any") return any;
  return typeof scheme === "string" ? { kind: scheme } : listOf(instantiate(scheme.list, any));
}

/** The type that `any` stands for in this call, if the built-in's parameters have one. */
export function anyTypeOf(builtin: Builtin, args: readonly Term[]): Type | undefined {
  const find = (scheme: Scheme, type: Type | undefined): Type | undefined => {
    if (scheme === "any") return type;
    return typeof scheme !== "string" && type?.kind === "list" ? find(scheme.list, type.element) : undefined;
  };
  return builtin.parameters.map((scheme, index) => find(scheme, args[index]?.type)).find((type) => type !== undefined);
}
