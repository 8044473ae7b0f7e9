// A study's results as text for people, and as CSV.
import { showNode } from "../core/json.ts";
import { counted } from "../run/monitor/summary.ts";
import type { Point } from "../run/scenario/study.ts";
import { type Results, summarise } from "./results.ts";
import type { Estimate } from "./statistics.ts";

export function parameterNames({ study }: Results): string[] {
  return Object.keys(study.points[0] ?? {});
}

/** As in "trial 3 (Rate = 20, Victim = 7)". */
export function describeDraw(number: number, point: Point, picks: Readonly<Record<string, string>>): string {
  const values = [
    ...Object.entries(point).map(([name, value]) => `${name} = ${value}`),
    ...Object.entries(picks).map(([name, node]) => `${name} = ${showNode(node)}`),
  ];
  return `trial ${number}${values.length > 0 ? ` (${values.join(", ")})` : ""}`;
}

export function describeSize({ study, trials }: Results): string {
  return `${counted(trials.length, "trial")} on ${counted(study.nodes, "node")}, with seed ${study.seed}`;
}

/** One, unless a few nodes of a large network would then read as none, or all but a few as all. */
function decimalsFor(share: number): number {
  const gap = 100 * Math.min(share, 1 - share);
  return gap >= 0.05 || gap < 1e-10 ? 1 : 1 - Math.floor(Math.log10(gap));
}

export function resultsAsTable(results: Results): string {
  const { measures } = results.study;
  const cells = ({ mean, low, high }: Estimate): string[] => {
    const percent = (share: number): string => (100 * share).toFixed(decimalsFor(mean));
    return [`${percent(mean)}%`, `${percent(low)} to ${percent(high)}`];
  };
  const rows = [
    [...parameterNames(results), ...measures.flatMap((name) => [name, "95% interval"])],
    ...summarise(results).map((point) => [
      ...Object.values(point.parameters).map(String),
      ...Object.values(point.measures).flatMap(cells),
    ]),
  ];
  const width = (column: number): number => rows.reduce((most, row) => Math.max(most, row[column]?.length ?? 0), 0);
  const widths = rows[0]?.map((_, column) => width(column)) ?? [];
  const lines = rows.map((row) => row.map((cell, column) => cell.padStart(widths[column] ?? 0)).join("  "));
  return [
    `${describeSize(results)}.`,
    ...(results.trials.length > 0 ? ["", ...lines] : []),
    ...verdicts(results),
    "",
  ].join("\n");
}

/** What the monitor found, claim by claim. */
function verdicts({ study, trials }: Results): string[] {
  const runs = trials.flatMap((trial) => trial.broken?.map((claims, point) => ({ trial, point, claims })) ?? []);
  if (runs.length === 0) return [];
  const lines = [...new Set(runs.flatMap(({ claims }) => claims))].map((claim) => {
    const breaking = runs.filter(({ claims }) => claims.includes(claim));
    const { trial, point } = breaking[0] as (typeof runs)[number];
    const first = describeDraw(trial.number, study.points[point] ?? {}, trial.picks);
    return `The ${claim} is violated in ${breaking.length} of ${counted(runs.length, "run")}, first in ${first}.`;
  });
  return ["", ...(lines.length > 0 ? lines : [`No claim is violated in ${counted(runs.length, "monitored run")}.`])];
}

export const csvColumns = "measure,trials,mean,low,high";

/** A line for each measure at each point. */
export function resultsAsCsv(results: Results): string {
  const field = (value: string | number): string =>
    /[",\r\n]/.test(String(value)) ? `"${String(value).replaceAll('"', '""')}"` : String(value);
  const rows = summarise(results).flatMap(({ parameters, trials, measures }) =>
    Object.entries(measures).map(([name, { mean, low, high }]) => [
      ...Object.values(parameters),
      name,
      trials,
      mean,
      low,
      high,
    ]),
  );
  return [[...parameterNames(results), ...csvColumns.split(",")], ...rows]
    .map((row) => `${row.map(field).join(",")}\n`)
    .join("");
}
