// Does `vcgen experiment`: hands out the trials, keeps those that end, and reports them however the run stops.
import { existsSync, mkdtempSync } from "node:fs";
import { availableParallelism, constants, tmpdir } from "node:os";
import { join } from "node:path";
import { differenceOf, mergeResults, missingTrials } from "../experiment/pool.ts";
import { type Results, resultsAsJson, type Trial } from "../experiment/results.ts";
import { counted } from "../run/monitor/summary.ts";
import { error, InputError, refuse, valueOrThrow, warning } from "../source/diagnostic.ts";
import { readSource } from "../source/read.ts";
import { identityOf } from "../source/write.ts";
import { Ledger, resultsKind } from "./experiment-ledger.ts";
import { type OutputOptions, prepareOutputs } from "./experiment-outputs.ts";
import { progressOf } from "./experiment-progress.ts";
import { Player, type StudyFiles } from "./experiment-workers.ts";
import { outputAt } from "./files.ts";
import type { Shard } from "./options.ts";
import { exitStatus, printDiagnostics, printStatus, showProgress } from "./output.ts";
import { defaultMaxMemory } from "./worker.ts";

export interface ExperimentOptions extends Omit<StudyFiles, "file">, OutputOptions {
  readonly trials: number;
  readonly jobs?: number;
  readonly shard?: Shard;
  readonly maxMemory?: number;
}

const signals = ["SIGINT", "SIGTERM", "SIGHUP"] as const;

/** What a thread needs for the Internet's graph. */
const mibPerJob = 2048;

const msBetweenTicks = 500;

/** A warning names no more of them. */
const mostMissing = 8;

/** The numbers of the trials that are to be played, and how many there are. */
interface Pending {
  readonly numbers: Iterator<number>;
  readonly count: number;
}

function statusOf({ trials }: Results): number {
  return trials.some(({ broken }) => broken?.some(({ length }) => length > 0))
    ? exitStatus.claimFails
    : exitStatus.done;
}

export async function merge(paths: readonly string[], options: OutputOptions): Promise<number> {
  const results = mergeResults(paths.map((path) => valueOrThrow(readSource(path))));
  if (results.trials.length === 0) refuse("bad-results", "no trial has ended in any of these files");
  const report = prepareOutputs(options, results.study, []);
  const missing = results.planned - results.trials.length;
  if (missing > 0) {
    const numbers = `${missingTrials(results, mostMissing).join(", ")}${missing > mostMissing ? ", ..." : ""}`;
    const hint = `a shard is left out, or was interrupted; shard K/N begins with trial K, and these are missing: ${numbers}`;
    printDiagnostics([
      warning("missing-trials", `the files lack ${missing} of ${counted(results.planned, "trial")}`, undefined, {
        hint,
      }),
    ]);
  }
  await report(results);
  return statusOf(results);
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
  pending: Pending,
  total: number,
  ended: AbortSignal,
): Promise<number | undefined> {
  const { study } = ledger.results;
  let [done, hasExplained] = [0, false];
  const show = progressOf(total - pending.count, total);
  show(done);
  // It ends with the last trial, and waits for no thread that is still loading.
  return new Promise((resolve, reject) => {
    const ticks = setInterval(() => {
      try {
        ledger.saveIfDue();
        show(done);
      } catch (thrown) {
        reject(thrown);
      }
    }, msBetweenTicks);
    ended.addEventListener("abort", () => clearInterval(ticks));
    const work = async (player: Player): Promise<void> => {
      if (differenceOf((await player.loaded).study, study) !== undefined)
        refuse("other-study", "an input changed while the experiment was starting");
      for (let next = pending.numbers.next(); !next.done; next = pending.numbers.next()) {
        const played = await player.play(next.value);
        if (played.kind === "limit" || (played.violation !== undefined && !hasExplained)) showProgress("");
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
        if (++done === 1) show(done);
      }
      if (done === pending.count) resolve(undefined);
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
  const done = `${results.trials.length.toLocaleString("en-US")} of ${counted(total, "trial")}`;
  printStatus(`Stopped after ${done}. To go on, repeat the command with --keep ${path}\n`);
}

function* numbersOf({ index, count }: Shard, trials: number, kept: ReadonlySet<number>): Generator<number> {
  for (let number = index; number <= trials; number += count) if (!kept.has(number)) yield number;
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
    const report = prepareOutputs(options, study, inputs);
    const ledger = new Ledger(study, options.trials, options.keep, inputs);
    const total = Math.floor((options.trials - index) / count) + 1;
    const isDone = ({ number, broken }: Trial): boolean =>
      number <= options.trials && (number - index) % count === 0 && (broken !== undefined || !options.monitor);
    const kept = new Set(ledger.results.trials.filter(isDone).map(({ number }) => number));
    const pending = { numbers: numbersOf({ index, count }, options.trials, kept), count: total - kept.size };
    // A pipe can be read only once.
    if (inputs.every((path) => identityOf(path) !== undefined))
      while (players.length < Math.min(jobs, pending.count)) players.push(hire());

    const signal = interruption();
    const end = new AbortController();
    const playing = playAll(players, ledger, pending, total, end.signal).catch((thrown) =>
      statusAfter(thrown, maxMemory),
    );
    const stopped = await Promise.race([playing, signal.status]).finally(() => {
      end.abort();
      for (const player of players) void player.stop();
      showProgress("");
      ledger.save();
      signal.release();
    });
    const results = { study, planned: options.trials, trials: ledger.results.trials.filter(isDone) };
    if (stopped !== undefined && results.trials.length === 0) return stopped;
    if (stopped !== undefined) rescue(results, total, options.keep);
    await report(results);
    return stopped ?? statusOf(results);
  } catch (thrown) {
    return statusAfter(thrown, maxMemory);
  } finally {
    await Promise.all(players.map((player) => player.stop()));
  }
}
