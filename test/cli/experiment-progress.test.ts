import { afterEach, expect, test, vi } from "vitest";
import { progressOf } from "../../src/cli/experiment-progress.ts";

afterEach(() => vi.unstubAllGlobals());

/** What is written when 10 of 100 trials were kept, and one more is played every 10 s. */
function written(stream, played) {
  const lines = [];
  let now = 0;
  vi.stubGlobal("performance", { now: () => now });
  vi.stubGlobal("process", { ...process, env: {}, stderr: { ...stream, write: (text) => lines.push(text) } });
  const show = progressOf(10, 100);
  for (let count = 0; count <= played; count++, now += 10_000) show(count);
  vi.unstubAllGlobals();
  return lines;
}

test("a log gets a plain line each minute", () => {
  expect(written({}, 13)).toEqual(["16 of 100 trials, 14 min left\n", "22 of 100 trials, 13 min left\n"]);
});

test.each([
  [80, "[############------------] 50 of 100 trials, 8 min left"],
  [36, "[##--] 50 of 100 trials, 8 min left"],
  [30, "50 of 100 trials, 8 min left"],
])("a terminal of %i columns shows all the words", (columns, line) => {
  expect(written({ isTTY: true, columns }, 40).at(-1)).toBe(`\r\x1b[K${line}`);
});
