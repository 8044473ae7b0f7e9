// Checks programs as they change, for an editor and for `check --watch`. It keeps one Coq, and what that has proved.
import { once } from "node:events";
import type { Worker } from "node:worker_threads";
import type { Program } from "../core/program.ts";
import type { ProgramVerdict } from "../prove/coq/check/verdict.ts";
import { savedProofsPath } from "../prove/coq/kept/read.ts";
import { error, failure, type Result, resultOf } from "../source/diagnostic.ts";
import { storedAttackPaths } from "../verify/stored.ts";
import type { Answer, Order, Step } from "./worker.ts";

export type { Step };

/** The files besides its own on which a program's verdicts depend. They need not exist. */
export function companionsOf(program: Program): string[] {
  return [
    ...[...program.imports, program.file].map(({ path }) => savedProofsPath(path)),
    ...program.expectations.flatMap((claim) => storedAttackPaths(program, claim)),
  ];
}

export class LiveChecker {
  private readonly startWorker: () => Promise<Worker>;
  private readonly listeners = new Map<number, (answer: Answer) => void>();
  private worker: Promise<Worker> | undefined;
  private checks = 0;

  /** The worker is started at the first check, and must call `obey`. */
  constructor(startWorker: () => Promise<Worker>) {
    this.startWorker = startWorker;
  }

  /** Checks are made in turn. One that cannot finish, as without Coq, fails; one that is cancelled gives nothing more. */
  check(
    program: Program,
    signal: AbortSignal,
    onStep: (step: Step) => void,
  ): Promise<Result<ProgramVerdict> | undefined> {
    if (signal.aborted) return Promise.resolve(undefined);
    const id = ++this.checks;
    return new Promise((resolve) => {
      const finish = (result?: Result<ProgramVerdict>): void => {
        this.listeners.delete(id);
        signal.removeEventListener("abort", cancel);
        resolve(result);
      };
      const cancel = (): void => {
        this.order({ kind: "cancel", id });
        finish();
      };
      signal.addEventListener("abort", cancel);
      this.listeners.set(id, (answer) => {
        if (answer.kind === "step") onStep(answer.step);
        else finish(answer.kind === "done" ? resultOf(answer.verdict) : failure(...answer.diagnostics));
      });
      this.worker ??= this.start();
      this.order({ kind: "check", id, program });
    });
  }

  /** Once it is over, Coq has been ended. */
  async close(): Promise<void> {
    const worker = await this.worker;
    this.order({ kind: "close" });
    if (worker !== undefined) await once(worker, "exit");
  }

  private order(order: Order): void {
    void this.worker?.then((worker) => worker.postMessage(order));
  }

  private async start(): Promise<Worker> {
    let cause = "the check was stopped";
    return (await this.startWorker())
      .on("message", (answer: Answer) => this.listeners.get(answer.id)?.(answer))
      .on("error", ({ message }: Error) => {
        cause = message;
      })
      .on("exit", () => {
        this.worker = undefined;
        const diagnostics = [error("internal", `could not finish: ${cause}`)];
        for (const [id, listener] of this.listeners) listener({ kind: "failed", id, diagnostics });
      });
  }
}
