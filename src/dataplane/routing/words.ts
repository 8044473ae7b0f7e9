import { type Parsed, quote } from "../../net/address.ts";

/** Abandons one route. The reader turns it into a diagnostic and goes on with the next. */
export class Mistake {
  readonly message: string;
  readonly start: number;
  readonly end: number;
  readonly hint: string | undefined;

  constructor(message: string, start: number, end: number, hint?: string) {
    this.message = message;
    this.start = start;
    this.end = end;
    this.hint = hint;
  }
}

/** The words of one route, each with its place in the file. Text and JSON both come down to these. */
export class Words {
  private readonly texts: string[] = [];
  private readonly offsets: number[] = [];
  private next = 0;

  add(text: string, offset: number): void {
    this.texts.push(text);
    this.offsets.push(offset);
  }

  peek(): string | undefined {
    return this.texts[this.next];
  }

  take(): string | undefined {
    return this.next < this.texts.length ? this.texts[this.next++] : undefined;
  }

  takeIf(word: string): boolean {
    return this.peek() === word && this.take() !== undefined;
  }

  /** The word that the last one calls for. */
  argument(what: string): string {
    const word = this.take() ?? this.fail(`the line is cut off: ${quote(this.last())} needs ${what} after it`);
    // These words are printed again for `ip -batch`, where a blank or a line break would start something else.
    if (!/^[^\s\p{Cc}]+$/u.test(word)) this.fail(`${quote(word)} is empty, or holds a blank or a control character`);
    return word;
  }

  matching(pattern: RegExp, what: string): string {
    const word = this.argument(what);
    return pattern.test(word) ? word : this.fail(`${quote(word)} is not ${what}`);
  }

  number(least: number, most: number): number {
    const what = `a number from ${least} to ${most}`;
    const value = Number(this.matching(/^(0|[1-9]\d*)$/, what));
    return value >= least && value <= most ? value : this.fail(`${quote(this.last())} is not ${what}`);
  }

  parsed<T>(parse: (text: string) => Parsed<T>, what: string): T {
    const result = parse(this.argument(what));
    return result.ok ? result.value : this.fail(result.cause, result.hint);
  }

  /** Blames the word taken last. */
  fail(message: string, hint?: string): never {
    const start = this.offsets[Math.max(0, this.next - 1)] ?? 0;
    throw new Mistake(message, start, start + this.last().length, hint);
  }

  private last(): string {
    return this.texts[this.next - 1] ?? "";
  }
}
