// node bench/bgpy-conformance.js REPOSITORY [AS-REL2.txt [ATTACKER VICTIM]]
//
// Plays each engine test of REPOSITORY, a checkout of jfuruness/bgpy_pkg, whose attack and policies programs/bgp has.
// Every AS's path and outcome must equal the stored ones. With CAIDA's AS relationships, unpacked, it also compares five
// hijacks on that graph with what BGPy finds. For those, PYTHON names an interpreter that has BGPy's dependencies.
import { execFileSync } from "node:child_process";
import { readdirSync, readFileSync, writeFileSync } from "node:fs";
import { join, resolve } from "node:path";
import { parse } from "yaml";
import { attacks, compareWithBgpy, policies } from "./bgp/bgpy.js";
import { printTable, root, scratch } from "./support.js";

const [repository, graph, attacker = "21169", victim = "136064"] = process.argv.slice(2);
if (repository === undefined) {
  console.error("usage: node bench/bgpy-conformance.js REPOSITORY [AS-REL2.txt [ATTACKER VICTIM]]");
  process.exit(2);
}

const tests = join(repository, "bgpy/tests/engine_tests");
const folder = scratch();

/** An AS's policy is the tag of a mapping, which becomes one more field. The other tags say nothing that we need. */
function readYaml(...path) {
  const text = readFileSync(join(tests, ...path), "utf8");
  const untagged = text.replaceAll(/^( *)policy: !yamlable\/(\S+?)(%20Full)?$/gm, "$1policyName: $2\n$1policy:");
  return parse(untagged.replaceAll(/!\S+/g, ""));
}

function storedCase(configuration) {
  const name = /\bname="(\w+)"/.exec(configuration)?.[1];
  const attack = /ScenarioCls=(\w+)/.exec(configuration)?.[1];
  if (name === undefined) return [];
  const ases = Object.values(readYaml("engine_test_outputs", name, "engine_gt.yaml").as_graph.as_dict);
  const lacking = [
    ...(attack in attacks ? [] : [attack]),
    ...new Set(ases.map(({ policyName }) => policyName).filter((policy) => !(policy in policies))),
  ];
  if (lacking.length > 0) return { name, lacking: decodeURIComponent(lacking.join(", ")) };

  const topology = join(folder, name);
  const links = ases.flatMap(({ asn, customers, peers }) => [
    ...customers.map((customer) => `${asn}|${customer}|-1\n`),
    ...peers.filter((peer) => asn < peer).map((peer) => `${asn}|${peer}|0\n`),
  ]);
  writeFileSync(topology, links.join(""));
  const policyOf = new Map(ases.map(({ asn, policyName }) => [String(asn), policyName]));
  const routes = ases.flatMap(({ asn, policy }) =>
    Object.values(policy.local_rib).map(({ prefix, as_path }) => [String(asn), prefix, as_path.slice(1)]),
  );
  const outcomes = readYaml("engine_test_outputs", name, "outcomes_gt.yaml");
  return {
    name,
    ...compareWithBgpy({ topology, attack, attacker: "666", victim: "777", policyOf }, { routes, outcomes }),
  };
}

function hijacksOnGraph() {
  const hijacks = [
    ["PrefixHijack", "BGP"],
    ["PrefixHijack", "ROV"],
    ["ForgedOriginPrefixHijack", "BGP"],
    ["ForgedOriginPrefixHijack", "BGPsec"],
    ["ForgedOriginPrefixHijack", "ASPA"],
  ];
  const classes = hijacks.map((each) => each.join(":").replace("BGPsec", "BGPSec"));
  const output = execFileSync(
    process.env.PYTHON ?? "python3",
    ["-O", join(root, "bench/bgp/bgpy-paths.py"), graph, attacker, victim, ...classes],
    { env: { ...process.env, PYTHONPATH: resolve(repository) }, encoding: "utf8", maxBuffer: 2 ** 30 },
  );
  const results = output.split("\n").filter((line) => line.startsWith("{"));
  return hijacks.map(([attack, policy], index) => {
    const theirs = JSON.parse(results[index]);
    const adopters = theirs.linked.filter((as) => as !== attacker && (as % 5 === 0 || as === victim));
    const policyOf = new Map(adopters.map((as) => [as, policy]));
    const setting = { topology: graph, attack, attacker, victim, policyOf };
    return { name: `${attack}, ${policy}`, ...compareWithBgpy(setting, theirs) };
  });
}

const configurations = join(tests, "engine_test_configs");
const cases = readdirSync(configurations, { recursive: true })
  .filter((file) => /_config_\d+\.py$/.test(file))
  .sort()
  .flatMap((file) => storedCase(readFileSync(join(configurations, file), "utf8")));
const played = [...cases.filter(({ lacking }) => !lacking), ...(graph ? hijacksOnGraph() : [])];

printTable([
  ["case", "paths", "to attacker", "to victim", "disconnected", "differences"],
  ...played.map(({ name, paths, counts, differences }) => [name, paths, ...Object.values(counts), differences.length]),
]);
console.log();
for (const { name, lacking } of cases) if (lacking) console.log(`left out: ${name}, which needs ${lacking}`);
for (const { name, differences } of played)
  for (const line of differences.slice(0, 20)) console.log(`${name}: ${line}`);
const agreeing = played.filter(({ differences }) => differences.length === 0);
console.log(`\n${agreeing.length} of ${played.length} cases agree`);
process.exitCode = played.length > 0 && agreeing.length === played.length ? 0 : 1;
