// A router in a scenario, through the example in programs/.
import { readFileSync } from "node:fs";
import { join } from "node:path";
import { expect, test } from "vitest";
import { loadDevice } from "../../../src/dataplane/router/device.ts";
import { root, scratch, vcgen } from "../../support/cli.ts";
import { coqOutput } from "../../support/coq.ts";

const program = "programs/gateway.sl";

/** Runs the example with one piece of its scenario or firewall replaced. */
async function run(old = "", replacement = "") {
  const names = ["gateway.facts", "gateway.routes", "gateway.rules"];
  const edited = (name) => readFileSync(join(root, "programs", name), "utf8").replace(old, replacement);
  const folder = scratch(Object.fromEntries(names.map((name) => [name, edited(name)])));
  const trace = join(folder, "trace");
  return { trace, ...(await vcgen(["run", program, "--facts", join(folder, names[0]), "--trace", trace, "--json"])) };
}

test("packets go where the router sends them, and the claims hold", async () => {
  const { exitCode, stdout } = await run();
  expect([exitCode, JSON.parse(stdout).relations.delivered]).toEqual([
    0,
    [
      ["provider", "10.1.0.7", "198.51.100.9", 53],
      ["web", "10.1.0.7", "10.2.0.80", 22],
      ["web", "198.51.100.9", "10.2.0.80", 443],
    ],
  ]);
});

test("a mistake in the firewall violates the claims, in the run and in its recorded trace", async () => {
  const ran = await run("-s 10.0.0.0/8", "-s 10.0.0.0/16");
  for (const { exitCode, stdout } of [ran, await vcgen(["monitor", program, ran.trace, "--json"])]) {
    expect([
      exitCode,
      ...JSON.parse(stdout)
        .violations.map(({ name }) => name)
        .sort(),
    ]).toEqual([1, "packet", "perimeter", "policy"]);
  }
});

test("a firewall that leaves doubt is refused before the run", async () => {
  const { exitCode, stderr } = await run(' state "NEW"');
  expect(exitCode).toBe(2);
  expect(stderr).toMatch(/gateway.rules:6:\d+: error: simple rules cannot express.*state "NEW"/s);
});

test("columns that no IPv4 packet has are not forwarded", () => {
  const [routes, firewall] = ["routes", "rules"].map((kind) => join(root, `programs/gateway.${kind}`));
  const device = loadDevice({ routes, firewall, state: "NEW" }).value;
  expect(device(["lan", "10.1.0.7", "10.2.0.9", 6, 1, 65535])).toEqual(["dmz", "10.2.0.9"]);
  expect(device(["lan", "10.1.0.7", "10.2.0.9", 6, 1, 65536])).toBeUndefined();
  expect(device(["lan", "10.1.0.7", "2001:db8::1", 6, 1, 80])).toBeUndefined();
});

test("the example's claims are proved", async () => {
  const { stdout } = await vcgen([program]);
  const printed = await coqOutput(`${stdout}\nCheck perimeter.\n`);
  expect(stdout).not.toContain("Admitted.");
  expect(printed).toContain("perimeter");
});
