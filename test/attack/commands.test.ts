import { existsSync, readFileSync } from "node:fs";
import { join } from "node:path";
import { describe, expect, test } from "vitest";
import { mutantsOf } from "../../src/attack/mutants.ts";
import { judge } from "../../src/attack/mutation.ts";
import { targetOf } from "../../src/attack/target.ts";
import { parseProgram } from "../../src/frontend/syntax/parse-program.ts";
import { valueOrThrow } from "../../src/source/diagnostic.ts";
import { sourceFromText } from "../../src/source/read.ts";
import { programText } from "../support/broken.ts";
import { scratch, vcgen } from "../support/cli.ts";
import { programOf } from "../support/program.ts";

const slow = 240_000;
const network =
  "attacker m. pki publicKeys, privateKeys. tariff(@p, 10.0.0.0/8, 5). tariff(@p, 11.0.0.0/8, 9). node b.";
const folder = () =>
  scratch({
    "splice.sl": programText("attacks/splice"),
    "repaired.sl": programText("attacks/splice-repaired"),
    "net.facts": network,
  });

describe("vcgen attack", () => {
  test(
    "tells the story, and writes a scenario that vcgen run replays",
    async () => {
      const cwd = folder();
      const found = await vcgen(["attack", "splice.sl", "-o", "found.facts"], { cwd });
      expect(found.exitCode).toBe(1);
      expect(found.stdout).toMatch(
        /^Found an attack on the theorem quoted\..*m sends request.*m gets quote.*m sends quote.*is violated/s,
      );
      const replayed = await vcgen(["run", "splice.sl", "--facts", "found.facts"], { cwd });
      expect(replayed).toMatchObject({ exitCode: 1, stdout: expect.stringContaining("theorem quoted is violated") });
    },
    slow,
  );

  test(
    "gives the same result with workers, and replaces only its own output",
    async () => {
      const cwd = folder();
      const attack = (...more) =>
        vcgen(["attack", "splice.sl", "--facts", "net.facts", "--json", "--seed", "3", ...more], { cwd });
      const alone = await attack("-o", "found.facts");
      expect(JSON.parse(alone.stdout)).toMatchObject({
        ok: false,
        outcome: "attack",
        facts: readFileSync(join(cwd, "found.facts"), "utf8"),
      });
      expect(await attack("-o", "found.facts", "--jobs", "2")).toMatchObject({ exitCode: 1, stdout: alone.stdout });
      expect((await attack("-o", "net.facts")).exitCode).toBe(2);
      expect(readFileSync(join(cwd, "net.facts"), "utf8")).toBe(network);
    },
    slow,
  );

  test(
    "finding nothing exits 0 and states the bounds; shards divide them",
    async () => {
      const cwd = folder();
      const attack = (...more) =>
        vcgen(["attack", "repaired.sl", "--steps", "30000", "-o", "found.facts", ...more], { cwd });
      const { exitCode, stdout } = await attack();
      expect(exitCode).toBe(0);
      expect(stdout).not.toMatch(/secure|safe/i);
      expect(existsSync(join(cwd, "found.facts"))).toBe(false);
      const runs = async (shard) => JSON.parse((await attack("--json", "--shard", shard)).stdout).stats.candidates;
      expect(stdout).toContain(`runs      ${(await runs("1/2")) + (await runs("2/2"))},`);
    },
    slow,
  );

  test(
    "refuses a bad shard, and a program with no claim",
    async () => {
      const cwd = scratch({ "p.sl": "a(@N)." });
      expect(await vcgen(["attack", "p.sl", "--shard", "3/2"], { cwd })).toMatchObject({
        exitCode: 2,
        stderr: expect.stringContaining("K/N"),
      });
      expect(await vcgen(["attack", "p.sl"], { cwd })).toMatchObject({
        exitCode: 2,
        stderr: expect.stringContaining("no claim"),
      });
    },
    slow,
  );
});

describe("vcgen attack, aimed", () => {
  const cwd = () =>
    scratch({
      "p.sl": `input limit(@node, int). message ask(@node, int). r grant(@N, X) :- ask(@N, X), limit(@N, _).
        test small: forall N X T, honest(N) /\\ grant(@N, X)@T -> X < 7.
        refuted never: forall N X T, honest(N) /\\ grant(@N, X)@T -> false.`,
      "hides.sl": `input limit(@node, int). message ask(@node, int). r grant(@N, X) :- ask(@N, X), limit(@N, _).
        assume configured: forall N T, honest(N) -> exists L, limit(@N, L)@T.
        theorem small: forall N X T, honest(N) /\\ grant(@N, X)@T -> X < 0.`,
    });
  const attack = (...args) => vcgen(["attack", ...args], { cwd: cwd() });

  test("a broken test exits 1, and a broken refuted claim 0", async () => {
    expect(await attack("p.sl")).toMatchObject({ exitCode: 1, stdout: expect.stringContaining("m sends ask(@a, 7)") });
    expect(await attack("p.sl", "--claim", "never")).toMatchObject({
      exitCode: 0,
      stdout: expect.stringContaining("refuted claim never, as expected"),
    });
    expect(await attack("p.sl", "--claim", "smal")).toMatchObject({
      exitCode: 2,
      stderr: expect.stringContaining("small"),
    });
  });

  test("--no-attacker sends nothing, and --seconds ends the workers", async () => {
    const { exitCode, stdout } = await attack("p.sl", "--no-attacker", "--seconds", "0.5", "--jobs", "2", "--json");
    expect([exitCode, JSON.parse(stdout)]).toMatchObject([0, { outcome: "none", stats: { messages: 0 } }]);
  });

  test("it counts the runs that each assumption discarded, and warns when that is all", async () => {
    const { stdout, stderr } = await attack("hides.sl", "--steps", "10000");
    const [, runs] = /runs +(\d+)/.exec(stdout);
    expect(stdout).toContain(`the assumption configured discarded ${runs} of the runs`);
    expect(stderr).toContain(`warning: none of the ${runs} runs kept the assumptions`);
  });
});

describe("vcgen mutate", () => {
  test("edits what stands under not, or, if and a define, and the cases of variants", () => {
    const rule = "r b(@N) :- a(@N, peer, X), not (c(@N, Y), Y < X), (X == 1 or ok(X, N)), X != if X > 5 then X else N.";
    const [clause] = valueOrThrow(parseProgram(sourceFromText("p.sl", rule))).clauses;
    const mutants = mutantsOf(clause, new Map([["peer", ["customer"]]]));
    expect(mutants.map(({ replacement }) => replacement)).toEqual(
      expect.arrayContaining([
        "a(@N, customer, X)",
        "c(@N, Y), Y < X",
        "not (c(@N, Y))",
        "not (c(@N, Y), Y <= X)",
        "X == 1",
        expect.stringContaining("X == 1 or ok(N, X)"),
        "X != if X >= 5 then X else N",
        "X != N",
      ]),
    );
    expect(mutants.filter(({ file }) => !parseProgram(file).ok).map(({ file }) => file.text)).toEqual([]);
  });

  const text = "r b(@N, X) :- a(@N, X), X < 3, open(@N). invariant b(@_, X): X < 3.";

  test(
    "sets Coq's verdict on each mutant beside the search's",
    async () => {
      const { exitCode, stdout } = await vcgen(["mutate", "p.sl", "--json", "--steps", "10000"], {
        cwd: scratch({ "p.sl": text }),
      });
      expect(exitCode).toBe(0);
      const { mutants, illFormed } = JSON.parse(stdout);
      expect(mutants.map(({ element, replacement, fate }) => [element, replacement, fate])).toEqual([
        ["X < 3", null, "attacked"],
        ["X < 3", "X <= 3", "attacked"],
        ["X < 3", "X >= 3", "attacked"],
        ["X < 3", "X < 4", "attacked"],
        ["open(@N)", null, "proved"],
      ]);
      expect(illFormed).toBe(2);
    },
    slow,
  );

  test("would notice a false proof, and a claim that is only open", () => {
    const fate = (program, proved) =>
      judge(targetOf(programOf(program), undefined, {}, { steps: 10_000 }), { proved, open: [] }, 1).fate;
    expect(fate(text.replace("X < 3,", ""), true)).toBe("both");
    expect(fate(text, false)).toBe("neither");
    const expecting = (kind) => `${text} ${kind} none: forall N X T, b(@N, X)@T -> false.`;
    expect([fate(expecting("test"), true), fate(expecting("refuted"), true)]).toEqual(["attacked", "proved"]);
  });
});

test(
  "the repairs of the three small protocols are proved",
  async () => {
    const files = ["replay", "reflection", "splice"].map((name) => `programs/attacks/${name}-repaired.sl`);
    const { exitCode, stdout } = await vcgen(["check", ...files, "--json"]);
    const statuses = JSON.parse(stdout).programs.map(({ obligations }) => obligations.at(-1).status);
    expect([exitCode, statuses]).toEqual([0, ["proved", "proved", "proved"]]);
  },
  slow,
);
