import { realpathSync } from "node:fs";
import { totalmem } from "node:os";
import { isMainThread, Worker } from "node:worker_threads";
import { type Command, Option } from "commander";
import { error } from "../source/diagnostic.ts";
import { wholeNumber } from "./options.ts";
import { exitStatus, printDiagnostics } from "./output.ts";
import type { RunOptions } from "./running.ts";

export function register(command: Command): void {
  command
    .command("run")
    .description("simulate the program on a network, and check the run against its claims")
    .argument("<file>", "the program")
    .option("--facts <file>", "the scenario: inputs, changes, keys and attackers")
    .option("--topology <file>", "the links, as GraphML, CAIDA AS relationships or an edge list")
    .option("--seed <number>", "chooses the delays and random values (default: the scenario's, or 1)", wholeNumber(0))
    .addOption(
      new Option("--crypto <kind>", "real is Ed25519 and HMAC").choices(["symbolic", "real"]).default("symbolic"),
    )
    .option("--functions <module>", "a JavaScript module that exports the functions that have no body")
    .option(
      "--until <ms>",
      "stop at this simulated time (default: at rest, or after 60 s of endless timers)",
      wholeNumber(0),
    )
    .option(
      "--max-steps <number>",
      "give up after this many derivations (default: grows with the inputs)",
      wholeNumber(1),
    )
    .option("--max-memory <MiB>", "give up beyond this much memory (default: 3/4 of the machine's)", wholeNumber(128))
    .option("--trace <file>", "write the trace, gzipped if the name ends in .gz")
    .option("--show <relation>", "print its final rows; may be repeated", (name, names: string[] = []) => [
      ...names,
      name,
    ])
    .option("--no-monitor", "check no claims")
    .option("--json", "print the result as one JSON document")
    .action(async (file: string, options: Omit<RunOptions, "maxMemory"> & { maxMemory?: number }) => {
      const maxMemory =
        options.maxMemory ??
        Math.floor((Math.min(totalmem(), process.constrainedMemory() || totalmem()) * 0.75) / 2 ** 20);
      if (isMainThread) process.exitCode = await inWorker(maxMemory);
      else process.exitCode = await (await import("./running.ts")).run(file, { ...options, maxMemory });
    });
}

/**
 * Repeats the command in a worker. Only a new thread can be given a larger heap, and only a worker can fill its heap
 * without aborting the process.
 */
function inWorker(maxMemory: number): Promise<number> {
  const [, script = "", ...argv] = process.argv;
  const resourceLimits = { maxOldGenerationSizeMb: maxMemory, maxYoungGenerationSizeMb: Math.min(192, maxMemory / 8) };
  return new Promise((resolve, reject) => {
    const worker = new Worker(realpathSync(script), { argv, resourceLimits });
    worker.on("exit", resolve);
    worker.on("error", (cause: NodeJS.ErrnoException) => {
      if (cause.code !== "ERR_WORKER_OUT_OF_MEMORY") return reject(cause);
      const hint = "--max-memory raises the limit";
      printDiagnostics([error("limit", `the run needs more than ${maxMemory} MiB of memory`, undefined, { hint })]);
      resolve(exitStatus.unfinished);
    });
  });
}
