// Seeded routers and packets. A generated rule has its text and, apart from that, its meaning as a plain predicate,
// so `expected` shares nothing with the reader or the walk. Values come from small pools, so that rules often overlap.
import { readRouter } from "../../../src/dataplane/router/router.ts";
import { valueOrThrow } from "../../../src/source/diagnostic.ts";
import { sourceFromText } from "../../../src/source/read.ts";

export const ports = new Map([
  ["eth0", 1],
  ["eth1", 7],
  ["wan", 3],
  ["dmz", 300],
]);
export const interfaces = [...ports.keys()];

export function dotted(value) {
  return [24, 16, 8, 0].map((shift) => (value >>> shift) & 255).join(".");
}

export function routerOf(routes, firewall) {
  return valueOrThrow(readRouter(sourceFromText("routes", routes), sourceFromText("rules", firewall)));
}

export function dice(seed) {
  let state = Math.imul(seed + 1, 0x9e3779b1);
  const below = (bound) => {
    state = (state + 0x6d2b79f5) | 0;
    let mixed = Math.imul(state ^ (state >>> 16), 0x21f0aaad);
    mixed = Math.imul(mixed ^ (mixed >>> 15), 0x735a2d97);
    return ((mixed ^ (mixed >>> 15)) >>> 0) % bound;
  };
  return {
    below,
    pick: (items) => items[below(items.length)],
    chance: (percent) => below(100) < percent,
    times: (count, make) => Array.from({ length: count }, (_, index) => make(index)),
  };
}

const someAddress = ({ pick }) =>
  10 * 2 ** 24 + pick([0, 1, 2]) * 2 ** 16 + pick([0, 1, 128]) * 256 + pick([1, 2, 127, 128, 255]);
const somePort = ({ pick }) => pick([0, 22, 53, 80, 81, 1023, 1024, 65535]);
const maskOf = (length) => 2 ** 32 - 2 ** (32 - length);
const under = (value, mask) => (value & mask) >>> 0;

function someCondition(random, flag, holds, value, old = false) {
  const negated = random.chance(20);
  const text = !negated ? `${flag} ${value}` : old ? `${flag} ! ${value}` : `! ${flag} ${value}`;
  return { text, negated, holds: (packet) => holds(packet) !== negated };
}

function someConditions(random, { oldSpellings, doubtful, stateful, plain, marks }) {
  const { pick, chance } = random;
  const conditions = [];
  const add = (module, flag, value, holds) => {
    const condition = someCondition(random, flag, holds, value, oldSpellings && chance(50));
    conditions.push({ ...condition, text: `${module && `-m ${module} `}${condition.text}` });
    return condition;
  };
  for (const [flag, range, field] of [
    ["-s", "--src-range", "source"],
    ["-d", "--dst-range", "destination"],
  ]) {
    if (chance(40)) {
      const length = pick([8, 15, 16, 23, 24, 25, 32]);
      const mask = chance(8) && !plain ? 0xfffeff00 : maskOf(length);
      const network = under(someAddress(random), mask);
      const suffix = mask === maskOf(length) && chance(90) ? length : dotted(mask);
      add("", flag, `${dotted(network)}/${suffix}`, (packet) => under(packet[field], mask) === network);
    } else if (chance(8) && !plain) {
      const [low, high] = [someAddress(random), someAddress(random)].sort((a, b) => a - b);
      add(
        "iprange",
        range,
        `${dotted(low)}-${dotted(high)}`,
        (packet) => low <= packet[field] && packet[field] <= high,
      );
    }
  }
  for (const [flag, field] of [
    ["-i", "input"],
    ["-o", "output"],
  ]) {
    const name = pick([...interfaces, "eth+"]);
    if (chance(25))
      add("", flag, name, (packet) => (name === "eth+" ? /^eth/.test(packet[field]) : packet[field] === name));
  }
  const [name, number] = pick([
    ["tcp", 6],
    ["tcp", 6],
    ["udp", 17],
    ["icmp", 1],
    ["47", 47],
  ]);
  if (chance(60) && !add("", "-p", name, (packet) => packet.protocol === number).negated) {
    const somePorts = () => [somePort(random), somePort(random)].slice(random.below(2)).sort((a, b) => a - b);
    const spell = (ends) => [...new Set(ends)].join(":");
    const has = (ends, port) => ends[0] <= port && port <= ends.at(-1);
    const [first, second] = [somePorts(), somePorts()];
    const listed = (port) => has(first, port) || has(second, port);
    if (number === 1 && chance(70)) {
      const [type, code] = pick([[8], [3], [3, 1], [0]]);
      const value = code === undefined ? type : `${type}/${code}`;
      add(
        "icmp",
        "--icmp-type",
        value,
        (packet) => packet.icmpType === type && (code ?? packet.icmpCode) === packet.icmpCode,
      );
    } else if ((number === 6 || number === 17) && chance(25) && !plain) {
      const [flag, sides] = pick([
        ["--sports", ["sourcePort"]],
        ["--dports", ["destinationPort"]],
        ["--ports", ["sourcePort", "destinationPort"]],
      ]);
      add("multiport", flag, `${spell(first)},${spell(second)}`, (packet) =>
        sides.some((side) => listed(packet[side])),
      );
    } else if (number === 6 || number === 17) {
      if (chance(70)) add(name, "--dport", spell(first), (packet) => has(first, packet.destinationPort));
      if (chance(15)) add(name, "--sport", spell(second), (packet) => has(second, packet.sourcePort));
    }
    if (number === 6 && stateful && chance(20)) {
      add("tcp", "--tcp-flags", "SYN,ACK SYN", (packet) => (packet.tcpFlags & 18) === 2);
    }
  }
  if (stateful && chance(20)) {
    const states = pick(["NEW", "RELATED,ESTABLISHED", "NEW,UNTRACKED", "UNTRACKED"]);
    add("conntrack", "--ctstate", states, (packet) => states.includes(packet.state));
  }
  if (doubtful && chance(25)) {
    const bit = 1 << random.below(8);
    add("mark", "--mark", `${bit}/${bit}`, (packet) => (packet.mark & bit) !== 0);
  }
  if (marks && chance(45)) {
    const mask = (1 + random.below(7)) << 8;
    const value = (random.below(8) << 8) & mask;
    add("mark", "--mark", `0x${value.toString(16)}/0x${mask.toString(16)}`, (packet) => (packet.mark & mask) === value);
  }
  if (chance(10)) conditions.push({ text: '-m comment --comment "not \\"-j DROP\\" ! -s"', holds: () => true });
  return conditions;
}

/** A target that changes three bits of the mark, in one of the ways that MARK has. */
function someMarking({ below, pick }) {
  const [value, mask] = [below(8) << 8, below(8) << 8];
  return pick([
    { target: `MARK --set-xmark ${value}/${mask}`, change: (mark) => (mark & ~mask) ^ value },
    { target: `MARK --set-mark ${value}/${mask}`, change: (mark) => (mark & ~mask) | value },
    { target: `MARK --or-mark ${value}`, change: (mark) => mark | value },
    { target: `MARK --and-mark ${~mask >>> 0}`, change: (mark) => mark & ~mask },
    { target: `MARK --xor-mark ${value}`, change: (mark) => mark ^ value },
  ]);
}

function someRoutes(random, count) {
  const prefixes = new Map([["0.0.0.0/0", { network: 0, length: 0 }]]);
  for (let made = 0; made < count; made++) {
    const length = random.pick([8, 15, 16, 16, 17, 24, 24, 25, 32]);
    const network = under(someAddress(random), maskOf(length));
    prefixes.set(`${dotted(network)}/${length}`, { network, length });
  }
  return [...prefixes].flatMap(([prefix, parts]) =>
    (random.chance(20) ? [20, 10] : [0]).map((metric) => {
      if (random.chance(12)) {
        return {
          ...parts,
          metric,
          text: `${random.pick(["blackhole", "unreachable", "prohibit"])} ${prefix} metric ${metric}`,
        };
      }
      const output = random.pick(interfaces);
      const gateway = random.chance(50) ? random.pick(gateways) : undefined;
      const via = gateway === undefined ? `dev ${output}` : `via ${gateway} dev ${output} onlink`;
      return { ...parts, metric, output, gateway, text: `${prefix} ${via} metric ${metric}` };
    }),
  );
}

export const gateways = ["192.0.2.1", "192.0.2.2"];

/** `plain` leaves out the matches that multiply rules. */
export function someRouter(seed, { rules = 12, routes = 8, ...features } = {}) {
  const random = dice(seed);
  const names = ["FORWARD", "first", "second-chain", "THIRD"];
  const policy = random.pick(["ACCEPT", "DROP"]);
  const lines = ["*filter", `:FORWARD ${policy} [0:0]`, ...names.slice(1).map((name) => `:${name} - [0:0]`)];
  const chains = new Map();
  for (const [depth, name] of names.entries()) {
    const chain = random.times(depth === 0 ? rules : random.below(rules / 2 + 1), () => {
      const conditions = [];
      do conditions.splice(0, Infinity, ...someConditions(random, features));
      while (conditions.length < 2 && random.chance(90));
      const callee = depth < 3 && random.chance(25) ? random.pick(names.slice(depth + 1)) : undefined;
      const others = [
        "ACCEPT",
        "ACCEPT",
        "ACCEPT",
        "DROP",
        "DROP",
        "REJECT",
        "LOG",
        "",
        features.plain ? "" : "RETURN",
      ];
      const marking = features.marks && callee === undefined && random.chance(45) ? someMarking(random) : undefined;
      if (marking) conditions.splice(1);
      const target = callee ?? marking?.target ?? random.pick(others);
      const isGoto = callee !== undefined && !features.plain && random.chance(25);
      const jump = target === "" ? [] : [`${isGoto ? "-g" : "-j"} ${target}`];
      return {
        conditions,
        target,
        isGoto,
        change: marking?.change,
        line: lines.push([`-A ${name}`, ...conditions.map(({ text }) => text), ...jump].join(" ")),
      };
    });
    chains.set(name, chain);
  }
  const table = someRoutes(random, routes);
  const firewall = `${lines.join("\n")}\nCOMMIT\n`;
  const routesText = table.map(({ text }) => `${text}\n`).join("");

  const run = (name, packet) => {
    for (const { conditions, target, isGoto, change, line } of chains.get(name)) {
      if (!conditions.every(({ holds }) => holds(packet))) continue;
      if (change) packet.mark = change(packet.mark);
      if (["ACCEPT", "DROP", "REJECT"].includes(target)) return { accepts: target === "ACCEPT", line };
      const verdict = chains.has(target) ? run(target, packet) : undefined;
      if (verdict !== undefined || isGoto || target === "RETURN") return verdict;
    }
  };
  /** The interface that the packet leaves by, and the line that decided. */
  const expected = (packet) => {
    const [{ output }] = table
      .filter(({ network, length }) => under(packet.destination, maskOf(length)) === network)
      .sort((a, b) => b.length - a.length || a.metric - b.metric);
    if (output === undefined) return {};
    const { accepts, line } = run("FORWARD", { ...packet, output }) ?? { accepts: policy === "ACCEPT", line: 2 };
    return { output: accepts ? output : undefined, line };
  };
  return { routes: routesText, firewall, expected, router: routerOf(routesText, firewall) };
}

export function somePackets(seed, count) {
  const random = dice(~seed);
  const { pick, chance } = random;
  const address = () => (chance(10) ? 0xc6336400 + random.below(256) : someAddress(random) + pick([0, 0, 0, 1, -1]));
  const port = () => (somePort(random) + pick([0, 0, 0, 1, 65535])) % 65536;
  return random.times(count, () => ({
    input: pick(interfaces),
    source: address(),
    destination: address(),
    protocol: pick([6, 6, 6, 17, 17, 1, 47, 132, 253]),
    sourcePort: port(),
    destinationPort: port(),
    icmpType: pick([0, 3, 3, 8, 13]),
    icmpCode: pick([0, 1, 2]),
    mark: random.below(256),
  }));
}

export function seeds(count) {
  return Array.from({ length: count }, (_, seed) => seed);
}
