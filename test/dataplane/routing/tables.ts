import { readFileSync } from "node:fs";
import fc from "fast-check";
import { readRoutingTable } from "../../../src/dataplane/routing/read.ts";
import { showPrefix } from "../../../src/net/address.ts";
import { valueOrThrow } from "../../../src/source/diagnostic.ts";
import { sourceFromText } from "../../../src/source/read.ts";

/** One table, as iproute2 6.1 printed it under each of its options. */
export const fixture = (name) => readFileSync(new URL(`fixtures/${name}`, import.meta.url), "utf8");

export const read = (text) => readRoutingTable(sourceFromText("t", text));

export const tableOf = (...lines) => valueOrThrow(read(lines.join("\n")));

export const remarksOf = ({ diagnostics }) => diagnostics.map(({ code, place }) => `${place?.line} ${code}`);

/** Routes that nest and tie, over the interfaces e0 to e2. */
export function randomRoutes(prefixes) {
  const line = fc.tuple(prefixes, fc.nat(2), fc.integer({ min: 1, max: 2 }));
  return fc
    .array(line, { minLength: 1, maxLength: 25, size: "max" })
    .map((rows) => rows.map(([prefix, port, metric]) => `${showPrefix(prefix)} dev e${port} metric ${metric}`))
    .map((lines) => tableOf(...lines).routes);
}
