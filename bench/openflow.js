// `vcgen openflow` on 5,000 firewall rules with 1,000 routes, and on a tenth of each.
//
//   node bench/openflow.js
//
// The inputs are seeded. Routes are nested prefixes of 10.0.0.0/8 over eight interfaces. The firewalls differ in how
// many rules accept packets for any destination, since those are the rules that must be copied for each route:
//   services  four rules in five guard a subnet or a host, one in fifty accepts for any destination, the rest block a source
//   sources   no rule names a destination: each accepts or drops a source, and four in five name a service
//   outputs   as `services`, but one rule in five also matches `-i`, and one in ten `-o`
// Each time is that of the whole command, with its output dropped. The plain join is the paper's: every rule with
// every route that it overlaps, with ports as masks. It is counted and not built, and has no flows for `in_port`.
import { writeFileSync } from "node:fs";
import { join } from "node:path";
import { compare, measure, printRatios, printTable, scratch, vcgen } from "./support.js";

const folder = scratch();
const ports = Array.from({ length: 8 }, (_, index) => `eth${index}=${index + 1}`);

let state = 1;
function below(bound) {
  state = (state * 48271) % 2147483647;
  return Math.floor((state / 2147483647) * bound);
}

const pick = (items) => items[below(items.length)];
const inside = (length) => (length === 16 ? `10.${below(64)}.0.0/16` : `10.${below(64)}.${below(256)}.0/24`);
const source = () => `-s 172.${16 + below(16)}.${below(256)}.0/24`;

function service() {
  const port = 1 + below(9000);
  return `-p ${pick(["tcp", "tcp", "udp"])} --dport ${below(10) === 0 ? `${port}:${port + below(500)}` : port}`;
}

function guard(prefixes, extra = "") {
  const kind = below(50);
  if (kind === 0) return `${source()} ${extra}${service()} -j ACCEPT`;
  if (kind < 10) return `${source()} ${extra}-j DROP`;
  const destination = below(2) === 0 ? pick(prefixes) : pick(prefixes).replace(/0\/\d+$/, `${1 + below(254)}/32`);
  return `${below(2) === 0 ? `${source()} ` : ""}-d ${destination} ${extra}${service()} -j ${pick(["ACCEPT", "ACCEPT", "DROP"])}`;
}

const workloads = {
  services: (prefixes) => guard(prefixes),
  sources: () => `${source()} ${below(5) === 0 ? "" : service()} -j ${pick(["ACCEPT", "DROP"])}`,
  outputs: (prefixes) =>
    guard(prefixes, (below(5) === 0 ? `-i eth${below(8)} ` : "") + (below(10) === 0 ? `-o eth${below(8)} ` : "")),
};

function commandFor(name, ruleCount, routeCount, someRule) {
  const unique = new Set();
  while (unique.size < routeCount - 1) unique.add(inside(below(25) === 0 ? 16 : 24));
  const prefixes = [...unique];
  const rules = Array.from({ length: ruleCount }, (_, index) => `-A FORWARD ${someRule(prefixes, index)}\n`);
  const [routes, firewall] = ["routes", "rules"].map((kind) => join(folder, `${name}-${ruleCount}.${kind}`));
  writeFileSync(routes, ["default", ...prefixes].map((prefix) => `${prefix} dev eth${below(8)}\n`).join(""));
  writeFileSync(firewall, `*filter\n:FORWARD DROP [0:0]\n${rules.join("")}COMMIT\n`);
  return vcgen("openflow", "--routes", routes, "--firewall", firewall, "--port", ...ports);
}

const counts = [["", "flows", "plain join", "ratio", "priorities"]];
for (const [name, someRule] of Object.entries(workloads)) {
  const rivals = [500, 5000].map((rules) => ({
    name: `${name}: ${rules} rules, ${rules / 5} routes`,
    command: commandFor(name, rules, rules / 5, someRule),
    quiet: true,
  }));
  printRatios(`Translating "${name}"`, compare(rivals, { runs: 3, warmups: 0 }));
  for (const rival of rivals) {
    const { flows, plainJoin, priorities } = JSON.parse(
      measure({ command: [...rival.command, "--json"] }).stdout,
    ).stats;
    counts.push([rival.name, flows, plainJoin, (flows / plainJoin).toFixed(3), priorities]);
  }
}
console.log();
printTable(counts);

// One rule among the 5,000 needs 900 masks for each of a large share of the routes.
const costly = "! -o eth0 -p tcp --sport 1:65534 --dport 1:65534 -j ACCEPT";
const command = commandFor("refused", 5000, 1000, (prefixes, index) => (index === 2500 ? costly : guard(prefixes)));
printRatios(
  "Refusing an expansion past the limit",
  compare([{ name: "refused", command, status: 3 }], { runs: 3, warmups: 0 }),
);
