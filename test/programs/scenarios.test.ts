import { join } from "node:path";
import { describe, expect, test } from "vitest";
import { broken } from "../support/broken.ts";
import { scratch, vcgen } from "../support/cli.ts";

async function run(program, scenario, ...flags) {
  const { exitCode, stdout, stderr } = await vcgen([
    "run",
    program,
    `--facts=programs/${scenario}.facts`,
    "--json",
    ...flags,
  ]);
  if (stdout === "") throw new Error(stderr);
  const { relations, violations, claims } = JSON.parse(stdout);
  const at = (node, relation) => relations[relation].filter(([location]) => location === node);
  return { exitCode, relations, violations, claims, at, violated: violations.map(({ name }) => name) };
}

const variant = (name) => join(scratch({ "variant.sl": broken[name].text }), "variant.sl");

describe("SCION", () => {
  const scion = "programs/scion.sl";

  test.each(["symbolic", "real"])("registers a path for each of 39 customers, with %s cryptography", async (crypto) => {
    const { exitCode, relations, claims } = await run(scion, "scion", `--crypto=${crypto}`);
    expect(exitCode).toBe(0);
    expect(claims.filter(({ status, exercised }) => status !== "held" || exercised === 0)).toEqual([]);
    expect(relations.upPath).toHaveLength(39);
    // After the failure of a link, the core holds just the paths that their sources now prefer.
    expect(relations.registeredPath.map(([, source, hops]) => [source, hops])).toEqual(
      relations.upPath.map(([source, , , hops]) => [source, hops]),
    );
  });

  const passedOnByB = ({ relations }) =>
    relations.pathUpload
      .filter(([, sender, source]) => sender === "b" && source !== "b")
      .map(([receiver, , source]) => `${source} to ${receiver}`);

  test("drops packets on paths that were never offered", async () => {
    const result = await run(scion, "scion-unoffered");
    expect(result.exitCode).toBe(0);
    expect(result.at("b", "pathUpload")).toHaveLength(3);
    expect(passedOnByB(result)).toEqual(["s to core"]);
  });

  test("passes them on without its MAC check, and the monitor reports it", async () => {
    const result = await run(variant("scionWithoutMacCheck"), "scion-unoffered");
    expect(passedOnByB(result)).toEqual(["m to core", "s to core", "s to x"]);
    expect(result.violated).toContain("data_path_authenticity");
  });

  const egresses = (rows) => rows.map(([, , , hops]) => hops[0][2]);

  test("refuses a swapped inner signature", async () => {
    const { exitCode, at } = await run(scion, "scion-swap");
    expect(exitCode).toBe(0);
    expect(egresses(at("v", "beaconFwd"))).toEqual([2, 3]);
    expect(egresses(at("v", "verifiedBeacon"))).toEqual([2]);
  });

  test("refuses it because of the signature around it: the swapped one is valid", async () => {
    const { at, violated } = await run(variant("scionWithoutSignatureCheck"), "scion-swap");
    expect(egresses(at("v", "verifiedBeacon"))).toEqual([2, 3]);
    expect(violated).not.toContain("A_sig");
  });
});

test("S-BGP accepts a swapped inner signature", async () => {
  const { exitCode, at } = await run("programs/sbgp.sl", "sbgp-swap");
  expect(exitCode).toBe(0);
  const [[, , , path, signatures]] = at("v", "route");
  const [[, , , , [original]]] = at("b", "route");
  expect(path).toEqual(["v", "m", "b", "a"]);
  expect(signatures.at(-1)).not.toBe(original);
});

describe("forwarding", () => {
  const forwarding = "programs/forwarding.sl";

  test("carries a packet for a neighbour that was never offered the route", async () => {
    const { exitCode, relations, at } = await run(forwarding, "forwarding-unoffered");
    expect(exitCode).toBe(0);
    expect(at("m", "advertisement")).toEqual([]);
    expect(relations.delivered).toEqual([["a", 1, "10.1.2.3"]]);
  });

  test("is hijacked without the checks, and the monitor reports it", async () => {
    const { exitCode, relations, violations, violated } = await run(
      "programs/flawed/forwarding-hijackable.sl",
      "forwarding-hijack",
    );
    expect(exitCode).toBe(1);
    expect(relations.delivered).toEqual([["a", 2, "10.2.0.1"]]);
    expect(violations).toContainEqual(expect.objectContaining({ name: "authentic_forwarding", node: "b" }));
    expect(violated).not.toContain("A_sig");
  });

  test("refuses the wrong origin and the over-long prefix", async () => {
    const { exitCode, relations, at } = await run(forwarding, "forwarding-hijack");
    expect(exitCode).toBe(0);
    expect(at("b", "fib")).toEqual([["b", "10.0.0.0/8", "a"]]);
    expect(relations.delivered).toEqual([
      ["a", 1, "10.1.2.3"],
      ["a", 2, "10.2.0.1"],
    ]);
  });

  test("takes the over-long prefix when it checks the origin alone", async () => {
    const { at, violated } = await run(variant("forwardingWithoutLengthCheck"), "forwarding-hijack");
    expect(at("b", "fib")).toContainEqual(["b", "10.9.9.0/24", "a"]);
    expect(violated).toContain("route");
  });
});
