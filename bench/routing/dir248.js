// Our side of bench/dir-24-8.js. rte_fib.c, beside this file, takes the same steps.
import { readFileSync } from "node:fs";
import { Dir248 } from "../../src/net/lpm/dir-24-8.ts";

const largestBatch = 4096;
const passes = 5;
const [routes, addresses] = process.argv.slice(2, 4).map((path) => {
  const bytes = readFileSync(path);
  return new Uint32Array(bytes.buffer, bytes.byteOffset, bytes.length / 4);
});
const updates = Number(process.argv[4]);
const hops = new Int32Array(largestBatch);

function cpuSeconds(run) {
  const before = process.cpuUsage();
  run();
  const { user, system } = process.cpuUsage(before);
  return (user + system) / 1e6;
}

function heapBytes() {
  globalThis.gc();
  const { heapUsed, arrayBuffers } = process.memoryUsage();
  return heapUsed + arrayBuffers;
}

function insert(table, count, change) {
  for (let at = 0; at < 3 * count; at += 3) {
    if (!table.insert(routes[at], routes[at + 1], routes[at + 2] + change)) throw new Error("cannot insert");
  }
}

function lookUp(table, batch) {
  for (let at = 0; at < addresses.length; at += batch) table.lookupBatch(addresses, hops, at, at + batch);
}

function digest(table) {
  let hash = 0;
  for (let at = 0; at < addresses.length; at += largestBatch) {
    table.lookupBatch(addresses, hops, at, at + largestBatch);
    for (let index = 0; index < largestBatch; index++) hash = (Math.imul(hash, 31) + hops[index] + 1) | 0;
  }
  return hash >>> 0;
}

const before = heapBytes();
let table;
const build = cpuSeconds(() => {
  table = new Dir248();
  insert(table, routes.length / 3, 0);
});
const bytes = heapBytes() - before;

const built = digest(table);
const [large, small] = [largestBatch, 64].map((batch) =>
  Math.min(...Array.from({ length: passes }, () => cpuSeconds(() => lookUp(table, batch)))),
);

const update = cpuSeconds(() => {
  for (let at = 0; at < 3 * updates; at += 3) table.delete(routes[at], routes[at + 1]);
  insert(table, updates, 1);
});

console.log(JSON.stringify({ build, bytes, large, small, update, digests: [built, digest(table)] }));
