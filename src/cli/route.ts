import type { Command } from "commander";
import { checkRoutes, explainTies, warnOfIpv6Ties } from "../dataplane/routing/checks.ts";
import { loadingOrder, printingWarnings, showRoute } from "../dataplane/routing/print.ts";
import { type Port, portRanges } from "../dataplane/routing/ranges.ts";
import { loadRoutingTable } from "../dataplane/routing/read.ts";
import { liveHops, type Route } from "../dataplane/routing/route.ts";
import { routeIndex, usableRoutes } from "../dataplane/routing/select.ts";
import { type Address, parseAddress, showAddress, showPrefix } from "../net/address.ts";
import { type AddressBatch, badAddress, readAddresses } from "../net/address-stream.ts";
import { error, InputError } from "../source/diagnostic.ts";
import { accept, exitStatus, printDiagnostics, printJson, write } from "./output.ts";

interface Options {
  readonly table: string;
  readonly json?: boolean;
}

const maxBadAddresses = 20;

export function register(program: Command): void {
  const route = program.command("route").description("work with a routing table, as `ip route` prints it");
  const onDump = (name: string, description: string): Command =>
    route.command(name).description(description).argument("<table>", "a dump of `ip route`, as text or JSON");
  const onTable = (name: string, description: string): Command =>
    onDump(name, description).option("--table <name>", "the kernel table to use, where the dump has several", "main");
  const json = ["--json", "print one JSON document"] as const;

  onTable("lookup", "give the route that each address takes")
    .argument("[addresses...]", "without any, they are read from standard input")
    .option(...json)
    .action(lookup);
  onTable("check", "check for valid prefixes, a default route, and routes that tie")
    .option(...json)
    .action(check);
  onTable("ranges", "list the addresses that leave by each interface")
    .option(...json)
    .action(ranges);
  onDump("print", "print every route, sorted, as `ip route append` takes it").action(print);
  onTable("coq", "print the table as a Coq file, with its checks proved").action(async (path, options) => {
    const { coqRoutingTable } = await import("../dataplane/routing/coq.ts");
    await write(coqRoutingTable(routesIn(path, options)));
  });
}

function routesIn(path: string, { table }: Options): Route[] {
  const dump = accept(loadRoutingTable(path));
  const routes = accept(usableRoutes(dump, table));
  printDiagnostics(warnOfIpv6Ties(dump.file, routes));
  return routes;
}

async function writeLines<T>(items: readonly T[], show: (item: T) => string): Promise<void> {
  const atOnce = 4096;
  for (let from = 0; from < items.length; from += atOnce) {
    const lines = items.slice(from, from + atOnce).map(show);
    await write(`${lines.join("\n")}\n`);
  }
}

async function lookup(path: string, words: string[], options: Options): Promise<void> {
  const batches = words.length > 0 ? [batchOf(words)] : readAddresses("<stdin>", process.stdin);
  const index = routeIndex(routesIn(path, options));
  const show = options.json ? answerAsJson : answerAsText;
  let separator = "";
  let bad = 0;
  if (options.json) await write("[");
  for await (const { addresses, errors } of batches) {
    let text = "";
    for (const address of addresses) {
      text += separator + show(address, index.lookup(address));
      if (options.json) separator = ",\n";
    }
    if (!(await write(text))) break;
    printDiagnostics(errors.slice(0, maxBadAddresses - bad));
    bad += errors.length;
    if (bad >= maxBadAddresses) {
      printDiagnostics([error("bad-address", `stopped after ${maxBadAddresses} bad addresses`)]);
      break;
    }
  }
  if (options.json) await write("]\n");
  if (bad > 0) process.exitCode = exitStatus.badInput;
}

function batchOf(words: readonly string[]): AddressBatch {
  const parsed = words.map(parseAddress);
  const errors = parsed.flatMap((each) => (each.ok ? [] : [badAddress(each)]));
  if (errors.length > 0) throw new InputError(errors);
  return { addresses: parsed.flatMap((each) => (each.ok ? [each.value] : [])), errors };
}

function answerAsText(address: Address, route: Route | undefined): string {
  return `${showAddress(address)}\t${route ? showRoute({ ...route, hops: liveHops(route), attributes: [] }) : "no route"}\n`;
}

function answerAsJson(address: Address, route: Route | undefined): string {
  const hop = route && liveHops(route)[0];
  return JSON.stringify({
    address: showAddress(address),
    prefix: route ? showPrefix(route.prefix) : null,
    type: route?.type ?? null,
    interface: hop?.interface ?? null,
    nextHop: hop?.gateway ? showAddress(hop.gateway) : null,
    metric: route?.metric ?? null,
  });
}

function check(path: string, options: Options): void {
  const table = accept(loadRoutingTable(path));
  const routes = accept(usableRoutes(table, options.table));
  const { withoutDefault, ties } = checkRoutes(routes);
  const ok = withoutDefault.length === 0 && ties.size === 0;
  printDiagnostics(explainTies(table.file, ties));
  if (!ok) process.exitCode = exitStatus.claimFails;
  const missing = withoutDefault.map((family) => `IPv${family}`);
  if (options.json) {
    const ambiguous = [...new Set([...ties.keys()].map(({ prefix }) => showPrefix(prefix)))];
    printJson({ ok, routes: routes.length, missingDefault: missing, ambiguous });
    return;
  }
  const lines = [
    `routes          ${routes.length}`,
    "valid prefixes  yes",
    `default route   ${missing.length === 0 ? "yes" : `no, for ${missing.join(" and ")}`}`,
    `unambiguous     ${ties.size === 0 ? "yes" : `no, ${ties.size} ${ties.size === 1 ? "tie" : "ties"}`}`,
  ];
  process.stdout.write(`${lines.join("\n")}\n`);
}

async function ranges(path: string, options: Options): Promise<void> {
  const ports = portRanges(routesIn(path, options));
  if (options.json) {
    const spell = (port: Port): object[] =>
      port.ranges.map(({ first, last }) => ({ first: showAddress(first), last: showAddress(last) }));
    printJson(ports.map((port) => ({ ...port, ranges: spell(port) })));
    return;
  }
  for (const port of ports) {
    const name = portName(port);
    await writeLines(port.ranges, ({ first, last }) => `${name}\t${showAddress(first)}-${showAddress(last)}`);
  }
}

function portName({ type, interfaces }: Port): string {
  if (type === null) return "no route";
  const kind = type === "unicast" && interfaces.length > 0 ? [] : [type];
  return [...kind, ...interfaces.map((name) => `dev ${name}`)].join(" ");
}

async function print(path: string): Promise<void> {
  const table = accept(loadRoutingTable(path));
  printDiagnostics(printingWarnings(table));
  await writeLines(loadingOrder(table.routes), showRoute);
}
