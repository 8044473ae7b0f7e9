// The threads that play trials. Each loads the study for itself, so the main thread stays free to hear a signal.
import { subscribe } from "node:diagnostics_channel";
import { readFileSync } from "node:fs";
import { parentPort, Worker, workerData } from "node:worker_threads";
import type { ScenarioFiles } from "../api/inputs.ts";
import { surroundingsOf } from "../experiment/fingerprint.ts";
import type { Outline } from "../experiment/results.ts";
import type { Played } from "../experiment/trials.ts";
import { type Diagnostic, InputError, refuse, valueOrThrow } from "../source/diagnostic.ts";
import { inputChannel } from "../source/read.ts";
import { identityOf } from "../source/write.ts";
import { importFunctions } from "./host-functions.ts";

export interface StudyFiles extends ScenarioFiles {
  readonly file: string;
  readonly functions?: string | undefined;
  readonly monitor?: boolean | undefined;
  readonly maxSteps?: number | undefined;
}

export interface Loaded {
  readonly study: Outline;
  readonly warnings: readonly Diagnostic[];
  /** How the topology was read. */
  readonly reading?: string | undefined;
  /** The paths that the thread has read. */
  readonly inputs: readonly string[];
}

type Reply = { readonly value: unknown } | { readonly refusal: readonly Diagnostic[] };

/** A thread that answers one question at a time. A question throws what the thread threw. */
export class Player {
  readonly loaded: Promise<Loaded>;
  private readonly worker: Worker;
  private waiting: { resolve(value: unknown): void; reject(cause: unknown): void } | undefined;

  constructor(study: StudyFiles, maxMemory: number) {
    const resourceLimits = {
      maxOldGenerationSizeMb: maxMemory,
      maxYoungGenerationSizeMb: Math.min(192, maxMemory / 8),
    };
    this.worker = new Worker(new URL(import.meta.url), { workerData: { study }, resourceLimits })
      .on("message", (reply: Reply) =>
        "refusal" in reply ? this.waiting?.reject(new InputError(reply.refusal)) : this.waiting?.resolve(reply.value),
      )
      .on("error", (cause) => this.waiting?.reject(cause));
    this.loaded = this.reply();
  }

  play(number: number): Promise<Played> {
    this.worker.postMessage(number);
    return this.reply();
  }

  /** A question that is open then gets no answer. */
  async stop(): Promise<void> {
    this.waiting = undefined;
    await this.worker.terminate();
  }

  private reply<T>(): Promise<T> {
    return new Promise((resolve, reject) => {
      this.waiting = { resolve, reject };
    });
  }
}

async function answer(work: () => unknown): Promise<void> {
  try {
    parentPort?.postMessage({ value: await work() });
  } catch (thrown) {
    if (!(thrown instanceof InputError)) throw thrown;
    parentPort?.postMessage({ refusal: thrown.diagnostics });
  }
}

async function load(files: StudyFiles): Promise<Loaded> {
  const [{ loadInputs }, { Trials }] = await Promise.all([
    import("../api/inputs.ts"),
    import("../experiment/trials.ts"),
  ]);
  const inputs: string[] = [];
  subscribe(inputChannel.name, (path) => inputs.push(path as string));
  const loaded = loadInputs(files.file, files);
  const { program, study, reading } = valueOrThrow(loaded);
  if (study.first.nodes.length === 0) refuse("no-nodes", "the network has no nodes", undefined, "give --topology");
  if (study.measures.length === 0 && !files.monitor) {
    const hint = "name a relation whose holders are to be counted, as in: measure hijacked.";
    refuse("no-measure", `${files.facts} measures nothing`, undefined, hint);
  }
  const trials = new Trials(program, study, { ...files, functions: await importFunctions(files.functions) });
  parentPort?.on("message", (number: number) => answer(() => trials.play(number)));
  const fingerprinted = [files.file, files.facts, files.topology].map((path) => path && identityOf(path));
  const others = inputs.filter((path) => ![undefined, ...fingerprinted].includes(identityOf(path)));
  const texts = others.map((path) => readFileSync(path, "latin1"));
  const outline = { ...trials.outline(), surroundings: surroundingsOf(study, texts) };
  return { study: outline, warnings: loaded.diagnostics, reading, inputs };
}

if (workerData?.study) void answer(() => load(workerData.study));
