// Each defence against each attacker, and all the claims on random networks.
import { describe, expect, test } from "vitest";
import { Random } from "../../../src/source/random.ts";
import { factsOfLinks, modules, someGraph } from "./internet.ts";

const protocol = modules("defences", "traffic");
const attackerRuns = (as, name) => `attacker ${as} runs "vcgen/bgp/attackers/${name}.sl".`;

describe("between a victim and a thief", () => {
  // The victim 1 is below 2, and 2 below 4. The thief 6 is a customer of 2, and of 5, which is below 3 and so below 4.
  // 7 has no way out but through the thief.
  const links = [
    [1, 2],
    [2, 4],
    [3, 4],
    [5, 3],
    [6, 5],
    [6, 2],
    [7, 6],
  ].map((link) => [...link, "provider"]);
  const base = `${factsOfLinks(links)} node 0. prefix(@1, 10.0.0.0/16). roa(@_, 10.0.0.0/16, 16, 1).
    thief(@_, 6). destination(@_, 10.0.0.1).`;
  const attack = (name, prefix = "10.0.0.0/16") => `${attackerRuns(6, name)} target(@6, ${prefix}, 1).`;
  const run = (scenario) => protocol.network({ scenario: `${base} ${scenario}` }).run();
  const captured = (scenario) => run(scenario).rows("captured").flat().map(Number);

  test.each([
    ["a hijack", attack("hijack"), "", [3, 5, 7]],
    ["a hijack", attack("hijack"), "adoptsRov(@5).", [7]],
    ["a hijack", attack("hijack"), "adoptsOtc(@_).", [3, 5, 7]],
    ["a sub-prefix hijack", attack("hijack", "10.0.0.0/24"), "", [2, 3, 4, 5, 7]],
    ["a sub-prefix hijack", attack("hijack", "10.0.0.0/24"), "adoptsRov(@5).", [2, 3, 4, 5, 7]],
    ["a sub-prefix hijack", attack("hijack", "10.0.0.0/24"), "adoptsRov(@2). adoptsRov(@5).", [7]],
    ["a forged origin", attack("forged-origin"), "adoptsRov(@_). adoptsBgpsec(@_).", [3, 5, 7]],
    ["a forged origin", attack("forged-origin"), "adoptsAspa(@_). aspa(@_, 1, 2).", [7]],
    ["the shortest path", attack("shortest-path"), "adoptsAspa(@_). aspa(@_, 1, 2).", [3, 5, 7]],
    [
      "the shortest path",
      attack("shortest-path"),
      "adoptsAspa(@_). aspa(@_, 1, 2). aspa(@_, 2, 4). aspa(@_, 4, 0).",
      [7],
    ],
    ["a leak by mistake", "at 900: leaks(@6).", "", [3, 5, 7]],
    ["a leak by mistake", "at 900: leaks(@6).", "adoptsOtc(@2). adoptsOtc(@3).", [5, 7]],
    ["a leak by mistake", "at 900: leaks(@6).", "adoptsOtc(@6).", [7]],
    ["a leak by mistake", "at 900: leaks(@6).", "adoptsAspa(@3). aspa(@_, 2, 4).", [5, 7]],
    ["a leak without the mark", attack("leak"), "adoptsOtc(@_).", [3, 5, 7]],
  ])("%s, case %#", (_, attacker, defence, expected) => {
    expect(captured(`${attacker} ${defence}`)).toEqual(expected);
  });

  test("the shortest plausible path ends at the first AS without a record", () => {
    const network = run(`${attack("shortest-path")} aspa(@_, 1, 2). aspa(@_, 2, 4).`);
    expect(network.rows("best", "5")[0][5]).toEqual(["6", "4", "2", "1"]);
    expect(network.rows("best", "7")[0][5]).toEqual(["6", "1"]);
  });
});

test.each([
  ["10.0.0.0/16", 5, true],
  ["10.0.0.0/20", 5, true],
  ["10.0.0.0/21", 5, false],
  ["10.0.0.0/16", 6, false],
  ["10.0.0.0/8", 6, true],
  ["10.0.1.0/24", 6, true],
  ["10.9.0.0/16", 5, false],
  ["10.9.0.0/16", 0, false],
])("origin validation of %s from AS %i accepts it: %s", (prefix, origin, isAccepted) => {
  const scenario = `node 0, 5, 6. attacker m. relation(@n, m, peer). adoptsRov(@n).
    roa(@n, 10.0.0.0/16, 20, 5). roa(@n, 10.0.1.0/24, 24, 6). roa(@n, 10.9.0.0/16, 16, 0).
    at 1: m sends update(@n, m, ${prefix}, [m, ${origin}], unmarked).`;
  expect(protocol.network({ scenario }).run().rows("best", "n")).toHaveLength(Number(isAccepted));
});

describe("BGPsec", () => {
  const diamond = factsOfLinks(
    [
      [1, 2],
      [1, 3],
      [2, 4],
      [3, 4],
    ].map((link) => [...link, "provider"]),
  );
  const adopters = "adoptsBgpsec(@1). adoptsBgpsec(@3). adoptsBgpsec(@4).";

  test.each(["symbolic", "real"])("signs the pCount, and breaks a tie, with %s cryptography", (crypto) => {
    const network = protocol
      .network({ scenario: `${diamond} ${adopters} prependedPrefix(@1, 10.0.0.0/8, 3).`, crypto })
      .run();
    expect(network.rows("best", "4")[0][5]).toEqual(["3", "1", "1", "1"]);
    const [[, , , segments]] = network.rows("secure", "4");
    expect(segments.map(([as, count]) => [as, count])).toEqual([
      ["3", 1],
      ["1", 3],
    ]);
  });

  test.each([
    ["[3, 1, 1]", 2, 1],
    ["[3, 1]", 2, 0],
    ["[3, 1]", 1, 0],
  ])(
    "takes %s with the origin's pCount at %i as %i secure routes, where the origin signed 2",
    (path, count, secure) => {
      const older = `[(1, ${count}, f_sign((3, 1, 2, [], 10.0.0.0/8), f_privateKey(1)))]`;
      const scenario = `${diamond} ${adopters} prependedPrefix(@1, 10.0.0.0/8, 2). attacker 3.
      at 100: 3 sends update(@4, 3, 10.0.0.0/8, ${path}, unmarked).
      at 100: 3 sends bgpsecPath(@4, 3, 10.0.0.0/8, (3, 1, f_sign((4, 3, 1, ${older}, 10.0.0.0/8), f_privateKey(3))) :: ${older}).`;
      expect(protocol.network({ scenario }).run().rows("secure", "4")).toHaveLength(secure);
    },
  );
});

test("every claim holds with all the defences together, under attacks, leaks and withdrawals", () => {
  const claimed = modules("bgp-claims", "rov-claims", "otc-claims", "aspa-claims", "bgpsec-claims");
  const exercised = new Set();
  for (let seed = 0; seed < 12; seed++) {
    const random = new Random(seed);
    const { ases, links } = someGraph(random, 7);
    const [victim, thief, leaker] = random.some(ases, 3);
    const publishers = random.some(ases, 4);
    const scenario = [
      factsOfLinks(links),
      `prefix(@${victim}, 10.0.0.0/16). roa(@_, 10.0.0.0/16, 16, ${victim}). target(@${thief}, 10.0.0.0/16, ${victim}).`,
      attackerRuns(thief, ["hijack", "forged-origin", "shortest-path", "leak"][seed % 4]),
      ...["Rov", "Otc", "Aspa", "Bgpsec"].flatMap((name) => random.some(ases, 4).map((as) => `adopts${name}(@${as}).`)),
      ...links
        .filter(([as, , role]) => role === "provider" && publishers.includes(as))
        .map(([as, provider]) => `aspa(@_, ${as}, ${provider}).`),
      `at 1000: leaks(@${leaker}). at 2000: -prefix(@${victim}, 10.0.0.0/16).`,
    ].join("\n");
    const { violations, claims } = claimed.network({ scenario, seed }).run().report();
    const broken = violations.filter(({ kind }) => kind !== "refuted");
    expect(
      broken.map(({ name }) => name),
      scenario,
    ).toEqual([]);
    for (const claim of claims) if (claim.exercised > 0) exercised.add(claim.name);
  }
  expect([...exercised]).toEqual(
    expect.arrayContaining([
      "valley_free",
      "customers_first",
      "withdrawn_is_gone",
      "no_invalid_route",
      "leak_is_stopped",
      "secure_is_authentic",
    ]),
  );
});
