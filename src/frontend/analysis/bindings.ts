import type { BodyElement } from "../../core/program.ts";
import { patternVariables, type Term, type Variable, variablesOf } from "../../core/term.ts";

/** Once all that it `needs` has a value, a body element gives one to all that it `gives`. */
interface Flow {
  readonly needs: readonly Variable[];
  readonly gives: readonly Variable[];
}

function matching(patterns: readonly Term[], against: readonly Term[] = []): Flow {
  const gives = patterns.flatMap(patternVariables);
  const own = new Set(gives);
  const inCalls = patterns.flatMap(variablesOf).filter((variable) => !own.has(variable));
  return { needs: [...against.flatMap(variablesOf), ...inCalls], gives };
}

function flowsOf(element: BodyElement): Flow[] {
  switch (element.kind) {
    case "tuple":
    case "removed":
      return [matching(element.args)];
    case "lookup":
      return [matching(element.args, [element.address])];
    case "compare": {
      const { operator, left, right } = element;
      return operator === "==" ? [matching([left], [right]), matching([right], [left])] : [];
    }
    case "timer":
      return [{ needs: [], gives: [element.nonce] }];
    case "neighbour":
      return [{ needs: [], gives: [element.node] }];
  }
}

/** The variables that some order of the body binds, and those that only wait for another. */
export function bindings(
  location: Variable,
  body: readonly BodyElement[],
): { bound: Set<Variable>; waiting: Set<Variable> } {
  const bound = new Set([location]);
  let flows = body.flatMap(flowsOf);
  for (let before = -1; flows.length !== before; ) {
    before = flows.length;
    flows = flows.filter(({ needs, gives }) => {
      if (!needs.every((variable) => bound.has(variable))) return true;
      for (const variable of gives) bound.add(variable);
      return false;
    });
  }
  return { bound, waiting: new Set(flows.flatMap(({ gives }) => gives)) };
}
