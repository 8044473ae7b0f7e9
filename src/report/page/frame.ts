// The heading, the colours, and the panel that has been enlarged.
import type { PageClaim } from "../data.ts";
import { counted, find } from "./dom.ts";
import type { Moment, View } from "./view.ts";

function verdictOf(all: readonly PageClaim[]): [status: string, text: string] {
  const claims = all.filter(({ expected }) => !expected);
  const count = (status: string): number => claims.filter((claim) => claim.status === status).length;
  const total = counted(claims.length, "claim");
  if (count("violated") > 0) return ["violated", `${count("violated")} of ${total} violated`];
  if (count("held") < claims.length)
    return ["unchecked", `${count("held")} of ${total} held, ${count("unchecked")} unchecked`];
  if (claims.length > 0) return ["held", `${total} held`];
  return ["unchecked", all.length > 0 ? "no claims that should hold" : "no claims"];
}

export const frame: View = ({ data: { claims, nodes, warning }, events }, choose) => {
  const [status, verdict] = verdictOf(claims);
  const refuted = claims.filter((claim) => claim.expected && claim.status === "violated").length;
  find("#verdict").className = `status ${status}`;
  find("#verdict").textContent = refuted === 0 ? verdict : `${verdict}; ${refuted} refuted, as expected`;
  find("#totals").textContent = [
    counted(nodes.length, "node"),
    counted(nodes.filter(({ attacker }) => attacker).length, "attacker"),
    counted(events.length, "event"),
  ].join(" · ");
  find("#warning").hidden = warning === undefined;
  find("#warning").textContent = warning === undefined ? "" : `Warning: ${warning}.`;

  let moment: Moment;
  find("#theme").addEventListener("click", () => {
    const dark = moment.theme ? moment.theme === "dark" : matchMedia("(prefers-color-scheme: dark)").matches;
    choose({ theme: dark ? "light" : "dark" });
  });
  const panels = ["sequence", "topology"] as const;
  for (const panel of panels) {
    const toggle = (): void => choose({ enlarged: moment.enlarged === panel ? undefined : panel });
    find(`#${panel} .enlarge`).addEventListener("click", toggle);
  }
  document.addEventListener("keydown", ({ key }) => {
    // An open rule takes the key first.
    if (key === "Escape" && moment.enlarged && !find("#rule").matches(":popover-open")) choose({ enlarged: undefined });
  });
  for (const control of document.querySelectorAll<HTMLElement>("#parts button")) {
    control.addEventListener("click", () => {
      if (moment.enlarged !== control.dataset.part) choose({ enlarged: undefined });
      const part = find(`#${control.dataset.part}`);
      part.scrollIntoView();
      part.focus({ preventScroll: true });
    });
  }
  // On a narrow screen the time bar covers the top of the page, and what is scrolled to must stop below it.
  new ResizeObserver(() => {
    document.documentElement.style.setProperty("--time-bar", `${find("#timeline").offsetHeight}px`);
  }).observe(find("#timeline"));

  return (next) => {
    moment = next;
    document.documentElement.style.colorScheme = next.theme ?? "";
    find("main").dataset.enlarged = next.enlarged ?? "";
    for (const panel of panels) find(`#${panel} .enlarge`).setAttribute("aria-pressed", `${next.enlarged === panel}`);
  };
};
