import type { PageRelation } from "../data.ts";
import { button, classes, counted, fill, find, html } from "./dom.ts";
import type { Occurrence } from "./trace.ts";
import { type Moment, nodeName, timeButton, type View } from "./view.ts";

const rowsAtFirst = 6;

/** A row, and the event that stored it; a shared row has none. */
type Held = readonly [row: number, event?: Occurrence];

function scrollTo(relation: HTMLElement | undefined): void {
  if (relation) find("#tables").scrollTop = relation.offsetTop - 8;
}

export const tables: View = (trace, choose) => {
  const { nodes, relations } = trace.data;
  const picker = find<HTMLSelectElement>("#node");
  const options = nodes.map(({ name, attacker }, id) =>
    html("option", { value: id }, attacker ? `${name} (attacker)` : name),
  );
  fill(picker, [html("option", { value: "" }, "Follow the events"), ...options]);
  picker.addEventListener("change", () => choose({ pinned: picker.value === "" ? undefined : Number(picker.value) }));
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
      return html("tr", { class: look }, html("td", {}, event ? timeButton(event, choose) : "0"), ...cells);
    });
    const showMore = (): void => {
      limits.set(relation, limit * 8);
      const { scrollTop } = find("#tables");
      show(moment);
      find("#tables").scrollTop = scrollTop;
      find("#tables").focus();
    };
    const count = held.filter(([, event]) => event?.kind !== "delete").length;
    const heads = ["since", ...relation.columns.slice(1)].map((name) => html("th", { scope: "col" }, name));
    return html(
      "div",
      { class: "relation" },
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
    const { node, time, event, pinned } = moment;
    picker.value = String(pinned ?? "");
    fill(find("#state-title"), ["Tables of ", nodeName(trace, node), ` at time ${time}`]);
    // The newest come first, and a row that has just gone is shown once more.
    const held: Held[] = [...trace.storedAt(node, time)].sort(([, a], [, b]) => b.time - a.time);
    if (event?.kind === "delete" && event.node === node) held.unshift([event.row, event]);
    const byRelation = new Map(relations.map((relation): [PageRelation, Held[]] => [relation, []]));
    const shared = nodes[node]?.listed
      ? relations.flatMap((relation) => relation.shared.map((row): Held => [row]))
      : [];
    for (const each of [...held, ...shared]) byRelation.get(trace.relationOf(each[0]))?.push(each);
    const filled = [...byRelation].filter(([, rows]) => rows.length > 0);
    const drawn = filled.map(([relation, rows]) => table(relation, rows, moment));
    const jumps = filled.map(([{ name }], index) => button({ class: "jump" }, () => scrollTo(drawn[index]), name));
    fill(find("#jumps"), jumps);
    fill(find("#tables"), drawn.length > 0 ? drawn : [html("p", { class: "empty" }, "This node holds no rows.")]);
    scrollTo(drawn.find((each) => each.querySelector(".fresh")));
  };
  return show;
};
