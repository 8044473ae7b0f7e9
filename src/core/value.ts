/**
 * Values at run time. Equal values are `===`, so they serve as keys of a `Map`. The type says how to read one:
 *
 * - `int`, `time`: a number while it is a safe integer, a bigint beyond that. `id`: a bigint. `real`: a number.
 * - `node`, `string`: a string. `ip`, `cidr`: the canonical text. An abstract type: a string or an integer.
 * - `key`, `sig`, `mac`: an opaque string, whose meaning only the run's cryptography knows.
 * - A list or a tuple: cells from the run's `ValuePool`, ending in `null`.
 * - A variant: the name of its case or, if the case has data, the list of that name and the data.
 * - `dynamic`: the pair of a tag and a payload.
 */
export type Value = Scalar | List;
export type Scalar = string | Integer | boolean;
export type Integer = number | bigint;
export type List = Cell | null;

/** A tuple of a relation: its columns, location first. */
export type Row = readonly Value[];

export class Cell {
  readonly head: Value;
  readonly tail: List;
  readonly length: number;
  /** How many lists deep it goes. */
  readonly depth: number;
  /** Distinct within the pool, for hashing. */
  readonly id: number;
  /** The cells whose tail this is. Most have one at most, and save the map. */
  extensions: Cell | Map<Value, Cell> | undefined = undefined;
  /** The list whose only item is this one: the end of a tuple, most often. */
  alone: Cell | undefined = undefined;

  constructor(head: Value, tail: List, id: number) {
    this.head = head;
    this.tail = tail;
    this.length = tail === null ? 1 : tail.length + 1;
    this.depth = Math.max(tail === null ? 1 : tail.depth, head instanceof Cell ? head.depth + 1 : 1);
    this.id = id;
  }
}

/** Makes each list once. Values from two pools must not be mixed. */
export class ValuePool {
  /** By `id`, with gaps where cells have been dropped. */
  readonly cells: (Cell | undefined)[] = [];
  private readonly gaps: number[] = [];
  private readonly singletons = new Map<Value, Cell>();

  cons(head: Value, tail: List): Cell {
    if (tail === null) return this.singleton(head);
    const known = tail.extensions;
    if (known === undefined) {
      tail.extensions = this.make(head, tail);
      return tail.extensions;
    }
    if (known instanceof Cell && known.head === head) return known;
    const extensions = known instanceof Cell ? new Map<Value, Cell>().set(known.head, known) : known;
    tail.extensions = extensions;
    return extensions.get(head) ?? this.enter(extensions, head, tail);
  }

  list(items: readonly Value[], tail: List = null): List {
    let list = tail;
    for (let index = items.length - 1; index >= 0; index--) list = this.cons(items[index] as Value, list);
    return list;
  }

  get size(): number {
    return this.cells.length - this.gaps.length;
  }

  /** Nothing may hold the cell, or a list that it is a part of: an equal one would no longer be identical. */
  drop(cell: Cell): void {
    const { head, tail, id } = cell;
    if (tail?.extensions instanceof Map) tail.extensions.delete(head);
    else if (tail !== null) tail.extensions = undefined;
    else if (head instanceof Cell) head.alone = undefined;
    else this.singletons.delete(head);
    this.cells[id] = undefined;
    this.gaps.push(id);
  }

  private singleton(head: Value): Cell {
    if (!(head instanceof Cell)) return this.singletons.get(head) ?? this.enter(this.singletons, head, null);
    head.alone ??= this.make(head, null);
    return head.alone;
  }

  private enter(known: Map<Value, Cell>, head: Value, tail: List): Cell {
    const cell = this.make(head, tail);
    known.set(head, cell);
    return cell;
  }

  private make(head: Value, tail: List): Cell {
    const cell = new Cell(head, tail, this.gaps.pop() ?? this.cells.length);
    this.cells[cell.id] = cell;
    return cell;
  }
}

export function itemsOf(list: List): Value[] {
  const items: Value[] = [];
  for (let cell = list; cell !== null; cell = cell.tail) items.push(cell.head);
  return items;
}

export function variantValue(pool: ValuePool, caseName: string, data: readonly Value[]): Value {
  return data.length === 0 ? caseName : pool.cons(caseName, pool.list(data));
}

export function caseOf(variant: Value): string {
  return (variant instanceof Cell ? variant.head : variant) as string;
}

export function dataOf(variant: Value): Value[] {
  return variant instanceof Cell ? itemsOf(variant.tail) : [];
}

export function integer(value: bigint): Integer {
  const rounded = Number(value);
  return Number.isSafeInteger(rounded) ? rounded : value;
}

/** A total order on the values of one type: numbers by size, text by code unit, lists item by item. */
export function compareValues(left: Value, right: Value): number {
  let [a, b] = [left, right];
  while (a !== b && a instanceof Cell && b instanceof Cell) {
    if (a.head !== b.head) return compareValues(a.head, b.head);
    [a, b] = [a.tail, b.tail];
  }
  if (a === b) return 0;
  if (a === null || b === null) return a === null ? -1 : 1;
  // An abstract type can hold both numbers and text.
  if ((typeof a === "string") !== (typeof b === "string")) return typeof a === "string" ? 1 : -1;
  return a < b ? -1 : 1;
}
