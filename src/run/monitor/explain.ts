// Narrows a false claim down to the part that is to blame.

import { encodeMessage } from "../../core/builtins/cryptography.ts";
import { builtinCallsIn } from "../../core/effects.ts";
import { type Formula, formulasIn, freeVariablesOf, operandsOf, termsOf } from "../../core/formula.ts";
import { showValue } from "../../core/json.ts";
import type { InductiveCase, Predicate } from "../../core/program.ts";
import type { Term, Variable } from "../../core/term.ts";
import { typeKey } from "../../core/type.ts";
import type { Value } from "../../core/value.ts";
import { placeOf, type Span, textOf } from "../../source/position.ts";
import { type Bindings, compileQuery, counterexampleTo, type Query, type Question } from "./evaluate/query.ts";
import { keyOf } from "./evaluate/truth.ts";
import type { Library, World } from "./evaluate/world.ts";
import type { FalseFormula } from "./report.ts";

interface Instance {
  readonly formula: Formula;
  readonly bindings: Bindings;
}

const depthLimit = 200;

/** The queries are compiled when a violation first needs them, and kept for later monitors. */
export class Explainer {
  private readonly library: Library;
  private readonly queries = new Map<object, Map<string, Query>>();

  constructor(library: Library) {
    this.library = library;
  }

  /** The calls of predicates on the way down, and last the part to blame. `formula` is false under `bindings`. */
  explain(world: World, formula: Formula, bindings: Bindings): FalseFormula[] {
    const trail: Instance[] = [];
    const calls = new Set<string>();
    let instance: Instance = { formula, bindings };
    while (trail.length < depthLimit) {
      const inner = this.narrow(world, instance, calls);
      if (inner === undefined) break;
      if (instance.formula.kind === "predicate") trail.push(instance);
      instance = inner;
    }
    const note = this.noteOnHashes(instance);
    return [...trail.map(describe), { ...describe(instance), ...(note && { note }) }];
  }

  /** An implementation that hashes the bare bytes breaks a claim that is proved, and nothing else would say why. */
  private noteOnHashes({ formula, bindings }: Instance): string | undefined {
    const calls = builtinCallsIn(this.library.program, formulasIn(formula).flatMap(termsOf));
    const [hashed] = calls.find(({ name }) => name === "f_sha1")?.args ?? [];
    if (hashed === undefined) return undefined;
    const value = hashed.kind === "variable" ? bindings.get(hashed.name) : undefined;
    const text = value === undefined ? `${typeKey(hashed.type)}:...` : encodeMessage(hashed.type, value);
    return `f_sha1 hashes the type of its argument and then its value, as the text ${text}`;
  }

  private solve(
    world: World,
    owner: object,
    purpose: string,
    question: Question,
    given: Bindings,
  ): Bindings | undefined {
    const queries = this.queries.get(owner) ?? new Map<string, Query>();
    const query = queries.get(purpose) ?? compileQuery(question, this.library);
    this.queries.set(owner, queries.set(purpose, query));
    let first: Bindings | undefined;
    query(world, given, (solution) => {
      first ??= new Map([...given, ...solution.bindings()]);
    });
    return first;
  }

  private firstFalse(world: World, formulas: readonly Formula[], bindings: Bindings): Instance | undefined {
    const formula = formulas.find((conclusion) => {
      const question = { given: freeVariablesOf(conclusion), wanted: [], premises: [], conclusion };
      return this.solve(world, conclusion, "false", question, bindings) !== undefined;
    });
    return formula && { formula, bindings };
  }

  private narrow(world: World, { formula, bindings }: Instance, calls: Set<string>): Instance | undefined {
    const given = freeVariablesOf(formula);
    switch (formula.kind) {
      case "and":
      case "iff":
        return this.firstFalse(world, [formula.left, formula.right], bindings);
      case "implies":
        return { formula: formula.right, bindings };
      case "forall": {
        const question = counterexampleTo(formula, given);
        const found = this.solve(world, formula, "instance", question, bindings);
        return found && { formula: question.conclusion, bindings: found };
      }
      case "exists": {
        // Where equations leave one candidate, the blame lies with what that candidate fails.
        const parts = operandsOf("and", formula.body);
        const premises = parts.filter(
          (part) => part.kind === "compare" && part.operator === "==" && isShape(part.left) && isShape(part.right),
        );
        const found = this.solve(world, formula, "instance", { given, wanted: formula.variables, premises }, bindings);
        return (
          found &&
          this.firstFalse(
            world,
            parts.filter((part) => isClosed(part, found)),
            found,
          )
        );
      }
      case "predicate":
        return this.unfold(world, formula, bindings, calls);
      default:
        return undefined;
    }
  }

  private unfold(
    world: World,
    call: Formula & { kind: "predicate" },
    bindings: Bindings,
    calls: Set<string>,
  ): Instance | undefined {
    const predicate = this.library.program.predicates.get(call.name) as Predicate;
    // Under these names, the arguments clash with no variable of the caller or of a case.
    const args = predicate.parameters.map((parameter): Variable => ({ ...parameter, name: `${parameter.name} given` }));
    const equations = (terms: readonly Term[]) =>
      terms.map(
        (right, at): Formula => ({ kind: "compare", operator: "==", left: args[at] as Term, right, span: call.span }),
      );
    const question = { given: freeVariablesOf(call), wanted: args, premises: equations(call.args) };
    const found = this.solve(world, call, "arguments", question, bindings);
    if (found === undefined || !args.every(({ name }) => found.has(name))) return undefined;
    const values = args.map(({ name }) => found.get(name) as Value);
    const key = `${call.name} ${keyOf(values)}`;
    if (calls.has(key)) return undefined;
    calls.add(key);
    const bind = (variables: readonly Variable[]) =>
      new Map(variables.map(({ name }, at) => [name, values[at] as Value]));
    if (predicate.kind === "define") return { formula: predicate.body, bindings: bind(predicate.parameters) };
    const fitting = predicate.cases.flatMap((each: InductiveCase) => {
      const fit = { given: args, wanted: each.variables, premises: equations(each.conclusion) };
      const matched = this.solve(world, each, "fit", fit, bind(args));
      return matched === undefined ? [] : [{ premises: each.premises, matched }];
    });
    // When several cases fit, each fails for a reason of its own, and the call as a whole is to blame.
    const [only] = fitting;
    if (only === undefined || fitting.length > 1) return undefined;
    return this.firstFalse(
      world,
      only.premises.filter((premise) => isClosed(premise, only.matched)),
      only.matched,
    );
  }
}

function isShape(term: Term): boolean {
  return term.kind !== "builtin" && term.kind !== "call";
}

function isClosed(formula: Formula, bindings: Bindings): boolean {
  return freeVariablesOf(formula).every(({ name }) => bindings.has(name));
}

/** The variables that have a value and that the user wrote, as opposed to those that stand for a `_`. */
export function namedIn(span: Span, variables: readonly Variable[], bindings: Bindings): [Variable, Value][] {
  const words = new Set(textOf(span).match(/[\p{L}\p{N}_']+/gu));
  const named = variables.filter(({ name }) => name !== "_" && words.has(name) && bindings.has(name));
  return named.map((variable) => [variable, bindings.get(variable.name) as Value]);
}

function describe({ formula, bindings }: Instance): FalseFormula {
  const { path, line, column } = placeOf(formula.span);
  const shown = namedIn(formula.span, freeVariablesOf(formula), bindings);
  return {
    text: textOf(formula.span).replace(/("(?:[^"\\]|\\.)*")|(?:\/\/.*|\s)+/g, (_, quoted) => quoted ?? " "),
    file: path,
    line,
    column,
    bindings: Object.fromEntries(shown.map(([{ name, type }, value]) => [name, showValue(type, value)])),
  };
}
