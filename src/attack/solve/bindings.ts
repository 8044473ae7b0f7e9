import { mapSubterms, subterms, type Term, type Variable } from "../../core/term.ts";
import { typeKey } from "../../core/type.ts";
import { isSeal, symbolOf } from "./terms.ts";

/** A condition holds, fails, or must wait for a hole to be filled. */
export type Progress = boolean | undefined;

/** Thrown when a move's terms have grown past all use, as those that double at each rule do. */
export class TooLarge extends Error {}

/** Looking at this many parts of terms costs about one step. */
const visitsPerStep = 250;
const mostVisits = 150_000;

/** What the holes have been filled with, and the way back from any choice. */
export class Bindings {
  /** Each attempt is a step of the search's budget. */
  steps = 0;
  /** Attempts fail once `steps` has reached this. */
  deadline = Number.POSITIVE_INFINITY;
  private visits = 0;
  private readonly filled = new Map<Variable, Term>();
  private readonly undoing: (() => void)[] = [];

  /** The steps, with what large terms have added to them. */
  get work(): number {
    return this.steps + Math.floor(this.visits / visitsPerStep);
  }

  mark(): number {
    return this.undoing.length;
  }

  undoTo(mark: number): void {
    while (this.undoing.length > mark) this.undoing.pop()?.();
  }

  onUndo(action: () => void): void {
    this.undoing.push(action);
  }

  push<T>(list: T[], item: T): true {
    list.push(item);
    this.onUndo(() => list.pop());
    return true;
  }

  /** Keeps what `choice` did only if it succeeds. */
  attempt(choice: () => boolean): boolean {
    if (this.steps >= this.deadline) return false;
    this.steps++;
    const mark = this.mark();
    if (choice()) return true;
    this.undoTo(mark);
    return false;
  }

  first<T>(options: readonly T[], choice: (option: T) => boolean): boolean {
    return options.some((option) => this.attempt(() => choice(option)));
  }

  /** The term with its outermost hole looked through. */
  top(term: Term): Term {
    if (++this.visits > mostVisits) throw new TooLarge();
    let found = term;
    while (found.kind === "variable" && this.filled.has(found)) found = this.filled.get(found) as Term;
    return found;
  }

  whole(term: Term): Term {
    return mapSubterms(this.top(term), (part) => this.whole(part));
  }

  findHole(term: Term, wanted: (hole: Variable) => boolean = () => true): Variable | undefined {
    const top = this.top(term);
    if (top.kind === "variable") return wanted(top) ? top : undefined;
    for (const part of subterms(top)) {
      const found = this.findHole(part, wanted);
      if (found) return found;
    }
    return undefined;
  }

  /** The items of a list that are known to be there, and its `end`: `nil`, or a hole. */
  spine(list: Term): { items: Term[]; end: Term } {
    const items: Term[] = [];
    let end = this.top(list);
    for (; end.kind === "cons"; end = this.top(end.tail)) items.push(end.head);
    return { items, end };
  }

  /** On failure some holes may have been filled: call it within an `attempt`. */
  unify(left: Term, right: Term): boolean {
    const [a, b] = [this.top(left), this.top(right)];
    if (a === b) return true;
    if (a.kind === "variable") return this.fill(a, b);
    if (b.kind === "variable") return this.fill(b, a);
    if (a.kind === "literal" || b.kind === "literal")
      return a.kind === "literal" && b.kind === "literal" && a.value === b.value;
    if (a.kind !== b.kind || symbolOf(a) !== symbolOf(b)) return false;
    const [these, those] = [subterms(a), subterms(b)];
    if (isSeal(a) && typeKey((these[0] as Term).type) !== typeKey((those[0] as Term).type)) return false;
    return this.unifyAll(these, those);
  }

  unifyAll(these: readonly Term[], those: readonly Term[]): boolean {
    return these.length === those.length && these.every((part, index) => this.unify(part, those[index] as Term));
  }

  /** Whether two terms are equal, where that no longer depends on any hole. */
  equal(left: Term, right: Term): Progress {
    const mark = this.mark();
    const unifies = this.unify(left, right);
    const filledNothing = this.mark() === mark;
    this.undoTo(mark);
    return unifies && !filledNothing ? undefined : unifies;
  }

  /** Whether the term fits the pattern of a `match` case, where that no longer depends on any hole. */
  fits(pattern: Term, term: Term): Progress {
    if (pattern.kind === "variable") return true;
    const top = this.top(term);
    if (top.kind === "variable") return undefined;
    if (pattern.kind === "literal") return top.kind === "literal" && top.value === pattern.value;
    if (pattern.kind !== top.kind || symbolOf(pattern) !== symbolOf(top)) return false;
    const parts = subterms(pattern).map((part, index) => this.fits(part, subterms(top)[index] as Term));
    return parts.includes(false) ? false : parts.includes(undefined) ? undefined : true;
  }

  mayUnify(these: readonly Term[], those: readonly Term[]): boolean {
    const mark = this.mark();
    const fits = this.unifyAll(these, those);
    this.undoTo(mark);
    return fits;
  }

  private fill(hole: Variable, term: Term): boolean {
    if (this.findHole(term, (other) => other === hole)) return false;
    this.filled.set(hole, term);
    this.onUndo(() => this.filled.delete(hole));
    return true;
  }
}
