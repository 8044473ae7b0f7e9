// DIR-24-8 (Gupta, Lin, McKeown: Routing Lookups in Hardware at Memory Access Speeds). The first 24 bits of an address
// index one array, whose entry is the answer or names a group of 256 answers for the last 8 bits.
// coq/Routing/Dir248.v models this file.
import { networkOf } from "../address.ts";
import { gatherFrom, gatherSize } from "./gather.ts";

export const noRoute = -1;

// An answer is `(value + 1) << 6 | (length + 1)`, so 0 is "no route" and fresh memory is an empty table. The length is
// kept so that a shorter prefix never overwrites a longer one. A negative entry is the complement of a group's number.
const rankBits = 6;
const rankMask = (1 << rankBits) - 1;
const groupSize = 256;

export const maxValue = 2 ** (31 - rankBits) - 2;

function answer(value: number, length: number): number {
  return ((value + 1) << rankBits) | (length + 1);
}

function valueIn(entry: number): number {
  return (entry >> rankBits) - 1;
}

function lengthOf(entry: number): number {
  return (entry & rankMask) - 1;
}

/** Maps IPv4 prefixes to whole numbers up to `maxValue`. Addresses are unsigned 32-bit numbers. */
export class Dir248 {
  size = 0;
  private readonly first = new Int32Array(1 << 24);
  private readonly gather = gatherFrom(this.first);
  /** Grows by doubling, up to `maxGroups`. */
  private second = new Int32Array(0);
  private readonly maxGroups: number;
  private groupsMade = 0;
  private readonly freeGroups: number[] = [];
  /** The prefixes by length. The arrays cannot say what a deleted prefix was hiding. */
  private readonly rules = Array.from({ length: 33 }, () => new Map<number, number>());

  /** Each /24 that holds a longer prefix takes one group. */
  constructor(maxGroups: number = 1 << 16) {
    if (!Number.isInteger(maxGroups) || maxGroups < 0 || maxGroups > 1 << 22) {
      throw new RangeError(`a table cannot have ${maxGroups} groups`);
    }
    this.maxGroups = maxGroups;
  }

  get groupsInUse(): number {
    return this.groupsMade - this.freeGroups.length;
  }

  /** The value of exactly this prefix. */
  get(network: number, length: number): number {
    return this.rules[length]?.get(network | 0) ?? noRoute;
  }

  /** Replaces the prefix's value if it has one. Past the table's capacity it changes nothing and returns false. */
  insert(network: number, length: number, value: number): boolean {
    const rules = this.rulesFor(network, length);
    if (!Number.isInteger(value) || value < 0) throw new RangeError(`${value} is not a whole number`);
    if (value > maxValue || (length > 24 && !this.ensureGroup(network >>> 8))) return false;
    this.size -= rules.size;
    this.size += rules.set(network | 0, value).size;
    this.overwrite(network, length, answer(value, length));
    return true;
  }

  /** Whether the prefix was there. */
  delete(network: number, length: number): boolean {
    if (!this.rulesFor(network, length).delete(network | 0)) return false;
    this.size--;
    this.overwrite(network, length, this.coveringAnswer(network, length));
    if (length > 24) this.releaseGroupIfUniform(network >>> 8);
    return true;
  }

  lookup(address: number): number {
    const entry = this.first[address >>> 8] as number;
    return valueIn(entry >= 0 ? entry : (this.second[(~entry << 8) | (address & 255)] as number));
  }

  /** Writes the value for each address, or `noRoute`, at the same index of `values`. */
  lookupBatch(addresses: Uint32Array, values: Int32Array): void {
    if (values.length < addresses.length) throw new RangeError("there is no room for all the answers");
    const { second } = this;
    for (let start = 0; start < addresses.length; start += gatherSize) {
      const part = addresses.length <= gatherSize ? addresses : addresses.subarray(start, start + gatherSize);
      const entries = this.gather(part);
      for (let at = 0, count = part.length; at < count; at++) {
        let entry = entries[at] as number;
        if (entry < 0) entry = second[(~entry << 8) | ((part[at] as number) & 255)] as number;
        values[start + at] = valueIn(entry);
      }
    }
  }

  /** The values of all prefixes that contain the address, the longest first. */
  matches(address: number): number[] {
    const values: number[] = [];
    for (let length = 32; length >= 0; length--) {
      const value = this.get(networkOf(address, length), length);
      if (value !== noRoute) values.push(value);
    }
    return values;
  }

  *entries(): Iterable<[network: number, length: number, value: number]> {
    for (const [length, rules] of this.rules.entries()) {
      for (const [network, value] of rules) yield [network >>> 0, length, value];
    }
  }

  private rulesFor(network: number, length: number): Map<number, number> {
    const rules = this.rules[length];
    if (rules !== undefined && networkOf(network, length) === network) return rules;
    throw new RangeError(`${network}/${length} is not an IPv4 prefix`);
  }

  private coveringAnswer(network: number, length: number): number {
    for (let shorter = length - 1; shorter >= 0; shorter--) {
      const value = this.get(networkOf(network, shorter), shorter);
      if (value !== noRoute) return answer(value, shorter);
    }
    return 0;
  }

  /** Gives `entry` to each address of the prefix that no longer prefix claims. */
  private overwrite(network: number, length: number, entry: number): void {
    const { first } = this;
    const start = network >>> 8;
    const end = start + (length < 24 ? 1 << (24 - length) : 1);
    for (let index = start; index < end; index++) {
      const old = first[index] as number;
      if (old < 0) this.overwriteInGroup(~old, network, length, entry);
      else if (lengthOf(old) <= length) first[index] = entry;
    }
  }

  private overwriteInGroup(group: number, network: number, length: number, entry: number): void {
    const { second } = this;
    const start = group * groupSize + (network & 255);
    const end = start + (length > 24 ? 1 << (32 - length) : groupSize);
    for (let index = start; index < end; index++) {
      if (lengthOf(second[index] as number) <= length) second[index] = entry;
    }
  }

  /** A new group inherits the answer that it replaces; without that, the rest of the /24 would lose its route. */
  private ensureGroup(index: number): boolean {
    const inherited = this.first[index] as number;
    if (inherited < 0) return true;
    const group = this.freeGroups.pop() ?? this.makeGroup();
    if (group === undefined) return false;
    this.second.fill(inherited, group * groupSize, (group + 1) * groupSize);
    this.first[index] = ~group;
    return true;
  }

  private makeGroup(): number | undefined {
    if (this.groupsMade === this.maxGroups) return undefined;
    if (this.groupsMade * groupSize === this.second.length) {
      const larger = new Int32Array(Math.min(this.maxGroups, Math.max(16, 2 * this.groupsMade)) * groupSize);
      larger.set(this.second);
      this.second = larger;
    }
    return this.groupsMade++;
  }

  /** Once no prefix longer than /24 is left in a group, its answers are all the same. */
  private releaseGroupIfUniform(index: number): void {
    const group = ~(this.first[index] as number);
    const start = group * groupSize;
    for (let at = start; at < start + groupSize; at++) if (lengthOf(this.second[at] as number) > 24) return;
    this.first[index] = this.second[start] as number;
    this.freeGroups.push(group);
  }
}
