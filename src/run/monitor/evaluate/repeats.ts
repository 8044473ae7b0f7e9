// Events that follow each other often agree on all that a test asks about, so a test remembers its last answer.

import { MAYBE, Range, type Truth, type Vague } from "./truth.ts";
import type { Frame, Scope } from "./world.ts";

type Test = (frame: Frame) => Truth;

interface Last {
  readonly values: Vague[];
  truth: Truth;
}

/** `slots` are all that `test` reads. A definite answer for a range is also the answer for any part of it. */
export function rememberingLast(test: Test, slots: readonly number[], { library }: Scope): Test {
  const site = library.newSite();
  const blank = (): Last => ({ values: slots.map(() => null), truth: MAYBE });
  return (frame) => {
    const last = frame.world.state(site, blank);
    const { values } = last;
    let same = last.truth !== MAYBE;
    let ranges = 0;
    for (let at = 0; same && at < slots.length; at++) {
      const value = frame.slots[slots[at] as number] as Vague;
      const before = values[at];
      if (before instanceof Range) {
        // Two ranges may be related, which their bounds do not show.
        same = ranges++ === 0 && value instanceof Range && before.low <= value.low && value.high <= before.high;
      } else same = value === before;
    }
    if (same) return last.truth;
    for (let at = 0; at < slots.length; at++) values[at] = frame.slots[slots[at] as number] as Vague;
    last.truth = test(frame);
    return last.truth;
  };
}
