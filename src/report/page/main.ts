// The script of a report's page. It runs in the browser.
import { address } from "./address.ts";
import { chart } from "./chart.ts";
import { find, keepingFocus } from "./dom.ts";
import { findings } from "./findings.ts";
import { frame } from "./frame.ts";
import { network } from "./network.ts";
import { tables } from "./tables.ts";
import { timeline } from "./timeline.ts";
import { countUpTo, Trace } from "./trace.ts";
import type { Choice, Choose } from "./view.ts";

/** An address may have been made for another trace. */
function within({ data, events }: Trace, choice: Choice): Choice {
  const below = (index: number | undefined, all: readonly unknown[]) => ((index ?? 0) < all.length ? index : undefined);
  return {
    ...choice,
    position: Math.min(choice.position, events.length),
    violation: below(choice.violation, data.violations) ?? below(0, data.violations),
    pinned: below(choice.pinned, data.nodes),
  };
}

function start(trace: Trace): void {
  const { violations } = trace.data;
  const opening: Choice = { position: countUpTo(trace.events, violations[0]?.time ?? Infinity) };
  let choice: Choice | undefined;
  let causes = new Set<number>();

  const show = (wanted: Choice): Choice => {
    const next = within(trace, wanted);
    if (choice === undefined || next.violation !== choice.violation || next.asked !== choice.asked) {
      causes = trace.causesOf(
        next.asked === undefined ? (violations[next.violation ?? 0]?.premises ?? []) : [next.asked],
      );
    }
    choice = next;
    const event = trace.events[next.position - 1];
    const moment = { ...next, event, time: event?.time ?? 0, node: next.pinned ?? event?.node ?? 0, causes };
    keepingFocus(() => {
      for (const view of views) view(moment);
    });
    return next;
  };
  const bar = address((travelled) => {
    const { asked } = choice ?? opening;
    if (show(travelled ?? opening).asked !== undefined || asked === undefined) return;
    // The keyboard goes back to where the question was asked.
    const askers = document.querySelectorAll<HTMLElement>(`[data-key="why ${asked}"]`);
    [...askers].at(-1)?.focus({ preventScroll: true });
  });
  const choose: Choose = (change, how) => bar.write(show({ ...(choice ?? opening), ...change }), how === "jump");
  const views = [frame, timeline, findings, chart, network, tables].map((view) => view(trace, choose));
  show(bar.read() ?? opening);
}

start(new Trace(JSON.parse(find("#data").textContent ?? "")));
