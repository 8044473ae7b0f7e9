// Longest-prefix match for both families: tries, and DIR-24-8 once there are many IPv4 prefixes.
import type { Address, Prefix } from "../address.ts";
import { DirectTable } from "./direct-table.ts";
import { PrefixTrie } from "./trie.ts";

/** DIR-24-8 reserves 2^24 entries, which only a table of this many IPv4 prefixes repays. */
const defaultDirectFrom = 1 << 15;

export interface PrefixTableOptions {
  /** The number of IPv4 prefixes at which they move to DIR-24-8. */
  readonly directFrom?: number;
  /** The capacity of that DIR-24-8 in second-level groups. */
  readonly maxGroups?: number;
}

/**
 * Longest-prefix match for both families, with one value for each prefix. A small table is a trie and costs a few
 * words for each prefix. A large one keeps IPv4 in DIR-24-8 for as long as that has room, so insertion never fails.
 */
export class PrefixTable<V> {
  private ipv4: PrefixTrie<V> | DirectTable<V> = new PrefixTrie(4);
  private readonly ipv6 = new PrefixTrie<V>(6);
  private directFrom: number;
  private readonly maxGroups: number | undefined;

  constructor({ directFrom = defaultDirectFrom, maxGroups }: PrefixTableOptions = {}) {
    this.directFrom = directFrom;
    this.maxGroups = maxGroups;
  }

  get size(): number {
    return this.ipv4.size + this.ipv6.size;
  }

  /** The value of exactly this prefix. */
  get(prefix: Prefix): V | undefined {
    return this.storeFor(prefix).get(prefix);
  }

  /** Replaces the prefix's value if it has one. */
  insert(prefix: Prefix, value: V): void {
    if (!this.storeFor(prefix).insert(prefix, value)) {
      this.moveIpv4To(new PrefixTrie(4));
      this.ipv4.insert(prefix, value);
    } else if (this.ipv4.size >= this.directFrom) {
      this.directFrom = Number.POSITIVE_INFINITY; // Once only, so that a table at the limit does not move to and fro.
      this.moveIpv4To(new DirectTable(this.maxGroups));
    }
  }

  /** Whether the prefix was there. */
  delete(prefix: Prefix): boolean {
    return this.storeFor(prefix).delete(prefix);
  }

  /** The value of the longest prefix that contains the address. */
  lookup(address: Address): V | undefined {
    return this.storeFor(address).lookup(address);
  }

  /** The values of all prefixes that contain the address, the longest first. */
  matches(address: Address): V[] {
    return this.storeFor(address).matches(address);
  }

  private storeFor({ family }: Address): PrefixTrie<V> | DirectTable<V> {
    return family === 4 ? this.ipv4 : this.ipv6;
  }

  /** Leaves the prefixes where they are unless all fit. */
  private moveIpv4To(store: PrefixTrie<V> | DirectTable<V>): void {
    for (const [prefix, value] of this.ipv4.entries()) if (!store.insert(prefix, value)) return;
    this.ipv4 = store;
  }
}
