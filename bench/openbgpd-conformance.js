// node bench/openbgpd-conformance.js REPOSITORY [PROGRAM]
//
// Asks programs/bgp/aspa.sl, or another PROGRAM with its relations, for each verdict in the ASPA unit test of REPOSITORY,
// a checkout of openbgpd-portable/openbgpd-openbsd. Any difference fails the command.
import { readFileSync } from "node:fs";
import { join } from "node:path";
import { loadProtocol } from "../dist/index.js";
import { printTable, root } from "./support.js";

const [repository, program = join(root, "programs/bgp/aspa.sl")] = process.argv.slice(2);
if (repository === undefined) {
  console.error("usage: node bench/openbgpd-conformance.js REPOSITORY [PROGRAM]");
  process.exit(2);
}

const path = join(repository, "src/regress/usr.sbin/bgpd/unittests/rde_aspa_test.c");
const source = readFileSync(path, "utf8").replaceAll(/\/\*.*?\*\//gs, "");

/** The entries of a C array. Each holds one list of AS numbers, and `fields` are what stands around it. */
function entriesOf(array) {
  const body = new RegExp(String.raw`\b${array}\[\] = \{(.*?)\n\};`, "s").exec(source)?.[1];
  const entries = [...(body ?? "").matchAll(/\{([^{}]*)\{([^{}]*)\}([^{}]*)\}/g)];
  if (entries.length === 0 || entries.length !== body.split("uint32_t").length - 1)
    throw new Error(`${path}: cannot read the array ${array}`);
  return entries.map(([, before, list, after]) => ({
    numbers: list.match(/\d+/g) ?? [],
    fields: `${before.replace(/\(.*\)/, "")} ${after}`.match(/\w+/g),
  }));
}

const network = loadProtocol(program).network();
for (const { numbers, fields } of entriesOf("testset"))
  for (const provider of numbers) network.insert("aspa", ["verifier", fields[0], provider]);

// The role is the verifier's own, so a customer has the path from its provider.
const cases = entriesOf("aspa_testset").map(({ numbers, fields: [length, role, verdict] }) => ({
  query: ["verifier", role === "ROLE_CUSTOMER" ? "downstream" : "upstream", numbers.slice(0, Number(length))],
  expected: verdict.replace("ASPA_", "").toLowerCase(),
}));
for (const { query } of cases) network.insert("aspaQuery", query);

const rows = network.run().rows("aspaVerdict");
const differences = cases.flatMap(({ query, expected }) => {
  const ours = rows.filter((row) => String(row.slice(0, 3)) === String(query)).map((row) => row[3]);
  return String(ours) === expected ? [] : [[query[1], query[2].join(" "), expected, ours.join(", ") || "none"]];
});
if (differences.length > 0) printTable([["direction", "path", "OpenBGPD", "vcgen"], ...differences]);
console.log(`${cases.length - differences.length} of ${cases.length} verdicts agree`);
process.exitCode = differences.length === 0 ? 0 : 1;
