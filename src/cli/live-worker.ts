// The entry of the thread behind `vcgen lsp` and `vcgen check --watch`.
import { isMainThread, parentPort, Worker, workerData } from "node:worker_threads";
import { obey } from "../live/worker.ts";
import type { CheckFlags } from "./checking.ts";
import { importFunctions } from "./host-functions.ts";

export function startWorker({ certified, coqGoals, infer, functions, timeout }: CheckFlags): Worker {
  const live: CheckFlags = { certified, coqGoals, infer, functions, timeout };
  // What a user's function prints must not get into the protocol's stream.
  const worker = new Worker(new URL(import.meta.url), { workerData: { live }, stdout: true });
  worker.stdout.pipe(process.stderr);
  return worker;
}

if (!isMainThread && parentPort !== null && workerData?.live !== undefined) {
  const { certified, coqGoals, infer, functions, timeout }: CheckFlags = workerData.live;
  obey(parentPort, {
    certified,
    coqGoals,
    infer,
    timeoutSeconds: timeout,
    loadFunctions: () => importFunctions(functions),
  });
}
