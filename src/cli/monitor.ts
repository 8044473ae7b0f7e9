import type { Command } from "commander";
import { functionsOption } from "./options.ts";
import { accept, exitStatus, print, printPieces, verdictJson } from "./output.ts";
import { maxMemoryOption, withHeap } from "./worker.ts";

interface Options {
  readonly functions?: string;
  readonly maxMemory?: number;
  readonly json?: boolean;
}

export function register(command: Command): void {
  command
    .command("monitor")
    .description("check a recorded trace against the program's claims")
    .argument("<file>", "the program")
    .argument("<trace>", "the trace, as JSON Lines, which may be gzipped")
    .addOption(functionsOption())
    .addOption(maxMemoryOption())
    .option("--json", "print the result as one JSON document")
    .action(async (file: string, trace: string, options: Options) => {
      process.exitCode = await withHeap(options.maxMemory, () => monitorTrace(file, trace, options));
    });
}

async function monitorTrace(file: string, trace: string, { functions, json }: Options): Promise<number> {
  // Only the worker needs these.
  const { loadProgram } = await import("../frontend/load.ts");
  const { compileClaims } = await import("../run/monitor/monitor.ts");
  const { replay } = await import("../run/replay.ts");
  const { showReport } = await import("../run/monitor/summary.ts");
  const { importFunctions } = await import("./host-functions.ts");

  const program = accept(loadProgram(file));
  const { monitor, header } = await replay(compileClaims(program), trace, await importFunctions(functions));
  const report = monitor.report(json ? { limit: Infinity } : {});
  const nodes = header.nodes.length;
  const { ok, violations, claims, events } = report;
  if (json) await printPieces([...verdictJson(ok, violations, { claims, stats: { nodes, events } }), "}\n"]);
  else print(`${showReport(report)}\n`);
  return ok ? exitStatus.done : exitStatus.claimFails;
}
