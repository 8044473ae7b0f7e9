import type { Diagnostic } from "../../source/diagnostic.ts";
import type { Place } from "../../source/position.ts";
import type { Region } from "./box.ts";

/**
 * The chains of a dump that a forwarded packet can meet. Every jump names a chain of its table, and no chains form a
 * loop.
 */
export interface Ruleset {
  readonly path: string;
  readonly tables: ReadonlyMap<string, Table>;
  /** Where the dump says that the machine has rules which it does not show. */
  readonly hiddenRules?: Place | undefined;
}

export interface Table {
  readonly name: string;
  readonly chains: ReadonlyMap<string, Chain>;
  readonly place: Place;
}

export interface Chain {
  readonly name: string;
  /** A built-in chain's policy, as a rule without conditions on the line that declares the chain. */
  readonly policy?: Rule;
  readonly rules: readonly Rule[];
}

export interface Rule {
  readonly conditions: readonly Condition[];
  readonly target: Target;
  readonly place: Place;
  /** Warnings, for a rule that a forwarded packet can meet. */
  readonly caveats?: readonly Diagnostic[];
}

/** Some bits of a packet's mark. */
export interface Bits {
  readonly value: number;
  readonly mask: number;
}

/** A known change clears the bits of `mask`, and then flips those of `value`. */
export type MarkChange = ({ readonly kind: "known" } & Bits) | { readonly kind: "unknown"; readonly mask: number };

export type Condition = {
  readonly place: Place;
} /** A `pattern` that ends in `+` stands for every name that starts with the rest. */ & (
  | {
      readonly kind: "interface";
      readonly field: "input" | "output";
      readonly pattern: string;
      readonly negated: boolean;
    }
  /** Holds of the packets in any of the regions, which are disjoint. */
  | { readonly kind: "header"; readonly regions: readonly Partial<Region>[] }
  | { readonly kind: "state"; readonly states: readonly string[]; readonly negated: boolean }
  | { readonly kind: "tcp-flags"; readonly examined: number; readonly set: number; readonly negated: boolean }
  | ({ readonly kind: "mark"; readonly negated: boolean } & Bits)
  /** A match that no packet header decides, or none that simple rules know. */
  | { readonly kind: "opaque"; readonly name: string }
);

/**
 * `continue` is a rule without a target, or one such as LOG after which the chain goes on. `other` hands the packet to
 * something that the model lacks, such as NFQUEUE or DNAT.
 */
export interface Target {
  readonly kind: "accept" | "drop" | "reject" | "return" | "jump" | "goto" | "continue" | "other";
  readonly name: string;
  readonly place: Place;
  readonly mark?: MarkChange | undefined;
}
