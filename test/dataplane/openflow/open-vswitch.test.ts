// The flows against Open vSwitch: a private instance with a dummy datapath, in a namespace of its own.
import { once } from "node:events";
import { existsSync, readFileSync } from "node:fs";
import { connect } from "node:net";
import { join } from "node:path";
import { execa } from "execa";
import { expect, onTestFinished, test } from "vitest";
import { showFlow } from "../../../src/dataplane/openflow/print.ts";
import { translate } from "../../../src/dataplane/openflow/translate.ts";
import { tracePacket } from "../../../src/dataplane/router/trace.ts";
import { valueOrThrow } from "../../../src/source/diagnostic.ts";
import { scratch } from "../../support/cli.ts";
import { dotted, ports, routerOf, seeds, somePackets, someRouter } from "../router/generate.ts";
import { namespace, requireTools, tool, toolPath } from "../router/namespaces.ts";
import { allowList, filterTable } from "./examples.ts";

async function startSwitch(context) {
  await requireTools(context, [
    ["ovs-vswitchd", "-V"],
    ["ovsdb-server", "-V"],
    ["ovs-ofctl", "-V"],
  ]);
  const { name } = await namespace(context);
  const folder = scratch();
  const env = { PATH: toolPath, OVS_RUNDIR: folder, OVS_LOGDIR: folder, OVS_DBDIR: folder, OVS_SYSCONFDIR: folder };
  const at = (file) => join(folder, file);
  const daemon = async (socket, ...args) => {
    const child = execa("ip", ["netns", "exec", name, ...args, "-vsyslog:off"], {
      env,
      reject: false,
      stdio: "ignore",
    });
    onTestFinished(async () => {
      child.kill();
      await child;
    });
    await expect.poll(() => existsSync(at(socket)), { timeout: 20_000 }).toBe(true);
  };
  const database = `unix:${at("db.sock")}`;
  await tool("ovsdb-tool", ["create", at("conf.db")], { env });
  await daemon("db.sock", "ovsdb-server", `--remote=p${database}`, at("conf.db"));
  await tool("ovs-vsctl", [`--db=${database}`, "--no-wait", "init"], { env });
  const dummy = ["--enable-dummy=override", "--disable-system", "--disable-system-route"];
  await daemon("control", "ovs-vswitchd", ...dummy, `--unixctl=${at("control")}`, database);
  const bridge = [
    "add-br br0 -- set bridge br0 datapath_type=dummy fail_mode=secure",
    ...[...ports].map(
      ([port, number]) => `add-port br0 ${port} -- set interface ${port} type=dummy ofport_request=${number}`,
    ),
  ];
  await tool("ovs-vsctl", [`--db=${database}`, ...bridge.join(" -- ").split(" ")], { env });

  // What ovs-appctl does, without a process for each packet.
  const control = connect(at("control"));
  onTestFinished(() => void control.destroy());
  const ask = async (method, ...params) => {
    control.write(JSON.stringify({ method, params, id: 0 }));
    let reply = "";
    while (!reply.endsWith("}")) reply += (await once(control, "data"))[0];
    const { result, error } = JSON.parse(reply);
    if (error) throw new Error(error);
    return result;
  };
  const named = new Map(
    [...(await ask("dpif/show")).matchAll(/(\w+) \d+\/(\d+):/g)].map(([, port, number]) => [number, port]),
  );
  const ofctl = (command, args = [], input = "") =>
    tool("ovs-ofctl", [command, `unix:${at("br0.mgmt")}`, ...args], { env, input });
  return {
    ofctl,
    /** As the manual says, over whatever the switch holds. */
    async load(flows) {
      await ofctl("replace-flows", ["--bundle", "-"], flows.map((flow) => `${flow}\n`).join(""));
      return (await ofctl("dump-flows", ["--no-stats", "--no-names"])).split("\n");
    },
    async checkOverlap(flows) {
      await ofctl("del-flows");
      await ofctl("add-flows", ["-"], flows.map((flow) => `check_overlap,${flow}\n`).join(""));
    },
    /** The interface that the packet leaves by. */
    async trace(packet, fragment = "no") {
      const transport = { 6: "tcp", 17: "udp", 132: "sctp" }[packet.protocol];
      const flow = [
        `in_port=${ports.get(packet.input)},ip,nw_proto=${packet.protocol},nw_ttl=64,nw_frag=${fragment}`,
        `nw_src=${dotted(packet.source)},nw_dst=${dotted(packet.destination)}`,
        ...(transport && fragment !== "later"
          ? [`${transport}_src=${packet.sourcePort},${transport}_dst=${packet.destinationPort}`]
          : []),
        ...(packet.protocol === 1 && fragment !== "later"
          ? [`icmp_type=${packet.icmpType},icmp_code=${packet.icmpCode}`]
          : []),
      ];
      const [, actions] = /Datapath actions: (.*)/.exec(await ask("ofproto/trace", "br0", flow.join(",")));
      return actions === "drop" ? undefined : (named.get(actions) ?? actions);
    },
  };
}

/** Open vSwitch prints a flow's fields in its own order, and has a word for IGMP. */
function fieldsOf(flow) {
  const words = flow.toLowerCase().replace("igmp", "ip,nw_proto=2").split(/[ ,]+/);
  return words
    .filter((word) => word !== "" && word !== "check_overlap")
    .sort()
    .join(",");
}

function* routers() {
  for (const seed of seeds(10))
    yield [
      `seed ${seed}`,
      someRouter(seed, { rules: 8, routes: seed % 4 === 0 ? 150 : 8, plain: seed % 4 === 0 }).router,
      {},
    ];
  for (const seed of seeds(5)) yield [`marks ${seed}`, someRouter(seed, { rules: 8, marks: true }).router, { mark: 0 }];
  yield ["an allow list", allowList(), {}];
  const routes = "default dev wan\n10.0.0.0/16 dev eth0\n10.1.0.0/16 dev eth1\n10.2.0.0/16 dev dmz\n";
  const ufw = readFileSync(new URL("../firewall/fixtures/ufw.rules", import.meta.url), "utf8");
  yield ["ufw", routerOf(routes, ufw), { state: ["NEW"] }];
}

test("the flows load into Open vSwitch whole and without overlap, and do what the router does", async (context) => {
  const bridge = await startSwitch(context);
  await expect(bridge.checkOverlap(["priority=1,tcp,actions=drop", "priority=1,ip,actions=drop"])).rejects.toThrow(
    /OVERLAP/,
  );
  const seen = new Set();
  for (const [index, [name, router, options]] of [...routers()].entries()) {
    const flows = valueOrThrow(translate(router, ports, options)).flows.map(showFlow);
    expect((await bridge.load(flows)).map(fieldsOf).sort(), name).toEqual(flows.map(fieldsOf).sort());
    await bridge.checkOverlap(flows);
    for (const packet of somePackets(index, 150)) {
      const { outcome, output } = tracePacket(router, packet, options).value;
      const [wanted, label] = [outcome === "forwarded" ? output : undefined, `${name}: ${JSON.stringify(packet)}`];
      expect(await bridge.trace(packet), label).toBe(wanted);
      const fragment = await bridge.trace(packet, "first");
      expect([wanted, undefined], `a first fragment, ${label}`).toContain(fragment);
      if (wanted !== undefined) seen.add(fragment === undefined ? "fragment held" : "fragment passed");
      seen.add(outcome === "forwarded" && output === packet.input ? "sent back" : outcome);
    }
    // Once the switch shows their ports, first fragments go as whole packets do, unless those ports are really 0.
    await bridge.ofctl("set-frags", ["nx-match"]);
    for (const packet of somePackets(index, 60)) {
      if (
        (packet.protocol === 1 ? packet.icmpType + packet.icmpCode : packet.sourcePort + packet.destinationPort) === 0
      )
        continue;
      expect(await bridge.trace(packet, "first"), `${name}: ${JSON.stringify(packet)}`).toBe(
        await bridge.trace(packet),
      );
    }
    await bridge.ofctl("set-frags", ["normal"]);
  }
  expect([...seen].sort()).toEqual([
    "discarded",
    "dropped",
    "forwarded",
    "fragment held",
    "fragment passed",
    "rejected",
    "sent back",
  ]);
});

test("a fragment does not slip past a port's rule, and a stricter table closes a port", async (context) => {
  const bridge = await startSwitch(context);
  const load = (policy, rule) => {
    const router = routerOf("default dev wan\n10.0.0.0/8 dev eth0\n", filterTable(policy, [rule]));
    return bridge.load(valueOrThrow(translate(router, ports, {})).flows.map(showFlow));
  };
  const snmp = {
    input: "wan",
    source: 0xc0000207,
    destination: 0x0a000007,
    protocol: 17,
    sourcePort: 9,
    destinationPort: 161,
  };
  const ssh = { ...snmp, protocol: 6, destinationPort: 22 };
  const fates = async (packet) => [
    await bridge.trace(packet),
    await bridge.trace(packet, "first"),
    await bridge.trace(packet, "later"),
  ];
  await load("ACCEPT", "-i wan -p udp --dport 161 -j DROP");
  expect(await fates(snmp)).toEqual([undefined, undefined, "eth0"]);
  expect(await fates({ ...snmp, input: "dmz" })).toEqual(["eth0", "eth0", "eth0"]);
  expect(await fates(ssh)).toEqual(["eth0", "eth0", "eth0"]);
  await load("DROP", "-i wan -p udp ! --dport 161 -j ACCEPT");
  expect(await fates(snmp)).toEqual([undefined, undefined, undefined]);
  expect(await fates(ssh)).toEqual([undefined, undefined, undefined]);
});
