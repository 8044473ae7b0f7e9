import type { Address, Prefix } from "../address.ts";
import { Dir248 } from "./dir-24-8.ts";
import { noRoute } from "./entry.ts";

/** Lets DIR-24-8, which holds numbers, hold any values. It takes IPv4 only. */
export class DirectTable<V> {
  private readonly slots: Dir248;
  private readonly values: (V | undefined)[] = [];
  private readonly vacant: number[] = [];

  constructor(maxGroups?: number) {
    this.slots = new Dir248(maxGroups);
  }

  get size(): number {
    return this.slots.size;
  }

  get(prefix: Prefix): V | undefined {
    return this.valueIn(this.slots.get(prefix.value as number, prefix.length));
  }

  /** False when there is no room. */
  insert(prefix: Prefix, value: V): boolean {
    let slot = this.slots.get(prefix.value as number, prefix.length);
    if (slot === noRoute) {
      slot = this.vacant.at(-1) ?? this.values.length;
      if (!this.slots.insert(prefix.value as number, prefix.length, slot)) return false;
      this.vacant.pop();
    }
    this.values[slot] = value;
    return true;
  }

  delete(prefix: Prefix): boolean {
    const slot = this.slots.get(prefix.value as number, prefix.length);
    if (slot === noRoute) return false;
    this.values[slot] = undefined;
    this.vacant.push(slot);
    return this.slots.delete(prefix.value as number, prefix.length);
  }

  lookup(address: Address): V | undefined {
    return this.valueIn(this.slots.lookup(address.value as number));
  }

  matches(address: Address): V[] {
    return this.slots.matches(address.value as number).map((slot) => this.values[slot] as V);
  }

  *entries(): Iterable<[Prefix, V]> {
    for (const [value, length, slot] of this.slots.entries()) {
      yield [{ family: 4, value, length }, this.values[slot] as V];
    }
  }

  private valueIn(slot: number): V | undefined {
    return slot === noRoute ? undefined : this.values[slot];
  }
}
