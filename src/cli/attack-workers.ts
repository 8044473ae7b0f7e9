// This module is both sides: the command starts each worker on the very file that holds this code.
import { parentPort, Worker, workerData } from "node:worker_threads";
import { addedActions } from "../attack/play.ts";
import { type Batch, lastThatCounts, type Plan, playBatches } from "../attack/search.ts";
import { type Aim, type Target, targetOf } from "../attack/target.ts";
import { type Diagnostic, InputError, valueOrThrow } from "../source/diagnostic.ts";
import { loadSubject, type SubjectFiles } from "./attack-subject.ts";
import { importFunctions } from "./host-functions.ts";

/** All that a worker needs to make the same target, and play its share. */
export interface Job {
  readonly attack: SubjectFiles;
  readonly aim: Aim;
  readonly plan: Plan;
}

interface Assignment extends Job {
  /** Shared: the number of the batch with which the search ends, as far as is known. */
  readonly stopAt: Int32Array;
}

type Note =
  | { readonly kind: "batch"; readonly batch: Batch }
  | { readonly kind: "refusal"; readonly diagnostics: readonly Diagnostic[] };

export async function playInWorkers(
  target: Target,
  { attack, aim, plan }: Job,
  jobs: number,
  onBatch: (batch: Batch) => void,
): Promise<void> {
  const stopAt = new Int32Array(new SharedArrayBuffer(4)).fill(2 ** 31 - 1);
  const batches: Batch[] = [];
  const work = (job: number): Promise<void> =>
    new Promise((resolve, reject) => {
      const share = { ...plan, first: plan.first + job * plan.stride, stride: plan.stride * jobs };
      const assignment: Assignment = { attack, aim, plan: share, stopAt };
      const fail = (cause: unknown): void => {
        Atomics.store(stopAt, 0, -1);
        reject(cause);
      };
      new Worker(new URL(import.meta.url), { workerData: assignment })
        .on("message", (note: Note) => {
          if (note.kind === "refusal") return fail(new InputError(note.diagnostics));
          const batch = withGiven(note.batch, target);
          batches.push(batch);
          onBatch(batch);
          const stop = Atomics.load(stopAt, 0);
          Atomics.store(stopAt, 0, Math.min(stop, lastThatCounts(target, plan, batches) ?? stop));
        })
        .on("error", fail)
        .on("exit", () => resolve());
    });
  await Promise.all(Array.from({ length: jobs }, (_, job) => work(job)));
}

/** The user's scenario can hold compiled code, which cannot pass between threads. Both sides have it already. */
function withoutGiven(batch: Batch, { given }: Target): Batch {
  if (!batch.finding || !given) return batch;
  const { claim, scenario } = batch.finding;
  const attackers = given.attackers.length > 0 ? [] : scenario.attackers;
  return {
    ...batch,
    finding: {
      claim,
      scenario: { ...scenario, attackers, routers: [], tables: [], actions: addedActions(scenario, given) },
    },
  };
}

function withGiven(batch: Batch, { given }: Target): Batch {
  if (!batch.finding || !given) return batch;
  const { claim, scenario } = batch.finding;
  const { routers, tables } = given;
  const [attackers, actions] = [
    [...given.attackers, ...scenario.attackers],
    [...given.actions, ...scenario.actions],
  ];
  return { ...batch, finding: { claim, scenario: { ...scenario, attackers, routers, tables, actions } } };
}

async function serve({ attack, aim, plan, stopAt }: Assignment): Promise<void> {
  const post = (note: Note): void => parentPort?.postMessage(note);
  try {
    const { program, scenario } = valueOrThrow(loadSubject(attack));
    const target = targetOf(program, scenario, await importFunctions(attack.functions), aim);
    for (const batch of playBatches(target, plan, (number) => number < Atomics.load(stopAt, 0)))
      post({ kind: "batch", batch: withoutGiven(batch, target) });
  } catch (thrown) {
    if (!(thrown instanceof InputError)) throw thrown;
    post({ kind: "refusal", diagnostics: thrown.diagnostics });
  }
}

if (workerData?.attack) void serve(workerData);
