// `vcgen route lookup` beside the Linux kernel: the same answers, and the time to read a table. Needs iproute2, and the
// right to make a network namespace, which goes when the run ends.
//
//   node bench/route-lookup.js PREFIXES
//
// The prefixes are shuffled, given next hops, and loaded with `ip -batch`. The kernel is asked with `route get fibmatch`
// at the edges of a sample of them (first and last address, and one beyond each), inside each, and at random. vcgen
// answers from three files: the shuffled table, and the kernel's dumps of it as text and as JSON. Prefix, interface,
// gateway and metric must all agree. Each time is that of one run, reading the table and answering.
import { readFileSync, writeFileSync } from "node:fs";
import { join } from "node:path";
import ipaddr from "ipaddr.js";
import { randomWords, shuffledPrefixes } from "./routing/prefixes.js";
import { measure, printRatios, scratch, vcgen } from "./support.js";

const sampleSize = 50_000;
const random = randomWords(2);
const prefixes = shuffledPrefixes(process.argv[2], random);
const folder = scratch();

const table = prefixes.map(({ text, bytes }) => {
  const host = 1 + (random() % 9);
  const gateway = bytes.length === 4 ? `192.0.2.${host} onlink` : `fe80::${host}`;
  return `${text} via ${gateway} dev v${random() % 2} metric ${1 + (random() % 3)}`;
});

function probes({ bytes, length }) {
  const width = 8 * bytes.length;
  const first = BigInt(`0x${Buffer.from(bytes).toString("hex")}`);
  const size = 1n << BigInt(width - length);
  const anywhere = () => [0, 0, 0, 0].reduce((high) => (high << 32n) | BigInt(random()), 0n);
  return [first - 1n, first, first + (anywhere() % size), first + size - 1n, first + size, anywhere()].map((value) => {
    const digits = BigInt.asUintN(width, value).toString(16);
    return ipaddr.fromByteArray([...Buffer.from(digits.padStart(width / 4, "0"), "hex")]);
  });
}

// The kernel answers for these without looking at the main table.
const special = ["unspecified", "loopback", "multicast", "broadcast", "linkLocal"];
const addresses = [4, 16]
  .flatMap((size) => prefixes.filter(({ bytes }) => bytes.length === size).slice(0, sampleSize))
  .flatMap(probes)
  .filter((address) => !special.includes(address.range()))
  .map(String);

const save = (name, lines, before = "") => writeFileSync(join(folder, name), `${before}${lines.join(`\n${before}`)}\n`);
save("shuffled", table);
save("load", table, "route add ");
save("ask", addresses, "route get fibmatch ");

const script = `
  sysctl -qw net.ipv6.route.max_size=2147483647 || true
  ip link add v0 type veth peer name v1
  for link in lo v0 v1; do ip link set $link up; done
  started=$(date +%s.%N)
  ip -batch load
  ip -j -force -batch ask >hits 2>misses || true
  echo $started $(date +%s.%N); times
  { ip -4 route; ip -6 route; } >text
  { ip -j -4 route; ip -j -6 route; } >json`;
const namespace = process.getuid() === 0 ? "-n" : "-rn";
const kernel = measure({ command: ["unshare", namespace, "bash", "-ec", script], cwd: folder });
const [[started, ended], , cpu] = kernel.stdout.split("\n").map((line) => line.match(/[\d.]+/g)?.map(Number));
const cpuSeconds = 60 * (cpu[0] + cpu[2]) + cpu[1] + cpu[3];
const results = [{ name: "ip -batch into the kernel", seconds: ended - started, cpuSeconds }];

const read = (name) => readFileSync(join(folder, name), "utf8");
const misses = new Set([...read("misses").matchAll(/unreachable\nCommand failed ask:(\d+)/g)].map(([, at]) => at - 1));
const hits = read("hits").match(/^\[\{.*/gm) ?? [];
if (hits.length + misses.size !== addresses.length) throw new Error("the kernel left some questions unanswered");
let next = 0;
const expected = addresses.map((address, index) => {
  if (misses.has(index)) return [null, null, null, null].join();
  const [{ dst, dev, gateway, metric }] = JSON.parse(hits[next++]);
  const [everything, host] = address.includes(":") ? ["::/0", 128] : ["0.0.0.0/0", 32];
  return [dst === "default" ? everything : dst.includes("/") ? dst : `${dst}/${host}`, dev, gateway, metric].join();
});

for (const name of ["shuffled", "text", "json"]) {
  const run = measure({ command: vcgen("route", "lookup", name, "--json"), cwd: folder, input: addresses.join("\n") });
  const answers = JSON.parse(run.stdout).map((each) => [each.prefix, each.interface, each.nextHop, each.metric].join());
  const wrong = expected.findIndex((answer, index) => answer !== answers[index]);
  if (wrong !== -1) throw new Error(`${name}: ${addresses[wrong]} takes ${answers[wrong]}, not ${expected[wrong]}`);
  results.push({ name: `vcgen route lookup, ${name}`, ...run });
}

const ipv6 = addresses.filter((address) => address.includes(":")).length;
console.log(
  `All answers agree: ${addresses.length - ipv6} IPv4 and ${ipv6} IPv6 addresses, ${misses.size} with no route.`,
);
printRatios(`${prefixes.length} routes`, results);
