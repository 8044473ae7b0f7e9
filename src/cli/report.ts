import { basename } from "node:path";
import type { Command } from "commander";
import { ValuePool } from "../core/value.ts";
import { loadProgram } from "../frontend/load.ts";
import { Collector } from "../report/collect.ts";
import { printReport } from "../report/html.ts";
import { compileClaims, Monitor } from "../run/monitor/monitor.ts";
import type { TraceListener } from "../run/trace/event.ts";
import { readTrace } from "../run/trace/read.ts";
import { error, InputError } from "../source/diagnostic.ts";
import type { OutputKind } from "../source/write.ts";
import { deliver, outputAt } from "./files.ts";
import { accept, printDiagnostics } from "./output.ts";

/** Beyond this, the page is more than a browser's tab will hold. */
const mostEvents = 1_000_000;

const kind: OutputKind = {
  name: "a page that vcgen drew",
  recognises: (start) =>
    /^<!doctype html>.*Content-Security-Policy" content="default-src 'none'; img-src data:/is.test(start),
};

export function register(command: Command): void {
  command
    .command("report")
    .description("draw a trace, and the claims that it violates, as one HTML page")
    .argument("<file>", "the program")
    .argument("<trace>", "the trace, as JSON Lines, which may be gzipped")
    .option("-o, --output <file>", "the page (default: standard output)")
    .action(report);
}

async function report(file: string, trace: string, { output: path }: { output?: string }): Promise<void> {
  const program = accept(loadProgram(file));
  const output = outputAt(path, kind, trace);
  const pool = new ValuePool();
  let finish = (): string => "";
  await readTrace(trace, program, pool, (header) => {
    const monitor = new Monitor(compileClaims(program), header, { pool });
    const collector = new Collector(program, header);
    finish = () => {
      printDiagnostics(collector.warnings());
      return printReport({ program: basename(file), trace: basename(trace) }, collector.finish(monitor.report()));
    };
    let events = 0;
    const record: TraceListener = (event) => {
      if (++events > mostEvents) {
        const hint = "draw a shorter run; `vcgen monitor` checks a trace of any length";
        throw new InputError([error("too-large", `${trace} has more than ${mostEvents} events`, undefined, { hint })]);
      }
      monitor.record(event);
      collector.record(event);
    };
    return { record, mark: monitor.mark };
  });
  deliver(output, finish());
}
