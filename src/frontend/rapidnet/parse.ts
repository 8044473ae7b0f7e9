import { type Diagnostic, InputError, refuse, warning } from "../../source/diagnostic.ts";
import type { Span } from "../../source/position.ts";
import type { Name } from "../syntax/tree.ts";
import type { Aggregate, Assignment, Expr, Rule, Source, Table, Variable, WrittenAtom } from "./ast.ts";
import { acceptLiteral } from "./literals.ts";
import { isVariable, parseExpression, parseVariable } from "./parse-expression.ts";
import type { Cursor, Token } from "./tokens.ts";

const keyTypes = ["int32", "real", "str", "ipv4", "list", "bool", "sv", "byte_array", "cid"];
const ignoredClauses = new Set(["watch", "watchmod", "trace", "TraceTable", "stage"]);
const aggregates = new Map<string, Aggregate["operator"]>([
  ["a_MIN", "min"],
  ["a_MAX", "max"],
  ["a_COUNT", "count"],
  ["a_LIST", "list"],
]);

const mostErrors = 10;

/** After an error it goes on from the next full stop. */
export function parseSource(cursor: Cursor, diagnostics: Diagnostic[]): Source {
  const tables: Table[] = [];
  const rules: Rule[] = [];
  let context: Variable | undefined;
  for (let errors = 0; cursor.peek().kind !== "end" && errors < mostErrors; ) {
    try {
      if (cursor.accept("At")) {
        context = parseVariable(cursor);
        cursor.expect(":");
      } else if (cursor.peek().text === "materialize") {
        tables.push(parseTable(cursor, diagnostics));
      } else if (ignoredClauses.has(cursor.peek().text)) {
        cursor.next();
        cursor.bracketed(() => cursor.next());
        cursor.expect(".");
      } else if (cursor.accept("Query")) {
        parseAtom(cursor, diagnostics);
        cursor.expect(".");
      } else {
        const rule = parseRule(cursor, diagnostics);
        if (rule !== undefined) rules.push({ ...rule, context });
      }
    } catch (cause) {
      if (!(cause instanceof InputError)) throw cause;
      diagnostics.push(...cause.diagnostics);
      errors++;
      while (cursor.peek().kind !== "end" && cursor.next().text !== ".");
    }
  }
  return { tables, rules };
}

function isName({ kind, text }: Token): boolean {
  return kind === "word" && /^(?![fa]_)[a-z]/.test(text) && !/^(infinity|null|delete|encrypts)$/.test(text);
}

function parseName(cursor: Cursor): Name {
  if (!isName(cursor.peek())) {
    cursor.unexpected("the name of a predicate", "it starts with a small letter, and not with f_ or a_");
  }
  const { text, span } = cursor.next();
  return { text, span };
}

function parseTable(cursor: Cursor, diagnostics: Diagnostic[]): Table {
  const whole = (wanted: string, least: number, orInfinity: boolean) => {
    const first = cursor.peek();
    const { type, value } = acceptLiteral(cursor, diagnostics) ?? cursor.unexpected(wanted, macroHint(first));
    if (type === "int" && typeof value === "number" && (value >= least || (orInfinity && value === -1))) return value;
    return refuse("bad-table", `expected ${wanted}`, cursor.since(first));
  };
  const first = cursor.next();
  cursor.expect("(");
  const name = parseName(cursor);
  cursor.expect(",");
  const lifetime = whole("a lifetime: whole seconds from 1, or `infinity`", 1, true);
  cursor.expect(",");
  whole("a size: an integer, or `infinity`", 0, true);
  cursor.expect(",");
  const keyword = cursor.expect("keys");
  const keys = cursor.bracketed(() => {
    const start = cursor.peek();
    const column = whole("the number of a column, from 1", 1, false) - 1;
    if (!cursor.accept(":")) return { column, span: start.span };
    if (!keyTypes.includes(cursor.peek().text)) cursor.unexpected(`one of ${keyTypes.join(", ")}`);
    return { column, type: cursor.next().text, span: start.span };
  });
  if (keys.length === 0) refuse("bad-table", "a table needs at least one key", cursor.since(keyword));
  cursor.expect(")");
  cursor.expect(".");
  return { name, lifetimeSeconds: lifetime === -1 ? undefined : lifetime, keys, span: cursor.since(first) };
}

function macroHint(token: Token): string | undefined {
  return isVariable(token) ? `no #define gives ${token.text} a value` : undefined;
}

function startsAtom(cursor: Cursor, ahead: number): boolean {
  const token = cursor.peek(ahead);
  return (
    isName(token) || token.text === "delete" || token.text === "encrypts" || cursor.peek(ahead + 1).text === "says"
  );
}

/** Some forks write a probability before a rule's head. */
function refuseWeight(cursor: Cursor): void {
  const at = isName(cursor.peek()) ? 1 : 0;
  const weight = cursor.peek(at);
  if (weight.kind !== "number" || !startsAtom(cursor, at + 1)) return;
  const message = "a weight on a rule belongs to a fork of RapidNet, and not to version 1.0, which is read here";
  refuse("fork-only", message, weight.span, "without the weight, the rule always fires");
}

/** Gives nothing for a fact. */
function parseRule(cursor: Cursor, diagnostics: Diagnostic[]): Rule | undefined {
  const first = cursor.peek();
  refuseWeight(cursor);
  const label = isName(first) && startsAtom(cursor, 1) ? parseName(cursor) : undefined;
  const deletes = cursor.accept("delete")?.span;
  const head = parseAtom(cursor, diagnostics);
  if (cursor.accept(".")) {
    const hint = "give initial tuples in a scenario, with --facts";
    diagnostics.push(warning("ignored-fact", "a fact in a program is ignored", head.span, { hint }));
    return undefined;
  }
  let onLoss: Span | undefined = cursor.accept("delete")?.span;
  cursor.expect(":-");
  const atoms: WrittenAtom[] = [];
  const assignments: Assignment[] = [];
  const tests: Expr[] = [];
  do {
    const start = cursor.peek();
    if (start.text.startsWith("a_")) refuse("unsupported", "an aggregate can stand only in a head", start.span);
    if (startsAtom(cursor, 0)) {
      if (cursor.accept("delete")) onLoss = start.span;
      if (start.text === "delete" && atoms.length > 0) {
        const message = "wherever `delete` stands in a body, the rule waits for the first table to lose a tuple";
        diagnostics.push(warning("misplaced-delete", message, start.span));
      }
      atoms.push(parseAtom(cursor, diagnostics));
    } else if (cursor.peek(1).text === ":=") {
      const [target, , value] = [parseVariable(cursor), cursor.next(), parseExpression(cursor, diagnostics)];
      assignments.push({ target, value, span: cursor.since(start) });
    } else {
      tests.push(parseTest(cursor, diagnostics));
    }
  } while (cursor.accept(","));
  cursor.expect(".", "`,` or `.`");
  return { label, deletes, onLoss, head, atoms, assignments, tests, span: cursor.since(first) };
}

function parseTest(cursor: Cursor, diagnostics: Diagnostic[]): Expr {
  const test = parseExpression(cursor, diagnostics);
  if (["compare", "logic", "not", "interval"].includes(test.kind)) return test;
  return cursor.unexpected("a comparison or `:=`", "a value alone is not a test: write `f_member(L, X) == 1`");
}

/** `encrypts` is read and dropped: no claim can speak of secrecy, and the receiver always opens the tuple. */
function parseAtom(cursor: Cursor, diagnostics: Diagnostic[]): WrittenAtom {
  const first = cursor.peek();
  cursor.accept("encrypts");
  const speaker = cursor.peek(1).text === "says" ? parseVariable(cursor) : undefined;
  cursor.accept("says");
  const name = parseName(cursor);
  let at: number | undefined;
  let aggregate: Aggregate | undefined;
  let column = -1;
  const located = (): Expr | undefined => {
    const mark = cursor.accept("@");
    if (mark === undefined) return undefined;
    if (at !== undefined) refuse("two-locations", "only one argument can carry `@`", mark.span);
    at = column;
    return cursor.peek().text.startsWith("a_") ? aggregated() : parseVariable(cursor);
  };
  const aggregated = (): Expr => {
    const word = cursor.peek();
    const operator =
      aggregates.get(`a_${word.text.slice(2).toUpperCase()}`) ?? cursor.unexpected("a_MIN, a_MAX, a_COUNT or a_LIST");
    if (aggregate !== undefined) refuse("two-aggregates", "a head has at most one aggregate", word.span);
    cursor.next();
    cursor.expect("<");
    const operand = operator === "count" && cursor.accept("*") ? undefined : (located() ?? parseVariable(cursor));
    cursor.expect(">");
    const span = cursor.since(word);
    aggregate = { operator, column, span };
    return operator === "count" || operand === undefined ? { kind: "literal", type: "int", value: 1, span } : operand;
  };
  const args = cursor.bracketed(() => {
    column++;
    return located() ?? (cursor.peek().text.startsWith("a_") ? aggregated() : parseExpression(cursor, diagnostics));
  });
  const destination = cursor.accept("@") ? parseVariable(cursor) : undefined;
  return { name, args, at, aggregate, speaker, destination, span: cursor.since(first) };
}
