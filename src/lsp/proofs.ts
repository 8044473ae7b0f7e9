// Proves the programs that have been saved, and keeps each result only while every file that it rests on is unchanged.
import type { Program } from "../core/program.ts";
import { LiveChecker, type Step } from "../prove/coq/check/live.ts";
import { CoqError } from "../prove/coq/installation.ts";
import { readProofFile, savedProofsPath } from "../prove/coq/kept/read.ts";
import { type Diagnostic, InputError, valueOrThrow, warning } from "../source/diagnostic.ts";
import { Readings } from "../source/readings.ts";
import type { Workspace } from "./workspace.ts";

export interface Progress {
  /** By the obligation's name. */
  readonly steps: ReadonlyMap<string, Step>;
  /** What concerns no one obligation. */
  readonly diagnostics: readonly Diagnostic[];
  readonly assumptions: readonly string[];
}

interface Run extends Progress {
  readonly steps: Map<string, Step>;
  readonly diagnostics: Diagnostic[];
  readonly assumptions: string[];
  readonly readings: Readings;
  readonly stop: AbortController;
  /** It could not finish, so the next save tries again. */
  failed: boolean;
}

export class Proofs {
  private readonly workspace: Workspace;
  private readonly onProgress: () => void;
  private readonly checker = new LiveChecker();
  /** By the path of the program. One that has been edited since it was saved has no run. */
  private readonly runs = new Map<string, Run | undefined>();
  private readonly timeoutSeconds: number | undefined;

  constructor(workspace: Workspace, timeoutSeconds: number | undefined, onProgress: () => void) {
    this.workspace = workspace;
    this.timeoutSeconds = timeoutSeconds;
    this.onProgress = onProgress;
  }

  saved(root: string): void {
    const run = this.runs.get(root);
    if (run === undefined || run.failed || !run.readings.areCurrent()) this.start(root);
  }

  /** Drops what is out of date or no longer open, and starts again where all the files are saved. */
  reconcile(open: ReadonlySet<string>): void {
    for (const [root, run] of this.runs) {
      if (open.has(root) && run?.readings.areCurrent()) continue;
      run?.stop.abort();
      this.runs.set(root, undefined);
      if (!open.has(root)) this.runs.delete(root);
      else if (this.workspace.inputsOf(root).every((path) => this.workspace.isSaved(path))) this.start(root);
    }
  }

  /** It is current only straight after `reconcile`. */
  progressOf(root: string): Progress | undefined {
    return this.runs.get(root);
  }

  close(): void {
    for (const run of this.runs.values()) run?.stop.abort();
    this.runs.clear();
    this.checker.close();
  }

  private start(root: string): void {
    this.runs.get(root)?.stop.abort();
    const readings = new Readings(this.workspace.read);
    const program = this.workspace.analyse(root, readings.read)?.program;
    readings.read(savedProofsPath(root));
    const stop = new AbortController();
    const run: Run = { steps: new Map(), diagnostics: [], assumptions: [], readings, stop, failed: false };
    this.runs.set(root, run);
    if (program !== undefined) void this.prove(program, run);
  }

  private async prove(program: Program, run: Run): Promise<void> {
    const { signal } = run.stop;
    try {
      const verdict = await this.checker.check(program, {
        proofs: valueOrThrow(readProofFile(savedProofsPath(program.file.path), "saved")),
        timeoutSeconds: this.timeoutSeconds,
        signal,
        onStep: (step) => {
          run.steps.set(step.name, step);
          this.onProgress();
        },
      });
      run.diagnostics.push(...verdict.diagnostics);
      run.assumptions.push(...verdict.assumptions);
    } catch (thrown) {
      if (signal.aborted) return;
      run.failed = true;
      run.steps.clear();
      run.diagnostics.push(...explain(thrown));
    }
    this.onProgress();
  }
}

function explain(thrown: unknown): readonly Diagnostic[] {
  if (thrown instanceof InputError) return thrown.diagnostics;
  const message = `nothing is proved: ${thrown instanceof Error ? thrown.message : String(thrown)}`;
  return [warning("coq", message, undefined, thrown instanceof CoqError ? { hint: thrown.hint } : {})];
}
