import { loadInputs, type ScenarioFiles } from "../api/inputs.ts";
import type { Program } from "../core/program.ts";
import type { Scenario } from "../run/scenario/scenario.ts";
import { type Result, resultOf } from "../source/diagnostic.ts";

export interface SubjectFiles extends ScenarioFiles {
  readonly program: string;
  readonly functions?: string | undefined;
}

/** With neither facts nor a topology there is no scenario, and the search makes up its own. */
export function loadSubject(
  files: SubjectFiles,
): Result<{ program: Program; scenario: Scenario | undefined; reading?: string | undefined }> {
  const loaded = loadInputs(files.program, files);
  if (!loaded.ok || (files.facts ?? files.topology) !== undefined) return loaded;
  return resultOf({ program: loaded.value.program, scenario: undefined }, loaded.diagnostics);
}
