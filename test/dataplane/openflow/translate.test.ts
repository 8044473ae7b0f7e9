import { describe, expect, test } from "vitest";
import { showFlow } from "../../../src/dataplane/openflow/print.ts";
import {
  egress,
  findOverlap,
  fragment,
  hasPrerequisites,
  linearMatch,
  priorityMatch,
} from "../../../src/dataplane/openflow/switch.ts";
import { frameOf, translate } from "../../../src/dataplane/openflow/translate.ts";
import { tracePacket } from "../../../src/dataplane/router/trace.ts";
import { valueOrThrow } from "../../../src/source/diagnostic.ts";
import { dice, dotted, ports, routerOf, seeds, somePackets, someRouter } from "../router/generate.ts";
import { allowList, filterTable, forWholePackets, manyRoutes } from "./examples.ts";

const twoWays = "default dev wan\n10.0.0.0/8 dev eth0\n";
const translated = (routes, policy, rules, options = {}) =>
  translate(routerOf(routes, filterTable(policy, rules)), ports, options);
const flowsFor = (...args) => valueOrThrow(translated(...args)).flows.map(showFlow);

function leavesBy(flows, packet) {
  const frame = frameOf(packet, ports.get(packet.input));
  return egress(priorityMatch(flows, frame).action, frame);
}

function routedTo(router, packet) {
  const { outcome, output } = tracePacket(router, packet, {}).value;
  return outcome === "forwarded" ? ports.get(output) : undefined;
}

describe("on generated routers", () => {
  test("the flows do what a plain interpreter of the rules does", () => {
    for (const seed of seeds(60)) {
      const { router, expected } = someRouter(seed, {
        rules: 8,
        routes: seed % 3 === 0 ? 200 : seed % 16,
        plain: seed % 2 === 0,
      });
      const { flows } = valueOrThrow(translate(router, ports, {}));
      if (flows.length < 300) expect(findOverlap(flows), `seed ${seed}`).toBeUndefined();
      expect(flows.every(({ tests }) => hasPrerequisites(tests))).toBe(true);
      const packets = somePackets(seed, flows.length < 300 ? 100 : 10);
      const wanted = packets.map((packet) => ports.get(expected(packet).output));
      expect(
        packets.map((packet) => leavesBy(flows, packet)),
        `seed ${seed}`,
      ).toEqual(wanted);
    }
  });

  test("a first fragment, whose ports a switch shows as 0, leaves where Linux sends it or not at all", () => {
    const zeroed = { L4Src: 0, L4Dst: 0, IcmpType: 0, IcmpCode: 0 };
    let slipped = 0;
    for (const seed of seeds(60)) {
      const { router, expected } = someRouter(seed, { rules: 8, routes: seed % 3 === 0 ? 100 : 8, plain: true });
      const { flows } = valueOrThrow(translate(router, ports, {}));
      for (const packet of somePackets(seed, 100)) {
        const frame = { ...frameOf(packet, ports.get(packet.input)), ...zeroed };
        const safe = [ports.get(expected(packet).output), undefined];
        expect(safe, `seed ${seed}`).toContain(
          egress(linearMatch(flows, { ...frame, IpFragment: fragment.first }).action, frame),
        );
        if (!safe.includes(egress(linearMatch(flows, frame).action, frame))) slipped++;
      }
    }
    expect(slipped, "those that only a guard stops").toBeGreaterThan(20);
  });

  test("every flow is the one that some packet hits", () => {
    // Each field takes its values where some flow starts or stops matching, until one combination escapes the rest.
    const widths = { IpSrc: 32, IpDst: 32, L4Src: 16, L4Dst: 16, IpProto: 8, IcmpType: 8, IcmpCode: 8 };
    const allows = (flow, name, value) =>
      flow.tests.every(({ field, base, free }) => field !== name || (base <= value && value < base + 2 ** free));
    const escapes = (flow, higher, [name, ...rest]) => {
      if (higher.length === 0 || name === undefined) return higher.length === 0;
      const tests = [flow, ...higher].flatMap((each) => each.tests.filter(({ field }) => field === name));
      const edges = [0, ...tests.flatMap(({ base, free }) => [base, base + 2 ** free])].filter(
        (edge) => edge < 2 ** widths[name],
      );
      return [...new Set(name === "InPort" ? ports.values() : edges)]
        .filter((value) => allows(flow, name, value))
        .some((value) =>
          escapes(
            flow,
            higher.filter((other) => allows(other, name, value)),
            rest,
          ),
        );
    };
    for (const seed of seeds(40)) {
      const { router } = someRouter(seed, { rules: 6, routes: seed % 4 === 0 ? 200 : 8, plain: true });
      const flows = forWholePackets(valueOrThrow(translate(router, ports, {})).flows);
      const shadowed = flows
        .slice(0, -1)
        .slice(-150)
        .filter((flow) => {
          return !escapes(
            flow,
            flows.filter(({ priority }) => priority > flow.priority),
            ["InPort", ...Object.keys(widths)],
          );
        });
      expect(shadowed.map(showFlow), `seed ${seed}`).toEqual([]);
    }
  });
});

describe("the table", () => {
  test("sends a packet back out of its own port with in_port", () => {
    expect(flowsFor(twoWays, "ACCEPT", [])).toEqual([
      "priority=4,ip,in_port=1,nw_dst=10.0.0.0/8,actions=in_port",
      "priority=3,ip,nw_dst=10.0.0.0/8,actions=output:1",
      "priority=2,ip,in_port=3,actions=in_port",
      "priority=1,ip,actions=output:3",
      "priority=0,actions=drop",
    ]);
  });

  test("takes -o, and writes a range of ports as masks", () => {
    expect(flowsFor(twoWays, "DROP", ["-i dmz -o wan -p udp --dport 1024:2048 -j ACCEPT"])).toEqual([
      "priority=2,ip,nw_dst=10.0.0.0/8,actions=drop",
      "priority=1,udp,in_port=300,tp_dst=0x400/0xfc00,actions=output:3",
      "priority=1,udp,in_port=300,tp_dst=2048,actions=output:3",
      "priority=0,actions=drop",
    ]);
  });

  test("leaves out a rule that two earlier ones cover between them", () => {
    const halves = ["-s 10.0.0.0/9 -j DROP", "-s 10.128.0.0/9 -j DROP"];
    const shadowed = [...halves, "-s 10.0.0.0/8 -p tcp -j ACCEPT", "-p tcp -j DROP"];
    expect(flowsFor(twoWays, "ACCEPT", shadowed)).toEqual(flowsFor(twoWays, "ACCEPT", [...halves, "-p tcp -j DROP"]));
  });

  test("does not spell out 255 protocols for a negated one", () => {
    expect(flowsFor(twoWays, "ACCEPT", ["! -p tcp -j DROP"])).toHaveLength(5);
  });

  test("holds more flows than there are priorities", () => {
    const rules = seeds(2200).map((index) => `-s ${dotted(0x0a000000 + 2 * index)} -p tcp --dport 1:65534 -j DROP`);
    expect(valueOrThrow(translated(twoWays, "ACCEPT", rules)).stats).toMatchObject({ flows: 68_205, priorities: 7 });
  });

  test("lists what the policy drops, where that is shorter than copying the routes for each rule", () => {
    const router = allowList(40, 200);
    const { flows, stats } = valueOrThrow(translate(router, ports, {}));
    expect(stats.plainJoin).toBe(41 * 201);
    expect(stats.flows).toBeLessThan(1500);
    const random = dice(1);
    for (const [index, sample] of somePackets(1, 300).entries()) {
      const packet = { ...sample, source: 0x0a000001 + (index % 3) * 65536 + random.below(42) * 256 };
      expect(leavesBy(flows, packet)).toBe(routedTo(router, packet));
    }
  });

  test("gives each named protocol its own copy of the routes, where other rules accept every protocol", () => {
    const service = ["", "-p tcp --dport 80", "-p udp", "-p icmp --icmp-type 3"];
    const rules = seeds(60).map(
      (at) => `-s ${dotted(0x0a000000 + (at % 3) * 65536 + 2 * (at >> 2))} ${service[at % 4]} -j ACCEPT`,
    );
    const router = routerOf(manyRoutes(100), filterTable("DROP", rules));
    const { flows } = valueOrThrow(translate(router, ports, {}));
    expect(flows.map(showFlow)).toContainEqual(expect.stringMatching(/,udp,nw_dst=10.0.1.0\/24,actions=output:7$/));
    for (const packet of somePackets(2, 300)) {
      expect(leavesBy(flows, packet)).toBe(routedTo(router, packet));
    }
  });

  test("drops a subnet's broadcast, which Linux does not forward", () => {
    const routes = "default dev wan\n10.0.0.0/24 dev eth0 proto kernel scope link src 10.0.0.1\n";
    const { flows } = valueOrThrow(translated(routes, "ACCEPT", []));
    const to = (destination) => leavesBy(flows, { ...somePackets(0, 1)[0], input: "wan", destination });
    expect([to(0x0a0000fe), to(0x0a0000ff)]).toEqual([1, undefined]);
  });

  test("drops what is not IPv4", () => {
    const { flows } = valueOrThrow(translated(twoWays, "ACCEPT", []));
    expect(linearMatch(flows, { InPort: 1, EtherType: 0x86dd }).action).toBe("drop");
  });
});

describe("what cannot be translated", () => {
  const errors = (result) =>
    result.diagnostics
      .filter(({ severity }) => severity === "error")
      .map(({ code, place }) => `${code} ${place?.path}:${place?.line}`);

  test.each([
    ["no default route", "10.0.0.0/8 dev eth0\n", [], "no-default-route undefined:undefined"],
    ["a route's interface without a port", `${twoWays}10.1.0.0/16 dev eth9\n`, [], "no-port routes:3"],
    ["a rule's interface without a port", twoWays, ["-i lo -j ACCEPT", "! -i eth9 -j DROP"], "no-port rules:4"],
    [
      "a route over two interfaces",
      "default\n\tnexthop dev wan weight 1\n\tnexthop dev dmz weight 1\n",
      [],
      "multipath routes:1",
    ],
  ])("%s", (_, routes, rules, expected) => {
    expect(errors(translated(routes, "ACCEPT", rules))).toEqual([expected]);
  });

  test("a rule with too many combinations is named", () => {
    const range = "10.0.0.1-200.255.255.254";
    const rules = ["-p udp -j DROP", `-m iprange --src-range ${range} --dst-range ${range} -j DROP`];
    expect(errors(translated(twoWays, "ACCEPT", rules, { limit: 1000 }))).toEqual(["expansion-limit rules:4"]);
  });

  test("a rule with too many copies is named", () => {
    const rules = ["-p udp -o eth0 -j ACCEPT", "-o eth1 -p tcp --sport 1:65534 --dport 1:65534 -j ACCEPT"];
    const result = translated(manyRoutes(2000), "DROP", rules);
    expect(errors(result)).toEqual(["expansion-limit rules:4"]);
    expect(result.diagnostics[0].message).toContain("past the limit of 1,000,000; this rule gives the most, 1,800,000");
  });

  test("a run of overlapping rules that needs more than 16 bits of priority", () => {
    // Each rule overlaps the next, and each route lies inside the last, so the priorities multiply.
    const routes = seeds(31).map((length) => `0.0.0.0/${length} dev ${length % 2 ? "eth0" : "wan"}\n`);
    const rules = seeds(2200).map(
      (at) => `-p tcp --dport ${2 * at}:${2 * at + 3} ${at % 2 ? "-s 10.0.0.0/8 -j DROP" : "-j ACCEPT"}`,
    );
    const result = translated(routes.join(""), "DROP", rules);
    expect(result.diagnostics.at(-1).message).toMatch(/needs [\d,]+ priorities, and OpenFlow has 65,536/);
  });
});
