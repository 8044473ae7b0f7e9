/** A sum of multiples of unknown integers. The key 0 stands for the number 1. */
export type Linear = ReadonlyMap<number, bigint>;

export function constant(value: bigint): Linear {
  return new Map(value === 0n ? [] : [[0, value]]);
}

export function combine(a: bigint, left: Linear, b: bigint, right: Linear): Linear {
  const sum = new Map<number, bigint>();
  for (const key of new Set([...left.keys(), ...right.keys()])) {
    const factor = a * (left.get(key) ?? 0n) + b * (right.get(key) ?? 0n);
    if (factor !== 0n) sum.set(key, factor);
  }
  return sum;
}

export function constantOf(sum: Linear): bigint | undefined {
  return sum.size === (sum.has(0) ? 1 : 0) ? (sum.get(0) ?? 0n) : undefined;
}

/** A fact is a sum that is at most 0. */
export function atMost(left: Linear, right: Linear): Linear {
  return combine(1n, left, -1n, right);
}

export function below(left: Linear, right: Linear): Linear {
  return combine(1n, atMost(left, right), 1n, constant(1n));
}

/** Elimination can square the number of facts at each step. Beyond this it gives up, which errs on the safe side. */
const mostFacts = 2000;

/** Whether the facts force `left <= right`, by Fourier and Motzkin's elimination. A "no" may be too cautious. */
export function forces(facts: readonly Linear[], left: Linear, right: Linear): boolean {
  const denial = below(right, left);
  const evident = constantOf(denial);
  if (evident !== undefined) return evident > 0n;
  let rest = [denial, ...facts];
  // Only the unknowns that are connected to the question are eliminated; the set grows as it is walked.
  const unknowns = new Set(denial.keys());
  for (const key of unknowns) {
    if (key === 0) continue;
    const upper = rest.filter((fact) => (fact.get(key) ?? 0n) > 0n);
    const lower = rest.filter((fact) => (fact.get(key) ?? 0n) < 0n);
    if (upper.length * lower.length > mostFacts) return false;
    const derived = upper.flatMap((a) =>
      lower.map((b) => combine(-(b.get(key) as bigint), a, a.get(key) as bigint, b)),
    );
    if (derived.some((fact) => (constantOf(fact) ?? 0n) > 0n)) return true;
    for (const fact of derived) for (const other of fact.keys()) unknowns.add(other);
    rest = [...rest.filter((fact) => !fact.has(key)), ...derived];
  }
  return false;
}
