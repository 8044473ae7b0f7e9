import { gzipSync } from "node:zlib";
import fc from "fast-check";
import { expect, test } from "vitest";
import { readLines } from "../../src/source/lines.ts";
import { sourceFromText } from "../../src/source/read.ts";

/** The lines that are not blank, with their numbers. */
async function numbered(pieces, found = []) {
  const input = (async function* () {
    yield* pieces;
  })();
  for await (const { first, lines } of readLines("t", input, { maxLineMiB: 1 })) {
    found.push(...lines.flatMap((line, at) => (line === "" ? [] : [[first + at, line]])));
  }
  return found;
}

test("a text in pieces has the lines that it has when it is read whole", async () => {
  const texts = fc.array(fc.constantFrom("\r", "\r", "\n", "a", "é", "😀")).map((parts) => `x${parts.join("")}`);
  const encodings = fc.constantFrom(Buffer.from, gzipSync, (text) => Buffer.from(`\uFEFF${text}`, "utf16le"));
  const property = fc.asyncProperty(texts, encodings, fc.integer({ min: 1, max: 5 }), async (text, encode, size) => {
    const bytes = encode(text);
    const pieces = Array.from({ length: bytes.length }, (_, at) => bytes.subarray(at * size, (at + 1) * size));
    const whole = sourceFromText("t", text).text.split("\n");
    expect(await numbered(pieces)).toEqual(whole.flatMap((line, at) => (line === "" ? [] : [[at + 1, line]])));
  });
  await fc.assert(property, { seed: 1, numRuns: 200 });
});

test.each([
  ["plain", Buffer.from],
  ["gzipped", gzipSync],
])("a %s line without end is refused at the limit, after the lines before it", async (_, encode) => {
  function* endless() {
    yield encode("one\ntwo");
    for (const piece = encode("x".repeat(1 << 16)); ; ) yield piece;
  }
  const found = [];
  await expect(numbered(endless(), found)).rejects.toThrow("t:2:1: error: this line is longer than the limit of 1 MiB");
  expect(found).toEqual([[1, "one"]]);
});
