// The violations, the explanation of the chosen one, and the claims.
import type { FalseFormula } from "../../run/monitor/report.ts";
import type { PageClaim, PageViolation } from "../data.ts";
import { button, type Child, counted, fill, find, html } from "./dom.ts";
import { countUpTo, type Occurrence, type Trace } from "./trace.ts";
import { type Choose, describe, nodeName, timeButton, type View } from "./view.ts";

const stepsAtFirst = 30;
const deepestIndent = 6;

function falseFormula({ text, file, line, bindings }: FalseFormula): HTMLElement {
  const values = Object.entries(bindings).map(([name, value]) =>
    html("li", {}, html("code", {}, html("b", {}, name), ` = ${value}`)),
  );
  return html(
    "div",
    { class: "formula" },
    html("code", {}, text),
    html("ul", { class: "bindings" }, ...values),
    html("p", { class: "quiet" }, `${file.split(/[\\/]/).at(-1)}, line ${line}`),
  );
}

/** The claim, with its false part marked. */
function claimText({ source, through, subformula }: PageViolation): HTMLElement {
  const { text } = through[0] ?? subformula;
  const pattern = text.replace(/[^\w\s]/g, "\\$&").replace(/\s+/g, "\\s+");
  const found = [...source.matchAll(new RegExp(pattern, "g"))].at(-1);
  const parts = found
    ? [source.slice(0, found.index), html("mark", {}, found[0]), source.slice(found.index + found[0].length)]
    : [source];
  return html("p", { class: "source" }, html("code", {}, ...parts));
}

/** Each event above its causes. It follows a message back to its sender, and opens further on demand. */
function derivation(trace: Trace, choose: Choose, { premises, derivation: steps }: PageViolation): HTMLElement {
  const shown = new Set<Occurrence>();
  let allowance = stepsAtFirst;
  const eventsOf = (times: readonly number[]): Occurrence[] => times.flatMap((time) => trace.at(time) ?? []);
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
    const causes = (): HTMLElement[] => eventsOf(event.causes).flatMap((cause) => lines(cause, depth + 1));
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
  const fromStart = steps
    .filter(({ time }) => time === 0)
    .map(({ node, text }) =>
      html(
        "li",
        {},
        html("span", { class: "time" }, "0"),
        html("span", {}, html("b", {}, node), " holds ", html("code", {}, text)),
      ),
    );
  return fill(html("ul", { class: "derivation" }), [
    ...eventsOf(premises).flatMap((event) => lines(event, 0)),
    ...fromStart,
  ]);
}

function explanation(trace: Trace, choose: Choose, violation: PageViolation): Child[] {
  const calls = violation.through.toReversed().map(falseFormula);
  return [
    html("h3", {}, "The claim"),
    claimText(violation),
    html("h3", {}, "What is false"),
    falseFormula(violation.subformula),
    calls.length > 0 &&
      html("details", {}, html("summary", {}, `Reached through ${counted(calls.length, "call")}`), ...calls),
    ...(violation.premises.length === 0 ? [] : [html("h3", {}, "Derivation"), derivation(trace, choose, violation)]),
  ];
}

function claimLine({ title, status, exercised, violations, reason }: PageClaim): HTMLElement {
  const use = exercised === 0 ? "never exercised" : `exercised ${counted(exercised, "time")}`;
  const remark = reason ?? (status === "violated" ? `${counted(violations, "violation")}; ${use}` : use);
  return html(
    "li",
    {},
    html("span", { class: `status ${status}` }, status),
    html("span", {}, title, html("br"), html("span", { class: "quiet" }, remark)),
  );
}

function showAbbreviations({ data: { abbreviations } }: Trace): void {
  const details = find<HTMLDetailsElement>("#abbreviations");
  details.hidden = abbreviations.length === 0;
  find("#abbreviations summary").textContent = "Keys and signatures in full";
  const entries = (): HTMLElement[] =>
    abbreviations.flatMap(([name, full]) => [html("dt", {}, name), html("dd", {}, full)]);
  details.addEventListener("toggle", () => fill(find("#abbreviations dl"), entries()), { once: true });
}

export const findings: View = (trace, choose) => {
  const { violations, claims } = trace.data;
  const buttons = violations.map((violation) => {
    const { title, node, time } = violation;
    const where = html(
      "span",
      { class: "quiet" },
      ...(node === -1 ? [] : ["at ", nodeName(trace, node), ", "]),
      `time ${time}`,
    );
    const pick = (): void => choose({ violation, position: countUpTo(trace.events, time), pinned: undefined });
    return button({}, pick, html("span", {}, title), where);
  });
  fill(
    find("#violations"),
    buttons.map((each) => html("li", {}, each)),
  );
  const total = claims.reduce((sum, claim) => sum + claim.violations, 0);
  if (total > violations.length)
    find("#findings .bar").append(
      html("span", { class: "quiet" }, `${violations.length} listed; repeats are left out`),
    );
  if (violations.length === 0) {
    fill(find("#explanation"), [
      html("p", { class: "empty" }, "None in this trace. That is no proof: other runs may differ."),
    ]);
  }
  find<HTMLDetailsElement>("#claims").open = violations.length === 0;
  find("#claims summary").textContent = counted(claims.length, "claim");
  fill(find("#claims ul"), claims.map(claimLine));
  showAbbreviations(trace);

  let explained: PageViolation | undefined;
  return ({ violation }) => {
    if (violation === undefined || violation === explained) return;
    explained = violation;
    for (const [index, each] of buttons.entries())
      each.setAttribute("aria-pressed", String(violations[index] === violation));
    fill(find("#explanation"), explanation(trace, choose, violation));
  };
};
