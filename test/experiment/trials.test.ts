import { expect, test } from "vitest";
import { loadInputs } from "../../src/api/inputs.ts";
import { Trials } from "../../src/experiment/trials.ts";
import { asLikeGraph } from "../../src/run/topology/as-like.ts";
import { valueOrThrow } from "../../src/source/diagnostic.ts";
import { root, scratch } from "../support/cli.ts";

function trialsOf(program, facts, topology, options) {
  const loaded = valueOrThrow(loadInputs(program, { facts, topology }));
  return new Trials(loaded.program, loaded.study, options);
}

function studyOf(source, facts, options) {
  const folder = scratch({ "p.sl": source, "s.facts": facts });
  return trialsOf(`${folder}/p.sl`, `${folder}/s.facts`, "as-like:100", options);
}

const sharesOf = (trials, number) => trials.play(number).trial.shares;

test.each(["prefix-hijack", "forged-origin", "leak"])(
  "a trial of %s is the same whatever came before, and however it is played",
  (name) => {
    const folder = `${root}/programs/bgp/studies`;
    const open = (options) => trialsOf(`${folder}/internet.sl`, `${folder}/${name}.facts`, "as-like:60", options);
    const [swept, stepped] = [open(), open({ maxSteps: 1e7 })];
    const inOrder = [1, 2, 3].map((number) => sharesOf(swept, number));
    expect([3, 2, 1].map((number) => sharesOf(stepped, number)).reverse()).toEqual(inOrder);
    expect(sharesOf(open({ monitor: true }), 3)).toEqual(inOrder[2]);
    expect(new Set(inOrder.flat(2)).size).toBeGreaterThan(1);
  },
);

const both = "input x(@node). input y(@node). input link(@node, node). b both(@N) :- x(@N), y(@N).";

test("a share is exact, and two shares are drawn apart", () => {
  const trials = studyOf(
    both,
    "parameter R = 0, 12.5, 50, 100. x(@_) for R percent. y(@_) for 50 percent. measure x, both.",
  );
  const shares = sharesOf(trials, 1);
  expect(shares.map(([x]) => x)).toEqual([0, 0.13, 0.5, 1]);
  expect(shares[2][1]).toBeGreaterThan(0.1);
  expect(shares[2][1]).toBeLessThan(0.4);
  expect(new Set([1, 2, 3, 4, 5].map((number) => sharesOf(trials, number)[2][1])).size).toBeGreaterThan(1);
});

test("the points of a trial share their picks, and a larger share holds every smaller one", () => {
  const trials = studyOf(
    both,
    "parameter R = 10, 30, 50, 70, 90. pick V from nodes. y(@V). x(@_) for R percent. measure both.",
  );
  const curves = Array.from({ length: 30 }, (_, at) => sharesOf(trials, at + 1).flat());
  for (const curve of curves) expect(curve).toEqual(curve.toSorted());
  expect(new Set(curves.map(String)).size).toBeGreaterThan(3);
});

test("a measure leaves the attackers out", () => {
  expect(sharesOf(studyOf(both, "pick A, B from stubs. attacker A. x(@A). x(@B). y(@_). measure x, y."), 1)).toEqual([
    [1 / 99, 1],
  ]);
});

test("a scenario that speaks of time is played by the clock", () => {
  const flood = "message seen(@node). s seen(@N) :- source(@N). f seen(@M) :- seen(@N), link(@N, M).";
  const trials = studyOf(
    flood,
    "parameter End = 5, 15, 500. pick S from stubs. source(@S). delay 10. until End. measure seen.",
  );
  const [first, second, last] = sharesOf(trials, 1).flat();
  expect([first, last]).toEqual([0.01, 1]);
  expect(second).toBeGreaterThan(first);
  expect(second).toBeLessThan(0.2);
});

test("a parameter may be negative, text or a prefix", () => {
  const source = `input level(@node, int). input label(@node, string). input net(@node, cidr).
    a low(@N) :- level(@N, X), X < 0.
    b spaced(@N) :- label(@N, "a b").
    c long(@N) :- net(@N, D), f_masklen(D) > 16.`;
  const curve = (facts) => sharesOf(studyOf(source, facts), 1).flat();
  expect(curve("parameter X = -1, 5, -7. level(@_, X). measure low.")).toEqual([1, 0, 1]);
  expect(curve('parameter S = "c", "a b". label(@_, S). measure spaced.')).toEqual([0, 1]);
  expect(curve("parameter D = 10.0.0.0/16, 10.0.0.0/24. net(@_, D). measure long.")).toEqual([0, 1]);
});

test("a parameter may be the time of an action", () => {
  const trials = studyOf(both, "parameter T = 0, 10, 100. at T: x(@_). until 50. measure x.");
  expect(sharesOf(trials, 1).flat()).toEqual([1, 1, 0]);
});

test.each([
  ["at T: x(@_).", "bad-time"],
  ["parameter T = 5, -5. at T: x(@_).", "bad-time"],
  ["parameter T = soon. at T: x(@_).", "bad-time"],
  ["parameter T = 5. at T: delay 3.", "timed-directive"],
  ["parameter T = [1]. x(@_).", "bad-directive"],
  ["parameter Rate = 1, 2. x(@_) for 20 percent.", "unused-parameter"],
])("%s is reported as %s", (facts, code) => {
  const folder = scratch({ "p.sl": both, "s.facts": facts });
  const { diagnostics } = loadInputs(`${folder}/p.sl`, { facts: `${folder}/s.facts`, topology: "as-like:20" });
  expect(diagnostics.map((each) => [each.code, each.place?.line])).toEqual([[code, 1]]);
});

test("a trial whose result hangs on the order of delivery is also the same whatever came before", () => {
  const gossip = `static input link(@node, node). event message word(@node, list(node)).
    s word(@N, [N]) :- source(@N).
    f word(@M, M :: P) :- word(@N, P), link(@N, M), f_size(P) < 5, f_rand() % 3 == 0.
    h heard(@N) :- word(@N, _).`;
  const open = () => studyOf(gossip, "pick S from transits. source(@S). measure heard.");
  const [forwards, backwards] = [open(), open()];
  const shares = [1, 2, 3, 4, 5].map((number) => sharesOf(forwards, number));
  expect([5, 4, 3, 2, 1].map((number) => sharesOf(backwards, number)).reverse()).toEqual(shares);
  expect(new Set(shares.flat(2)).size).toBeGreaterThan(2);
});

test("a value that does not fit is refused before any trial", () => {
  expect(() => studyOf(both, "parameter R = 10, 120. x(@_) for R percent. measure x.")).toThrow(/from 0 to 100/);
  expect(() => studyOf(both, "parameter Which = x, z. Which(@_). measure x.")).toThrow(/no relation z/);
});

test("the AS-like graph follows its seed, and has the Internet's shape", () => {
  const { nodes, links } = asLikeGraph(2000, 1);
  expect(asLikeGraph(2000, 1).links).toEqual(links);
  expect(asLikeGraph(2000, 2).links).not.toEqual(links);
  expect(nodes).toHaveLength(2000);
  const sales = links.filter(({ relationship }) => relationship === "provider");
  const degrees = nodes.map((name) => sales.filter(({ from }) => from === name).length);
  expect(degrees.filter((degree) => degree === 0).length / 2000).toBeCloseTo(0.87, 1);
  expect(Math.max(...degrees)).toBeGreaterThan(100);
  // Those with no provider all peer, so that every AS can reach every other.
  const top = nodes.filter((name) => sales.every(({ to }) => to !== name));
  const amongTop = links.filter(({ from, to }) => top.includes(from) && top.includes(to));
  expect(amongTop).toHaveLength((top.length * (top.length - 1)) / 2);
});
