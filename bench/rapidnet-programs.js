// node bench/rapidnet-programs.js REPOSITORY [SEEDS]
//
// Runs four of RapidNet's own programs, unchanged, from a checkout of netdb2017/rapidnet_v1.0, and compares the tables
// that they reach with answers computed here by other means: Floyd-Warshall for routes, the topology for link state,
// and the sorted SHA-1 ring for Chord. Each runs on SEEDS (default 3) random networks and schedules. Then claims about
// pathvector, from a companion file, go to Coq and to the monitor. Any difference fails the command.
import { deepStrictEqual, ok } from "node:assert";
import { createHash } from "node:crypto";
import { writeFileSync } from "node:fs";
import { join, resolve } from "node:path";
import { measure, printTable, scratch, vcgen } from "./support.js";

const [repository, seeds = "3"] = process.argv.slice(2);
if (repository === undefined) {
  console.error("usage: node bench/rapidnet-programs.js REPOSITORY [SEEDS]");
  process.exit(2);
}

const folder = scratch();
const application = (name) => resolve(repository, "src/applications", name, `${name}.olg`);
const importing = (...names) => names.map((name) => `import ${JSON.stringify(application(name))}.\n`).join("");
const namesOf = (count) => Array.from({ length: count }, (_, index) => `n${index}`);
const sha1 = (text) => BigInt(`0x${createHash("sha1").update(text).digest("hex")}`);
const draw = (below, ...salt) => Number(sha1(salt.join()) % BigInt(below));

function write(name, text) {
  writeFileSync(join(folder, name), text);
  return join(folder, name);
}

function run(program, facts, { seed, until, show = [], status }) {
  const flags = [...(until ? ["--until", `${until}`] : []), ...show.flatMap((name) => ["--show", name])];
  const scenario = write("run.facts", facts.join("\n"));
  const command = vcgen("run", program, "--facts", scenario, "--seed", `${seed}`, "--json", ...flags);
  return JSON.parse(measure({ command, status }).stdout);
}

/** A ring with chords, so that it stays connected when any one link fails. */
function network(size, seed) {
  const nodes = namesOf(size);
  const pairs = nodes.flatMap((_, at) => [1, 2 + draw(size - 3, seed, at)].map((step) => [at, (at + step) % size]));
  const distinct = new Map(pairs.map((pair) => [pair.toSorted().join(), pair]));
  return { nodes, links: [...distinct.values()].map(([a, b]) => [nodes[a], nodes[b], 1 + draw(9, seed, a, b)]) };
}

const bothWays = (links) =>
  links.flatMap(([a, b, cost]) => [
    [a, b, cost],
    [b, a, cost],
  ]);
const linkFacts = (links, prefix = "") => bothWays(links).map((link) => `${prefix}link(@${link.join(", ")}).`);

function checkRoutes(rows, nodes, links) {
  const costs = new Map(bothWays(links).map(([a, b, cost]) => [`${a} ${b}`, cost]));
  const least = new Map(costs);
  const distance = (a, b) => least.get(`${a} ${b}`) ?? Number.POSITIVE_INFINITY;
  for (const via of nodes) {
    for (const a of nodes) {
      for (const b of nodes) {
        if (a !== b && distance(a, via) + distance(via, b) < distance(a, b))
          least.set(`${a} ${b}`, distance(a, via) + distance(via, b));
      }
    }
  }
  deepStrictEqual(rows.map(([a, b, cost]) => `${a} ${b},${cost}`).sort(), [...least].map(String).sort());
  for (const [a, b, cost, path] of rows) {
    const walked = path.slice(1).reduce((sum, node, hop) => sum + costs.get(`${path[hop]} ${node}`), 0);
    deepStrictEqual([path[0], path.at(-1), walked], [a, b, cost]);
  }
}

function pathVector(name, seed) {
  const { nodes, links } = network(20, seed);
  const routes = (facts) => run(application(name), facts, { seed, show: ["bestPath"] }).relations.bestPath;
  const before = routes(linkFacts(links));
  checkRoutes(before, nodes, links);
  const users = ([a, b]) => before.filter(([, , , path]) => path.some((node, at) => node === a && path[at + 1] === b));
  const [busiest, ...rest] = links.toSorted((one, other) => users(other).length - users(one).length);
  checkRoutes(routes([...linkFacts(links), ...linkFacts([busiest], "at 10000: -")]), nodes, rest);
  return `${before.length} shortest routes, and again after the busiest link fails`;
}

/**
 * The program takes `link` from its base program, discovery, in which beacons refresh it every 5 s. The first run has
 * that base. Then the program runs alone: the scenario plays that part, and stops refreshing one link after 100 s.
 */
function linkState(seed) {
  const { nodes, links } = network(12, seed);
  const expectKnown = (program, facts, until, live) => {
    const { tLSU } = run(program, facts, { seed, until, show: ["tLSU"] }).relations;
    const wanted = nodes.flatMap((node) => bothWays(live).map(([a, b]) => `${node},${a},${b}`));
    deepStrictEqual(tLSU.map((row) => row.slice(0, 3).join()).sort(), wanted.sort());
  };
  const edges = links.map(([a, b]) => `edge ${a}, ${b}.`);
  expectKnown(write("based.sl", importing("discovery", "sim-ls-periodic")), edges, 200_000, links);
  const alone = application("sim-ls-periodic");
  const beacons = Array.from({ length: 40 }, (_, round) =>
    linkFacts(links.slice(round > 20 ? 1 : 0), `at ${round * 5000}: `),
  );
  expectKnown(alone, [...edges, ...beacons.flat()], 110_000, links);
  expectKnown(alone, [...edges, ...beacons.flat()], 200_000, links.slice(1));
  return `${nodes.length} nodes each learn all ${2 * links.length} links; a failed one expires everywhere`;
}

/** All nodes join at once, through the first, and settle for 1,500 s. A table beside Chord keeps the answers. */
function chord(seed) {
  const nodes = namesOf(20).map((name) => `${name}s${seed}`);
  const ring = nodes.toSorted((a, b) => (sha1(a) < sha1(b) ? -1 : 1));
  const ownerOf = (key) => ring.find((node) => sha1(node) >= key) ?? ring[0];
  const joins = nodes.flatMap((node, at) => [
    `landmark(@${node}, ${at === 0 ? '"NIL"' : nodes[0]}).`,
    `pred(@${node}, "NIL", "NIL").`,
    `nextFingerFix(@${node}, 0).`,
  ]);
  const keys = [0n, 2n ** 160n - 1n, ...ring.flatMap((node) => [sha1(node), sha1(node) + 1n])];
  keys.push(...Array.from({ length: 158 }, (_, at) => sha1(`key ${seed} ${at}`)));
  const asker = (at) => nodes[draw(nodes.length, seed, at)];
  const lookups = keys.map(
    (key, at) => `at 1500000: lookup(@${asker(at)}, 0x${key.toString(16)}I, ${asker(at)}, ${-1 - at}).`,
  );
  const program = write("chord.sl", `${importing("chord")}answer(@R, E, SI) :- lookupResults(@R, _, _, SI, E), E < 0.`);
  const settings = { seed, until: 1_510_000, show: ["bestSucc", "pred", "answer"] };
  const { bestSucc, pred, answer } = run(program, [...joins, ...lookups], settings).relations;
  const pointers = (rows) => rows.map(([node, , other]) => `${node} ${other}`).sort();
  deepStrictEqual(pointers(bestSucc), ring.map((node, at) => `${node} ${ring[(at + 1) % ring.length]}`).sort());
  deepStrictEqual(pointers(pred), ring.map((node, at) => `${node} ${ring.at(at - 1)}`).sort());
  deepStrictEqual(answer.map(String).sort(), keys.map((key, at) => `${asker(at)},${-1 - at},${ownerOf(key)}`).sort());
  return `${nodes.length} successors and predecessors are right, and so are ${keys.length} lookups`;
}

/** A claim on the paths that nodes send, and then on those that they choose, if only honest nodes send any. */
function claim(formula, holds) {
  const claims = `assume unforged: forall X Y C P T,
      recv(X, path(@X, Y, C, P))@T -> exists I, honest(I) /\\ path(@X, Y, C, P)@(I, T).
    stage sent.   invariant path(@X, _, _, P): ${formula}.
    stage chosen. invariant bestPath(@X, _, _, P): ${formula}.`;
  const program = write("claims.sl", importing("pathvector") + claims);
  const status = holds ? 0 : 1;
  const checked = JSON.parse(measure({ command: vcgen("check", program, "--certified", "--json"), status }).stdout);
  const open = checked.programs[0].obligations.filter((each) => each.status === "open").map(({ name }) => name);
  const monitored = run(program, linkFacts(network(8, 1).links), { seed: 1, status }).claims;
  const verdict = holds ? "held" : "violated";
  deepStrictEqual(
    monitored.map((each) => each.status),
    ["held", verdict, verdict],
  );
  ok(monitored.every(({ exercised }) => exercised > 0) && holds === (open.length === 0));
  return `${formula}: ${holds ? "proved" : `open at ${open}`}, and ${verdict} in the run`;
}

const eachSeed = (name, check) =>
  Array.from({ length: Number(seeds) }, (_, at) => [`${name}, seed ${at + 1}`, () => check(at + 1)]);
const checks = [
  ...["pathvector", "secure-pathvector"].flatMap((name) => eachSeed(name, (seed) => pathVector(name, seed))),
  ...eachSeed("sim-ls-periodic", linkState),
  ...eachSeed("chord", chord),
  ["pathvector, a true claim", () => claim("exists Rest, P = X :: Rest", true)],
  ["pathvector, a false claim", () => claim("f_size(P) = 2", false)],
];
const rows = checks.map(([name, check]) => {
  try {
    return [name, "pass", check()];
  } catch (cause) {
    console.error(`${name}: ${cause.message}`);
    process.exitCode = 1;
    return [name, "FAIL", ""];
  }
});
printTable([["program", "result", "what was compared"], ...rows]);
