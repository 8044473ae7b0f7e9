import { isUtf8 } from "node:buffer";
import { channel } from "node:diagnostics_channel";
import { closeSync, existsSync, openSync, readSync } from "node:fs";
import { dirname, isAbsolute, join } from "node:path";
import { gunzipSync } from "node:zlib";
import { bunzipSync, isBzip2 } from "./bzip2.ts";
import { error, failure, InputError, type Result, resultOf } from "./diagnostic.ts";
import { placeOf, type SourceFile, type Span } from "./position.ts";

/** Told the path of every file that is opened as an input, so that no output replaces one. */
export const inputChannel = channel("vcgen:input");

/** Where a program's other files come from. It gives nothing if there is no such file. */
export type Reader = (path: string) => Result<SourceFile> | undefined;

export function diskReader(maxBytes?: number): Reader {
  return (path) => (existsSync(path) ? readSource(path, maxBytes) : undefined);
}

export function pathBeside(path: string, { file }: Span): string {
  return isAbsolute(path) ? path : join(dirname(file.path), path);
}

/** Reads a file that another one names; a failure points at the name. */
export function readAt(read: Reader, path: string, mention: Span): SourceFile {
  const result = read(path) ?? unreadable(path, { code: "ENOENT" });
  if (result.ok) return result.value;
  throw new InputError(result.diagnostics.map((each) => ({ place: placeOf(mention), ...each })));
}

function unreadable(path: string, cause: unknown): Result<never> {
  return failure(error("unreadable-file", `cannot read ${path}: ${describeFileError(cause)}`));
}

const mebibyte = 1 << 20;

/** Just under the longest string that Node can hold. */
const defaultLimit = 500 * mebibyte;

/** Reads a text file however it was saved: in gzip or bzip2, UTF-16, with a byte-order mark, with any line ends. */
export function readSource(path: string, maxBytes: number = defaultLimit): Result<SourceFile> {
  try {
    let bytes = readAtMost(path, maxBytes + 1);
    if (bytes.length <= maxBytes && bytes[0] === 0x1f && bytes[1] === 0x8b) {
      bytes = gunzipSync(bytes, { maxOutputLength: maxBytes });
    } else if (bytes.length <= maxBytes && isBzip2(bytes)) bytes = bunzipSync(bytes, maxBytes);
    return bytes.length > maxBytes ? tooLarge(path, maxBytes) : decodeSource(path, bytes);
  } catch (cause) {
    if ((cause as NodeJS.ErrnoException).code === "ERR_BUFFER_TOO_LARGE") return tooLarge(path, maxBytes);
    return unreadable(path, cause);
  }
}

function tooLarge(path: string, maxBytes: number): Result<never> {
  return failure(error("too-large", `${path} is larger than the limit of ${maxBytes / mebibyte} MiB`));
}

/** Reads in pieces, since a pipe has no size to ask for. */
function readAtMost(path: string, limit: number): Buffer {
  const descriptor = openSync(path, "r");
  inputChannel.publish(path);
  try {
    const pieces: Buffer[] = [];
    const buffer = Buffer.allocUnsafe(mebibyte);
    for (let total = 0; total < limit; ) {
      const count = readSync(descriptor, buffer);
      if (count === 0) break;
      pieces.push(Buffer.from(buffer.subarray(0, count)));
      total += count;
    }
    return Buffer.concat(pieces);
  } finally {
    closeSync(descriptor);
  }
}

export type Encoding = "utf-8" | "utf-16le" | "utf-16be";

/** Without a byte-order mark, UTF-16 shows in the zero byte of its first character. */
export function detectEncoding([first, second]: Uint8Array): Encoding {
  if ((first === 0xff && second === 0xfe) || (first && second === 0)) return "utf-16le";
  if ((first === 0xfe && second === 0xff) || (first === 0 && second)) return "utf-16be";
  return "utf-8";
}

export function decodeSource(path: string, bytes: Uint8Array): Result<SourceFile> {
  const encoding = detectEncoding(bytes);
  const file = sourceFromText(path, new TextDecoder(encoding).decode(bytes));
  if (encoding !== "utf-8" || isUtf8(bytes)) return resultOf(file);
  const start = file.text.indexOf("\uFFFD");
  const hint = "save the file as UTF-8; a legacy code page cannot be told from its bytes";
  return failure(error("bad-encoding", "this is not UTF-8 or UTF-16 text", { file, start, end: start + 1 }, { hint }));
}

export function sourceFromText(path: string, text: string): SourceFile {
  return { path, text: text.replace(/^\uFEFF+/, "").replace(/\r+\n?/g, lineEnds) };
}

/** A line end that was converted twice is still one. Carriage returns alone are one each. */
function lineEnds(run: string): string {
  return run.endsWith("\n") ? "\n" : "\n".repeat(run.length);
}

const fileErrors: Readonly<Record<string, string>> = {
  ENOENT: "there is no such file or folder",
  EISDIR: "it is a folder",
  ENOTDIR: "a part of the path is not a folder",
  EACCES: "permission denied",
  ENOSPC: "the disk is full",
  EROFS: "the file system is read-only",
  Z_BUF_ERROR: "the gzip data is cut off",
  BZ_UNEXPECTED_EOF: "the bzip2 data is cut off",
  BZ_DATA_ERROR: "the bzip2 data is damaged",
  Z_DATA_ERROR: "the gzip data is damaged",
};

export function describeFileError(cause: unknown): string {
  const { code = "", message } = cause as NodeJS.ErrnoException;
  return fileErrors[code] ?? message;
}
