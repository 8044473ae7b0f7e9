// A slow evaluator that shares nothing with the engine but the built-ins: no index, no delta, no message, no deletion.
import { builtinNamed } from "../../../src/core/builtins/table.ts";
import { patternVariables, variablesOf } from "../../../src/core/term.ts";
import { compareValues, itemsOf } from "../../../src/core/value.ts";
import { contains, knownAddress, knownPrefix } from "../../../src/net/address.ts";

const orders = { "<": (a, b) => a < b, "<=": (a, b) => a <= b, ">": (a, b) => a > b, ">=": (a, b) => a >= b };

export const keyOf = (row) => row.map((value) => (value?.id === undefined ? String(value) : `#${value.id}`)).join();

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
    const parts = (term.items ?? term.args ?? [term.head, term.tail]).map((part) => this.value(part, scope));
    if (parts.includes(undefined)) return undefined;
    if (term.kind === "cons") return this.pool.cons(...parts);
    if (term.kind === "tuple") return this.pool.list(parts);
    if (term.kind === "builtin") {
      const types = term.args.map(({ type }) => type);
      return builtinNamed(term.name).javascript(this.environment, types)(...parts);
    }
    const { parameters, body } = this.program.functions.get(term.name);
    return this.value(body, Object.fromEntries(parameters.map(({ name }, at) => [name, parts[at]])));
  }

  /** Binds what the pattern can. Whether the whole term has that value is tested once all is bound. */
  bind(pattern, value, scope) {
    if (pattern.kind === "variable") {
      if (!(pattern.name in scope)) scope[pattern.name] = value;
      return scope[pattern.name] === value;
    }
    if (pattern.kind === "cons") {
      return value !== null && this.bind(pattern.head, value.head, scope) && this.bind(pattern.tail, value.tail, scope);
    }
    return pattern.kind !== "tuple" || pattern.items.every((item, at) => this.bind(item, itemsOf(value)[at], scope));
  }

  /** The head that the rule gives for these rows, one for each tuple or lookup of its body; or none. */
  fire(rule, node, rows, isLongest = () => true) {
    const scope = { [rule.location.name]: node };
    const tuples = rule.body.filter((element) => "relation" in element);
    const tests = rule.body.filter(({ kind }) => kind === "compare");
    if (!tuples.every(({ args }, at) => args.every((arg, column) => this.bind(arg, rows[at][column], scope)))) return;
    const known = (term) => variablesOf(term).every(({ name }) => name in scope);
    for (const _ of tests) {
      for (const { left, right } of tests.filter(({ operator }) => operator === "==")) {
        const [from, to] = known(left) ? [left, right] : [right, left];
        if (!known(from) || patternVariables(to).every(known)) continue;
        const value = this.value(from, scope);
        if (value === undefined || !this.bind(to, value, scope)) return;
      }
    }
    const holds = ({ operator, left, right }) => {
      const [a, b] = [this.value(left, scope), this.value(right, scope)];
      if (a === undefined || b === undefined) return false;
      return operator in orders ? orders[operator](a, b) : (a === b) === (operator === "==");
    };
    const fits = (element, at) =>
      element.args.every((arg, column) => this.value(arg, scope) === rows[at][column]) &&
      (element.kind !== "lookup" || isLongest(element, this.value(element.address, scope), rows[at]));
    if (!tests.every(holds) || !tuples.every(fits)) return;
    const head = rule.head.args.map((arg) => this.value(arg, scope));
    return head.includes(undefined) ? undefined : head;
  }

  heads(rule, node, tables) {
    const at = (relation) => [...tables.get(relation).values()].filter((row) => row[0] === node);
    const isLongest = ({ relation, column }, address, row) => {
      const length = (each) => {
        const prefix = knownPrefix(each[column]);
        return contains(prefix, knownAddress(address)) ? prefix.length : -1;
      };
      return length(row) >= 0 && at(relation).every((other) => length(other) <= length(row));
    };
    let combinations = [[]];
    const tuples = rule.body.filter((element) => "relation" in element);
    for (const { relation } of tuples) {
      const rows = at(relation);
      combinations = combinations.flatMap((before) => rows.map((row) => [...before, row]));
    }
    const heads = combinations.map((rows) => this.fire(rule, node, rows, isLongest)).filter(Boolean);
    return rule.head.aggregate === undefined ? heads : aggregated(rule.head.aggregate, heads);
  }

  /**
   * The tables for these facts. Aggregates and lookups are not monotone, so their results are fixed for a round, in
   * which all else is derived from nothing; the rounds end when those results repeat.
   */
  evaluate(nodes, facts) {
    const { rules, relations } = this.program;
    const chooses = (rule) => rule.head.aggregate !== undefined || rule.body.some(({ kind }) => kind === "lookup");
    const results = (some, tables) =>
      some.flatMap((rule) =>
        nodes.flatMap((node) => this.heads(rule, node, tables).map((row) => [rule.head.relation, row])),
      );
    const spelling = (rows) => String(rows.map(([relation, row]) => `${relation} ${keyOf(row)}`).sort());
    for (let chosen = []; ; ) {
      const tables = new Map([...relations.keys()].map((name) => [name, new Map()]));
      const size = () => [...tables.values()].reduce((sum, table) => sum + table.size, 0);
      const add = (rows) => {
        for (const [relation, row] of rows) tables.get(relation).set(keyOf(row), row);
      };
      add([...facts, ...chosen]);
      const monotone = rules.filter((rule) => !chooses(rule));
      for (let before = -1; before !== size(); add(results(monotone, tables))) before = size();
      const next = results(rules.filter(chooses), tables);
      if (spelling(next) === spelling(chosen)) return tables;
      chosen = next;
    }
  }
}

function aggregated({ operator, column }, heads) {
  const groups = new Map();
  for (const head of heads) {
    const key = keyOf(head.slice(0, column));
    groups.set(key, [...(groups.get(key) ?? []), head]);
  }
  const order = (a, b) => {
    const at = a.findIndex((value, position) => value !== b[position]);
    return at === -1 ? 0 : compareValues(a[at], b[at]) * (at === column && operator === "max" ? -1 : 1);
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
