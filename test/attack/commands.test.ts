import { existsSync, readFileSync } from "node:fs";
import { join } from "node:path";
import { describe, expect, test } from "vitest";
import { judge } from "../../src/attack/mutation.ts";
import { targetOf } from "../../src/attack/target.ts";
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

describe("vcgen mutate", () => {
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
