/** Seeded choices. The same seeds give the same choices on any machine. */
export class Random {
  private state = 0;

  constructor(...seeds: readonly (number | string)[]) {
    const partsOf = (seed: number | string): number[] =>
      typeof seed === "string"
        ? [...seed].map((letter) => letter.charCodeAt(0))
        : [seed % 2 ** 32, Math.floor(seed / 2 ** 32)];
    for (const part of seeds.flatMap(partsOf)) {
      this.state = (this.next() ^ part) | 0;
    }
  }

  /** A counter, mixed by MurmurHash3's finaliser. */
  private next(): number {
    this.state = (this.state + 0x9e3779b9) | 0;
    let mixed = Math.imul(this.state ^ (this.state >>> 16), 0x85ebca6b);
    mixed = Math.imul(mixed ^ (mixed >>> 13), 0xc2b2ae35);
    return (mixed ^ (mixed >>> 16)) >>> 0;
  }

  /** From `least` to `most`, both included. */
  between(least: number, most: number): number {
    return least + Math.floor((this.next() / 2 ** 32) * (most - least + 1));
  }

  chance(probability: number): boolean {
    return this.next() < probability * 2 ** 32;
  }

  pick<T>(items: readonly T[]): T | undefined {
    return items[this.between(0, items.length - 1)];
  }

  /** Up to `count` of the items, in a random order. */
  some<T>(items: readonly T[], count: number = items.length): T[] {
    return Array.from(this.positions(items.length, count), (position) => items[position] as T);
  }

  /** Up to `count` of the numbers below `length`, in a random order. */
  positions(length: number, count: number): Int32Array {
    const rest = new Int32Array(length);
    for (let index = 0; index < length; index++) rest[index] = index;
    const end = Math.min(count, length);
    for (let index = 0; index < end; index++) {
      const other = this.between(index, length - 1);
      [rest[index], rest[other]] = [rest[other] as number, rest[index] as number];
    }
    return rest.subarray(0, end);
  }
}
