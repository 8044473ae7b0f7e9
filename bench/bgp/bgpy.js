// Plays one of BGPy's scenarios on our modules, and compares the results.
import { join } from "node:path";
import { loadProtocol } from "../../dist/index.js";
import { root } from "../support.js";

const [superprefix, prefix, subprefix] = ["1.0.0.0/8", "1.2.0.0/16", "1.2.3.0/24"];
const shipped = (name) => `vcgen/bgp/attackers/${name}.sl`;
const variant = (name) => join(root, `bench/bgp/${name}.sl`);
const hijack = shipped("hijack");

/** By BGPy's name. Where the prefix is `unrouted`, nobody may announce it, and its ROA names AS 0. */
export const attacks = {
  ValidPrefix: {},
  PrefixHijack: { runs: hijack, targets: [prefix] },
  SubprefixHijack: { runs: hijack, targets: [subprefix] },
  SuperprefixPrefixHijack: { runs: hijack, targets: [superprefix, prefix] },
  NonRoutedPrefixHijack: { runs: hijack, targets: [prefix], unrouted: true },
  NonRoutedSuperprefixHijack: { runs: hijack, targets: [superprefix], unrouted: true },
  NonRoutedSuperprefixPrefixHijack: { runs: hijack, targets: [superprefix, prefix], unrouted: true },
  ForgedOriginPrefixHijack: { runs: shipped("forged-origin"), targets: [prefix] },
  ShortestPathPrefixHijack: { runs: variant("shortest-path-like-bgpy"), targets: [prefix], isTold: true },
  FirstASNStrippingPrefixHijack: { runs: variant("strip-first-as"), targets: [prefix] },
  AccidentalRouteLeak: { leaks: true },
};

/** By BGPy's name. There, an adopter of ASPA or BGPsec also validates origins, and the first also publishes a record. */
export const policies = {
  BGP: [],
  ROV: ["adoptsRov"],
  OnlyToCustomers: ["adoptsOtc"],
  ASPA: ["adoptsRov", "adoptsAspa"],
  BGPsec: ["adoptsRov", "adoptsBgpsec"],
};

const protocol = loadProtocol(variant("like-bgpy"));

function scenarioOf({ attack, attacker, victim, policyOf }, { routes }) {
  const { runs, targets = [], unrouted, leaks, isTold } = attacks[attack];
  const told = isTold ? routes.filter(([as]) => as === attacker) : [];
  return [
    "node 0. topology relationships relation. topology records aspa of adoptsAspa.",
    `roa(@_, ${prefix}, 16, ${unrouted ? 0 : victim}). destination(@_, 1.2.3.1).`,
    unrouted ? "" : `prefix(@${victim}, ${prefix}).`,
    runs || leaks ? `thief(@_, ${attacker}).` : "",
    runs ? `attacker ${attacker} runs ${JSON.stringify(runs)}.` : "",
    // BGPy lets the routes settle before the leak.
    leaks ? `at 10000: leaks(@${attacker}).` : "",
    ...targets.map((target) => `target(@${attacker}, ${target}, ${victim}).`),
    ...told.map(([as, net, path]) => `foundByBgpy(@${as}, ${net}, [${path.join(", ")}]).`),
    ...[...policyOf].flatMap(([as, policy]) => policies[policy].map((adopts) => `${adopts}(@${as}).`)),
  ].join("\n");
}

const outcomeNames = ["attacker", "victim", "disconnected"];

/**
 * `theirs` has `routes`, as [AS, prefix, path without the AS], and `outcomes`, by AS. The attacker's own are left out
 * of the comparison. Gives the number of paths, a count of our outcomes, and a line for each difference.
 */
export function compareWithBgpy(setting, theirs) {
  const { topology, attacker } = setting;
  const network = protocol.network({ topology, scenario: scenarioOf(setting, theirs), monitor: false }).run();
  const byHolder = (routes) =>
    new Map(routes.filter(([as]) => as !== attacker).map(([as, net, path]) => [`AS ${as}, ${net}`, path.join(" ")]));
  const wanted = byHolder(theirs.routes);
  const found = byHolder(network.rows("best").map(([as, net, , , , path]) => [as, net, path]));
  const differences = [...new Set([...wanted.keys(), ...found.keys()])]
    .filter((key) => wanted.get(key) !== found.get(key))
    .map((key) => `${key}: BGPy has ${wanted.get(key) ?? "no path"}, and we have ${found.get(key) ?? "no path"}`);

  const ends = new Map([
    ...network.rows("captured").map(([as]) => [as, "attacker"]),
    ...network.rows("delivered").map(([as]) => [as, "victim"]),
  ]);
  const counts = Object.fromEntries(outcomeNames.map((name) => [name, 0]));
  for (const [as, code] of Object.entries(theirs.outcomes)) {
    if (as === attacker) continue;
    // BGPy counts the victim as reached even where it announces nothing.
    const ours = ends.get(as) ?? "disconnected";
    const isSilentVictim = as === setting.victim && attacks[setting.attack].unrouted;
    counts[ours]++;
    if (ours !== outcomeNames[code] && !isSilentVictim)
      differences.push(`AS ${as}: BGPy's outcome is ${outcomeNames[code] ?? code}, and ours is ${ours}`);
  }
  return { paths: wanted.size, counts, differences };
}
