import { createReadStream } from "node:fs";
import { pipeline, Readable } from "node:stream";
import { createGunzip } from "node:zlib";
import { error, InputError } from "../../source/diagnostic.ts";
import { describeFileError, detectEncoding } from "../../source/read.ts";

/** The header lists every node and link, so it can be long. */
const lineLimit = 256 << 20;

/** Gives `take` each line of a file of any size, however it was saved: gzipped, UTF-16, with any line ends. */
export async function readLines(path: string, take: (text: string, line: number) => void): Promise<void> {
  let line = 0;
  let partial = "";
  const refuse = (code: string, message: string, hint?: string) => {
    const place = { path, line: line + 1, column: 1, length: 1, lineText: partial.slice(0, 200) };
    return new InputError([error(code, message, place, { hint })]);
  };
  const feed = (text: string) => {
    // A carriage return waits for the next piece, which may start with its line feed.
    const lines = (partial.endsWith("\r") ? `\r${text}` : text).split(/\r+\n|\n|\r(?!\r*$)/);
    lines[0] = (partial.endsWith("\r") ? partial.slice(0, -1) : partial) + lines[0];
    partial = lines.pop() as string;
    for (const each of lines) take(++line === 1 ? each.replace(/^\uFEFF+/, "") : each, line);
    if (partial.length > lineLimit)
      throw refuse("too-large", `this line is longer than the limit of ${lineLimit >> 20} MiB`);
  };
  try {
    const [start, bytes] = await peek(await decompressed(path));
    const encoding = detectEncoding(start);
    const decoder = new TextDecoder(encoding, { fatal: true });
    for await (const piece of bytes) {
      try {
        feed(decoder.decode(piece, { stream: true }));
      } catch (cause) {
        if ((cause as NodeJS.ErrnoException).code !== "ERR_ENCODING_INVALID_ENCODED_DATA") throw cause;
        feed(new TextDecoder(encoding).decode(piece).replace(/(?<!^\uFFFD*)\uFFFD.*/s, ""));
        throw refuse("bad-encoding", "this is not UTF-8 or UTF-16 text", "save the trace as UTF-8");
      }
    }
    if (partial !== "") feed("\n");
  } catch (cause) {
    const { code } = cause as NodeJS.ErrnoException;
    if (cause instanceof InputError || code === undefined) throw cause;
    if (code.startsWith("Z_")) throw refuse("truncated-trace", describeFileError(cause));
    throw new InputError([error("unreadable-file", `cannot read ${path}: ${describeFileError(cause)}`)]);
  }
}

async function decompressed(path: string): Promise<AsyncIterable<Buffer>> {
  const [start, bytes] = await peek(createReadStream(path, { highWaterMark: 1 << 18 }));
  if (start[0] !== 0x1f || start[1] !== 0x8b) return bytes;
  // An error also destroys the stream, and so reaches whoever reads it.
  return pipeline(Readable.from(bytes), createGunzip({ chunkSize: 1 << 18 }), () => {});
}

/** The first piece, and then all the pieces. A pipe cannot be opened twice. */
async function peek(source: AsyncIterable<Buffer>): Promise<[Buffer, AsyncIterable<Buffer>]> {
  const pieces = source[Symbol.asyncIterator]();
  const first = await pieces.next();
  async function* all() {
    try {
      for (let piece = first; !piece.done; piece = await pieces.next()) yield piece.value;
    } finally {
      await pieces.return?.();
    }
  }
  return [first.done ? Buffer.alloc(0) : first.value, all()];
}
