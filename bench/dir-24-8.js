// DIR-24-8 beside DPDK's rte_fib (DIR24_8, scalar bulk lookup). Needs cc, pkg-config and Debian's libdpdk-dev.
//
//   node bench/dir-24-8.js PREFIXES
//
// Each side is a process that gets the same shuffled IPv4 prefixes, next hops and uniformly random addresses. It builds
// its table, takes the best of five passes over the addresses for each size of batch, then deletes a tenth of the routes
// and inserts them with other next hops. Both use 4-byte entries and ordinary pages. The sides take turns; figures are
// medians of the CPU time that each measures around its own steps. Memory is what the table takes from the heap, its
// store of rules included. The run fails unless both give the same answers, before the updates and after.
import { execFileSync } from "node:child_process";
import { writeFileSync } from "node:fs";
import { cpus } from "node:os";
import { join } from "node:path";
import { buildSync } from "esbuild";
import { randomWords, shuffledPrefixes } from "./routing/prefixes.js";
import { measure, median, printTable, root, scratch } from "./support.js";

const random = randomWords(1);
const prefixes = shuffledPrefixes(process.argv[2], random).filter(({ bytes }) => bytes.length === 4);
const lookups = 1 << 24;
const updates = Math.ceil(prefixes.length / 10);

const folder = scratch();
const [routes, addresses, peer, ours] = ["routes", "addresses", "rte_fib", "ours.mjs"].map((name) =>
  join(folder, name),
);
const words = prefixes.flatMap(({ bytes, length }) => [Buffer.from(bytes).readUInt32BE(), length, random() % 60000]);
writeFileSync(routes, Uint32Array.from(words));
writeFileSync(addresses, new Uint32Array(lookups).map(random));

const pkgConfig = (...args) => execFileSync("pkg-config", [...args, "libdpdk"], { encoding: "utf8" }).trim();
const flags = pkgConfig("--cflags", "--libs").split(/\s+/);
execFileSync("cc", ["-O3", join(root, "bench/routing/rte_fib.c"), "-o", peer, ...flags], { stdio: "inherit" });
buildSync({
  entryPoints: [join(root, "bench/routing/dir248.js")],
  outfile: ours,
  bundle: true,
  platform: "node",
  format: "esm",
  target: "node20",
});

const samples = [[], []];
for (let round = 0; round < Number(process.env.BENCH_RUNS ?? 5); round++) {
  for (const [side, program] of [[peer], [process.execPath, "--expose-gc", ours]].entries()) {
    const { stdout } = measure({ command: [...program, routes, addresses, String(updates)] });
    samples[side].push(JSON.parse(stdout.slice(stdout.indexOf("{"))));
  }
}
if (new Set(samples.flat().map(({ digests }) => digests.join())).size !== 1) throw new Error("the answers differ");

function row(name, figure) {
  const [theirs, mine] = samples.map((taken) => median(taken.map(figure)));
  return [name, theirs.toFixed(2), mine.toFixed(2), (mine / theirs).toFixed(2)];
}

console.log(
  `\n${prefixes.length} prefixes, ${lookups} addresses (${cpus()[0]?.model}, Node ${process.versions.node})\n`,
);
printTable([
  ["", `DPDK ${pkgConfig("--modversion")}`, "vcgen", "ratio"],
  row("ns a lookup, batches of 4096", ({ large }) => (large * 1e9) / lookups),
  row("ns a lookup, batches of 64", ({ small }) => (small * 1e9) / lookups),
  row("seconds to build", ({ build }) => build),
  row("million updates a second", ({ update }) => (2 * updates) / update / 1e6),
  row("MiB", ({ bytes }) => bytes / 2 ** 20),
]);
