// The trials of a study, their summary, and the JSON document that holds both.
import type { Point } from "../run/scenario/study.ts";
import { refuse } from "../source/diagnostic.ts";
import type { SourceFile } from "../source/position.ts";
import { type Estimate, estimate } from "./statistics.ts";

/** All that a summary needs to know of a study. */
export interface Outline {
  /** A digest of the program, the scenario, the topology and the seed. */
  readonly fingerprint: string;
  /** A digest of what else decides a trial. A file may lack it. */
  readonly surroundings?: string;
  readonly seed: number;
  readonly nodes: number;
  readonly points: readonly Point[];
  readonly percentages: readonly string[];
  readonly measures: readonly string[];
}

/** One draw, played at every point. */
export interface Trial {
  /** From 1. */
  readonly number: number;
  readonly picks: Readonly<Record<string, string>>;
  /** For each point, the share of each measure. */
  readonly shares: readonly (readonly number[])[];
  /** For each point, the claims that the run broke. Only a monitored trial has it. */
  readonly broken?: readonly (readonly string[])[];
}

export interface Results {
  readonly study: Outline;
  /** How many trials the whole study has, in all its shards. */
  readonly planned: number;
  /** In order of their numbers, each once. */
  readonly trials: readonly Trial[];
}

export interface PointSummary {
  readonly parameters: Point;
  readonly trials: number;
  readonly measures: Readonly<Record<string, Estimate>>;
}

export function summarise({ study, trials }: Results): PointSummary[] {
  return study.points.map((parameters, point) => {
    const measured = trials.length === 0 ? [] : study.measures;
    const estimates = measured.map((name, at) => [
      name,
      estimate(trials.map(({ shares }) => shares[point]?.[at] ?? 0)),
    ]);
    return { parameters, trials: trials.length, measures: Object.fromEntries(estimates) };
  });
}

/** Of two trials with one number, the later stays. */
export function inOrder(trials: readonly Trial[]): Trial[] {
  return [...new Map(trials.map((trial) => [trial.number, trial])).values()].sort((a, b) => a.number - b.number);
}

export function resultsAsJson(results: Results): string {
  const { study, planned, trials } = results;
  return `${JSON.stringify({ points: summarise(results), study, planned, trials })}\n`;
}

function isListOf(value: unknown, holds: (item: never) => boolean, length?: number): boolean {
  return (
    Array.isArray(value) && (length ?? value.length) === value.length && value.every((item) => holds(item as never))
  );
}

const isText = (value: unknown): boolean => typeof value === "string";
const isCount = (value: unknown): boolean => Number.isSafeInteger(value) && (value as number) >= 0;

function isRecordOf(value: unknown, holds: (item: unknown) => boolean): boolean {
  return typeof value === "object" && value !== null && Object.values(value).every(holds);
}

function isOutline(study: Outline | undefined): study is Outline {
  const isPoint = (point: unknown): boolean => isRecordOf(point, (value) => isText(value) || Number.isFinite(value));
  return (
    isText(study?.fingerprint) &&
    [study?.seed, study?.nodes].every(isCount) &&
    [study?.percentages, study?.measures].every((names) => isListOf(names, isText)) &&
    isListOf(study?.points, isPoint)
  );
}

function isTrialOf({ points, measures }: Outline, trial: Trial | null): boolean {
  const isShare = (share: number): boolean => typeof share === "number" && share >= 0 && share <= 1;
  return (
    trial !== null &&
    isCount(trial.number) &&
    trial.number > 0 &&
    isRecordOf(trial.picks, isText) &&
    isListOf(trial.shares, (shares) => isListOf(shares, isShare, measures.length), points.length) &&
    (trial.broken === undefined || isListOf(trial.broken, (claims) => isListOf(claims, isText), points.length))
  );
}

/** Reads what `resultsAsJson` wrote. Throws an `InputError`. */
export function readResults({ path, text }: SourceFile): Results {
  const hint = "`vcgen experiment` writes them with --keep or --json";
  const unfit = (why: string): never => refuse("bad-results", `${path} holds no trials: ${why}`, undefined, hint);
  let document: Partial<Results> | null;
  try {
    document = JSON.parse(text);
  } catch {
    return unfit(text.trim() === "" ? "it is empty" : "it is not JSON, or is cut short");
  }
  const { study, planned = -1, trials = [] } = document ?? {};
  if (!isOutline(study) || !isCount(planned)) return unfit("it describes no study");
  if (!isListOf(trials, (trial) => isTrialOf(study, trial))) return unfit("a trial does not fit the study");
  const ordered = inOrder(trials);
  if (ordered.length < trials.length) return unfit("two trials have one number");
  return { study, planned, trials: ordered };
}
