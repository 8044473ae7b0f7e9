// The trials that have ended, and the file that keeps them.
import { differenceOf, plannedFor } from "../experiment/pool.ts";
import { inOrder, type Outline, type Results, readResults, resultsAsJson, type Trial } from "../experiment/results.ts";
import { refuse, valueOrThrow } from "../source/diagnostic.ts";
import { readSource } from "../source/read.ts";
import { identityOf, type OutputKind } from "../source/write.ts";
import { outputAt } from "./files.ts";

export const resultsKind: OutputKind = {
  name: "the trials of an experiment",
  // Also as a formatter of JSON leaves it.
  recognises: (start) => /^\s*\{\s*("planned":\s*\d+,\s*)?"points":\s*\[/.test(start),
};

const msBetweenSaves = 2000;

export class Ledger {
  private readonly study: Outline;
  private readonly planned: number;
  private readonly trials: Trial[] = [];
  private readonly write: ((text: string) => void) | undefined;
  private nextSave = 0;
  private isSaved = true;

  constructor(study: Outline, planned: number, keep: string | undefined, inputs: readonly string[]) {
    this.study = study;
    this.planned = planned;
    this.write = outputAt(keep, resultsKind, ...inputs)?.write;
    const file = keep !== undefined && identityOf(keep) !== undefined ? valueOrThrow(readSource(keep)) : undefined;
    if (file === undefined || file.text.trim() === "") return;
    const kept = readResults(file);
    const difference = differenceOf(kept.study, study);
    if (difference !== undefined)
      refuse("other-study", `${keep} holds the trials of another study`, undefined, difference);
    this.trials = [...kept.trials];
  }

  get results(): Results {
    return { study: this.study, planned: plannedFor(this.trials, this.planned), trials: inOrder(this.trials) };
  }

  add(trial: Trial): void {
    this.trials.push(trial);
    this.isSaved = false;
    this.saveIfDue();
  }

  /** Call it now and then: a trial that ended just after a save must not wait for the end of the next. */
  saveIfDue(): void {
    if (!this.isSaved && performance.now() >= this.nextSave) this.save();
  }

  save(): void {
    const start = performance.now();
    this.write?.(resultsAsJson(this.results));
    this.isSaved = true;
    // However large the file grows, saving takes at most a tenth of the time.
    this.nextSave = start + Math.max(msBetweenSaves, 10 * (performance.now() - start));
  }
}
