// Heaps of rows, linked through fields that only tables need: Fredman, Sedgewick, Sleator and Tarjan, "The Pairing Heap".
import { CEILING, FOUNDED, type Rows, SUPPORTS } from "./rows.ts";

const CHILD = SUPPORTS;
const SIBLING = FOUNDED;
/** The sibling before it, or its parent if it is the first child. */
const PREVIOUS = CEILING;

/** Any number of heaps in one set of rows. A heap is known by the slot of its root, or 0. */
export class PairingHeaps {
  private readonly rows: Rows;
  private readonly precedes: (a: number, b: number) => boolean;

  constructor(rows: Rows, precedes: (a: number, b: number) => boolean) {
    this.rows = rows;
    this.precedes = precedes;
  }

  /** Joins two heaps. A new row is a heap of its own. */
  meld(a: number, b: number): number {
    if (a === 0 || b === 0) return a + b;
    const { data } = this.rows;
    const root = this.precedes(b, a) ? b : a;
    const child = a + b - root;
    const first = data[root + CHILD] as number;
    data[child + SIBLING] = first;
    data[child + PREVIOUS] = root;
    if (first !== 0) data[first + PREVIOUS] = child;
    data[root + CHILD] = child;
    return root;
  }

  /** Takes amortised logarithmic time. */
  without(root: number, slot: number): number {
    const { data } = this.rows;
    const below = this.meldSiblings(data[slot + CHILD] as number);
    if (slot === root) return below;
    const previous = data[slot + PREVIOUS] as number;
    const next = data[slot + SIBLING] as number;
    data[previous + (data[previous + CHILD] === slot ? CHILD : SIBLING)] = next;
    if (next !== 0) data[next + PREVIOUS] = previous;
    return this.meld(root, below);
  }

  members(root: number): number[] {
    const found = root === 0 ? [] : [root];
    for (const slot of found) {
      for (let child = this.rows.get(slot, CHILD); child !== 0; child = this.rows.get(child, SIBLING))
        found.push(child);
    }
    return found;
  }

  /** In pairs from the left, and then those from the right. */
  private meldSiblings(first: number): number {
    const { data } = this.rows;
    let pairs = 0;
    for (let a = first; a !== 0; ) {
      const b = data[a + SIBLING] as number;
      const next = b === 0 ? 0 : (data[b + SIBLING] as number);
      const pair = this.meld(a, b);
      data[pair + SIBLING] = pairs;
      pairs = pair;
      a = next;
    }
    let root = 0;
    while (pairs !== 0) {
      const next = data[pairs + SIBLING] as number;
      root = this.meld(root, pairs);
      pairs = next;
    }
    return root;
  }
}
