import type { Program } from "../core/program.ts";
import { loadProgram } from "../frontend/load.ts";
import { parseScenario } from "../frontend/syntax/parse-scenario.ts";
import type { ScenarioTree } from "../frontend/syntax/scenario-tree.ts";
import { buildStudy, type Study } from "../run/scenario/load.ts";
import type { Scenario } from "../run/scenario/scenario.ts";
import type { TopologyOptions } from "../run/topology/assemble.ts";
import { loadTopology } from "../run/topology/read.ts";
import { type Result, resultOf, valueOrThrow } from "../source/diagnostic.ts";
import { readSource, sourceFromText } from "../source/read.ts";

/** Paths of files, and how to read the topology. */
export interface ScenarioFiles extends TopologyOptions {
  readonly facts?: string | undefined;
  readonly topology?: string | undefined;
  /** For what the scenario draws. */
  readonly seed?: number | undefined;
}

function andThen<A, B>(first: Result<A>, next: (value: A) => Result<B>): Result<B> {
  if (!first.ok) return first;
  const second = next(first.value);
  return { ...second, diagnostics: [...first.diagnostics, ...second.diagnostics] };
}

export function loadFacts(path: string | undefined): Result<ScenarioTree | undefined> {
  return path === undefined ? resultOf(undefined) : andThen(readSource(path), parseScenario);
}

/** `reading` is the line that says how the topology was read. */
export function withTopology(
  program: Program,
  tree: ScenarioTree | undefined,
  files: ScenarioFiles,
): Result<Study & { readonly reading?: string }> {
  const { topology: path, seed } = files;
  if (path === undefined) return buildStudy(program, { tree, loadProgram, seed });
  return andThen(loadTopology(path, files), (topology) =>
    andThen(buildStudy(program, { tree, topology, loadProgram, seed }), (study) =>
      resultOf({ ...study, reading: `${path}: ${topology.reading}` }),
    ),
  );
}

/** Reads the facts first, since they help to type a RapidNet program. */
export function loadInputs(
  path: string,
  files: ScenarioFiles,
): Result<{ program: Program; scenario: Scenario; study: Study; reading?: string | undefined }> {
  return andThen(loadFacts(files.facts), (tree) =>
    andThen(loadProgram(path, tree), (program) =>
      andThen(withTopology(program, tree, files), (study) =>
        resultOf({ program, scenario: study.first, study, reading: study.reading }),
      ),
    ),
  );
}

/** The scenario of a file, a text and a topology together. Throws an `InputError`. */
export function scenarioFrom(
  program: Program,
  options: ScenarioFiles & { readonly scenario?: string | undefined },
): Scenario {
  const { scale = 1 } = options;
  if (!(Number.isFinite(scale) && scale > 0)) throw new TypeError("`scale` is a number above 0");
  const text = sourceFromText("scenario", options.scenario ?? "");
  const trees = [valueOrThrow(loadFacts(options.facts)), valueOrThrow(parseScenario(text))];
  return valueOrThrow(withTopology(program, { entries: trees.flatMap((tree) => tree?.entries ?? []) }, options)).first;
}
