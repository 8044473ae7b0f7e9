// Claims about the tables, now and at rest, and what `from` and `pki` assume: on live runs, and on their traces.
import { createHash } from "node:crypto";
import { describe, expect, test } from "vitest";
import { parseProtocol } from "../../../src/index.ts";

const replayed = (text, trace) => parseProtocol(text, "test.sl").monitor({ text: trace });

const statuses = ({ claims }) => Object.fromEntries(claims.map(({ name, status, reason }) => [name, reason ?? status]));

/** The trace of the run must give the same report. */
async function watched(text, scenario, until) {
  const network = parseProtocol(text, "test.sl").network({ scenario, trace: true }).run({ until });
  const report = network.report();
  expect(await replayed(text, network.trace())).toEqual(report);
  return { report, trace: network.trace(), statuses: statuses(report) };
}

const offers = `message offer(@node, node, int) from 2.
  o offer(@M, N, C) :- price(@N, M, C).
  b least(@N, min<C>) :- offer(@N, _, C).
  s seen(@N, C) :- every 50 times 1, least(@N, C).
  invariant offer(@M, N, C) at rest: price(@N, M, C).
  theorem cheapest at rest: forall N M B C, honest(N) /\\ honest(M) /\\ least(@N, B) /\\ price(@M, N, C) -> B <= C.
  test fresh at rest: forall N C, seen(@N, C) -> least(@N, C).`;
const prices = "delay 10. price(@a, n, 5). price(@b, n, 7). at 100: price(@b, n, 3).";

describe("claims at rest", () => {
  test("say nothing while a message is on its way", async () => {
    expect((await watched(offers, prices)).statuses).toMatchObject({ offer: "held", cheapest: "held" });
  });

  test("are checked at every rest, not only the last", async () => {
    const { report } = await watched(offers, `${prices} at 200: -price(@b, n, 3).`);
    expect(report.violations).toMatchObject([{ name: "fresh", atRest: true, node: "n", bindings: { C: 5 } }]);
  });

  test("are unchecked on a run that is cut short, or that lost a message", async () => {
    expect((await watched(offers, prices, 105)).statuses.cheapest).toBe("the run did not come to rest");
    expect((await watched(offers, `${prices} edge a, n.`)).statuses.cheapest).toBe("the run lost a message");
  });

  test("hold an honest sender to its invariant, and no attacker", async () => {
    const { statuses } = await watched(offers, `${prices} attacker m. at 300: m sends offer(@n, m, 9).`);
    expect(statuses).toMatchObject({ offer_from: "held", offer: "held", cheapest: "held" });
  });

  test("are unchecked on a trace with no marks", async () => {
    const { trace } = await watched(offers, prices);
    const report = await replayed(offers, trace.replace(/,"marks":\[[^\]]*\]/g, ""));
    expect(statuses(report).cheapest).toMatch(/does not mark/);
  });

  test("take no facts for what they take as derived", () => {
    expect(() => parseProtocol(offers).network({ scenario: "least(@a, 1)." })).toThrow("bears on a claim at rest");
  });
});

test("`holds` never sees the middle of a step, and is not cumulative", async () => {
  const { statuses, report } = await watched(
    `best(@N, min<C>) :- cost(@N, C).
    test one: forall N A B T, holds(best(@N, A))@T /\\ holds(best(@N, B))@T -> A = B.
    test some: forall N C T, holds(cost(@N, C))@T -> holds(best(@N, _))@T.
    refuted ever: forall N A B T, best(@N, A)@T /\\ best(@N, B)@T -> A = B.
    refuted kept: forall N C T, best(@N, C)@T /\\ ~ holds(cost(@N, C))@T -> false.`,
    "cost(@a, 5). at 5: cost(@a, 3). at 9: -cost(@a, 3).",
  );
  expect([statuses, report.ok]).toEqual([{ one: "held", some: "held", ever: "violated", kept: "violated" }, true]);
});

test("a violated `test` fails the run", async () => {
  const { report } = await watched(
    "type t = no | yes(int). input p(@node, t). test t: forall N X T, p(@N, X)@T -> X = no.",
    "p(@a, yes(1)).",
  );
  expect(report).toMatchObject({ ok: false, violations: [{ kind: "test", bindings: { X: ["yes", 1] } }] });
});

describe("a trace", () => {
  const traceOf = (...events) =>
    [
      { format: "vcgen-trace", version: 1, nodes: ["a", "b"], attackers: [] },
      ...events.map(([kind, relation, row, more], at) => ({
        time: at + 1,
        node: row[0],
        kind,
        relation,
        row,
        ...more,
      })),
      { kind: "end", events: events.length },
    ]
      .map((line) => JSON.stringify(line))
      .join("\n");
  const fixed = "static input k(@node, int). p(@N) :- k(@N, _).";
  const given = ["input", "k", ["a", 1]];

  test("is refused where a static row comes late, or goes", async () => {
    const fired = ["derive", "p", ["a"]];
    await expect(replayed(fixed, traceOf(given, fired, ["input", "k", ["b", 2]]))).resolves.toBeDefined();
    await expect(replayed(fixed, traceOf(given, fired, ["input", "k", ["a", 2]]))).rejects.toThrow(
      /:4:\d+: error: k is static/,
    );
    await expect(replayed(fixed, traceOf(given, ["delete", "k", ["a", 1]]))).rejects.toThrow("k is static");
  });

  test("is refused where a row names another sender than its own", async () => {
    const received = ["receive", "offer", ["a", "b", 1], { from: "c" }];
    await expect(replayed(offers, traceOf(received))).rejects.toThrow("is its true sender");
  });

  test("violates the assumption of `from` where an honest sender never derived the row", async () => {
    const report = await replayed(offers, traceOf(["receive", "offer", ["a", "b", 1], { from: "b" }]));
    expect(statuses(report).offer_from).toBe("violated");
  });

  test("violates the assumption of `pki` where an honest node's key was used by another", async () => {
    const program = `pki pub, priv.
      offer(@M, N, f_sign(N, K)) :- link(@N, M), priv(@N, K).
      known(@N, M) :- offer(@N, M, S), pub(@N, M, K), f_verify(M, S, K) == 1.`;
    const attack = "link(@a, b). attacker m. at 1: m sends offer(@b, c, f_sign(c, f_privateKey(m))).";
    expect((await watched(program, attack)).statuses.pki).toBe("held");
    const wrongKeys = "pub(@b, c, f_publicKey(m)). pub(@b, a, f_publicKey(a)).";
    expect((await watched(program, `${attack} ${wrongKeys}`)).statuses.pki).toBe("violated");
  });

  test("whose hash is of the bare bytes is told what `f_sha1` hashes", async () => {
    const program =
      "input doc(@node, string). sum(@N, D, f_sha1(D)) :- doc(@N, D). invariant sum(@N, D, H): H = f_sha1(D).";
    const noteFor = async (hashed) => {
      const hash = String(BigInt(`0x${createHash("sha1").update(hashed).digest("hex")}`));
      return (await replayed(program, traceOf(["derive", "sum", ["a", "abc", hash]]))).violations[0]?.subformula.note;
    };
    expect([await noteFor("abc"), await noteFor('string:"abc"')]).toEqual([
      expect.stringMatching(/string:"abc"$/),
      undefined,
    ]);
  });
});
