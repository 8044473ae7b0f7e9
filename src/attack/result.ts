// The end of a search: its finding shrunk and told, and the whole as `--json` and the API give it.
import type { Violation } from "../run/monitor/report.ts";
import { leftOver, type Searched } from "./search.ts";
import { type Finding, shrink } from "./shrink.ts";
import { blindSpots, factsOf, type Story, showStory, storyOf } from "./story.ts";
import type { Target } from "./target.ts";

export interface Attack extends Finding {
  /** As `vcgen attack` prints it, and as data. */
  readonly text: string;
  readonly story: Story;
  /** The scenario, as a `.facts` file that `vcgen run` replays. */
  readonly facts: string;
  /** False if the budget ran out while it could perhaps be made simpler still. */
  readonly isShrunk?: boolean;
}

/** The paths in its `facts` are relative to `folder`. */
export function attackIn(target: Target, searched: Searched, deadline: number, folder?: string): Attack | undefined {
  if (searched.finding === undefined) return undefined;
  const budget = leftOver(target, searched, deadline);
  const finding = shrink(target, searched.finding, budget);
  return { isShrunk: !budget.isSpent, ...told(target, finding, folder) };
}

export function told(target: Target, finding: Finding, folder?: string): Attack {
  const story = storyOf(target, finding);
  return { ...finding, story, text: showStory(story, target), facts: factsOf(finding, folder) };
}

export type AttackResult = {
  /** Nothing was broken, or only a `refuted` claim. */
  readonly ok: boolean;
  /** For each assumption, how many runs did not count because they broke it. */
  readonly discarded: Readonly<Record<string, number>>;
  /** `candidates` are runs. Those `kept` keep every assumption, and those `cut` reached a limit. */
  readonly stats: Readonly<Record<"seed" | "candidates" | "kept" | "cut" | "steps" | "messages", number>>;
} & (
  | {
      readonly outcome: "attack" | "assumption";
      readonly setting: readonly string[];
      readonly steps: readonly { readonly ms: number; readonly text: string }[];
      readonly violation: Violation;
      /** The text of a scenario that replays it. */
      readonly facts: string;
    }
  | {
      readonly outcome: "none";
      /** The rules that never fired, and the claims that no run put to the test. */
      readonly unreached: { readonly rules: readonly string[]; readonly claims: readonly string[] };
      /** The assumptions that a run which broke a claim neither kept nor broke. */
      readonly undecided: readonly string[];
    }
);

export function resultOfSearch(
  target: Target,
  searched: Searched,
  attack: Attack | undefined,
  seed: number,
): AttackResult {
  const { candidates, kept, cut, steps, messages } = searched;
  const counts = {
    discarded: Object.fromEntries(searched.discarded),
    stats: { seed, candidates, kept, cut, steps, messages },
  };
  if (attack === undefined)
    return {
      ok: true,
      outcome: "none",
      unreached: blindSpots(target, searched),
      undecided: [...searched.undecided],
      ...counts,
    };
  const { claim, story, facts } = attack;
  return {
    ok: claim.kind === "refuted",
    outcome: claim.kind === "assume" ? "assumption" : "attack",
    ...story,
    facts,
    ...counts,
  };
}
