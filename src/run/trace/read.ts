// Reads a trace as a stream, and refuses one that is ill-typed, out of order or cut off.

import { createReadStream } from "node:fs";
import { Readable } from "node:stream";
import { IllTypedError } from "../../core/json.ts";
import type { Program } from "../../core/program.ts";
import type { ValuePool } from "../../core/value.ts";
import { error, InputError } from "../../source/diagnostic.ts";
import { readLines } from "../../source/lines.ts";
import { inputChannel } from "../../source/read.ts";
import { Decoder, FieldError, type Fields } from "./decode.ts";
import type { TraceHeader, TraceObserver } from "./event.ts";

/** The header lists every node and link, so it can be long. */
const maxLineMiB = 256;

const cutOff = 'a whole trace ends with {"kind":"end","events":N}; the program that wrote it may have been stopped';

/** A string is a path. */
export type TraceSource = string | { readonly text: string; readonly path?: string };

/** Calls `start` with the header, and tells its result of each event and mark. Throws an `InputError`. */
export async function readTrace(
  source: TraceSource,
  program: Program,
  pool: ValuePool,
  start: (header: TraceHeader) => Pick<TraceObserver, "record"> & Partial<TraceObserver>,
): Promise<void> {
  const path = typeof source === "string" ? source : (source.path ?? "trace");
  const decoder = new Decoder(program, pool);
  let listener: ReturnType<typeof start> | undefined;
  let events = 0;
  let ended = false;
  let last = { text: "", line: 1 };
  const refusal = (code: string, message: string, offset = 0, hint?: string, length = 1) => {
    const place = { path, line: last.line, column: offset + 1, length, lineText: last.text };
    return new InputError([error(code, message, place, { hint })]);
  };

  const parse = (text: string): Fields => {
    let json: unknown;
    try {
      json = JSON.parse(text);
    } catch (cause) {
      const position = /position (\d+)/.exec((cause as Error).message)?.[1];
      const hint = "a trace has one JSON object on each line";
      if (!text.trimStart().startsWith("{")) throw refusal("bad-trace", "this line is not JSON", 0, hint);
      if (text.trimEnd().endsWith("}"))
        throw refusal("bad-trace", "this line is not JSON", Number(position ?? 0), hint);
      throw refusal("truncated-trace", "this line is cut off", text.length, listener === undefined ? hint : cutOff);
    }
    if (typeof json === "object" && json !== null && !Array.isArray(json)) return json as Fields;
    throw refusal("bad-trace", "each line of a trace must be a JSON object");
  };

  const decoding = <T>(decode: () => T): T => {
    try {
      return decode();
    } catch (cause) {
      if (cause instanceof RangeError) throw refusal("bad-trace", "this line is nested too deeply");
      if (!(cause instanceof FieldError || cause instanceof IllTypedError)) throw cause;
      const field = cause instanceof FieldError ? cause : undefined;
      const offset = last.text.indexOf(`"${field?.field}"`);
      throw refusal(
        "bad-trace",
        cause.message,
        Math.max(0, offset),
        field?.hint,
        offset < 0 ? 1 : `"${field?.field}"`.length,
      );
    }
  };

  const take = (text: string, line: number): void => {
    if (text.trim() === "") return;
    last = { text, line };
    if (ended) throw refusal("bad-trace", "the trace goes on after its end line");
    const fields = parse(text);
    if (listener === undefined) listener = start(decoding(() => decoder.header(fields)));
    else if (fields.kind === "end") {
      decoding(() => decoder.end(fields, events));
      ended = true;
    } else {
      events++;
      listener.record(decoding(() => decoder.event(fields)));
    }
    if (fields.marks !== undefined) for (const mark of decoding(() => decoder.marks(fields))) listener.mark?.(mark);
  };

  for await (const { first, lines } of readLines(path, bytesOf(source), { maxLineMiB })) {
    for (let at = 0; at < lines.length; at++) take(lines[at] as string, first + at);
  }
  if (listener === undefined) throw refusal("truncated-trace", "the trace is empty");
  if (!ended) throw refusal("truncated-trace", "the trace is cut off after this line", last.text.length, cutOff);
}

function bytesOf(source: TraceSource): AsyncIterable<Uint8Array> {
  if (typeof source !== "string") return Readable.from([Buffer.from(source.text)]);
  inputChannel.publish(source);
  return createReadStream(source, { highWaterMark: 1 << 20 });
}
