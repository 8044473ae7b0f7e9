// The input that the routing benchmarks share. It is read here without the product's own parser.
import { readFileSync } from "node:fs";
import { gunzipSync } from "node:zlib";
import ipaddr from "ipaddr.js";

/** A seeded source of unsigned 32-bit numbers (xorshift). */
export function randomWords(seed) {
  let state = seed;
  return () => {
    state ^= state << 13;
    state ^= state >>> 17;
    state ^= state << 5;
    return state >>> 0;
  };
}

/** The prefixes of a file with one on each line, gzipped or not, shuffled. Each is `{ text, bytes, length }`. */
export function shuffledPrefixes(path, random) {
  if (path === undefined) {
    console.error(`usage: node ${process.argv[1]} PREFIXES\nPREFIXES has one prefix on each line, and may be gzipped.`);
    process.exit(2);
  }
  const content = readFileSync(path);
  const texts = [...new Set((content[0] === 0x1f ? gunzipSync(content) : content).toString().match(/\S+/g))];
  for (let last = texts.length - 1; last > 0; last--) {
    const other = random() % (last + 1);
    [texts[last], texts[other]] = [texts[other], texts[last]];
  }
  return texts.map((text) => {
    const [address, length] = ipaddr.parseCIDR(text);
    return { text, bytes: address.toByteArray(), length };
  });
}
