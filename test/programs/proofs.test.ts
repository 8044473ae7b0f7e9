import { appendFileSync, readFileSync } from "node:fs";
import { join } from "node:path";
import { execa } from "execa";
import { describe, expect, test } from "vitest";
import { searchClaim } from "../../src/attack/quick.ts";
import { loadProgram } from "../../src/frontend/load.ts";
import { requireCoq } from "../../src/prove/coq/installation.ts";
import { valueOrThrow } from "../../src/source/diagnostic.ts";
import { broken } from "../support/broken.ts";
import { root, scratch, vcgen } from "../support/cli.ts";
import { coqc, coqOutput, printAssumptions } from "../support/coq.ts";
import { verdictOn } from "../support/proofs.ts";

const studies = [
  { name: "sbgp", assumptions: ["A_sig"], byHand: [] },
  { name: "scion", assumptions: ["A_sig", "A_mac"], byHand: [] },
  { name: "forwarding", assumptions: ["A_sig"], byHand: [] },
  { name: "shortest-path", assumptions: ["honest_senders"], byHand: ["paths_are_linked"] },
  { name: "sbgp-pki", assumptions: ["pki"], byHand: [] },
  { name: "origin-validation", assumptions: [], byHand: [] },
  { name: "shortest-path-at-rest", assumptions: ["offer_from", "no_attacker", "positive"], byHand: [] },
  { name: "forwarding-at-rest", assumptions: ["A_sig"], byHand: [] },
];

describe.each([[[]], [["--certified"]]])("check %j", (flags) => {
  test.each(studies)("proves $name", async ({ name, assumptions, byHand }) => {
    const { exitCode, stdout, stderr } = await vcgen(["check", `programs/${name}.sl`, "--json", "--jobs=1", ...flags]);
    expect(exitCode, stderr).toBe(0);
    expect(stderr).not.toContain("warning");
    const [program] = JSON.parse(stdout).programs;
    expect(program.assumptions).toEqual(assumptions);
    expect(new Set(program.obligations.map(({ status }) => status))).toEqual(new Set(["proved"]));
    expect(program.obligations.filter(({ by }) => by === "hand").map((each) => each.name)).toEqual(byHand);
  });
});

test("shortest-path.sl is proved without its stored hand proof", async () => {
  const { ok, obligations } = await verdictOn(readFileSync(join(root, "programs/shortest-path.sl"), "utf8"));
  expect(obligations.map(({ by }) => by)).not.toContain("hand");
  expect(ok).toBe(true);
});

test("a certified theorem about states at rest rests on no axiom", async () => {
  const { stdout } = await vcgen(["test/suite/true/founded.sl", "--certified"]);
  const names = ["reached_rest_honest", "reached_support", "relay_closure", "reached_past"];
  expect(await coqOutput(stdout + printAssumptions(names))).toContain("Closed under the global context");
});

test.each(["sbgp-pki", "origin-validation", "shortest-path-at-rest"])(
  "no seeded run breaks what is proved of %s",
  (name) => {
    const { finding, runs } = searchClaim(valueOrThrow(loadProgram(join(root, `programs/${name}.sl`))), {
      steps: 20_000,
    });
    expect(finding).toBeUndefined();
    expect(runs).toBeGreaterThan(10);
  },
);

test("plain coqc and coqchk accept certified S-BGP, whose theorems rest on no axiom", async () => {
  const cwd = scratch();
  const path = join(cwd, "sbgp.v");
  expect((await vcgen(["programs/sbgp.sl", "--certified", "-o", path])).exitCode).toBe(0);
  appendFileSync(path, printAssumptions(["route_authenticity", "strong_route_authenticity"]));
  expect(await coqc(["sbgp.v"], cwd)).toMatchObject({ ok: true, output: "Closed under the global context" });
  const [checker, ...args] = requireCoq().args.length === 0 ? ["coqchk"] : ["rocq", "check"];
  const { exitCode, all } = await execa(checker, [...args, "-silent", "-norec", "sbgp"], {
    cwd,
    all: true,
    reject: false,
  });
  expect(exitCode, all).toBe(0);
});

test.each(Object.entries(broken))("%s fails at its flaw", async (_, { text, open }) => {
  const { ok, obligations } = await verdictOn(text);
  expect(ok).toBe(false);
  const failed = obligations.filter(({ status }) => status !== "proved" && status !== "conditional");
  expect(failed.map(({ name, status }) => `${name} ${status}`)).toEqual(open.map((name) => `${name} open`));
});

test("the hijackable program differs from the repaired one in rule r5 alone", () => {
  const belowHeader = (text) => text.slice(text.indexOf("\ntype "));
  const shipped = readFileSync(join(root, "programs/flawed/forwarding-hijackable.sl"), "utf8");
  expect(belowHeader(shipped)).toBe(belowHeader(broken.forwardingHijackable.text));
});
