/** Ends a switch that covers every kind, so that a new kind is a type error there. */
export function unreachable(value: never): never {
  throw new Error(`no case for ${String((value as { kind?: unknown } | undefined)?.kind ?? value)}`);
}
