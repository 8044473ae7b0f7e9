import type { Json } from "../core/json.ts";
import type { Program } from "../core/program.ts";
import { compileProgram } from "../run/engine/compile/program.ts";
import { type Claims, compileClaims } from "../run/monitor/monitor.ts";
import type { MonitorReport } from "../run/monitor/report.ts";
import { replay } from "../run/replay.ts";
import type { TraceSource } from "../run/trace/read.ts";
import { type Diagnostic, type Result, renderDiagnostic, valueOrThrow } from "../source/diagnostic.ts";
import { scenarioFrom } from "./inputs.ts";
import { type Network, type NetworkOptions, ScriptedNetwork, type Tables, wholeNumber } from "./network.ts";
import { loadSource, type ProgramSource } from "./source.ts";

/** A program, compiled once for any number of networks. */
export interface Protocol<Rows extends Record<keyof Rows, readonly Json[]> = Tables> {
  /** As the command line prints them. */
  readonly warnings: readonly string[];
  /** The same, as data. */
  readonly diagnostics: readonly Diagnostic[];
  /** Throws an `InputError` for a bad scenario or topology. */
  network(options?: NetworkOptions): Network<Rows>;
  /** Checks a recorded trace, by its path or as `{text}`, as `vcgen monitor` does. It rejects for a faulty trace. */
  monitor(trace: TraceSource, options?: Pick<NetworkOptions, "functions">): Promise<MonitorReport>;
}

/** Reads a `.sl` or `.olg` file. Throws an `InputError` with the diagnostics that the command line would print. */
export function loadProtocol<Rows extends Record<keyof Rows, readonly Json[]> = Tables>(
  program: ProgramSource,
): Protocol<Rows> {
  return protocolOf(loadSource(program)) as unknown as Protocol<Rows>;
}

/** The same for a program's text. `path` names it in diagnostics, and its extension chooses the dialect. */
export function parseProtocol<Rows extends Record<keyof Rows, readonly Json[]> = Tables>(
  text: string,
  path: string = "program.sl",
): Protocol<Rows> {
  return loadProtocol<Rows>({ text, path });
}

function protocolOf(loaded: Result<Program>): Protocol {
  const program = valueOrThrow(loaded);
  const compiled = compileProgram(program);
  let claims: Claims | undefined;
  return {
    warnings: loaded.diagnostics.map(renderDiagnostic),
    diagnostics: loaded.diagnostics,
    async monitor(trace, { functions } = {}) {
      claims ??= compileClaims(program);
      return (await replay(claims, trace, functions)).monitor.report({ limit: Infinity });
    },
    network(options = {}) {
      const { seed = 0, maxSteps = 0, crypto = "symbolic", monitor = true } = options;
      wholeNumber("seed", seed);
      wholeNumber("maxSteps", maxSteps);
      if (crypto !== "symbolic" && crypto !== "real") throw new TypeError('`crypto` is "symbolic" or "real"');
      const scenario = scenarioFrom(program, options);
      if (monitor) claims ??= compileClaims(program);
      return new ScriptedNetwork(compiled, monitor ? claims : undefined, scenario, options);
    },
  };
}
