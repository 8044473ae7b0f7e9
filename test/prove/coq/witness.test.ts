import { readFileSync, writeFileSync } from "node:fs";
import { join } from "node:path";
import { describe, expect, test } from "vitest";
import { root, scratch, vcgen } from "../../support/cli.ts";
import { compileCoq, coqOutput } from "../../support/coq.ts";

const sbgp = [join(root, "programs/sbgp.sl"), join(root, "programs/sbgp.facts")];

/** Runs the scenario, and gives the trace's lines and a way to ask for a witness of an edited trace. */
async function record(folder, [program, facts]) {
  const trace = join(folder, "run.jsonl");
  const run = await vcgen(["run", program, "--facts", facts, "--trace", trace], { cwd: folder });
  expect(run.exitCode, run.stderr).toBe(0);
  const lines = readFileSync(trace, "utf8").trimEnd().split("\n").map(JSON.parse);
  const witness = (edited, ...flags) => {
    writeFileSync(trace, `${edited.map((line) => JSON.stringify(line)).join("\n")}\n`);
    return vcgen(["witness", program, trace, ...flags], { cwd: folder });
  };
  return { lines, witness };
}

describe("S-BGP with an attacker and a failed link", () => {
  test("is a run, by a proof with no axioms", async () => {
    const { lines, witness } = await record(scratch(), sbgp);
    expect(lines).toContainEqual(expect.objectContaining({ kind: "receive", from: "m" }));
    expect(lines).toContainEqual(expect.objectContaining({ kind: "delete", relation: "link" }));
    const { stdout } = await witness(lines);
    expect(await coqOutput(`${stdout}\nPrint Assumptions the_trace.`)).toContain("Closed under the global context");
  });

  test("is no run once a derivation is forged", async () => {
    const { lines, witness } = await record(scratch(), sbgp);
    const route = lines.find(({ rule }) => rule === "r5");
    route.row[1] = "198.51.100.0/24";
    const { exitCode, stdout } = await witness(lines, "--check");
    expect(stdout).toContain(`at time ${route.time}, no rule lets ${route.node} derive route(`);
    expect(exitCode).toBe(1);
  });
});

describe("a program with keys, aggregates, lookup, events and fresh values", () => {
  const files = {
    "p.sl": `input cost(@node, int) keys(1). input fib(@node, cidr, node). input words(@node, list(string)).
      input privateKeys(@node, key). input publicKeys(@node, node, key).
      event message packet(@node, ip, int, mac). event input start(@node, ip).
      derived seen(@node, int) lifetime 50.
      function f_half(X: int): int = X / 2.
      a least(@N, min<C>) :- cost(@N, C).
      b many(@N, count<Net>) :- fib(@N, Net, _).
      c ends(@N, f_last(W), f_item(W, 2), f_sha1(W)) :- words(@N, W), f_member(W, "z") == 0.
      d packet(@Next, A, f_now(), f_mac(A, K)) :- start(@N, A), lookup A in fib(@N, _, Next), privateKeys(@N, K).
      e seen(@N, f_half(T) + f_verifymac(A, C, K)) :- packet(@N, A, T, C), privateKeys(@N, K).
      f lost(@N, T, f_rand()) :- removed seen(@N, T).
      g tick(@N, X) :- every 10 at N times 1 as X.`,
    "p.facts": `pki publicKeys, privateKeys. cost(@a, 3). at 5: cost(@a, 2). words(@a, ["x", "y\\"", "w"]).
      fib(@a, 10.0.0.0/8, b). fib(@a, 10.1.0.0/16, a). at 7: start(@a, 10.2.0.1). at 9: start(@a, 10.1.0.1).`,
  };
  const recorded = () => record(scratch(files), ["p.sl", "p.facts"]);

  test("gives a run", async () => {
    const { lines, witness } = await recorded();
    expect([...new Set(lines.flatMap(({ rule }) => rule ?? []))].sort().join("")).toBe("abcdefg");
    const { exitCode, stdout, stderr } = await witness(lines, "--check");
    expect(stdout, stderr).toContain("Coq accepts");
    expect(exitCode).toBe(0);
  });

  // These edit the Coq file, so that it is Coq which finds the fault.
  test.each([
    [
      "a rule uses a row that was deleted",
      /\(\d+, Given \((cost_tuple "a"%string 2)\)\);/,
      "(1, Given ($1)); (2, Deleted ($1));",
    ],
    [
      "a message arrives that nobody sent",
      /:= \[\n(?= {2}\(0, Given)/,
      '$&(9999, Received (packet_tuple "b"%string (ipv4 1) 1 ""%string));',
    ],
    ["a row of a local relation arrives", /:= \[\n(?= {2}\(0, Given)/, '$&(9999, Received (cost_tuple "b"%string 1));'],
  ])("is no run when %s", async (_, pattern, replacement) => {
    const { lines, witness } = await recorded();
    const { stdout } = await witness(lines);
    expect(stdout).toMatch(pattern);
    expect((await compileCoq(stdout.replace(pattern, replacement))).output).toMatch(
      /Unable to unify\s+"true"|No applicable|Tactic failure/,
    );
  });
});

test("a file that vcgen witness did not write is left alone", async () => {
  const folder = scratch({ "Mine.v": "Check nat.\n" });
  const { lines, witness } = await record(folder, sbgp);
  expect((await witness(lines, "-o", "Mine.v")).exitCode).toBe(2);
  expect(readFileSync(join(folder, "Mine.v"), "utf8")).toBe("Check nat.\n");
});

describe("a run of the newer forms", () => {
  const pair = (name) => [join(root, `test/suite/true/${name}.sl`), join(root, `test/suite/scenarios/${name}.facts`)];
  const paths = ["sl", "facts"].map((ending) => join(root, `programs/shortest-path-at-rest.${ending}`));

  test.each(["absent", "variant", "recursion", "partial-match", "tuple-order", "dishonest-sender", "pki"])(
    "is a run: %s",
    async (name) => {
      const { lines, witness } = await record(scratch(), pair(name));
      expect((await witness(lines, "--check")).stdout).toContain("Coq accepts the trace as a run");
    },
  );

  test.each([paths, pair("longest"), pair("absent-at-rest")])("ends in a state at rest: %s", async (...files) => {
    const { lines, witness } = await record(scratch(), files.slice(0, 2));
    expect((await witness(lines, "--check")).stdout).toContain("Coq accepts its last state as a state at rest");
  });

  const written = (program, facts) => record(scratch({ "p.sl": program, "p.facts": facts }), ["p.sl", "p.facts"]);

  test("is at rest only if a rule that waits for no row has fired at each honest node", async () => {
    const { lines, witness } = await written(
      "input off(@node). r on(@N) :- not off(@N). invariant on(@N) at rest: ~ off(@N).",
      "node a, b. attacker z. off(@b).",
    );
    expect((await witness(lines, "--check")).stdout).toContain("Coq accepts its last state as a state at rest");
    lines[0].nodes.push("idle");
    expect((await witness(lines, "--check")).stdout).toContain("but not its last state as a state at rest");
  });

  test("is at rest with a failed `<->`, and the last item of a list's tail", async () => {
    const { lines, witness } = await written(
      `input items(@node, int, list(int)).
       define agree(X: int, L: list(int)) := f_first(L) > 0 <-> X > 0.
       r last(@N, f_last(f_removeFirst(L))) :- items(@N, X, L), agree(X, L).
       invariant last(@N, _) at rest: true.`,
      "items(@a, 1, [1, 2]). items(@a, 0, [3, 4]).",
    );
    expect((await witness(lines, "--check")).stdout).toContain("Coq accepts its last state as a state at rest");
  });

  test("is no run if a `not` has missed a static row", async () => {
    const { lines, witness } = await record(scratch(), pair("absent"));
    lines.find(({ rule }) => rule === "miss").row[1] = 15;
    expect((await witness(lines, "--check")).stdout).toContain("no rule lets a derive outside(");
  });

  test.each([
    ["a row has outlived its support", "stale", ({ kind, relation }) => kind === "delete" && relation === "near"],
    ["a rule has yet to fire", "rival", ({ rule, row }) => rule === "take" && row[1] === 2],
  ])("is not at rest if %s", async (_, name, isDropped) => {
    const { lines, witness } = await record(scratch(), pair(name));
    const dropped = lines.find(isDropped);
    // A harmless repeat of an input takes its place, and keeps what the line marks.
    const { kind, node, relation, row } = lines.findLast((line) => line.kind === "input" && line.time < dropped.time);
    Object.assign(dropped, { kind, node, relation, row, rule: undefined, premises: undefined });
    const { exitCode, stdout } = await witness(lines, "--check");
    expect(stdout).toContain("but not its last state as a state at rest");
    expect(exitCode).toBe(1);
  });
});
