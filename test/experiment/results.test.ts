// Results are pooled, tabulated and drawn.
import { parseHTML } from "linkedom/worker";
import { expect, test } from "vitest";
import { resultsAsSvg } from "../../src/experiment/plot.ts";
import { mergeResults } from "../../src/experiment/pool.ts";
import { resultsAsTable } from "../../src/experiment/tables.ts";

/** A trial for each of the `shares`, which it has at every point. */
function resultsOf(points, shares, more = {}) {
  return {
    study: { fingerprint: "f", seed: 1, nodes: 9, points, percentages: [], measures: ["m"], ...more },
    planned: shares.length,
    trials: shares.map((share, at) => ({ number: at + 1, picks: {}, shares: points.map(() => [share]) })),
  };
}

const merge = (...all) => mergeResults(all.map((each, at) => ({ path: `${at}.json`, text: JSON.stringify(each) })));
const along = (values, shares = [0.2, 0.3]) =>
  resultsOf(
    values.map((X) => ({ X })),
    shares,
  );
const figureOf = (results) => parseHTML(resultsAsSvg(results)).document.querySelector("svg");
const textsIn = (figure, selector = "") =>
  [...figure.querySelectorAll(`${selector} text`)].map((text) => text.textContent);
const ticks = '[aria-label="x-axis tick label"]';

test("files that disagree on a trial are not pooled", () => {
  expect(() => merge(along([1]), along([1], [0.2, 0.4]))).toThrow("0.json and 1.json disagree on trial 2");
});

test.each([
  [0, "does not fit"],
  [2, "two trials have one number"],
])("a first trial numbered %i is damage", (number, message) => {
  const results = along([1]);
  results.trials[0].number = number;
  expect(() => merge(results)).toThrow(message);
});

test("a file is pooled with its keys in any order, and without the digest of its surroundings", () => {
  const older = resultsOf([{ A: 1, B: 2 }], [0.5]);
  const newer = resultsOf([{ B: 2, A: 1 }], [0.5, 1], { surroundings: "s" });
  expect(merge(older, newer)).toEqual(newer);
  expect(() => merge(older, newer, resultsOf([{ A: 1, B: 2 }], [0.5], { surroundings: "t" }))).toThrow("another study");
});

test.each([
  [0, "0.0%"],
  [3 / 78_000, "0.0038%"],
  [0.004, "0.4%"],
  [1 - 3 / 78_000, "99.9962%"],
  [1, "100.0%"],
])("the table shows %f as %s", (share, text) => {
  expect(resultsAsTable(along([1], [share, share]))).toContain(` ${text} `);
});

test.each([
  [[1, 2, 3], ["1", "2", "3"], "X"],
  [[0, 10, 100], ["0", "20", "40", "60", "80", "100"], "X"],
  [[1, 10, 100, 1000], ["1", "10", "100", "1,000"], "X (log scale)"],
])("the axis of %j has the ticks %j", (values, expected, label) => {
  const figure = figureOf(along(values));
  expect([textsIn(figure, ticks), textsIn(figure, '[aria-label="x-axis label"]')]).toEqual([expected, [label]]);
});

test("one trial is drawn without bars", () => {
  const hasBars = (shares) => figureOf(along([1, 2], shares)).querySelector('[aria-label="rule"]') !== null;
  expect([hasBars([0.2]), hasBars([0.2, 0.3])]).toEqual([false, true]);
});

test("long names get room, and a name that two parameters take says whose it is", () => {
  const names = [..."abcde"].map((letter) => letter.repeat(30));
  expect(figureOf(along(names)).querySelector(`${ticks} text`).getAttribute("transform")).toContain("rotate(-90)");
  const points = [1, 2].flatMap((X) => ["on", "o".repeat(90)].flatMap((A) => ["on", "off"].map((B) => ({ X, A, B }))));
  const figure = figureOf(resultsOf(points, [0.2, 0.3]));
  expect(textsIn(figure)).toContain("A = on, off");
  expect(Number(figure.getAttribute("width"))).toBeGreaterThan(7 * 100);
});
