// The router against Linux. One new namespace routes, and another holds the far end of each of its links.
import { fileURLToPath } from "node:url";
import { expect, test } from "vitest";
import { tracePacket } from "../../../src/dataplane/router/trace.ts";
import { dotted, gateways, interfaces, routerOf, seeds, somePackets, someRouter } from "./generate.ts";
import { leaveOut, namespace, requireTools, tool } from "./namespaces.ts";

const inject = fileURLToPath(new URL("inject.py", import.meta.url));
const macs = new Map(interfaces.map((name, index) => [name, `02:00:00:00:00:0${index}`]));
const gatewayMacs = gateways.map((address, index) => [address, `02:00:00:00:01:0${index}`]);

/** Crafted packets have no meaningful connection, so the kernel is told to track none. */
const untracked = "*raw\n-A PREROUTING -j CT --notrack\nCOMMIT\n";

async function network(context, { stateful }) {
  await requireTools(context, [
    ["iptables", "-V"],
    ["sysctl", "-V"],
    ["python3", "-V"],
  ]);
  const [router, outside] = [await namespace(context), await namespace(context)];
  const settings = ["ip_forward=1", "conf.all.rp_filter=0", "conf.default.rp_filter=0"];
  // With ARP off, a packet for a host on the link leaves at once, addressed to the interface's own MAC address.
  const links = interfaces.flatMap((name) => [
    `link add ${name} address ${macs.get(name)} type veth peer name ${name} netns ${outside.name}`,
    `link set ${name} arp off up`,
    ...gatewayMacs.map(([address, mac]) => `neighbour replace ${address} lladdr ${mac} dev ${name}`),
  ]);
  try {
    await router.run(["sysctl", "-qw", ...settings.map((setting) => `net.ipv4.${setting}`)]);
    await router.run(["ip", "-batch", "-"], { input: `link set lo up\n${links.join("\n")}\n` });
    await router.run(["iptables-restore"], { input: stateful ? untracked : "*filter\nCOMMIT\n" });
  } catch ({ stderr }) {
    leaveOut(context, `this kernel does not let a namespace route and filter: ${stderr}`);
  }
  await outside.run(["ip", "-batch", "-"], { input: interfaces.map((name) => `link set ${name} up\n`).join("") });
  // The kernel starts a link's queue up to a second after the carrier comes.
  for (const side of [router, outside]) {
    await expect
      .poll(async () => (await side.run(["ip", "link"])).match(/state UP/g)?.length, { timeout: 10_000 })
      .toBe(interfaces.length);
  }
  return { router, outside };
}

// Connection tracking would hold a first fragment back until the rest came.
test.for([
  ["states and flags", { stateful: true }],
  ["marks and first fragments", { marks: true }],
])(
  "the router forwards what Linux forwards, to the same place, by the same line: %s",
  async ([, features], context) => {
    const { router, outside } = await network(context, features);
    // `python3` may be a version manager's wrapper, which is slow to start.
    const python = await tool("python3", ["-c", "import sys; print(sys.executable)"]);
    const outcomes = new Set();
    for (const seed of seeds(12)) {
      const generated = someRouter(seed, features);
      const routes = generated.routes.replace(/^(?=.)/gm, "route add ");
      await router.run(["ip", "-batch", "-"], { input: `route flush table main\n${routes}` });
      await router.run(["iptables-restore"], { input: generated.firewall });
      const packets = somePackets(seed, 300).map((packet, index) => ({
        ...packet,
        tcpFlags: [2, 16, 18][index % 3],
        isFirstFragment: !features.stateful && index % 2 === 0,
        addressedTo: index % 50 === 0 ? "02:00:00:00:02:00" : macs.get(packet.input),
      }));
      const seen = JSON.parse(
        await outside.run([python, "-S", inject], { input: JSON.stringify({ interfaces, packets }) }),
      );

      // The model reads what the kernel prints, and also the text that the kernel was given.
      const dump = await router.run(["iptables-save", "-c", "-t", "filter"]);
      const dumped = routerOf(await router.run(["ip", "route"]), dump);
      const decided = new Map();
      for (const model of [dumped, generated.router]) {
        const traces = packets.map((packet) => {
          const neighbours = new Map([...gatewayMacs, [dotted(packet.destination), "own"]]);
          const options = { state: ["UNTRACKED"], tcpFlags: packet.tcpFlags, mark: 0 };
          return tracePacket(model, packet, options, { addressedTo: packet.addressedTo, macs, neighbours }).value;
        });
        const forwarded = traces.map(({ outcome, output, mac }) =>
          outcome === "forwarded" ? { output, mac: mac === "own" ? macs.get(output) : mac } : null,
        );
        expect(forwarded, `seed ${seed}`).toEqual(seen);
        for (const { outcome, decision } of model === dumped ? traces : []) {
          outcomes.add(outcome);
          if (decision) decided.set(decision.rule.place.line, (decided.get(decision.rule.place.line) ?? 0) + 1);
        }
      }
      const counted = dump.split("\n").flatMap((text, index) => {
        const count = Number(/^:FORWARD|-j (ACCEPT|DROP|REJECT --\S+ \S+)$/.test(text) && /\[(\d+):/.exec(text)[1]);
        return count > 0 ? [[index + 1, count]] : [];
      });
      expect(decided, `seed ${seed}`).toEqual(new Map(counted));
    }
    expect([...outcomes].sort()).toEqual(["discarded", "dropped", "forwarded", "rejected", "wrong-mac"]);
  },
);
