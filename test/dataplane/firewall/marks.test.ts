import { expect, test } from "vitest";
import { translate } from "../../../src/dataplane/openflow/translate.ts";
import { tracePacket } from "../../../src/dataplane/router/trace.ts";
import { filterTable } from "../openflow/examples.ts";
import { ports, routerOf, seeds, somePackets } from "../router/generate.ts";

const routes = "default dev wan\n";
const web = { ...somePackets(0, 1)[0], input: "eth0", protocol: 6, destinationPort: 80 };
const tailscale = ["-i eth0 -j MARK --set-xmark 0x40000/0xff0000", "-m mark --mark 0x40000/0xff0000 -j ACCEPT"];
const restoring =
  "*mangle\n-A PREROUTING -m state --state ESTABLISHED -j CONNMARK --restore-mark --nfmask 0xff0000 --ctmask 0xff0000\nCOMMIT\n";

function answer(text, packet, options = {}) {
  const { value, diagnostics } = tracePacket(routerOf(routes, text), { ...web, ...packet }, options);
  return [value?.outcome, ...diagnostics.map(({ code }) => code)];
}

test("the bits that FORWARD sets are taken to arrive as 0, with a warning where that matters", () => {
  const text = filterTable("DROP", tailscale);
  expect(answer(text, {})).toEqual(["forwarded"]);
  expect(answer(text, { input: "dmz" })).toEqual(["dropped", "assumed-mark"]);
  expect(answer(text, { input: "dmz" }, { mark: 0x40001 })).toEqual(["forwarded"]);
});

test("a bit that an earlier table may set, or that nothing sets, is in doubt", () => {
  const text = restoring + filterTable("DROP", tailscale);
  expect(answer(text, { input: "dmz" }, { state: ["ESTABLISHED"] })).toEqual([undefined, "inexpressible"]);
  expect(answer(text, { input: "dmz" }, { state: ["NEW"] })).toEqual(["dropped", "assumed-mark"]);
  expect(answer(filterTable("DROP", tailscale.slice(1)), {})).toEqual([undefined, "inexpressible"]);
});

test.each([
  ["-j CONNMARK --restore-mark", undefined],
  ["-j CONNMARK --restore-mark --nfmask 0xff --ctmask 0xff", "forwarded"],
  ["-j CONNMARK --save-mark", "forwarded"],
  ["-m limit --limit 1/s -j MARK --set-mark 0", undefined],
  ["-m limit --limit 1/s -j MARK --or-mark 0x40000", "forwarded"],
  ["-m mark --mark 0x40000 -m connmark --mark 1 -j DROP", undefined],
])("`%s` between setting and testing", (rule, outcome) => {
  expect(answer(filterTable("DROP", tailscale.toSpliced(1, 0, rule)), {}, { mark: 0 })[0]).toBe(outcome);
});

test("300 endpoints whose policies answer by a mark, as Calico's do, give a flow or two each", () => {
  const endpoints = seeds(300).flatMap((at) => [
    `:to${at} -\n:policy${at} -`,
    `-A FORWARD -d 10.0.${at >> 7}.${2 * (at & 127)} -j to${at}`,
    `-A to${at} -j MARK --set-xmark 0x0/0x10000`,
    `-A to${at} -m mark --mark 0x0/0x20000 -j policy${at}`,
    `-A to${at} -m mark --mark 0x10000/0x10000 -j RETURN\n-A to${at} -j DROP`,
    `-A policy${at} -i eth0 -p tcp --dport ${80 + at} -j MARK --set-xmark 0x10000/0x10000`,
  ]);
  const text = `*filter\n:FORWARD DROP\n-A FORWARD -j MARK --set-xmark 0x0/0xf0000\n${endpoints.join("\n")}
-A FORWARD -m mark --mark 0x10000/0x10000 -j ACCEPT\nCOMMIT`;
  expect(answer(text, { destination: 0x0a000002, destinationPort: 81 })).toEqual(["forwarded"]);
  expect(answer(text, { destination: 0x0a000002, destinationPort: 80 })).toEqual(["dropped"]);
  const { value, diagnostics } = translate(routerOf(routes, text), ports, {});
  expect(diagnostics).toEqual([]);
  expect(value.stats.flows).toBeLessThan(700);
});
