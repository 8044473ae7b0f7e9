import { cpSync, mkdirSync, readFileSync, symlinkSync } from "node:fs";
import { join } from "node:path";
import { execa } from "execa";
import { expect, test } from "vitest";
import { root, scratch, vcgen } from "../support/cli.ts";

/** A user's project, with the package installed and each example of the page in the file that its first line names. */
function project(more = {}) {
  const page = readFileSync(join(root, "docs/api.md"), "utf8");
  const examples = [...page.matchAll(/^```[jt]s\n(\/\/ ([\w.]+).*?)^```$/gms)].map(([, text, name]) => [name, text]);
  const cwd = scratch({ ...Object.fromEntries(examples), "package.json": '{ "type": "module" }', ...more });
  cpSync(join(root, "programs"), join(cwd, "programs"), { recursive: true });
  mkdirSync(join(cwd, "node_modules"));
  symlinkSync(root, join(cwd, "node_modules/vcgen"));
  for (const name of ["vitest", "@types"])
    symlinkSync(join(root, "node_modules", name), join(cwd, "node_modules", name));
  return cwd;
}

const tool = (name, args, cwd) =>
  execa(join(root, "node_modules/.bin", name), args, { cwd, reject: false, env: { NO_COLOR: "1" } });

test("the page's tests pass", async () => {
  const { stdout, stderr } = await tool("vitest", ["run"], project());
  expect(stdout, stderr).toMatch(/Tests +2 passed \(2\)/);
});

test("they are well typed, and a wrong row is not", async () => {
  const config = {
    extends: join(root, "tsconfig.json"),
    compilerOptions: {
      rootDir: "/",
      paths: { vcgen: [join(root, "src/index.ts")], "vcgen/vitest": [join(root, "src/vitest.ts")] },
    },
    include: ["*.ts", join(root, "src/**/*.d.ts")],
  };
  const wrong =
    'import { loadProtocol } from "vcgen";\nloadProtocol<{ on: [string] }>("").network().insert("on", [1]);';
  const { stdout } = await tool("tsc", [], project({ "tsconfig.json": JSON.stringify(config), "wrong.ts": wrong }));
  expect(stdout.match(/^\S+(?=\(\d+,\d+\): error)/gm), stdout).toEqual(["wrong.ts"]);
});

test("the page's host runs", async () => {
  const cwd = project();
  await vcgen(["compile", "programs/sbgp.sl", "-o", "sbgp.mjs"], { cwd });
  expect(await execa(process.execPath, ["host.mjs"], { cwd, reject: false })).toMatchObject({
    exitCode: 0,
    stderr: "",
  });
});

test("the page's table answers", async () => {
  const run = await execa(process.execPath, ["table.mjs"], { cwd: project(), reject: false });
  expect(run).toMatchObject({ exitCode: 0, stderr: "" });
});
