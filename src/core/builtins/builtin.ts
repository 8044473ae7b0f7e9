import type { CheckKind } from "../formula.ts";
import type { ScalarKind, Type } from "../type.ts";
import type { Integer, Value, ValuePool } from "../value.ts";

/** `any` stands for one type, the same throughout a built-in's signature. */
export type Scheme = ScalarKind | "any" | { readonly list: Scheme };

/** What a built-in may ask of the node that evaluates it. `type` is the message's. */
export interface Environment {
  readonly pool: ValuePool;
  /** Told of each integer beyond 2^53 that arithmetic makes. It throws if that is too large to go on with. */
  readonly onLargeInteger?: (value: bigint) => void;
  /** Simulated milliseconds. */
  now(): Integer;
  /** Seeded, from 0 to 2^31 - 1. */
  random(): number;
  /** A signature for `verify`, a MAC for `verifymac`; none when `key` cannot make one. */
  seal(check: CheckKind, type: Type, message: Value, key: string): string | undefined;
  /** A success is an event of the trace. */
  check(check: CheckKind, type: Type, message: Value, seal: string, key: string): boolean;
  /** None for a private key that this node does not own. */
  keyOf(node: string, half: "public" | "private"): string | undefined;
}

/** In Coq text, `$1`, `$2`... are the arguments, and `$A` decides equality on the type that `any` stands for. */
export type Meaning =
  | { readonly kind: "term"; readonly coq: string }
  /** The call has a value when `conditions` hold for some `parts`, which the text names as `$Head` and so on. */
  | {
      readonly kind: "partial";
      readonly parts: Readonly<Record<string, Scheme>>;
      readonly conditions: readonly string[];
      readonly coq: string;
    }
  /** 1 when `holds`, and 0 otherwise. `coq` is that number. */
  | { readonly kind: "test"; readonly holds: string; readonly coq: string }
  /** Coq knows only that it is a function, and for a `partial` one that it may have no value. */
  | { readonly kind: "uninterpreted"; readonly partial: boolean }
  /** Each use may give another value. */
  | { readonly kind: "fresh" }
  /** 0, or else 1 and the check's atom. */
  | { readonly kind: "check"; readonly check: CheckKind };

export interface Builtin {
  readonly name: string;
  readonly aliases?: readonly string[];
  readonly parameters: readonly Scheme[];
  readonly result: Scheme;
  /** Makes the function for one call site, given its argument types. It returns `undefined` for "no value". */
  readonly javascript: (environment: Environment, types: readonly Type[]) => Implementation;
  readonly meaning: Meaning;
}

// biome-ignore lint/suspicious/noExplicitAny: analysis has checked the arguments against `parameters`.
export type Implementation = (...args: any[]) => Value | undefined;
