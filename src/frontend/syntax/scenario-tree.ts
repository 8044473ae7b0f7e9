import type { Span } from "../../source/position.ts";
import type { Expression, Name, Tuple } from "./tree.ts";

/** A `.facts` file as written. The engine types it against a program. A `name` expression is a node. */
export interface ScenarioTree {
  readonly entries: readonly ScenarioEntry[];
}

/** `at` is the `500` of `at 500: ...`, in milliseconds. Any entry may have one. */
export type ScenarioEntry = {
  readonly at?: number;
  /** In its place, the parameter of `at Start: ...`. */
  readonly atParameter?: Name;
  readonly span: Span;
} /** `percent` is the `20` of `adopts(@_) for 20 percent.` */ & (
  | { readonly kind: "insert" | "delete"; readonly tuple: Tuple; readonly percent?: Expression }
  /** `m sends offer(@b, 99).` */
  | { readonly kind: "send"; readonly sender: Expression; readonly tuple: Tuple }
  /**
   * A word and its arguments, with or without commas: `pki publicKeys, privateKeys.`, `seed 7.`,
   * `attacker z runs "forge.sl".` Words such as `runs` are `name` arguments. The parser knows no directive.
   */
  | { readonly kind: "directive"; readonly name: Name; readonly args: readonly Expression[] }
);
