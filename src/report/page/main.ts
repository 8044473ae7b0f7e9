// The script of a report's page. It runs in the browser.
import { chart } from "./chart.ts";
import { counted, find } from "./dom.ts";
import { findings } from "./findings.ts";
import { network } from "./network.ts";
import { tables } from "./tables.ts";
import { timeline } from "./timeline.ts";
import { countUpTo, Trace } from "./trace.ts";
import type { Choice } from "./view.ts";

function showHeading({ data: { claims, nodes }, events }: Trace): void {
  const count = (status: string): number => claims.filter((claim) => claim.status === status).length;
  const all = counted(claims.length, "claim");
  const [status, verdict] =
    count("violated") > 0
      ? ["violated", `${count("violated")} of ${all} violated`]
      : count("held") < claims.length
        ? ["unchecked", `${count("held")} of ${all} held, ${count("unchecked")} unchecked`]
        : claims.length > 0
          ? ["held", `${all} held`]
          : ["unchecked", "no claims"];
  find("#verdict").className = `status ${status}`;
  find("#verdict").textContent = verdict;
  const attackers = nodes.filter(({ attacker }) => attacker).length;
  find("#totals").textContent = [
    counted(nodes.length, "node"),
    counted(attackers, "attacker"),
    counted(events.length, "event"),
  ].join(" · ");
}

function start(trace: Trace): void {
  const [first] = trace.data.violations;
  let choice: Choice = { position: 0 };
  let causes = new Set<number>();
  const choose = (change: Partial<Choice>): void => {
    if (change.violation) causes = trace.causesOf(change.violation);
    choice = { ...choice, ...change };
    const event = trace.events[choice.position - 1];
    const moment = { ...choice, event, time: event?.time ?? 0, node: choice.pinned ?? event?.node ?? 0, causes };
    // A button that is redrawn away hands the keyboard to the slider, not back to the top of the page.
    const focused = document.activeElement;
    for (const show of views) show(moment);
    if (focused?.isConnected === false) find("#slider").focus({ preventScroll: true });
  };
  const views = [timeline, findings, chart, network, tables].map((view) => view(trace, choose));
  showHeading(trace);
  choose({ violation: first, position: countUpTo(trace.events, first?.time ?? Infinity) });
}

find("#theme").addEventListener("click", () => {
  const { style } = document.documentElement;
  const dark = style.colorScheme ? style.colorScheme === "dark" : matchMedia("(prefers-color-scheme: dark)").matches;
  style.colorScheme = dark ? "light" : "dark";
});
start(new Trace(JSON.parse(find("#data").textContent ?? "")));
