// `JSON.parse` will not do for `ip -j`: it gives no positions, and where a tunnel's endpoint is a second "dst" in the
// same object, it keeps the endpoint and loses the prefix.
import { quote } from "../../net/address.ts";
import { Mistake } from "./words.ts";

export type Json =
  | { readonly kind: "scalar"; readonly offset: number; readonly text: string }
  | { readonly kind: "array"; readonly offset: number; readonly items: readonly Json[] }
  | { readonly kind: "object"; readonly offset: number; readonly members: readonly Member[] };

export interface Member {
  readonly key: string;
  readonly offset: number;
  readonly value: Json;
}

const maxDepth = 16;

export class JsonScanner {
  at = 0;
  private readonly text: string;
  private readonly literal = /-?\d+(?:\.\d+)?(?:[eE][+-]?\d+)?|true|false|null/y;

  constructor(text: string) {
    this.text = text;
  }

  /**
   * Stops before each item of each array in the text; the caller reads the item or moves `at` past it. Dumps of the
   * two families are often saved one after the other.
   */
  *items(): Iterable<number> {
    while (this.peek() !== "") {
      if (this.peek() === "{") yield this.at;
      else for (let more = this.open("[", "]"); more; more = this.separator("]")) yield this.nextOffset();
    }
  }

  private nextOffset(): number {
    while (this.text.charCodeAt(this.at) <= 32) this.at++;
    return this.at;
  }

  /** The next character that is not blank; empty at the end. */
  private peek(): string {
    return this.text.charAt(this.nextOffset());
  }

  value(depth = 0): Json {
    const first = this.peek();
    const offset = this.at;
    if (depth > maxDepth) throw new Mistake("this is nested more deeply than any route", offset, offset + 1);
    if (first === '"') return { kind: "scalar", offset: offset + 1, text: this.string() };
    if (first === "[") {
      const items: Json[] = [];
      for (let more = this.open("[", "]"); more; more = this.separator("]")) items.push(this.value(depth + 1));
      return { kind: "array", offset, items };
    }
    if (first === "{") {
      const members: Member[] = [];
      for (let more = this.open("{", "}"); more; more = this.separator("}")) members.push(this.member(depth));
      return { kind: "object", offset, members };
    }
    this.literal.lastIndex = offset;
    if (!this.literal.test(this.text)) this.expected("a value");
    this.at = this.literal.lastIndex;
    return { kind: "scalar", offset, text: this.text.slice(offset, this.at) };
  }

  /** Whether an item follows. */
  private open(opening: string, closing: string): boolean {
    if (!this.skip(opening)) this.expected(quote(opening));
    return !this.skip(closing);
  }

  /** Whether another item follows. */
  private separator(closing: string): boolean {
    if (this.skip(closing)) return false;
    return this.skip(",") || this.expected(`\`,\` or ${quote(closing)}`);
  }

  private member(depth: number): Member {
    if (this.peek() !== '"') this.expected("a name in double quotes");
    const offset = this.at + 1;
    const key = this.string();
    if (!this.skip(":")) this.expected("`:`");
    return { key, offset, value: this.value(depth + 1) };
  }

  private string(): string {
    const { text, at: start } = this;
    let escaped = false;
    for (this.at++; text[this.at] !== '"'; this.at++) {
      if (!(text.charCodeAt(this.at) >= 32)) this.expected('a closing `"`');
      if (text[this.at] !== "\\") continue;
      escaped = true;
      this.at++;
    }
    this.at++;
    try {
      return escaped ? JSON.parse(text.slice(start, this.at)) : text.slice(start + 1, this.at - 1);
    } catch {
      throw new Mistake("this string has an escape that JSON does not know", start, this.at);
    }
  }

  private skip(character: string): boolean {
    if (this.peek() !== character) return false;
    this.at++;
    return true;
  }

  private expected(what: string): never {
    const end = this.text.trimEnd().length;
    if (this.at < end) throw new Mistake(`this is not JSON: ${what} should stand here`, this.at, this.at + 1);
    const hint = this.text.trim() === "[" ? "`ip -j` prints a lone `[` when the table does not exist" : undefined;
    throw new Mistake(`the JSON is cut off: ${what} should follow`, end - 1, end, hint);
  }
}
