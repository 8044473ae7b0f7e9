import { fieldsOf, type Type } from "../core/type.ts";
import { caseOf, dataOf, itemsOf, type List, type Value } from "../core/value.ts";

const longestInFull = 14;
const stringLiteral = /"(?:[^"\\]|\\.)*"/g;

/** Gives long keys, signatures and MACs names such as `sig#3`: what a reader needs is to see which are the same. */
export class Abbreviations {
  private readonly names = new Map<string, string>();
  private readonly counts = { key: 0, sig: 0, mac: 0 };

  learn(type: Type, value: Value): void {
    if (type.kind === "list" || type.kind === "tuple") {
      for (const [index, item] of itemsOf(value as List).entries()) {
        this.learn(type.kind === "list" ? type.element : (type.items[index] as Type), item);
      }
    } else if (type.kind === "variant") {
      const data = dataOf(value);
      for (const [index, field] of fieldsOf(type, caseOf(value))?.entries() ?? [])
        this.learn(field, data[index] as Value);
    } else if (type.kind === "key" || type.kind === "sig" || type.kind === "mac") {
      const literal = JSON.stringify(value);
      if (literal.length <= longestInFull + 2 || this.names.has(literal)) return;
      this.names.set(literal, `${type.kind}#${++this.counts[type.kind]}`);
    }
  }

  /** For text in which values are spelt as in a program. */
  shorten(text: string): string {
    return text.replace(stringLiteral, (literal) => this.names.get(literal) ?? literal);
  }

  all(): [string, string][] {
    return [...this.names].map(([literal, name]) => [name, JSON.parse(literal)]);
  }
}
