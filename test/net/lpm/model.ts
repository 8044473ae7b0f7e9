// The list model of longest-prefix match, and random updates whose prefixes nest and collide.
import fc from "fast-check";
import { addressOf, lastAddress, prefixOf, widthOf } from "../../../src/net/address.ts";

export class ListModel {
  rows = [];

  constructor(capacity = Number.POSITIVE_INFINITY) {
    this.capacity = capacity;
  }

  /** The /24s that hold a longer IPv4 prefix. */
  static groupsFor(rows) {
    return new Set(rows.filter(({ prefix }) => prefix.length > 24).map(({ prefix }) => BigInt(prefix.value) >> 8n))
      .size;
  }

  insert(prefix, value) {
    const rows = [...this.others(prefix), { prefix, value }];
    if (ListModel.groupsFor(rows) > this.capacity) return false;
    this.rows = rows;
    return true;
  }

  delete(prefix) {
    const before = this.rows.length;
    this.rows = this.others(prefix);
    return this.rows.length < before;
  }

  matches({ family, value }) {
    const agrees = ({ prefix }) =>
      prefix.family === family &&
      (BigInt(prefix.value) ^ BigInt(value)) >> BigInt(widthOf(family) - prefix.length) === 0n;
    return this.rows
      .filter(agrees)
      .sort((a, b) => b.prefix.length - a.prefix.length)
      .map((row) => row.value);
  }

  others({ family, value, length }) {
    return this.rows.filter(
      ({ prefix }) => prefix.family !== family || prefix.value !== value || prefix.length !== length,
    );
  }
}

/** Each address is a few bits away from the lowest or the highest. */
export function prefixes(family, lengths) {
  const width = widthOf(family);
  const flips = family === 4 ? [0, 1, 6, 7, 8, 9, 16, 31] : [0, 1, 31, 32, 63, 64, 95, 96, 127];
  return fc.tuple(fc.boolean(), fc.subarray(flips, { maxLength: 2 }), lengths).map(([high, bits, length]) => {
    const value = bits.reduce((sum, bit) => sum ^ (1n << BigInt(bit)), high ? (1n << BigInt(width)) - 1n : 0n);
    return prefixOf(addressOf(family, value), length);
  });
}

/** Mostly long, since a short prefix rewrites millions of entries. */
export const ipv4Prefixes = prefixes(
  4,
  fc.oneof(
    { arbitrary: fc.integer({ min: 22, max: 32 }), weight: 20 },
    { arbitrary: fc.integer({ min: 8, max: 25 }), weight: 8 },
    { arbitrary: fc.nat(7), weight: 1 },
  ),
);

export const ipv6Prefixes = prefixes(6, fc.oneof(fc.nat(128), fc.constantFrom(0, 32, 33, 64, 96, 127, 128)));

/** Insertions, and deletions where `value` is undefined, over a few prefixes. */
export function updatesOf(prefix) {
  return fc.array(prefix, { minLength: 4, maxLength: 14, size: "max" }).chain((pool) => {
    const update = fc.record({
      prefix: fc.constantFrom(...pool),
      value: fc.option(fc.nat(999), { nil: undefined, freq: 3 }),
    });
    return fc.array(update, { minLength: 10, maxLength: 50, size: "max" });
  });
}

export function apply(table, { prefix, value }) {
  return value === undefined ? table.delete(prefix) : table.insert(prefix, value);
}

export function applyToDir(dir, { prefix, value }) {
  return value === undefined ? dir.delete(prefix.value, prefix.length) : dir.insert(prefix.value, prefix.length, value);
}

/** The first and last address of each prefix, and their neighbours. */
export function edgesOf(rows) {
  const edges = new Map();
  for (const { prefix } of rows) {
    const [first, last] = [prefix, lastAddress(prefix)].map(({ value }) => BigInt(value));
    for (const value of [first - 1n, first, last, last + 1n]) {
      edges.set(`${prefix.family} ${value}`, addressOf(prefix.family, BigInt.asUintN(widthOf(prefix.family), value)));
    }
  }
  return [...edges.values()];
}
