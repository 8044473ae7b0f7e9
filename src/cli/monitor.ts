import type { Command } from "commander";
import { ValuePool } from "../core/value.ts";
import { loadProgram } from "../load.ts";
import { compileClaims, Monitor } from "../monitor/monitor.ts";
import { showReport } from "../monitor/summary.ts";
import { readTrace } from "../trace/read.ts";
import { accept, exitStatus, printJson } from "./output.ts";

export function register(command: Command): void {
  command
    .command("monitor")
    .description("check a recorded trace against the program's claims")
    .argument("<file>", "the program")
    .argument("<trace>", "the trace, as JSON Lines, which may be gzipped")
    .option("--json", "print the result as one JSON document")
    .action(async (file: string, trace: string, options: { json?: boolean }) => {
      const program = accept(loadProgram(file));
      const pool = new ValuePool();
      let monitor: Monitor | undefined;
      let nodes = 0;
      await readTrace(trace, program, pool, (header) => {
        nodes = header.nodes.length;
        monitor = new Monitor(compileClaims(program), header, { pool });
        return monitor.record;
      });
      const report = (monitor as Monitor).report();
      const { ok, violations, claims, events } = report;
      if (options.json) printJson({ ok, violations, claims, stats: { nodes, events } });
      else process.stdout.write(`${showReport(report)}\n`);
      process.exitCode = ok ? exitStatus.done : exitStatus.claimFails;
    });
}
