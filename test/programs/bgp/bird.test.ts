// Our BGP, origin validation and roles against BIRD.
import { setTimeout } from "node:timers/promises";
import { expect, test } from "vitest";
import { Random } from "../../../src/source/random.ts";
import { startRouters } from "./bird.ts";
import { factsOfLinks, modules, someGraph } from "./internet.ts";

const [owned, part, unsigned, unrouted] = ["10.1.0.0/16", "10.1.7.0/24", "10.2.0.0/16", "10.3.0.0/16"];

function someInternet(seed) {
  const random = new Random(seed);
  const { ases, links } = someGraph(random, 9);
  const [victim, thief, leaker] = random.some(ases.slice(-5), 3);
  const others = ases.filter((as) => as !== leaker);
  const internet = {
    ases,
    links,
    roas: [
      [owned, 16, victim],
      [unrouted, 16, 0],
    ],
    origins: [[victim, owned], [ases[0], unsigned], ...[owned, part, unrouted].map((prefix) => [thief, prefix])],
    rov: random.some(ases, 3),
    otc: random.some(others, 4),
    leakers: [],
  };
  return { internet, thief, leaker };
}

function scenarioOf({ links, roas, origins, rov, otc }) {
  return [
    "node 0.",
    factsOfLinks(links),
    ...roas.map((roa) => `roa(@_, ${roa.join(", ")}).`),
    ...origins.map(([as, prefix]) => `prefix(@${as}, ${prefix}).`),
    ...rov.map((as) => `adoptsRov(@${as}).`),
    ...otc.map((as) => `adoptsOtc(@${as}).`),
  ].join("\n");
}

const inOrder = (routes) =>
  routes.map(({ as, prefix, path, markedBy }) => `${as} ${prefix} [${path}] ${markedBy ?? "unmarked"}`).sort();

/** `best` has the mark as it came. BIRD shows it after the adopter's own marking. */
function ourRoutes(network, { otc }) {
  return inOrder(
    network.rows("best").map(([as, prefix, , source, next, path, mark]) => {
      const marksIt = otc.includes(Number(as)) && source !== "customer";
      return {
        as,
        prefix,
        path: path.join(" "),
        markedBy: mark === "unmarked" ? (marksIt ? next : undefined) : mark[1],
      };
    }),
  );
}

test.for([1, 2, 4])(
  "BIRD selects our paths, also after a withdrawal and under a leak: seed %i",
  async (seed, context) => {
    const { internet, thief, leaker } = someInternet(seed);
    const network = modules("rov", "otc").network({ scenario: scenarioOf(internet), seed });
    const routers = await startRouters(context, internet);
    const agree = async () => {
      const ours = ourRoutes(network.run(), internet);
      await expect
        .poll(async () => inOrder(await routers.selected()), { timeout: 30_000, interval: 200 })
        .toEqual(ours);
      // The routers must stay there, and not only pass through.
      await setTimeout(300);
      expect(inOrder(await routers.selected())).toEqual(ours);
      return ours;
    };

    const hijacked = await agree();
    expect(network.rows("rejected"), "origin validation drops a route").not.toEqual([]);

    const repaired = { ...internet, origins: internet.origins.filter(([as]) => as !== thief) };
    for (const prefix of [owned, part, unrouted]) network.delete("prefix", [String(thief), prefix]);
    await routers.reconfigure(repaired);
    const withdrawn = await agree();
    expect(withdrawn.length).toBeLessThan(hijacked.length);
    expect(network.rows("rejected")).toEqual([]);

    network.insert("leaks", [String(leaker)]);
    await routers.reconfigure({ ...repaired, leakers: [leaker] });
    expect(await agree(), "the leak draws an AS").not.toEqual(withdrawn);
    expect(network.rows("rejected"), "an adopter stops the leak").not.toEqual([]);
  },
);
