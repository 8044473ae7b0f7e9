// A slow evaluator that shares nothing with the engine but the built-ins: no index, no delta, no message, no deletion.
import { builtinNamed } from "../../../src/core/builtins/table.ts";
import { patternVariables, variablesOf } from "../../../src/core/term.ts";
import { compareValues, itemsOf } from "../../../src/core/value.ts";
import { contains, knownAddress, knownPrefix } from "../../../src/net/address.ts";

const orders = { "<": (a, b) => a < b, "<=": (a, b) => a <= b, ">": (a, b) => a > b, ">=": (a, b) => a >= b };

export const keyOf = (row) => row.map((value) => (value?.id === undefined ? String(value) : `#${value.id}`)).join();

export const isRow = ({ kind }) => kind === "tuple" || kind === "removed" || kind === "lookup";

/** The first two integers that differ, or else two equal ones. */
function deciding(a, b) {
  if (typeof a !== "object") return [a, b];
  const pairs = itemsOf(a).map((item, at) => deciding(item, itemsOf(b)[at]));
  return pairs.find(([x, y]) => x !== y) ?? [0, 0];
}

export class Naive {
  /** `network` lends its pool and its keys. */
  constructor(program, { pool, cryptography }) {
    this.program = program;
    this.pool = pool;
    this.environment = {
      pool,
      seal: (...args) => cryptography.seal(...args),
      check: (...args) => cryptography.check(...args),
    };
  }

  value(term, scope) {
    if (term.kind === "variable") return scope[term.name];
    if (term.kind === "literal") return term.value;
    if (term.kind === "nil") return null;
    if (term.kind === "conditional") {
      const test = this.value(term.test, scope);
      return test === undefined ? undefined : this.value(test === 0 ? term.ifFalse : term.ifTrue, scope);
    }
    if (term.kind === "match") return this.chosen(term, scope);
    const parts = (term.items ?? term.args ?? [term.head, term.tail]).map((part) => this.value(part, scope));
    if (parts.includes(undefined)) return undefined;
    if (term.kind === "cons") return this.pool.cons(...parts);
    if (term.kind === "tuple") return this.pool.list(parts);
    if (term.kind === "construct") return parts.length === 0 ? term.name : this.pool.list([term.name, ...parts]);
    if (term.kind === "builtin") {
      const types = term.args.map(({ type }) => type);
      return builtinNamed(term.name).javascript(this.environment, types)(...parts);
    }
    const { parameters, body } = this.program.functions.get(term.name);
    return this.value(body, scopeOf(parameters, parts));
  }

  chosen({ subject, cases }, scope) {
    const value = this.value(subject, scope);
    if (value === undefined) return undefined;
    for (const { pattern, result } of cases) {
      const own = {};
      if (this.bind(pattern, value, own) && this.value(pattern, own) === value)
        return this.value(result, { ...scope, ...own });
    }
    throw new Error("no case fits");
  }

  /** Binds what the pattern can. Whether the whole term has that value is tested once all is bound. */
  bind(pattern, value, scope) {
    const all = (patterns, values) => patterns.every((item, at) => this.bind(item, values[at], scope));
    if (pattern.kind === "variable") {
      if (!(pattern.name in scope)) scope[pattern.name] = value;
      return scope[pattern.name] === value;
    }
    if (pattern.kind === "cons") return value !== null && all([pattern.head, pattern.tail], [value.head, value.tail]);
    if (pattern.kind === "construct" && pattern.args.length > 0)
      return value.head === pattern.name && all(pattern.args, itemsOf(value.tail));
    return pattern.kind !== "tuple" || all(pattern.items, itemsOf(value));
  }

  holds(formula, scope) {
    const { kind, left, right, operator } = formula;
    const part = (inner) => this.holds(inner, scope);
    if (kind === "test") return part(formula.formula);
    if (kind === "constant") return formula.value;
    if (kind === "not") return !part(formula.body);
    if (kind === "and") return part(left) && part(right);
    if (kind === "or") return part(left) || part(right);
    if (kind === "implies") return !part(left) || part(right);
    if (kind === "iff") return part(left) === part(right);
    const values = (formula.args ?? [left, right]).map((term) => this.value(term, scope));
    if (values.includes(undefined)) return false;
    if (kind === "predicate") {
      const { parameters, body } = this.program.predicates.get(formula.name);
      return this.holds(body, scopeOf(parameters, values));
    }
    return operator in orders
      ? orders[operator](...deciding(...values))
      : (values[0] === values[1]) === (operator === "==");
  }

  /**
   * Each way in which the body holds. `rowsFor` gives the rows that an element may match, and `denied` those that a
   * `not` sees.
   */
  *solutions(body, outer, { rowsFor, denied, isLongest = () => true, neighbours = [] }) {
    const tuples = body.filter(isRow);
    let ways = [{ scope: outer, rows: [] }];
    for (const element of tuples) {
      ways = ways.flatMap(({ scope: before, rows }) =>
        rowsFor(element).flatMap((row) => {
          const scope = { ...before };
          const fits = element.args.every((arg, column) => this.bind(arg, row[column], scope));
          return fits ? [{ scope, rows: [...rows, row] }] : [];
        }),
      );
    }
    for (const { node } of body.filter(({ kind }) => kind === "neighbour")) {
      ways = ways
        .flatMap(({ scope, rows }) =>
          neighbours.map((each) => ({ scope: { [node.name]: each, ...scope }, rows, each })),
        )
        .filter(({ scope, each }) => scope[node.name] === each);
    }
    for (const { scope: partial, rows } of ways) {
      const scope = this.equated(body, partial);
      const fits = (element, at) =>
        element.args.every((arg, column) => this.value(arg, scope) === rows[at][column]) &&
        (element.kind !== "lookup" || isLongest(element, this.value(element.address, scope), rows[at]));
      const passes = (element) =>
        element.kind === "absent"
          ? denied === undefined || this.solutions(element.body, scope, { rowsFor: denied }).next().done
          : (element.kind !== "compare" && element.kind !== "test") || this.holds(element, scope);
      if (scope !== undefined && tuples.every(fits) && body.every(passes)) yield { scope, rows };
    }
  }

  /** The scope with what the equations bind; or none. */
  equated(body, partial) {
    const scope = { ...partial };
    const equations = body.filter(({ operator }) => operator === "==");
    const known = (term) => variablesOf(term).every(({ name }) => name in scope);
    for (const { left, right } of equations.flatMap(() => equations)) {
      const [from, to] = known(left) ? [left, right] : [right, left];
      if (!known(from) || patternVariables(to).every(known)) continue;
      const value = this.value(from, scope);
      if (value === undefined || !this.bind(to, value, scope)) return undefined;
    }
    return scope;
  }

  headsOf(rule, solutions) {
    return [...solutions]
      .map(({ scope }) => rule.head.args.map((arg) => this.value(arg, scope)))
      .filter((head) => !head.includes(undefined));
  }

  /** The head that the rule gives for these rows, one for each row of its body; or none. Each `not` is taken to hold. */
  fire(rule, node, rows) {
    const tuples = rule.body.filter(isRow);
    const rowsFor = (element) => [rows[tuples.indexOf(element)]];
    return this.headsOf(rule, this.solutions(rule.body, { [rule.location.name]: node }, { rowsFor }))[0];
  }

  heads(rule, node, tables, earlier = tables) {
    const isLongest = (lookup, address, row) => {
      const length = (each) => {
        const prefix = knownPrefix(each[lookup.column]);
        return contains(prefix, knownAddress(address)) ? prefix.length : -1;
      };
      return length(row) >= 0 && rowsAt(tables, node)(lookup).every((other) => length(other) <= length(row));
    };
    const sources = { rowsFor: rowsAt(tables, node), denied: rowsAt(earlier, node), isLongest };
    const heads = this.headsOf(rule, this.solutions(rule.body, { [rule.location.name]: node }, sources));
    return rule.head.aggregate === undefined ? heads : aggregated(rule.head.aggregate, heads);
  }

  /** All that follows from the facts, where aggregates, lookups and `not`, which are not monotone, read `earlier`. */
  round(nodes, facts, earlier, rules = this.program.rules) {
    const chooses = (rule) => rule.head.aggregate !== undefined || rule.body.some(({ kind }) => kind === "lookup");
    const tables = this.tablesOf(facts);
    const apply = (some, read) => {
      for (const rule of some)
        for (const row of nodes.flatMap((node) => this.heads(rule, node, read, earlier)))
          tables.get(rule.head.relation).set(keyOf(row), row);
    };
    const size = () => [...tables.values()].reduce((sum, table) => sum + table.size, 0);
    apply(rules.filter(chooses), earlier);
    const monotone = rules.filter((rule) => !chooses(rule));
    for (let before = -1; before !== size(); apply(monotone, tables)) before = size();
    return tables;
  }

  /** The tables for these facts: rounds, until one changes nothing. */
  evaluate(nodes, facts, rules = this.program.rules) {
    for (let earlier = this.tablesOf([]); ; ) {
      const tables = this.round(nodes, facts, earlier, rules);
      if (JSON.stringify(spelling(tables)) === JSON.stringify(spelling(earlier))) return tables;
      earlier = tables;
    }
  }

  tablesOf(facts) {
    const tables = new Map([...this.program.relations.keys()].map((name) => [name, new Map()]));
    for (const [relation, row] of facts) tables.get(relation).set(keyOf(row), row);
    return tables;
  }
}

export function spelling(tables) {
  return Object.fromEntries([...tables].map(([relation, rows]) => [relation, [...rows.keys()].sort()]));
}

export function rowsAt(tables, node) {
  return ({ relation }) => [...tables.get(relation).values()].filter((row) => row[0] === node);
}

function scopeOf(parameters, values) {
  return Object.fromEntries(parameters.map(({ name }, at) => [name, values[at]]));
}

function aggregated({ operator, column }, heads) {
  const groups = new Map();
  for (const head of heads) {
    const key = keyOf(head.slice(0, column));
    groups.set(key, [...(groups.get(key) ?? []), head]);
  }
  const order = (a, b) => {
    const at = a.findIndex((value, position) => value !== b[position]);
    if (at !== column) return at === -1 ? 0 : compareValues(a[at], b[at]);
    const [x, y] = deciding(a[at], b[at]);
    return x < y === (operator === "min") ? -1 : 1;
  };
  return [...groups.values()].map((rows) => {
    if (operator === "count") return rows[0].with(column, rows.length);
    if (operator === "sum")
      return rows[0].with(
        column,
        rows.map((row) => row[column]).reduce((a, b) => a + b),
      );
    return rows.sort(order)[0];
  });
}
