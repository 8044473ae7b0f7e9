// Runs the examples in the README and in docs/. Each page gets a folder of its own, with a copy of programs/.
//
//   ```LANGUAGE file=NAME   is written to NAME; as `diff`, it edits NAME
//   ```console              each `$ ` line runs, and must print the lines below it, where `...` stands for anything;
//                           with no such lines, only the exit status counts, which is 0 or a last line `[exit N]`
import { cpSync, existsSync, readdirSync, readFileSync, writeFileSync } from "node:fs";
import { delimiter, dirname, join } from "node:path";
import { execa } from "execa";
import { expect, test } from "vitest";
import { commands } from "../src/cli/commands.ts";
import { root, scratch, vcgen } from "./support/cli.ts";

const pages = [...readdirSync(root), ...readdirSync(join(root, "docs")).map((name) => `docs/${name}`)]
  .filter((path) => path.endsWith(".md"))
  .map((path) => ({ path, text: readFileSync(join(root, path), "utf8") }));

const fence = /^```(\S*)(?: file=(\S+))?\n(.*?)^```$/gms;

function examplesIn(text) {
  const blocks = [...text.matchAll(fence)].map(([, language, file, body]) => ({ language, file, body }));
  return blocks.filter(({ language, file }) => file || language === "console");
}

function patched(text, diff) {
  const side = (hunk, other) => hunk.replace(other, "").replace(/^./gm, "");
  return diff.split(/^@@.*\n/m).reduce((result, hunk) => {
    const [before, after] = [side(hunk, /^\+.*\n/gm), side(hunk, /^-.*\n/gm)];
    expect(result).toContain(before);
    return before === "" ? result + after : result.replace(before, () => after);
  }, text);
}

function patternFor(expected) {
  const literal = (part) => part.replace(/[^\w\s]/g, "\\$&").replace(/\s+/g, "\\s+");
  const parts = expected.split("...").map((part) => literal(part.trim()));
  return new RegExp(`^\\s*${parts.join(".*")}\\s*$`, "s");
}

async function runTranscript(body, options) {
  const [before, ...steps] = body.split(/^\$ /m);
  expect(before, "a console block starts with a command").toBe("");
  for (const step of steps) {
    const [, command, expected, status = "0"] = /^((?:.*\\\n)*.*)\n([\s\S]*?)(?:\[exit (\d+)\]\s*)?$/.exec(step);
    const { exitCode, stdout } = await execa("bash", ["-o", "pipefail", "-c", `exec 2>&1\n${command}`], options);
    expect(exitCode, `${command}\n${stdout}`).toBe(Number(status));
    if (expected.trim() !== "") expect(stdout, command).toMatch(patternFor(expected));
  }
}

test.for(pages.filter(({ text }) => examplesIn(text).length > 0))("the examples in $path", async ({ text }) => {
  const [cwd, bin] = [scratch(), scratch()];
  cpSync(join(root, "programs"), join(cwd, "programs"), { recursive: true });
  writeFileSync(join(bin, "vcgen"), `#!/bin/sh\nexec "${process.execPath}" "${root}dist/cli.js" "$@"\n`, {
    mode: 0o755,
  });
  for (const { language, file, body } of examplesIn(text)) {
    if (!file) await runTranscript(body, { cwd, env: { PATH: bin + delimiter + process.env.PATH }, reject: false });
    else
      writeFileSync(join(cwd, file), language === "diff" ? patched(readFileSync(join(cwd, file), "utf8"), body) : body);
  }
});

function linksIn({ path, text }) {
  const prose = text.replace(fence, "").replace(/`[^`\n]*`/g, "");
  return [...prose.matchAll(/\]\((?!https?:)([^)#]*)(?:#([^)]*))?\)/g)].map(([, file, anchor]) => ({
    from: path,
    to: file === "" ? path : join(dirname(path), file),
    anchor,
  }));
}

// As GitHub names them.
function anchorsOf(path) {
  const prose = readFileSync(join(root, path), "utf8").replace(fence, "");
  return [...prose.matchAll(/^#+ (.*)/gm)].map(([, heading]) =>
    heading
      .toLowerCase()
      .replace(/[^\w -]/g, "")
      .replaceAll(" ", "-"),
  );
}

test("every link leads to a file, and to a heading in it", () => {
  const leads = ({ to, anchor }) => existsSync(join(root, to)) && (!anchor || anchorsOf(to).includes(anchor));
  expect(pages.flatMap(linksIn).filter((link) => !leads(link))).toEqual([]);
});

test.for(["README.md", "docs/README.md"])("%s leads to every page", (index) => {
  const linked = linksIn(pages.find(({ path }) => path === index)).map(({ to }) => to);
  const missing = pages.filter(({ path }) => path.startsWith("docs/") && path !== index && !linked.includes(path));
  expect(missing.map(({ path }) => path)).toEqual([]);
});

test.for(Object.keys(commands))("the manual has the command %s, and each of its flags", async (name) => {
  expect(pages.find(({ path }) => path === "docs/commands.md").text).toContain(`\`vcgen ${name}`);
  const { stdout } = await vcgen([name, "--help"]);
  const flags = [...stdout.matchAll(/^ {2}(--?[\w-]+)/gm)].map(([, flag]) => flag);
  expect(flags).toContain("-h");
  const documented = new Set(pages.flatMap(({ text }) => text.match(/(?<![\w-])--?[a-z][\w-]*/g) ?? []));
  expect(flags.filter((flag) => flag !== "-h" && !documented.has(flag))).toEqual([]);
});
