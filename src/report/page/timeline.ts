import { button, classes, counted, fill, find, html } from "./dom.ts";
import { countUpTo } from "./trace.ts";
import { describe, timeButton, type View, whyButton } from "./view.ts";

export const timeline: View = (trace, choose) => {
  const { events, data } = trace;
  const slider = find<HTMLInputElement>("#slider");
  slider.max = String(events.length);
  slider.addEventListener("input", () => choose({ position: slider.valueAsNumber }));
  const step = (by: number): void =>
    choose({ position: Math.max(0, Math.min(events.length, slider.valueAsNumber + by)) });
  find("#previous").addEventListener("click", () => step(-1));
  find("#next").addEventListener("click", () => step(1));
  document.addEventListener("keydown", (press) => {
    if (press.ctrlKey || press.metaKey || press.altKey || !["j", "k"].includes(press.key)) return;
    // In a menu the letter would also pick an item.
    press.preventDefault();
    step(press.key === "j" ? 1 : -1);
  });
  const marks = data.violations.map(({ title, time, expected }, violation) => {
    const position = countUpTo(events, time);
    // The keyboard has the list of violations for this.
    const attributes = {
      class: classes({ mark: true, expected }),
      style: `left: ${(100 * position) / (events.length || 1)}%`,
      tabindex: -1,
      title: `${title}, time ${time}`,
    };
    return button(attributes, () => choose({ violation, position, asked: undefined, pinned: undefined }, "jump"));
  });
  // Where marks coincide, the gravest is on top.
  fill(find("#marks"), marks.toReversed());

  // The bar keeps the height of its tallest event, or each step would move the page under the reader.
  const words = find("#event");
  let width = innerWidth;
  addEventListener("resize", () => {
    if (innerWidth !== width) words.style.removeProperty("--tallest");
    width = innerWidth;
  });

  return ({ position, event, time }) => {
    words.style.setProperty("--tallest", `${words.getBoundingClientRect().height}px`);
    slider.value = String(position);
    slider.setAttribute("aria-valuetext", `time ${time}`);
    const clock = html("span", { class: "quiet" }, ` of ${events.at(-1)?.time ?? 0} · ${event?.clock ?? 0} ms`);
    fill(find("#clock"), [html("b", {}, `time ${time}`), clock]);
    if (event === undefined) {
      fill(words, [`The start, before ${counted(events.length, "event")}.`]);
      return;
    }
    const causes = trace.allAt(event.causes).map((cause) => timeButton(cause, choose));
    const because = causes.length > 0 && html("span", { class: "because quiet" }, " because of ", ...causes);
    fill(words, [...describe(trace, event), because, because && whyButton(event, choose)]);
  };
};
