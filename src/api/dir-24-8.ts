import { Dir248 } from "../net/lpm/dir-24-8.ts";

/** Longest-prefix match for IPv4. Addresses are unsigned 32-bit numbers, and -1 is "no route". */
export interface ForwardingTable {
  readonly size: number;
  /** Adds the prefix, or replaces its value. Past the table's capacity it changes nothing, and returns false. */
  insert(network: number, length: number, value: number): boolean;
  /** Whether the prefix was there. */
  delete(network: number, length: number): boolean;
  lookup(address: number): number;
  /** Writes the value for each address from `start` up to `end`, by default all, to the front of `values`. */
  lookupBatch(addresses: Uint32Array, values: Int32Array, start?: number, end?: number): void;
}

/** An empty DIR-24-8 table. Each /24 that holds a longer prefix takes one of its groups. */
export function createDir248({ maxGroups }: { readonly maxGroups?: number } = {}): ForwardingTable {
  return new Dir248(maxGroups);
}
