// Routing tables against Linux, in namespaces that are joined to no other.
import { join } from "node:path";
import { execa } from "execa";
import fc from "fast-check";
import { expect, test } from "vitest";
import { loadingOrder, showRoute } from "../../../src/dataplane/routing/print.ts";
import { addressOf, prefixOf, showPrefix } from "../../../src/net/address.ts";
import { root, scratch } from "../../support/cli.ts";
import { namespace, toolPath } from "../router/namespaces.ts";
import { tableOf } from "./tables.ts";

test("lookups equal the kernel's, at prefix edges and at random, in both families", async (context) => {
  await namespace(context); // The benchmark makes its own; this one finds out whether it may.
  const nested = (family, base, fixed, width) =>
    fc
      .tuple(fc.noBias(fc.bigInt(0n, (1n << BigInt(width - fixed)) - 1n)), fc.integer({ min: fixed, max: width }))
      .map(([low, length]) => showPrefix(prefixOf(addressOf(family, base + low), length)));
  const either = fc.oneof(nested(4, 10n << 24n, 14, 32), nested(6, 0x20010db8n << 96n, 32, 128));
  const folder = scratch({ prefixes: fc.sample(either, { seed: 1, numRuns: 1500 }).join("\n") });
  const args = [join(root, "bench/route-lookup.js"), join(folder, "prefixes")];
  const { stdout } = await execa(process.execPath, args, { env: { PATH: toolPath } });
  expect(stdout).toMatch(/All answers agree: \d{4} IPv4 and \d{4} IPv6 addresses, \d{3,} with no route/);
});

const routes = `192.0.2.0/24 dev e0
2001:db8::/64 dev e0
default via 192.0.2.2 proto static metric 100
10.0.0.1 via 192.0.2.2 mtu lock 1400 rtt 1500ms rto_min 200ms features ecn advmss 1300
10.0.1.0/24 via 192.0.2.3
10.0.1.0/24 via 192.0.2.2
10.0.2.0/24 tos 0x10 via 192.0.2.2
10.0.3.0/24 via inet6 fe80::2 dev e0
10.0.4.0/25 nexthop via 192.0.2.2 weight 2 nexthop via 9.9.9.9 dev e1 onlink
blackhole 10.1.0.0/24
unreachable 10.1.1.0/24 metric 4294967295
prohibit 10.1.2.0/24 table 7
local 10.1.5.0/24 dev lo table 7
throw 2001:db8:9::/48
2001:db8:a::/80 via 2001:db8::2
2001:db8:b::/48 nexthop via 2001:db8::2 nexthop via 2001:db8::3 weight 3
2001:db8:c::/48 dev e1 pref high
2001:db8:c::/48 dev e0 pref high
::/0 via fe80::2 dev e0`.split("\n");

test("what is printed loads with `route append`, and gives the kernel the same table", async (context) => {
  const load = async (lines) => {
    const { run } = await namespace(context);
    const links = ["e0", "e1"].flatMap((name) => [`link set ${name} addrgenmode none`, `link set ${name} up`]);
    const setUp = ["link add e0 type veth peer name e1", "link set lo up", ...links];
    await run(["ip", "-batch", "-"], { input: [...setUp, ...lines.map((line) => `route append ${line}`)].join("\n") });
    // A link's carrier comes up in its own time.
    return (await run(["ip", "route", "show", "table", "all"])).replaceAll(/ linkdown|^multicast .*\n?/gm, "").trim();
  };
  const dump = await load(routes);
  const own = tableOf(dump).routes.filter(({ table }) => table !== "local");
  expect(own).toHaveLength(routes.length);
  expect(await load(loadingOrder(own).map(showRoute))).toBe(dump);
});
