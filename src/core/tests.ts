// Tests as terms, for `if`: an `int` that is 1 when the test holds and 0 when it does not.
import { type Comparison, freshVariable, type Term } from "./term.ts";

const int = { kind: "int" } as const;

export function truthValue(holds: boolean): Term {
  return { kind: "literal", value: Number(holds), type: int };
}

export function conditional(test: Term, ifTrue: Term, ifFalse: Term): Term {
  return { kind: "conditional", test, ifTrue, ifFalse, type: ifTrue.type };
}

export function notTest(test: Term): Term {
  return conditional(test, truthValue(false), truthValue(true));
}

/** `right` is evaluated only if `left` holds. */
export function andTest(left: Term, right: Term): Term {
  return conditional(left, right, truthValue(false));
}

/** `right` is evaluated only if `left` fails. */
export function orTest(left: Term, right: Term): Term {
  return conditional(left, truthValue(true), right);
}

/** The types of the sides must be known. Ordering tuples may need new variables, whose names join `takenNames`. */
export function comparisonTest(operator: Comparison, left: Term, right: Term, takenNames: Set<string>): Term {
  switch (operator) {
    case "==":
      return builtinTest("f_is_equal", left, right);
    case "!=":
      return notTest(builtinTest("f_is_equal", left, right));
    case "<":
    case "<=":
      return withIntegers(left, takenNames, (lower) =>
        withIntegers(right, takenNames, (upper) => fromTheLeft(lower, upper, operator === "<")),
      );
    case ">":
      return comparisonTest("<", right, left, takenNames);
    case ">=":
      return comparisonTest("<=", right, left, takenNames);
  }
}

function builtinTest(name: string, ...args: Term[]): Term {
  return { kind: "builtin", name, args, type: int };
}

function fromTheLeft([a, ...lower]: readonly Term[], [b, ...upper]: readonly Term[], strict: boolean): Term {
  if (a === undefined || b === undefined) return truthValue(!strict);
  if (lower.length === 0) return builtinTest(strict ? "f_is_less" : "f_is_at_most", a, b);
  return orTest(
    builtinTest("f_is_less", a, b),
    andTest(builtinTest("f_is_equal", a, b), fromTheLeft(lower, upper, strict)),
  );
}

/** Takes the term apart into its integers, for `test` to compare. */
function withIntegers(term: Term, takenNames: Set<string>, test: (integers: readonly Term[]) => Term): Term {
  if (term.type.kind !== "tuple") return test([term]);
  const integers: Term[] = [];
  const patternOf = (type: Term["type"]): Term => {
    if (type.kind === "tuple") return { kind: "tuple", items: type.items.map(patternOf), type };
    integers.push(freshVariable(takenNames, "Item", type));
    return integers.at(-1) as Term;
  };
  const pattern = patternOf(term.type);
  return { kind: "match", subject: term, cases: [{ pattern, result: test(integers) }], type: int };
}
