import type { Program } from "../../core/program.ts";
import { type Diagnostic, InputError, type Result } from "../../source/diagnostic.ts";
import { placeOf, type Span } from "../../source/position.ts";
import type { Link } from "../topology/topology.ts";
import type { Fill } from "./fill.ts";
import type { RouteDump } from "./routes.ts";
import type { Attacker, Router, Scenario } from "./scenario.ts";

/** A scenario while its directives are read. */
export interface Draft {
  readonly program: Program;
  /** Reads the program that an attacker runs. */
  readonly loadProgram: (path: string) => Result<Program>;
  readonly diagnostics: Diagnostic[];
  readonly nodes: Set<string>;
  readonly attackers: Map<string, Attacker>;
  /** Missing until an `edge` directive. */
  edges?: Link[];
  readonly pki: Set<string>;
  readonly settings: { seed?: number; until?: number; delay?: { least: number; most: number } };
  readonly linkDelays: Scenario["linkDelays"][number][];
  readonly fills: Fill[];
  /** The node that has each address. */
  readonly addresses: Map<string, string>;
  readonly dumps: RouteDump[];
  readonly routers: Router[];
}

/** The value of a file that a directive names. A problem with no place of its own is put at the directive. */
export function included<T>(draft: Draft, result: Result<T>, span: Span): T {
  const diagnostics = result.diagnostics.map((each) =>
    each.place === undefined ? { ...each, place: placeOf(span) } : each,
  );
  if (!result.ok) throw new InputError(diagnostics);
  draft.diagnostics.push(...diagnostics);
  return result.value;
}
