import fc from "fast-check";
import { expect, test } from "vitest";
import { load } from "../../support/program.ts";

const definitions = `
  a(@N, X) :- e(@N), n(@N, X), X > 0.
  define before(A, B) := A < B.
  define seen(N, T) := e(@N)@T.
  define ever(N) := exists T, e(@N)@T.
  inductive chain(T: time, K: int, N) := | one: chain(T, 0, N) | more: e(@N)@T -> chain(T, K, N) -> chain(T, K + 1, N).
  inductive back(T: time, N) := | step: U < T -> e(@N)@U -> back(U, N) -> back(T, N).
  inductive onward(T: time, N) := | now: e(@N)@T -> onward(T, N) | later: onward(T + 1, N) -> onward(T, N).
  inductive even(K) := | zero: even(0) | next: even(K) -> even(K + 2).`;

const codes = (formula) => load(`${definitions} invariant a(@N, X)@T: ${formula}.`).diagnostics.map(({ code }) => code);

test.each([
  "~ e(@N)@T",
  "e(@N)@(T - 1)",
  "exists U, e(@N)@U /\\ U < T",
  "exists U V, V <= U /\\ T >= U /\\ e(@N)@V",
  "forall U, U <= T -> ~ e(@N)@U",
  "forall U, e(@N)@U -> U > T",
  "~ exists U, U = T /\\ e(@N)@U",
  "exists U, U < T /\\ e(@N)@(U + 1)",
  "exists U, before(U, T) /\\ seen(N, U)",
  "X >= 0 -> e(@N)@(T - X)",
  "chain(T, X, N) /\\ back(T, N) /\\ even(X)",
])("about the past: %s", (formula) => expect(codes(formula)).toEqual([]));

test.each([
  "forall U, ~ e(@N)@U",
  "e(@N)@_",
  "e(@N)@X",
  "e(@N)@(T + 1)",
  "e(@N)@(T - X)",
  "e(@N)@(2 * T)",
  "exists U, U <= T \\/ e(@N)@U",
  "forall U, U <= T <-> e(@N)@U",
  "exists U, U <= T /\\ e(@N)@(U + 1)",
  "(exists U, U <= T) /\\ exists U, e(@N)@U",
  "exists T, e(@N)@T",
  "forall U, U + 0 * (1 / X) > T \\/ e(@N)@U",
  "forall U, before(T, U + 0 * (1 / X)) \\/ e(@N)@U",
  "ever(N)",
  "chain(X, T, N)",
  "onward(T, N)",
])("about the future: %s", (formula) => expect(codes(formula)).toEqual(["about-the-future"]));

test("an accepted invariant has one value in all traces that agree up to its time", () => {
  const times = [-1, 0, 1, 2, 3, 4];
  const time = fc.tuple(fc.constantFrom("T", "U", "V"), fc.constantFrom(0, 0, 0, 1, -1)).map(([name, step]) => ({
    text: `(${name} + ${step})`,
    value: (values) => values[name] + step,
  }));
  const tests = { "<": (a, b) => a < b, "<=": (a, b) => a <= b, "=": (a, b) => a === b, "!=": (a, b) => a !== b };
  const joins = { "/\\": (a, b) => a && b, "\\/": (a, b) => a || b, "->": (a, b) => !a || b, "<->": (a, b) => a === b };
  const infix = (table, part) =>
    fc.tuple(part, fc.constantFrom(...Object.keys(table)), part).map(([left, operator, right]) => ({
      text: `(${left.text} ${operator} ${right.text})`,
      value: (values) => table[operator](left.value(values), right.value(values)),
    }));
  const quantified = (name, kind, body) => ({
    text: `(${kind} ${name}, ${body.text})`,
    value: (values) => times[kind === "forall" ? "every" : "some"]((each) => body.value({ ...values, [name]: each })),
  });
  const kind = fc.constantFrom("forall", "exists");
  const atom = time.map((at) => ({ text: `e(@N)@${at.text}`, value: (values) => values.event <= at.value(values) }));
  const formula = (depth) => {
    if (depth === 0) return fc.oneof(atom, infix(tests, time), infix(tests, time));
    const inner = formula(depth - 1);
    const not = inner.map((body) => ({ text: `(~ ${body.text})`, value: (values) => !body.value(values) }));
    const bound = fc.tuple(fc.constantFrom("U", "V"), kind, inner).map((parts) => quantified(...parts));
    return fc.oneof(infix(joins, inner), infix(joins, inner), not, bound);
  };
  let accepted = 0;
  const property = fc.property(kind, kind, formula(2), (outer, inner, body) => {
    const whole = quantified("U", outer, quantified("V", inner, body));
    if (!whole.text.includes("@") || !load(`a(@N) :- e(@N). invariant a(@N)@T: ${whole.text}.`).ok) return;
    accepted++;
    expect(new Set([2, 3, 4, 99].map((event) => whole.value({ T: 1, event }))).size, whole.text).toBe(1);
  });
  fc.assert(property, { seed: 1, numRuns: 500 });
  expect(accepted).toBeGreaterThan(25);
}, 60_000);
