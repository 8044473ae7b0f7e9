// The packet mark: what a target writes to it, and what a test of it gives after the writes so far.
import { merged, type Region, regionsTouch, within } from "./box.ts";
import type { Doubt, Packets } from "./doubt.ts";
import { chainsOnTheWay, hooks } from "./hooks.ts";
import type { Bits, Condition, MarkChange, Rule, Ruleset } from "./ruleset.ts";
import { parseBits } from "./values.ts";
import { parsedWord, type Word } from "./words.ts";

export const allBits = 0xffffffff;

/** Every option of MARK is a case of `--set-xmark`. */
const markOptions: ReadonlyMap<string, (given: Bits) => Bits> = new Map<string, (given: Bits) => Bits>([
  ["--set-xmark", (given) => given],
  ["--set-mark", ({ value, mask }) => ({ value, mask: value | mask })],
  ["--or-mark", ({ value }) => ({ value, mask: value })],
  ["--and-mark", ({ value }) => ({ value: 0, mask: ~value })],
  ["--xor-mark", ({ value }) => ({ value, mask: 0 })],
]);

/** What a target does to the mark, given its options, each with its first value. */
export function markChangeOf(target: string, options: ReadonlyMap<string, Word | undefined>): MarkChange | undefined {
  if (target === "MARK") {
    for (const [name, normalise] of markOptions) {
      const word = options.get(name);
      if (word !== undefined) return { kind: "known", ...normalise(parsedWord(word, parseBits)) };
    }
  }
  if (target === "CONNMARK" && options.has("--restore-mark")) {
    const maskOf = (name: string) => {
      const word = options.get(name) ?? options.get("--mask");
      return word === undefined ? allBits : parsedWord(word, parseBits).value;
    };
    return { kind: "unknown", mask: maskOf("--nfmask") | maskOf("--ctmask") };
  }
  const writes = ["MARK", "HMARK", "IPMARK", "NFQUEUE", "TPROXY"].includes(target) || options.has("--map-mark");
  return writes ? { kind: "unknown", mask: allBits } : undefined;
}

function bitsWritten({ target: { mark } }: Rule): number {
  return mark === undefined ? 0 : mark.mask | (mark.kind === "known" ? mark.value : 0);
}

/**
 * The bits that FORWARD writes and no earlier table does, which are taken to start at 0. A bit that FORWARD only tests
 * must come from elsewhere.
 */
export function ownBits({ tables }: Ruleset, isRuledOut: (condition: Condition) => boolean): number {
  const writtenFrom = (name: string, chain: string): number =>
    chainsOnTheWay(tables.get(name), [chain])
      .flatMap(({ rules }) => rules)
      .reduce(
        (bits, rule) => (rule.target.mark && !rule.conditions.some(isRuledOut) ? bits | bitsWritten(rule) : bits),
        0,
      );
  const earlier = hooks.filter(({ after }) => after !== "filter");
  return earlier.reduce(
    (bits, { table, chain }) => bits & ~writtenFrom(table, chain),
    writtenFrom("filter", "FORWARD"),
  );
}

/** A rule that has changed the mark of some packets. */
export interface MarkWrite extends Packets {
  readonly change: MarkChange;
  readonly rule: Rule;
}

export interface MarkHistory {
  /** The bits that are known when the walk starts. */
  readonly arrival: () => Bits;
  readonly writes: readonly MarkWrite[];
  /** Counts its work against the walk's limit. */
  readonly subtract: (regions: readonly Region[], holes: readonly Region[]) => readonly Region[];
}

export interface MarkOutcome extends Packets {
  /** Whether the answer rests on the known bits of the arriving mark. */
  readonly usesArrival: boolean;
}

/** Packets whose mark passes the test if it had these bits before the writes that were already looked at. */
interface Question extends Bits {
  readonly regions: readonly Region[];
}

/**
 * Which of `regions` pass a test. It goes back from the latest write, and stops once each packet has its answer, which
 * is soon where a chain clears its bits before it uses them.
 */
export function testMark(
  test: Extract<Condition, { kind: "mark" }>,
  regions: readonly Region[],
  { arrival, writes, subtract }: MarkHistory,
): MarkOutcome {
  const equal: (readonly Region[])[] = [];
  const different: (readonly Region[])[] = [];
  const doubts = new Set<Doubt>();
  let open = new Map<string, Question>();
  const ask = (question: Question): void => {
    const { value, mask } = question;
    if (question.regions.length === 0) return;
    if ((value & ~mask) !== 0) different.push(question.regions);
    else if (mask === 0) equal.push(question.regions);
    else {
      const key = `${value | 0}/${mask | 0}`;
      const alike = open.get(key)?.regions;
      open.set(key, alike ? { value, mask, regions: merged([...alike, ...question.regions]) } : question);
    }
  };
  /** Goes back over `mark = (mark & ~known.mask) ^ known.value`. */
  const askBefore = ({ value, mask, regions }: Question, known: Bits): void =>
    ask({ value: (value ^ known.value) & mask, mask: mask & ~known.mask, regions });

  ask({ value: test.value, mask: test.mask, regions });
  for (let at = writes.length - 1; at >= 0 && open.size > 0; at--) {
    const { change, rule, ...write } = writes[at] as MarkWrite;
    const questions = [...open.values()];
    open = new Map();
    for (const question of questions) {
      const isTouched = (region: Region) => write.possibly.some((each) => regionsTouch(region, each));
      if ((question.mask & bitsWritten(rule)) === 0 || !question.regions.some(isTouched)) {
        ask(question);
        continue;
      }
      const written = { ...question, regions: within(question.regions, write.possibly) };
      for (const doubt of write.doubts) doubts.add(doubt);
      ask({ ...question, regions: subtract(question.regions, write.certainly) });
      if (change.kind === "known") askBefore(written, change);
      else {
        doubts.add({ kind: "opaque", name: `the mark that ${rule.target.name} sets`, place: rule.target.place });
        different.push(written.regions);
        askBefore(written, { mask: change.mask, value: question.value & change.mask });
      }
    }
  }
  const left = [...open.values()];
  const usesArrival = left.some(({ mask }) => (mask & arrival().mask) !== 0);
  open = new Map();
  for (const question of left) askBefore(question, arrival());
  for (const question of open.values()) {
    equal.push(question.regions);
    different.push(question.regions);
  }
  if (open.size > 0) doubts.add({ kind: "mark", name: "the mark that a packet arrives with", place: test.place });

  const [passing, failing] = test.negated ? [different, equal] : [equal, different];
  const possibly = merged(passing.flat());
  const others = doubts.size === 0 ? [] : failing.flat();
  const isSettled = !possibly.some((region) => others.some((other) => regionsTouch(region, other)));
  if (isSettled) return { possibly, certainly: possibly, doubts: [], usesArrival };
  return { possibly, certainly: subtract(possibly, others), doubts: [...doubts], usesArrival };
}
