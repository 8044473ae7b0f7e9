import { readFileSync } from "node:fs";
import { join } from "node:path";
import { expect, test } from "vitest";
import { root, scratch, vcgen } from "../support/cli.ts";

const cwd = join(root, "test/dataplane/firewall/fixtures");
const openflow = (line, ...more) => vcgen(["openflow", ...line.split(" "), ...more], { cwd });
const office = "--routes office.routes --port eth0=1 --port eth1=2 --port dmz=3 --port wan=4 --firewall";
const docker = "--routes docker.routes --port eth0=1 docker0=2 br-5e1f00c0ffee=3 --firewall docker.rules";
const cited = (stderr) =>
  [...stderr.matchAll(/^\w+\.rules:(\d+):\d+: (\w+)/gm)].map(([, line, kind]) => `${kind} ${line}`);

test.each([
  [docker, "--state NEW", ["warning 1", "error 12", "note 16"], ["warning 1", "warning 46", "warning 41"]],
  [`${office} ufw.rules`, "--state NEW", ["error 28"], []],
  [`${office} firewalld.rules --state NEW`, "--approximate under", ["error 56"], ["warning 56", "warning 7"]],
])("%s is refused with its lines, and translated with %s", async (line, flag, refused, warned) => {
  const without = await openflow(line);
  expect([without.exitCode, without.stdout, ...cited(without.stderr)]).toEqual([2, "", ...refused]);
  expect(without.stderr).toContain(flag);
  const helped = await openflow(`${line} ${flag}`);
  expect([helped.exitCode, ...cited(helped.stderr)]).toEqual([0, ...warned]);
  expect(helped.stdout).toMatch(
    /^(priority=\d+,[\w=,./]*actions=(output:\d+|in_port|drop)\n)+priority=0,actions=drop$/,
  );
});

test("writes a file, and JSON", async () => {
  const path = join(scratch(), "flows.json");
  expect(await openflow(`${docker} --state NEW --json -o`, path)).toMatchObject({ exitCode: 0, stdout: "" });
  const { flows, stats } = JSON.parse(readFileSync(path, "utf8"));
  expect(flows).toContainEqual(expect.stringMatching(/,tcp,in_port=1,nw_dst=172.17.0.2,tp_dst=80,actions=output:2$/));
  expect(stats).toMatchObject({ routes: 4, flows: flows.length });
});

test.each([
  [`${docker} --port wan=1`, 2, /Another interface has that number/],
  [`${docker} --port eth0=9`, 2, /eth0 is given twice/],
  [`${docker} --port wan=65280`, 2, /from 1 to 65279/],
  [docker.replace("docker0=2", "docker=2"), 2, /docker.routes:2:1: error: the interface `docker0` has no --port/],
  [`${docker} --state NEW --max-flows 5`, 3, /docker.rules:\d+:1: error: .* past the limit of 5/],
])("refuses %s", async (line, exitCode, cause) => {
  expect(await openflow(line)).toMatchObject({ exitCode, stdout: "", stderr: expect.stringMatching(cause) });
});

test("does not write over a proof", async () => {
  const path = join(scratch({ "mine.v": "Check nat." }), "mine.v");
  expect((await openflow(`${docker} --state NEW -o`, path)).exitCode).toBe(2);
  expect(readFileSync(path, "utf8")).toBe("Check nat.");
});
