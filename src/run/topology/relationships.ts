// CAIDA's AS relationships: `provider|customer|-1`, `peer|peer|0` and, in older files, `sibling|sibling|2`.
import { refuse } from "../../source/diagnostic.ts";
import { counted } from "./assemble.ts";
import type { Line } from "./lines.ts";
import type { ListedLink, Listing } from "./listing.ts";

/** The second series adds the source of each. */
const pattern = /^\s*(\d+)\s*\|\s*(\d+)\s*\|\s*(-1|0|2)\s*(?:\|[^|]*)?\|*$/;

/** How many lines of title or header stand above the relationships, if the file holds such. */
export function startOfRelationships(lines: readonly Line[]): number | undefined {
  const start = lines.slice(0, 10).findIndex(({ text }) => /^\s*"?\d+"?\s*\|/.test(text));
  if (start <= 0) return start === 0 ? 0 : undefined;
  // Under a header, a 2 may as well be a weight.
  return lines.slice(start, start + 100).some(({ text }) => pattern.exec(text.replaceAll('"', ""))?.[3] === "-1")
    ? start
    : undefined;
}

export function readRelationships(lines: readonly Line[], start: number): Listing {
  const links = lines.slice(start).map(({ text, span }): ListedLink => {
    const [, from, to, code] = pattern.exec(text.replaceAll('"', "")) ?? [];
    if (from === undefined || to === undefined) {
      const hint = "a line is PROVIDER|CUSTOMER|-1, PEER|PEER|0 or SIBLING|SIBLING|2, with AS numbers";
      refuse("bad-topology", "this is no AS relationship", span, hint);
    }
    return { from, to, relationship: code === "-1" ? "provider" : code === "0" ? "peer" : "sibling", span };
  });
  const siblings = links.filter(({ relationship }) => relationship === "sibling").length;
  const remarks = [
    ...(siblings > 0 ? [`${counted(siblings, "sibling link")}, taken as peers unless the program has siblings`] : []),
    ...(start > 0 ? [`${counted(start, "line")} of heading passed over`] : []),
  ];
  return { format: "CAIDA AS relationships", links, remarks };
}
