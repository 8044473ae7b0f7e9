// The mean of a share over trials, and how far it can be trusted.

export interface Estimate {
  readonly mean: number;
  /** The ends of the 95% confidence interval. */
  readonly low: number;
  readonly high: number;
}

/** Student's interval, cut to the range of a share. One trial says nothing of the spread, and so leaves all of it. */
export function estimate(shares: readonly number[]): Estimate {
  const { length } = shares;
  // Summed from the first share, so that trials which agree give that very share and no spread.
  const [first = 0] = shares;
  const mean = first + shares.reduce((sum, share) => sum + (share - first), 0) / length;
  if (length < 2) return { mean, low: 0, high: 1 };
  const variance = shares.reduce((sum, share) => sum + (share - mean) ** 2, 0) / (length - 1);
  const margin = studentQuantile(length - 1) * Math.sqrt(variance / length);
  return { mean, low: Math.max(0, mean - margin), high: Math.min(1, mean + margin) };
}

/** The distance from 0 within which 95% of Student's distribution lies. */
export function studentQuantile(freedom: number): number {
  let [low, high] = [0, Math.PI / 2];
  for (let round = 0; round < 50; round++) {
    const middle = (low + high) / 2;
    if (centralMass(middle, freedom) < 0.95) low = middle;
    else high = middle;
  }
  return Math.sqrt(freedom) * Math.tan(low);
}

/** The mass within `sqrt(freedom) * tan(angle)` of 0: Abramowitz and Stegun, 26.7.3 and 26.7.4. */
function centralMass(angle: number, freedom: number): number {
  const isOdd = freedom % 2 === 1;
  const cosine = Math.cos(angle);
  let sum = 0;
  for (let power = Number(isOdd), term = isOdd ? cosine : 1; power <= freedom - 2; power += 2) {
    sum += term;
    term *= (cosine * cosine * (power + 1)) / (power + 2);
  }
  return isOdd ? (2 / Math.PI) * (angle + Math.sin(angle) * sum) : Math.sin(angle) * sum;
}
