// Dumps as people have them, through the command line.
import { join } from "node:path";
import { expect, test } from "vitest";
import { root, scratch, vcgen } from "../support/cli.ts";

const run = (line, cwd = join(root, "test/dataplane/cases")) => vcgen(line.split(" "), { cwd });
const packet = "packet --routes three.routes --in vpn0 --src 198.51.100.5 --dst 203.0.113.5 --dport 443 --firewall";

test.each([
  ["mark-then-match.rules", "forwarded", /^$/],
  ["recent-first.rules --fails 3", "forwarded", /^$/],
  ["recent-first.rules --holds 3", "dropped", /^$/],
  ["reversed-range.rules", "forwarded", /3:26: warning: this range of ports is reversed/],
  ["list-rules-form.rules", "forwarded", /warning: `iptables -S` lists one table/],
  ["prompt-line.rules", "forwarded", /^$/],
  ["input-only-fault.rules", "forwarded", /^$/],
  ["flow-offload.rules --state NEW", "dropped", /offloaded/],
  ["flow-offload.rules --state ESTABLISHED", "forwarded", /offloaded/],
])("%s", async (rest, outcome, warned) => {
  const { stdout, stderr } = await run(`${packet} ${rest} --json`);
  expect(stderr).toMatch(warned);
  expect(JSON.parse(stdout).outcome).toBe(outcome);
});

test.each([
  ["recent-first.rules", /--holds 3 or --fails 3/],
  ["recent-first.rules --fails 4", /line 4 of recent-first.rules cannot be settled/],
  ["recent-first.rules --fails 3 --holds 3", /both --holds and --fails/],
  ["hidden-filter.rules", /^(?!.*FORWARD ACCEPT).*native nftables rules/s],
])("refuses %s", async (rest, cause) => {
  expect(await run(`${packet} ${rest}`)).toMatchObject({ exitCode: 2, stderr: expect.stringMatching(cause) });
});

test("an unknown field of a JSON route is ignored, with a warning", async () => {
  expect(await run("route lookup extra-field.json 192.0.2.9")).toMatchObject({
    stdout: "192.0.2.9\t0.0.0.0/0 via 192.0.2.1 dev wan metric 0",
    stderr: expect.stringContaining("warning: the field `remark` is unknown"),
  });
});

// The answers are those of `ip route get` on a kernel that printed these routes.
const routes = `10.5.0.0/16 via 198.51.100.1 dev lan
192.0.2.0/24 dev wan proto kernel scope link src 192.0.2.1
198.51.100.0/24 dev lan proto kernel scope link src 198.51.100.1
2001:db8:1::/48 via 2001:db8:b::9 dev lan metric 1024 expires -2sec pref medium
2001:db8:8::/48 dev lan metric 1024 pref medium
2001:db8:8::/48 dev wan metric 1024 pref medium
default via 2001:db8:a::fe dev wan metric 1024 pref medium
`;
const forward = "packet --routes routes --firewall rules --in wan --src 192.0.2.7 --dport 80 --dst";

test.each([
  [
    "route lookup routes 2001:db8:1::1",
    /::\/0 via 2001:db8:a::fe dev wan/,
    /routes:4:1: warning: left out: .* expired/,
  ],
  ["route print routes", /^(?!.*db8:1::).*db8:8::/s, /expired/],
  ["route lookup routes 2001:db8:8::1", /dev lan/, /routes:6:1: warning: Linux takes this route .* arrives on wan/],
  [`${forward} 198.51.100.255`, /not forwarded: the route is of type broadcast/, /^(?!.*error)/s],
  [`${forward} 10.5.0.1`, /forwarded out of lan to 10.5.0.1/, /routes:1:1: warning: this gateway is the machine's own/],
])("%s", async (line, answer, warned) => {
  expect(await run(line, scratch({ routes, rules: "*filter\n:FORWARD ACCEPT\nCOMMIT\n" }))).toMatchObject({
    stdout: expect.stringMatching(answer),
    stderr: expect.stringMatching(warned),
  });
});
