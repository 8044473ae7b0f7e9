// Five compiled nodes on loopback, under a host that only repeats what has not been acknowledged.
import { createSocket } from "node:dgram";
import { once } from "node:events";
import { join } from "node:path";
import { setTimeout as sleep } from "node:timers/promises";
import { pathToFileURL } from "node:url";
import fc from "fast-check";
import { expect, onTestFinished, test } from "vitest";
import { loadProtocol } from "../../../src/index.ts";
import { root, scratch, vcgen } from "../../support/cli.ts";

const program = join(root, "programs/shortest-path.sl");
const names = ["a", "b", "c", "d", "e"];
const links = ["ab1", "bc2", "cd4", "de8", "ea16", "bd32", "ac64"].flatMap(([x, y, ...cost]) => [
  [x, y, Number(cost.join(""))],
  [y, x, Number(cost.join(""))],
]);

/** Damage that leaves a message well formed is for a checksum to find, so these all break its form. */
const damages = [
  (message) => ({ ...message, kind: "supp0rt" }),
  (message) => ({ ...message, sequence: String(message.sequence) }),
  (message) => ({ ...message, row: message.row?.slice(0, -1), wave: -1 }),
  (message) => (message.row ? { ...message, row: message.row.with(0, "z") } : null),
  (message) => (message.row ? { ...message, relation: "link" } : []),
];

async function cluster(createNode) {
  const [dice] = fc.sample(fc.noBias(fc.infiniteStream(fc.nat(99))), { seed: 768, numRuns: 1 });
  const roll = () => dice.next().value;
  const sockets = Object.fromEntries(names.map((name) => [name, createSocket("udp4")]));
  onTestFinished(() => names.map((name) => sockets[name].close()));
  await Promise.all(names.map((name) => once(sockets[name].bind(0, "127.0.0.1"), "listening")));
  const counts = { lost: 0, repeated: 0, damaged: 0, refused: 0, sent: 0 };
  const unacknowledged = new Map();

  function transmit(from, to, packet) {
    const fate = roll();
    const isDamaged = fate < 5 && packet.message !== undefined;
    const copies = fate >= 85 ? 0 : fate >= 75 ? 2 : 1;
    const sent = isDamaged ? { ...packet, message: damages[fate](packet.message) } : packet;
    counts.damaged += Number(isDamaged);
    counts.lost += Number(copies === 0);
    counts.repeated += Number(copies === 2);
    for (let copy = 0; copy < copies; copy++)
      sockets[from].send(JSON.stringify(sent), sockets[to].address().port, "127.0.0.1");
  }

  const nodes = {};
  for (const name of names) {
    const send = (to, message) => {
      const packet = { id: ++counts.sent, message };
      unacknowledged.set(packet.id, [name, to, packet]);
      transmit(name, to, packet);
    };
    nodes[name] = createNode({ name, send, onRefusal: () => counts.refused++ });
    sockets[name].on("message", (bytes, { port }) => {
      const from = names.find((each) => sockets[each].address().port === port);
      const { id, message } = JSON.parse(bytes);
      if (message === undefined) unacknowledged.delete(id);
      else if (nodes[name].receive(from, message)) transmit(name, from, { id });
    });
  }

  async function settle() {
    for (await sleep(5); unacknowledged.size > 0; await sleep(5))
      for (const each of [...unacknowledged.values()]) transmit(...each);
  }
  return { nodes, counts, settle };
}

test("five compiled nodes over UDP, with loss, repeats and damage, reach the simulator's routes", async () => {
  const module = join(scratch(), "node.mjs");
  await vcgen(["compile", program, "-o", module]);
  const { nodes, counts, settle } = await cluster((await import(pathToFileURL(module))).createNode);
  const network = loadProtocol(program).network({ monitor: false });
  for (const [change, rows] of [
    ["insert", links],
    ["delete", links.slice(2, 4)],
    ["insert", links.slice(2, 4)],
    ["delete", links.slice(0, 2)],
  ]) {
    for (const row of rows) {
      nodes[row[0]][change]("link", row);
      network[change]("link", row);
    }
    await settle();
    const routes = names.flatMap((name) => nodes[name].rows("bestPath"));
    expect([routes.length, routes]).toEqual([20, network.run().rows("bestPath")]);
  }
  expect(Math.min(...Object.values(counts))).toBeGreaterThan(5);
}, 60_000);
