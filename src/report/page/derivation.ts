// Draws each event above its causes. It follows a message back to its sender, and opens further on demand.
import { button, type Child, html } from "./dom.ts";
import type { Occurrence, Trace } from "./trace.ts";
import { type Choose, describe, timeButton } from "./view.ts";

const stepsAtFirst = 30;
const deepestIndent = 6;

export function derivationLines(trace: Trace, choose: Choose, roots: readonly number[]): HTMLElement[] {
  const shown = new Set<Occurrence>();
  let allowance = stepsAtFirst;
  const lines = (event: Occurrence, depth: number): HTMLElement[] => {
    const line = (...parts: Child[]): HTMLElement =>
      html(
        "li",
        { style: `--depth: ${Math.min(depth, deepestIndent)}`, "aria-level": depth + 1 },
        timeButton(event, choose),
        html("span", {}, ...parts),
      );
    if (shown.has(event)) return [line(html("span", { class: "quiet" }, "as above"))];
    shown.add(event);
    const causes = (): HTMLElement[] => trace.allAt(event.causes).flatMap((cause) => lines(cause, depth + 1));
    if (--allowance > 0 || event.causes.length === 0) return [line(...describe(trace, event)), ...causes()];
    const open = (): void => {
      allowance = stepsAtFirst;
      const more = causes();
      closed.after(...more);
      opener.remove();
      more[0]?.querySelector("button")?.focus();
    };
    const opener = button({ class: "why" }, open, "why?");
    const closed = line(...describe(trace, event), " ", opener);
    return [closed];
  };
  return trace.allAt(roots).flatMap((event) => lines(event, 0));
}
