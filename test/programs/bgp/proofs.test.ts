import { cpSync, readFileSync, writeFileSync } from "node:fs";
import { join } from "node:path";
import { expect, test } from "vitest";
import { root, scratch, vcgen } from "../../support/cli.ts";

// A certified file has every proof of the plain one, and proves its axioms too.
test.each([
  { name: "bgp", refuted: 1, assumptions: ["update_from"] },
  { name: "rov", refuted: 1, assumptions: ["update_from"] },
  { name: "otc", refuted: 1, assumptions: ["update_from"] },
  { name: "aspa", refuted: 4, assumptions: ["update_from"] },
  { name: "bgpsec", refuted: 2, assumptions: ["update_from", "bgpsecPath_from", "pki"] },
])("the claims of $name need no hand proof", async ({ name, refuted, assumptions }) => {
  const path = `programs/bgp/${name}-claims.sl`;
  const { exitCode, stdout, stderr } = await vcgen(["check", path, "--certified", "--json", "--jobs=1"]);
  expect(exitCode, stderr).toBe(0);
  expect(stderr).not.toContain("warning");
  const [program] = JSON.parse(stdout).programs;
  expect(program.assumptions).toEqual(assumptions);
  const others = program.obligations.filter(({ status, by }) => status !== "proved" || by !== "auto");
  expect(others.map(({ status }) => status)).toEqual(Array(refuted).fill("refuted"));
});

test("every claim is also proved with all four defences in one network", async () => {
  const imports = ["bgp", "rov", "otc", "aspa", "bgpsec"].map((name) => `import "vcgen/bgp/${name}-claims.sl".`);
  const cwd = scratch({ "all.sl": imports.join("\n") });
  const { exitCode, stdout, stderr } = await vcgen(["check", "all.sl", "--json", "--jobs=1"], { cwd });
  expect(exitCode, stderr).toBe(0);
  const proved = JSON.parse(stdout).programs[0].obligations.filter(({ status }) => status === "proved");
  expect(proved.map(({ name }) => name)).toEqual(
    expect.arrayContaining([
      "valley_free",
      "no_invalid_route",
      "leak_is_stopped",
      "no_invalid_path",
      "secure_is_authentic",
    ]),
  );
});

test("a verifier that allows no peering at the top of a downstream path is caught", async () => {
  const cwd = scratch({
    "peering.facts": `node 0. relation(@origin, left, provider). relation(@left, right, peer). relation(@right, left, peer).
      aspa(@n, origin, left). aspa(@n, left, 0). aspa(@n, right, 0). aspaQuery(@n, downstream, [right, left, origin]).`,
  });
  cpSync(join(root, "programs/bgp"), cwd, { recursive: true });
  const violated = async () => {
    const { stdout } = await vcgen(["run", "aspa-claims.sl", "--facts=peering.facts", "--json"], { cwd });
    return JSON.parse(stdout).violations.map(({ name }) => name);
  };
  expect(await violated()).toEqual([]);

  const rules = readFileSync(join(cwd, "aspa.sl"), "utf8");
  writeFileSync(join(cwd, "aspa.sl"), rules.replace(/(?<=^top aspaWalk\(.*upRamp, )B :: Left/m, "A :: B :: Left"));
  expect(await violated()).toContain("valley_free_is_not_invalid");
});
