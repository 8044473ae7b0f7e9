import { describe, expect, test } from "vitest";
import { vcgen } from "../support/cli.ts";
import { compileCoq } from "../support/coq.ts";
import { check, listed, modes, monitored, names, pathOf } from "./suite.ts";

describe.each(names)("%s", (name) => {
  test.each(modes)("fails at the flaw and nowhere else, $mode", async ({ flags }) => {
    const { exitCode, stderr, obligations } = await check("false", name, flags);
    expect(exitCode, stderr).toBe(1);
    const unproved = obligations.filter(({ status }) => status !== "proved" && status !== "conditional");
    expect(unproved.map(({ name, status }) => `${name} ${status}`)).toEqual(
      listed(name, "open").map((each) => `${each} open`),
    );
  });

  // So the claim is false, and not merely too hard for the tactic.
  test("is violated on a run that meets its assumptions", () => {
    const failing = monitored("false", name).filter(({ status }) => status !== "held");
    expect(failing.map(({ name, status }) => `${name} ${status}`)).toEqual(
      listed(name, "violated").map((each) => `${each} violated`),
    );
  });
});

// The checks above have compiled each file's statements, so a few serve to show how the lemmas are left.
test.each(["stages", "founded", "pki"])("%s compiles with --admit", async (name) => {
  const { exitCode, stdout } = await vcgen([pathOf("false", name), "--admit"]);
  expect(exitCode).toBe(0);
  const { ok, output } = await compileCoq(stdout);
  expect(ok, output).toBe(true);
});
