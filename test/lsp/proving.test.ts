import { readdirSync, readFileSync, readlinkSync, writeFileSync } from "node:fs";
import { join } from "node:path";
import { expect, test } from "vitest";
import { scratch } from "../support/cli.ts";
import { editor, placeOf } from "./neovim.ts";

const program = `input price(@node, int).
r1 offer(@N, X) :- price(@N, X), X > 0.
r2 deal(@N, X + 1) :- offer(@N, X).
invariant offer(@N, X): X > 0.
invariant deal(@N, X): X > 1.
theorem dear: forall N X T, honest(N) /\\ deal(@N, X)@T -> X > 0.
`;
const verdicts = (marks) =>
  marks.flatMap((mark) => (mark.data ? `${placeOf(mark)} ${mark.data.obligation} ${mark.code}` : []));
const allProved = [":2:1 r1 proved", ":3:1 r2 proved", ":6:1 dear proved"];
const patiently = { timeout: 120_000 };

/** The processes that work in a folder under `temporary`, by their program. */
function processesIn(temporary) {
  return readdirSync("/proc").flatMap((pid) => {
    try {
      const isOurs = /^\d+$/.test(pid) && readlinkSync(`/proc/${pid}/cwd`).startsWith(temporary);
      return isOurs ? `${readFileSync(`/proc/${pid}/comm`, "utf8").trim()} ${pid}` : [];
    } catch {
      return [];
    }
  });
}

test("gives verdicts on saving, drops them at the first change, and keeps one Coq until the end", async () => {
  const TMPDIR = scratch();
  const { call, list, marks, settled, folder } = await editor({ "p.sl": program }, { env: { TMPDIR } });
  const coqs = () => processesIn(TMPDIR).filter((name) => /^(coq|rocq)/.test(name));
  expect(await marks()).toEqual([]);
  await call("command", "write");
  expect(verdicts(await settled("proved"))).toEqual(allProved);
  const history = (await list("history")).map(({ diagnostics }) => verdicts(Object.values(diagnostics)));
  expect(history.flat()).toContain(":2:1 r1 pending");
  expect((await list("ask", "codeLens", "")).map(({ command }) => command.title)).toEqual([
    "r1: proved",
    "r2: proved",
    "dear: proved",
  ]);
  const first = coqs();
  expect(first).toHaveLength(1);

  await call("type", program.replace(", X > 0.", "."));
  expect([await marks(), await list("ask", "codeLens", "")]).toEqual([[], []]);
  await call("command", "write");
  const broken = await settled("conditional");
  expect(verdicts(broken)).toEqual([":2:1 r1 open", ":3:1 r2 proved", ":6:1 dear conditional"]);
  await expect
    .poll(async () => (await marks())[0].message, patiently)
    .toMatch(/cannot prove `r1`.*the claim is false/s);

  await call("type", program);
  await call("command", "write");
  expect(verdicts(await settled("proved"))).toEqual(allProved);
  writeFileSync(join(folder, "p.proofs.v"), "Lemma r2 : True.\nProof. Admitted.\n");
  expect(verdicts(await settled("conditional"))).toEqual([
    ":2:1 r1 proved",
    ":3:1 r2 admitted",
    ":6:1 dear conditional",
  ]);

  expect(coqs()).toEqual(first);
  expect((await call("stop")).exit).toBe(0);
  await expect.poll(() => [processesIn(TMPDIR), readdirSync(TMPDIR)], patiently).toEqual([[], []]);
});

const endless = "Lemma r2 : True.\nProof. do 2000000000 idtac. Qed.\n";

test("an edit to an import cancels a proof that would not end, and a killed server leaves no Coq", async () => {
  const TMPDIR = scratch();
  const files = {
    "p.sl": `import "q.sl".\n${program.replace(", X > 0", ", X > Least")}`,
    "q.sl": "const Least = 0.",
    "p.proofs.v": endless,
  };
  const { call, marks, settled, folder, pid } = await editor(files, { env: { TMPDIR }, flags: ["--timeout", "10000"] });
  await call("command", "write");
  await marks(["pending"]);
  await call("open", "q.sl");
  await call("type", "const Least = 1.");
  await call("open", "p.sl");
  expect(await marks(["pending"], true)).toEqual([]);
  writeFileSync(join(folder, "p.proofs.v"), "");
  await call("command", "wall");
  expect((await settled("proved")).map(({ code }) => code)).toEqual(["proved", "proved", "proved"]);

  writeFileSync(join(folder, "p.proofs.v"), endless);
  await marks(["proved"], true);
  await marks(["pending"]);
  expect(processesIn(TMPDIR)).not.toEqual([]);
  process.kill(pid, "SIGKILL");
  await expect.poll(() => processesIn(TMPDIR), patiently).toEqual([]);
});

test("shows the attack on one rule while Coq is still at the next", async () => {
  const files = { "p.sl": program.replace(", X > 0.", "."), "p.proofs.v": endless };
  const { call, marks } = await editor(files, { flags: ["--timeout", "10000"] });
  await call("command", "write");
  await expect
    .poll(async () => (await marks()).map(({ message }) => message), patiently)
    .toEqual([expect.stringMatching(/cannot prove `r1`.*the claim is false.*price\(@/s)]);
});

test("without Coq it says so, and does all the rest", async () => {
  const { call, marks } = await editor({ "p.sl": program }, { env: { PATH: scratch() } });
  await call("command", "write");
  expect((await marks(["coq"])).map(({ message }) => message)).toEqual([
    expect.stringMatching(/Coq is missing.*install/s),
  ]);
  await call("type", `${program}r3 x(@N) :- deal(@N).`);
  expect((await marks()).map(({ code }) => code)).toEqual(["wrong-arity"]);
});

test("offers the invariant that a failed proof lacks, and then proves it", async () => {
  const { call, list, marks, settled } = await editor({ "p.sl": program.replace(/^invariant offer.*\n/m, "") });
  await call("command", "write");
  await expect.poll(async () => (await marks()).map(({ message }) => message).join(), patiently).toContain("too weak");
  const fixes = async (line) => {
    const range = { start: { line, character: 3 }, end: { line, character: 3 } };
    const actions = await list("ask", "codeAction", "", { range, context: { diagnostics: [] } });
    return actions.filter(({ kind }) => kind === "quickfix");
  };
  expect(await fixes(0)).toEqual([]);
  await call("apply", (await fixes(2))[0].edit);
  expect([await call("text"), await fixes(2)]).toEqual([expect.stringMatching(/^invariant offer/m), []]);
  await call("command", "write");
  expect(new Set((await settled("proved")).map(({ code }) => code))).toEqual(new Set(["proved"]));
});
