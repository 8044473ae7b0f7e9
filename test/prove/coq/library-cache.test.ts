import { chmodSync, readdirSync, readFileSync, writeFileSync } from "node:fs";
import { join } from "node:path";
import { expect, onTestFinished, test, vi } from "vitest";
import { Session } from "../../../src/prove/coq/check/session.ts";
import { requireCoq } from "../../../src/prove/coq/installation.ts";
import { compiledLibrary } from "../../../src/prove/coq/library-cache.ts";
import { scratch } from "../../support/cli.ts";

const text = "Definition answer := 42.";

test("two checks share one entry, a damaged one is made anew, and a read-only one is used", async () => {
  const folder = scratch();
  const fetch = (source = text) => compiledLibrary(source, { seconds: 60, folder });
  const [first] = await Promise.all([fetch(), fetch()]);
  const entries = readdirSync(folder).map((name) => join(folder, name));
  expect(entries).toHaveLength(1);
  const whole = readFileSync(entries[0]);
  writeFileSync(entries[0], whole.subarray(0, 100));
  expect((await fetch()).bytes).toEqual(first.bytes);
  expect(readFileSync(entries[0])).toEqual(whole);
  chmodSync(folder, 0o555);
  expect((await fetch()).bytes).toEqual(first.bytes);
  chmodSync(folder, 0o755);
  expect((await fetch("Definition answer := 43.")).bytes).not.toEqual(first.bytes);
});

test("where there can be no cache, Coq is given the text", async () => {
  vi.stubEnv("VCGEN_CACHE", join(scratch({ file: "" }), "file", "cache"));
  const session = new Session(requireCoq("repl"));
  onTestFinished(() => {
    session.close();
    vi.unstubAllEnvs();
  });
  await Session.begin([session], text);
  expect((await session.ask(["Compute answer."], 60)).output).toContain("42");
});
