import { type Address, addressOf, type Family, type Prefix, prefixOf } from "../address.ts";

/** An address as 32-bit words, the most significant first: a walk would otherwise make a bigint at each step. */
type Key = readonly number[];

/** A node without an entry has two children. */
interface Node<V> {
  /** Only the first `length` bits count. */
  readonly key: Key;
  readonly length: number;
  hasEntry: boolean;
  value: V | undefined;
  zero: Node<V> | undefined;
  one: Node<V> | undefined;
}

/** A path-compressed binary trie for one family: fewer than two nodes for each prefix, and none when it is empty. */
export class PrefixTrie<V> {
  size = 0;
  private root: Node<V> | undefined = undefined;
  private readonly family: Family;

  constructor(family: Family) {
    this.family = family;
  }

  get(prefix: Prefix): V | undefined {
    const node = this.longest(keyOf(prefix), prefix.length);
    return node?.length === prefix.length ? node.value : undefined;
  }

  /** Always has room. */
  insert(prefix: Prefix, value: V): true {
    this.root = this.inserted(this.root, keyOf(prefix), prefix.length, value);
    return true;
  }

  delete(prefix: Prefix): boolean {
    const before = this.size;
    this.root = this.without(this.root, keyOf(prefix), prefix.length);
    return this.size < before;
  }

  lookup(address: Address): V | undefined {
    return this.longest(keyOf(address), 128)?.value;
  }

  matches(address: Address): V[] {
    const values: V[] = [];
    this.longest(keyOf(address), 128, values);
    return values.reverse();
  }

  *entries(): Iterable<[Prefix, V]> {
    const pending = [this.root];
    while (pending.length > 0) {
      const node = pending.pop();
      if (node === undefined) continue;
      pending.push(node.one, node.zero);
      if (!node.hasEntry) continue;
      const value = node.key.reduce((high, word) => (high << 32n) | BigInt(word >>> 0), 0n);
      yield [prefixOf(addressOf(this.family, value), node.length), node.value as V];
    }
  }

  /** The longest entry of at most `limit` bits that matches. `passed` collects the values of all that do. */
  private longest(key: Key, limit: number, passed?: V[]): Node<V> | undefined {
    let found: Node<V> | undefined;
    for (let node = this.root; node !== undefined && node.length <= limit; ) {
      if (node.hasEntry) {
        // Nodes without an entry need no comparison: a mismatch there shows again in every entry below.
        if (sharedBits(node.key, key) < node.length) break;
        found = node;
        passed?.push(node.value as V);
      }
      node = bitAt(key, node.length) ? node.one : node.zero;
    }
    return found;
  }

  private inserted(node: Node<V> | undefined, key: Key, length: number, value: V): Node<V> {
    const shared = node === undefined ? length : Math.min(length, node.length, sharedBits(node.key, key));
    const top = node?.length === shared ? node : nodeAbove(node, key, shared);
    if (shared === length) {
      if (!top.hasEntry) this.size++;
      top.hasEntry = true;
      top.value = value;
    } else if (bitAt(key, shared)) top.one = this.inserted(top.one, key, length, value);
    else top.zero = this.inserted(top.zero, key, length, value);
    return top;
  }

  private without(node: Node<V> | undefined, key: Key, length: number): Node<V> | undefined {
    if (node === undefined || node.length > length || sharedBits(node.key, key) < node.length) return node;
    if (node.length === length) {
      if (node.hasEntry) this.size--;
      node.hasEntry = false;
      node.value = undefined;
    } else if (bitAt(key, node.length)) node.one = this.without(node.one, key, length);
    else node.zero = this.without(node.zero, key, length);
    return node.hasEntry || (node.zero && node.one) ? node : (node.zero ?? node.one);
  }
}

function nodeAbove<V>(child: Node<V> | undefined, key: Key, length: number): Node<V> {
  const right = child !== undefined && bitAt(child.key, length);
  const [zero, one] = right ? [undefined, child] : [child, undefined];
  return { key, length, hasEntry: false, value: undefined, zero, one };
}

function keyOf({ family, value }: Address): Key {
  if (family === 4) return [value | 0];
  const word = (shift: bigint): number => Number(BigInt.asIntN(32, value >> shift)) | 0;
  return [word(96n), word(64n), word(32n), word(0n)];
}

function bitAt(key: Key, position: number): boolean {
  return position < 32 * key.length && (key[position >>> 5] as number) << (position & 31) < 0;
}

function sharedBits(a: Key, b: Key): number {
  for (let word = 0; word < a.length; word++) {
    const difference = (a[word] as number) ^ (b[word] as number);
    if (difference !== 0) return 32 * word + Math.clz32(difference);
  }
  return 32 * a.length;
}
