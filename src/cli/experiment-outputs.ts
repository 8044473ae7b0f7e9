// Where the results of `vcgen experiment` go.
import { extname, resolve } from "node:path";
import { type Outline, type Results, resultsAsJson } from "../experiment/results.ts";
import { csvColumns, resultsAsCsv, resultsAsTable } from "../experiment/tables.ts";
import { refuse, warning } from "../source/diagnostic.ts";
import type { OutputKind } from "../source/write.ts";
import { outputAt } from "./files.ts";
import { print, printDiagnostics } from "./output.ts";

export interface OutputOptions {
  readonly json?: boolean;
  readonly csv?: string;
  readonly output?: string;
  readonly keep?: string;
}

const signature = "<!-- Drawn by vcgen experiment -->\n";
const pageOpening =
  '<!doctype html>\n<meta charset="utf-8">\n<meta name="viewport" content="width=device-width">\n<title>vcgen experiment</title>\n';

const plotKind: OutputKind = {
  name: "a plot of an experiment",
  recognises: (start) => start.includes(signature.trim()),
};
const csvKind: OutputKind = {
  name: "the CSV of an experiment",
  recognises: (start) => start.split(/\r?\n/, 1)[0]?.endsWith(csvColumns) === true,
};

/** Refuses now what could not be written later, and gives the function that writes and prints it all. */
export function prepareOutputs(
  options: OutputOptions,
  study: Outline,
  inputs: readonly string[],
): (results: Results) => Promise<void> {
  const paths = [options.csv, options.output, options.keep].flatMap((path) =>
    path === undefined ? [] : resolve(path),
  );
  const twice = paths.find((path, at) => paths.indexOf(path) !== at);
  if (twice !== undefined) refuse("usage", `two outputs would go to ${twice}`, undefined, "give each its own name");
  const format = extname(options.output ?? "").toLowerCase();
  if (!["", ".svg", ".html", ".htm"].includes(format)) {
    const hint = "write FILE.svg, which rsvg-convert or Inkscape turns into PDF or PNG";
    refuse("usage", `a plot is SVG or HTML, not ${format}`, undefined, hint);
  }
  if (options.output !== undefined && study.measures.length === 0)
    refuse(
      "no-measure",
      "there is nothing to plot",
      undefined,
      "name a relation in the scenario, as in: measure hijacked.",
    );
  const clash = csvColumns.split(",").find((column) => Object.hasOwn(study.points[0] ?? {}, column));
  if (options.csv !== undefined && clash !== undefined)
    refuse("usage", `the CSV would have two columns named ${clash}`, undefined, "give the parameter another name");
  const csv = outputAt(options.csv, csvKind, ...inputs);
  const plot = outputAt(options.output, plotKind, ...inputs);
  return async (results) => {
    print(options.json ? resultsAsJson(results) : resultsAsTable(results));
    if (results.trials.length === 0) {
      const unwritten = [csv, plot].flatMap((output) => output?.path ?? []);
      printDiagnostics(
        unwritten.map((path) => warning("no-trials", `this shard has no trial, so ${path} is not written`)),
      );
      return;
    }
    csv?.write(resultsAsCsv(results));
    if (plot === undefined) return;
    const { resultsAsSvg } = await import("../experiment/plot.ts");
    plot.write(`${format.startsWith(".htm") ? pageOpening : ""}${signature}${resultsAsSvg(results)}`);
  };
}
