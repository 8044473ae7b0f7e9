// The rows that one node holds.
import type { PageRelation } from "../data.ts";
import { button, classes, counted, fill, find, html } from "./dom.ts";
import type { Occurrence } from "./trace.ts";
import { type Moment, nodeName, timeButton, type View, whyButton } from "./view.ts";

const rowsAtFirst = 6;

/** A row, and the event that stored it; a shared row has none. */
type Held = readonly [row: number, event?: Occurrence];

/** Notes which table is most in sight. What it returns scrolls that relation's new table to the same place. */
function bookmark(panel: HTMLElement): () => void {
  const { scrollTop, clientHeight } = panel;
  const drawn = (): HTMLElement[] => [...panel.querySelectorAll<HTMLElement>(".relation")];
  const share = ({ offsetTop, offsetHeight }: HTMLElement): number =>
    Math.min(offsetTop + offsetHeight, scrollTop + clientHeight) - Math.max(offsetTop, scrollTop);
  const [kept] = drawn().sort((a, b) => share(b) - share(a));
  const offset = (kept?.offsetTop ?? 0) - scrollTop;
  return () => {
    const same = drawn().find(({ dataset }) => dataset.name === kept?.dataset.name);
    panel.scrollTop = same === undefined || scrollTop === 0 ? scrollTop : same.offsetTop - offset;
  };
}

export const tables: View = (trace, choose) => {
  const { nodes, relations } = trace.data;
  const panel = find("#tables");
  const picker = find<HTMLSelectElement>("#node");
  const options = trace.nodesByName.map((id) =>
    html("option", { value: id }, trace.nameOf(id), trace.isAttacker(id) && " (attacker)"),
  );
  fill(picker, [html("option", { value: "" }, "Follow the events"), ...options]);
  picker.addEventListener("change", () => choose({ pinned: picker.value === "" ? undefined : Number(picker.value) }));
  let shownTime: number | undefined;
  const limits = new Map<PageRelation, number>();

  const table = (relation: PageRelation, held: readonly Held[], moment: Moment): HTMLElement => {
    const limit = limits.get(relation) ?? rowsAtFirst;
    const lines = held.slice(0, limit).map(([row, event]) => {
      const look = classes({
        fresh: event !== undefined && event === moment.event,
        gone: event?.kind === "delete",
        cause: moment.causes.has(event?.time ?? -1),
      });
      const cells = trace
        .valuesOf(row)
        .slice(1)
        .map((value) => html("td", {}, value));
      const stored = event?.kind === "delete" ? trace.storedAt(event.node, event.time - 1).get(row) : event;
      const origin = event ? [timeButton(event, choose), " ", stored && whyButton(stored, choose)] : ["the start"];
      return html("tr", { class: look }, html("td", {}, ...origin), ...cells);
    });
    const showMore = (): void => {
      limits.set(relation, limit * 8);
      show(moment);
      panel.focus();
    };
    const count = held.filter(([, event]) => event?.kind !== "delete").length;
    const heads = ["since", ...relation.columns.slice(1)].map((name) => html("th", { scope: "col" }, name));
    return html(
      "div",
      { class: "relation", "data-name": relation.name },
      html(
        "table",
        {},
        html("caption", {}, relation.name, html("span", { class: "quiet" }, ` ${counted(count, "row")}`)),
        html("thead", {}, html("tr", {}, ...heads)),
        fill(html("tbody"), lines),
      ),
      held.length > limit && button({ class: "more" }, showMore, `Show more of ${relation.name}`),
    );
  };

  const show = (moment: Moment): void => {
    const { node, time, event, pinned, watched } = moment;
    picker.value = String(pinned ?? "");
    fill(find("#state-title"), [
      "Tables of ",
      nodeName(trace, node),
      html("span", { class: "moment" }, ` at time ${time}`),
    ]);
    // The newest come first, and a row that has just gone is shown once more.
    const held: Held[] = [...trace.storedAt(node, time)].sort(([, a], [, b]) => b.time - a.time);
    if (event?.kind === "delete" && event.node === node) held.unshift([event.row, event]);
    const byRelation = new Map(relations.map((relation): [PageRelation, Held[]] => [relation, []]));
    const shared = nodes[node]?.listed
      ? relations.flatMap((relation) => relation.shared.map((row): Held => [row]))
      : [];
    for (const each of [...held, ...shared]) byRelation.get(trace.relationOf(each[0]))?.push(each);
    // A watched table comes first, even while it is empty, so that no other can push it out of sight.
    const listed = [...byRelation].filter(([{ name }, rows]) => rows.length > 0 || name === watched);
    const drawn = listed
      .toSorted(([a], [b]) => Number(b.name === watched) - Number(a.name === watched))
      .map(([relation, rows]) => table(relation, rows, moment));
    const jumps = listed.map(([{ name }, rows]) => {
      const watch = (): void => {
        choose(name === watched ? { watched: undefined } : { watched: name, pinned: node });
        panel.scrollTop = 0;
      };
      const fresh = event !== undefined && rows.some(([, since]) => since === event);
      const attributes = { class: classes({ jump: true, fresh }), "aria-pressed": name === watched, "data-key": name };
      return button({ ...attributes, "aria-label": `Watch ${name}` }, watch, name);
    });
    fill(find("#jumps"), jumps);
    const restore = bookmark(panel);
    fill(panel, drawn.length > 0 ? drawn : [html("p", { class: "empty" }, "This node holds no rows.")]);
    const follows = pinned === undefined && watched === undefined && time !== shownTime;
    const changed = follows ? drawn.find((each) => each.querySelector(".fresh")) : undefined;
    if (changed === undefined) restore();
    else panel.scrollTop = changed.offsetTop - 8;
    shownTime = time;
  };
  return show;
};
