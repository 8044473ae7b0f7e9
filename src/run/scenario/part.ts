/**
 * A list that may say which longer list it was drawn from. That one is the same in every trial, so what is worked out
 * from it can be kept. A copy of the list forgets its origin.
 */
export type Part<T> = readonly T[] & {
  readonly origin?: { readonly whole: readonly T[]; readonly positions: readonly number[] };
};

export function partOf<T>(whole: readonly T[], positions: readonly number[]): Part<T> {
  return Object.assign(
    positions.map((position) => whole[position] as T),
    { origin: { whole, positions } },
  );
}
