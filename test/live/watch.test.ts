import { renameSync, writeFileSync } from "node:fs";
import { join } from "node:path";
import { createInterface } from "node:readline";
import { expect, onTestFinished, test } from "vitest";
import { scratch, vcgen } from "../support/cli.ts";

const program = `import "limit.sl".
r1 offer(@N, X) :- price(@N, X), X > Least.
invariant offer(@N, X): X > 0.
refuted small: forall N X T, offer(@N, X)@T -> X < 0.`;

function watch(cwd, env = {}) {
  const watching = vcgen(["check", "p.sl", "--watch", "--json"], { cwd, env, buffer: false });
  onTestFinished(async () => {
    watching.kill("SIGINT");
    await watching;
  });
  const [out, err] = [watching.stdout, watching.stderr].map((input) =>
    createInterface({ input })[Symbol.asyncIterator](),
  );
  const untilWaiting = async () => {
    const { value } = await err.next();
    return value.startsWith("Waiting") ? "" : `${value}\n${await untilWaiting()}`;
  };
  return { verdicts: async () => JSON.parse((await out.next()).value), untilWaiting };
}

test("check --watch follows an import through an error, and ends with the verdicts of a fresh check", async () => {
  const cwd = scratch({ "p.sl": program, "limit.sl": "const Least = 0." });
  const { verdicts, untilWaiting } = watch(cwd);
  expect((await verdicts()).ok).toBe(true);
  await untilWaiting();
  // As editors save.
  const save = (text) => {
    writeFileSync(join(cwd, "new"), text);
    renameSync(join(cwd, "new"), join(cwd, "limit.sl"));
  };
  save("const Least = .");
  expect(await untilWaiting()).toMatch(/out of date.*limit.sl:1:15: error/s);
  save("const Least = -2.");
  const fresh = JSON.parse((await vcgen(["check", "p.sl", "--json"], { cwd })).stdout);
  expect([fresh.ok, await verdicts()]).toEqual([false, fresh]);
});

test("check --watch goes on without Coq", async () => {
  const cwd = scratch({ "p.sl": program, "limit.sl": "const Least = 0." });
  const { untilWaiting } = watch(cwd, { PATH: scratch() });
  expect(await untilWaiting()).toContain("Coq is missing");
  writeFileSync(join(cwd, "p.sl"), "r1 q(@N, X) :- p(@N).");
  expect(await untilWaiting()).toMatch(/p.sl:1:\d+: error/);
});
