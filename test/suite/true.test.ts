import { describe, expect, test } from "vitest";
import { check, modes, monitored, names } from "./suite.ts";

/** These scenarios do what the true twin assumes that nothing does. */
const unmetAssumptions = { negation: "one_role", stages: "served" };

/** Only the model of the rules differs when certified. These have its special cases; every false twin runs in both modes. */
const alsoCertified = [
  "aggregates",
  "fresh",
  "functions",
  "lookup",
  "loopback",
  "mac",
  "soft-state",
  "absent",
  "absent-at-rest",
  "delivery",
  "dishonest-sender",
  "founded",
  "least",
  "longest",
  "partial-match",
  "pki",
  "recursion",
  "rival",
  "sender",
  "stale",
  "static",
  "tuple-order",
  "variant",
];

describe.each(names)("%s", (name) => {
  test.each(alsoCertified.includes(name) ? modes : modes.slice(0, 1))(
    "is proved automatically, $mode",
    async ({ flags }) => {
      const { exitCode, stderr, obligations } = await check("true", name, flags);
      expect(exitCode, stderr).toBe(0);
      expect(new Set(obligations.map(({ status, by }) => `${status} ${by}`))).toEqual(new Set(["proved auto"]));
    },
  );

  test("survives the scenario that breaks its twin, unless an assumption fails there", () => {
    const claims = monitored("true", name);
    const unmet = claims.filter(({ kind, status }) => kind === "assume" && status !== "held");
    expect(unmet.map((claim) => claim.name)).toEqual(name in unmetAssumptions ? [unmetAssumptions[name]] : []);
    expect(claims.filter(({ exercised }) => exercised === 0)).toEqual([]);
    if (unmet.length === 0) expect(claims.filter(({ status }) => status !== "held")).toEqual([]);
  });
});
