import { gzipSync } from "node:zlib";
import { type Json, rowToJson, valueToJson } from "../../core/json.ts";
import { type Program, relationOf } from "../../core/program.ts";
import { typeKey } from "../../core/type.ts";
import type { Output, OutputKind } from "../../source/write.ts";
import type { RowEvent, TraceEvent, TraceHeader, TraceMark, TraceObserver } from "./event.ts";

export const traceFormat = { format: "vcgen-trace", version: 1 } as const;

export interface TraceWriter extends TraceObserver {
  /** Writes the last line. A trace without it reads as cut off. */
  close(): void;
}

const bufferLength = 1 << 20;

/** Gives `write` the trace in pieces, each of whole lines. */
export function traceWriter(program: Program, header: TraceHeader, write: (text: string) => void): TraceWriter {
  // The last line lacks its closing brace, since marks may yet follow.
  const open = (json: object) => JSON.stringify(json).slice(0, -1);
  let buffer = open(headerToJson(program, header));
  let marks: TraceMark[] = [];
  let events = 0;
  const closeLine = () => {
    buffer += marks.length > 0 || (events === 0 && header.marked) ? `,"marks":${JSON.stringify(marks)}}\n` : "}\n";
    marks = [];
  };
  return {
    record(event) {
      closeLine();
      if (buffer.length >= bufferLength) {
        write(buffer);
        buffer = "";
      }
      events++;
      buffer += open(eventToJson(program, event));
    },
    mark(mark) {
      if (!header.marked || marks.includes(mark) || (mark === "pause" && marks.includes("rest"))) return;
      marks = mark === "rest" ? [...marks.filter((each) => each !== "pause"), mark] : [...marks, mark];
    },
    close() {
      closeLine();
      write(`${buffer}${JSON.stringify({ kind: "end", events })}\n`);
    },
  };
}

export const traceKind: OutputKind = {
  name: "a trace",
  recognises: (start) => /^\s*\{.*"format"\s*:\s*"vcgen-trace"/.test(start),
};

/** Gzips a path that ends in `.gz`. The old file stays until `close`. */
export function traceFileWriter(
  output: Output,
  program: Program,
  header: TraceHeader,
): TraceWriter & { readonly temporary?: string } {
  const file = output.open();
  const writer = traceWriter(program, header, (text) =>
    file.append(output.path.endsWith(".gz") ? gzipSync(text, { level: 1 }) : text),
  );
  const close = (): void => {
    writer.close();
    file.close();
  };
  return { ...writer, close, temporary: file.temporary };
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
  switch (event.kind) {
    case "verify":
    case "verifymac": {
      const { type, message, seal, key } = event;
      return { time, clock, node, kind, type: typeKey(type), message: valueToJson(type, message, "exact"), seal, key };
    }
    case "input":
    case "delete":
      return { time, clock, node, kind, relation: event.relation, row: rowOf(program, event) };
    case "derive": {
      const { relation, rule, premises } = event;
      return { time, clock, node, kind, relation, row: rowOf(program, event), rule, premises };
    }
    case "receive": {
      const { relation, from, sent } = event;
      return { time, clock, node, kind, relation, row: rowOf(program, event), from, sent };
    }
  }
}

function rowOf(program: Program, { relation, row }: RowEvent): Json[] {
  return rowToJson(relationOf(program, relation), row, "exact");
}
