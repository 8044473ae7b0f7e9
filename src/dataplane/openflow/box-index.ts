// Finds the boxes of a list that overlap a given one, without trying them all.
import { type Box, type Field, fields, isOpen } from "../firewall/box.ts";

/**
 * A leaf holds, for each of its boxes, its position and then its bounds. A branch has the boxes that end below `pivot`,
 * those that start at or above it, and those that lie across it.
 */
type Node =
  | Uint32Array
  | {
      readonly field: Field;
      readonly pivot: number;
      readonly below: Node;
      readonly above: Node;
      readonly across: Node;
    };

const stride = 1 + 2 * fields.length;
const leafSize = 64;
const sampleSize = 32;

/** Finds the boxes of a fixed list that overlap a given one, without a look at most of the others. */
export class BoxIndex {
  private readonly boxes: readonly Box[];
  private readonly root: Node;

  constructor(boxes: readonly Box[]) {
    this.boxes = boxes;
    this.root = this.build([...boxes.keys()]);
  }

  /** Their positions, from `start` and before `end`, in no order. */
  overlapping(box: Box, start = 0, end = this.boxes.length): number[] {
    const found: number[] = [];
    // An open field excludes nothing.
    const limits: number[] = [];
    for (const [index, field] of fields.entries()) {
      if (!isOpen(box, field)) limits.push(1 + 2 * index, box[field].low, box[field].high);
    }
    const pending = [this.root];
    for (let node = pending.pop(); node !== undefined; node = pending.pop()) {
      if (!(node instanceof Uint32Array)) {
        const { low, high } = box[node.field];
        pending.push(node.across);
        if (low < node.pivot) pending.push(node.below);
        if (high >= node.pivot) pending.push(node.above);
        continue;
      }
      for (let row = 0; row < node.length; row += stride) {
        const at = node[row] as number;
        if (at >= start && at < end && isWithin(node, row, limits)) found.push(at);
      }
    }
    return found;
  }

  private build(members: readonly number[]): Node {
    const cut = members.length > leafSize ? this.bestCut(members) : undefined;
    if (cut === undefined) return this.leafOf(members);
    const [below, above, across]: [number[], number[], number[]] = [[], [], []];
    for (const at of members) {
      const { low, high } = (this.boxes[at] as Box)[cut.field];
      (high < cut.pivot ? below : low >= cut.pivot ? above : across).push(at);
    }
    return { ...cut, below: this.build(below), above: this.build(above), across: this.build(across) };
  }

  private leafOf(members: readonly number[]): Uint32Array {
    const leaf = new Uint32Array(members.length * stride);
    let next = 0;
    for (const at of members) {
      leaf[next++] = at;
      for (const field of fields) {
        const { low, high } = (this.boxes[at] as Box)[field];
        leaf[next++] = low;
        leaf[next++] = high;
      }
    }
    return leaf;
  }

  /** The cut that leaves the most boxes of a sample on its poorer side. */
  private bestCut(members: readonly number[]): { field: Field; pivot: number } | undefined {
    // Steps of the golden ratio, so that the sample keeps no rhythm with a list that was generated in a pattern.
    const sample = Array.from({ length: sampleSize }, (_, step) => {
      return this.boxes[members[Math.floor(((step * 0.6180339887) % 1) * members.length)] as number] as Box;
    });
    let [best, most]: [{ field: Field; pivot: number } | undefined, number] = [undefined, 0];
    const [lows, highs] = [new Uint32Array(sampleSize), new Uint32Array(sampleSize)];
    for (const field of fields) {
      for (const [at, box] of sample.entries()) {
        lows[at] = box[field].low;
        highs[at] = box[field].high;
      }
      lows.sort();
      highs.sort();
      let count = most;
      while (count < sampleSize / 2 && (highs[count] as number) < (lows[sampleSize - 1 - count] as number)) count++;
      if (count > most) [best, most] = [{ field, pivot: lows[sampleSize - count] as number }, count];
    }
    return best;
  }
}

/** `limits` are triples: a field's column in the row, and the bounds that it must touch. */
function isWithin(leaf: Uint32Array, row: number, limits: readonly number[]): boolean {
  for (let at = 0; at < limits.length; at += 3) {
    const column = row + (limits[at] as number);
    if ((leaf[column] as number) > (limits[at + 2] as number)) return false;
    if ((leaf[column + 1] as number) < (limits[at + 1] as number)) return false;
  }
  return true;
}
