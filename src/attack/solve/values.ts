import type { Environment } from "../../core/builtins/builtin.ts";
import { toDynamic } from "../../core/dynamic.ts";
import { applyBuiltin, evaluate, type Interpretation } from "../../core/evaluate.ts";
import { type Call, mapSubterms, type Term, termsIn } from "../../core/term.ts";
import { fieldsOf, type Type } from "../../core/type.ts";
import { Cell, caseOf, dataOf, itemsOf, type List, type Scalar, type Value, type ValuePool } from "../../core/value.ts";
import { isWritable } from "../../run/engine/knowledge.ts";
import { fingerprint, listTerm, literal } from "./terms.ts";

/** What only the run knows: how its keys, seals and dynamic values are written. */
export interface Notation {
  readonly pool: ValuePool;
  termOf(value: Value, type: Type): Term;
}

const mostCells = 400;
const mostParts = 2000;
const largestInteger = 1n << 512n;

/** Whether the search can afford to reason about the value. */
export function isSmall(value: Value): boolean {
  const parts = [value];
  for (const part of parts) {
    if (typeof part === "bigint" && (part > largestInteger || part < -largestInteger)) return false;
    if (part instanceof Cell && parts.push(part.head, part.tail) > 2 * mostCells) return false;
  }
  return true;
}

export function isSmallTerm(term: Term): boolean {
  return termsIn(term).length <= mostParts;
}

/** Converts between a run's values and the search's terms. A `dynamic` value stays whole, as a literal. */
export class Values {
  private readonly run: Notation;
  /** Keys and seals, by their text in the run or by the text that stood for them in a built-in. */
  private readonly spellings = new Map<string, Term>();
  private readonly interpretation: Interpretation;

  constructor(run: Notation) {
    this.run = run;
    // The only calls that a solved term holds are its keys and seals.
    const apply = (call: Call): string => {
      const text = fingerprint(call);
      this.spellings.set(text, call);
      return text;
    };
    this.interpretation = { pool: run.pool, functions: new Map(), apply };
  }

  termOf(value: Value, type: Type): Term {
    const all = (items: readonly Value[], types: readonly Type[] = []): Term[] =>
      items.map((item, index) => this.termOf(item, types[index] as Type));
    switch (type.kind) {
      case "list":
        return listTerm(
          itemsOf(value as List).map((item) => this.termOf(item, type.element)),
          type,
        );
      case "tuple":
        return { kind: "tuple", items: all(itemsOf(value as List), type.items), type };
      case "variant":
        return {
          kind: "construct",
          name: caseOf(value),
          args: all(dataOf(value), fieldsOf(type, caseOf(value))),
          type,
        };
      case "key":
      case "sig":
      case "mac": {
        const known = this.spellings.get(value as string);
        if (known) return known;
        const call = this.run.termOf(value, type);
        const term = isSmallTerm(call) ? call : literal(value as Scalar, type);
        // Plain text is not kept, since the same text may be a key here and a signature there.
        if (term.kind !== "literal" || !isWritable(term)) this.spellings.set(value as string, term);
        return term;
      }
      default:
        return literal(value as Scalar, type);
    }
  }

  /** A term without holes, as a scenario spells it. */
  written(term: Term): Term {
    if (term.kind === "literal" && term.type.kind === "dynamic") return this.run.termOf(term.value, term.type);
    return mapSubterms(term, (part) => this.written(part));
  }

  /** The value of a built-in that asks nothing of its node, on arguments without holes. */
  apply(call: Call): Term | undefined {
    const args = call.args.map((arg) => this.valueOf(arg));
    const value = applyBuiltin({ pool: this.run.pool } as Environment, call, args);
    return value === undefined || !isSmall(value) ? undefined : this.termOf(value, call.type);
  }

  /** A term without holes, as a `dynamic`. */
  widened(term: Term): Term {
    return literal(toDynamic(this.run.pool, term.type, this.valueOf(term)) as Scalar, { kind: "dynamic" });
  }

  valueOf(term: Term): Value {
    return evaluate(this.interpretation, term) as Value;
  }
}
