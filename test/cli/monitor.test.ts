import { readFileSync, writeFileSync } from "node:fs";
import { join } from "node:path";
import { expect, test } from "vitest";
import { broken } from "../support/broken.ts";
import { scratch, vcgen } from "../support/cli.ts";

async function recorded(program, folder) {
  const trace = join(folder, "run.jsonl");
  const live = await vcgen(["run", program, "--facts", "programs/sbgp.facts", "--trace", trace, "--json"]);
  return { trace, live: JSON.parse(live.stdout) };
}

test("without its signature check, S-BGP is caught alike live and from the recorded trace", async () => {
  const folder = scratch({ "broken.sl": broken.sbgpWithoutSignatureCheck.text });
  const program = join(folder, "broken.sl");
  const { trace, live } = await recorded(program, folder);
  const { exitCode, stdout } = await vcgen(["monitor", program, trace, "--json"]);
  const { ok, violations, claims, stats } = JSON.parse(stdout);
  expect([exitCode, ok, stats]).toEqual([1, false, { nodes: 5, events: live.stats.events }]);
  expect({ violations, claims }).toEqual({ violations: live.violations, claims: live.claims });
  const route = violations.find(({ name }) => name === "route");
  expect(route).toMatchObject({ node: "c", subformula: { text: "link(@N, M)@T", bindings: { N: "a", M: "m" } } });
  expect(route.derivation).toContainEqual(expect.objectContaining({ kind: "receive", from: "m" }));
});

test("a clean trace passes, and the same trace cut short is bad input", async () => {
  const { trace } = await recorded("programs/sbgp.sl", scratch());
  const whole = await vcgen(["monitor", "programs/sbgp.sl", trace]);
  expect([whole.exitCode, whole.stdout]).toEqual([0, expect.stringMatching(/^(\d+) claims on \d+ events: \1 held/)]);
  writeFileSync(trace, readFileSync(trace, "utf8").split("\n").slice(0, 30).join("\n"));
  const cut = await vcgen(["monitor", "programs/sbgp.sl", trace]);
  expect([cut.exitCode, cut.stdout]).toEqual([2, ""]);
  expect(cut.stderr).toMatch(/run\.jsonl:30:\d+: error: the trace is cut off/);
});

test("--json lists every violation, live and from the trace", async () => {
  const nodes = Array.from({ length: 30 }, (_, at) => `n${at}`);
  const cwd = scratch({
    "p.sl": "q(@N, X) :- p(@N, X). invariant q(@_, X): X < 0.",
    "p.facts": nodes.map((node) => `p(@${node}, 1).`).join("\n"),
  });
  for (const command of [
    ["run", "p.sl", "--facts", "p.facts", "--trace", "t.jsonl"],
    ["monitor", "p.sl", "t.jsonl"],
  ]) {
    const { violations } = JSON.parse((await vcgen([...command, "--json"], { cwd })).stdout);
    expect(violations.map(({ node }) => node)).toEqual(nodes);
  }
});
