import { join } from "node:path";
import { expect, test } from "vitest";
import { root, vcgen } from "../support/cli.ts";

const cwd = join(root, "test/dataplane/firewall/fixtures");
const packet = (line) => vcgen(["packet", ...line.split(" ")], { cwd });
const office = "--routes office.routes --firewall ufw.rules";
const web = `${office} --state NEW --in eth0 --src 10.0.0.7 --dst 198.51.100.9 --dport 443`;

test("names the route, the jumps, the line and the flow", async () => {
  expect(await packet(`${web} --port eth0=1 eth1=2 dmz=3 wan=4`)).toMatchObject({
    exitCode: 0,
    stderr: "",
    stdout: expect.stringMatching(
      new RegExp(
        [
          "^packet    tcp 10.0.0.7:49152 -> 198.51.100.9:443 on eth0",
          "route     office.routes:1: default via 192.0.2.1 dev wan proto static",
          "via       ufw.rules:22: -A FORWARD -j ufw-before-forward",
          "via       ufw.rules:33: -A ufw-before-forward -j ufw-user-forward",
          "firewall  ufw.rules:44: -A ufw-user-forward -i eth0 -o wan -j ACCEPT",
          "flow      priority=\\d+,ip,in_port=1,actions=output:4",
          "result    forwarded out of wan to 192.0.2.1$",
        ].join("\n"),
      ),
    ),
  });
});

test("prints JSON, and names the policy's line", async () => {
  const { stdout } = await packet(
    `${office} --state NEW --in wan --src 198.51.100.9 --dst 10.1.0.5 --icmp-type 13 --json`,
  );
  expect(JSON.parse(stdout)).toEqual({
    outcome: "dropped",
    interface: null,
    nextHop: null,
    mac: null,
    route: { line: 3, prefix: "10.1.0.0/16", type: "unicast" },
    firewall: { line: 4, text: ":FORWARD DROP [0:0]", target: "DROP", via: [] },
    flow: null,
  });
});

test.each([
  ["01 --neighbour 192.0.2.1=02:00:00:00:00:AA", "forwarded out of wan to 192.0.2.1 at 02:00:00:00:00:aa"],
  ["01", "dropped: no MAC address is known for 192.0.2.1"],
  ["02", "dropped: the frame is not addressed to this interface"],
])("with layer 2: %s", async (rest, result) => {
  expect((await packet(`${web} --mac eth0=02:00:00:00:00:01 --dst-mac 02:00:00:00:00:${rest}`)).stdout).toContain(
    result,
  );
});

test("warns of nat only for a packet that it can change", async () => {
  const docker =
    "--routes docker.routes --firewall docker.rules --state NEW --in eth0 --src 198.51.100.9 --dst 192.0.2.10";
  const published = await packet(`${docker} --dport 8080`);
  expect(published.stderr).toMatch(/docker.rules:46:1: warning: the nat table .* change the destination/);
  expect(published.stderr).toContain("192.0.2.10 is the router's own address");
  expect((await packet(`${docker} --dport 22`)).stderr).not.toContain("nat table");
});

test.each([
  [
    web.replace(" --state NEW", ""),
    /ufw.rules:28:\d+: error: simple rules cannot express the connection state.*--state NEW/s,
  ],
  [web.replace(" --dport 443", ""), /a tcp packet needs --dport/],
  [web.replace("10.0.0.7", "10.0.7"), /`10.0.7` is not an IPv4 address/],
  [web.replace("NEW", "NEW,RELATED"), /exactly one of the states/],
  [web.replace("ufw", "absent"), /cannot read absent.rules/],
])("refuses %s", async (line, cause) => {
  expect(await packet(line)).toMatchObject({ exitCode: 2, stdout: "", stderr: expect.stringMatching(cause) });
});
