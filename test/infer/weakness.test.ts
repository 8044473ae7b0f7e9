import { expect, test } from "vitest";
import { weaknessesOf } from "../../src/infer/weakness.ts";
import { programOf } from "../support/program.ts";
import { proposed, protocol } from "./support.ts";

function weaknesses(text) {
  const program = programOf(text);
  const subjects = program.claims.flatMap((claim) =>
    claim.kind === "stage"
      ? program.rules.map(({ span }) => ({ span, stage: claim.name ?? "" }))
      : { span: claim.span },
  );
  return subjects.flatMap((subject) => weaknessesOf(program)(subject) ?? []);
}

const counter = "r1 a(@N, X) :- seed(@N, X), X > 2.\nr2 b(@N, X + 1) :- a(@N, X).\ninvariant b(@N, Y): Y > 3.\n";

test("the instance is the smallest that keeps the body's invariant and breaks the head's", () => {
  const [weakness, ...others] = weaknesses(`${counter}invariant a(@N, X): X > 1.\n`);
  expect(others).toEqual([]);
  expect(weakness.instance).toEqual({ given: ["a(@a, 2)"], implied: [], honest: ["a"], head: "b(@a, 3)" });
  expect(weakness.suggestion).toBe("invariant a(@N, X): X + 1 > 3.");
  expect(weakness.message).toContain("below line 4");
});

test("invariants that are strong enough have no weakness", () => {
  expect(weaknesses(`${counter}invariant a(@N, X): X > 2.\n`)).toEqual([]);
});

test("a false invariant has an instance, and no suggestion", () => {
  const [weakness] = weaknesses("r1 a(@N, X) :- seed(@N, X), X > 2.\ninvariant a(@N, X): X > 3.\n");
  expect(weakness.instance.head).toBe("a(@a, 3)");
  expect(weakness.suggestion).toBeUndefined();
});

test.each(["gossip", "hash-chain", "ring-election"])(
  "whichever invariant %s loses, the suggestion repairs it",
  (name) => {
    const { text, lines } = proposed(protocol(name));
    expect(lines.length).toBeGreaterThan(1);
    for (const line of lines) {
      const [weakness] = weaknesses(text.replace(`${line}\n`, ""));
      expect(weakness.instance.given).not.toEqual([]);
      expect(proposed(weakness.repaired)).toMatchObject({ lines: [], open: [] });
    }
  },
);

test("a missing bound is suggested, though the guesses before it are costly", () => {
  const { text, lines } = proposed(protocol("lamport-clock"));
  expect(weaknesses(text.replace(lines[0], ""))[0].suggestion).toBe(lines[0]);
}, 60_000);
