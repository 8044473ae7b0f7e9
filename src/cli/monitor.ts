import type { Command } from "commander";
import { ValuePool } from "../core/value.ts";
import type { Monitor } from "../run/monitor/monitor.ts";
import { accept, exitStatus, print, printPieces, verdictJson } from "./output.ts";
import { maxMemoryOption, withHeap } from "./worker.ts";

export function register(command: Command): void {
  command
    .command("monitor")
    .description("check a recorded trace against the program's claims")
    .argument("<file>", "the program")
    .argument("<trace>", "the trace, as JSON Lines, which may be gzipped")
    .addOption(maxMemoryOption())
    .option("--json", "print the result as one JSON document")
    .action(async (file: string, trace: string, options: { json?: boolean; maxMemory?: number }) => {
      process.exitCode = await withHeap(options.maxMemory, () => monitorTrace(file, trace, options.json === true));
    });
}

async function monitorTrace(file: string, trace: string, json: boolean): Promise<number> {
  // Only the worker needs these.
  const { loadProgram } = await import("../frontend/load.ts");
  const { compileClaims, Monitor } = await import("../run/monitor/monitor.ts");
  const { showReport } = await import("../run/monitor/summary.ts");
  const { readTrace } = await import("../run/trace/read.ts");

  const program = accept(loadProgram(file));
  const pool = new ValuePool();
  let monitor: Monitor | undefined;
  let nodes = 0;
  await readTrace(trace, program, pool, (header) => {
    nodes = header.nodes.length;
    monitor = new Monitor(compileClaims(program), header, { pool });
    return monitor;
  });
  const report = (monitor as Monitor).report(json ? { limit: Infinity } : {});
  const { ok, violations, claims, events } = report;
  if (json) await printPieces([...verdictJson(ok, violations, { claims, stats: { nodes, events } }), "}\n"]);
  else print(`${showReport(report)}\n`);
  return ok ? exitStatus.done : exitStatus.claimFails;
}
