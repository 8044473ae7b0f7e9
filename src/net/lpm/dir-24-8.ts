// DIR-24-8 (Gupta, Lin, McKeown: Routing Lookups in Hardware at Memory Access Speeds). The first 24 bits of an address
// index one array, whose entry is the answer or names a group of 256 answers for the last 8 bits.
// coq/Routing/Dir248.v models this file.
import { networkOf } from "../address.ts";
import { batchLookupIn, batchSize } from "./batch.ts";
import { answer, lengthOf, maxValue, noRoute, placeInGroup, valueIn } from "./entry.ts";

const groupSize = 256;

/** Maps IPv4 prefixes to whole numbers up to 2^25 - 2; -1 is "no route". Addresses are unsigned 32-bit numbers. */
export class Dir248 {
  size = 0;
  private readonly first = new Int32Array(1 << 24);
  private readonly batch = batchLookupIn(this.first);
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
    return valueIn(entry >= 0 ? entry : (this.second[placeInGroup(entry, address)] as number));
  }

  /** Writes the value for each address from `start` up to `end`, or -1, to the front of `values`. */
  lookupBatch(addresses: Uint32Array, values: Int32Array, start = 0, end = addresses.length): void {
    if (start >>> 0 !== start || end >>> 0 !== end || start > end || end > addresses.length)
      throw new RangeError(`there are no addresses from ${start} up to ${end}`);
    if (values.length < end - start) throw new RangeError("there is no room for all the answers");
    for (let from = start; from < end; from += batchSize) {
      const answers = from === start ? values : values.subarray(from - start);
      this.batch(this.second, addresses, from, Math.min(batchSize, end - from), answers);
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
