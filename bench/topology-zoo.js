// S-BGP, monitored, on every network of the Internet Topology Zoo.
//
//   node bench/topology-zoo.js GRAPHML [ORIGINS]
//
// GRAPHML is a folder of .graphml files, or a .tar.gz of them. In each network ORIGINS nodes (5 unless given), evenly
// spaced, announce a prefix; at rest, a link of the first fails. A network is clean if its nodes are those that the file
// lists, every claim holds, and both before and after the failure every route is as short as a breadth-first search's.
import { execFileSync } from "node:child_process";
import { readdirSync, readFileSync, statSync } from "node:fs";
import { join } from "node:path";
import { loadProtocol } from "../dist/index.js";
import { printTable, root, scratch } from "./support.js";

const [path, origins = "5"] = process.argv.slice(2);
if (path === undefined) throw new Error("usage: node bench/topology-zoo.js GRAPHML [ORIGINS]");

const folder = statSync(path).isDirectory() ? path : scratch();
if (folder !== path) execFileSync("tar", ["-xzf", path, "-C", folder]);
const files = readdirSync(folder, { recursive: true })
  .filter((name) => name.endsWith(".graphml"))
  .sort();
const protocol = loadProtocol(join(root, "programs/sbgp.sl"));

function checkRoutes(network, links, announced) {
  const expected = announced.flatMap(([origin, prefix]) => {
    const hops = new Map([[origin, 0]]);
    for (const [node, count] of hops) {
      for (const link of links.filter((ends) => ends.includes(node)))
        for (const end of link) if (!hops.has(end)) hops.set(end, count + 1);
    }
    return [...hops].map(([node, count]) => `${node} ${prefix} ${count}`);
  });
  const found = network.rows("bestRoute").map((row) => row.slice(0, 3).join(" "));
  if (String(found.sort()) !== String(expected.sort())) throw new Error("the routes are not the shortest");
}

function play(topology) {
  // Read apart from vcgen's reader, which is under test. The Zoo's files are regular enough for this.
  const text = readFileSync(topology, "utf8");
  const nodes = [...text.matchAll(/<node id="([^"]*)"/g)].map(([, id]) => id);
  const links = [...text.matchAll(/<edge [^>]*?source="([^"]*)" target="([^"]*)"/g)]
    .map(([, ...ends]) => ends)
    .filter(([a, b]) => a !== b);
  const spacing = Math.ceil(nodes.length / Number(origins));
  const announced = nodes
    .filter((_, at) => at % spacing === 0)
    .map((node, at) => [node, `10.${at >> 8}.${at & 255}.0/24`]);
  const network = protocol.network({ topology, scenario: "pki publicKeys, privateKeys." });
  for (const row of announced) network.insert("prefix", row);
  checkRoutes(network.run(), links, announced);
  const failed = links.find((ends) => ends.includes(nodes[0])) ?? links[0];
  network.delete("link", failed).delete("link", failed.toReversed());
  checkRoutes(
    network.run(),
    links.filter((ends) => !ends.every((end) => failed.includes(end))),
    announced,
  );
  const doubtful = network.report().claims.filter(({ status }) => status !== "held");
  if (doubtful.length > 0) throw new Error(doubtful.map(({ name, status }) => `${name} is ${status}`).join(", "));
  if (network.stats.nodes !== nodes.length)
    throw new Error(`${network.stats.nodes} of ${nodes.length} nodes were read`);
  return network.stats;
}

const totals = { clean: 0, nodes: 0, messages: 0, retractions: 0, verifications: 0 };
for (const name of files) {
  try {
    const stats = { ...play(join(folder, name)), clean: 1 };
    for (const key of Object.keys(totals)) totals[key] += stats[key];
  } catch (cause) {
    console.log(`${name}: ${cause.message}`);
  }
}
const { user, system } = process.cpuUsage();
printTable([
  ["networks", ...Object.keys(totals), "CPU seconds"],
  [files.length, ...Object.values(totals), ((user + system) / 1e6).toFixed(1)],
]);
process.exitCode = files.length > 0 && totals.clean === files.length ? 0 : 1;
