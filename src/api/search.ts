import { type AttackResult, attackIn, resultOfSearch } from "../attack/result.ts";
import { deadlinesIn, search } from "../attack/search.ts";
import { showBounds } from "../attack/story.ts";
import { refuseClaimless, stepsFor, targetOf } from "../attack/target.ts";
import { valueOrThrow } from "../source/diagnostic.ts";
import { scenarioFrom } from "./inputs.ts";
import { type NetworkOptions, wholeNumber } from "./network.ts";
import { loadSource, type ProgramSource } from "./source.ts";

/** With no `facts`, `scenario` or `topology`, small networks are made up. */
export interface AttackOptions extends Pick<NetworkOptions, "facts" | "scenario" | "topology" | "functions" | "seed"> {
  /** The names of the claims to aim at; by default, all. */
  readonly claims?: readonly string[];
  /** With `false`, every node is honest, and only inputs and timing vary. */
  readonly attackers?: boolean;
  readonly steps?: number;
  readonly seconds?: number;
}

/** Searches as `vcgen attack` does, and gives what its `--json` does, with the `text` that it would print. */
export function attack(source: ProgramSource, options: AttackOptions = {}): AttackResult & { readonly text: string } {
  const { facts, scenario, topology, functions, claims, attackers, steps = 1, seconds, seed = 1 } = options;
  wholeNumber("seed", seed);
  wholeNumber("steps", steps);
  if (seconds !== undefined && !(Number.isFinite(seconds) && seconds > 0))
    throw new TypeError("`seconds` is a number above 0");
  if (claims !== undefined && !(Array.isArray(claims) && claims.length > 0))
    throw new TypeError("`claims` is a list of one or more names");
  const { searchEnd, end } = deadlinesIn(seconds);
  const program = valueOrThrow(loadSource(source));
  const given =
    (facts ?? scenario ?? topology) === undefined ? undefined : scenarioFrom(program, { facts, scenario, topology });
  const target = targetOf(program, given, functions, { claims, attackers, steps: stepsFor(options) });
  refuseClaimless(target);
  const searched = search(target, seed, searchEnd);
  const found = attackIn(target, searched, end);
  return { ...resultOfSearch(target, searched, found, seed), text: found?.text ?? showBounds(target, searched, seed) };
}
