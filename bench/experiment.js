// What one more trial of a BGP study costs, beside an installed BGPy, on one thread each.
//
//   PYTHON=python3 node bench/experiment.js AS-REL2.txt [--memory | --outcomes]
//
// The file is CAIDA's AS relationships, unpacked, and PYTHON an interpreter that can import bgpy. The tenth holds ASes
// from all over the graph, each with its providers and theirs, and the links among them. BGPy's figure is the median CPU
// time of its trials. Ours is the CPU time that a longer `vcgen experiment` takes over a shorter one, for each further
// trial. --memory instead compares the peak memory of 100 trials with that of 1,000. --outcomes plays the hijacks of
// bgpy-conformance.js as experiments, and prints where the traffic ends.
import { readFileSync, writeFileSync } from "node:fs";
import { join, resolve } from "node:path";
import { measure, median, printTable, root, scratch, vcgen } from "./support.js";

const [path, flag] = process.argv.slice(2);
if (path === undefined || ![undefined, "--memory", "--outcomes"].includes(flag)) {
  console.error("usage: PYTHON=python3 node bench/experiment.js AS-REL2.txt [--memory | --outcomes]");
  process.exit(2);
}

const folder = scratch();
const program = "programs/bgp/studies/internet.sl";

const attack = (name) => `attacker Thief runs "vcgen/bgp/attackers/${name}.sl". target(@Thief, 10.0.0.0/16, Victim).`;

// BGPy's adopters of ASPA also validate origins.
const studies = [
  { name: "Prefix hijack", bgpy: "PrefixHijack:BGP:0", facts: attack("hijack") },
  { name: "ROV at 20%", bgpy: "PrefixHijack:ROV:20", facts: `${attack("hijack")} adoptsRov(@_) for 20 percent.` },
  {
    name: "Forged origin, ASPA at 20%",
    bgpy: "ForgedOriginPrefixHijack:ASPA:20",
    facts: `${attack("forged-origin")} topology records aspa of adoptsAspa.
      adoptsAspa(@Victim). adoptsAspa(@_) for 20 percent. adoptsRov(@_) for 20 percent.`,
  },
  {
    name: "Route leak, OTC at 20%",
    bgpy: "AccidentalRouteLeak:OnlyToCustomers:20",
    facts: "leaks(@Thief). adoptsOtc(@Victim). adoptsOtc(@_) for 20 percent.",
  },
];

function tenth() {
  const lines = readFileSync(path, "utf8").split("\n");
  const links = lines.filter((line) => /^\d/.test(line)).map((line) => line.split("|"));
  const providers = new Map(links.flatMap((link) => link.slice(0, 2)).map((name) => [name, []]));
  for (const [provider, customer, code] of links) if (code === "-1") providers.get(customer).push(provider);
  const kept = new Set();
  const keep = (name) => kept.has(name) || (kept.add(name) && providers.get(name).forEach(keep));
  const scattered = (name) => Math.imul(Number(name), 0x9e3779b1);
  for (const name of [...providers.keys()].sort((a, b) => scattered(a) - scattered(b)))
    if (kept.size < providers.size / 10) keep(name);
  const clique = lines.find((line) => line.startsWith("# input clique:"))?.match(/\d+/g) ?? [];
  const among = links.filter(([a, b]) => kept.has(a) && kept.has(b)).map((link) => link.join("|"));
  const file = join(folder, "tenth.txt");
  writeFileSync(file, `# input clique: ${clique.filter((name) => kept.has(name)).join(" ")}\n${among.join("\n")}\n`);
  return file;
}

function ours({ facts }, topology, trials) {
  const file = join(folder, "study.facts");
  writeFileSync(
    file,
    `pick Victim, Thief from stubs. measure hijacked. thief(@_, Thief).
    prefix(@Victim, 10.0.0.0/16). roa(@_, 10.0.0.0/16, 16, Victim). ${facts}`,
  );
  const options = ["--topology", topology, "--trials", String(trials), "--jobs", "1", "--json"];
  return measure({ command: vcgen("experiment", program, "--facts", file, ...options) });
}

function theirs(topology) {
  const script = join(root, "bench/bgp/bgpy-trials.py");
  const args = [topology, process.env.BENCH_RUNS ?? "3", ...studies.map(({ bgpy }) => bgpy)];
  const { stdout } = measure({ command: [process.env.PYTHON ?? "python3", "-O", script, ...args] });
  return stdout.split("\n").flatMap((line) => (line.startsWith("{") ? JSON.parse(line) : []));
}

function speedRows(topology, [few, many]) {
  const peer = theirs(topology);
  return studies.map((study, at) => {
    const [short, long] = [few, many].map((trials) => ours(study, topology, trials));
    const [own, other] = [(long.cpuSeconds - short.cpuSeconds) / (many - few), median(peer[at].seconds)];
    const figures = [own * 1000, other * 1000].map((ms) => ms.toFixed(0));
    const memory = [long.peakMiB, peer[at].peakMiB].map((mib) => mib.toFixed(0));
    return [study.name, JSON.parse(long.stdout).study.nodes, ...figures, `1/${(other / own).toFixed(0)}`, ...memory];
  });
}

function outcomeRows(attacker, defences) {
  const [thief, victim] = ["21169", "136064"];
  const ases = new Set(readFileSync(path, "utf8").match(/^\d+|(?<=^\d+\|)\d+/gm));
  const adopters = [...ases].filter((name) => name === victim || name % 5 === 0);
  const [source, facts] = [join(folder, "traffic.sl"), join(folder, "traffic.facts")];
  writeFileSync(source, 'import "vcgen/bgp/defences.sl". import "vcgen/bgp/traffic.sl". input none(@node).');
  writeFileSync(
    facts,
    `parameter Defence = none, ${defences}. measure captured, delivered. topology records aspa of adoptsAspa.
    prefix(@${victim}, 10.0.0.0/16). roa(@_, 10.0.0.0/16, 16, ${victim}). destination(@_, 10.0.0.1). thief(@_, ${thief}).
    attacker ${thief} runs "vcgen/bgp/attackers/${attacker}.sl". target(@${thief}, 10.0.0.0/16, ${victim}).
    ${adopters.map((name) => `Defence(@${name}).`).join("\n")}`,
  );
  const command = vcgen("experiment", source, "--facts", facts, "--topology", resolve(path), "--trials", "1", "--json");
  const { points, study } = JSON.parse(measure({ command }).stdout);
  return points.map(({ parameters, measures }) => {
    const [captured, delivered] = Object.values(measures).map(({ mean }) => Math.round(mean * (study.nodes - 1)));
    return [attacker, parameters.Defence, captured, delivered, study.nodes - 1 - captured - delivered];
  });
}

if (flag === "--outcomes") {
  printTable([
    ["Attack", "Defence", "To the attacker", "To the victim", "Disconnected"],
    ...outcomeRows("hijack", "adoptsRov"),
    ...outcomeRows("forged-origin", "adoptsBgpsec, adoptsAspa"),
  ]);
} else if (flag === "--memory") {
  const peaks = (study) => [100, 1000].map((trials) => ours(study, resolve(path), trials).peakMiB.toFixed(0));
  printTable([["", "MiB, 100 trials", "MiB, 1,000 trials"], ...studies.map((study) => [study.name, ...peaks(study)])]);
} else {
  printTable([
    ["", "ASes", "CPU ms", "BGPy", "Ratio", "MiB", "BGPy"],
    ...speedRows(tenth(), [50, 1050]),
    ...speedRows(resolve(path), [10, 210]),
  ]);
}
