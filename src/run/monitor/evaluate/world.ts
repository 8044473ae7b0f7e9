import type { Environment, Implementation } from "../../../core/builtins/builtin.ts";
import type { Program } from "../../../core/program.ts";
import type { Variable } from "../../../core/term.ts";
import type { Type } from "../../../core/type.ts";
import type { ValuePool } from "../../../core/value.ts";
import type { History } from "../history.ts";
import { type Truth, UNKNOWN, type Vague } from "./truth.ts";

/** What a claim can ask beyond the trace. A recorded trace has only the pool. */
export interface Oracles {
  /** The pool of the events' values. */
  readonly pool: ValuePool;
  readonly seal?: Environment["seal"] | undefined;
  readonly keyOf?: Environment["keyOf"] | undefined;
  readonly functions?: ReadonlyMap<string, Implementation> | undefined;
}

/** After this many searches have run out of steps, the rest of a claim's get few. */
const patience = 3;

/** The state of one evaluation of the claims on one trace. Compiled formulas hold none, so monitors share them. */
export class World {
  readonly history: History;
  readonly oracles: Oracles;
  /** Why the latest `MAYBE` is not `YES` or `NO`. */
  doubt: string | undefined = undefined;
  /** How many variables now stand for a whole range. */
  ranges = 0;
  /** The steps left to the outermost search. */
  fuel = 0;
  exhaustions = 0;
  /** A variable for a node ranges over those of the trace alone. */
  hasNoOtherNodes = false;
  /** The steps that one search or unfolding may take on an empty trace, and those that all have taken. */
  effort = 100_000;
  work = 0;
  private searches = 0;
  private readonly states: unknown[] = [];

  constructor(history: History, oracles: Oracles) {
    this.history = history;
    this.oracles = oracles;
  }

  /** What one place in the compiled formulas keeps for this trace. */
  state<T>(site: number, make: (world: World) => T): T {
    this.states[site] ??= make(this);
    return this.states[site] as T;
  }

  allowance(): number {
    return this.exhaustions < patience ? this.effort + 4 * this.history.events : Math.ceil(this.effort / 100);
  }

  /** Once patience has run out, an unfolding is paid for by the search around it, or their limits would multiply. */
  unfolded(steps: number): void {
    this.work += steps;
    if (this.exhaustions >= patience && this.searches > 0) this.fuel -= steps;
  }

  beginSearch(): void {
    if (this.searches++ === 0) this.fuel = this.allowance();
  }

  endSearch(): void {
    if (--this.searches === 0 && this.fuel < 0) this.exhaustions++;
  }

  unknown(because: string): typeof UNKNOWN {
    this.doubt = because;
    return UNKNOWN;
  }
}

export class Frame {
  readonly world: World;
  readonly slots: Vague[];

  constructor(world: World, size: number) {
    this.world = world;
    this.slots = new Array<Vague>(size).fill(null);
  }
}

/**
 * Solves what is left of a conjunction, and gives the truth of its best solution. `cap` is the truth of what has been
 * solved so far, so no result exceeds it.
 */
export type Step = (frame: Frame, cap: Truth) => Truth;

/** `undefined` is "no value". */
export type Evaluator = (frame: Frame) => Vague | undefined;

/** What all the compiled formulas of a program share. */
export class Library {
  readonly program: Program;
  private readonly sites = new Map<string, number>();
  private readonly made = new Map<string, unknown>();

  constructor(program: Program) {
    this.program = program;
  }

  /** A number for `World.state`: the same for the same name. */
  site(name: string): number {
    if (!this.sites.has(name)) this.sites.set(name, this.sites.size);
    return this.sites.get(name) as number;
  }

  newSite(): number {
    return this.site(`#${this.sites.size}`);
  }

  once<T>(name: string, make: () => T): T {
    if (!this.made.has(name)) this.made.set(name, make());
    return this.made.get(name) as T;
  }
}

/** The slots of one frame. */
export class Scope {
  readonly library: Library;
  /** In a case of an inductive predicate, a test's answer can change until the fixed point is reached. */
  readonly isCase: boolean;
  private readonly slots = new Map<string, number>();

  constructor(library: Library, isCase = false) {
    this.library = library;
    this.isCase = isCase;
  }

  get size(): number {
    return this.slots.size;
  }

  slot({ name }: Variable): number {
    if (!this.slots.has(name)) this.slots.set(name, this.slots.size);
    return this.slots.get(name) as number;
  }

  /** No name in a program has a `#`. */
  fresh(type: Type, name = "a value"): Variable {
    const variable: Variable = { kind: "variable", name: `${name}#${this.slots.size}`, type };
    this.slot(variable);
    return variable;
  }
}

export function nameOf(variable: Variable): string {
  return variable.name.replace(/#\d+$/, "");
}
