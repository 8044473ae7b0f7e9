import type { Environment } from "../../core/builtins/builtin.ts";
import { builtinNamed } from "../../core/builtins/table.ts";
import { toDynamic } from "../../core/dynamic.ts";
import { mapSubterms, type Term } from "../../core/term.ts";
import type { Type } from "../../core/type.ts";
import { itemsOf, type List, type Scalar, type Value, type ValuePool } from "../../core/value.ts";
import { isWritable } from "../../run/engine/knowledge.ts";
import { type Call, fingerprint, listTerm, literal } from "./terms.ts";

/** What only the run knows: how its keys, seals and dynamic values are written. */
export interface Notation {
  readonly pool: ValuePool;
  termOf(value: Value, type: Type): Term;
}

/** Converts between a run's values and the search's terms. A `dynamic` value stays whole, as a literal. */
export class Values {
  private readonly run: Notation;
  /** Keys and seals, by their text in the run or by the text that stood for them in a built-in. */
  private readonly spellings = new Map<string, Term>();

  constructor(run: Notation) {
    this.run = run;
  }

  termOf(value: Value, type: Type): Term {
    switch (type.kind) {
      case "list":
        return listTerm(
          itemsOf(value as List).map((item) => this.termOf(item, type.element)),
          type,
        );
      case "tuple":
        return {
          kind: "tuple",
          items: itemsOf(value as List).map((item, index) => this.termOf(item, type.items[index] as Type)),
          type,
        };
      case "key":
      case "sig":
      case "mac": {
        const term = this.spellings.get(value as string) ?? this.run.termOf(value, type);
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
  apply({ name, args, type }: Call): Term | undefined {
    const environment = { pool: this.run.pool } as Environment;
    const implementation = builtinNamed(name).javascript(
      environment,
      args.map((arg) => arg.type),
    );
    const value = implementation(...args.map((arg) => this.valueOf(arg)));
    return value === undefined ? undefined : this.termOf(value, type);
  }

  /** A term without holes, as a `dynamic`. */
  widened(term: Term): Term {
    return literal(toDynamic(this.run.pool, term.type, this.valueOf(term)) as Scalar, { kind: "dynamic" });
  }

  private valueOf(term: Term): Value {
    if (term.kind === "literal") return term.value;
    if (term.kind === "nil") return null;
    if (term.kind === "cons") return this.run.pool.cons(this.valueOf(term.head), this.valueOf(term.tail) as List);
    if (term.kind === "tuple") return this.run.pool.list(term.items.map((item) => this.valueOf(item)));
    const text = fingerprint(term);
    this.spellings.set(text, term);
    return text;
  }
}
