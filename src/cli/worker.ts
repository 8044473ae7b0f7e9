// For commands that can need more memory than Node's default heap.
import { realpathSync, rmSync } from "node:fs";
import { totalmem } from "node:os";
import { isMainThread, parentPort, Worker } from "node:worker_threads";
import { Option } from "commander";
import { atLatestOnExit } from "../source/cleanup.ts";
import { error } from "../source/diagnostic.ts";
import { wholeNumber } from "./options.ts";
import { exitStatus, printDiagnostics } from "./output.ts";

export function maxMemoryOption(): Option {
  const description = "give up beyond this much memory (default: 3/4 of the machine's)";
  return new Option("--max-memory <MiB>", description).argParser(wholeNumber(128));
}

/** In MiB. */
export function defaultMaxMemory(): number {
  const available = Math.min(totalmem(), process.constrainedMemory() || totalmem());
  return Math.floor((available * 0.75) / 2 ** 20);
}

/** A worker that is stopped cannot clean up after itself. */
export function removeAtExit(temporary: string | undefined): void {
  if (temporary !== undefined) parentPort?.postMessage(temporary);
}

/**
 * Repeats the command in a worker, where it does `work`, and gives the exit status. Only a new thread can be given a
 * larger heap, and only a worker can fill its heap without aborting the process.
 */
export function withHeap(limit: number | undefined, work: (maxMemory: number) => Promise<number>): Promise<number> {
  const maxMemory = limit ?? defaultMaxMemory();
  if (!isMainThread) return work(maxMemory);
  const [, script = "", ...argv] = process.argv;
  const resourceLimits = { maxOldGenerationSizeMb: maxMemory, maxYoungGenerationSizeMb: Math.min(192, maxMemory / 8) };
  return new Promise((resolve, reject) => {
    const worker = new Worker(realpathSync(script), { argv, resourceLimits, stdout: true, stderr: true });
    for (const name of ["stdout", "stderr"] as const) {
      // The worker must not wait for a reader that has gone.
      worker[name].pipe(process[name]).on("error", () => worker[name].resume());
    }
    worker.on("message", (temporary: string) => atLatestOnExit(() => rmSync(temporary, { force: true })));
    worker.on("exit", resolve);
    worker.on("error", (cause: NodeJS.ErrnoException) => {
      if (cause.code !== "ERR_WORKER_OUT_OF_MEMORY") return reject(cause);
      const hint = "--max-memory raises the limit";
      printDiagnostics([error("limit", `the run needs more than ${maxMemory} MiB of memory`, undefined, { hint })]);
      resolve(exitStatus.unfinished);
    });
  });
}
