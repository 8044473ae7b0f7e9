// The meaning of formulas, written down as plainly as possible: every quantifier tries every value of a domain that is
// large enough for the formulas of random-formulas.ts. It shares no code with the monitor, not even the built-ins.

import { Cell, itemsOf } from "../../../src/core/value.ts";

const plain = (value) => (value === null || value instanceof Cell ? itemsOf(value).map(plain) : value);
const same = (a, b) => a === b || (Array.isArray(a) && a.length === b.length && a.every((x, at) => same(x, b[at])));

const functions = {
  "+": (a, b) => a + b,
  "-": (a, b) => a - b,
  "/": (a, b) => (b === 0 ? undefined : Math.trunc(a / b) + 0),
  f_first: (list) => list[0],
  f_size: (list) => list.length,
  f_item: (list, at) => list[at - 1],
  f_member: (list, item) => Number(list.includes(item)),
  f_concat: (a, b) => [...a, ...b],
  f_is_equal: (a, b) => Number(same(a, b)),
  f_is_less: (a, b) => Number(a < b),
  f_is_at_most: (a, b) => Number(a <= b),
  // The functions of the vocabulary, written again.
  f_total: (list) => list.reduce((a, b) => a + b, 0),
  f_colour: (number) => (number === 0 ? "red" : ["tagged", number]),
};

/** Below 0 if `a` comes first. */
const order = (a, b) => (Array.isArray(a) ? (a.map((x, at) => order(x, b[at])).find(Boolean) ?? 0) : a - b);

const comparisons = {
  "==": same,
  "!=": (a, b) => !same(a, b),
  "<": (a, b) => order(a, b) < 0,
  "<=": (a, b) => order(a, b) <= 0,
  ">": (a, b) => order(a, b) > 0,
  ">=": (a, b) => order(a, b) >= 0,
};

/** The values of the pattern's variables, if it fits. */
function matched(pattern, value) {
  if (pattern.kind === "variable") return { [pattern.name]: value };
  const hasData = pattern.kind === "construct" && pattern.args.length > 0;
  if (!hasData && pattern.kind !== "tuple") return same(evaluate(pattern, {}), value) ? {} : undefined;
  if (hasData && value[0] !== pattern.name) return undefined;
  const parts = (pattern.args ?? pattern.items).map((part, at) => matched(part, value[at + Number(hasData)]));
  return parts.includes(undefined) ? undefined : Object.assign({}, ...parts);
}

function evaluate(term, values) {
  if (term.kind === "variable") return values[term.name];
  if (term.kind === "literal") return term.value;
  if (term.kind === "nil") return [];
  if (term.kind === "conditional" || term.kind === "match") {
    const subject = evaluate(term.test ?? term.subject, values);
    if (subject === undefined) return undefined;
    if (term.kind === "conditional") return evaluate(subject === 0 ? term.ifFalse : term.ifTrue, values);
    const { pattern, result } = term.cases.find((each) => matched(each.pattern, subject));
    return evaluate(result, { ...values, ...matched(pattern, subject) });
  }
  const parts = (term.args ?? term.items ?? [term.head, term.tail]).map((part) => evaluate(part, values));
  if (parts.includes(undefined)) return undefined;
  if (term.kind === "cons") return [parts[0], ...parts[1]];
  if (term.kind === "construct") return parts.length === 0 ? term.name : [term.name, ...parts];
  return term.kind === "tuple" ? parts : functions[term.name](...parts);
}

const digits = [0, 1, 2];
const lists = [[], ...digits.flatMap((first) => [[first], ...digits.map((second) => [first, second])])];
const nodes = ["a", "b", "m", "stranger", "another", "third"];

/** An event may have `marks`, which follow it. A claim at rest is given the time of its rest, as the value `#rest`. */
export function naiveEvaluator(program, header, events) {
  const end = events.at(-1)?.time ?? 0;
  const shared = header.shared.flatMap(({ relation, rows }) =>
    header.nodes.flatMap((node) =>
      rows.map((row) => ({ kind: "input", time: 0, node, relation, row: [node, ...row] })),
    ),
  );
  const trace = [...shared, ...events].map((event) => ({ ...event, row: event.row.map(plain) }));
  const fixedPoints = new Map();

  /** The integers reach further with each binder, so that an inner one can always get past an outer one. */
  function domain({ kind }, values) {
    if (kind === "node") return nodes;
    if (kind === "list") return lists;
    if (kind === "variant") return ["red", ...digits.map((digit) => ["tagged", digit])];
    const numbers = Object.values(values).filter(Number.isInteger);
    const [low, high] = [Math.min(0, ...numbers) - 4, Math.max(end, 3, ...numbers) + 4];
    return Array.from({ length: high - low + 1 }, (_, at) => low + at);
  }

  function some([variable, ...rest], values, test) {
    if (variable === undefined) return test(values);
    return domain(variable.type, values).some((value) => some(rest, { ...values, [variable.name]: value }, test));
  }

  /** The inductive predicates of the tests take a time that their cases leave alone, and then nodes. */
  function fixedPoint({ name, cases }, time) {
    const key = `${name} ${time}`;
    if (fixedPoints.has(key)) return fixedPoints.get(key);
    const facts = new Set();
    fixedPoints.set(key, facts);
    for (let size = -1; size !== facts.size; ) {
      size = facts.size;
      for (const { variables, premises, conclusion } of cases) {
        const others = variables.filter(({ name }) => name !== "T");
        some(others, { T: time }, (values) => {
          if (premises.every((premise) => holds(premise, values)))
            facts.add(conclusion.map((term) => evaluate(term, values)).join());
        });
      }
    }
    return facts;
  }

  function happened(atom, [node, time, ...row]) {
    const kinds = atom.kind === "recv" ? ["receive"] : ["input", "derive"];
    if (atom.kind === "send" && row[0] === node) return false;
    return trace.some(
      (event) =>
        (event.time <= time || program.relations.get(atom.relation).static) &&
        event.relation === atom.relation &&
        event.node === node &&
        kinds.includes(event.kind) &&
        same(event.row, row),
    );
  }

  function isStored(relation, row, time) {
    const isAbout = (event) => event.relation === relation && event.node === row[0] && same(event.row, row);
    const last = trace.findLast((event) => isAbout(event) && event.time <= time);
    return last !== undefined && last.kind !== "delete";
  }

  function isHeld(relation, row, time) {
    if (program.relations.get(relation).static) return isStored(relation, row, end);
    const pause = events.findLast((event) => event.marks && event.time <= time)?.time ?? 0;
    return time >= 0 && isStored(relation, row, pause);
  }

  function call(predicate, args, rest) {
    if (predicate.kind === "inductive") return fixedPoint(predicate, args[0]).has(args.join());
    const values = Object.fromEntries(predicate.parameters.map(({ name }, at) => [name, args[at]]));
    return holds(predicate.body, { ...values, "#rest": rest });
  }

  function holds(formula, values) {
    const atom = (terms, test) => {
      const args = terms.map((term) => evaluate(term, values));
      return !args.includes(undefined) && test(args);
    };
    const { left, right, body } = formula;
    switch (formula.kind) {
      case "constant":
        return formula.value;
      case "not":
        return !holds(body, values);
      case "and":
        return holds(left, values) && holds(right, values);
      case "or":
        return holds(left, values) || holds(right, values);
      case "implies":
        return !holds(left, values) || holds(right, values);
      case "iff":
        return holds(left, values) === holds(right, values);
      case "exists":
        return some(formula.variables, values, (inner) => holds(body, inner));
      case "forall":
        return !some(formula.variables, values, (inner) => !holds(body, inner));
      case "honest":
        return !header.attackers.includes(evaluate(formula.node, values));
      case "compare":
        return atom([left, right], (args) => comparisons[formula.operator](...args));
      case "predicate":
        return atom(formula.args, (args) => call(program.predicates.get(formula.name), args, values["#rest"]));
      case "present":
        return atom(formula.args, (row) => isHeld(formula.relation, row, values["#rest"]));
      case "holds":
        return atom([formula.time, ...formula.args], ([time, ...row]) => isHeld(formula.relation, row, time));
      default:
        return atom([formula.node, formula.time, ...formula.args], (args) => happened(formula, args));
    }
  }

  return { holds, end, trace };
}
