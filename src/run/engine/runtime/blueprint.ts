// The compiled form of a program, as the runtime reads it.
import type { Aggregate, Relation } from "../../../core/program.ts";
import type { Type } from "../../../core/type.ts";
import type { Scalar } from "../../../core/value.ts";

/** All that the runtime needs of a program, beside its generated joins. Tables and rules are known by position. */
export interface Blueprint {
  readonly tables: readonly TablePlan[];
  readonly rules: readonly RulePlan[];
  /** Generated code names a program's literals and functions by their place in these lists, never by their text. */
  readonly constants: readonly Scalar[];
  readonly builtins: readonly { readonly name: string; readonly types: readonly Type[] }[];
  readonly hostFunctions: readonly string[];
}

export interface TablePlan {
  readonly name: string;
  readonly kind: Relation["kind"];
  readonly static?: true;
  readonly sender?: number;
  readonly types: readonly Type[];
  readonly storage: Relation["storage"];
  /** With the location. Missing where the whole row is the key. */
  readonly keys?: readonly number[];
  /** A row may help to derive itself, so counting its derivations is not enough. */
  readonly recursive: boolean;
  /** Some rule deletes its rows at other nodes. */
  readonly deletedRemotely: boolean;
  /** The columns of each hash index that a join uses. */
  readonly indexes: readonly (readonly number[])[];
  /** The `cidr` columns that a `lookup` searches. */
  readonly prefixColumns: readonly number[];
}

export interface Schedule {
  readonly periodMs: number;
  readonly count: number;
  readonly delayMs: number;
  readonly jitterMs: number;
}

/** What starts one of a rule's joins. */
export type Entry =
  /** A row comes or goes; an event happens; a row has been removed. */
  | { readonly on: "row" | "event" | "removed"; readonly table: number }
  | { readonly on: "timer"; readonly schedule: Schedule }
  /** The whole body at one node. */
  | { readonly on: "node" }
  /** The head of an aggregate whose trigger joined no row. */
  | { readonly on: "empty" };

/** A neighbour has no table. */
export interface Source {
  readonly kind: "row" | "lookup" | "neighbour";
  readonly table: number;
}

/** What a rule's changing negations depend on. The rule's last join says whether they all hold. */
export interface GatePlan {
  /** How many variables they share with the rest of the body. */
  readonly width: number;
  /** Each table that they read, and the columns in which one of those variables stands. */
  readonly watched: readonly {
    readonly table: number;
    readonly columns: readonly { readonly column: number; readonly shared: number }[];
  }[];
}

export interface RulePlan {
  readonly name: string;
  readonly head: number;
  readonly action: "insert" | "delete";
  readonly aggregate?: Aggregate;
  readonly gate?: GatePlan;
  /** What a rule puts off is done only once the rules of lower strata have nothing left to do. */
  readonly stratum: number;
  readonly maintained: boolean;
  /** The body reads a table that depends on the head. */
  readonly recursive: boolean;
  /** Joining again would not give the same results, so they are remembered in order to be retracted. */
  readonly remembered: boolean;
  /** What each solution of the body is made from, in source order. */
  readonly sources: readonly Source[];
  readonly entries: readonly Entry[];
}

/** Runs a rule's body at `node`, from the row in `slot` (for a timer, its nonce). `sign` is 1, or -1 to retract. */
export type Join = (node: number, slot: number, sign: number) => void;

/** The generated code: given a machine's `Linkage`, a join for each entry of each rule. */
export type JoinFactory = (linkage: object) => Join[][];

export interface Executable {
  readonly blueprint: Blueprint;
  readonly joins: JoinFactory;
}

/** Like static ones, tables of this shape can hold one copy of the public keys for all nodes. */
export function canBeShared(types: readonly Type[]): boolean {
  return types.map(({ kind }) => kind).join() === "node,node,key";
}
