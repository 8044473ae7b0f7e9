// The violations, the explanation of the chosen one, and the claims.
import type { FalseFormula } from "../../run/monitor/report.ts";
import type { PageClaim, PageViolation } from "../data.ts";
import { jumpsSinceAsking } from "./address.ts";
import { derivationLines } from "./derivation.ts";
import { button, type Child, classes, counted, fill, find, html } from "./dom.ts";
import { countUpTo, type Occurrence, type Trace } from "./trace.ts";
import { type Choose, describe, nodeName, timeButton, type View } from "./view.ts";

const mostSends = 3;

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

/** What attackers sent on the way to the violation. */
function attack(trace: Trace, choose: Choose, { premises }: PageViolation): Child[] {
  const causes = trace.allAt([...trace.causesOf(premises)].sort((a, b) => a - b));
  const sends = causes.filter(({ kind, node, peer, causes: sent }) =>
    kind === "send" ? trace.isAttacker(node) : kind === "receive" && sent.length === 0 && trace.isAttacker(peer),
  );
  const lines = sends
    .slice(0, mostSends)
    .map((send) => html("li", {}, timeButton(send, choose), html("span", {}, ...describe(trace, send))));
  if (lines.length === 0) return [];
  return [
    html("h3", {}, `The attack: ${counted(sends.length, "message")}`),
    html("ul", { id: "attack", class: "steps" }, ...lines),
    sends.length > mostSends && html("p", { class: "quiet" }, "The others are in the derivation."),
  ];
}

function derivation(trace: Trace, choose: Choose, { premises, derivation: steps }: PageViolation): HTMLElement {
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
  return fill(html("ul", { class: "steps derivation" }), [...derivationLines(trace, choose, premises), ...fromStart]);
}

function origin(trace: Trace, choose: Choose, event: Occurrence): Child[] {
  // A page that was opened at this address has nowhere to go back to.
  const back = (): void => (jumpsSinceAsking() === 0 ? choose({ asked: undefined }) : history.go(-jumpsSinceAsking()));
  return [
    html("h3", { id: "origin", tabindex: -1 }, `Where it came from`, button({ id: "back" }, back, "← Back")),
    html("ul", { class: "steps derivation" }, ...derivationLines(trace, choose, [event.time])),
  ];
}

function explanation(trace: Trace, choose: Choose, violation: PageViolation): Child[] {
  const calls = violation.through.toReversed().map(falseFormula);
  return [
    ...attack(trace, choose, violation),
    html("h3", {}, "The claim"),
    claimText(violation),
    html("h3", {}, "What is false"),
    falseFormula(violation.subformula),
    calls.length > 0 &&
      html("details", {}, html("summary", {}, `Reached through ${counted(calls.length, "call")}`), ...calls),
    ...(violation.premises.length === 0 ? [] : [html("h3", {}, "Derivation"), derivation(trace, choose, violation)]),
  ];
}

function claimLine({ title, status, exercised, violations, reason, expected }: PageClaim): HTMLElement {
  const word = expected ? { violated: "refuted", held: "not refuted", unchecked: "unchecked" }[status] : status;
  const use = exercised === 0 ? "never exercised" : `exercised ${counted(exercised, "time")}`;
  const remark = reason ?? (status === "violated" ? `${counted(violations, "violation")}; ${use}` : use);
  return html(
    "li",
    {},
    html("span", { class: `status ${expected ? "expected" : status}` }, word),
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
  const pick = (violation: number) => (): void => {
    const position = countUpTo(trace.events, violations[violation]?.time ?? 0);
    choose({ violation, position, asked: undefined, pinned: undefined }, "jump");
  };
  const where = ({ node, time }: PageViolation): Child[] => [
    ...(node === -1 ? [] : ["at ", nodeName(trace, node), ", "]),
    `time ${time}`,
  ];
  const groups = [...new Set(violations.map(({ title }) => title))].map((title) => {
    const own = [...violations.entries()].filter(([, each]) => each.title === title);
    const [first, violation] = own[0] as [number, PageViolation];
    const total = claims.find((claim) => claim.title === title)?.violations ?? own.length;
    const remark = total > 1 ? [counted(total, "time")] : where(violation);
    const head = button(
      { class: "claim" },
      pick(first),
      html("span", {}, title),
      html("span", { class: "quiet" }, ...remark),
    );
    const cases = new Map(own.map(([index, each]) => [index, button({}, pick(index), ...where(each))]));
    const repeats = total > own.length && html("span", { class: "quiet" }, `${total - own.length} not listed`);
    const list = html("div", { class: "cases" }, ...cases.values(), repeats);
    return {
      head,
      cases,
      list,
      item: html("li", { class: classes({ expected: violation.expected }) }, head, total > 1 && list),
    };
  });
  fill(
    find("#violations"),
    groups.map(({ item }) => item),
  );
  const broken = claims.filter(({ status }) => status === "violated");
  const total = broken.reduce((sum, claim) => sum + claim.violations, 0);
  if (total > 0)
    find("#findings-title").textContent = `${counted(total, "violation")} of ${counted(broken.length, "claim")}`;
  if (total > violations.length)
    find("#findings .bar").append(html("span", { class: "quiet" }, `${violations.length} listed`));
  find<HTMLDetailsElement>("#claims").open = violations.length === 0;
  find("#claims summary").textContent = counted(claims.length, "claim");
  fill(find("#claims ul"), claims.map(claimLine));
  showAbbreviations(trace);

  const panel = find("#findings .scrolls");
  let explained: string | undefined;
  /** How far the panel was scrolled when the reader asked "why?". */
  let leftAt: number | undefined;
  return ({ violation = -1, asked = 0 }) => {
    if (explained === `${violation} ${asked}`) return;
    explained = `${violation} ${asked}`;
    for (const { head, cases, list } of groups) {
      head.setAttribute("aria-pressed", String(cases.has(violation)));
      list.hidden = !cases.has(violation);
      for (const [index, each] of cases) each.setAttribute("aria-pressed", String(index === violation));
    }
    const [event, chosen] = [trace.at(asked), violations[violation]];
    const none = html("p", { class: "empty" }, "None in this trace. That is no proof: other runs may differ.");
    if (event !== undefined) leftAt ??= panel.scrollTop;
    find("#violations").hidden = event !== undefined;
    find("#explanation").className = classes({ expected: chosen?.expected ?? false });
    fill(
      find("#explanation"),
      event ? origin(trace, choose, event) : chosen ? explanation(trace, choose, chosen) : [none],
    );
    if (event !== undefined || leftAt === undefined) return;
    panel.scrollTop = leftAt;
    leftAt = undefined;
  };
};
