import { expect, test } from "vitest";
import { parseProtocol } from "../src/api/protocol.ts";
import "../src/vitest.ts";

const rules = "input ask(@node, int). r got(@N, X) :- ask(@N, X).";
const positive = "invariant got(@_, X): X > 0.";
const eventually = "theorem bigger: forall N X T, ask(@N, X)@T -> exists U, got(@N, X + 1)@U.";

const run = (claims, scenario) => parseProtocol(`${rules} ${claims}`).network({ scenario }).run();

test("passes a network, or its report, whose claims hold", () => {
  const network = run(positive, "ask(@a, 1).");
  expect(network).toHoldInvariants({ exercised: ["got"] });
  expect(network.report()).toHoldInvariants();
  expect(() => expect(network).not.toHoldInvariants()).toThrow("expected a violation, but the run has none");
});

test("fails with the false formula and the derivation", () => {
  const network = run(positive, "ask(@a, -2).");
  expect(network).not.toHoldInvariants();
  expect(() => expect(network).toHoldInvariants()).toThrow(/false: X > 0 +with X = -2\n.*a was given ask\(@a, -2\)/s);
});

test("an unchecked claim passes only when it is named, and is no violation either", () => {
  const network = run(eventually, "ask(@a, 1).");
  expect(() => expect(network).toHoldInvariants()).toThrow("theorem bigger is unchecked");
  expect(() => expect(network).not.toHoldInvariants()).toThrow("the run has none");
  expect(network).toHoldInvariants({ unchecked: ["bigger"] });
});

test("does not pass by checking nothing", () => {
  expect(() => expect(run("", "ask(@a, 1).")).toHoldInvariants()).toThrow("nothing was checked");
  expect(() => expect(run(positive, "node a.")).toHoldInvariants({ exercised: ["got"] })).toThrow(
    "was never exercised",
  );
  expect(() => expect(run(positive, "node a.")).toHoldInvariants({ exercised: ["gto"] })).toThrow("no claim named gto");
  expect(() => expect(null).not.toHoldInvariants()).toThrow("needs a vcgen network");
});
