// Walks the command table, so that a new command or option cannot escape what all of them promise.
import { linkSync, readFileSync } from "node:fs";
import { join } from "node:path";
import { Command } from "commander";
import { expect, test } from "vitest";
import { commands } from "../../src/cli/commands.ts";
import { parseProtocol } from "../../src/index.ts";
import { scratch, vcgen } from "../support/cli.ts";

const rules = `input link(@node, node). input a(@node, int). r b(@N, X) :- a(@N, X).
  input arrives(@node, string, ip, ip, int, int, int). input forwards(@node, string, ip, ip, int, int, int, string, ip).`;
const falseClaim = "invariant b(@N, X): X > 0.";

const files = {
  "p.sl": `import "lib.sl". ${falseClaim}`,
  "p.proofs.v": "",
  "lib.sl": rules,
  "m.sl": "x(@N).",
  "s.facts": "a(@n, 0). measure b.",
  "all.facts": `attacker m runs "m.sl". router n routes "gw.routes" firewall "gw.rules" answers arrives with forwards.`,
  "t.edges": "n m\n",
  "f.mjs": "export {};",
  "t.jsonl": parseProtocol(rules + falseClaim)
    .network({ scenario: "a(@n, 0).", trace: true })
    .trace(),
  "gw.routes": "10.0.0.0/8 dev eth0\n",
  "gw.rules": "*filter\n:FORWARD DROP [0:0]\nCOMMIT\n",
  "endless.sl": "n(@N, 0). n(@N, X + 1) :- n(@N, X).",
};

/** The files that reading a file leads to. */
const reached = { "p.sl": ["lib.sl"], "all.facts": ["m.sl", "gw.routes", "gw.rules"] };

const scenario = "--facts s.facts --topology t.edges --functions f.mjs";
const router = "--routes gw.routes --firewall gw.rules";

/**
 * For each command: a call with every input, the options that name outputs, and calls that fail, by their status.
 * `reads` are the inputs that the call does not name.
 */
const calls = {
  generate: {
    call: "p.sl --check --functions f.mjs",
    reads: ["p.proofs.v"],
    outputs: ["--output"],
    fails: { 2: "none.sl" },
  },
  check: { call: "p.sl --functions f.mjs", reads: ["p.proofs.v"], outputs: ["--junit"], fails: { 1: "p.sl" } },
  infer: { call: "p.sl --functions f.mjs", outputs: ["--output"], fails: { 1: "p.sl" } },
  library: { fails: { 2: "p.sl" } },
  types: { fails: { 2: "none.sl" } },
  run: {
    call: `p.sl ${scenario.replace("s.facts", "all.facts")}`,
    outputs: ["--trace"],
    fails: { 1: "p.sl --facts s.facts", 3: "endless.sl --topology t.edges --max-steps 99" },
  },
  experiment: {
    call: `p.sl ${scenario} --trials 1`,
    outputs: ["--output", "--csv", "--keep"],
    fails: { 1: "p.sl --facts s.facts --trials 1 --monitor" },
  },
  compile: { call: "p.sl", outputs: ["--output"], fails: { 2: "none.sl" } },
  monitor: { call: "p.sl t.jsonl --functions f.mjs", fails: { 1: "p.sl t.jsonl" } },
  witness: { call: "p.sl t.jsonl", outputs: ["--output"], fails: { 2: "p.sl none.jsonl" } },
  attack: { call: `p.sl ${scenario}`, outputs: ["--output"], fails: { 1: "p.sl" } },
  mutate: { call: `p.sl ${scenario}`, fails: { 2: "none.sl" } },
  report: { call: "p.sl t.jsonl", outputs: ["--output"], fails: { 2: "p.sl none.jsonl" } },
  "route lookup": { fails: { 2: "none.routes 10.0.0.1" } },
  "route check": { fails: { 1: "gw.routes" } },
  "route ranges": { fails: { 2: "none.routes" } },
  "route print": { fails: { 2: "none.routes" } },
  "route coq": { fails: { 2: "none.routes" } },
  packet: { call: router, fails: { 2: `${router} --in eth0 --src 10.0.0.1 --dst nowhere` } },
  openflow: { call: `${router} --port eth0=1`, outputs: ["--output"], fails: { 2: "--routes none --firewall none" } },
  lsp: { call: "--functions f.mjs", fails: { 2: "--no-such-option" } },
};

const program = new Command();
for (const { load } of Object.values(commands)) (await load()).register(program);
const leaves = program.commands.flatMap((command) =>
  command.commands.length === 0
    ? [[command.name(), command]]
    : command.commands.map((inner) => [`${command.name()} ${inner.name()}`, inner]),
);

test.each(leaves)("%s is listed here, with each option that names a file", (name, { options }) => {
  const { call = "", outputs = [], fails } = calls[name] ?? {};
  const named = options.filter(({ flags }) => /<(file|module|folder|path)/.test(flags)).map(({ long }) => long);
  expect(fails).toBeDefined();
  expect([...call.split(" "), ...outputs]).toEqual(expect.arrayContaining(named));
});

const entries = leaves.map(([name]) => [name, calls[name] ?? {}]);

test.each(entries.filter(([, { outputs }]) => outputs))(
  "each output of %s refuses each input, under any name",
  async (name, { call, reads = [], outputs }) => {
    const named = call.split(" ").filter((word) => word in files);
    for (const input of [...named, ...named.flatMap((file) => reached[file] ?? []), ...reads]) {
      const cwd = scratch(files);
      linkSync(join(cwd, input), join(cwd, "other.svg"));
      for (const output of outputs) {
        const { exitCode, stderr } = await vcgen(`${name} ${call} ${output} other.svg`.split(" "), { cwd });
        expect([exitCode, stderr], `${output} onto ${input}`).toEqual([
          2,
          expect.stringContaining(`reads as ${input}`),
        ]);
        expect(readFileSync(join(cwd, "other.svg"), "utf8")).toBe(files[input]);
      }
    }
  },
);

test.each(entries)("each failing status of %s survives closed pipes", async (name, { fails }) => {
  for (const [status, call] of Object.entries(fails)) {
    const running = vcgen(`${name} ${call}`.split(" "), { cwd: scratch(files), buffer: false, stdin: "ignore" });
    running.stdout.destroy();
    running.stderr.destroy();
    expect((await running).exitCode, call).toBe(Number(status));
  }
});
