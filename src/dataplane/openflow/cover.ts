// What is left of a box when others are taken out of it.
import { type Box, byField, encloses, type Field, fields, overlap } from "../firewall/box.ts";
import { exactly, includes } from "../firewall/intervals.ts";

/** The search can take exponential time, so it has a budget of `steps`. */
interface Search {
  steps: number;
  /** Returns whether to go on. */
  readonly visit: (part: Box) => boolean;
}

/** Visits disjoint boxes that make up what no hole covers. False if that was cut short, by `visit` or by the budget. */
export function visitUncovered(box: Box, holes: readonly Box[], steps: number, visit: Search["visit"]): boolean {
  return explore(box, overlapping(holes, box), { steps, visit });
}

/** Asks whether boxes are covered, many times over, within one budget. Once that is spent, it tries single holes only. */
export class Coverage {
  private steps = 5_000_000;

  /** A packet of the box that is in no hole, as a box of its own; `unknown` if the search takes too long. */
  uncoveredPoint(box: Box, holes: readonly Box[]): Box | "covered" | "unknown" {
    const corner = highestCorner(box);
    if (!holes.some((hole) => overlap(hole, corner))) return corner;
    if (holes.some((hole) => encloses(hole, box))) return "covered";
    if (this.steps <= 0) return "unknown";
    let point: Box | "unknown" = "unknown";
    const visit = (part: Box) => {
      point = highestCorner(part);
      return false;
    };
    const allowed = 20_000 + 50 * holes.length;
    const search = { steps: allowed, visit };
    const finished = explore(box, overlapping(holes, box), search);
    this.steps -= allowed - search.steps;
    return finished ? "covered" : point;
  }

  covers(box: Box, holes: readonly Box[]): boolean {
    return holes.length > 0 && this.uncoveredPoint(box, holes) === "covered";
  }
}

function overlapping(holes: readonly Box[], box: Box): Box[] {
  return holes.filter((hole) => overlap(hole, box));
}

function highestCorner(box: Box): Box {
  return byField((field) => (box[field].low === box[field].high ? box[field] : exactly(box[field].high)));
}

/** Cuts one field wherever a hole starts or ends, so that no slice needs another cut in that field. */
function explore(box: Box, holes: readonly Box[], search: Search): boolean {
  search.steps -= 1 + holes.length;
  if (search.steps < 0) return false;
  if (holes.length === 0) return search.visit(box);
  if (holes.some((hole) => encloses(hole, box))) return true;
  const field = fieldToCut(box, holes);
  const waiting = holes.toSorted((a, b) => b[field].low - a[field].low);
  let active: Box[] = [];
  for (let low = box[field].low; low <= box[field].high; ) {
    active = active.filter((hole) => hole[field].high >= low);
    while ((waiting.at(-1)?.[field].low ?? Infinity) <= low) active.push(waiting.pop() as Box);
    const beforeNext = Math.min(box[field].high, (waiting.at(-1)?.[field].low ?? Infinity) - 1);
    const high = active.reduce((least, hole) => Math.min(least, hole[field].high), beforeNext);
    if (!explore({ ...box, [field]: { low, high } }, active, search)) return false;
    low = high + 1;
  }
  return true;
}

/** The field that most holes limit. The protocol counts double: it has no mask, so each cut of it costs 255 flows. */
function fieldToCut(box: Box, holes: readonly Box[]): Field {
  const scores = fields.map((field) => {
    const count = holes.reduce((sum, hole) => sum + (includes(hole[field], box[field]) ? 0 : 1), 0);
    return field === "protocol" ? 2 * count : count;
  });
  return fields[scores.indexOf(Math.max(...scores))] as Field;
}
