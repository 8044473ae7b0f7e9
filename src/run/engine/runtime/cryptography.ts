import {
  createHmac,
  createPrivateKey,
  createPublicKey,
  hash,
  type KeyObject,
  sign,
  timingSafeEqual,
  verify,
} from "node:crypto";
import { encodeMessage } from "../../../core/builtins/cryptography.ts";
import type { CheckKind } from "../../../core/formula.ts";
import { type Type, typeKey } from "../../../core/type.ts";
import type { Value } from "../../../core/value.ts";

export type Half = "public" | "private";

/** The mathematics, on text. */
export interface Scheme {
  /** None where the scheme does not know the node's key. */
  keyOf(node: string, half: Half): string | undefined;
  /** None unless the key is a private one. */
  publicHalf(key: string): string | undefined;
  sign(text: string, privateKey: string): string;
  verify(text: string, signature: string, publicKey: string): boolean;
  mac(text: string, key: string): string;
  /** Whether a signature made here may be taken as good without checking it. */
  readonly trustsItself: boolean;
}

function digest(key: string, text: string): string {
  return hash("sha256", `${key.length}:${key}${text}`, "base64url").slice(0, 22);
}

/** A seal is a name for the key and the text, the same in every process. Nothing is secret. */
export const symbolicScheme: Scheme = {
  keyOf: (node, half) => `${half}:${node}`,
  publicHalf: (key) => (key.startsWith("private:") ? `public:${key.slice(8)}` : undefined),
  sign: (text, key) => `sig:${digest(key, text)}`,
  verify: (text, signature, key) =>
    key.startsWith("public:") && signature === `sig:${digest(`private:${key.slice(7)}`, text)}`,
  mac: (text, key) => `mac:${digest(key, text)}`,
  trustsItself: true,
};

/** What stands before the 32 bytes of an Ed25519 key in its DER form (RFC 8410). */
const derPrefix = { public: "302a300506032b6570032100", private: "302e020100300506032b657004220420" };

/** Refuses other spellings of the same bytes, so that a changed signature is never a good one. */
function bytesOf(text: string, label: string, length: number): Buffer | undefined {
  const bytes = Buffer.from(text.slice(label.length + 1), "base64url");
  return bytes.length === length && text === `${label}:${bytes.toString("base64url")}` ? bytes : undefined;
}

function importKey(key: string, half: Half): KeyObject | undefined {
  const bytes = bytesOf(key, half, 32);
  if (bytes === undefined) return undefined;
  const der = Buffer.concat([Buffer.from(derPrefix[half], "hex"), bytes]);
  if (half === "public") return createPublicKey({ key: der, format: "der", type: "spki" });
  return createPrivateKey({ key: der, format: "der", type: "pkcs8" });
}

function cached<T, Key = string>(compute: (key: Key) => T): (key: Key) => T {
  const known = new Map<Key, T>();
  return (key) => {
    let result = known.get(key);
    if (result === undefined) {
      // Whoever sends a node keys must not be able to fill its memory.
      if (known.size >= 1 << 17) known.clear();
      result = compute(key);
      known.set(key, result);
    }
    return result;
  };
}

/** Ed25519 and HMAC-SHA256. `knownKey` gives a node's private key, or else its public key, or neither. */
export function realScheme(knownKey: (node: string) => string | undefined): Scheme {
  const privateKey = cached((key) => importKey(key, "private"));
  const publicKey = cached((key) => importKey(key, "public"));
  const publicHalf = cached((key) => {
    const imported = privateKey(key);
    return imported && `public:${createPublicKey(imported).export({ format: "jwk" }).x}`;
  });
  const keyOf = cached(knownKey);
  return {
    keyOf(node, half) {
      const key = keyOf(node);
      if (key === undefined || key.startsWith(half)) return key;
      return half === "public" ? publicHalf(key) : undefined;
    },
    publicHalf,
    sign: (text, key) => `sig:${sign(null, Buffer.from(text), privateKey(key) as KeyObject).toString("base64url")}`,
    verify(text, signature, key) {
      const [bytes, imported] = [bytesOf(signature, "sig", 64), publicKey(key)];
      return bytes !== undefined && imported !== undefined && verify(null, Buffer.from(text), imported, bytes);
    },
    mac: (text, key) => `mac:${createHmac("sha256", key).update(text).digest("base64url")}`,
    trustsItself: false,
  };
}

/** A simulation's keys follow from its seed, so that it gives the same bytes each time. They protect nothing. */
export function seededScheme(seed: number): Scheme {
  return realScheme((node) => `private:${hash("sha256", `${seed}:${node}`, "base64url")}`);
}

/** Takes the same time wherever the two differ. */
function sameText(a: string, b: string): boolean {
  const [left, right] = [Buffer.from(a), Buffer.from(b)];
  return left.length === right.length && timingSafeEqual(left, right);
}

/** What a signature or a MAC is of. */
export interface Sealed {
  readonly kind: CheckKind;
  readonly type: Type;
  readonly message: Value;
  /** The key that checks it. */
  readonly key: string;
  /** Whether it is known to pass that check. */
  good: boolean;
}

/** Seals and checks values. A seal passes through many nodes, so the outcome of its check is kept. */
export class Cryptography {
  private readonly scheme: Scheme;
  private readonly seals = new Map<string, Sealed>();
  private readonly owners = new Map<string, { readonly node: string; readonly half: Half }>();
  private readonly keys: Readonly<Record<Half, (node: string) => string | undefined>>;
  private readonly keyOfType = cached(typeKey);
  private readonly publicHalf: (key: string) => string | undefined;

  constructor(scheme: Scheme) {
    this.scheme = scheme;
    const keysOf = (half: Half): ((node: string) => string | undefined) =>
      cached((node) => {
        const key = scheme.keyOf(node, half);
        if (key !== undefined) this.owners.set(key, { node, half });
        return key;
      });
    this.keys = { public: keysOf("public"), private: keysOf("private") };
    this.publicHalf = cached((key) => {
      const owner = this.owners.get(key);
      return owner?.half === "private" ? this.keyOf(owner.node, "public") : scheme.publicHalf(key);
    });
  }

  keyOf(node: string, half: Half): string | undefined {
    return this.keys[half](node);
  }

  ownerOf(key: string): { readonly node: string; readonly half: Half } | undefined {
    return this.owners.get(key);
  }

  get size(): number {
    return this.seals.size;
  }

  /** Afterwards each seal is checked anew, and `contentOf` knows none. */
  forget(): void {
    this.seals.clear();
  }

  contentOf(seal: string): Sealed | undefined {
    return this.seals.get(seal);
  }

  seal(kind: CheckKind, type: Type, message: Value, key: string): string | undefined {
    const { scheme } = this;
    const checker = kind === "verify" ? this.publicHalf(key) : key;
    if (checker === undefined) return undefined;
    const text = encodeMessage(type, message, this.keyOfType(type));
    const seal = kind === "verify" ? scheme.sign(text, key) : scheme.mac(text, key);
    if (!this.seals.has(seal)) this.seals.set(seal, { kind, type, message, key: checker, good: scheme.trustsItself });
    return seal;
  }

  check(kind: CheckKind, type: Type, message: Value, seal: string, key: string): boolean {
    const known = this.seals.get(seal);
    const same = known?.good && known.kind === kind && known.message === message && known.key === key;
    if (same && this.keyOfType(known.type) === this.keyOfType(type)) return true;
    const text = encodeMessage(type, message, this.keyOfType(type));
    const good = kind === "verify" ? this.scheme.verify(text, seal, key) : sameText(this.scheme.mac(text, key), seal);
    if (good) this.seals.set(seal, { kind, type, message, key, good });
    return good;
  }
}
