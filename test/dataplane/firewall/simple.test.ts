import { expect, test } from "vitest";
import { byField, encloses } from "../../../src/dataplane/firewall/box.ts";
import { exactly } from "../../../src/dataplane/firewall/intervals.ts";
import { readRuleset } from "../../../src/dataplane/firewall/read.ts";
import { flatten } from "../../../src/dataplane/firewall/simple.ts";
import { tracePacket } from "../../../src/dataplane/router/trace.ts";
import { valueOrThrow } from "../../../src/source/diagnostic.ts";
import { sourceFromText } from "../../../src/source/read.ts";
import { filterTable } from "../openflow/examples.ts";
import { interfaces, seeds, somePackets, someRouter } from "../router/generate.ts";

const flattened = (text, options = {}) =>
  flatten(valueOrThrow(readRuleset(sourceFromText("rules", text))), interfaces, options);
const linesOf = ({ diagnostics: [{ place, notes }] }) =>
  [place, ...notes.map((note) => note.place)].map((each) => each?.line);

/** For each packet that has a route: what the simple rules say, what a trace says, and what really happens. */
function* verdicts(seed, features, options, facts = {}) {
  const { router, expected } = someRouter(seed, { rules: 8, ...features });
  const rules = valueOrThrow(flatten(router.ruleset, interfaces, options));
  for (const packet of somePackets(seed, 60)) {
    const { output, decision } = valueOrThrow(tracePacket(router, packet, options));
    if (output === undefined) continue;
    const values = { ...packet, input: interfaces.indexOf(packet.input), output: interfaces.indexOf(output) };
    const point = byField((field) => exactly(values[field]));
    yield {
      simple: rules.find(({ box }) => encloses(box, point)),
      traced: decision,
      real: expected({ ...packet, ...facts }),
    };
  }
}

test("simple rules and traces give the verdict and the line of a plain interpreter", () => {
  for (const seed of seeds(40)) {
    const facts = { state: ["NEW", "ESTABLISHED"][seed % 2], tcpFlags: [2, 18, 16][seed % 3] };
    const all = [...verdicts(seed, { oldSpellings: true, stateful: true }, { ...facts, state: [facts.state] }, facts)];
    const wanted = all.map(({ real }) => [real.output !== undefined, real.line]);
    expect(
      all.map(({ simple }) => [simple.accepts, simple.origin.place.line]),
      `seed ${seed}`,
    ).toEqual(wanted);
    expect(
      all.map(({ traced }) => [traced.accepts, traced.rule.place.line]),
      `seed ${seed}`,
    ).toEqual(wanted);
  }
});

test("marks are followed through jumps, gotos and RETURNs, as by a plain interpreter", () => {
  for (const seed of seeds(60)) {
    const facts = { mark: (seed % 3) << 8 };
    for (const { simple, traced, real } of verdicts(seed, { marks: true }, facts, facts)) {
      expect([simple.origin.place.line, traced.rule.place.line], `seed ${seed}`).toEqual([real.line, real.line]);
    }
  }
});

test.each([
  ["over", false],
  ["under", false],
  ["over", true],
  ["under", true],
])("an %s-approximation errs only on its side, whatever the unknown matches say (marks: %s)", (approximate, marks) => {
  const isLenient = approximate === "over";
  const errors = new Set();
  for (const seed of seeds(40)) {
    for (const { simple, traced, real } of verdicts(
      seed,
      { doubtful: true, stateful: true, marks },
      { approximate },
      { state: "NEW", tcpFlags: 2 },
    )) {
      expect(traced.accepts, `seed ${seed}`).toBe(simple.accepts);
      if (simple.accepts !== (real.output !== undefined)) errors.add(simple.accepts);
    }
  }
  expect([...errors]).toEqual([isLenient]);
});

test("every line that cannot be expressed is named, with the flags that help", () => {
  const limited = seeds(12).map(() => "-m limit --limit 1/s -j ACCEPT");
  const result = flattened(filterTable("DROP", ["-m state --state NEW -j ACCEPT", "-p tcp --syn -j DROP", ...limited]));
  expect(result.ok).toBe(false);
  expect(linesOf(result)).toEqual([3, 4, 5, 6, 7, 8, 9, 10, 11, 12, undefined]);
  expect(result.diagnostics[0].notes.at(-1).message).toContain("13, 14, 15, 16");
  expect(result.diagnostics[0].hint).toMatch(/--state.*--tcp-flags.*--approximate/s);
});

test("an approximation names the lines too", () => {
  const result = flattened(filterTable("DROP", ["-f -j DROP", "-j NFQUEUE --queue-num 1"]), { approximate: "over" });
  expect([result.diagnostics[0].severity, ...linesOf(result)]).toEqual(["warning", 3, 4]);
  expect(result.value).toMatchObject([{ accepts: true }]);
});

test("a match that cannot change any verdict is no obstacle", () => {
  const text = `*filter\n:FORWARD ACCEPT\n:log -\n-A FORWARD -m recent --rcheck -j log\n-A log -m limit -j RETURN\n-A log -j LOG
    -A FORWARD -j DROP\n-A FORWARD -m limit -j ACCEPT\nCOMMIT`;
  expect(flattened(text)).toMatchObject({ ok: true, diagnostics: [], value: [{ accepts: false }] });
});

test("a firewall needs a default policy", () => {
  expect(flattened("*filter\n-A FORWARD -j DROP\nCOMMIT").diagnostics).toMatchObject([{ code: "no-policy" }]);
  expect(flattened("*nat\nCOMMIT").diagnostics).toMatchObject([{ code: "no-filter-table" }]);
});

test("chains that double at every level are refused, not followed", () => {
  const lines = [
    ...seeds(41).map((at) => `:c${at} -`),
    ...seeds(40).map((at) => `-A c${at >> 1} -j c${(at >> 1) + 1}`),
  ];
  const result = flattened(`*filter\n:FORWARD DROP\n${lines.join("\n")}\n-A FORWARD -j c0\nCOMMIT`, { limit: 1000 });
  expect(result.diagnostics).toMatchObject([
    { code: "expansion-limit", place: { lineText: expect.stringMatching(/^-A c/) } },
  ]);
});
