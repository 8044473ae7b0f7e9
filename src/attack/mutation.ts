import type { ClaimName } from "../run/monitor/report.ts";
import { search } from "./search.ts";
import { blindSpots } from "./story.ts";
import type { Target } from "./target.ts";

/** `both` would mean that the prover, the engine or the monitor is wrong. */
export type Fate = "proved" | "attacked" | "neither" | "both";

export interface Judgement {
  readonly fate: Fate;
  /** The obligations that are not proved, and do not merely rest on another such. */
  readonly open: readonly string[];
  /** What the search broke. A broken assumption is no attack. */
  readonly broken?: ClaimName;
  /** The rules that never fired, where the search broke nothing: a mutant may be safe because it is dead. */
  readonly silent: readonly string[];
}

/** Sets the prover's verdict on a program beside the search's. */
export function judge(target: Target, proof: { proved: boolean; open: readonly string[] }, seed: number): Judgement {
  const result = search({ ...target, wanted: target.wanted.filter(({ kind }) => kind !== "refuted") }, seed);
  const broken = result.finding?.claim;
  const attacked = broken !== undefined && broken.kind !== "assume";
  // No proof speaks of a test, so to break one contradicts nothing.
  const contradicts = attacked && proof.proved && broken.kind !== "test";
  const fate = contradicts ? "both" : attacked ? "attacked" : proof.proved ? "proved" : "neither";
  return { fate, open: proof.open, ...(broken && { broken }), silent: broken ? [] : blindSpots(target, result).rules };
}
