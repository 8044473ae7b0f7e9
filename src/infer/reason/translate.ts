// The program's terms and formulas as symbolic ones.
import { builtinNamed } from "../../core/builtins/table.ts";
import { type Formula, freeVariablesOf } from "../../core/formula.ts";
import { type InductiveCase, type Program, relationOf } from "../../core/program.ts";
import { type Comparison, type Term, termKey, type Variable, variablesOf } from "../../core/term.ts";
import { typeKey } from "../../core/type.ts";
import {
  all,
  any,
  atMost,
  below,
  call,
  data,
  equal,
  type Fact,
  honest,
  implies,
  itemsOfTuple,
  negation,
  number,
  type Prop,
  type Sym,
} from "./symbols.ts";

export type Scope = ReadonlyMap<string, Sym>;

export function extended(scope: Scope, variables: readonly Variable[], values: readonly Sym[]): Scope {
  const inner = new Map(scope);
  for (const [index, { name }] of variables.entries()) inner.set(name, values[index] as Sym);
  return inner;
}

const listEnds = ["f_first", "f_removeFirst", "f_last", "f_removeLast"];

/** What a partial call needs in order to have a value. */
function definedness(name: string, [first, second]: readonly Sym[]): Prop[] {
  if (first === undefined) return [];
  const { type } = first;
  if (listEnds.includes(name) && type.kind === "list") {
    const body = (parts: readonly Sym[]): Prop => equal(first, data("::", parts, type));
    return [{ kind: "exists", variables: [{ type: type.element }, { type }], free: [first], body }];
  }
  if (second === undefined) return [];
  if (name === "f_item") return [atMost(number(1), second), atMost(second, call("f_size", [first]))];
  return (name === "/" || name === "%") && second.kind !== "value" ? [negation(equal(second, number(0)))] : [];
}

/** What the term's partial calls need is added to `needs`. */
export function symOf(program: Program, term: Term, scope: Scope, needs: Prop[] = []): Sym {
  const each = (terms: readonly Term[]): Sym[] => terms.map((part) => symOf(program, part, scope, needs));
  const { type } = term;
  switch (term.kind) {
    case "variable":
      return scope.get(term.name) as Sym;
    case "literal":
      return { kind: "value", value: term.value, type };
    case "nil":
      return data("[]", [], type);
    case "cons":
      return data("::", each([term.head, term.tail]), type);
    case "tuple":
      return data(",", each(term.items), type);
    case "construct":
      return data(term.name, each(term.args), type);
    case "conditional": {
      const branches = [term.ifTrue, term.ifFalse].map((branch) => symOf(program, branch, scope));
      return call("if", [...each([term.test]), ...branches], type);
    }
    case "match": {
      const free = [...new Set(variablesOf(term).map(({ name }) => name))];
      const args = [...each([term.subject]), ...free.map((name) => scope.get(name) as Sym)];
      return { ...call(termKey(term), args, type), choice: { term, free } };
    }
    case "builtin": {
      const args = each(term.args);
      const { name } = builtinNamed(term.name);
      needs.push(...definedness(name, args));
      return call(name, args, type);
    }
    case "call": {
      const defined = program.functions.get(term.name);
      if (defined?.body === undefined || defined.decreasing !== undefined)
        return call(term.name, each(term.args), type);
      return symOf(program, defined.body, extended(new Map(), defined.parameters, each(term.args)), needs);
    }
  }
}

const tests = ["f_is_equal", "f_is_less", "f_is_at_most", "f_member", "f_contains", "f_covers"];

/** What it means that a call, whose value is 0 or 1, gives 1. */
export function meaningOfTest(sym: Sym): Prop | undefined {
  if (sym.kind !== "call" || !tests.includes(sym.name)) return undefined;
  const [left, right] = sym.args as [Sym, Sym];
  if (sym.name === "f_is_equal") return equal(left, right);
  if (sym.name === "f_is_less") return below(left, right);
  return sym.name === "f_is_at_most" ? atMost(left, right) : { kind: "atom", name: sym.name, args: sym.args };
}

/** What an equation between a test and 0 or 1 says. */
export function testResult(left: Sym, right: Sym): Prop | undefined {
  const [test, bit] = left.kind === "value" ? [right, left] : [left, right];
  const meaning = meaningOfTest(test);
  if (meaning === undefined || bit.kind !== "value") return undefined;
  return Number(bit.value) === 1 ? meaning : Number(bit.value) === 0 ? negation(meaning) : any([]);
}

function ordered([a, ...lower]: readonly Sym[], [b, ...upper]: readonly Sym[], strict: boolean): Prop {
  if (a === undefined || b === undefined) return strict ? any([]) : all([]);
  if (a.type.kind === "tuple") return ordered([...itemsOfTuple(a), ...lower], [...itemsOfTuple(b), ...upper], strict);
  if (lower.length === 0) return strict ? below(a, b) : atMost(a, b);
  return any([below(a, b), all([equal(a, b), ordered(lower, upper, strict)])]);
}

function comparison(operator: Comparison, left: Sym, right: Sym): Prop {
  switch (operator) {
    case "==":
      return testResult(left, right) ?? equal(left, right);
    case "!=":
      return negation(comparison("==", left, right));
    case "<":
    case "<=":
      return ordered([left], [right], operator === "<");
    case ">":
    case ">=":
      return ordered([right], [left], operator === ">");
  }
}

/** The atom's name is its kind and its relation. The node that derived a row comes after the columns. */
export function rowAtom(kind: "derived" | "recv", relation: string, args: readonly Sym[], time: Sym): Fact {
  return { kind: "atom", name: `${kind} ${relation}`, args, time };
}

const freeVariables = new WeakMap<Formula, readonly Variable[]>();

export function propOf(program: Program, formula: Formula, scope: Scope): Prop {
  const inner = (part: Formula): Prop => propOf(program, part, scope);
  const needs: Prop[] = [];
  const sym = (term: Term): Sym => symOf(program, term, scope, needs);
  const defined = (prop: Prop): Prop => all([...needs, prop]);
  switch (formula.kind) {
    case "constant":
      return formula.value ? all([]) : any([]);
    case "not":
      return negation(inner(formula.body));
    case "and":
    case "or":
      return { kind: formula.kind, parts: [inner(formula.left), inner(formula.right)] };
    case "implies":
      return implies(inner(formula.left), inner(formula.right));
    case "iff": {
      const [left, right] = [inner(formula.left), inner(formula.right)];
      return all([implies(left, right), implies(right, left)]);
    }
    case "forall":
    case "exists": {
      const { kind, variables } = formula;
      if (!freeVariables.has(formula)) freeVariables.set(formula, freeVariablesOf(formula));
      const free = (freeVariables.get(formula) ?? []).map(({ name }) => scope.get(name) as Sym);
      return {
        kind,
        variables,
        free,
        body: (values) => propOf(program, formula.body, extended(scope, variables, values)),
      };
    }
    case "compare":
      return defined(comparison(formula.operator, sym(formula.left), sym(formula.right)));
    case "honest":
      return defined(honest(sym(formula.node)));
    case "predicate": {
      const args = formula.args.map(sym);
      const called = program.predicates.get(formula.name);
      if (called?.kind !== "define") return defined({ kind: "atom", name: `inductive ${formula.name}`, args });
      return defined(propOf(program, called.body, extended(new Map(), called.parameters, args)));
    }
    case "present":
    case "holds":
      return defined({ kind: "atom", name: `present ${formula.relation}`, args: formula.args.map(sym) });
    case "verify":
    case "verifymac": {
      const name = `${formula.kind} ${typeKey((formula.args[0] as Term).type)}`;
      return defined({ kind: "atom", name, args: [...formula.args, formula.node].map(sym), time: sym(formula.time) });
    }
    case "derived":
    case "recv":
    case "send": {
      const [args, node, time] = [formula.args.map(sym), sym(formula.node), sym(formula.time)];
      const { kind, relation } = formula;
      const isHere = equal(args[0] as Sym, node);
      if (relationOf(program, relation).static)
        return defined(all([isHere, { kind: "atom", name: `present ${relation}`, args }]));
      if (kind === "recv") return defined(all([isHere, rowAtom(kind, relation, args, time)]));
      const derived = rowAtom("derived", relation, [...args, node], time);
      return defined(kind === "send" ? all([derived, negation(isHere)]) : derived);
    }
  }
}

/** The cases of the inductive predicate that the atom speaks of; none for any other atom. */
export function casesOf(program: Program, { name }: Fact): readonly InductiveCase[] | undefined {
  const predicate = name.startsWith("inductive ") ? program.predicates.get(name.slice("inductive ".length)) : undefined;
  return predicate?.kind === "inductive" ? predicate.cases : undefined;
}

/** That `args` are in the predicate by this case. */
export function byCase(program: Program, source: InductiveCase, args: readonly Sym[]): Prop {
  const body = (values: readonly Sym[]): Prop => {
    const scope = extended(new Map(), source.variables, values);
    const fits = source.conclusion.map((term, index) => equal(args[index] as Sym, symOf(program, term, scope)));
    return all([...fits, ...source.premises.map((premise) => propOf(program, premise, scope))]);
  };
  return { kind: "exists", variables: source.variables, free: args, body };
}
