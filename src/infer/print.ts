// Invariants as SANDLog text.
import { type Formula, formulasIn, freeVariablesOf, operandsOf, termsOf } from "../core/formula.ts";
import { showValue } from "../core/json.ts";
import { type Program, relationOf } from "../core/program.ts";
import { freshVariable, patternVariables, type Term, type Variable, variablesOf } from "../core/term.ts";
import { type Clause, initialOf, leavesOf } from "./clause.ts";
import { closed, isConstant } from "./simplify.ts";

/** The words of the user's program that a printed invariant must respect. */
export interface Vocabulary {
  readonly program: Program;
  /** Names that a variable may not have. */
  readonly reserved: ReadonlySet<string>;
  /** The name of a constant, by the text of its value, where the program never writes that value otherwise. */
  readonly constants: ReadonlyMap<string, string>;
}

const width = 120;
const infix: Readonly<Record<string, readonly [string, number]>> = {
  f_concat: ["++", 1],
  "+": ["+", 2],
  "-": ["-", 2],
  "*": ["*", 3],
  "/": ["/", 3],
  "%": ["%", 3],
};
const tests: Readonly<Record<string, string>> = { f_is_equal: "==", f_is_less: "<", f_is_at_most: "<=" };
const connectives = { implies: ["->", 0], iff: ["<->", 1], or: ["\\/", 2], and: ["/\\", 3] } as const;

function bracketed(text: string, isNeeded: boolean): string {
  return isNeeded ? `(${text})` : text;
}

function occurrences(formula: Formula, { name }: Variable): number {
  return formulasIn(formula)
    .flatMap(termsOf)
    .flatMap(variablesOf)
    .filter((each) => each.name === name).length;
}

/** Whether the variable stands once, in a pattern, where a `_` would mean the same as the `exists`. */
function isAnonymous(body: Formula, variable: Variable): boolean {
  const isThere = (part: Formula): boolean => {
    if (part.kind === "and" || part.kind === "or") return isThere(part.left) || isThere(part.right);
    const isTuple =
      part.kind === "derived" || part.kind === "recv" || part.kind === "present" || part.kind === "verify";
    const patterns = isTuple
      ? part.args.slice(1)
      : part.kind === "compare" && part.operator === "=="
        ? [part.right]
        : [];
    return patterns.flatMap(patternVariables).some(({ name }) => name === variable.name);
  };
  return occurrences(body, variable) === 1 && isThere(body);
}

/** That the last of the premises fails if the others hold. */
function denial(premises: Formula): Formula {
  const parts = operandsOf("and", premises);
  const conclusion: Formula = { kind: "not", body: parts.at(-1) as Formula, span: premises.span };
  return closed({ variables: [], premises: parts.slice(0, -1), conclusion });
}

class Printer {
  readonly names = new Map<string, string>();
  private readonly vocabulary: Vocabulary;
  private taken: Set<string>;
  private readonly isCanonical: boolean;

  constructor(vocabulary: Vocabulary, taken: readonly string[], isCanonical: boolean) {
    this.vocabulary = vocabulary;
    this.taken = new Set([...vocabulary.reserved, ...taken]);
    this.isCanonical = isCanonical;
  }

  private declare({ name, type }: Variable): string {
    const written = name.split("'")[0] ?? "";
    const hint = this.isCanonical ? "V" : /^[A-Za-z]/.test(written) ? written : initialOf(type);
    this.names.set(name, freshVariable(this.taken, hint, type).name);
    return this.names.get(name) as string;
  }

  private list(terms: readonly Term[]): string {
    return terms.map((term) => this.term(term)).join(", ");
  }

  term(term: Term, level: number = 0): string {
    switch (term.kind) {
      case "variable":
        return this.names.get(term.name) ?? term.name;
      case "literal": {
        const text = showValue(term.type, term.value);
        return this.vocabulary.constants.get(text) ?? bracketed(text, text.startsWith("-") && level > 1);
      }
      case "nil":
        return "[]";
      case "cons": {
        const items: Term[] = [];
        let rest: Term = term;
        for (; rest.kind === "cons"; rest = rest.tail) items.push(rest.head);
        if (rest.kind === "nil") return `[${this.list(items)}]`;
        return bracketed([...items, rest].map((item) => this.term(item, 2)).join(" :: "), level > 1);
      }
      case "tuple":
        return `(${this.list(term.items)})`;
      case "construct":
        return term.args.length === 0 ? term.name : `${term.name}(${this.list(term.args)})`;
      case "conditional":
        return `(if ${this.test(term.test)} then ${this.term(term.ifTrue)} else ${this.term(term.ifFalse)})`;
      case "match": {
        const cases = term.cases.map(({ pattern, result }) => {
          for (const each of variablesOf(pattern)) this.declare(each);
          return `| ${this.term(pattern)} => ${this.term(result)}`;
        });
        return `match ${this.term(term.subject)} with ${cases.join(" ")} end`;
      }
      case "builtin":
      case "call": {
        const isBuiltin = term.kind === "builtin";
        if (isBuiltin && tests[term.name]) return `(if ${this.test(term)} then 1 else 0)`;
        const [symbol, own = 0] = (isBuiltin && infix[term.name]) || [];
        if (symbol === undefined) return `${term.name}(${this.list(term.args)})`;
        const [left, right] = term.args as [Term, Term];
        return bracketed(`${this.term(left, Math.max(own, 2))} ${symbol} ${this.term(right, own + 1)}`, level > own);
      }
    }
  }

  private test(term: Term): string {
    const symbol = term.kind === "builtin" ? tests[term.name] : undefined;
    if (term.kind === "builtin" && symbol) return term.args.map((arg) => this.term(arg)).join(` ${symbol} `);
    return `${this.term(term)} != 0`;
  }

  tuple(relation: string, args: readonly Term[]): string {
    return `${relation}(@${this.list(args)})`;
  }

  /** `isLast` says that nothing follows it, so that a quantifier needs no brackets. */
  formula(formula: Formula, level: number = 0, isLast: boolean = true): string {
    const stamp = ({ node, time }: { node: Term; time: Term }): string => `@(${this.list([node, time])})`;
    const at = (time: Term): string => `@${bracketed(this.term(time), time.kind !== "variable")}`;
    switch (formula.kind) {
      case "constant":
        return String(formula.value);
      case "not":
        return `~ ${bracketed(this.formula(formula.body), formula.body.kind !== "derived" && formula.body.kind !== "present")}`;
      case "and":
      case "or":
      case "implies":
      case "iff": {
        const { kind, left, right } = formula;
        if (kind === "implies" && isConstant(right, false)) return this.formula(denial(left), level, isLast);
        const [symbol, own] = connectives[kind];
        const parts = kind === "and" || kind === "or" ? operandsOf(kind, formula) : [left, right];
        const isClosed = level > own;
        const texts = parts.map((part, index) => {
          const isEnd = index === parts.length - 1;
          return this.formula(
            part,
            isEnd && kind === "implies" ? own : kind === "or" ? 4 : own + 1,
            isEnd && (isLast || isClosed),
          );
        });
        return bracketed(texts.join(` ${symbol} `), isClosed);
      }
      case "forall":
      case "exists": {
        const { kind, variables, body } = formula;
        const hidden = variables.filter((each) => kind === "exists" && isAnonymous(body, each));
        for (const { name } of hidden) this.names.set(name, "_");
        const outer = this.taken;
        this.taken = new Set(outer);
        const order = freeVariablesOf(body).filter(({ name }) =>
          variables.some((each) => each.name === name && !hidden.includes(each)),
        );
        const names = order.map((each) => this.declare(each));
        const text =
          names.length === 0
            ? this.formula(body, level, isLast)
            : bracketed(`${kind} ${names.join(" ")}, ${this.formula(body)}`, !isLast);
        this.taken = outer;
        return text;
      }
      case "compare":
        return `${this.term(formula.left)} ${formula.operator === "==" ? "=" : formula.operator} ${this.term(formula.right)}`;
      case "honest":
        return `honest(${this.term(formula.node)})`;
      case "predicate":
        return `${formula.name}(${this.list(formula.args)})`;
      case "present":
        return this.tuple(formula.relation, formula.args);
      case "holds":
        return `holds(${this.tuple(formula.relation, formula.args)})${at(formula.time)}`;
      case "verify":
      case "verifymac":
        return `${formula.kind}(${this.list(formula.args)})${stamp(formula)}`;
      case "recv":
      case "send":
        return `${formula.kind}(${this.term(formula.node)}, ${this.tuple(formula.relation, formula.args)})${at(formula.time)}`;
      case "derived": {
        const isMessage = relationOf(this.vocabulary.program, formula.relation).kind === "message";
        const isHere = !isMessage && this.term(formula.node) === this.term(formula.args[0] as Term);
        return `${this.tuple(formula.relation, formula.args)}${isHere ? at(formula.time) : stamp(formula)}`;
      }
    }
  }
}

/** Equal for clauses that differ only in the names of their bound variables. */
export function keyOfClause(vocabulary: Vocabulary, clause: Clause): string {
  const printer = new Printer(
    vocabulary,
    leavesOf(clause).map(({ name }) => name),
    true,
  );
  return `${clause.relation} ${clause.atRest} ${printer.formula(clause.body)}`;
}

export function showClause(vocabulary: Vocabulary, clause: Clause): string {
  const { relation, columns, node, time, body, atRest } = clause;
  const used = new Set(freeVariablesOf(body).map(({ name }) => name));
  const isMessage = relationOf(vocabulary.program, relation).kind === "message";
  const location = columns[0] as Variable;
  // An invariant of the user's may name its node apart from its location, though a row that is no message has one.
  const shown = new Set([...used, location.name]);
  const printer = new Printer(vocabulary, [...shown, time.name], false);
  if (!isMessage) printer.names.set(node.name, location.name);
  for (const { name } of columns.flatMap(variablesOf)) if (!shown.has(name)) printer.names.set(name, "_");
  const isUnused = (term: Term): boolean => variablesOf(term).every(({ name }) => !shown.has(name));
  const args = columns.map((column) => (isUnused(column) ? "_" : printer.term(column)));
  const isApart = isMessage && used.has(node.name) && !columns.includes(node);
  const stamp = atRest
    ? " at rest"
    : isApart
      ? `@(${node.name}, ${time.name})`
      : used.has(time.name)
        ? `@${time.name}`
        : "";
  const head = `invariant ${relation}(@${args.join(", ")})${stamp}:`;
  const text = `${printer.formula(body)}.`;
  return head.length + text.length < width ? `${head} ${text}` : [head, ...wrapped(text, "  ")].join("\n");
}

/** Breaks a line before the last of its least nested connectives that fits. */
function wrapped(text: string, indent: string): string[] {
  if (indent.length + text.length <= width) return [indent + text];
  let best: { at: number; cost: number } | undefined;
  let depth = 0;
  for (const { 0: token, index: at } of text
    .slice(0, width - indent.length)
    .matchAll(/"(?:\\.|[^"\\])*(?:"|$)|[()]| (?:\\\/|\/\\|->) /g)) {
    if (token === "(" || token === ")") depth += token === "(" ? 1 : -1;
    const cost = depth * 2 + Number(token === " /\\ ");
    if (token.startsWith(" ") && cost <= (best?.cost ?? cost)) best = { at, cost };
  }
  if (best === undefined) return [indent + text];
  return [indent + text.slice(0, best.at), ...wrapped(text.slice(best.at + 1), best.cost === 0 ? "  " : "    ")];
}
