// A file is incomplete for as long as someone is typing it.
import { readdirSync, readFileSync } from "node:fs";
import { join } from "node:path";
import { expect, test } from "vitest";
import { declarationsToInsert } from "../../src/lsp/actions.ts";
import { completions } from "../../src/lsp/completion.ts";
import { showIn } from "../../src/lsp/diagnostics.ts";
import { outline } from "../../src/lsp/outline.ts";
import { Workspace } from "../../src/lsp/workspace.ts";
import { root } from "../support/cli.ts";
import { editor } from "./neovim.ts";

const folder = join(root, "programs");
const examples = readdirSync(folder, { recursive: true }).filter((name) => /\.(sl|olg|facts)$/.test(name));

/** Of each file. bench/lsp-prefixes.js tries every one, which is slow. */
const prefixes = 10;

test.each(examples)("what the server does at a keystroke survives the prefixes of %s", (name) => {
  const [path, workspace] = [join(folder, name), new Workspace()];
  const whole = readFileSync(path, "utf8");
  const stride = Math.ceil(whole.length / prefixes);
  for (let length = whole.length % stride; length <= whole.length; length += stride) {
    const text = whole.slice(0, length);
    workspace.buffers.set(path, { uri: path, version: length, text });
    const analysis = workspace.analysis(path);
    const marks = analysis.diagnostics.flatMap((each) => showIn({ path, analysis, uriOf: String }, each));
    const lines = text.split("\n").length;
    const outside = [...marks, ...outline(analysis, path)].filter(({ range }) => range.end.line >= lines);
    expect(outside, text).toEqual([]);
    completions({ path, text }, length, analysis.mentions());
    declarationsToInsert(analysis);
    if (length === whole.length) expect(marks.filter(({ severity }) => severity === 1)).toEqual([]);
  }
});

test("the server itself answers after each keystroke of a program", async () => {
  const whole = readFileSync(join(folder, "attacks/replay.sl"), "utf8").replace(/^\/\/.*\n/gm, "");
  const { call, marks } = await editor({ "p.sl": "" });
  const counts = [];
  for (let length = 0; length <= whole.length; length++) {
    await call("type", whole.slice(0, length));
    counts.push((await marks()).length);
  }
  expect([Math.max(...counts) > 0, counts.at(-1)]).toEqual([true, 0]);
});
