// Proves the programs that have been saved, and keeps each result only while every file that it rests on is unchanged.
import type { Program } from "../core/program.ts";
import { senderAssumptions } from "../core/senders.ts";
import { companionsOf, type LiveChecker, type Step } from "../live/checker.ts";
import type { Diagnostic } from "../source/diagnostic.ts";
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
  readonly readings: Readings;
  readonly stop: AbortController;
  /** It could not finish, or ran out of time, so the next save tries again. */
  failed: boolean;
}

export class Proofs {
  private readonly workspace: Workspace;
  private readonly onProgress: () => void;
  private readonly checker: LiveChecker;
  /** By the path of the program. One that has been edited since it was saved has no run. */
  private readonly runs = new Map<string, Run | undefined>();

  constructor(workspace: Workspace, checker: LiveChecker, onProgress: () => void) {
    this.workspace = workspace;
    this.checker = checker;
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

  /** The files whose change would drop a result. */
  inputs(): string[] {
    return [...this.runs.values()].flatMap((run) => run?.readings.paths() ?? []);
  }

  close(): Promise<void> {
    for (const run of this.runs.values()) run?.stop.abort();
    this.runs.clear();
    return this.checker.close();
  }

  private start(root: string): void {
    this.runs.get(root)?.stop.abort();
    // The checker reads hand proofs and stored attacks from the disk, whatever the editor has.
    const readings = new Readings((path) =>
      /\.(v|facts)$/.test(path) ? this.workspace.disk(path) : this.workspace.read(path),
    );
    const program = this.workspace.analyse(root, readings.read)?.program;
    for (const path of program ? companionsOf(program) : []) readings.read(path);
    const assumptions = program ? [...senderAssumptions(program), ...program.assumptions].map(({ name }) => name) : [];
    const stop = new AbortController();
    const run: Run = { steps: new Map(), diagnostics: [], assumptions, readings, stop, failed: false };
    this.runs.set(root, run);
    if (program !== undefined) void this.prove(program, run);
  }

  private async prove(program: Program, run: Run): Promise<void> {
    const result = await this.checker.check(program, run.stop.signal, (step) => {
      run.steps.set(step.name, step);
      this.onProgress();
    });
    if (result === undefined) return;
    run.failed = !result.ok || result.value.obligations.some(({ status }) => status === "timeout");
    if (!result.ok) run.steps.clear();
    run.diagnostics.push(...(result.ok ? result.value.diagnostics : result.diagnostics.map(unfinished)));
    this.onProgress();
  }
}

/** That Coq is missing is no error in the program. */
function unfinished(diagnostic: Diagnostic): Diagnostic {
  if (diagnostic.place !== undefined) return diagnostic;
  return { ...diagnostic, severity: "warning", message: `nothing is proved: ${diagnostic.message}` };
}
