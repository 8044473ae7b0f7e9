// Streams the lines of a text of any size, however it was saved: gzipped, UTF-16, with any line ends.

import { isAscii } from "node:buffer";
import { pipeline, Readable } from "node:stream";
import { createGunzip } from "node:zlib";
import { error, InputError } from "./diagnostic.ts";
import { describeFileError, detectEncoding } from "./read.ts";

/** Lines that follow each other. The blank ones of a long run of carriage returns may fall between two batches. */
export interface Lines {
  /** The number of the first, from 1. */
  readonly first: number;
  readonly lines: readonly string[];
}

export interface LineOptions {
  readonly maxLineMiB: number;
  /** Whether bytes that are not text read as U+FFFD. Otherwise they are refused. */
  readonly lenient?: boolean;
}

/** Yields each line as soon as it has arrived. Throws an `InputError`, after the lines that precede the fault. */
export async function* readLines(
  path: string,
  input: AsyncIterable<Uint8Array>,
  { maxLineMiB, lenient = false }: LineOptions,
): AsyncGenerator<Lines> {
  const splitter = new Splitter();
  const refusal = (code: string, message: string, hint?: string, line = splitter.line, text = splitter.partial) =>
    new InputError([
      error(code, message, { path, line, column: 1, length: 1, lineText: text.slice(0, 200) }, { hint }),
    ]);
  function* feed(text: string): Generator<Lines> {
    const { first, lines } = splitter.feed(text);
    const overlong = [...lines, splitter.partial].findIndex(({ length }) => length > maxLineMiB << 20);
    yield { first, lines: overlong === -1 ? lines : lines.slice(0, overlong) };
    if (overlong === -1) return;
    const message = `this line is longer than the limit of ${maxLineMiB} MiB`;
    throw refusal("too-large", message, undefined, first + overlong, lines[overlong] ?? splitter.opening);
  }
  try {
    const [start, bytes] = await peek(await decompressed(input));
    const encoding = detectEncoding(start);
    const decoder = new TextDecoder(encoding, { fatal: !lenient, ignoreBOM: true });
    let isBetweenCharacters = encoding === "utf-8";
    for await (const piece of bytes) {
      // The decoder is several times slower, and so is parsing what it gives.
      if (isBetweenCharacters && isAscii(piece)) {
        yield* feed(Buffer.from(piece.buffer, piece.byteOffset, piece.length).toString("latin1"));
        continue;
      }
      isBetweenCharacters = encoding === "utf-8" && (piece.at(-1) ?? 0x80) < 0x80;
      let text: string;
      try {
        text = decoder.decode(piece, { stream: true });
      } catch {
        // The piece may start with the end of a character from the piece before.
        const readable = /^\uFFFD*[^\uFFFD]*/.exec(new TextDecoder(encoding).decode(piece)) as RegExpExecArray;
        yield* feed(readable[0]);
        throw refusal("bad-encoding", "this is not UTF-8 or UTF-16 text", "save the file as UTF-8");
      }
      yield* feed(text);
    }
    if (lenient) yield* feed(decoder.decode());
    if (splitter.partial !== "") yield* feed("\n");
  } catch (cause) {
    const { code } = cause as NodeJS.ErrnoException;
    if (cause instanceof InputError || code === undefined) throw cause;
    if (code.startsWith("Z_")) throw refusal("truncated-file", describeFileError(cause));
    throw new InputError([error("unreadable-file", `cannot read ${path}: ${describeFileError(cause)}`)]);
  }
}

/** Cuts pieces of text into lines. Carriage returns before a line feed belong to it; any other ends a line. */
class Splitter {
  /** The line that has not ended yet. Only its length is read until it does: reading its text would copy it. */
  partial = "";
  /** Its first piece. */
  opening = "";
  line = 1;
  /** The carriage returns at the end of the text so far. The first has ended its line, and the others wait. */
  private returns = 0;

  feed(piece: string): Lines {
    const text = this.afterReturns(this.line === 1 && this.partial === "" ? piece.replace(/^\uFEFF+/, "") : piece);
    const first = this.line;
    const lines = (text.includes("\r") ? this.withLineFeeds(text) : text).split("\n");
    const last = lines.at(-1) as string;
    if (lines.length > 1 || this.partial === "") this.opening = last;
    lines[0] = this.partial + lines[0];
    this.partial = lines.pop() as string;
    this.line += lines.length;
    return { first, lines };
  }

  /** Takes from the text what continues the carriage returns before it. */
  private afterReturns(text: string): string {
    if (this.returns === 0) return text;
    const count = text.search(/[^\r]|$/);
    this.returns += count;
    if (count === text.length) return "";
    const isOneEnd = text[count] === "\n";
    if (!isOneEnd) this.line += this.returns - 1;
    this.returns = 0;
    return text.slice(isOneEnd ? count + 1 : count);
  }

  private withLineFeeds(text: string): string {
    return text.replace(/\r+\n?/g, (ends, offset: number) => {
      if (ends.endsWith("\n")) return "\n";
      if (offset + ends.length < text.length) return "\n".repeat(ends.length);
      this.returns = ends.length;
      return "\n";
    });
  }
}

async function decompressed(input: AsyncIterable<Uint8Array>): Promise<AsyncIterable<Uint8Array>> {
  const [start, bytes] = await peek(input);
  if (start[0] !== 0x1f || start[1] !== 0x8b) return bytes;
  // An error also destroys the stream, and so reaches whoever reads it.
  return pipeline(Readable.from(bytes), createGunzip({ chunkSize: 1 << 18 }), () => {});
}

/** The first two bytes or more, and then all the pieces. A pipe cannot be opened twice. */
async function peek(source: AsyncIterable<Uint8Array>): Promise<[Uint8Array, AsyncIterable<Uint8Array>]> {
  const pieces = source[Symbol.asyncIterator]();
  let start = Buffer.alloc(0);
  while (start.length < 2) {
    const piece = await pieces.next();
    if (piece.done) break;
    start = Buffer.concat([start, piece.value]);
  }
  async function* all() {
    try {
      yield start;
      for (let piece = await pieces.next(); !piece.done; piece = await pieces.next()) yield piece.value;
    } finally {
      await pieces.return?.();
    }
  }
  return [start, all()];
}
