// A network of BIRD routers: one namespace for each AS, and a pair of virtual Ethernet devices for each link.
import { writeFileSync } from "node:fs";
import { join } from "node:path";
import { execa } from "execa";
import { expect, onTestFinished } from "vitest";
import { namespace, requireTools, tool, toolPath } from "../../dataplane/router/namespaces.ts";
import { scratch } from "../../support/cli.ts";
import { opposite } from "./internet.ts";

const preference = { customer: 300, peer: 200, provider: 100 };

function sessionsOf({ links }, as) {
  return links.flatMap(([a, b, role], index) => {
    if (as !== a && as !== b) return [];
    const [own, far] = as === a ? [1, 2] : [2, 1];
    return {
      neighbour: as === a ? b : a,
      role: as === a ? role : opposite[role],
      device: `link${index}`,
      address: `192.168.${index}.${own}`,
      farAddress: `192.168.${index}.${far}`,
    };
  });
}

/** An adopter of roles has no export filter, so that BIRD's own handling of the mark must stop every leak. */
function configurationOf(internet, as) {
  const { roas, origins, rov, otc, leakers } = internet;
  const roaRoutes = roas.map(([prefix, max, origin]) => `route ${prefix} max ${max} as ${origin};`);
  const ownRoutes = origins.filter(([origin]) => origin === as).map(([, prefix]) => `route ${prefix} blackhole;`);
  const sessions = sessionsOf(internet, as).map(({ neighbour, role, address, farAddress }) => {
    const exportsAll = role === "customer" || leakers.includes(as) || otc.includes(as);
    return `protocol bgp to${neighbour} {
      local ${address} as ${as}; neighbor ${farAddress} as ${neighbour};
      enforce first as on; connect delay time 1; connect retry time 1; ${as < neighbour ? "passive on;" : ""}
      ${otc.includes(as) ? `local role ${opposite[role]};` : ""}
      ipv4 {
        import filter {
          ${rov.includes(as) ? "if roa_check(roas, net, bgp_path.last) = ROA_INVALID then reject;" : ""}
          bgp_local_pref = ${preference[role]};
          accept;
        };
        export ${exportsAll ? "all" : `where source = RTS_STATIC || bgp_local_pref = ${preference.customer}`};
      };
    }`;
  });
  return `router id 10.255.0.${as};
    roa4 table roas;
    protocol device {}
    protocol static records { roa4 { table roas; }; ${roaRoutes.join(" ")} }
    protocol static own { ipv4; ${ownRoutes.join(" ")} }
    ${sessions.join("\n")}`;
}

function routesIn(text, as) {
  return text
    .split(/^(?=\d+\.\d+\.\d+\.\d+\/)/m)
    .slice(1)
    .map((entry) => ({
      as,
      prefix: entry.split(" ")[0],
      path: /BGP\.as_path: (.*)/.exec(entry)?.[1] ?? "",
      markedBy: /BGP\.otc: (\d+)/.exec(entry)?.[1],
    }));
}

/** Starts the routers, which stop when the test ends, and waits until every session is up. */
export async function startRouters(context, internet) {
  await requireTools(context, [["bird", "--version"]]);
  const { ases, links } = internet;
  const folder = scratch();
  const spaces = new Map();
  for (const as of ases) spaces.set(as, (await namespace(context)).name);
  const pairs = links.map(
    ([a, b], at) => `link add link${at} netns ${spaces.get(a)} type veth peer name link${at} netns ${spaces.get(b)}\n`,
  );
  await tool("ip", ["-n", spaces.get(ases[0]), "-batch", "-"], { input: pairs.join("") });

  const [configuration, socket] = ["conf", "ctl"].map((extension) => (as) => join(folder, `${as}.${extension}`));
  for (const as of ases) {
    const devices = sessionsOf(internet, as).map(
      ({ device, address }) => `address add ${address}/24 dev ${device}\nlink set ${device} up\n`,
    );
    await tool("ip", ["-n", spaces.get(as), "-batch", "-"], { input: devices.join("") });
    writeFileSync(configuration(as), configurationOf(internet, as));
    await tool("bird", ["-p", "-c", configuration(as)]);
    const command = ["netns", "exec", spaces.get(as), "bird", "-f", "-c", configuration(as), "-s", socket(as)];
    const router = execa("ip", command, { env: { PATH: toolPath }, reject: false });
    onTestFinished(async () => {
      router.kill();
      await router;
    });
  }

  const askAll = (command) => Promise.all(ases.map((as) => tool("birdc", ["-s", socket(as), command])));
  await expect
    .poll(async () => (await askAll("show protocols")).join().match(/Established/g)?.length, {
      timeout: 60_000,
      interval: 500,
    })
    .toBe(2 * links.length);

  return {
    async reconfigure(changed) {
      for (const as of ases) writeFileSync(configuration(as), configurationOf(changed, as));
      for (const answer of await askAll("configure")) expect(answer).toMatch(/Reconfigur/);
    },
    async selected() {
      const tables = await askAll("show route table master4 primary all");
      return tables.flatMap((text, at) => routesIn(text, ases[at]));
    },
  };
}
