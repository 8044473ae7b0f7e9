import { once } from "node:events";
import { expect, test } from "vitest";
import { scratch, vcgen } from "../support/cli.ts";

const table = `10.0.0.0/8 metric 5
\tnexthop via 192.0.2.1 dev e0 weight 1 dead linkdown
\tnexthop via 192.0.2.2 dev e1 weight 1
blackhole 10.1.0.0/16
2001:db8::/32 dev e0 proto static metric 1024 pref medium
`;

const route = (args, options, text = table) => vcgen(["route", ...args], { cwd: scratch({ t: text }), ...options });

test("lookup --json", async () => {
  const { stdout, stderr, exitCode } = await route(["lookup", "t", "10.0.0.1", "10.1.0.1", "2001:DB9:0::1", "--json"]);
  expect([exitCode, stderr]).toEqual([0, ""]);
  expect(JSON.parse(stdout)).toEqual([
    { address: "10.0.0.1", prefix: "10.0.0.0/8", type: "unicast", interface: "e1", nextHop: "192.0.2.2", metric: 5 },
    { address: "10.1.0.1", prefix: "10.1.0.0/16", type: "blackhole", interface: null, nextHop: null, metric: 0 },
    { address: "2001:db9::1", prefix: null, type: null, interface: null, nextHop: null, metric: null },
  ]);
});

test("lookup answers a line of standard input before the next arrives", async () => {
  const running = route(["lookup", "t"]);
  running.stdin.write("2001:db8::1\n");
  const [first] = await once(running.stdout, "data");
  expect(String(first)).toBe("2001:db8::1\t2001:db8::/32 dev e0 metric 1024 pref medium\n");
  running.stdin.end("9.9.9.9");
  expect((await running).stdout).toMatch(/\n9.9.9.9\tno route$/);
});

test("a bad address on standard input gets its line, and the rest their answers", async () => {
  const input = Buffer.from("\uFEFF10.0.0.1 # first\r\n\r\n 10.0.0.300 10.0.0.2\r\n", "utf16le");
  const { stdout, stderr, exitCode } = await route(["lookup", "t", "--json"], { input });
  expect(exitCode).toBe(2);
  expect(stderr).toContain("<stdin>:3:2: error: `10.0.0.300` is not an IPv4 address");
  expect(JSON.parse(stdout).map(({ address }) => address)).toEqual(["10.0.0.1", "10.0.0.2"]);
});

test("a bad table gives its line and cause, and no answer", async () => {
  const { stdout, stderr, exitCode } = await route(["lookup", "t", "10.0.0.1"], {}, `${table}10.0.0.1/8 dev e0\n`);
  expect([exitCode, stdout]).toEqual([2, ""]);
  expect(stderr).toMatch(/^t:6:1: error: `10.0.0.1\/8` has host bits set.*hint: its network is 10.0.0.0\/8$/s);
});

test("check passes a sound table, and points at both routes of a tie", async () => {
  expect((await route(["check", "t"], {}, "default dev e0")).exitCode).toBe(0);
  const { stdout, stderr, exitCode } = await route(["check", "t", "--json"], {}, "1::/16 dev a\n1::/16 dev b");
  expect(exitCode).toBe(1);
  expect(JSON.parse(stdout)).toEqual({ ok: false, routes: 2, missingDefault: ["IPv6"], ambiguous: ["1::/16"] });
  expect(stderr).toMatch(/t:2:1: warning: ambiguous.*t:1:1: note: this one wins/s);
});

test("ranges, of a table chosen by name", async () => {
  const text = "10.0.0.0/8 dev e0 table 7\nblackhole 10.0.0.0/9 table 7";
  expect((await route(["ranges", "t", "--table", "7"], {}, text)).stdout.split("\n")).toEqual([
    "no route\t0.0.0.0-9.255.255.255",
    "no route\t11.0.0.0-255.255.255.255",
    "blackhole\t10.0.0.0-10.127.255.255",
    "dev e0\t10.128.0.0-10.255.255.255",
  ]);
});

test("print and coq", async () => {
  expect((await route(["print", "t"])).stdout.split("\n")).toEqual([
    "blackhole 10.1.0.0/16 metric 0",
    "10.0.0.0/8 metric 5 nexthop via 192.0.2.1 dev e0 weight 1 nexthop via 192.0.2.2 dev e1 weight 1",
    "2001:db8::/32 dev e0 metric 1024 pref medium proto static",
  ]);
  expect((await route(["coq", "t"])).stdout).toContain("Lemma ipv6_table_correct");
});
