import { closeSync, openSync, writeFileSync } from "node:fs";
import { gzipSync } from "node:zlib";
import { type Json, rowToJson, valueToJson } from "../../core/json.ts";
import { type Program, relationOf } from "../../core/program.ts";
import { typeKey } from "../../core/type.ts";
import { error, InputError } from "../../source/diagnostic.ts";
import { describeFileError } from "../../source/read.ts";
import type { TraceEvent, TraceHeader, TraceListener } from "./event.ts";

export const traceFormat = { format: "vcgen-trace", version: 1 } as const;

export interface TraceWriter {
  readonly record: TraceListener;
  /** Writes the last line. A trace without it reads as cut off. */
  close(): void;
}

const bufferLength = 1 << 20;

/** Gives `write` the trace in pieces, each of whole lines. */
export function traceWriter(program: Program, header: TraceHeader, write: (text: string) => void): TraceWriter {
  let buffer = `${JSON.stringify(headerToJson(program, header))}\n`;
  let events = 0;
  return {
    record(event) {
      events++;
      buffer += `${JSON.stringify(eventToJson(program, event))}\n`;
      if (buffer.length < bufferLength) return;
      write(buffer);
      buffer = "";
    },
    close: () => write(`${buffer}${JSON.stringify({ kind: "end", events })}\n`),
  };
}

/** Gzips a path that ends in `.gz`. Throws an `InputError` when the file cannot be written. */
export function traceFileWriter(path: string, program: Program, header: TraceHeader): TraceWriter {
  const attempt = <T>(action: () => T): T => {
    try {
      return action();
    } catch (cause) {
      throw new InputError([error("unwritable-file", `cannot write ${path}: ${describeFileError(cause)}`)]);
    }
  };
  const descriptor = attempt(() => openSync(path, "w"));
  const { record, close } = traceWriter(program, header, (text) =>
    attempt(() => writeFileSync(descriptor, path.endsWith(".gz") ? gzipSync(text, { level: 1 }) : text)),
  );
  return {
    record,
    close() {
      close();
      attempt(() => closeSync(descriptor));
    },
  };
}

function headerToJson(program: Program, { nodes, attackers, links, shared }: TraceHeader): object {
  const tables = shared.map(({ relation, rows }) => ({
    relation,
    rows: rows.map((row): Json => rowToJson(relationOf(program, relation), ["", ...row], "exact").slice(1)),
  }));
  return { ...traceFormat, nodes, attackers, links, shared: tables };
}

function eventToJson(program: Program, event: TraceEvent): object {
  const { time, clock, node, kind } = event;
  if (!("row" in event)) {
    const { type, message, seal, key } = event;
    return { time, clock, node, kind, type: typeKey(type), message: valueToJson(type, message, "exact"), seal, key };
  }
  const { relation } = event;
  const row = rowToJson(relationOf(program, relation), event.row, "exact");
  if (event.kind === "derive")
    return { time, clock, node, kind, relation, row, rule: event.rule, premises: event.premises };
  if (event.kind === "receive") return { time, clock, node, kind, relation, row, from: event.from, sent: event.sent };
  return { time, clock, node, kind, relation, row };
}
