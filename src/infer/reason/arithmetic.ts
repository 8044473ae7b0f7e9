// Refutes sets of integer constraints, by Fourier-Motzkin elimination with rounding. It may miss a contradiction.
import { keyOf, type Reasons, type Sym } from "./symbols.ts";

/** The coefficient of each product of atoms. The empty product is the constant. */
export type Sum = ReadonlyMap<string, bigint>;

export interface Constraint {
  readonly sum: Sum;
  readonly is: "zero" | "nonzero" | "natural";
  readonly reasons: Reasons;
  /** It is known only if this is not negative. */
  readonly provided?: Sum;
}

const mostConstraints = 150;
const mostDisequations = 4;
const times = "\n";

export function combined(a: bigint, left: Sum, b: bigint, right: Sum): Sum {
  const sum = new Map<string, bigint>();
  for (const [atom, factor] of left) sum.set(atom, a * factor);
  for (const [atom, factor] of right) sum.set(atom, (sum.get(atom) ?? 0n) + b * factor);
  for (const [atom, factor] of sum) if (factor === 0n) sum.delete(atom);
  return sum;
}

const one: Sum = new Map([["", 1n]]);

function product(left: Sum, right: Sum): Sum {
  let sum: Sum = new Map();
  for (const [a, m] of left) {
    for (const [b, n] of right) {
      const atoms = [...a.split(times), ...b.split(times)].filter((atom) => atom !== "");
      sum = combined(1n, sum, m * n, new Map([[atoms.sort().join(times), 1n]]));
    }
  }
  return sum;
}

/** What is known of the atoms, such as that a size is not negative, is added to `known`. */
export function sumOf(sym: Sym, known: Constraint[]): Sum {
  if (sym.kind === "value") return combined(BigInt(sym.value), one, 0n, one);
  const natural = (sum: Sum): number => known.push({ sum, is: "natural", reasons: 0n });
  const atom: Sum = new Map([[keyOf(sym), 1n]]);
  if (sym.kind !== "call") return atom;
  if (sym.name === "f_size" || sym.name === "f_masklen") natural(atom);
  if (!["+", "-", "*", "/", "%"].includes(sym.name)) return atom;
  const [left, right] = sym.args.map((arg) => sumOf(arg, known)) as [Sum, Sum];
  if (sym.name === "+" || sym.name === "-") return combined(1n, left, sym.name === "+" ? 1n : -1n, right);
  if (sym.name === "*") return product(left, right);
  const divisor = right.size === 1 ? (right.get("") ?? 0n) : 0n;
  if (divisor <= 0n) return atom;
  const quotient: Sum = new Map([[keyOf({ ...sym, name: "/" }), 1n]]);
  const remainder = combined(1n, left, -divisor, quotient);
  natural(combined(divisor - 1n, one, 1n, remainder));
  natural(combined(divisor - 1n, one, -1n, remainder));
  known.push({ sum: remainder, is: "natural", reasons: 0n, provided: left });
  return sym.name === "/" ? quotient : remainder;
}

function gcd(a: bigint, b: bigint): bigint {
  return b === 0n ? (a < 0n ? -a : a) : gcd(b, a % b);
}

/** In lowest terms, or its truth if it has no atom. */
function reduced({ sum, is, reasons }: Constraint): Constraint | boolean {
  const constant = sum.get("") ?? 0n;
  let divisor = 0n;
  for (const [atom, factor] of sum) if (atom !== "") divisor = gcd(divisor, factor);
  if (divisor === 0n) return is === "natural" ? constant >= 0n : (constant === 0n) === (is === "zero");
  if (divisor === 1n) return { sum, is, reasons };
  const excess = ((constant % divisor) + divisor) % divisor;
  if (excess !== 0n && is !== "natural") return is === "nonzero";
  const rounded = combined(1n, sum, -excess, one);
  return { sum: new Map([...rounded].map(([atom, factor]) => [atom, factor / divisor])), is, reasons };
}

/** Told of the work as it is done. */
type Spend = (steps: number) => void;

function eliminate(spend: Spend, constraints: readonly Constraint[]): Reasons | undefined {
  spend(constraints.length);
  // Of the bounds on one sum, only the tightest matters.
  const tightest = new Map<string, Constraint>();
  for (const each of constraints) {
    const simple = reduced(each);
    if (simple === false) return each.reasons;
    if (simple === true) continue;
    const terms = [...simple.sum].filter(([atom]) => atom !== "" || simple.is !== "natural");
    const key = `${simple.is} ${terms
      .map(([atom, factor]) => `${factor} ${atom}`)
      .sort()
      .join()}`;
    const rival = tightest.get(key);
    if (rival === undefined || (simple.sum.get("") ?? 0n) < (rival.sum.get("") ?? 0n)) tightest.set(key, simple);
  }
  const live = [...tightest.values()];
  if (live.length === 0 || live.length > mostConstraints) return undefined;
  const factorOf = ({ sum }: Constraint, atom: string): bigint => sum.get(atom) ?? 0n;
  const cancel = (target: Constraint, by: Constraint, atom: string): Constraint => {
    const [m, n] = [factorOf(target, atom), factorOf(by, atom)];
    if (m === 0n) return target;
    const sum = n > 0n ? combined(n, target.sum, -m, by.sum) : combined(-n, target.sum, m, by.sum);
    return { sum, is: target.is, reasons: target.reasons | by.reasons };
  };
  const equation = live.find(({ is }) => is === "zero");
  if (equation) {
    const atoms = [...equation.sum].filter(([atom]) => atom !== "");
    const [atom] = atoms.find(([, factor]) => factor === 1n || factor === -1n) ?? (atoms[0] as [string, bigint]);
    return eliminate(
      spend,
      live.filter((each) => each !== equation).map((each) => cancel(each, equation, atom)),
    );
  }
  const bounds = live.filter(({ is }) => is === "natural");
  const disequations = live.filter(({ is }) => is === "nonzero").slice(0, mostDisequations);
  const [disequation, ...others] = disequations;
  if (disequation) {
    const side = (sign: bigint): Reasons | undefined => {
      const sum = combined(sign, disequation.sum, -1n, one);
      return eliminate(spend, [...bounds, ...others, { ...disequation, sum, is: "natural" }]);
    };
    const direct = eliminate(spend, bounds);
    const above = direct ?? side(1n);
    const beneath = direct ?? (above === undefined ? undefined : side(-1n));
    return above === undefined || beneath === undefined ? undefined : above | beneath;
  }
  const sides = [...new Set(bounds.flatMap(({ sum }) => [...sum.keys()]))]
    .filter((atom) => atom !== "")
    .map((atom) => ({
      atom,
      lower: bounds.filter((each) => factorOf(each, atom) > 0n),
      upper: bounds.filter((each) => factorOf(each, atom) < 0n),
    }));
  const { atom, lower, upper } = sides.reduce((best, each) =>
    each.lower.length * each.upper.length < best.lower.length * best.upper.length ? each : best,
  );
  const joined = lower.flatMap((low) => upper.map((high) => cancel(high, low, atom)));
  return eliminate(spend, [...bounds.filter((each) => factorOf(each, atom) === 0n), ...joined]);
}

/** The hypotheses of a contradiction between `added` and those of `known` that bear on it. */
export function refute(added: readonly Constraint[], known: readonly Constraint[], spend: Spend): Reasons | undefined {
  const related = new Set(added);
  const atoms = new Set<string>();
  for (const { sum } of related) {
    for (const atom of sum.keys()) {
      if (atom === "" || atoms.has(atom)) continue;
      atoms.add(atom);
      for (const other of known) if (other.sum.has(atom)) related.add(other);
    }
  }
  const certain = [...related].filter(({ provided }) => provided === undefined);
  // Each mention of a quotient brings the same condition again.
  const uncertain = new Map(
    [...related].filter(({ provided }) => provided).map((each) => [[...each.sum].join(), each]),
  );
  const conditional = [...uncertain.values()].flatMap(({ provided, ...rest }) => {
    const reasons =
      provided &&
      eliminate(spend, [...certain, { sum: combined(-1n, provided, -1n, one), is: "natural", reasons: 0n }]);
    return reasons === undefined ? [] : { ...rest, reasons };
  });
  return eliminate(spend, [...certain, ...conditional]);
}
