// Which trials may be pooled, and what a pool lacks.
import { isDeepStrictEqual } from "node:util";
import { refuse } from "../source/diagnostic.ts";
import type { SourceFile } from "../source/position.ts";
import { inOrder, type Outline, type Results, readResults, type Trial } from "./results.ts";

/** Why the trials of `other` cannot join those of `study`, if they cannot. */
export function differenceOf(other: Outline, study: Outline): string | undefined {
  const differs = (field: keyof Outline): boolean => !isDeepStrictEqual(other[field], study[field]);
  if (differs("seed")) return `its seed is ${other.seed}, not ${study.seed}`;
  if (differs("nodes")) return `its network has ${other.nodes} nodes, not ${study.nodes}`;
  if (differs("points") || differs("percentages")) return "its parameters differ";
  if (differs("measures")) return "its measures differ";
  if (differs("fingerprint")) return "its topology differs, or the text of its program or scenario, comments included";
  if (other.surroundings !== undefined && study.surroundings !== undefined && differs("surroundings"))
    return "its functions, a file that its scenario names, or the nodes that it picks from differ";
  return undefined;
}

/** A study is no smaller than the trials that were played of it. */
export function plannedFor(trials: readonly Trial[], planned: number): number {
  return trials.reduce((most, { number }) => Math.max(most, number), planned);
}

/** Pools the trials of shards. Throws an `InputError`. */
export function mergeResults(files: readonly SourceFile[]): Results {
  const parts = files.map((file) => ({ path: file.path, ...readResults(file) }));
  const first = parts.find(({ study }) => study.surroundings !== undefined) ?? (parts[0] as (typeof parts)[number]);
  const seen = new Map<string, { readonly path: string; readonly trial: Trial }>();
  for (const { path, study, trials } of parts) {
    const difference = differenceOf(study, first.study);
    if (difference !== undefined)
      refuse("other-study", `${path} is of another study than ${first.path}`, undefined, difference);
    for (const trial of trials) {
      // The monitor plays a trial in another way, which may come to rest elsewhere.
      const key = `${trial.number} ${trial.broken !== undefined}`;
      const earlier = seen.get(key);
      if (earlier === undefined) seen.set(key, { path, trial });
      else if (!isDeepStrictEqual(earlier.trial, trial)) {
        const hint = "one was changed by hand, or played by another version of vcgen, or with functions that vary";
        refuse("bad-results", `${earlier.path} and ${path} disagree on trial ${trial.number}`, undefined, hint);
      }
    }
  }
  const trials = [...seen.values()].map(({ trial }) => trial);
  return {
    study: first.study,
    planned: plannedFor(trials, Math.max(...parts.map(({ planned }) => planned))),
    // A monitored trial knows more than the same one unmonitored.
    trials: inOrder([...trials, ...trials.filter(({ broken }) => broken !== undefined)]),
  };
}

/** The lowest numbers of the planned trials that are not there. */
export function missingTrials({ planned, trials }: Results, most: number): number[] {
  const present = new Set(trials.map(({ number }) => number));
  const missing: number[] = [];
  for (let number = 1; number <= planned && missing.length < most; number++)
    if (!present.has(number)) missing.push(number);
  return missing;
}
