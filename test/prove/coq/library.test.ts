import { appendFileSync, existsSync, readdirSync, readFileSync, statSync, writeFileSync } from "node:fs";
import { join } from "node:path";
import { describe, expect, test } from "vitest";
import { compiledLibrary } from "../../../src/prove/coq/library-cache.ts";
import { scratch, vcgen } from "../../support/cli.ts";
import { buildCoqLibrary, coqc } from "../../support/coq.ts";

const oneRule = "r1 q(@N, X + 1) :- p(@N, X), X > 0.\ninvariant q(@N, Y): Y > 1.\n";

test("the default file stands alone, and says where its program starts", async () => {
  const cwd = scratch({ "one.sl": oneRule });
  await vcgen(["one.sl", "-o", "one.v"], { cwd });
  const lines = readFileSync(join(cwd, "one.v"), "utf8").split("\n");
  const start = Number(/starts at line (\d+)/.exec(lines[0])[1]);
  expect(lines.slice(start - 3, start).join("\n")).toMatch(/^\(\* The end of the library. \*\)\n\n\S/);
  expect(await coqc(["one.v"], cwd)).toMatchObject({ ok: true, output: "" });
});

describe("vcgen library", () => {
  test("writes a project with which a short file of --library compiles", async () => {
    const cwd = scratch({ "one.sl": oneRule });
    expect((await vcgen(["library", "."], { cwd })).exitCode).toBe(0);
    await vcgen(["one.sl", "--library", "-o", "one.v"], { cwd });
    expect(readFileSync(join(cwd, "one.v"), "utf8").split("\n").length).toBeLessThan(120);
    const [flags, ...files] = readFileSync(join(cwd, "_CoqProject"), "utf8").trim().split("\n");
    for (const file of [...files, "one.v"]) {
      expect(await coqc([...flags.split(" "), "-noglob", file], cwd)).toMatchObject({ ok: true, output: "" });
    }
  });

  test("renews its own files, and keeps what the user added to the project", async () => {
    const cwd = scratch();
    await vcgen(["library", "lib"], { cwd });
    appendFileSync(join(cwd, "lib/_CoqProject"), "mine.v\n");
    writeFileSync(join(cwd, "lib/Tactic/Search.v"), "(* an older release *)");
    expect((await vcgen(["library", "lib"], { cwd })).exitCode).toBe(0);
    expect(readFileSync(join(cwd, "lib/_CoqProject"), "utf8")).toMatch(/^mine\.v$/m);
    expect(readFileSync(join(cwd, "lib/Tactic/Search.v"), "utf8")).toContain("Ltac sandlog ");
  });

  test.each(["_CoqProject", "Tactic/Search.v"])("writes nothing where another's %s stands", async (name) => {
    const cwd = scratch({ [name]: "mine" });
    const { exitCode, stderr } = await vcgen(["library", "."], { cwd });
    expect([exitCode, stderr]).toEqual([2, expect.stringContaining("not a file that vcgen library wrote")]);
    expect(readFileSync(join(cwd, name), "utf8")).toBe("mine");
    expect(existsSync(join(cwd, "Runtime"))).toBe(false);
  });
});

test("the modules keep their released names", async () => {
  const { remove } = await buildCoqLibrary(["Runtime/Prelude.v", "Prelude.v", "Semantics/Model.v", "Semantics.v"]);
  remove();
});

describe("the cache", () => {
  const text = "Definition answer := tt.";
  const compiled = (folder, source = text) => compiledLibrary(source, { seconds: 60, folder });
  const entries = (folder) => readdirSync(folder).map((name) => join(folder, name));

  test("compiles each text once, also for two checks at a time", async () => {
    const folder = scratch();
    const [first] = await Promise.all([compiled(folder), compiled(folder)]);
    const [entry, ...others] = entries(folder);
    expect(others).toEqual([]);
    const { ino } = statSync(entry);
    expect((await compiled(folder)).bytes).toEqual(first.bytes);
    expect(statSync(entry).ino).toBe(ino);
    await compiled(folder, "Definition other := tt.");
    expect(entries(folder)).toHaveLength(2);
  });

  test("replaces a damaged entry", async () => {
    const folder = scratch();
    const { bytes } = await compiled(folder);
    const [entry] = entries(folder);
    const whole = readFileSync(entry);
    writeFileSync(entry, whole.subarray(0, -1));
    expect((await compiled(folder)).bytes).toEqual(bytes);
    expect(readFileSync(entry)).toEqual(whole);
  });

  test("gives nothing where it cannot write, or for a text that Coq refuses", async () => {
    const folder = scratch({ file: "" });
    expect(await compiled(join(folder, "file", "cache"))).toBeUndefined();
    expect(await compiled(folder, "nonsense.")).toBeUndefined();
  });
});
