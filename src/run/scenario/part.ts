/**
 * A list that may say which longer list it was drawn from. That one is the same in every trial, so what is worked out
 * from it can be kept. A copy of the list forgets its origin.
 */
export type Part<T> = readonly T[] & {
  readonly origin?: { readonly whole: readonly T[]; readonly positions: Int32Array };
};

export function partOf<T>(whole: readonly T[], positions: Int32Array): Part<T> {
  const items = new Array<T>(positions.length);
  for (let at = 0; at < items.length; at++) items[at] = whole[positions[at] as number] as T;
  return Object.assign(items, { origin: { whole, positions } });
}
