// A Coq that fails us is exit 3 and never a verdict, and none outlives us.
import { chmodSync, existsSync, readdirSync, readFileSync, symlinkSync } from "node:fs";
import { delimiter, join } from "node:path";
import { expect, test, vi } from "vitest";
import { requireCoq } from "../../src/prove/coq/installation.ts";
import { scratch, vcgen } from "../support/cli.ts";
import { counting } from "../support/proofs.ts";

const { command, args } = requireCoq("repl");
const coqtop = `'${command}' ${args.join(" ")} "$@"`;
const patience = { timeout: 120_000, interval: 20 };
const green = '<?xml version="1.0"?>\n<testsuites><testsuite tests="1" failures="0"/></testsuites>';

/** The real compiler is linked in where no script stands for it, so that the cached library serves. */
function withScripts(scripts, files = {}) {
  const texts = Object.entries(scripts).map(([name, script]) => [name, `#!/bin/bash\n${script}\n`]);
  const cwd = scratch({ "p.sl": counting, "out.xml": green, ...files, ...Object.fromEntries(texts) });
  for (const [name] of texts) chmodSync(join(cwd, name), 0o755);
  if (!scripts.coqc) symlinkSync(requireCoq().command, join(cwd, "coqc"));
  const env = { PATH: cwd + delimiter + process.env.PATH, TMPDIR: scratch(), HERE: cwd };
  const read = (name) => (existsSync(join(cwd, name)) ? readFileSync(join(cwd, name), "utf8") : "");
  const pid = async () => Number(await vi.waitUntil(() => read("pid"), patience));
  return { run: (...line) => vcgen(line, { cwd, env }), read, pid, leftovers: () => readdirSync(env.TMPDIR) };
}

function isRunning(pid) {
  try {
    return !/^\d+ \(.*\) Z/.test(readFileSync(`/proc/${pid}/stat`, "utf8"));
  } catch {
    return false;
  }
}

test("a Coq that is killed during a proof gives no verdict, and no older report stays", async () => {
  const { run, read } = withScripts(
    { coqtop: `(until grep -qs 'do 99999' request.v; do sleep 0.05; done; kill -KILL $$) &\nexec ${coqtop}` },
    { "p.proofs.v": "Lemma r2 : _. Proof. do 99999 (do 99999 (do 99999 idtac)). Qed." },
  );
  const { exitCode, stdout, stderr } = await run("check", "p.sl", "--junit", "out.xml");
  expect([exitCode, stdout, stderr]).toEqual([3, "", expect.stringContaining("killed by SIGKILL")]);
  expect(read("out.xml")).toMatch(/errors="1".*killed by SIGKILL/s);
});

const hanging = { coqtop: 'sleep 600 &\necho $! > "$HERE/pid"\nwait' };

test("--timeout ends a Coq that hangs at its start, and its children", async () => {
  const { run, pid, leftovers } = withScripts(hanging);
  expect(await run("check", "p.sl", "--timeout", "1")).toMatchObject({ exitCode: 3, stdout: "" });
  const child = await pid();
  await vi.waitUntil(() => !isRunning(child), patience);
  expect(leftovers()).toEqual([]);
});

test.each(["SIGHUP", "SIGKILL"])("%s of the check leaves no process, no folder and no green report", async (signal) => {
  const { run, pid, leftovers, read } = withScripts(hanging);
  const running = run("check", "p.sl", "--junit", "out.xml");
  const child = await pid();
  running.kill(signal);
  await running;
  await vi.waitUntil(() => !isRunning(child) && leftovers().length === 0, patience);
  expect(read("out.xml")).toContain("did not finish");
});

test("a Coq that answers nonsense has proved nothing", async () => {
  const agreeing =
    'while read -r line; do echo "$line"; echo "$(tr -d . <<<"$line") was not found in the environment." >&2; done';
  expect(await withScripts({ coqtop: agreeing }).run("check", "p.sl")).toMatchObject({ exitCode: 3, stdout: "" });
});

test("a coqc that only exits 0 accepts no witness", async () => {
  const { run } = withScripts({ coqc: "exit 0" }, { "p.facts": "seed(@a, 1)." });
  await run("run", "p.sl", "--facts", "p.facts", "--trace", "t.jsonl");
  const { exitCode, stdout, stderr } = await run("witness", "p.sl", "t.jsonl", "--check");
  expect([exitCode, stdout, stderr]).toEqual([3, "", expect.stringContaining("without having checked")]);
});

test("a Coq that ends its lines with CRLF gives the same verdicts", async () => {
  const { run } = withScripts({ coqtop: `exec ${coqtop} > >(sed -u 's/$/\\r/') 2> >(sed -u 's/$/\\r/' >&2)` });
  expect(await run("check", "p.sl")).toMatchObject({ exitCode: 0, stdout: expect.stringContaining("3 proved") });
});

test("no older report survives a misused option", async () => {
  const { run, read } = withScripts({});
  expect((await run("check", "p.sl", "--timeout", "soon", "--junit=out.xml")).exitCode).toBe(2);
  expect(read("out.xml")).toContain("did not finish");
});

test("no older report survives a malformed file", async () => {
  const { run, read } = withScripts({}, { "bad.sl": "p(@N) :-" });
  expect((await run("check", "p.sl", "bad.sl", "--junit", "out.xml")).exitCode).toBe(2);
  expect(read("out.xml")).toMatch(/errors="1".*bad\.sl:1:/s);
});
