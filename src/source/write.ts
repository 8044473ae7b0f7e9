// The one writer of output files. It replaces a file whole, and never one that holds something else.
import * as fs from "node:fs";
import { dirname, resolve } from "node:path";
import { constants, gunzipSync } from "node:zlib";
import { atLatestOnExit } from "./cleanup.ts";
import { refuse } from "./diagnostic.ts";
import { describeFileError, detectEncoding } from "./read.ts";

export interface OutputKind {
  /** As in "it is not a trace". */
  readonly name: string;
  /** Given the start of a file's text. */
  recognises(start: string): boolean;
  /** How much of the start it needs, where that is more than a few lines. */
  readonly bytes?: number;
}

export interface Output {
  readonly path: string;
  /** Whether an earlier output stands there. */
  readonly exists: boolean;
  write(text: string): void;
  /** For a text that comes in pieces. The old file stays until `close`. */
  open(): { readonly temporary?: string; append(piece: string | Uint8Array): void; close(): void };
}

/** The same for every name of one file. None for what is no regular file. */
export function identityOf(path: string): string | undefined {
  try {
    const found = fs.statSync(path, { bigint: true });
    return found.isFile() ? `${found.dev} ${found.ino}` : undefined;
  } catch {
    return undefined;
  }
}

/** Refuses now what could not be written later. `inputs` are the paths that this call has read. Throws an `InputError`. */
export function prepareOutput(path: string, kind: OutputKind, inputs: Iterable<string>): Output {
  const attempt = <T>(action: () => T): T => {
    try {
      return action();
    } catch (cause) {
      return refuse("unwritable-file", `cannot write ${path}: ${describeFileError(cause)}`);
    }
  };
  const found = attempt(() => fs.statSync(path, { throwIfNoEntry: false }));
  if (found?.isDirectory()) refuse("unwritable-file", `cannot write ${path}: it is a folder`);
  // A device or a pipe is written to, not replaced. So is our own standard output, wherever that leads.
  const isStream = found !== undefined && (!found.isFile() || /^\/dev\/(std(out|err)|fd\/\d+)$/.test(path));
  const identity = identityOf(path);
  const input = identity && [...inputs].find((each) => identityOf(each) === identity);
  if (input)
    refuse(
      "usage",
      `will not overwrite ${path}, which this command reads${input === path ? "" : ` as ${input}`}`,
      undefined,
      "give the output another name",
    );
  if (!isStream && found !== undefined) {
    const start = attempt(() => startOf(path, kind.bytes ?? 1 << 16));
    if (start.trim() !== "" && !kind.recognises(start)) {
      refuse(
        "foreign-file",
        `will not overwrite ${path}: it is not ${kind.name}`,
        undefined,
        "give the output another name, or move that file away",
      );
    }
  }
  const target = isStream ? path : attempt(() => followLinks(path));
  attempt(() => fs.accessSync(isStream ? target : dirname(target), fs.constants.W_OK));

  const open: Output["open"] = () => {
    const temporary = isStream ? undefined : `${target}.${process.pid}.tmp`;
    const discard = temporary === undefined ? () => {} : atLatestOnExit(() => fs.rmSync(temporary, { force: true }));
    const descriptor = attempt(() => fs.openSync(temporary ?? target, isStream ? "a" : "w", found?.mode ?? 0o666));
    return {
      temporary,
      append: (piece) => attempt(() => writeUnlessClosed(descriptor, piece)),
      close() {
        attempt(() => {
          if (temporary !== undefined) fs.fsyncSync(descriptor);
          fs.closeSync(descriptor);
          if (temporary !== undefined) fs.renameSync(temporary, target);
        });
        discard();
      },
    };
  };
  const write = (text: string): void => {
    const { append, close } = open();
    append(text);
    close();
  };
  return { path, exists: !isStream && found !== undefined, write, open };
}

/** A reader such as `head` may stop listening; that is no failure. */
function writeUnlessClosed(descriptor: number, piece: string | Uint8Array): void {
  try {
    fs.writeFileSync(descriptor, piece);
  } catch (cause) {
    if ((cause as NodeJS.ErrnoException).code !== "EPIPE") throw cause;
  }
}

/** Also a link to a file that is not there yet. A circle of links has been refused before. */
function followLinks(path: string): string {
  const isLink = fs.lstatSync(path, { throwIfNoEntry: false })?.isSymbolicLink();
  return isLink ? followLinks(resolve(fs.realpathSync(dirname(path)), fs.readlinkSync(path))) : path;
}

function startOf(path: string, length: number): string {
  const descriptor = fs.openSync(path, "r");
  try {
    const buffer = Buffer.alloc(Math.min(length, fs.fstatSync(descriptor).size));
    let bytes: Buffer = buffer.subarray(0, fs.readSync(descriptor, buffer));
    if (bytes[0] === 0x1f && bytes[1] === 0x8b)
      bytes = gunzipSync(bytes.subarray(0, 4096), { finishFlush: constants.Z_SYNC_FLUSH });
    return new TextDecoder(detectEncoding(bytes)).decode(bytes);
  } finally {
    fs.closeSync(descriptor);
  }
}
