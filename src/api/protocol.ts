import type { Json } from "../core/json.ts";
import type { Program } from "../core/program.ts";
import { loadProgram, programFromSource } from "../frontend/load.ts";
import { parseScenario } from "../frontend/syntax/parse-scenario.ts";
import { compileProgram } from "../run/engine/compile/program.ts";
import { type Claims, compileClaims } from "../run/monitor/monitor.ts";
import { type Result, renderDiagnostic, valueOrThrow } from "../source/diagnostic.ts";
import { sourceFromText } from "../source/read.ts";
import { loadFacts, withTopology } from "./inputs.ts";
import { type Network, type NetworkOptions, ScriptedNetwork, type Tables, wholeNumber } from "./network.ts";

/** A program, compiled once for any number of networks. */
export interface Protocol<Rows extends Record<keyof Rows, readonly Json[]> = Tables> {
  /** As the command line prints them. */
  readonly warnings: readonly string[];
  /** Throws an `InputError` for a bad scenario or topology. */
  network(options?: NetworkOptions): Network<Rows>;
}

/** Reads a `.sl` or `.olg` file. Throws an `InputError` with the diagnostics that the command line would print. */
export function loadProtocol<Rows extends Record<keyof Rows, readonly Json[]> = Tables>(path: string): Protocol<Rows> {
  return protocolOf(loadProgram(path)) as unknown as Protocol<Rows>;
}

/** The same for a program's text. `path` names it in diagnostics, and its extension chooses the dialect. */
export function parseProtocol<Rows extends Record<keyof Rows, readonly Json[]> = Tables>(
  text: string,
  path: string = "program.sl",
): Protocol<Rows> {
  return protocolOf(programFromSource(sourceFromText(path, text))) as unknown as Protocol<Rows>;
}

function protocolOf(loaded: Result<Program>): Protocol {
  const program = valueOrThrow(loaded);
  const compiled = compileProgram(program);
  let claims: Claims | undefined;
  return {
    warnings: loaded.diagnostics.map(renderDiagnostic),
    network(options = {}) {
      const { facts, scenario: text = "", seed = 0, maxSteps = 0, crypto = "symbolic", monitor = true } = options;
      wholeNumber("seed", seed);
      wholeNumber("maxSteps", maxSteps);
      if (crypto !== "symbolic" && crypto !== "real") throw new TypeError('`crypto` is "symbolic" or "real"');
      const trees = [valueOrThrow(loadFacts(facts)), valueOrThrow(parseScenario(sourceFromText("scenario", text)))];
      const { first: scenario } = valueOrThrow(
        withTopology(program, { entries: trees.flatMap((tree) => tree?.entries ?? []) }, options),
      );
      if (monitor) claims ??= compileClaims(program);
      return new ScriptedNetwork(compiled, monitor ? claims : undefined, scenario, options);
    },
  };
}
