import { counted, fill, find, html } from "./dom.ts";
import { countUpTo } from "./trace.ts";
import { describe, timeButton, type View } from "./view.ts";

export const timeline: View = (trace, choose) => {
  const { events, data } = trace;
  const slider = find<HTMLInputElement>("#slider");
  slider.max = String(events.length);
  slider.addEventListener("input", () => choose({ position: slider.valueAsNumber }));
  const step = (by: number): void =>
    choose({ position: Math.max(0, Math.min(events.length, slider.valueAsNumber + by)) });
  find("#previous").addEventListener("click", () => step(-1));
  find("#next").addEventListener("click", () => step(1));
  document.addEventListener("keydown", ({ key, target, ctrlKey, metaKey, altKey }) => {
    if (target instanceof HTMLSelectElement || ctrlKey || metaKey || altKey) return;
    if (key === "j" || key === "k") step(key === "j" ? 1 : -1);
  });
  const marks = new Set(data.violations.map(({ time }) => (100 * countUpTo(events, time)) / (events.length || 1)));
  fill(
    find("#marks"),
    [...marks].map((percent) => html("i", { style: `left: ${percent}%` })),
  );

  return ({ position, event, time }) => {
    slider.value = String(position);
    slider.setAttribute("aria-valuetext", `time ${time}`);
    const clock = html("span", { class: "quiet" }, ` of ${events.at(-1)?.time ?? 0} · ${event?.clock ?? 0} ms`);
    fill(find("#clock"), [html("b", {}, `time ${time}`), clock]);
    if (event === undefined) {
      fill(find("#event"), [`The start, before ${counted(events.length, "event")}.`]);
      return;
    }
    const causes = event.causes.flatMap((cause) => trace.at(cause) ?? []).map((cause) => timeButton(cause, choose));
    const because = causes.length > 0 && html("span", { class: "because quiet" }, "because of ", ...causes);
    fill(find("#event"), [html("span", { class: "sentence" }, ...describe(trace, event)), because]);
  };
};
