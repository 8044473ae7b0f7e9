import { readFileSync } from "node:fs";
import { join } from "node:path";
import { expect, test } from "vitest";
import * as api from "../../src/index.ts";
import { root, scratch, vcgen } from "../support/cli.ts";

test("the package exports these values, and no others", () => {
  expect(Object.keys(api).sort()).toEqual([
    "InputError",
    "LimitError",
    "attack",
    "check",
    "createDir248",
    "diagnose",
    "generate",
    "loadProtocol",
    "parseProtocol",
  ]);
});

test("generate gives what the command prints, saved proofs included", async () => {
  const path = join(root, "programs/shortest-path.sl");
  expect(api.generate(path)).toBe((await vcgen([path], { stripFinalNewline: false })).stdout);
  expect(api.generate({ text: readFileSync(path, "utf8"), path })).toBe(api.generate(path));
});

test("check gives a verdict for each obligation, and says what is open", async () => {
  const text = "good p(@N, 1) :- q(@N). bad p(@N, 0) :- q(@N). invariant p(@N, X): X > 0.";
  const { ok, obligations, messages, diagnostics } = await api.check({ text, path: "p.sl" });
  expect(diagnostics[0]).toMatchObject({ severity: "error", place: { path: "p.sl", line: 1, column: 25 } });
  expect(ok).toBe(false);
  expect(obligations.map(({ name, status }) => `${name} ${status}`)).toEqual(["good proved", "bad open"]);
  expect(messages[0]).toContain("p.sl:1:25: error:");
});

test("bad input is an InputError", () => {
  expect(() => api.generate(join(scratch({ "p.sl": "p(@N) :-" }), "p.sl"))).toThrow(api.InputError);
});
