import { expect, test } from "vitest";
import { estimate, studentQuantile } from "../../src/experiment/statistics.ts";
import { Random } from "../../src/source/random.ts";

test.each([
  [1, 12.706],
  [2, 4.303],
  [3, 3.182],
  [10, 2.228],
  [29, 2.045],
  [1000, 1.962],
])("with %i degrees of freedom the quantile is that of the printed tables", (freedom, quantile) => {
  expect(studentQuantile(freedom)).toBeCloseTo(quantile, 3);
});

test("the interval holds the true mean in 95% of studies", () => {
  const random = new Random(1);
  const studies = Array.from({ length: 2000 }, () =>
    estimate(Array.from({ length: 12 }, () => random.between(0, 1000) / 1000)),
  );
  expect(studies.filter(({ low, high }) => low <= 0.5 && high >= 0.5).length / 2000).toBeCloseTo(0.95, 1.5);
});

test("an interval stays between 0 and 1, and one trial narrows nothing", () => {
  expect(estimate([0, 0, 0.9])).toMatchObject({ low: 0, high: 1 });
  expect(estimate([0.3])).toEqual({ mean: 0.3, low: 0, high: 1 });
  expect(estimate([0.1, 0.1, 0.1])).toEqual({ mean: 0.1, low: 0.1, high: 0.1 });
});
