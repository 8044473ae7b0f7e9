import type { ScalarKind, Type } from "../../core/type.ts";
import type { Span } from "../../source/position.ts";
import { limits } from "../syntax/limits.ts";
import type { Reporter } from "./reporter.ts";

/** A type that may have unknown parts. Each known part remembers where it came from, to explain a clash. */
export type Guess =
  | Unknown
  | { readonly kind: "leaf"; readonly type: Type; readonly origin: Span }
  | { readonly kind: "list" | "tuple"; readonly parts: readonly Guess[]; readonly origin: Span };

/** A column, a parameter or a result. */
export interface Slot {
  readonly guess: Guess;
  readonly declared?: Type;
}

export interface Unknown {
  readonly kind: "unknown";
  /** Set for a string literal, which is a `string` unless it meets an `ip` or a `cidr`. */
  readonly origin?: Span;
  solution?: Guess;
}

export function unknown(): Unknown {
  return { kind: "unknown" };
}

export function scalar(kind: ScalarKind, origin: Span): Guess {
  return { kind: "leaf", type: { kind: kind === "time" ? "int" : kind }, origin };
}

export function listGuess(element: Guess, origin: Span): Guess {
  return { kind: "list", parts: [element], origin };
}

export function guessOf(type: Type, origin: Span): Guess {
  if (type.kind === "list") return listGuess(guessOf(type.element, origin), origin);
  if (type.kind === "tuple") return { kind: "tuple", parts: type.items.map((item) => guessOf(item, origin)), origin };
  return type.kind === "abstract" || type.kind === "variant"
    ? { kind: "leaf", type, origin }
    : scalar(type.kind, origin);
}

export function isCompound(guess: Guess): guess is Extract<Guess, { kind: "list" | "tuple" }> {
  return guess.kind === "list" || guess.kind === "tuple";
}

export function showSlots(slots: readonly Slot[]): string {
  return slots.map(({ guess }) => showGuess(guess)).join(", ");
}

export function current(guess: Guess): Guess {
  let end = guess;
  while (end.kind === "unknown" && end.solution) end = end.solution;
  for (let step = guess; step.kind === "unknown" && step.solution; ) {
    const next: Guess = step.solution;
    step.solution = end;
    step = next;
  }
  return end;
}

/** Every part, outermost first. Parts are shared, so a short program can make a type of any size: hence the limit. */
export function partsOf(guess: Guess, reporter: Reporter, span: Span): Guess[] {
  const found = [current(guess)];
  for (const part of found) {
    if (isCompound(part)) found.push(...part.parts.map(current));
    reporter.within(found.length, limits.typeSize, "the type of this has too many parts", span);
  }
  return found;
}

/** The two parts that differ. `circular` says that one would have to contain itself. */
export interface Clash {
  readonly actual: Guess;
  readonly expected: Guess;
  readonly circular: boolean;
}

export function unify(actual: Guess, expected: Guess, reporter: Reporter, span: Span): Clash | undefined {
  const pairs: [Guess, Guess][] = [[actual, expected]];
  for (const [left, right] of pairs) {
    const [a, b] = [current(left), current(right)];
    if (a === b) continue;
    const clash = { actual: a, expected: b, circular: false };
    const [open, other] = a.kind === "unknown" && !(b.kind === "unknown" && a.origin) ? [a, b] : [b, a];
    if (open.kind === "unknown") {
      if (open.origin && other.kind !== "unknown" && !isWrittenAsString(other)) return clash;
      if (isCompound(other) && partsOf(other, reporter, span).includes(open)) return { ...clash, circular: true };
      open.solution = other;
    } else if (a.kind === "leaf" && b.kind === "leaf") {
      if (a.type.kind !== b.type.kind || nameOf(a.type) !== nameOf(b.type)) return clash;
    } else if (isCompound(a) && isCompound(b) && a.kind === b.kind && a.parts.length === b.parts.length) {
      pairs.push(...a.parts.map((part, index): [Guess, Guess] => [part, b.parts[index] as Guess]));
      reporter.within(pairs.length, limits.typeSize, "the type of this has too many parts", span);
    } else {
      return clash;
    }
  }
  return undefined;
}

function isWrittenAsString(guess: Guess): boolean {
  return guess.kind === "leaf" && ["string", "ip", "cidr"].includes(guess.type.kind);
}

function nameOf(type: Type): string {
  return type.kind === "abstract" || type.kind === "variant" ? type.name : type.kind;
}

/** With `_` for what is unknown, or too deep to be worth reading. */
export function showGuess(guess: Guess, depth: number = 0): string {
  const known = current(guess);
  if (known.kind === "leaf") return nameOf(known.type);
  if (known.kind === "unknown") return known.origin ? "string" : "_";
  const parts = depth > 2 ? "_" : known.parts.map((part) => showGuess(part, depth + 1)).join(", ");
  return `${known.kind === "list" ? "list" : ""}(${parts})`;
}
