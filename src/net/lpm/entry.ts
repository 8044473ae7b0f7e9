// A cell of DIR-24-8. An answer is `(value + 1) << 6 | (length + 1)`, so 0 is "no route" and fresh memory is an empty
// table. The length is kept so that a shorter prefix never overwrites a longer one. A negative entry is the complement
// of a group's number.

export const noRoute = -1;

export const maxValue = 2 ** 25 - 2;

export function answer(value: number, length: number): number {
  return ((value + 1) << 6) | (length + 1);
}

export function valueIn(entry: number): number {
  return (entry >> 6) - 1;
}

export function lengthOf(entry: number): number {
  return (entry & 63) - 1;
}

/** Where the second level holds an address's answer, given the negative entry that the first has for it. */
export function placeInGroup(entry: number, address: number): number {
  return (~entry << 8) | (address & 255);
}
