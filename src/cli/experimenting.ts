// Does `vcgen experiment`: hands out the trials, keeps those that end, and reports them however the run stops.
import { existsSync, mkdtempSync } from "node:fs";
import { availableParallelism, constants, tmpdir } from "node:os";
import { join } from "node:path";
import {
  inOrder,
  mergeResults,
  type Outline,
  type Results,
  readResults,
  resultsAsJson,
  resultsOpening,
  sameStudy,
  type Trial,
} from "../experiment/results.ts";
import { counted } from "../run/monitor/summary.ts";
import { error, InputError, refuse, valueOrThrow, warning } from "../source/diagnostic.ts";
import { readSource } from "../source/read.ts";
import { identityOf } from "../source/write.ts";
import { type OutputOptions, prepareOutputs } from "./experiment-outputs.ts";
import { Player, type StudyFiles } from "./experiment-workers.ts";
import { outputAt, startingWith } from "./files.ts";
import type { Shard } from "./options.ts";
import { exitStatus, printDiagnostics, printStatus, showProgress } from "./output.ts";
import { defaultMaxMemory } from "./worker.ts";

export interface ExperimentOptions extends Omit<StudyFiles, "file">, OutputOptions {
  readonly trials: number;
  readonly jobs?: number;
  readonly shard?: Shard;
  readonly maxMemory?: number;
}

const resultsKind = startingWith("the trials of an experiment", resultsOpening);

const signals = ["SIGINT", "SIGTERM", "SIGHUP"] as const;

/** What a thread needs for the Internet's graph. */
const mibPerJob = 2048;

const msBetweenSaves = 2000;

function statusOf({ trials }: Results): number {
  return trials.some(({ broken }) => broken?.some(({ length }) => length > 0))
    ? exitStatus.claimFails
    : exitStatus.done;
}

export async function merge(paths: readonly string[], options: OutputOptions): Promise<number> {
  const results = mergeResults(paths.map((path) => valueOrThrow(readSource(path))));
  const report = prepareOutputs(options, []);
  const missing = results.planned - results.trials.filter(({ number }) => number <= results.planned).length;
  if (missing > 0) {
    const hint = "a shard is left out, or was interrupted";
    printDiagnostics([
      warning("missing-trials", `the files lack ${missing} of ${counted(results.planned, "trial")}`, undefined, {
        hint,
      }),
    ]);
  }
  await report(results);
  return statusOf(results);
}

/** The trials that have ended, and the file that keeps them. */
class Ledger {
  private readonly study: Outline;
  private readonly planned: number;
  private readonly trials: Trial[] = [];
  private readonly write: ((text: string) => void) | undefined;
  private nextSave = 0;

  constructor(study: Outline, { trials, keep }: ExperimentOptions, inputs: readonly string[]) {
    this.study = study;
    this.planned = trials;
    this.write = outputAt(keep, resultsKind, ...inputs)?.write;
    const file = keep !== undefined && identityOf(keep) !== undefined ? valueOrThrow(readSource(keep)) : undefined;
    if (file === undefined || file.text.trim() === "") return;
    const kept = readResults(file);
    if (kept.study.fingerprint !== study.fingerprint)
      refuse("other-study", `${keep} holds the trials of another study`, undefined, sameStudy);
    this.trials = [...kept.trials];
  }

  get results(): Results {
    return { study: this.study, planned: this.planned, trials: inOrder(this.trials) };
  }

  add(trial: Trial): void {
    this.trials.push(trial);
    if (performance.now() >= this.nextSave) this.save();
  }

  save(): void {
    this.write?.(resultsAsJson(this.results));
    this.nextSave = performance.now() + msBetweenSaves;
  }
}

function progressLine(done: number, total: number, msLeft: number): string {
  const filled = Math.floor((24 * done) / total);
  const seconds = Math.ceil(msLeft / 1000);
  const left = !Number.isFinite(seconds)
    ? ""
    : `, ${seconds < 120 ? `${seconds} s` : `${Math.round(seconds / 60)} min`} left`;
  return `[${"#".repeat(filled).padEnd(24, "-")}] ${done} of ${counted(total, "trial")}${left}`;
}

/** Resolves with the exit status that the first signal calls for. Until `release`, no signal ends the process. */
function interruption(): { readonly status: Promise<number>; release(): void } {
  let hear: (signal: NodeJS.Signals) => void;
  const status = new Promise<number>((resolve) => {
    hear = (signal) => resolve(128 + constants.signals[signal]);
    for (const signal of signals) process.on(signal, hear);
  });
  return { status, release: () => signals.map((signal) => process.off(signal, hear)) };
}

/** Plays the `pending` trials, and gives an exit status if one of them cannot be played. */
async function playAll(
  players: readonly Player[],
  ledger: Ledger,
  pending: readonly number[],
  total: number,
): Promise<number | undefined> {
  const start = performance.now();
  const { fingerprint } = ledger.results.study;
  let [next, done, hasExplained] = [0, 0, false];
  const show = (): void =>
    showProgress(
      progressLine(
        total - pending.length + done,
        total,
        ((performance.now() - start) / done) * (pending.length - done),
      ),
    );
  show();
  // It ends with the last trial, and waits for no thread that is still loading.
  return new Promise((resolve, reject) => {
    const work = async (player: Player): Promise<void> => {
      if ((await player.loaded).study.fingerprint !== fingerprint)
        refuse("other-study", "an input changed while the experiment was starting");
      while (next < pending.length) {
        const played = await player.play(pending[next++] as number);
        showProgress("");
        if (played.kind === "limit") {
          printDiagnostics([
            error("limit", played.message, undefined, {
              hint: "if the run does settle, raise --max-steps or --max-memory",
            }),
          ]);
          return resolve(exitStatus.unfinished);
        }
        if (played.violation !== undefined && !hasExplained) printStatus(`${played.violation}\n\n`);
        hasExplained ||= played.violation !== undefined;
        ledger.add(played.trial);
        done++;
        show();
      }
      if (done === pending.length) resolve(undefined);
    };
    for (const player of players) work(player).catch(reject);
  });
}

/** The exit status of a failure that the user can mend. Any other is thrown again. */
function statusAfter(thrown: unknown, maxMemory: number): number {
  showProgress("");
  if (thrown instanceof InputError) {
    printDiagnostics(thrown.diagnostics);
    return exitStatus.badInput;
  }
  if ((thrown as NodeJS.ErrnoException).code !== "ERR_WORKER_OUT_OF_MEMORY") throw thrown;
  const hint = "--max-memory raises the limit";
  printDiagnostics([error("limit", `a thread needs more than ${maxMemory} MiB of memory`, undefined, { hint })]);
  return exitStatus.unfinished;
}

/** Says where the trials of an unfinished run are. Without `--keep`, it first finds them a place. */
function rescue(results: Results, total: number, keep: string | undefined): void {
  const path = keep ?? join(mkdtempSync(join(tmpdir(), "vcgen-trials-")), "trials.json");
  if (!existsSync(path)) outputAt(path, resultsKind).write(resultsAsJson(results));
  printStatus(
    `Stopped after ${results.trials.length} of ${counted(total, "trial")}. To go on, repeat the command with --keep ${path}\n`,
  );
}

export async function experiment(file: string, options: ExperimentOptions): Promise<number> {
  const { maxMemory = defaultMaxMemory(), shard: { index, count } = { index: 1, count: 1 } } = options;
  const { jobs = Math.max(1, Math.min(availableParallelism(), Math.floor(defaultMaxMemory() / mibPerJob))) } = options;
  const hire = (): Player => new Player({ ...options, file }, maxMemory);
  const players = [hire()];
  try {
    const { study, warnings, reading, inputs } = await (players[0] as Player).loaded;
    printDiagnostics(warnings);
    if (reading !== undefined) printStatus(`${reading}\n`);
    const report = prepareOutputs(options, inputs);
    const ledger = new Ledger(study, options, inputs);
    const wanted = new Set<number>();
    for (let number = index; number <= options.trials; number += count) wanted.add(number);
    const isDone = ({ number, broken }: Trial): boolean =>
      wanted.has(number) && (broken !== undefined || !options.monitor);
    const kept = new Set(ledger.results.trials.filter(isDone).map(({ number }) => number));
    const pending = [...wanted].filter((number) => !kept.has(number));
    // A pipe can be read only once.
    if (inputs.every((path) => identityOf(path) !== undefined))
      while (players.length < Math.min(jobs, pending.length)) players.push(hire());

    const signal = interruption();
    const playing = playAll(players, ledger, pending, wanted.size).catch((thrown) => statusAfter(thrown, maxMemory));
    const stopped = await Promise.race([playing, signal.status]).finally(() => {
      for (const player of players) void player.stop();
      showProgress("");
      ledger.save();
      signal.release();
    });
    const results = { ...ledger.results, trials: ledger.results.trials.filter(isDone) };
    if (stopped !== undefined && results.trials.length === 0) return stopped;
    if (stopped !== undefined) rescue(results, wanted.size, options.keep);
    await report(results);
    return stopped ?? statusOf(results);
  } catch (thrown) {
    return statusAfter(thrown, maxMemory);
  } finally {
    await Promise.all(players.map((player) => player.stop()));
  }
}
